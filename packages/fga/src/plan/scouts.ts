// FGA is exact where the flow is linear across a Gaussian. Scouts measure how far it is not: each is a pilot ray with
// a neighbour on both sides along every axis of phase space.
import { type Branch, type Integrator, pointAt, pointsFrom } from '@frozenwave/core';
import { RayBundle } from '@frozenwave/rays';
import { determinantOfZ } from '../trace/flight.js';
import type { Pilots } from './cloud.js';
import { gram, type Jacobians, scaledJacobian } from './stretch.js';
import { resolvingSteps, typicalSpeed } from './time-step.js';

/** What the scouts foresee for one width, up to one time. */
export interface Outlook {
  /** FGA's asymptotic error, relative; good to a factor of about three. */
  readonly error: number;
  /** How many more Gaussians the stretch asks for. */
  readonly density: number;
}

/** Neighbours start this many widths away. */
const OFFSET = 0.25;
/** The error for each unit of relative variation of det Z across a Gaussian, measured against direct solutions. */
const ERROR_A_VARIATION = Number(globalThis.process?.env.FW_C ?? 0.25);

export class Scouts {
  /** For each step, the rows Q and K of the pilots. */
  readonly track: { readonly time: number; readonly rows: Float64Array[] }[] = [];
  private readonly sightings: Jacobians[];

  /** Flies them to each of `times`, with the neighbours placed for `width`. */
  constructor(
    branch: Branch,
    integrator: Integrator,
    readonly pilots: Pilots,
    private readonly width: number,
    readonly times: readonly number[],
  ) {
    const n = branch.hamiltonian.arity;
    const centres = Array.from(pilots.shares, (_, ray) => pointAt(pilots.start, ray));
    const neighbours = Array.from({ length: 2 * n }, (_, index) => {
      const axis = index >> 1;
      const offset = (index % 2 ? -OFFSET : OFFSET) * (axis < n / 2 ? width : 1 / width);
      return centres.map((centre) => centre.with(axis, centre[axis] + offset));
    });
    const rays = new RayBundle(branch.hamiltonian, integrator, pointsFrom([...centres, ...neighbours.flat()]));
    const note = (time: number): void =>
      void this.track.push({
        time,
        rows: Array.from({ length: n }, (_, row) => rays.row(row).slice(0, centres.length)),
      });
    const horizon = times[times.length - 1];
    const step = horizon / resolvingSteps(horizon * typicalSpeed(branch, pilots), width);
    note(0);
    this.sightings = times.map((time) => {
      rays.advance(time, { step, onStep: note });
      return { state: rays.state.slice(), stride: rays.stride, dimension: rays.dimension };
    });
  }

  /** One outlook for each time. Both figures are the worst so far, since neither heals. */
  outlooks(width: number): Outlook[] {
    const { shares } = this.pilots;
    const n = 2 * this.sightings[0].dimension;
    const matrix = new Float64Array(n * n);
    const errors = new Float64Array(shares.length);
    let density = 0;
    return this.sightings.map((sighting) => {
      const spreads = new Float64Array(n);
      let squared = 0;
      shares.forEach((share, ray) => {
        scaledJacobian(sighting, ray, width, matrix);
        let variation = 0;
        for (let axis = 0; axis < n; axis++) {
          const spread = gram(matrix, n, axis, axis);
          // The lattice is set by the more stretched rays, hence a high moment.
          spreads[axis] += share * (spread * spread || 0);
          variation += this.variation(sighting, ray, axis, width) * (globalThis.process?.env.FW_G ? 2 / spread : 1);
        }
        errors[ray] = Math.max(errors[ray], variation < Infinity ? Math.min(1, ERROR_A_VARIATION * variation) : 1);
        squared += share * errors[ray] ** 2;
      });
      density = Math.max(
        density,
        spreads.reduce((total, spread) => total * Math.max(1, spread / 4) ** 0.25, 1),
      );
      return { error: Math.sqrt(squared), density };
    });
  }

  private readonly centre = new Float64Array(2);
  private readonly ahead = new Float64Array(2);
  private readonly behind = new Float64Array(2);

  /** |f'|^2 + |f''| along one axis in units of the width, with f = log det Z. */
  private variation({ state, stride, dimension }: Jacobians, ray: number, axis: number, width: number): number {
    const { centre, ahead, behind } = this;
    const { count } = this.pilots.start;
    if (axis === 0) determinantOfZ(state, stride, ray, dimension, width, centre);
    determinantOfZ(state, stride, ray + (1 + 2 * axis) * count, dimension, width, ahead);
    determinantOfZ(state, stride, ray + (2 + 2 * axis) * count, dimension, width, behind);
    const offset = OFFSET * (axis < dimension ? this.width / width : width / this.width);
    const size = centre[0] ** 2 + centre[1] ** 2;
    const slope = ((ahead[0] - behind[0]) ** 2 + (ahead[1] - behind[1]) ** 2) / (4 * size);
    const bend = Math.sqrt(
      ((ahead[0] + behind[0] - 2 * centre[0]) ** 2 + (ahead[1] + behind[1] - 2 * centre[1]) ** 2) / size,
    );
    return (slope + bend) / (offset * offset);
  }
}
