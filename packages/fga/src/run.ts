import type { ErrorEstimate } from './estimate/errors.js';
import type { Outputs } from './observe/outputs.js';
import type { Setting } from './plan/plan.js';
import type { Choices } from './record.js';

/** The work for one group of snapshots. */
export interface Run extends Setting {
  readonly outputs: Outputs;
  readonly errors: ErrorEstimate;
  readonly choices: Choices;
  /** The whole run is about so many times the part that is at hand. */
  readonly repeats: number;
}
