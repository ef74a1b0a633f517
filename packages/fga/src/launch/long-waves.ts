// Waves so long that the run is a small part of their period do not travel: u is close to u(0) + t u_t(0), in any
// medium. Rays would fail for them, so they ride on two branches of one constant frequency, for which FGA is exact.
import type { BandSamples, Branch, ComplexArray } from '@frozenwave/core';
import { constantFunction } from '@frozenwave/functions';
import { normOf } from './packet.js';

/** A bound on the error of holding the wave in place for `duration`, if its frequencies are at most `highest`. */
export function errorInPlace({ grid, u, ut }: BandSamples, highest: number, duration: number): number {
  return ((highest * duration) ** 2 / 8) * (normOf(u, grid) + (duration * normOf(ut, grid)) / 3);
}

/** The branches of frequency +-`frequency`, and the part of the data on each. */
export function splitInPlace(
  { carrier, u, ut }: BandSamples,
  frequency: number,
): { branches: Branch[]; parts: ComplexArray[] } {
  const d = carrier.length;
  const signs = [1, -1];
  return {
    branches: signs.map((sign) => ({
      hamiltonian: constantFunction(2 * d, sign * frequency),
      amplitude: constantFunction(d, 1),
      homogeneous: false,
    })),
    parts: signs.map((sign) =>
      u.map((value, i) => (value + (sign * (i % 2 ? ut[i - 1] : -ut[i + 1])) / frequency) / 2),
    ),
  };
}
