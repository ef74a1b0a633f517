import type { Grid } from '../geometry.js';
import type { ProblemInput } from '../problem/input.js';
import type { Shard, Warning } from './method.js';

/** Numbers in C order; complex ones are interleaved. */
export interface NumberArray {
  readonly shape: readonly number[];
  readonly complex: boolean;
  readonly values: Float64Array;
}

/** The field on the problem's grid at one time. */
export interface Snapshot extends NumberArray {
  readonly index: number;
  readonly time: number;
}

/** How to solve a problem, as far as that is plain data. */
export interface Settings {
  /** Each defaults to the first that is registered and fits. */
  readonly method?: string;
  readonly integrator?: string;
  readonly reconstructor?: string;
  /** The budget for numerical error, in relative L2 norm; 1e-3 by default. */
  readonly tolerance?: number;
  /** Options under the name of what takes them: `{ fga: { width: 0.05 } }`. */
  readonly options?: Readonly<Record<string, Readonly<Record<string, unknown>>>>;
  /** At most this many threads; all cores by default. */
  readonly threads?: number;
  readonly shard?: Shard;
}

/** Everything about a run but its numbers: the content of `run.json`. */
export interface RunRecord {
  readonly formatVersion: 1;
  /** The problem as it was given. Here and in the settings, a part from the container has the name `swapped`. */
  readonly problem: ProblemInput;
  /** The settings, with the defaults filled in. The integrator is there only if the method used it. */
  readonly settings: Settings & { readonly method: string; readonly tolerance: number };
  readonly plugins: readonly string[];
  readonly axisNames: readonly string[];
  readonly grid?: Grid;
  readonly times: readonly number[];
  readonly receivers?: {
    readonly points: readonly (readonly number[])[];
    readonly step: number;
    readonly samples: number;
  };
  readonly complex: boolean;
  /** What the method chose. */
  readonly parameters: Readonly<Record<string, unknown>>;
  readonly threadsUsed: number;
  /** Seconds: `total`, the stages, and the parts of them that were timed on their own. */
  readonly timings: Readonly<Record<string, number>>;
  readonly warnings: readonly Warning[];
}

export interface Result {
  /** One for each of the problem's times; empty if they went to `onSnapshot` instead. */
  readonly snapshots: readonly Snapshot[];
  /** Shape [receivers, samples]. */
  readonly traces?: NumberArray;
  readonly record: RunRecord;
  /** Where the problem's paths started from, if its files were on a disk. */
  readonly baseFolder?: string;
}

export type Stage = 'prepare' | 'plan' | 'propagate';

/** Every run emits the three stages in order, its snapshots in order, and `done` last. Progress never falls. */
export interface SolverEvents {
  stage: (stage: Stage) => void;
  progress: (fraction: number) => void;
  snapshot: (snapshot: Snapshot) => void;
  warning: (warning: Warning) => void;
  done: (record: RunRecord) => void;
}
