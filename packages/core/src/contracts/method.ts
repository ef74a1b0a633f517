import type { Grid, Points } from '../geometry.js';
import type { Patch } from '../patch.js';
import type { Workers } from '../threads/workers.js';
import type { ComplexArray } from './initial-data.js';
import type { Integrator } from './integrator.js';
import type { Problem } from './problem.js';

/** A method's own form of the solution at one time: Gaussians, beams or samples. */
export interface Wavefield {
  /** Says which reconstructors can evaluate it. */
  readonly kind: string;
}

/** Evaluates wavefields of one kind. Both members add to `out`, so that parts of a field accumulate. */
export interface Reconstructor<Field extends Wavefield = Wavefield> {
  addOnGrid(wavefield: Field, grid: Grid, out: ComplexArray, context: WorkContext): void | Promise<void>;
  addAtPoints(wavefield: Field, points: Points, out: ComplexArray, context: WorkContext): void | Promise<void>;
}

/**
 * What a method hands over. It is used up before the method resumes, so buffers may be used again.
 * For a real problem only real parts are kept. For a system each emission of values adds to one `component`.
 */
export type Emission =
  /** Adds to the snapshot at `problem.times[index]`. */
  | { readonly type: 'wavefield'; readonly index: number; readonly wavefield: Wavefield; readonly component?: number }
  /** Adds values that need no reconstructor to that snapshot. */
  | { readonly type: 'patch'; readonly index: number; readonly patch: Patch; readonly component?: number }
  /** That snapshot is complete. Every index comes once, in order. */
  | { readonly type: 'snapshot'; readonly index: number }
  /** Adds to the traces: shape [receivers, samples]. */
  | { readonly type: 'traces'; readonly values: ComplexArray; readonly component?: number };

/** What a method expects of a run. */
export interface Forecast {
  /** The wall time on the threads at hand. */
  readonly seconds: number;
  /** The error of the whole result at the context's tolerance, in relative L2 norm. */
  readonly error: number;
}

/** A method. It refuses a problem that it cannot take with an `UnsupportedError`, before any work. */
export interface Propagator {
  propagate(problem: Problem, context: RunContext): AsyncIterable<Emission>;
  /**
   * Throws what `propagate` would refuse with, and costs a small part of the run. What it reports to the context is
   * dropped, and its tasks run on the calling thread. It reads no clock, so that shards choose alike. It should
   * await `context.pause`, which throws once the forecast is no longer worth its time.
   */
  forecast?(problem: Problem, context: RunContext): Promise<Forecast>;
}

/** Something that the user should know about a result. */
export interface Warning {
  /** Stable, for programs: `low-frequency`, `tolerance`, `single-thread`, ... */
  readonly code: string;
  /** The cause with its numbers, and the remedy. */
  readonly message: string;
  /** The indices of the shots that it concerns, if it is not the whole survey. The message counts them from 1. */
  readonly shots?: readonly number[];
}

/** Shard `index` of `count`, counted from 0. The results of all shards make up the whole. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

/** What any long computation needs. */
export interface WorkContext {
  /** The budget for numerical error, in relative L2 norm. */
  readonly tolerance: number;
  readonly signal: AbortSignal;
  readonly workers: Workers;
  /** Await this often: it lets the event loop turn now and then, and throws once the run is cancelled. */
  pause(): Promise<void>;
}

/** What a method gets from the solver for one run. */
export interface RunContext extends WorkContext {
  /** The chosen integrator. Reading it throws if none is registered. */
  readonly integrator: Integrator;
  readonly reconstructor: Reconstructor;
  /** The shard to compute; the whole unless the method declares `shards`. */
  readonly shard: Shard;
  /** The user wants the field even if the method can tell that it is wrong: it should then warn, and not stop. */
  readonly force?: boolean;
  /** Says how many seconds this call of `propagate` will take in all. A later call gives a better figure. */
  expect?(this: void, seconds: number): void;
  /** Reports the fraction done. The first call ends the `plan` stage. */
  progress(fraction: number): void;
  /** A warning that differs from an earlier one only in its numbers is dropped, and a code keeps three at most. */
  warn(code: string, message: string): void;
  /**
   * Adds chosen parameters to the record of the run. They must survive JSON. A method gives its estimate of its
   * error as `estimatedErrors`, in the form of `EstimatedErrors`.
   */
  record(parameters: Readonly<Record<string, unknown>>): void;
  /** Adds the time that `work` takes to the timings, under `name`. */
  timed<T>(name: string, work: () => T | Promise<T>): Promise<T>;
}
