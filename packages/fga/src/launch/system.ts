// A system as FGA takes it: each branch knows the frequencies of the other modes, and none may stand still.
import {
  type Branch,
  briefPoint,
  type Equation,
  evaluateAt,
  pointAt,
  type Points,
  type Problem,
  type SmoothFunction,
  UnsupportedError,
} from '@frozenwave/core';
import type { UnfoldedBranch } from '@frozenwave/rays';

export interface ModeBranch extends UnfoldedBranch {
  readonly system?: {
    readonly components: number;
    /** Their Hamiltonians. Of a pair +-omega, the one with this branch's sign. */
    readonly otherModes: readonly SmoothFunction[];
  };
}

/** A mode that is so many times slower than the fastest is taken to have no speed. */
const SLOWEST = 1e3;

/** For each mode, its branch of positive frequency. With real data the other is its conjugate. */
export function modesOf({ branches, timeOrder }: Equation): readonly Branch[] {
  return branches.filter((_, index) => index % timeOrder === 0);
}

/** The size of the frequency of the wavenumber 1 along the first axis. */
export function speedsAt({ hamiltonian }: Branch, { count, coordinates }: Points): Float64Array {
  const rows = new Float64Array(2 * coordinates.length).fill(1, coordinates.length, coordinates.length + count);
  rows.set(coordinates);
  return evaluateAt(hamiltonian, { count, coordinates: rows }).map(Math.abs);
}

function checkSpeeds(equation: Equation, points: Points): void {
  const modes = modesOf(equation);
  const speeds = modes.map((mode) => speedsAt(mode, points));
  for (const [index, own] of speeds.entries()) {
    const still = own.findIndex((speed, i) => speeds.some((other) => other[i] > SLOWEST * speed));
    if (still < 0) continue;
    throw new UnsupportedError(
      'medium',
      `the ${modes[index].polarisation!.mode} wave has no speed at ${briefPoint(pointAt(points, still))}, as in a fluid, and FGA's rays come there. ` +
        'Use the method fd, or a scalar equation if it is a fluid throughout.',
    );
  }
}

export function withModes(equation: Equation): Equation {
  const { branches, timeOrder, components, elastic, matrix } = equation;
  const decorated = branches.map((branch, index): ModeBranch => {
    const others = branches.filter((_, other) => other !== index && (other - index) % timeOrder === 0);
    const system = { components: components!.length, otherModes: others.map(({ hamiltonian }) => hamiltonian) };
    const { hamiltonian, amplitude, homogeneous, polarisation } = branch;
    return { hamiltonian, amplitude, homogeneous, polarisation, system };
  });
  const split: Equation['split'] = (data, tolerance) => equation.split(data, tolerance);
  return { timeOrder, components, elastic, matrix, branches: decorated, split };
}

export function checkSystem(problem: Problem, points: Points): void {
  problem.checkMedium(points);
  if (problem.equation.timeOrder === 2) checkSpeeds(problem.equation, points);
}
