// A ready Web Worker for `WorkerSolver`, with every built-in plugin.
import { serveSolver } from '@frozenwave/browser';
import { standardPlugins } from './parts/standard.js';

serveSolver(standardPlugins());
