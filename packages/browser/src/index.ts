export { serveSolver } from './serve.js';
export { type WorkerLike, type WorkerSolveOptions, WorkerSolver } from './worker-solver.js';
