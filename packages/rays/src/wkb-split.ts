import {
  type ComplexArray,
  type Equation,
  evaluateAt,
  type FieldPair,
  type Points,
  type WkbForm,
} from '@frozenwave/core';

export interface WkbSplit {
  /** Rows q, then k = grad theta. */
  readonly rays: Points;
  /** A for each branch. */
  readonly amplitudes: readonly ComplexArray[];
}

/** The paper's split of u and u_t at `points`, to leading order: A1 + A2 = u and -i (omega1 A1 + omega2 A2) = u_t. */
export function splitWkb(equation: Equation, { phase }: WkbForm, points: Points, { u, ut }: FieldPair): WkbSplit {
  const { count } = points;
  const coordinates = new Float64Array(2 * points.coordinates.length);
  coordinates.set(points.coordinates);
  coordinates.set(evaluateAt(phase, points, 1).subarray(count), points.coordinates.length);
  const rays = { count, coordinates };
  if (equation.timeOrder === 1) return { rays, amplitudes: [u] };

  const [first, second] = equation.branches.map(({ hamiltonian }) => evaluateAt(hamiltonian, rays));
  const amplitudes = [new Float64Array(2 * count), new Float64Array(2 * count)];
  for (let i = 0; i < count; i++) {
    const gap = first[i] - second[i];
    // Where the branches meet, or are undefined, each takes half: the caller judges whether that matters.
    const splits = Math.abs(gap) > 0;
    amplitudes[0][2 * i] = splits ? (-ut[2 * i + 1] - second[i] * u[2 * i]) / gap : u[2 * i] / 2;
    amplitudes[0][2 * i + 1] = splits ? (ut[2 * i] - second[i] * u[2 * i + 1]) / gap : u[2 * i + 1] / 2;
    amplitudes[1][2 * i] = u[2 * i] - amplitudes[0][2 * i];
    amplitudes[1][2 * i + 1] = u[2 * i + 1] - amplitudes[0][2 * i + 1];
  }
  return { rays, amplitudes };
}
