// Beams at t = 0. Each starts as A(q) exp(i (theta(q) + k.(x - q) + (x - q).M0 (x - q) / 2)),
// with k = grad theta(q) and M0 = Hess theta(q) + i G, where G, the tightness, is 1 / width^2 for a round beam.
import { type ComplexArray, evaluateAt, hessianRow, type Points } from '@frozenwave/core';
import type { UnfoldedBranch } from '@frozenwave/rays';
import { envelopesAt, keepFrom, powerOf, total, type Wave } from './envelopes.js';

/** Beams of one branch. */
export interface Launch {
  readonly branch: UnfoldedBranch;
  /** Rows q, then k. */
  readonly rays: Points;
  /** Re M0 of each beam, row by row. */
  readonly curvatures: Float64Array;
  /** Im M0 of all of them, row by row. */
  readonly tightness: readonly number[];
  /** The value of each beam at its centre. */
  readonly weights: ComplexArray;
  /** Each beam's part of the squared norm of the data. */
  readonly energyFractions: Float64Array;
}

export interface BeamShape {
  readonly tightness: readonly number[];
  /** What multiplies A: 1 for a single beam, and (spacing / (width sqrt(2 pi)))^d in a sum. */
  readonly scale: number;
}

export function roundBeams(dimension: number, width: number, spacing = width): BeamShape {
  return {
    tightness: Array.from({ length: dimension ** 2 }, (_, i) => (i % (dimension + 1) === 0 ? width ** -2 : 0)),
    scale: (spacing / (width * Math.sqrt(2 * Math.PI))) ** dimension,
  };
}

export function pickPoints({ count, coordinates }: Points, indices: ArrayLike<number>): Points {
  const picked = new Float64Array((coordinates.length / count) * indices.length);
  for (let row = 0, at = 0; at < picked.length; row += count)
    for (let i = 0; i < indices.length; i++) picked[at++] = coordinates[row + indices[i]];
  return { count: indices.length, coordinates: picked };
}

export interface Selection {
  /** The relative norm of the beams that may be left out. */
  readonly negligible: number;
  /** The most beams in one launch. */
  readonly batch: number;
}

/** The beams that matter among those centred on `centres`, in batches of one branch each. */
export function launchBeams(wave: Wave, centres: Points, shape: BeamShape, selection: Selection): Launch[] {
  const { rays, amplitudes } = envelopesAt(wave, centres);
  const dimension = wave.wkb.phase.arity;
  const power = new Float64Array(amplitudes.length * rays.count);
  amplitudes.forEach((values, branch) => power.set(powerOf([values]), branch * rays.count));
  const whole = total(power);
  const least = keepFrom(power, selection.negligible ** 2);

  const launchOf = (index: number, kept: readonly number[]): Launch => {
    const count = kept.length;
    const phase = evaluateAt(wave.wkb.phase, pickPoints(centres, kept), 2);
    const weights = new Float64Array(2 * count);
    const curvatures = new Float64Array(count * dimension ** 2);
    kept.forEach((point, i) => {
      const [re, im] = [amplitudes[index][2 * point], amplitudes[index][2 * point + 1]];
      const [cos, sin] = [shape.scale * Math.cos(phase[i]), shape.scale * Math.sin(phase[i])];
      weights[2 * i] = re * cos - im * sin;
      weights[2 * i + 1] = re * sin + im * cos;
      for (let a = 0, at = i * dimension ** 2; a < dimension; a++)
        for (let b = 0; b < dimension; b++) curvatures[at++] = phase[hessianRow(dimension, a, b) * count + i];
    });
    const energyFractions = Float64Array.from(kept, (point) => power[index * rays.count + point] / whole);
    const branch = wave.equation.branches[index];
    return { branch, rays: pickPoints(rays, kept), curvatures, tightness: shape.tightness, weights, energyFractions };
  };

  return amplitudes.flatMap((_, index) => {
    const kept: number[] = [];
    for (let i = 0; i < rays.count; i++) if (power[index * rays.count + i] >= least) kept.push(i);
    const batches = Math.ceil(kept.length / selection.batch);
    const start = (batch: number): number => Math.round((batch * kept.length) / batches);
    return Array.from({ length: batches }, (_, batch) => launchOf(index, kept.slice(start(batch), start(batch + 1))));
  });
}
