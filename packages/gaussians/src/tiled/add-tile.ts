// Turns a tile's modes into values at the grid's points, axis by axis, and adds them to the output row by row.
import { type ComplexArray, product } from '@frozenwave/core';
import { BLOCK_BYTES, type Samples, type TileKernel } from './kernel.js';
import type { Target, TileAxis } from './layout.js';

/** Given the address of one slice for each sample of an axis, visits one for each of its points, in any order. */
type Expansion = (source: number, visit: (point: number, slice: number) => void) => void;

/** The expansion of slices that are `bytes` long. A slice that it visits lasts only until the next. */
function expansion(kernel: TileKernel, axis: TileAxis, spacing: number, bytes: number): Expansion {
  const { points, size, step, origin } = axis;
  if (axis.middle === undefined)
    return (source, visit) => {
      for (let point = 0; point < points; point++) visit(point, source + point * bytes);
    };

  const { exports } = kernel;
  const half = size / 2;
  const blocks = Math.ceil(bytes / BLOCK_BYTES);
  const pitch = blocks * BLOCK_BYTES;
  const pairs = Math.ceil(points / 2);
  const bytesForAPair = 2 * kernel.precision * (half + 1);
  const table = kernel.memory.allocate((pairs + 1) * bytesForAPair);
  const folded = kernel.memory.allocate(size * pitch);
  const slices = kernel.memory.allocate(4 * pitch + BLOCK_BYTES);
  const carrier = origin + ((size - 1) * step) / 2;
  const nearest = points % 2 === 0 ? 0.5 : 0;
  for (let pair = 0; pair < pairs; pair += 2)
    exports.tabulate(table + pair * bytesForAPair, half, step, carrier, (nearest + pair) * spacing, spacing);

  return (source, visit) => {
    exports.fold(source, bytes, half, blocks, folded);
    for (let pair = 0; pair < pairs; pair++) {
      if (pair % 2 === 0) exports.evaluate(folded, half, blocks, table + pair * bytesForAPair, slices);
      const slice = slices + (pair % 2) * 2 * pitch;
      const above = points - pairs + pair;
      const below = pairs - 1 - pair;
      visit(above, slice);
      if (below !== above) visit(below, slice + pitch);
    }
  };
}

/** Expands the last axis of `rows` rows. The kernel wants that axis first, so the data are transposed and back. */
function expandRows(kernel: TileKernel, source: number, rows: number, axis: TileAxis, spacing: number): number {
  if (axis.middle === undefined) return source;
  const { exports } = kernel;
  const complex = 2 * kernel.precision;
  const columnBytes = rows * complex;
  const transposed = kernel.memory.allocate(axis.size * columnBytes + BLOCK_BYTES);
  const result = kernel.memory.allocate(axis.points * columnBytes + BLOCK_BYTES);
  for (let mode = 0; mode < axis.size; mode++)
    exports.copyStrided(source + mode * complex, axis.size * complex, transposed + mode * columnBytes, complex, rows);
  const expand = expansion(kernel, axis, spacing, columnBytes);
  expand(transposed, (point, column) =>
    exports.copyStrided(column, complex, result + point * complex, axis.points * complex, rows),
  );
  return result;
}

function addScaled(values: Samples, from: number, length: number, scale: number, out: ComplexArray, to: number): void {
  // `| 0` spares the engine its checks for overflow; a grid has under 2^31 numbers.
  for (let i = from | 0, j = to | 0, end = (from + length) | 0; i < end; i = (i + 2) | 0, j = (j + 2) | 0) {
    out[j] += scale * values[i];
    out[(j + 1) | 0] += scale * values[(i + 1) | 0];
  }
}

/** Adds `weight` times the field that `samples` describe to `out`. */
export function addTile(
  kernel: TileKernel,
  axes: readonly TileAxis[],
  samples: Samples,
  weight: number,
  { points, steps, precision }: Target,
  out: ComplexArray,
): void {
  const source = kernel.memory.allocate(samples.byteLength + BLOCK_BYTES);
  kernel.reals().set(samples, source / precision);
  const last = axes.length - 1;
  const sizes = axes.slice(0, last).map(({ size }) => size);
  const rows = expandRows(kernel, source, product(sizes), axes[last], steps[last]);
  const rowLength = 2 * axes[last].points;
  const expansions = sizes.map((_, axis) =>
    expansion(kernel, axes[axis], steps[axis], product(sizes.slice(axis + 1)) * rowLength * precision),
  );

  // A mode's coefficient is its sample times sqrt(2 pi) / period.
  const scale =
    weight * product(axes.map(({ middle, step }) => (middle === undefined ? 1 : step / Math.sqrt(2 * Math.PI))));
  const reals = kernel.reals();
  const add = (axis: number, slice: number, index: number): void => {
    const first = index * points[axis] + axes[axis].first;
    if (axis === last) addScaled(reals, slice / precision, rowLength, scale, out, 2 * first);
    else expansions[axis](slice, (point, inner) => add(axis + 1, inner, first + point));
  };
  add(0, rows, 0);
}
