// A problem with planes as FGA takes it. The wave runs on into the mirrored medium, and the field is the sum of its images,
// which observe/images.ts forms. So the condition holds on the planes themselves.
import { type Boundary, type Equation, type InitialData, mirrorsOf, type Problem } from '@frozenwave/core';
import { foldPoints, unfoldBranch } from '@frozenwave/rays';
import { taperedAtPlanes } from './tapered-data.js';

/** The shots of a survey share their equation, and so the programs that are compiled for its rays. */
const equations = new WeakMap<Equation, Equation>();
const problems = new WeakMap<Problem, Problem>();

function unfoldEquation(equation: Equation, boundaries: readonly Boundary[]): Equation {
  const { timeOrder, operator } = equation;
  return {
    timeOrder,
    operator,
    branches: equation.branches.map((branch) => unfoldBranch(branch, boundaries)),
    split: (data, tolerance) => equation.split({ ...data, boundaries }, tolerance),
  };
}

export function unfolded(problem: Problem, tolerance: number): Problem {
  const { boundaries, equation, dimension, initial, shot } = problem;
  if (!boundaries) return problem;
  if (!equations.has(equation)) equations.set(equation, unfoldEquation(equation, boundaries));
  const mirrors = mirrorsOf(boundaries);
  const tapered = (data: InitialData): InitialData => taperedAtPlanes(data, boundaries, tolerance);
  if (!problems.has(problem))
    problems.set(problem, {
      ...problem,
      equation: equations.get(equation)!,
      initial: initial && tapered(initial),
      shot: shot?.at ? { ...shot, at: (index) => unfolded(shot.at!(index), tolerance) } : shot,
      checkMedium: (points) => problem.checkMedium(foldPoints(mirrors, dimension, points)),
    });
  return problems.get(problem)!;
}
