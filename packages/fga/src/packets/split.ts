import {
  type BandSamples,
  type ComplexArray,
  evaluateAt,
  type Grid,
  gridPoints,
  type Problem,
  product,
  type WkbForm,
} from '@frozenwave/core';

/** The paper's split: u+- = (u +- i u_t / omega(x, grad phase)) / 2, which is of first order. */
export function wkbSplit(
  { equation }: Problem,
  wkb: WkbForm,
  { grid, u, ut }: Omit<BandSamples, 'carrier'>,
): ComplexArray[] {
  if (equation.timeOrder === 1) return [u];
  const omega = localFrequencies(equation.branches[0], wkb, grid);
  return [1, -1].map((sign) =>
    u.map((value, i) => {
      const turned = i % 2 ? ut[i - 1] : -ut[i + 1];
      return (value + (omega[i >> 1] > 0 ? (sign * turned) / omega[i >> 1] : 0)) / 2;
    }),
  );
}

function localFrequencies(
  { hamiltonian }: Problem['equation']['branches'][number],
  { phase }: WkbForm,
  grid: Grid,
): Float64Array {
  const count = product(grid.points);
  const points = gridPoints(grid);
  const coordinates = new Float64Array(2 * points.coordinates.length);
  coordinates.set(points.coordinates);
  coordinates.set(evaluateAt(phase, points, 1).subarray(count), points.coordinates.length);
  return evaluateAt(hamiltonian, { count, coordinates });
}
