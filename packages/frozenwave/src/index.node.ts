// The main entry point in Node: index.ts, with worker threads and files.
import type { ProblemInput, Result, SolveOptions, Solver } from '@frozenwave/core';
import { nodeFiles, nodeThreads } from '@frozenwave/node';
import { type SolverOptions, standardSolver } from './parts/solver.js';

export * from './parts/library.js';

export function createSolver({ plugins = [], folder = '.' }: SolverOptions = {}): Solver {
  return standardSolver([nodeThreads(), nodeFiles(folder), ...plugins]);
}

export async function solve(
  problem: ProblemInput,
  { plugins, folder, ...options }: SolveOptions & SolverOptions = {},
): Promise<Result> {
  return createSolver({ plugins, folder }).solve(problem, options);
}
