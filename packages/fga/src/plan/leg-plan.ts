import type { Shard } from '@frozenwave/core';
import type { Motion } from '../trace/flight.js';

/** Everything that is chosen for one leg: a set of Gaussians, and how they fly. */
export interface LegPlan {
  readonly motion: Motion;
  /** When the leg ends. */
  readonly end: number;
  /** In widths along the axes of q, then in inverse widths along those of k. */
  readonly latticeSteps: readonly number[];
  readonly checkerboard: boolean;
  /** The share of the norm that the dropped Gaussians carry, and the weight below which they are dropped. */
  readonly cutoff: number;
  readonly weakest: number;
  readonly expectedCount: number;
  /** The relative error that this leg may make. */
  readonly tolerance: number;
  /** Estimates of relative errors that no tolerance removes, and the scales behind them. */
  readonly asymptotic?: Asymptotics;
  readonly timeStepError: number;
  /** Outside the user's view, a ray's gain m(Q) / m(q) counts only up to this. */
  readonly mostGain: number;
  /** The Gaussians of one shard, as records, a slab at a time. */
  seeds(shard: Shard): Iterable<Float64Array>;
}

export interface Asymptotics {
  readonly error: number;
  readonly reflection: number;
  /** The part of `error` that comes from jumps in the medium's gradient. */
  readonly kinks: number;
  readonly wavelength: number;
  readonly mediumScale: number;
}

/** Times within a leg, counted from its start, at which the pilots are checked: some of the stops, and the end. */
export function checkTimes(stops: readonly number[], duration: number, listening: boolean): number[] {
  const inside = stops.filter((stop) => stop > 0 && stop < duration);
  const some = inside.filter((_, index) => index % Math.ceil(inside.length / 4) === 0);
  const between = listening && duration > 0 ? [0.037, 0.29, 0.53, 0.79].map((fraction) => fraction * duration) : [];
  return [...some, ...between, duration].toSorted((a, b) => a - b);
}
