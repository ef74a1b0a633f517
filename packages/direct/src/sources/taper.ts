import { forEachNode } from './quadrature.js';

const INTERVALS = 1024;

/**
 * A step from 1 at s <= 0 down to 0 at s >= 1: the integral of the window exp(depth (sqrt(1 - y^2) - 1)), y = 2s - 1.
 * Stretched over a width W, its transform falls to exp(-depth) beyond 2 depth / W, which is close to the best possible.
 */
export function taper(depth: number): (s: number) => number {
  const window = (s: number): number => Math.exp(depth * (2 * Math.sqrt(s * (1 - s)) - 1));
  const sums = new Float64Array(INTERVALS + 1);
  for (let i = 0; i < INTERVALS; i++) {
    sums[i + 1] = sums[i];
    forEachNode(i / INTERVALS, (i + 1) / INTERVALS, 0, (s, weight) => (sums[i + 1] += weight * window(s)));
  }
  const slopes = sums.map((_, i) => window(i / INTERVALS) / INTERVALS);
  return (s) => {
    if (s <= 0) return 1;
    if (s >= 1) return 0;
    const i = Math.floor(s * INTERVALS);
    const t = s * INTERVALS - i;
    const rise = sums[i + 1] - sums[i];
    const hermite = rise * t + t * (1 - t) * ((slopes[i] - rise) * (1 - t) - (slopes[i + 1] - rise) * t);
    return 1 - (sums[i] + hermite) / sums[INTERVALS];
  };
}
