import { type Plugin, Solver } from '@frozenwave/core';
import { standardPlugins } from './standard.js';

/** A solver with the built-in plugins, and then these. */
export function standardSolver(plugins: readonly Plugin[] = []): Solver {
  return new Solver([...standardPlugins(), ...plugins]);
}
