import { EventEmitter } from 'eventemitter3';
import type { DependencyContainer } from 'tsyringe';
import type { Problem } from '../contracts/problem.js';
import type {
  ForecastEvents,
  Result,
  ResultLayout,
  RunOptions,
  RunRecord,
  Settings,
  SolverEvents,
} from '../contracts/result.js';
import type { Plugin, Providers } from '../plugins/plugin.js';
import { type Registration, Registry } from '../plugins/registry.js';
import { buildExperiments, checkProblem, type Experiments } from '../problem/build.js';
import type { ProblemInput } from '../problem/input.js';
import { buildPhysics } from '../problem/physics.js';
import { HeldProblem, type OpenProblem } from './open-problem.js';
import { Pacer } from './pacing.js';

export interface SolveOptions extends Settings, RunOptions {}

/** A set of plugins, with a container and an emitter of its own. Only an open problem holds threads between runs. */
export class Solver {
  readonly events = new EventEmitter<SolverEvents>();
  readonly forecasts = new EventEmitter<ForecastEvents>();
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

  /** Checks a problem and builds its parts, without solving it. Of a survey it gives the first shot. */
  async prepare(input: ProblemInput, options: Settings['options'] = {}): Promise<Problem> {
    return (await this.build(input, options)).problem(0);
  }

  /** Checks a problem, and gives the part of its record that says where the numbers will lie. */
  async layout(input: ProblemInput, options: Settings['options'] = {}): Promise<ResultLayout> {
    const experiments = await this.build(input, options);
    return experiments.layout(Array.from({ length: experiments.count }, (_, index) => index));
  }

  /** Throws what `solve` would throw for these settings and this problem before its method starts. Gives the settings in full. */
  check(input: ProblemInput, settings: Settings = {}): Promise<RunRecord['settings']> {
    return new HeldProblem(this.registry, this.events, this.forecasts, input, settings).check();
  }

  async solve(input: ProblemInput, { signal, onSnapshot, onGather, ...settings }: SolveOptions = {}): Promise<Result> {
    const problem = new HeldProblem(this.registry, this.events, this.forecasts, input, settings);
    return problem.solve(undefined, { signal, onSnapshot, onGather }).finally(() => problem.close());
  }

  /** Checks a problem and builds its medium, for many solves with other sources, data or receivers. Close it after them. */
  async open(input: ProblemInput, settings: Settings = {}): Promise<OpenProblem> {
    const problem = new HeldProblem(this.registry, this.events, this.forecasts, input, settings);
    await problem.open();
    return problem;
  }

  private async build(given: ProblemInput, options: NonNullable<Settings['options']>): Promise<Experiments> {
    const input = checkProblem(given, this.registry);
    return buildExperiments(
      input,
      await buildPhysics(input, this.registry, options, { warn() {}, pause: new Pacer().pause }),
    );
  }
}
