import {
  type Box,
  boxSides,
  type ComplexArray,
  evaluateAt,
  type Points,
  pointsFrom,
  type SmoothFunction,
} from '@frozenwave/core';
import { type AxisBand, axisBand } from '../band/band.js';
import type { Fields } from '../band/lines.js';
import { flanks, type Scan } from '../band/scan.js';

/** The most radians by which the phase may stray from its carrier across the data, for their spectrum to be sampled as it is. */
const SAMPLED_RADIANS = 256;

/** The range of grad(phase) where the data are above `fraction` of their peak. */
function localWavenumbers(phase: SmoothFunction, { points, sizes, peak, pulses }: Scan, fraction: number): Box {
  const [min, max] = [Infinity, -Infinity].map((bound) => Array.from({ length: phase.arity }, () => bound));
  const include = (batch: Points, matters: (at: number) => boolean): void => {
    const jet = evaluateAt(phase, batch, 1);
    for (let at = 0; at < batch.count; at++) {
      for (let axis = 0; axis < phase.arity && matters(at); axis++) {
        const k = jet[(1 + axis) * batch.count + at];
        if (k < min[axis] && k > -Infinity) min[axis] = k;
        if (k > max[axis] && k < Infinity) max[axis] = k;
      }
    }
  };
  include(points, (at) => sizes[at] > fraction * peak);
  include(pointsFrom(pulses.flatMap((pulse) => flanks(pulse, 4))), () => true);
  return { min: min.map((low) => (low < Infinity ? low : 0)), max: max.map((high) => (high > -Infinity ? high : 0)) };
}

/** The envelopes times exp(i strength (phase - carrier x)), with x along the axis. */
function modulated(envelopes: Fields, phase: SmoothFunction, axis: number, carrier: number, strength: number): Fields {
  return (points) => {
    const fields: ComplexArray[] = envelopes(points);
    const angles = evaluateAt(phase, points);
    for (let at = 0; at < points.count; at++) {
      const angle = strength * (angles[at] - carrier * points.coordinates[axis * points.count + at]);
      if (!Number.isFinite(angle)) continue;
      const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
      for (const values of fields) {
        const re = values[2 * at];
        values[2 * at] = re * cos - values[2 * at + 1] * sin;
        values[2 * at + 1] = re * sin + values[2 * at + 1] * cos;
      }
    }
    return fields;
  };
}

/**
 * The band of envelope exp(i phase) along each axis, at a cost that does not grow with the frequency: the carrier is
 * taken out, and a phase that still varies too fast is weakened for the measurement, whose result is scaled back.
 */
export function wkbBands(envelopes: Fields, phase: SmoothFunction, scan: Scan, tolerance: number): AxisBand[] {
  const local = localWavenumbers(phase, scan, tolerance / 2);
  return boxSides(scan.box).map((side, axis) => {
    const carrier = (local.min[axis] + local.max[axis]) / 2;
    const spread = local.max[axis] - carrier;
    const strength = Math.min(1, SAMPLED_RADIANS / (spread * side));
    const fields = spread === 0 ? envelopes : modulated(envelopes, phase, axis, carrier, strength);
    const { interval, ...quality } = axisBand(fields, scan, axis, tolerance, strength * spread);
    if (strength === 1) return { interval: [carrier + interval[0], carrier + interval[1]], ...quality };
    const [low, high] = axisBand(envelopes, scan, axis, tolerance).interval;
    // The widths of a chirp and of its envelope add in quadrature at the least, and linearly at the most.
    const [below, above] = interval.map((edge) => {
      const chirp = Math.sqrt(Math.max(0, (edge - low) * (edge - high)));
      return Math.max(spread, chirp / strength);
    });
    return { interval: [carrier + low - below, carrier + high + above], ...quality };
  });
}
