import { type ComplexArray, fftAxis, gridFrom, gridSpacing, modeWavenumbers, product } from '@frozenwave/core';
import type { Sampled } from './packet.js';

/** A copy with `length` entries along `axis`; entry i moves to place(i), or is left out if that is negative. */
function moveAlong(
  values: ComplexArray,
  shape: readonly number[],
  axis: number,
  length: number,
  place: (index: number) => number,
  scale = 1,
): ComplexArray {
  const inner = 2 * product(shape.slice(axis + 1));
  const outer = product(shape.slice(0, axis));
  const out = new Float64Array(outer * length * inner);
  const places = Int32Array.from({ length: shape[axis] }, (_, index) => place(index));
  for (let block = 0, from = 0; block < outer; block++) {
    for (let index = 0; index < places.length; index++, from += inner) {
      if (places[index] < 0) continue;
      const to = (block * length + places[index]) * inner;
      for (let i = 0; i < inner; i++) out[to + i] = scale * values[from + i];
    }
  }
  return out;
}

/** The same period with `length` samples along `axis`. The field must lie in the band round the new carrier. */
export function resampleAxis(field: Sampled, axis: number, length: number, carrier = field.carrier[axis]): Sampled {
  const { grid } = field;
  if (length === grid.points[axis]) return { ...field, carrier: field.carrier.with(axis, carrier) };
  const spacing = gridSpacing(grid);
  const period = spacing[axis] * grid.points[axis];
  const modes = field.values.slice();
  fftAxis(modes, grid.points, axis);

  const wavenumbers = modeWavenumbers(grid, axis, field.carrier[axis]);
  const place = (index: number): number => {
    if (Math.abs(wavenumbers[index] - carrier) * period >= Math.PI * length * (1 - 1e-9)) return -1;
    return ((Math.round((wavenumbers[index] * period) / (2 * Math.PI)) % length) + length) % length;
  };
  const values = moveAlong(modes, grid.points, axis, length, place, length / grid.points[axis]);
  const points = grid.points.with(axis, length);
  fftAxis(values, points, axis, true);
  return {
    grid: gridFrom(grid.min, spacing.with(axis, period / length), points),
    carrier: field.carrier.with(axis, carrier),
    values,
  };
}

/** The same samples in the middle of `length` along `axis`, with zeros on both sides. */
export function padAxis(field: Sampled, axis: number, length: number): Sampled {
  const { grid } = field;
  const before = (length - grid.points[axis]) / 2;
  if (before <= 0) return field;
  const spacing = gridSpacing(grid);
  return {
    grid: gridFrom(
      grid.min.with(axis, grid.min[axis] - before * spacing[axis]),
      spacing,
      grid.points.with(axis, length),
    ),
    carrier: field.carrier,
    values: moveAlong(field.values, grid.points, axis, length, (index) => index + before),
  };
}
