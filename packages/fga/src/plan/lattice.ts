import { cholesky, product } from '@frozenwave/core';
import { ghostEnergy, gram, scaledJacobian } from './stretch.js';
import type { Checkpoint } from './time-step.js';

export interface LatticeChoice {
  readonly steps: readonly number[];
  readonly checkerboard: boolean;
}

/** Gaussians in each unit of phase-space volume. */
export function density({ steps, checkerboard }: LatticeChoice): number {
  return (checkerboard ? 0.5 : 1) / product(steps);
}

/** A pilot's share of the energy, and its 1 + M'M. */
interface Sample {
  readonly share: number;
  readonly form: Float64Array;
}

function samplesOf(checkpoint: Checkpoint, width: number): Sample[] {
  const n = 2 * checkpoint.dimension;
  const matrix = new Float64Array(n * n);
  return [...checkpoint.shares].flatMap((share, ray) => {
    scaledJacobian(checkpoint, ray, width, matrix);
    const form = new Float64Array(n * n);
    for (let i = 0; i < n; i++) for (let j = 0; j <= i; j++) form[i * n + j] = gram(matrix, n, i, j);
    return share > 0 ? [{ share, form }] : [];
  });
}

/** The largest x from `most` / 64 to `most` at which the rising function `error` stays within the budget. */
function largestWithin(error: (x: number) => number, budget: number, most: number): number {
  let [low, high] = [most / 64, most];
  for (let halving = 0; halving < 9; halving++) {
    const middle = Math.sqrt(low * high);
    if (error(middle) <= budget) low = middle;
    else high = middle;
  }
  return low;
}

/** A checkerboard adds the dual vectors l = (+-pi / step, ...). Gives l' (1 + M'M)^-1 l for one of each opposite pair. */
function cornerExponents(form: Float64Array, steps: readonly number[]): Float64Array {
  const n = steps.length;
  const factor = cholesky(form, n);
  const solved = new Float64Array(n);
  return new Float64Array(2 ** (n - 1)).map((_, signs) => {
    let sum = 0;
    for (let i = 0; i < n; i++) {
      let value = ((signs >> i) & 1 ? -Math.PI : Math.PI) / steps[i];
      for (let j = 0; j < i; j++) value -= factor[i * n + j] * solved[j];
      solved[i] = value / factor[i * n + i];
      sum += solved[i] * solved[i];
    }
    return sum || 0;
  });
}

/** By how much all the steps must shrink for a checkerboard to stay within the squared budget. */
function checkerboardScale(samples: readonly Sample[], steps: readonly number[], squaredBudget: number): number {
  const n = steps.length;
  const corners = samples.map(({ form }) => cornerExponents(form, steps));
  const error = (scale: number): number => {
    let sum = 0;
    samples.forEach(({ share, form }, index) => {
      for (let axis = 0; axis < n; axis++) sum += share * ghostEnergy(scale * steps[axis], form[axis * (n + 1)]);
      for (const exponent of corners[index])
        if (exponent < 40 * scale * scale) sum += 2 * share * Math.exp(-exponent / (scale * scale));
    });
    return sum;
  };
  return [1, 0.96, 0.92, 0.88].find((scale) => error(scale) <= 1.2 * squaredBudget) ?? 0;
}

/** The coarsest lattice whose quadrature error stays within the budget at every checkpoint. */
export function chooseLattice(checkpoints: readonly Checkpoint[], width: number, budget: number): LatticeChoice {
  const n = 2 * checkpoints[0].dimension;
  const groups = checkpoints.map((checkpoint) => samplesOf(checkpoint, width));
  const steps = Array.from({ length: n }, (_, axis) => {
    const errorOf = (samples: readonly Sample[]) => (step: number) =>
      samples.reduce((sum, { share, form }) => sum + share * ghostEnergy(step, form[axis * (n + 1)]), 0);
    return Math.min(...groups.map((samples) => largestWithin(errorOf(samples), (budget * budget) / n, 1.6)));
  });
  if (n === 2) return { steps, checkerboard: false };
  const scale = Math.min(...groups.map((samples) => checkerboardScale(samples, steps, budget * budget)));
  const finer = steps.map((step) => step * scale);
  return 2 * product(finer) > product(steps) ? { steps: finer, checkerboard: true } : { steps, checkerboard: false };
}

/** The lattice, made coarser if it would take too many Gaussians. `volume` is their count at steps of 1. */
export function affordable(lattice: LatticeChoice, volume: number, most: number): LatticeChoice {
  const count = volume * density(lattice);
  const fine = lattice.steps.filter((step) => step < 1).length;
  if (!(count > 1.01 * most) || fine === 0) return lattice;
  // No step is made coarser than 1, so the others may have to make up for it.
  const scale = (count / most) ** (1 / fine);
  const steps = lattice.steps.map((step) => Math.max(step, Math.min(1, step * scale)));
  return affordable({ ...lattice, steps }, volume, most);
}
