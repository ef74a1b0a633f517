// What the planner is given, and what it returns. Plans are plain data.
import type { Problem, RunContext } from '@frozenwave/core';
import type { Conversion } from '../estimate/modes.js';
import type { Lattice } from '../launch/gabor.js';
import type { Sampled } from '../launch/packet.js';
import type { FgaOptions } from '../options.js';

export interface Setting {
  readonly problem: Problem;
  readonly options: FgaOptions;
  readonly context: RunContext;
}

/** A part of the progress bar. */
export type Span = readonly [from: number, to: number];

/** What a packet inherits from the legs before it. */
export interface Wave {
  /** When the first leg started. */
  readonly began: number;
  /** The relative error that all the legs together may make. */
  readonly tolerance: number;
  /** Its norm over that of the whole solution. */
  readonly relativeNorm: number;
  /** The asymptotic error of the legs so far, that of their steps, and how long the last of them took. */
  readonly errorSoFar: number;
  readonly stepErrorSoFar: number;
  readonly lastDuration?: number;
  /** The asymptotic error of the whole run so far, relative to the whole solution. */
  readonly runError?: number;
  readonly span: Span;
}

/** Estimates of the relative errors that no tolerance removes, and the scales behind them. */
export interface Asymptotics {
  readonly error: number;
  /** The relative size of all the reflected waves, and the largest reflection coefficient on any ray. */
  readonly reflection: number;
  readonly strongestReflection: number;
  /** The part of `error` that comes from jumps in the medium's gradient. */
  readonly kinks: number;
  /** The part that comes from reflection at planes where the medium has a gradient. */
  readonly planes: number;
  readonly conversion?: Conversion;
  readonly wavelength: number;
  readonly mediumScale: number;
}

/** All that FGA leaves out: the terms of higher order, the reflections, and a system's other modes. */
export function ownErrorOf({
  error,
  reflection,
  conversion,
}: Pick<Asymptotics, 'error' | 'reflection' | 'conversion'>): number {
  return Math.hypot(error, reflection, conversion?.size ?? 0);
}

/** What a sum of Gaussians needs. */
export interface SumPlan {
  readonly timeStep: number;
  /** The level of |psi|^2 below which Gaussians are dropped. */
  readonly threshold: number;
  readonly expectedCount: number;
}

/** How the Gaussians of one leg move. */
export interface LegPlan extends SumPlan {
  readonly start: number;
  readonly end: number;
  /** The relative error that this leg may make. */
  readonly tolerance: number;
  readonly width: number;
  readonly timeStepError: number;
  /** See `LatticeSteps`. The Gaussians themselves show the other aliases. */
  readonly cornerError?: number;
  /** The fraction of the norm that the dropped Gaussians carry. */
  readonly cutoff: number;
  /** Outside the user's grid, a ray's gain m(Q) / m(q) counts only up to this. */
  readonly mostGain: number;
  /** Whether the lattice is as fine as the pilots asked for. */
  readonly resolved?: boolean;
  readonly asymptotic?: Asymptotics;
  /** At a few times from the leg's start, the last of which is its end: the fraction of that error squared that is still to come. */
  readonly growth?: readonly { readonly time: number; readonly toCome: number }[];
  /** At second order. `offset` is that of the stencils, in widths. */
  readonly correction?: SumPlan & { readonly offset: number };
}

/** The asymptotic error of a wave at the end of the run, if all its legs are like this one. */
export function projectedError(
  { start, end, asymptotic }: Pick<LegPlan, 'start' | 'end' | 'asymptotic'>,
  wave: Wave,
  { duration }: Problem,
): number {
  const { error = 0, kinks = 0, planes = 0, reflection = 0, conversion } = asymptotic ?? {};
  // A kink, a plane or a reflector may be met only once.
  const recurring = Math.sqrt(Math.max(0, error ** 2 - kinks ** 2 - planes ** 2));
  const atEnd = wave.errorSoFar + error + recurring * ((duration - end) / (end - start) || 0);
  return ownErrorOf({ error: atEnd, reflection, conversion });
}

/** The coordinates of evenly spread Gaussians along one axis, and the step between them. */
export interface Occupancy {
  readonly coordinates: readonly number[];
  readonly step: number;
}

export interface LatticeSum extends SumPlan {
  readonly lattice: Lattice;
  /** Along the first axis of q and of k, for dividing the Gaussians among shards. */
  readonly occupancy: readonly [q: Occupancy, k: Occupancy];
}

/** A leg that starts on a lattice. */
export interface LatticePlan extends LegPlan, LatticeSum {
  /** The packet, on a grid that suits the width. */
  readonly field: Sampled;
  readonly asymptotic: Asymptotics;
  readonly correction?: LatticeSum & { readonly offset: number };
}
