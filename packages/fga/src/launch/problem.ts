// A problem as FGA takes it. With planes the wave runs on into the mirrored medium, and the field is the sum of its images,
// which observe/images.ts forms. So the condition holds on the planes themselves. For a system, see system.ts.
import { type Boundary, type Equation, mirrorsOf, type Problem } from '@frozenwave/core';
import { foldPoints, unfoldBranch } from '@frozenwave/rays';
import { checkSystem, withModes } from './system.js';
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

export function forRays(problem: Problem, tolerance: number): Problem {
  const { boundaries, components, equation, dimension, initial, shot } = problem;
  if (!boundaries && !components) return problem;
  if (!equations.has(equation))
    equations.set(equation, boundaries ? unfoldEquation(equation, boundaries) : withModes(equation));
  const mirrors = mirrorsOf(boundaries);
  if (!problems.has(problem))
    problems.set(problem, {
      ...problem,
      equation: equations.get(equation)!,
      initial: initial && boundaries ? taperedAtPlanes(initial, boundaries, tolerance) : initial,
      shot: shot?.at ? { ...shot, at: (index) => forRays(shot.at!(index), tolerance) } : shot,
      checkMedium: (points) =>
        boundaries ? problem.checkMedium(foldPoints(mirrors, dimension, points)) : checkSystem(problem, points),
    });
  return problems.get(problem)!;
}
