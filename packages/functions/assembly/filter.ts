// Turns lines of samples into lines of quintic B-spline coefficients, a panel of eight lines at a time.
// A panel holds one row of eight float64 values for each place along the lines.
import { multiplyAdd } from '../../core/assembly/lib/elementary';

const ROW: usize = 64;

/** Copies a matrix of float64 values between two layouts, each with its own steps in bytes. */
function copyMatrix(rows: i32, columns: i32, from: usize, fromRow: usize, fromColumn: usize, to: usize, toRow: usize, toColumn: usize): void {
  for (let column: usize = 0; column < <usize>columns; column++)
    for (let row: usize = 0; row < <usize>rows; row++)
      store<u64>(to + row * toRow + column * toColumn, load<u64>(from + row * fromRow + column * fromColumn));
}

/**
 * Convolves the lines, continued by their end values, with `taps` (2 radius + 1 weights), at the places
 * first, first + stride, ... `tails[j]` is the sum of the taps before number j.
 */
function convolve(length: i32, nodes: i32, first: i32, stride: i32, radius: i32, taps: usize, tails: usize, panel: usize, out: usize): void {
  const width = 2 * radius + 1;
  const lastRow = panel + <usize>(length - 1) * ROW;
  for (let node = 0; node < nodes; node++, out += ROW) {
    const start = first + node * stride - radius;
    const low = min(max(-start, 0), width);
    const high = max(min(length - start, width), low);
    const before = v128.load64_splat(tails + (<usize>low << 3));
    const after = v128.load64_splat(tails + (<usize>(width - high) << 3));
    let a = multiplyAdd(before, v128.load(panel), f64x2.mul(after, v128.load(lastRow)));
    let b = multiplyAdd(before, v128.load(panel, 16), f64x2.mul(after, v128.load(lastRow, 16)));
    let c = multiplyAdd(before, v128.load(panel, 32), f64x2.mul(after, v128.load(lastRow, 32)));
    let d = multiplyAdd(before, v128.load(panel, 48), f64x2.mul(after, v128.load(lastRow, 48)));
    for (let j = low, row = panel + <usize>(start + low) * ROW; j < high; j++, row += ROW) {
      const tap = v128.load64_splat(taps + (<usize>j << 3));
      a = multiplyAdd(tap, v128.load(row), a);
      b = multiplyAdd(tap, v128.load(row, 16), b);
      c = multiplyAdd(tap, v128.load(row, 32), c);
      d = multiplyAdd(tap, v128.load(row, 48), d);
    }
    v128.store(out, a); v128.store(out, b, 16); v128.store(out, c, 32); v128.store(out, d, 48);
  }
}

/** y[n] = (1 - pole) x[n] + pole y[n - 1] in place, for lines that are constant before their start. */
function sweep(nodes: i32, start: usize, step: isize, pole: f64): void {
  const z = f64x2.splat(pole);
  for (let node = 1, row = start + step; node < nodes; node++, row += step) {
    for (let at = row; at < row + ROW; at += 16) {
      const x = v128.load(at);
      v128.store(at, multiplyAdd(z, f64x2.sub(v128.load(at - step), x), x));
    }
  }
}

/**
 * Reads `lines` lines of `length` samples, one after another, from `samples`, and leaves a row of `lines` coefficients
 * for each of the `nodes` nodes at `out`. The outer `flat` coefficients at each end are that end's sample.
 */
export function filter(lines: i32, length: i32, nodes: i32, first: i32, stride: i32, radius: i32, flat: i32, taps: usize, tails: usize, samples: usize, panel: usize, work: usize, out: usize): void {
  const lastNode = work + <usize>(nodes - 1) * ROW;
  for (let line = 0; line < lines; line += 8) {
    const columns = min(8, lines - line);
    copyMatrix(length, columns, samples + (<usize>(line * length) << 3), 8, <usize>length << 3, panel, ROW, 8);
    convolve(length, nodes, first, stride, radius, taps, tails, panel, work);
    // Interpolation divides by the basis function's symbol, which has these two roots inside the unit circle.
    for (let root = 0; root < 2; root++) {
      const pole = root == 0 ? -0.4305753470999738 : -0.04309628820326465;
      sweep(nodes, work, ROW, pole);
      sweep(nodes, lastNode, -<isize>ROW, pole);
    }
    copyMatrix(flat, 8, panel, 0, 8, work, ROW, 8);
    copyMatrix(flat, 8, panel + <usize>(length - 1) * ROW, 0, 8, lastNode - <usize>(flat - 1) * ROW, ROW, 8);
    copyMatrix(nodes, columns, work, ROW, 8, out + (<usize>line << 3), <usize>lines << 3, 8);
  }
}
