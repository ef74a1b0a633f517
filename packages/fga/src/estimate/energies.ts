import type { Box } from '@frozenwave/core';
import type { Gaussians } from '../observe/records.js';
import type { Dynamics, GaussianBundle } from '../propagate/bundle.js';
import { aliasEnergy, isSingular, stretches } from './aliasing.js';

/** Sums over the Gaussians at one time, each weighed by its energy, |weight m(Q) / m(q)|^2. */
export const noEnergies = () => ({
  total: 0,
  /** That of the lattice's aliases. */
  aliased: 0,
  /** The same for the Gaussians near k = 0, for which no lattice will do. */
  singular: 0,
  /** The starting energy of all of them, and of those that met an invalid medium or ran off to infinity. */
  atStart: 0,
  lost: 0,
});

export type Energies = ReturnType<typeof noEnergies>;

export interface EnergySetting {
  readonly latticeSteps: readonly number[];
  readonly mostGain: number;
  /** The box of the user's grid. */
  readonly view?: Box;
}

/** A Gaussian is in view within so many widths of the grid. */
const VIEW_MARGIN = 2;

export function addEnergies(
  sums: Energies,
  { rays, amplitudes }: GaussianBundle,
  { start, energies }: Gaussians,
  { branch, width, latticeSteps, mostGain, view }: Dynamics & EnergySetting,
): void {
  const { count, stride, dimension, state } = rays;
  const gains = amplitudes.gains(state);
  const stretch = stretches(rays, width);
  const margin = VIEW_MARGIN * width;
  for (let ray = 0; ray < count; ray++) {
    sums.atStart += energies[ray];
    let aliases = 0;
    for (let axis = 0; axis < 2 * dimension; axis++)
      aliases += aliasEnergy(latticeSteps[axis], stretch[axis * stride + ray]);
    if (!Number.isFinite(gains[ray] + aliases)) {
      sums.lost += energies[ray];
      continue;
    }
    let seen = view !== undefined;
    for (let axis = 0, at = ray; view && axis < dimension; axis++, at += stride)
      seen &&= state[at] > view.min[axis] - margin && state[at] < view.max[axis] + margin;
    const energy = energies[ray] * (seen ? gains[ray] : Math.min(gains[ray], mostGain)) ** 2;
    sums.total += energy;
    if (isSingular(branch, start, ray, width)) sums.singular += energy * Math.min(1, aliases);
    else sums.aliased += energy * aliases;
  }
}
