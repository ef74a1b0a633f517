// A feature much smaller than the wave can slip between a few scouts. The many pilots of a draft do meet it, and their
// stretch gives them away.
import { pointAt, pointsFrom } from '@frozenwave/core';
import { NOTABLE_ERROR } from '../budget.js';
import type { Pilots } from './cloud.js';
import { type Jacobians, scaledJacobian } from './stretch.js';

/** A stray's squared stretch is this many times that of the typical pilot. */
const STRAY_STRETCH = 9;
const MOST_STRAYS = 12;

/**
 * The scouts, and a few more that stand for the pilots that are stretched far more than most at `end`.
 * Nothing if those carry too little to matter; `share` is the wave's norm, relative to the whole solution.
 */
export function withStrays(
  scouts: Pilots,
  pilots: Pilots,
  end: Jacobians,
  width: number,
  share: number,
): Pilots | undefined {
  const matrix = new Float64Array(4 * end.dimension ** 2);
  const stretches = pilots.shares.map((_, ray) => {
    scaledJacobian(end, ray, width, matrix);
    return matrix.reduce((sum, entry) => sum + entry * entry, 0);
  });
  const typical = Math.exp(pilots.shares.reduce((sum, part, ray) => sum + part * (Math.log(stretches[ray]) || 0), 0));
  const strays = [...stretches.keys()].filter((ray) => stretches[ray] > STRAY_STRETCH * typical);
  const energyOf = (rays: readonly number[]): number => rays.reduce((sum, ray) => sum + pilots.shares[ray], 0);
  const chosen = strays.toSorted((a, b) => pilots.shares[b] - pilots.shares[a]).slice(0, MOST_STRAYS);
  const [all, some] = [energyOf(strays), energyOf(chosen)];
  if (share * Math.sqrt(all) < NOTABLE_ERROR) return undefined;
  return {
    start: pointsFrom([
      ...Array.from(scouts.shares, (_, ray) => pointAt(scouts.start, ray)),
      ...chosen.map((ray) => pointAt(pilots.start, ray)),
    ]),
    shares: Float64Array.from([
      ...scouts.shares.map((part) => part * (1 - all)),
      ...chosen.map((ray) => (pilots.shares[ray] * all) / some),
    ]),
  };
}
