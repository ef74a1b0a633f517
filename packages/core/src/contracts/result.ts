import type { Grid } from '../geometry.js';
import type { ProblemInput } from '../problem/input.js';
import type { Boundary } from './boundary.js';
import type { Choice } from './choice.js';
import type { Forecast, Shard, Warning } from './method.js';

/** Numbers in C order; complex ones are interleaved. */
export interface NumberArray {
  readonly shape: readonly number[];
  readonly complex: boolean;
  readonly values: Float64Array;
}

/** The field on the problem's grid at one time. A system's has its components as a last axis, as its traces do. */
export interface Snapshot extends NumberArray {
  readonly index: number;
  readonly time: number;
  /** In a survey: the place of its shot in `record.shots`. */
  readonly shot?: number;
}

/** The traces of one shot of a survey: shape [receivers, samples]. */
export interface Gather extends NumberArray {
  /** Its place in `record.shots`. */
  readonly shot: number;
}

/** One shot of a survey. */
export interface ShotRecord {
  /** Its place in the problem's `shots`, from 0. A shard holds only some of them. */
  readonly index: number;
  /** The position of its source, or the mean of several. */
  readonly at: readonly number[];
  /** Where its receivers lie, if `record.receivers` does not say. */
  readonly receivers?: readonly (readonly number[])[];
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
  /** Returns the field even if the method estimates that it is badly wrong, and would stop. */
  readonly force?: boolean;
}

/** What belongs to one run and is no plain data. */
export interface RunOptions {
  readonly signal?: AbortSignal;
  /** Takes each snapshot in place of the result, so that memory does not grow with their number. The run waits for it. */
  readonly onSnapshot?: (snapshot: Snapshot) => void | Promise<void>;
  /** The same for the traces of each shot of a survey. */
  readonly onGather?: (gather: Gather) => void | Promise<void>;
}

/** What a method expects its error to be, in relative L2 norm. Any other member is a part of `total`. */
export interface EstimatedErrors {
  /** The whole error. The run has met its tolerance if this is no larger. */
  readonly total?: number;
  /** The part that no tolerance removes. */
  readonly asymptotic?: number;
  readonly [part: string]: number | undefined;
}

/** Everything about a run but its numbers: the content of `run.json`. */
export interface RunRecord {
  /** 2 if the arrays have an axis that version 1 lacks: that of the shots, or of the components. */
  readonly formatVersion: 1 | 2;
  /** The problem as it was given. Here and in the settings, a part from the container has the name `swapped`. */
  readonly problem: ProblemInput;
  /** The settings, with the defaults filled in. The integrator is there only if the method used it. */
  readonly settings: Settings & { readonly method: string; readonly tolerance: number };
  readonly plugins: readonly string[];
  readonly axisNames: readonly string[];
  readonly boundaries?: readonly Boundary[];
  readonly grid?: Grid;
  readonly times: readonly number[];
  readonly receivers?: {
    readonly points: readonly (readonly number[])[];
    readonly step: number;
    readonly samples: number;
    /** In a survey: the points are offsets from each shot's position. */
    readonly relative?: boolean;
  };
  /** For a problem with `shots`: one for each index along the first axis of the arrays. */
  readonly shots?: readonly ShotRecord[];
  /** For a system: one name for each index along the last axis of the arrays. */
  readonly components?: readonly string[];
  readonly complex: boolean;
  /** What the method chose. Of a survey: what all shots agree on, the worst `estimatedErrors`, and the `worstShot`. */
  readonly parameters: { readonly estimatedErrors?: EstimatedErrors; readonly [name: string]: unknown };
  /** If the method was left to `auto`: why `settings.method` was chosen. */
  readonly choice?: Choice;
  readonly threadsUsed: number;
  /** Seconds: `total`, the stages, and the parts of them that were timed on their own. */
  readonly timings: Readonly<Record<string, number>>;
  readonly warnings: readonly Warning[];
}

/** The part of a run's record that says where its numbers lie. */
export type ResultLayout = Pick<
  RunRecord,
  'axisNames' | 'boundaries' | 'grid' | 'times' | 'receivers' | 'shots' | 'components' | 'complex'
>;

export interface Result {
  /** One for each of the problem's times, shot after shot; empty if they went to `onSnapshot` instead. */
  readonly snapshots: readonly Snapshot[];
  /** Shape [receivers, samples]. For a survey [shots, receivers, samples], unless they went to `onGather`. */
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

/** What is foreseen of a run. Not every run emits these. */
export interface ForecastEvents {
  /** `auto` has chosen, before the stage `plan`. */
  choice: (choice: Choice) => void;
  /** The seconds that the whole run is expected to take. A later figure is a better one. */
  expect: (seconds: number) => void;
  /** In a run of over ten seconds: a method that would be much quicker. It is sought only if someone listens. */
  quicker: (method: string, forecast: Forecast) => void;
}
