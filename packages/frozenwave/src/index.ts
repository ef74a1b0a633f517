export { Solver } from '@frozenwave/core';
export { standardSolver } from './parts/solver.js';
