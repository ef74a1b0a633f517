// Rows of points or rays in a mirrored medium. Cells and their images are those of core/src/mirror.ts.
import { real } from '../../../core/assembly/lib/complex';

/** See `setMirrors`. */
export let mirrors = 0, d = 0, columns = 0;
let table: usize = 0;

/** `rows` has an axis, and the places of its low and high planes, for each mirror. The Jacobian has so many columns. */
export function setMirrors(count: i32, rows: usize, dimension: i32, jacobianColumns: i32): void {
  mirrors = count; table = rows; d = dimension; columns = jacobianColumns;
}

@inline export function axisOf(mirror: i32): i32 { return <i32>real(table, 3 * mirror); }
@inline export function lowOf(mirror: i32): f64 { return real(table, 3 * mirror + 1); }
@inline export function highOf(mirror: i32): f64 { return real(table, 3 * mirror + 2); }
@inline export function write(array: usize, index: i32, value: f64): void { store<f64>(array + (<usize>index << 3), value); }
@inline export function clamp(x: f64, low: f64, high: f64): f64 { return x < low ? low : x > high ? high : x; }

@inline function cellOf(mirror: i32, x: f64): f64 {
  const low = lowOf(mirror), high = highOf(mirror);
  return x < low ? -max<f64>(1, Math.ceil((low - x) / (high - low))) : x > high ? max<f64>(1, Math.ceil((x - high) / (high - low))) : 0;
}

@inline export function isFlipped(cell: f64): bool { return Math.floor(cell / 2) != cell / 2; }

export function shiftOf(mirror: i32, cell: f64): f64 {
  const near = cell < 0 ? lowOf(mirror) : highOf(mirror), far = cell < 0 ? highOf(mirror) : lowOf(mirror), pairs = Math.floor(abs(cell) / 2);
  return (pairs > 0 ? 2 * pairs * (near - far) : 0) + (isFlipped(cell) ? 2 * near : 0);
}

/** Changes the sign of one row wherever the point's cell is flipped. `cells` has a row for each mirror. */
export function flipRow(rows: usize, row: i32, stride: i32, cells: usize, mirror: i32): void {
  for (let point = 0, at = row * stride; point < stride; point++, at++) if (isFlipped(real(cells, mirror * stride + point))) write(rows, at, -real(rows, at));
}

/** Changes the signs of Q, K and their rows of the Jacobian along each axis on which a ray's cell is flipped. */
export function flipRays(rows: usize, stride: i32, cells: usize): void {
  for (let mirror = 0; mirror < mirrors; mirror++) {
    for (let row = axisOf(mirror); row < 2 * d; row += d) {
      flipRow(rows, row, stride, cells, mirror);
      for (let j = 0; j < columns; j++) flipRow(rows, 2 * d + 1 + row * columns + j, stride, cells, mirror);
    }
  }
}

function shift(rows: usize, stride: i32, cells: usize, sign: f64): void {
  for (let mirror = 0; mirror < mirrors; mirror++)
    for (let point = 0, at = axisOf(mirror) * stride, cell = mirror * stride; point < stride; point++, at++, cell++)
      if (real(cells, cell) != 0) write(rows, at, real(rows, at) + sign * shiftOf(mirror, real(cells, cell)));
}

/** Writes each point's cells, and takes it to the interior. Rays have wavenumbers, and the columns of `setMirrors`. */
export function fold(rows: usize, stride: i32, cells: usize, areRays: bool): void {
  for (let mirror = 0; mirror < mirrors; mirror++)
    for (let point = 0; point < stride; point++) write(cells, mirror * stride + point, cellOf(mirror, real(rows, axisOf(mirror) * stride + point)));
  shift(rows, stride, cells, -1);
  if (areRays) flipRays(rows, stride, cells);
  for (let mirror = 0; mirror < mirrors; mirror++) {
    if (!areRays) flipRow(rows, axisOf(mirror), stride, cells, mirror);
    // Rounding may have left it just outside.
    for (let at = axisOf(mirror) * stride, end = at + stride; at < end; at++) write(rows, at, clamp(real(rows, at), lowOf(mirror), highOf(mirror)));
  }
}

export function unfold(rows: usize, stride: i32, cells: usize): void {
  flipRays(rows, stride, cells);
  shift(rows, stride, cells, 1);
}
