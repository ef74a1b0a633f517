// Detail of the medium is measured along lines, and evenly spread lines miss a small scatterer.
import { type Box, boxSides, gridPoints, pointAt, product } from '@frozenwave/core';
import type { Sampler } from './operator.js';

/** The search takes two points a wavelength, but no more than this many in all. */
const MOST_POINTS = 2 ** 17;
const FEWEST_ALONG = 9;

/** For each coefficient that varies, the point of the box at which its fourth differences are greatest. None in 1-D. */
export function roughestPoints(box: Box, sample: Sampler, wavenumber: number): number[][] {
  const wanted = boxSides(box).map((side) => Math.max(FEWEST_ALONG, (side * wavenumber) / Math.PI));
  if (wanted.length === 1) return [];
  const thinning = Math.min(1, MOST_POINTS / product(wanted)) ** (1 / wanted.length);
  const counts = wanted.map((count) => Math.max(FEWEST_ALONG, Math.ceil(count * thinning)));
  const points = gridPoints({ min: box.min, max: box.max, points: counts });
  const { weight, stiffness, potential } = sample(points);
  const nodes = [weight, ...stiffness.flat(), ...(potential ? [potential] : [])].flatMap((values) => {
    let [greatest, roughest] = [0, -1];
    counts.forEach((count, axis) => {
      const stride = product(counts.slice(axis + 1));
      for (let first = 0; first < values.length; first += count * stride) {
        for (let i = first + 2 * stride; i < first + (count - 2) * stride; i++) {
          const [near, far] = [
            values[i - stride] + values[i + stride],
            values[i - 2 * stride] + values[i + 2 * stride],
          ];
          const size = Math.abs(far - 4 * near + 6 * values[i]);
          // Where the medium is undefined the weight is 0, and no wave goes.
          if (
            size > greatest &&
            size > 1e-12 * Math.abs(values[i]) &&
            weight[i - 2 * stride] * weight[i + 2 * stride] > 0
          )
            [greatest, roughest] = [size, i];
        }
      }
    });
    return roughest < 0 ? [] : [roughest];
  });
  return [...new Set(nodes)].map((node) => pointAt(points, node));
}
