// What a panel shows of a field: a component, the magnitude, or the divergence and curl, which part P waves from S waves.
import { type Grid, gridSpacing, type NumberArray, type Units } from '@frozenwave/core';
import type { Part, PictureLayout } from './options.js';
import { stridesOf } from './slices.js';

/** Reads at a point's flat index: the real part, or with `imaginary` = 1 the imaginary part. */
export type Channel = (flat: number, imaginary: number) => number;

export interface Quantity {
  /** Its name in `show`. */
  readonly name?: string;
  /** For a panel's title. A scalar field needs none. */
  readonly title?: string;
  readonly symbol: string;
  readonly unit?: string;
  /** Quantities of one group share a scale, so that a weak one looks weak. */
  readonly group: string;
  /** With several channels it has only a size. */
  readonly vector: boolean;
  channels(field: NumberArray): Channel[];
}

function componentChannels({ values, complex }: NumberArray, count: number): Channel[] {
  const width = complex ? 2 : 1;
  return Array.from(
    { length: count },
    (_, index) => (flat, imaginary) => values[(flat * count + index) * width + imaginary],
  );
}

/** Differences of order 16 are 3 % short at three points to a wavelength. Near the grid's ends they have less reach. */
const REACH = 8;
/** Nearer to an end than this, they would mix P with S, and are left at zero. */
export const LEAST_REACH = 2;

/** For each reach r, the weights (-1)^(j+1) r!^2 / (j (r-j)! (r+j)!) of u(x + j h) - u(x - j h). */
const WEIGHTS = Array.from({ length: REACH + 1 }, (_, reach) => {
  let ratio = -1;
  return Array.from(
    { length: reach },
    (_weight, before) => (ratio *= -(reach - before) / (reach + before + 1)) / (before + 1),
  );
});

/** A sum of terms sign d(u_component)/d(x_axis). */
function derivativeChannel(field: NumberArray, grid: Grid, terms: readonly (readonly number[])[]): Channel {
  const { points } = grid;
  const [u, strides, spacing] = [componentChannels(field, points.length), stridesOf(grid), gridSpacing(grid)];
  return (flat, imaginary) => {
    let total = 0;
    for (const [sign, component, axis] of terms) {
      const [stride, read] = [strides[axis], u[component]];
      const index = Math.floor(flat / stride) % points[axis];
      const reach = Math.min(REACH, index, points[axis] - 1 - index);
      if (reach < LEAST_REACH) return 0;
      let slope = 0;
      for (let j = 1; j <= reach; j++)
        slope += WEIGHTS[reach][j - 1] * (read(flat + j * stride, imaginary) - read(flat - j * stride, imaginary));
      total += (sign * slope) / spacing[axis];
    }
    return total;
  };
}

function modeQuantity(name: string, grid: Grid, { field: top, length }: Units): Quantity {
  const axes = grid.points.map((_, axis) => axis);
  const pairs = axes.flatMap((a) => axes.slice(a + 1).map((b) => [a, b]));
  const sums =
    name === 'P'
      ? [axes.map((axis) => [1, axis, axis])]
      : pairs.map(([a, b]) => [
          [1, b, a],
          [-1, a, b],
        ]);
  return {
    name,
    title: `${name} part`,
    symbol: name === 'P' ? 'div u' : 'curl u',
    unit: top && length && top !== length ? `${top}/${length}` : undefined,
    group: name,
    vector: sums.length > 1,
    channels: (field) => sums.map((terms) => derivativeChannel(field, grid, terms)),
  };
}

/** `name` is one of `quantityNames`, and is left out for a scalar field. */
export function quantityOf(name: string | undefined, { components, grid }: PictureLayout, units: Units): Quantity {
  const all = (field: NumberArray): Channel[] => componentChannels(field, components?.length ?? 1);
  const whole = { name, symbol: 'u', unit: units.field, group: 'whole', vector: false, channels: all };
  if (!components || name === undefined) return whole;
  if (components.includes(name))
    return {
      ...whole,
      title: `${name} component`,
      group: 'components',
      channels: (field) => [all(field)[components.indexOf(name)]],
    };
  return name === 'magnitude' ? { ...whole, title: name, vector: true } : modeQuantity(name, grid!, units);
}

export function partLabel(symbol: string, complex: boolean, part: Part): string {
  if (part === 'real') return complex ? `Re ${symbol}` : symbol;
  return part === 'envelope' && !complex ? `envelope of ${symbol}` : `|${symbol}|`;
}
