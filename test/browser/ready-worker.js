// Added to the Vite example by its test: the package's ready worker, within reach of the test.
import { WorkerSolver } from 'frozenwave/browser';

const start = () => new Worker(new URL('frozenwave/browser-worker', import.meta.url), { type: 'module' });
globalThis.solver = new WorkerSolver(start);
