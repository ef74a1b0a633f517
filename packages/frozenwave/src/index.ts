// The main entry point. In Node, index.node.ts takes its place, and adds worker threads and files.
import type { ProblemInput, Result, SolveOptions, Solver } from '@frozenwave/core';
import { type SolverOptions, standardSolver } from './parts/solver.js';

export * from './parts/library.js';
export type { SolverOptions };

/** A solver with the built-in plugins: for events, for swapping a part, or for many runs. */
export function createSolver({ plugins }: SolverOptions = {}): Solver {
  return standardSolver(plugins);
}

/** Solves one problem with the built-in plugins. */
export async function solve(
  problem: ProblemInput,
  { plugins, folder, ...options }: SolveOptions & SolverOptions = {},
): Promise<Result> {
  return createSolver({ plugins, folder }).solve(problem, options);
}
