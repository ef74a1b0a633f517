// How the waves within one box move and turn: all that a plan must know of the medium there.
import type { Box } from '@frozenwave/core';
import { intersect, reachOf } from '@frozenwave/direct';
import type { LocalMedium } from './local-medium.js';
import type { Extent } from './mesh.js';

export type Range = readonly [least: number, greatest: number];

/** Each member is for waves whose wavenumbers lie in `band`, and within `radius`. */
export interface Dispersion {
  /** The greatest coefficient of |k|^2 in the symbol; infinite if the symbol has no such form. */
  readonly largest: number;
  /** The range of each component of the group velocity. */
  velocities(band: Box, radius: number): Box;
  /** The band after refraction over one step, and the highest |k|, which is known to stay below `limit`. */
  refracted(before: Omit<Extent, 'support'>, step: number, limit: number): { band: Box; wavenumber: number };
  /** The range of the symbol. */
  eigenvalues(band: Box, radius: number): Range;
  /** The bounds that the operator on a mesh will give, which are wider. */
  eigenvaluesOnMesh(band: Box, radius: number): Range;
}

export const centred = (halves: readonly number[]): Box => ({ min: halves.map((half) => -half), max: halves });
export const cube = (like: Box, half: number): Box => centred(like.min.map(() => half));

const leastModulus = (band: Box): number =>
  Math.hypot(...band.min.map((low, axis) => Math.max(0, low, -band.max[axis])));

/** For a symbol that is quadratic in k. */
export function quadraticDispersion(medium: LocalMedium, timeOrder: 1 | 2): Dispersion {
  const { largest, smallest, bound, potential, isotropic, drift } = medium;
  const lowest = (band: Box): number => smallest * leastModulus(band) ** 2 + potential[0];
  return {
    largest,
    eigenvalues: (band, radius) => [lowest(band), largest * radius ** 2 + potential[1]],
    eigenvaluesOnMesh: (band, radius) => [
      lowest(band),
      bound * Math.min(radius, Math.hypot(...reachOf(band))) ** 2 + potential[1],
    ],

    velocities(band, radius) {
      if (timeOrder === 1) {
        if (!isotropic) return cube(band, 2 * largest * radius);
        return {
          min: band.min.map((k) => 2 * Math.min(largest * k, smallest * k, 0)),
          max: band.max.map((k) => 2 * Math.max(largest * k, smallest * k, 0)),
        };
      }
      const least = leastModulus(band);
      return centred(reachOf(band).map((k) => Math.sqrt(largest) * (isotropic && k < least ? k / least : 1)));
    },

    refracted({ band, radius }, step, limit) {
      const both = timeOrder === 2 || !isotropic;
      const shifts = drift.map(([least, most]) =>
        both ? [-1, 1].map((sign) => sign * Math.max(-least, most)) : [least, most],
      );
      const push = step * Math.hypot(...shifts.map(([least, most]) => Math.max(-least, most)));
      // For waves the drift is proportional to |k|, which so grows exponentially.
      const span =
        timeOrder === 1 || push === 0 ? step : (step * radius * Math.expm1(Math.min(9, push / radius))) / push;
      // A wave keeps its frequency, which bounds |k| too.
      const sameFrequency = Math.sqrt((largest * radius ** 2 + potential[1] - potential[0]) / smallest) || Infinity;
      const pushed = radius + (push * span) / (step || 1);
      const wavenumber = Math.max(radius, Math.min(pushed, sameFrequency, limit));
      const moved = {
        min: band.min.map((k, axis) => k + span * shifts[axis][0]),
        max: band.max.map((k, axis) => k + span * shifts[axis][1]),
      };
      return { band: intersect(moved, cube(band, wavenumber)) ?? moved, wavenumber };
    },
  };
}
