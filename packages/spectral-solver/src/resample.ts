// Exact evaluation of a mesh's Fourier series on any other uniform grid, by Bluestein's chirp-z transform.
import {
  addPatch,
  type Box,
  type ComplexArray,
  componentsOf,
  fftAxis,
  type Grid,
  gridSpacing,
  modeWavenumbers,
  nextFftLength,
  type Patch,
  product,
} from '@frozenwave/core';
import { gridWithin } from '@frozenwave/direct';
import { coverOf, type FourierSeries } from './mesh.js';

export interface Filters {
  /** Only the modes in this band are kept. */
  readonly band?: Box;
  /** A factor for each coordinate along each axis. */
  readonly mask?: (axis: number, x: number) => number;
}

/** Lines are transformed in batches of about this many numbers, which stay in the cache. */
const BATCH_NUMBERS = 2 ** 14;

function phasors(count: number, angle: (index: number) => number, size = (_index: number) => 1): ComplexArray {
  const out = new Float64Array(2 * count);
  for (let i = 0; i < count; i++) {
    const [turn, scale] = [angle(i), size(i)];
    out[2 * i] = scale * Math.cos(turn);
    out[2 * i + 1] = scale * Math.sin(turn);
  }
  return out;
}

/** out[to] = a[from] b[at], where the indices point at real parts. */
function multiply(out: ComplexArray, to: number, a: ComplexArray, from: number, b: ComplexArray, at: number): void {
  const re = a[from] * b[at] - a[from + 1] * b[at + 1];
  out[to + 1] = a[from] * b[at + 1] + a[from + 1] * b[at];
  out[to] = re;
}

/**
 * With k = k0 + m dk and x = x0 + j h, the sum over m of F(m) exp(i k x) is a convolution, because
 * m j = (m^2 + j^2 - (j - m)^2) / 2. These are the factors before and after it, and its kernel's spectrum.
 */
function chirpFactors({ grid, carrier }: FourierSeries, target: Grid, axis: number, { band, mask }: Filters) {
  const length = grid.points[axis];
  const k = modeWavenumbers(grid, axis, carrier[axis]);
  const modes = [...k.keys()]
    .filter((mode) => !band || (k[mode] > band.min[axis] && k[mode] < band.max[axis]))
    .sort((a, b) => k[a] - k[b]);
  const count = target.points[axis];
  const dk = (2 * Math.PI) / (length * gridSpacing(grid)[axis]);
  const h = gridSpacing(target)[axis];
  const x0 = target.min[axis] - grid.min[axis];
  const k0 = k[modes[0] ?? 0];
  const size = nextFftLength(modes.length + count);
  const kernel = phasors(size, (i) => (-dk * h * (i < count ? i : size - i) ** 2) / 2);
  fftAxis(kernel, [size], 0);
  return {
    modes,
    size,
    kernel,
    before: phasors(modes.length, (m) => m * dk * (x0 + (m * h) / 2)),
    after: phasors(
      count,
      (j) => k0 * (x0 + j * h) + (dk * h * j * j) / 2,
      (j) => (mask?.(axis, target.min[axis] + j * h) ?? 1) / length,
    ),
  };
}

/** Turns one axis of `spectrum` from Fourier coefficients into values at the target's points. */
function evaluateAxis(
  spectrum: ComplexArray,
  shape: readonly number[],
  axis: number,
  { modes, size, kernel, before, after }: ReturnType<typeof chirpFactors>,
): ComplexArray {
  const count = after.length / 2;
  const inner = product(shape.slice(axis + 1));
  const lines = product(shape) / shape[axis];
  const out = new Float64Array(2 * lines * count);
  const batchLines = Math.min(lines, Math.ceil(BATCH_NUMBERS / size));
  const batch = new Float64Array(2 * size * batchLines);
  const startOf = (line: number, length: number): number =>
    2 * (Math.floor(line / inner) * length * inner + (line % inner));
  for (let first = 0; first < lines; first += batchLines) {
    const rows = Math.min(batchLines, lines - first);
    batch.fill(0);
    for (let row = 0; row < rows; row++) {
      const start = startOf(first + row, shape[axis]);
      for (let m = 0; m < modes.length; m++)
        multiply(batch, 2 * (row * size + m), spectrum, start + 2 * inner * modes[m], before, 2 * m);
    }
    fftAxis(batch, [batchLines, size], 1);
    for (let at = 0; at < 2 * rows * size;)
      for (let i = 0; i < 2 * size; i += 2, at += 2) multiply(batch, at, batch, at, kernel, i);
    fftAxis(batch, [batchLines, size], 1, true);
    for (let row = 0; row < rows; row++) {
      const start = startOf(first + row, count);
      for (let j = 0; j < count; j++) multiply(out, start + 2 * inner * j, batch, 2 * (row * size + j), after, 2 * j);
    }
  }
  return out;
}

/** The field on the part of `grid` that its mesh covers. */
export function patchOf(field: FourierSeries, grid: Grid, filters: Filters = {}): Patch | undefined {
  const part = gridWithin(grid, coverOf(field));
  if (!part) return undefined;
  const shape = [...field.grid.points];
  // Axes that shrink go first, so that no array in between is larger than both the mesh and the patch.
  const growth = part.grid.points.map((count, axis) => count / shape[axis]);
  let values: ComplexArray = field.values.slice();
  for (const axis of [...shape.keys()].sort((a, b) => growth[a] - growth[b])) {
    fftAxis(values, shape, axis);
    values = evaluateAxis(values, shape, axis, chirpFactors(field, part.grid, axis, filters));
    shape[axis] = part.grid.points[axis];
  }
  return { ...part, values };
}

/** Each component that the field holds, on the whole of `grid`. */
export function resample(field: FourierSeries, grid: Grid, filters?: Filters): ComplexArray {
  const count = field.values.length / (2 * product(field.grid.points));
  const out = new Float64Array(2 * count * product(grid.points));
  componentsOf(field.values, count).forEach((values, component) => {
    const patch = patchOf({ ...field, values }, grid, filters);
    if (patch) addPatch(patch, grid.points, componentsOf(out, count)[component]);
  });
  return out;
}
