// The mesh spacing, from two errors: the phase that the stencil loses on the way, and the aliasing of the medium.
import { type Box, boxSides, gridPoints, type SpatialOperator } from '@frozenwave/core';
import { sampleOperator, type WaveBounds } from '@frozenwave/direct';
import { dispersionError, mixedError, type Stencil } from '../stencil.js';

/** The highest wavenumber stays below this fraction of pi / spacing, so that a short sinc can interpolate. */
const FULLEST = 0.72;
/** The lines along each axis on which the medium is examined, in 1, 2 and 3 dimensions, and their most samples. */
const LINES_ACROSS = [1, 24, 6];
const LINE_SAMPLES = 2 ** 15;
const DIFFERENCE_ORDER = 24;

/** The relative error of the field, as a function of the radians a cell of the highest wavenumber along an axis. */
export function phaseErrorOf(
  bounds: WaveBounds,
  stencil: Stencil,
  mixed: boolean,
  tolerance: number,
  axis: number,
): (angle: number) => number {
  // Slices of the spectrum, each with its fraction of the squared norm and its highest wavenumber.
  const slices: { weight: number; top: number }[] = [];
  for (let fraction = 1; fraction > tolerance / 10; fraction /= 2)
    slices.push({
      weight: 0.75 * fraction ** 2,
      top: Math.min(1, bounds.wavenumberAt(fraction / 2) / bounds.wavenumbers[axis]),
    });
  // Even a wave that goes nowhere needs its second derivative right.
  const radians = 2 * Math.PI * bounds.wavelengths + 2;
  return (angle) => {
    const squares = slices.map(({ weight, top }) => {
      const error = Math.max(dispersionError(stencil, top * angle), mixed ? mixedError(stencil.order, top * angle) : 0);
      return weight * Math.min(2, radians * top * error) ** 2;
    });
    return Math.sqrt(squares.reduce((sum, square) => sum + square, 0));
  };
}

/** The greatest angle whose error is within the budget. */
export function widestAngle(errorAt: (angle: number) => number, budget: number): number {
  let angle = FULLEST * Math.PI;
  while (angle > 1e-6 && errorAt(angle) > budget) angle /= 1.02;
  return angle;
}

/** The mean square of the part of a line that alternates from sample to sample, relative to `scale` or its value. */
function alternation(line: Float64Array, valid: Float64Array, scale?: number): number {
  const rest = line.map((value, i) => (valid[i] > 0 ? value : NaN));
  for (let pass = 1; pass <= DIFFERENCE_ORDER; pass++)
    for (let i = 0; i < line.length - pass; i++) rest[i] = (rest[i + 1] - rest[i]) / 2;
  let sum = 0;
  for (let i = 0; i < line.length - DIFFERENCE_ORDER; i++)
    sum += Math.min(1, (rest[i] / (scale ?? line[i + DIFFERENCE_ORDER / 2])) ** 2) || 0;
  return sum / (line.length - DIFFERENCE_ORDER);
}

/**
 * The relative size of what the mesh aliases in the medium. On samples half a cell apart, that is what alternates.
 * A potential is measured against `levels`, the range of the eigenvalues of L.
 */
export function aliasedFraction(
  operator: SpatialOperator,
  box: Box,
  spacing: readonly number[],
  levels: number,
): number {
  const sides = boxSides(box);
  const across = LINES_ACROSS[sides.length - 1];
  let worst = 0;
  spacing.forEach((step, axis) => {
    const count = Math.min(LINE_SAMPLES, Math.ceil((2 * sides[axis]) / step)) + DIFFERENCE_ORDER + 1;
    const half = sides.map((side, other) =>
      other === axis ? ((count - 1) * step) / 4 : (side * (1 - 1 / across)) / 2,
    );
    const lines = {
      min: half.map((reach, other) => box.min[other] + sides[other] / 2 - reach),
      max: half.map((reach, other) => box.min[other] + sides[other] / 2 + reach),
      points: sides.map((_, other) => (other === axis ? count : across)),
    };
    const { weight, stiffness, potential } = sampleOperator(operator, gridPoints(lines));
    const stride = across ** (sides.length - 1 - axis);
    const total = weight.length / count;
    let sum = 0;
    for (let line = 0; line < total; line++) {
      const first = Math.floor(line / stride) * stride * count + (line % stride);
      const along = (values: Float64Array): Float64Array =>
        new Float64Array(count).map((_, i) => values[first + i * stride]);
      const valid = along(weight);
      sum += alternation(valid, valid);
      for (const [index, row] of stiffness.entries()) sum += alternation(along(row[index]), valid);
      if (potential) sum += alternation(along(potential), valid, levels);
    }
    worst = Math.max(worst, Math.sqrt(sum / total));
  });
  return worst;
}
