// One windowed Fourier transform along the first axis of a block of complex float64 numbers (one v128 each).
// A block has rows of `columns` numbers.

import { times } from './lib/complex';

@inline function addScaled(to: usize, from: usize, factor: v128, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16)
    v128.store(to + at, f64x2.add(v128.load(to + at), times(v128.load(from + at), factor)));
}

@inline function energyOf(values: usize, bytes: usize): f64 {
  let sum = f64x2.splat(0);
  for (let at: usize = 0; at < bytes; at += 16) {
    const z = v128.load(values + at);
    sum = f64x2.add(sum, f64x2.mul(z, z));
  }
  return f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1);
}

/** Stockham's FFT of any length, between the buffers x and y. Returns the one that holds the result. */
function transform(x: usize, y: usize, length: i32, rowBytes: usize, roots: usize): usize {
  let bytes = rowBytes;
  for (let n = length; n > 1; ) {
    let radix = 2;
    while (n % radix != 0) radix++;
    const m = n / radix;
    const skip = length / n;
    if (radix != 2) memory.fill(y, 0, <usize>length * rowBytes);
    for (let p = 0; p < m; p++) {
      const from = x + <usize>p * bytes;
      const to = y + <usize>(radix * p) * bytes;
      if (radix == 2) {
        const root = v128.load(roots + (<usize>(p * skip) << 4));
        for (let at: usize = 0; at < bytes; at += 16) {
          const a = v128.load(from + at);
          const b = v128.load(from + at + <usize>m * bytes);
          v128.store(to + at, f64x2.add(a, b));
          v128.store(to + at + bytes, times(f64x2.sub(a, b), root));
        }
      } else {
        for (let k = 0; k < radix; k++) {
          for (let j = 0; j < radix; j++) {
            const root = v128.load(roots + (<usize>(((j * m + p) * k * skip) % length) << 4));
            addScaled(to + <usize>k * bytes, from + <usize>(j * m) * bytes, root, bytes);
          }
        }
      }
    }
    const result = y;
    y = x;
    x = result;
    bytes *= radix;
    n = m;
  }
  return x;
}

/**
 * Multiplies `rows` rows of the block by the window, folds them onto `length` rows from row `first` on, transforms,
 * and writes each mode's energy. Returns the address of the modes, or 0 if none can have the energy `floor`.
 */
export function windowedTransform(
  block: usize, rows: i32, columns: i32, window: usize, first: i32,
  length: i32, roots: usize, x: usize, y: usize, energies: usize, floor: f64,
): usize {
  const rowBytes = <usize>columns << 4;
  memory.fill(x, 0, <usize>length * rowBytes);
  for (let j = 0, fold = first % length; j < rows; j++, fold = fold + 1 == length ? 0 : fold + 1)
    addScaled(x + <usize>fold * rowBytes, block + <usize>j * rowBytes, v128.load(window + (<usize>j << 4)), rowBytes);
  if (energyOf(x, <usize>length * rowBytes) * length < floor) return 0;

  const modes = transform(x, y, length, rowBytes, roots);
  for (let mode = 0; mode < length; mode++)
    store<f64>(energies + (<usize>mode << 3), energyOf(modes + <usize>mode * rowBytes, rowBytes));
  return modes;
}
