import type { Integrator, Problem } from '@frozenwave/core';
import { errorWorthNoWork, HOPELESS } from '../budget.js';
import type { FgaOptions } from '../options.js';

/** What all the legs of a run are planned with. */
export interface Setting {
  readonly problem: Problem;
  readonly options: FgaOptions;
  readonly integrator: Integrator;
  /** Hears early of the seconds of work ahead, so that threads can start meanwhile. */
  expect(seconds: number): void;
}

/** Where a leg stands in the life of its wave. */
export interface Journey {
  /** When the first leg started. */
  readonly began: number;
  /** The relative error that all the legs together may make. */
  readonly tolerance: number;
  /** The wave's norm, relative to the whole solution. */
  readonly share: number;
  /** The asymptotic error of the legs before this one. */
  readonly errorSoFar: number;
  /** That of the whole run so far, relative to the whole solution. */
  readonly runError: number;
  /** How long the leg before this one lasted. */
  readonly lastDuration?: number;
}

/** The wave's tolerance, loosened where FGA's own error is so large that finer numerics would gain nothing. */
export function relaxed({ tolerance, share, runError }: Journey, ownError: number): number {
  const ofRun = errorWorthNoWork(Math.max(runError, ownError * share)) / share;
  return Math.max(tolerance, Math.min(HOPELESS, ofRun), ownError > HOPELESS ? HOPELESS / 4 : 0);
}
