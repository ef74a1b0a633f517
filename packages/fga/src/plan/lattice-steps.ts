// The coarsest lattice whose aliases stay within a budget. estimate/aliasing.ts gives their size.
import { cholesky, product } from '@frozenwave/core';
import { writeGram, aliasEnergy, type RayStates, stretches } from '../estimate/aliasing.js';
import type { Lattice } from '../launch/gabor.js';
import { LATTICE } from './tuning.js';

export interface LatticeSteps extends Pick<Lattice, 'steps' | 'checkerboard'> {
  /** The relative error from the aliases that a checkerboard adds. */
  readonly cornerError?: number;
}

/** Pilots at one time, with the fraction of the energy that each stands for. */
type WeightedRays = RayStates & { readonly weights: Float64Array };

/** Steps are found to within this ratio, down to this fraction of the coarsest. */
const PRECISION = 1.01;
const FINEST = 1 / 64;

/** Gaussians in each unit cell of phase space. */
export function density({ steps, checkerboard }: LatticeSteps): number {
  return (checkerboard ? 0.5 : 1) / product(steps);
}

/** The largest x from `low` to `high` at which the rising function `error` stays within the budget; or else `low`. */
export function largestWithin(error: (x: number) => number, budget: number, low: number, high: number): number {
  while (high > PRECISION * low) {
    const middle = Math.sqrt(low * high);
    if (error(middle) <= budget) low = middle;
    else high = middle;
  }
  return low;
}

/** The energy of the aliases along one axis, as a function of its step. */
function axisAliases({ weights, stride }: WeightedRays, stretch: Float64Array, axis: number, step: number): number {
  let sum = 0;
  for (let ray = 0; ray < weights.length; ray++)
    if (weights[ray] > 0) sum += weights[ray] * aliasEnergy(step, stretch[axis * stride + ray]);
  return sum;
}

/** A checkerboard adds the dual vectors l = (+-pi / step, ...). For each pilot, l' (1 + M'M)^-1 l for each opposite pair. */
function cornerExponents(rays: WeightedRays, width: number, steps: readonly number[]): Float64Array {
  const [n, { stride, weights }] = [steps.length, rays];
  const entries = new Float64Array(n * n * stride);
  for (let i = 0; i < n; i++) for (let j = 0; j <= i; j++) writeGram(rays, width, i, j, entries, (i * n + j) * stride);
  const [form, solved, corners] = [new Float64Array(n * n), new Float64Array(n), 2 ** (n - 1)];
  const exponents = new Float64Array(corners * weights.length);
  for (let ray = 0; ray < weights.length; ray++) {
    for (let entry = 0; entry < n * n; entry++) form[entry] = entries[entry * stride + ray];
    const factor = cholesky(form, n);
    for (let signs = 0; signs < corners; signs++) {
      for (let i = 0; i < n; i++) {
        let value = ((signs >> i) & 1 ? -Math.PI : Math.PI) / steps[i];
        for (let j = 0; j < i; j++) value -= factor[i * n + j] * solved[j];
        solved[i] = value / factor[i * n + i];
        exponents[ray * corners + signs] += solved[i] * solved[i];
      }
    }
  }
  return exponents;
}

/**
 * The energy of those aliases at `scale` times the steps. Their formula is that of a linear flow. Where the flow bends
 * across a Gaussian they are larger, by a factor that shows in how much the pilots' exponents differ: up to exp(`mostExcess`).
 */
function cornerAliases({ weights }: WeightedRays, exponents: Float64Array, scale: number, mostExcess: number): number {
  const [corners, total] = [exponents.length / weights.length, weights.reduce((sum, weight) => sum + weight, 0)];
  let [mean, atMean] = [0, 0];
  for (let corner = 0; corner < corners; corner++) {
    let meanExponent = 0;
    for (let ray = 0; ray < weights.length; ray++) {
      const exponent = (exponents[ray * corners + corner] || 0) / (scale * scale);
      mean += weights[ray] * Math.exp(-exponent);
      meanExponent += weights[ray] * exponent;
    }
    atMean += total * Math.exp(-meanExponent / total);
  }
  return 2 * mean * Math.min(Math.exp(mostExcess), (mean / atMean) ** LATTICE.excess.power || 1);
}

/** For the pilots at each of several times. Rays that fan out as 1 / |k| give their `radians` in a width. */
export function chooseLattice(
  checks: readonly WeightedRays[],
  width: number,
  budget: number,
  radians = Infinity,
): LatticeSteps {
  const n = 2 * checks[0].dimension;
  const stretch = checks.map((rays) => stretches(rays, width));
  const worst = (aliases: (check: number) => number): number => Math.max(...checks.map((_, check) => aliases(check)));
  const along = (check: number, axis: number, step: number): number =>
    axisAliases(checks[check], stretch[check], axis, step);
  const steps = Array.from({ length: n }, (_, axis) =>
    largestWithin(
      (step) => worst((check) => along(check, axis, step)),
      budget ** 2 / n,
      FINEST * LATTICE.coarsest,
      LATTICE.coarsest,
    ),
  );
  if (n === 2) return { steps, checkerboard: false };

  // A checkerboard halves the count. It gains if its steps need shrink by less than the nth root of 2.
  const corners = checks.map((rays) => cornerExponents(rays, width, steps));
  const mostExcess = Math.min(LATTICE.excess.most, (LATTICE.excess.radians / radians) ** 2);
  const atCorners = (check: number, scale: number): number =>
    cornerAliases(checks[check], corners[check], scale, mostExcess);
  const aliases = (scale: number): number =>
    worst((check) =>
      steps.reduce((total, step, axis) => total + along(check, axis, scale * step), atCorners(check, scale)),
    );
  const breakEven = 0.5 ** (1 / n);
  const scale = largestWithin(aliases, budget ** 2, breakEven, PRECISION);
  return scale > breakEven
    ? {
        steps: steps.map((step) => step * scale),
        checkerboard: true,
        cornerError: Math.sqrt(worst((check) => atCorners(check, scale))),
      }
    : { steps, checkerboard: false };
}

/** The lattice, made coarser if it would take more than `most` Gaussians. `volume` is their count at steps of 1. */
export function affordable(lattice: LatticeSteps, volume: number, most: number): LatticeSteps {
  const count = volume * density(lattice);
  const fine = lattice.steps.filter((step) => step < 1).length;
  if (!(count > PRECISION * most) || fine === 0) return lattice;
  // No step is made coarser than 1, so the others may have to make up for it.
  const scale = (count / most) ** (1 / fine);
  const steps = lattice.steps.map((step) => Math.max(step, Math.min(1, step * scale)));
  return affordable({ ...lattice, steps }, volume, most);
}
