// What `compare` and `converge` share: the jobs of each method, the reference, and one row for each run.
import {
  CancelledError,
  InputError,
  type Job,
  messageOf,
  type Result,
  type RunRecord,
  type Settings,
  type Solver,
  UnsupportedError,
  type Warning,
} from '@frozenwave/core';
import { errorsOf, type RunErrors, type Truth } from './errors.js';
import { measure, type Measurement, type Runner } from './measure.js';
import { type StoredReference, truthFrom } from './stored-reference.js';

export interface StudyOptions {
  /** The name of a method, or numbers that were computed elsewhere. */
  readonly reference: string | StoredReference;
  /** The tolerance of a reference method; by default a tenth of the tightest in the study. */
  readonly referenceTolerance?: number | string;
  /** What all the methods are run with. */
  readonly settings?: Settings;
  /** Timed runs after the one that warms up. By default two of a short job and none of a long one. */
  readonly repeats?: number;
  readonly signal?: AbortSignal;
  /** By default `measure` on the study's solver. */
  readonly runner?: Runner;
  /** Called before each run, with a few words that name it. */
  readonly onRun?: (label: string) => void;
}

/** One run in a table. It has `errors`, or else a `failure` that gives the reason. */
export interface Row extends Partial<Omit<Measurement, 'result'>> {
  readonly method: string;
  readonly errors?: RunErrors;
  readonly failure?: string;
  readonly tolerance?: number;
  readonly threads?: number;
  readonly parameters?: RunRecord['parameters'];
  readonly warnings: readonly Warning[];
}

export interface Reference {
  readonly name: string;
  /** Of a reference method. */
  readonly tolerance?: number;
  readonly warnings: readonly Warning[];
  readonly truth: Truth;
}

/** The relative error that ranks a run: the worse of its field's and its traces'. */
export function relativeError({ errors }: Row): number | undefined {
  return errors && Math.max(errors.field?.relative ?? 0, errors.traces?.relative ?? 0);
}

export class Bench {
  private readonly runner: Runner;

  constructor(
    private readonly solver: Solver,
    readonly methods: readonly string[],
    private readonly options: StudyOptions,
  ) {
    if (methods.length === 0) throw new InputError('methods', 'is empty. Name at least one method.');
    this.runner = options.runner ?? ((job, given) => measure(solver, job, given));
  }

  /** A reconstructor that was named goes only to the methods whose wavefields it evaluates. */
  jobFor({ problem, settings }: Job, method: string): Job {
    const kindOf = (kind: 'methods' | 'reconstructors', name?: string): string | undefined =>
      this.solver.providers(kind).find(({ provider }) => provider.name === name)?.provider.wavefield;
    const kind = kindOf('reconstructors', settings.reconstructor);
    const forAnother = kind !== kindOf('methods', method) && this.methods.some((m) => kindOf('methods', m) === kind);
    return { problem, settings: { ...settings, method, ...(kind && forAnother && { reconstructor: undefined }) } };
  }

  /** Throws for a slip in the study itself, before any work. What a method cannot do is left for its row. */
  async check(job: Job): Promise<void> {
    for (const method of this.methods) {
      const { problem, settings } = this.jobFor(job, method);
      await this.solver.check(problem, settings).catch((error: unknown) => {
        if (error instanceof InputError && !(error instanceof UnsupportedError)) throw error;
      });
    }
  }

  /** The reference method keeps the options of the problem's parts, and its own unless it is under study too. */
  referenceJob({ problem, settings }: Job, method: string, tightest: number): Job {
    const ofSolver = (['integrators', 'reconstructors'] as const).flatMap((kind) =>
      this.solver.providers(kind).map(({ provider }) => provider.name),
    );
    const kept = Object.entries(settings.options ?? {}).filter(
      ([name]) => !this.methods.includes(name) && !ofSolver.includes(name),
    );
    const tolerance = (this.options.referenceTolerance ??
      Math.max(1e-12, Number((tightest / 10).toPrecision(12)))) as number;
    return {
      problem,
      settings: { method, tolerance, options: Object.fromEntries(kept), threads: this.options.settings?.threads },
    };
  }

  async reference(job: Job, tightest: number): Promise<Reference> {
    const { reference, signal, onRun } = this.options;
    if (typeof reference !== 'string') {
      const truth = truthFrom(reference, await this.solver.layout(job.problem, job.settings.options));
      return { name: reference.name, warnings: [], truth };
    }
    onRun?.(`${reference} (reference)`);
    const { result } = await this.runner(this.referenceJob(job, reference, tightest), { repeats: 0, signal }).catch(
      (error: unknown) => {
        if (error instanceof Error && !(error instanceof CancelledError))
          error.message = `The reference "${reference}" failed. ${error.message}`;
        throw error;
      },
    );
    const { settings, warnings } = result.record;
    return { name: reference, tolerance: settings.tolerance, warnings, truth: result };
  }

  async run(job: Job, method: string, truth: Truth, label = method): Promise<{ row: Row; result?: Result }> {
    const { repeats, signal, onRun } = this.options;
    onRun?.(label);
    try {
      // A study shows how wrong a method is, so it wants the field even where a run would stop.
      const forced = { ...job, settings: { force: true, ...job.settings } };
      const { result, ...cost } = await this.runner(this.jobFor(forced, method), { repeats, signal });
      const { settings, threadsUsed: threads, parameters, warnings } = result.record;
      const errors = errorsOf(result, truth);
      return { row: { method, errors, ...cost, tolerance: settings.tolerance, threads, parameters, warnings }, result };
    } catch (error) {
      return { row: failedRow(method, error) };
    }
  }
}

export function failedRow(method: string, error: unknown): Row {
  if (error instanceof CancelledError) throw error;
  return { method, failure: messageOf(error), warnings: [] };
}
