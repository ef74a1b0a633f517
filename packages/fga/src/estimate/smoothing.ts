// The least smoothing of the models with which FGA would work, found by planning again in the smoothed medium.
import {
  type Branch,
  type Coefficient,
  evaluateAt,
  gridPoints,
  InputError,
  type Problem,
  product,
  type SmoothFunction,
} from '@frozenwave/core';
import { splineFunction, withInputs } from '@frozenwave/functions';
import { unfoldBranch } from '@frozenwave/rays';
import { interiorBranch } from './paths.js';

export interface Smoothing {
  /** The models, and the value of `smooth` for them. */
  readonly names: readonly string[];
  readonly smooth: number;
  /** The largest and the root-mean-square relative change of a model. */
  readonly largestChange: number;
  readonly meanChange: number;
}

/** Each trial smooths the models whole, so larger ones are not tried. */
const MOST_SAMPLES = 2 ** 22;
/** Trials rise by this factor, from one spacing to so many wavelengths. Past that a model is another model. */
const RATIO = Math.SQRT2;
const MOST_WAVELENGTHS = 12;

function samplesOf(coefficient: Coefficient) {
  const { extent, spacing } = coefficient.model!;
  const [min, max] = [extent.min, extent.max].map((corner) =>
    corner.map((value) => (Number.isFinite(value) ? value : 0)),
  );
  const shape = min.map((low, axis) => Math.round((max[axis] - low) / spacing[axis]) + 1);
  if (product(shape) > MOST_SAMPLES) return undefined;
  const points = gridPoints({ min, max, points: shape });
  return { coefficient, points, values: evaluateAt(coefficient, points), shape, spacing, origin: min };
}

/** `works` plans with a branch of the smoothed medium. Nothing if no smoothing helps, or if it cannot be tried. */
export function leastSmoothing(
  problem: Problem,
  given: Branch,
  wavelength: number,
  works: (smoothed: Branch) => boolean,
): Smoothing | undefined {
  // The polarisations cannot be built again for another medium.
  if (given.polarisation) return undefined;
  const branch = interiorBranch(given);
  const entries = Object.entries(problem.medium).filter(([, { model, constant }]) => model && constant === undefined);
  const models = entries.flatMap(([, coefficient]) => samplesOf(coefficient) ?? []);
  if (models.length === 0 || models.length < entries.length) return undefined;
  const finest = Math.min(...models.flatMap(({ spacing, shape }) => spacing.filter((_, axis) => shape[axis] > 1)));
  const present = Math.max(...models.map(({ coefficient }) => coefficient.model!.smooth));
  const rounded = (length: number): number => Number(length.toPrecision(2));
  for (
    let smooth = rounded(Math.max(finest, RATIO * present));
    smooth < MOST_WAVELENGTHS * wavelength;
    smooth = rounded(RATIO * smooth)
  ) {
    const smoothed = new Map<SmoothFunction, SmoothFunction>();
    for (const model of models)
      smoothed.set(
        model.coefficient,
        splineFunction({ ...model, smooth: Math.sqrt(smooth ** 2 - model.coefficient.model!.smooth ** 2) }, 'medium'),
      );
    const [hamiltonian, amplitude] = [branch.hamiltonian, branch.amplitude].map((f) => withInputs(f, smoothed));
    try {
      if (!hamiltonian || !amplitude) return undefined;
      if (!works(unfoldBranch({ ...branch, hamiltonian, amplitude }, problem.boundaries))) continue;
    } catch (error) {
      if (error instanceof InputError) continue;
      throw error;
    }
    let [largestChange, meanChange] = [0, 0];
    for (const { coefficient, points, values } of models) {
      const changes = evaluateAt(smoothed.get(coefficient)!, points).map(
        (value, i) => Math.abs(value / values[i] - 1) || 0,
      );
      largestChange = changes.reduce((most, change) => Math.max(most, change), largestChange);
      meanChange = Math.max(
        meanChange,
        Math.sqrt(changes.reduce((sum, change) => sum + change * change, 0) / changes.length),
      );
    }
    return { names: entries.map(([name]) => name), smooth, largestChange, meanChange };
  }
  return undefined;
}
