import {
  brief,
  type BuildContext,
  checkLength,
  type Coefficient,
  InputError,
  LimitError,
  rangeOf,
} from '@frozenwave/core';
import { splineFunction } from '@frozenwave/functions';
import { checkSamples } from './samples.js';

/** Samples in C order. The model is constant along an axis with one sample. */
interface GriddedModel {
  readonly values: ArrayLike<number>;
  readonly shape: readonly number[];
  readonly spacing: readonly number[];
  /** Where the first sample lies; 0 by default. */
  readonly origin?: readonly number[];
  /** The standard deviation of a Gaussian to smooth with, in the units of `spacing`. */
  readonly smooth?: number;
  /** Whether the coefficient must stay above zero. */
  readonly positive?: boolean;
  /** Whether no sample may be below zero. */
  readonly nonNegative?: boolean;
}

/** A `smooth` of more than this many times the model's size leaves nothing of it, and is a slip in units. */
const LARGEST_SMOOTH = 10;

/** A model that continues by its edge values, is smoothed, and is interpolated by a quintic B-spline. */
export function griddedCoefficient(model: GriddedModel, key: string): Coefficient {
  const { values, shape, origin = shape.map(() => 0), smooth = 0, positive } = model;
  checkLength(model.spacing, shape.length, `${key}.spacing`);
  checkLength(origin, shape.length, `${key}.origin`);
  checkSamples(values, shape, key);
  const least = model.nonNegative ? rangeOf(values)[0] : 0;
  if (least < 0)
    throw new InputError(
      key,
      `has samples down to ${brief(least)}, but none may be negative. If they mark holes, fill them in.`,
    );
  const steps = model.spacing.filter((_, axis) => shape[axis] > 1);
  if (!steps.every((step) => step > 0 && step < Infinity))
    throw new InputError(`${key}.spacing`, `is [${model.spacing.join(', ')}], but must be finite and above zero.`);
  if (!(smooth >= 0)) throw new InputError(`${key}.smooth`, `is ${smooth}, but must be at least 0.`);
  const spacing = model.spacing.map((step, axis) =>
    shape[axis] > 1 || steps.length === 0 ? step : Math.min(...steps),
  );
  const sides = shape.map((length, axis) => (length - 1) * spacing[axis]);
  const size = Math.max(...sides);
  if (size > 0 && smooth > LARGEST_SMOOTH * size)
    throw new LimitError(
      `${key}.smooth`,
      `is ${brief(smooth)}, over ${LARGEST_SMOOTH} times the model's size, ${brief(size)}. Give it in the units of \`spacing\`.`,
    );
  const extent = {
    min: origin.map((start, axis) => (shape[axis] > 1 ? start : -Infinity)),
    max: origin.map((start, axis) => (shape[axis] > 1 ? start + sides[axis] : Infinity)),
  };
  return {
    ...splineFunction({ values, shape, spacing, origin, smooth, positive }, key),
    model: { extent, spacing, smooth },
  };
}

/** Few profiles have this many samples, and few models have fewer. */
const LONG_COLUMN = 2000;

/** A model that was saved as one run of numbers reads as a very long profile. */
export function warnOfSingleColumn(
  { values, shape, spacing }: GriddedModel,
  { key, warn }: Pick<BuildContext, 'key' | 'warn'>,
): void {
  const axis = shape.indexOf(values.length);
  if (shape.length === 1 || axis < 0 || values.length < LONG_COLUMN) return;
  warn(
    'single-column',
    `${key} is a single column of ${values.length} samples, so it is taken as ${brief((values.length - 1) * spacing[axis])} ` +
      `long and the same across. If it is a ${shape.length}-D model, give its \`shape\`. ` +
      `If not, set \`shape: [${shape.join(', ')}]\`.`,
  );
}
