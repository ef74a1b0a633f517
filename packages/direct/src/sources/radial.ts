// Radial Fourier transforms of what a tapered delta leaves out, tabulated by distance. Wavenumbers q and distances z are
// in units of the wavelet's highest frequency.
import { deltaFilter, footprintRadians } from './emitters.js';
import { forEachNode } from './quadrature.js';
import { taper } from './taper.js';

export const HIGHEST_Q = 8;
export const TABLE_STEP = 0.1;

export interface RadialRule {
  /** Beyond this distance nothing is left out. */
  readonly radius: number;
  /** Rising. */
  readonly nodes: Float64Array;
  readonly weights: Float64Array;
  /** One minus the delta's filter. */
  readonly leftOut: Float64Array;
}

export function radialRule(fraction: number): RadialRule {
  const radius = footprintRadians(fraction);
  const [filter, fade] = [deltaFilter(fraction), taper(8)];
  const rule: { q: number; weight: number }[] = [];
  forEachNode(0, HIGHEST_Q, (HIGHEST_Q * Math.max(30, radius)) / 2, (q, weight) =>
    rule.push({ q, weight: weight * fade((2 * q) / HIGHEST_Q - 1) }),
  );
  rule.sort((a, b) => a.q - b.q);
  const nodes = Float64Array.from(rule, ({ q }) => q);
  const weights = Float64Array.from(rule, ({ weight }) => weight);
  return { radius, nodes, weights, leftOut: nodes.map((q) => 1 - filter(q)) };
}

export function lazyTable<T>(entry: (row: number) => T): (row: number) => T {
  const rows: T[] = [];
  return (row) => (rows[row] ??= entry(row));
}

/** Cubic interpolation in a table of an even function. */
export function lookUp(table: (row: number) => number, place: number): number {
  const i = Math.floor(place);
  const t = place - i;
  const outer = ((t + 1) * table(i + 2) - (t - 2) * table(Math.abs(i - 1))) / 6;
  return t * (t - 1) * outer + ((t + 1) * (t - 2) * ((t - 1) * table(i) - t * table(i + 1))) / 2;
}
