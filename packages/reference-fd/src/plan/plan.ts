import type { Emitter } from '@frozenwave/direct';
import type { Clock } from '../time/clock.js';
import type { Block } from '../workspace.js';
import type { Mesh } from './mesh.js';
import type { Setup } from './setup.js';

export interface Plan extends Setup {
  readonly mesh: Mesh;
  /** The highest wavenumber along each axis, as a fraction of pi / spacing. */
  readonly occupancy: readonly number[];
  /** The nodes that hold the initial data, and those from which snapshots are interpolated. */
  readonly start?: Block;
  readonly seen?: Block;
  /** The sources whose near field is added in closed form, and those for which the mesh is too coarse to do so. */
  readonly tapered: readonly Emitter[];
  readonly blurred: readonly Emitter[];
  /** An estimate, until the medium has been sampled on the mesh. */
  readonly clock: Clock;
}
