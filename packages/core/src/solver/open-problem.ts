// What stays from one run to the next: the method's parts, the equation in its medium, and the threads.
import type { EventEmitter } from 'eventemitter3';
import type { Candidate } from '../contracts/choice.js';
import type { Warning } from '../contracts/method.js';
import type { Problem } from '../contracts/problem.js';
import type { ForecastEvents, Result, RunOptions, RunRecord, Settings, SolverEvents } from '../contracts/result.js';
import { InputError } from '../errors.js';
import { resolveIfRegistered, TOKENS } from '../plugins/container.js';
import type { Registry } from '../plugins/registry.js';
import { buildExperiments, checkProblem, markSwapped } from '../problem/build.js';
import type { ProblemInput } from '../problem/input.js';
import { buildPhysics, type Physics } from '../problem/physics.js';
import { epsilonOf } from '../problem/schema.js';
import { WorkerTeam } from '../threads/workers.js';
import { candidatesFor, chooserOf, quickerThan } from './forecasts.js';
import { Journal } from './journal.js';
import { Pacer } from './pacing.js';
import { assembleParts, contextOf, type Parts } from './parts.js';
import { Run } from './run.js';
import { type CheckedSettings, checkSettings, LONG_RUN } from './settings.js';
import { WHOLE, type Workload, workloadOf } from './shards.js';
import { checkSupport } from './support.js';

/** The keys that may differ from one solve of an open problem to the next. */
export type ProblemChanges = Omit<ProblemInput, 'equation' | 'epsilon' | 'medium'>;

/** A problem whose medium, method and threads stay ready between solves. */
export interface OpenProblem {
  /** Solves the problem with these keys in the place of its own; `undefined` removes one. Calls take turns. */
  solve(changes?: ProblemChanges, options?: RunOptions): Promise<Result>;
  /** Waits for the solves, and stops the threads, which would keep a Node process alive. */
  close(): Promise<void>;
}

export class HeldProblem implements OpenProblem {
  private held?: { readonly settings: CheckedSettings; readonly physics: Physics };
  /** By the name of the method. */
  private readonly parts = new Map<string | undefined, Parts>();
  /** What building the physics warned of. It holds for every run. */
  private readonly standingWarnings: Warning[] = [];
  private workers?: WorkerTeam;
  private journal?: Journal;
  private pacer = new Pacer();
  private lastRun: Promise<unknown> = Promise.resolve();
  private closed = false;

  constructor(
    private readonly registry: Registry,
    private readonly events: EventEmitter<SolverEvents>,
    private readonly forecasts: EventEmitter<ForecastEvents>,
    private readonly input: ProblemInput,
    private readonly given: Settings,
  ) {}

  /** Throws what a solve would throw before its method starts. Gives the settings in full. */
  async check(): Promise<RunRecord['settings']> {
    const { settings, parts } = await this.setUp(this.input);
    return { ...settings, ...parts.names };
  }

  /** Builds the medium, and checks all that does not need a choice of method. */
  async open(): Promise<void> {
    const { settings, choose, admit, candidates } = await this.pose(this.input);
    if (choose) await candidates(1, this.pacer.signal);
    else admit(await this.partsOf(settings));
  }

  async solve(changes?: ProblemChanges, options: RunOptions = {}): Promise<Result> {
    if (this.closed) throw new InputError('problem', 'is closed. Open it again.');
    const fixed = ['equation', 'epsilon', 'medium'].find((key) => changes && key in changes);
    if (fixed) throw new InputError(fixed, 'is fixed while the problem is open. Open another for it.');
    const setting = Object.keys(options).find((key) => !['signal', 'onSnapshot', 'onGather'].includes(key));
    if (setting) throw new InputError(setting, 'is not an option of a single solve. Give settings to `open`.');
    const run = this.lastRun.then(() => this.run(changes ? { ...this.input, ...changes } : this.input, options));
    this.lastRun = run.then(
      () => {},
      () => {},
    );
    return run;
  }

  async close(): Promise<void> {
    this.closed = true;
    await this.lastRun;
    await this.stopWorkers();
  }

  private async stopWorkers(): Promise<void> {
    const { workers } = this;
    this.workers = undefined;
    await workers?.close();
  }

  private settings(): CheckedSettings {
    return this.held?.settings ?? checkSettings(this.given);
  }

  private async partsOf(settings: CheckedSettings, method = settings.method): Promise<Parts> {
    const parts =
      this.parts.get(method) ?? (await assembleParts(this.registry, { ...settings, method }, epsilonOf(this.input)));
    this.parts.set(method, parts);
    return parts;
  }

  /** Everything up to the choice of a method. `choose` is there if the settings leave that open. */
  private async pose(given: ProblemInput) {
    const { registry } = this;
    for (const { code, message } of this.standingWarnings) this.journal?.warn(code, message);
    const settings = this.settings();
    registry.checkOptionNames(settings.options);
    const choose = registry.container.isRegistered(TOKENS.propagator, true)
      ? undefined
      : chooserOf(registry, registry.find('methods', settings.method, 'method').provider.name);
    if (!choose) await this.partsOf(settings);
    const input = checkProblem(given, registry);
    const warn = (code: string, message: string): void => {
      if (!this.held) this.standingWarnings.push({ code, message });
      this.journal?.warn(code, message);
    };
    this.held ??= {
      settings,
      physics: await buildPhysics(input, registry, settings.options, { warn, pause: () => this.pacer.pause() }),
    };

    const experiments = await buildExperiments(input, this.held.physics);
    const first = experiments.problem(0);
    const methods = registry.all('methods').flatMap(({ provider }) => (provider.choose ? [] : [provider]));
    const admit = ({ method }: Parts): Workload => {
      checkSupport(first, method, methods);
      return workloadOf(experiments, first, settings.shard ?? WHOLE, method);
    };
    const candidates = (threads: number, signal: AbortSignal): Promise<Candidate[]> => {
      const problem = (shot: number): Problem =>
        first.shot ? workloadOf(experiments, first, WHOLE, { name: '' }).problem(shot) : first;
      const question = { shots: experiments.count, problem, settings, threads, signal, admit };
      return candidatesFor(registry, question, (method) => this.partsOf(settings, method));
    };
    return { settings, choose, experiments, admit, candidates };
  }

  private async setUp(given: ProblemInput) {
    const { settings, choose, experiments, admit, candidates } = await this.pose(given);
    const { tolerance, shard } = settings;
    // Shards may run on unlike machines, and must all make one choice.
    const choice = await choose?.(await candidates(shard ? 1 : this.threadsFor(settings), this.pacer.signal), {
      tolerance,
      repeatable: shard !== undefined,
      seconds: Infinity,
    });
    const parts = await this.partsOf(settings, choice?.method);
    const workload = admit(parts);
    return { settings, parts, choice, candidates, workload, layout: experiments.layout(workload.indices) };
  }

  private threadsFor({ threads }: CheckedSettings): number {
    const source = resolveIfRegistered(this.registry.container, TOKENS.threads);
    return source ? (threads ?? source.cores) : 1;
  }

  /** Looks for a much quicker method while the run goes on. */
  private async advise(seconds: number, setup: Awaited<ReturnType<HeldProblem['setUp']>>, ended: AbortSignal) {
    const { settings, parts, choice, candidates } = setup;
    const choose = chooserOf(this.registry);
    if (!choose || choice || settings.shard || this.forecasts.listenerCount('quicker') === 0) return;
    const others = async (): Promise<Candidate[]> =>
      (await candidates(this.threadsFor(settings), ended)).filter(({ name }) => name !== parts.names.method);
    const quicker = await quickerThan(seconds, others, choose, settings.tolerance);
    if (quicker && !ended.aborted) this.forecasts.emit('quicker', quicker.method, quicker.forecast);
  }

  private async run(input: ProblemInput, options: RunOptions): Promise<Result> {
    const { container, plugins } = this.registry;
    let onLongRun: ((seconds: number) => void) | undefined;
    const journal = (this.journal = new Journal(this.events, (seconds) => {
      this.forecasts.emit('expect', seconds);
      if (seconds > LONG_RUN) onLongRun?.(seconds);
    }));
    const pacer = (this.pacer = new Pacer(options.signal));
    const end = new AbortController();
    try {
      await pacer.pause();
      journal.enter('prepare');
      const [source, threads] = [resolveIfRegistered(container, TOKENS.threads), this.threadsFor(this.settings())];
      const workers = (this.workers ??= new WorkerTeam(threads, source, pacer));
      workers.beginRun(pacer);
      // A survey has work for a thread, which can start while the medium is built.
      if (input?.shots) workers.startOne();
      const setup = await this.setUp(input);
      const { settings, parts, choice, workload, layout } = setup;
      if (choice) this.forecasts.emit('choice', choice);
      onLongRun = (seconds) => {
        onLongRun = undefined;
        void this.advise(seconds, setup, end.signal);
      };
      const context = contextOf(parts, settings, pacer, workers, workload.shard, journal);
      const isSurvey = layout.shots !== undefined;
      const numbers = await new Run(parts.propagator, context, journal, this.events, options).solve(workload, isSurvey);
      journal.progress(1);

      const run: RunRecord = {
        formatVersion: isSurvey || layout.components ? 2 : 1,
        problem: markSwapped(input, this.registry),
        settings: { ...settings, ...parts.names, ...(!parts.integratorUsed && { integrator: undefined }) },
        plugins: [...plugins],
        ...layout,
        parameters: journal.parameters,
        ...(choice && { choice }),
        threadsUsed: workers.threadsUsed,
        timings: journal.close(),
        warnings: journal.warnings,
      };
      this.events.emit('done', run);
      const baseFolder = resolveIfRegistered(container, TOKENS.files)?.folder;
      return { ...numbers, record: run, ...(baseFolder !== undefined && { baseFolder }) };
    } catch (error) {
      // The threads may be in the middle of tasks that will never end.
      await this.stopWorkers();
      throw error;
    } finally {
      end.abort();
      this.journal = undefined;
    }
  }
}
