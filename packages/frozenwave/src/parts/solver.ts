import { type Plugin, Solver } from '@frozenwave/core';
import { standardPlugins } from './standard.js';

/** A solver with the built-in plugins, and then these. */
export function standardSolver(plugins: readonly Plugin[] = []): Solver {
  return new Solver([...standardPlugins(), ...plugins]);
}

export interface SolverOptions {
  /** Plugins to add to the built-in ones. */
  readonly plugins?: readonly Plugin[];
  /** In Node, the folder that a problem's paths start from; the working directory by default. */
  readonly folder?: string;
}
