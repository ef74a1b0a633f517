import { EventEmitter } from 'eventemitter3';
import type { DependencyContainer } from 'tsyringe';
import type { RunContext } from '../contracts/method.js';
import type { Problem } from '../contracts/problem.js';
import type { Result, RunRecord, Settings, Snapshot, SolverEvents } from '../contracts/result.js';
import { InputError } from '../errors.js';
import { pointAt } from '../geometry.js';
import { resolveIfRegistered, TOKENS } from '../plugins/container.js';
import type { Plugin, Providers } from '../plugins/plugin.js';
import { type Registration, Registry } from '../plugins/registry.js';
import { buildProblem, markSwapped } from '../problem/build.js';
import type { ProblemInput } from '../problem/input.js';
import { epsilonOf } from '../problem/schema.js';
import { WorkerTeam } from '../threads/workers.js';
import { Collector } from './collector.js';
import { Journal } from './journal.js';
import { Pacer } from './pacing.js';
import { assembleParts } from './parts.js';
import { checkSettings } from './settings.js';
import { shardOf, WHOLE } from './shards.js';
import { checkSupport } from './support.js';

export interface SolveOptions extends Settings {
  readonly signal?: AbortSignal;
  /** Takes each snapshot in place of the result, so that memory does not grow with their number. The run waits for it. */
  readonly onSnapshot?: (snapshot: Snapshot) => void | Promise<void>;
}

/** The part of a run's record that says where its numbers lie. */
function layoutOf({
  axisNames,
  grid,
  times,
  receivers,
  real,
}: Problem): Pick<RunRecord, 'axisNames' | 'grid' | 'times' | 'receivers' | 'complex'> {
  const points =
    receivers && Array.from({ length: receivers.points.count }, (_, index) => pointAt(receivers.points, index));
  return { axisNames, grid, times, receivers: receivers && points && { ...receivers, points }, complex: !real };
}

/** A set of plugins, with a container and an emitter of its own. It holds no thread between runs. */
export class Solver {
  readonly events = new EventEmitter<SolverEvents>();
  private readonly registry = new Registry();

  constructor(plugins: readonly Plugin[]) {
    for (const plugin of plugins) this.registry.add(plugin);
  }

  /** Register under one of `TOKENS` to swap a part. */
  get container(): DependencyContainer {
    return this.registry.container;
  }

  /** The names of its plugins, in order. */
  get plugins(): readonly string[] {
    return this.registry.plugins;
  }

  providers<Kind extends keyof Providers>(kind: Kind): Registration<Providers[Kind]>[] {
    return this.registry.all(kind);
  }

  /** Checks a problem and builds its parts, without solving it. */
  prepare(input: ProblemInput, options: Settings['options'] = {}): Promise<Problem> {
    return buildProblem(input, this.registry, options);
  }

  /** Throws what `solve` would throw for these settings and this problem before its method starts. Gives the settings in full. */
  async check(input: ProblemInput, given: Settings = {}): Promise<RunRecord['settings']> {
    const { settings, parts } = await this.setUp(input, given, () => {});
    return { ...settings, ...parts.names };
  }

  async solve(input: ProblemInput, { signal, onSnapshot, ...given }: SolveOptions = {}): Promise<Result> {
    const journal = new Journal(this.events);
    const pacer = new Pacer(signal);
    let workers: WorkerTeam | undefined;
    try {
      await pacer.pause();
      journal.enter('prepare');
      const { settings, parts, whole, problem, shard } = await this.setUp(input, given, journal.warn, pacer.pause);
      const source = resolveIfRegistered(this.container, TOKENS.threads);
      workers = new WorkerTeam(source ? (settings.threads ?? source.cores) : 1, source, pacer.turn, pacer.cancelled);
      const { progress, warn, record, timed } = journal;
      let integratorUsed = false;
      const context: RunContext = {
        tolerance: settings.tolerance,
        signal: pacer.signal,
        pause: pacer.pause,
        workers,
        shard,
        progress,
        warn,
        record,
        timed,
        reconstructor: parts.reconstructor,
        get integrator() {
          integratorUsed = true;
          if (parts.integrator) return parts.integrator;
          throw new InputError(
            'integrator',
            `the method "${parts.names.method}" needs one. Add a plugin that provides it.`,
          );
        },
      };

      journal.enter('plan');
      const collector = new Collector(problem, context);
      const snapshots: Snapshot[] = [];
      for await (const emission of parts.propagator.propagate(problem, context)) {
        journal.enter('propagate');
        const snapshot = await collector.take(emission);
        if (snapshot) {
          this.events.emit('snapshot', snapshot);
          if (onSnapshot) await timed('output', () => onSnapshot(snapshot));
          else snapshots.push(snapshot);
        }
        await pacer.pause();
      }
      const traces = collector.close();
      progress(1);

      const run: RunRecord = {
        formatVersion: 1,
        problem: markSwapped(input, this.registry),
        settings: { ...settings, ...parts.names, ...(!integratorUsed && { integrator: undefined }) },
        plugins: [...this.registry.plugins],
        ...layoutOf(whole),
        parameters: journal.parameters,
        threadsUsed: workers.threadsUsed,
        timings: journal.close(),
        warnings: journal.warnings,
      };
      this.events.emit('done', run);
      const baseFolder = resolveIfRegistered(this.container, TOKENS.files)?.folder;
      return { snapshots, traces, record: run, ...(baseFolder !== undefined && { baseFolder }) };
    } finally {
      pacer.release();
      await workers?.close();
    }
  }

  private async setUp(input: ProblemInput, given: Settings, warn: RunContext['warn'], pause?: RunContext['pause']) {
    const settings = checkSettings(given);
    this.registry.checkOptionNames(settings.options);
    const parts = await assembleParts(this.registry, settings, epsilonOf(input));
    const whole = await buildProblem(input, this.registry, settings.options, warn, pause);
    const methods = this.providers('methods').map(({ provider }) => provider);
    checkSupport(whole, parts.method, methods);
    return { settings, parts, whole, ...shardOf(whole, settings.shard ?? WHOLE, parts.method) };
  }
}
