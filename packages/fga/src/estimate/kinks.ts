// Where the medium's gradient jumps, as that of abs(x) does, its Hessian holds a delta function that no step samples.
// The rays stay right, but their Jacobians miss the focusing, and nothing else would show it.
import { evaluateAt, hessianRow, pointsFrom, type SmoothFunction } from '@frozenwave/core';

const HALVINGS = 8;
/** A halving leaves a jump whole, and shrinks the mismatch of a smooth medium eightfold. */
const PERSISTS = 0.5;

interface Mismatch {
  readonly step: number;
  /** The change in dH/dq over the step that the Hessian does not explain, and its size. */
  readonly jump: number[];
  readonly size: number;
  /** The Hamiltonian's jet at the start of the step. */
  readonly jetAt: (row: number) => number;
}

function worstMismatch(hamiltonian: SmoothFunction, path: readonly number[][]): Mismatch {
  const n = hamiltonian.arity;
  const jet = evaluateAt(hamiltonian, pointsFrom(path), 2);
  let worst: Mismatch = { step: 0, jump: [], size: 0, jetAt: () => 0 };
  for (let step = 0; step + 1 < path.length; step++) {
    const jetAt = (row: number, ahead = 0): number => jet[row * path.length + step + ahead];
    const jump: number[] = [];
    for (let axis = 0; axis < n / 2; axis++) {
      jump.push(jetAt(1 + axis, 1) - jetAt(1 + axis));
      for (let other = 0; other < n; other++) {
        const row = hessianRow(n, axis, other);
        jump[axis] -= ((jetAt(row) + jetAt(row, 1)) / 2) * (path[step + 1][other] - path[step][other]);
      }
    }
    const size = Math.hypot(...jump);
    if (size > worst.size) worst = { step, jump, size, jetAt };
  }
  return worst;
}

/** The relative error that the sharpest kink on a path (Q, K) at `times` makes by the time `end` in a Gaussian of a width; 0 in a smooth medium. */
export function errorOfKink(
  hamiltonian: SmoothFunction,
  path: readonly number[][],
  times: readonly number[],
  end: number,
): (width: number) => number {
  if (path.length < 2) return () => 0;
  let found = worstMismatch(hamiltonian, path);
  const timeLeft = end - times[found.step];
  for (let halving = 0, points = path; halving < HALVINGS; halving++) {
    const [from, to] = points.slice(found.step);
    points = [from, from.map((value, row) => (value + to[row]) / 2), to];
    const finer = worstMismatch(hamiltonian, points);
    if (!(finer.size > PERSISTS * found.size)) return () => 0;
    found = finer;
  }
  // With g the jump, along the kink's normal, and v the velocity, dK/dq misses g g' / (g.v). That acts on the
  // Gaussian's width squared, and on the spreading dQ/dk that is still to come.
  const { jump, size, jetAt } = found;
  const d = jump.length;
  let [crossing, spreading] = [0, 0];
  jump.forEach((part, i) => {
    crossing += part * jetAt(1 + d + i);
    jump.forEach((other, j) => (spreading += part * other * jetAt(hessianRow(2 * d, d + i, d + j))));
  });
  return (width) => Math.min(1, Math.hypot((size * width) ** 2, timeLeft * spreading) / (4 * Math.abs(crossing))) || 0;
}
