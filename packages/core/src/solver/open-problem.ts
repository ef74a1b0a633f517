// What stays from one run to the next: the method's parts, the equation in its medium, and the threads.
import type { EventEmitter } from 'eventemitter3';
import type { RunContext, Warning } from '../contracts/method.js';
import type { Result, RunOptions, RunRecord, Settings, SolverEvents } from '../contracts/result.js';
import { InputError } from '../errors.js';
import { resolveIfRegistered, TOKENS } from '../plugins/container.js';
import type { Registry } from '../plugins/registry.js';
import { buildExperiments, checkProblem, markSwapped } from '../problem/build.js';
import type { ProblemInput } from '../problem/input.js';
import { buildPhysics, type Physics } from '../problem/physics.js';
import { epsilonOf } from '../problem/schema.js';
import { WorkerTeam } from '../threads/workers.js';
import { Journal } from './journal.js';
import { Pacer } from './pacing.js';
import { assembleParts, type Parts } from './parts.js';
import { Run } from './run.js';
import { type CheckedSettings, checkSettings } from './settings.js';
import { WHOLE, workloadOf } from './shards.js';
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
  private held?: { readonly settings: CheckedSettings; readonly parts: Parts; readonly physics: Physics };
  /** What building the physics warned of. It holds for every run. */
  private readonly standingWarnings: Warning[] = [];
  private workers?: WorkerTeam;
  private journal?: Journal;
  private pacer = new Pacer();
  private integratorUsed = false;
  private lastRun: Promise<unknown> = Promise.resolve();
  private closed = false;

  constructor(
    private readonly registry: Registry,
    private readonly events: EventEmitter<SolverEvents>,
    private readonly input: ProblemInput,
    private readonly given: Settings,
  ) {}

  /** Throws what a solve would throw before its method starts. Gives the settings in full. */
  async check(): Promise<RunRecord['settings']> {
    const { settings, parts } = await this.setUp(this.input);
    return { ...settings, ...parts.names };
  }

  async solve(changes?: ProblemChanges, options: RunOptions = {}): Promise<Result> {
    if (this.closed) throw new InputError('problem', 'is closed. Open it again.');
    const fixed = ['equation', 'epsilon', 'medium'].find((key) => changes && key in changes);
    if (fixed) throw new InputError(fixed, 'is fixed while the problem is open. Open another for it.');
    const setting = Object.keys(options).find((key) => !['signal', 'onSnapshot', 'onGather'].includes(key));
    if (setting) throw new InputError(setting, 'is no option of one solve. Give settings to `open`.');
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

  private async setUp(given: ProblemInput) {
    const { registry } = this;
    for (const { code, message } of this.standingWarnings) this.journal?.warn(code, message);
    const settings = this.held?.settings ?? checkSettings(this.given);
    registry.checkOptionNames(settings.options);
    const parts = this.held?.parts ?? (await assembleParts(registry, settings, epsilonOf(given)));
    const input = checkProblem(given, registry);
    const warn = (code: string, message: string): void => {
      if (!this.held) this.standingWarnings.push({ code, message });
      this.journal?.warn(code, message);
    };
    this.held ??= {
      settings,
      parts,
      physics: await buildPhysics(input, registry, settings.options, { warn, pause: () => this.pacer.pause() }),
    };

    const experiments = await buildExperiments(input, this.held.physics);
    const first = experiments.problem(0);
    const methods = registry.all('methods').map(({ provider }) => provider);
    checkSupport(first, parts.method, methods);
    const workload = workloadOf(experiments, first, settings.shard ?? WHOLE, parts.method);
    return { settings, parts, workload, layout: experiments.layout(workload.indices) };
  }

  private async run(input: ProblemInput, options: RunOptions): Promise<Result> {
    const { container, plugins } = this.registry;
    const journal = (this.journal = new Journal(this.events));
    const pacer = (this.pacer = new Pacer(options.signal));
    try {
      await pacer.pause();
      journal.enter('prepare');
      const { settings, parts, workload, layout } = await this.setUp(input);
      const source = resolveIfRegistered(container, TOKENS.threads);
      const workers = (this.workers ??= new WorkerTeam(source ? (settings.threads ?? source.cores) : 1, source, pacer));
      workers.beginRun(pacer);
      const { progress, warn, record, timed } = journal;
      const takeIntegrator = (): RunContext['integrator'] => {
        // Once true it stays so: a method may keep the integrator from one solve to the next.
        this.integratorUsed = true;
        if (parts.integrator) return parts.integrator;
        throw new InputError(
          'integrator',
          `the method "${parts.names.method}" needs one. Add a plugin that provides it.`,
        );
      };
      const context: RunContext = {
        tolerance: settings.tolerance,
        signal: pacer.signal,
        pause: pacer.pause,
        workers,
        shard: workload.shard,
        force: settings.force,
        progress,
        warn,
        record,
        timed,
        reconstructor: parts.reconstructor,
        get integrator() {
          return takeIntegrator();
        },
      };
      const isSurvey = layout.shots !== undefined;
      const numbers = await new Run(parts.propagator, context, journal, this.events, options).solve(workload, isSurvey);
      progress(1);

      const run: RunRecord = {
        formatVersion: isSurvey ? 2 : 1,
        problem: markSwapped(input, this.registry),
        settings: { ...settings, ...parts.names, ...(!this.integratorUsed && { integrator: undefined }) },
        plugins: [...plugins],
        ...layout,
        parameters: journal.parameters,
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
      this.journal = undefined;
    }
  }
}
