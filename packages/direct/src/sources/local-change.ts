// How the medium changes around a source, over one radian of its wave.
import { cholesky, pointsFrom } from '@frozenwave/core';
import { type Sampler, stiffnessAt } from '../operator.js';

export interface LocalChange {
  /** The gradients of the logarithms of the mass 1 / weight, and of the squared speed. */
  readonly massSlope: readonly number[];
  readonly speedSlope: readonly number[];
  /** About the relative error of a near field that knows the medium only by these. */
  readonly error: number;
}

/** Fits to that error, for each unit of what the slopes leave out over a radian: of the squared speed, of the stiffness. */
const [SPEED_ERROR, STIFFNESS_ERROR] = [0.4, 0.3];

export function localChange(at: readonly number[], wavenumber: number, sample: Sampler): LocalChange {
  const dimension = at.length;
  const around = at.flatMap((x, axis) => [at.with(axis, x - 1 / wavenumber), at.with(axis, x + 1 / wavenumber)]);
  const { weight, stiffness } = sample(pointsFrom([...around, at]));
  const none = at.map(() => 0);
  // Beside the edge of the medium there is no slope to take.
  if (weight.includes(0)) return { massSlope: none, speedSlope: none, error: STIFFNESS_ERROR };

  const matrices = Array.from(weight, (_, point) => stiffnessAt(stiffness, point, dimension).flat());
  // The geometric mean of the eigenvalues.
  const sizes = matrices.map((matrix) => {
    const factor = cholesky(matrix, dimension);
    return at.reduce((size, _, i) => size * factor[i * (dimension + 1)] ** (2 / dimension), 1);
  });
  const centre = around.length;
  const differences = (values: readonly number[]) => {
    const logs = values.map((value) => Math.log(value / values[centre]));
    const first = at.map((_, axis) => (logs[2 * axis + 1] - logs[2 * axis]) / 2);
    const second = at.map((_, axis) => logs[2 * axis + 1] + logs[2 * axis]);
    return { slope: first.map((step) => step * wavenumber), rest: Math.hypot(...second) + Math.hypot(...first) ** 2 };
  };
  const speed = differences(sizes.map((size, point) => size * weight[point]));
  const reshaping = Math.max(
    ...matrices.flatMap((matrix, point) =>
      matrix.map((entry, i) => Math.abs(entry / sizes[point] - matrices[centre][i] / sizes[centre])),
    ),
  );
  return {
    massSlope: differences(Array.from(weight, (value) => 1 / value)).slope,
    speedSlope: speed.slope,
    error: SPEED_ERROR * speed.rest + STIFFNESS_ERROR * (differences(sizes).rest + reshaping),
  };
}
