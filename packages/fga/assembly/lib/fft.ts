import { times } from '../../../core/assembly/lib/complex';

@inline export function addScaled(to: usize, from: usize, factor: v128, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16)
    v128.store(to + at, f64x2.add(v128.load(to + at), times(v128.load(from + at), factor)));
}

/**
 * Stockham's FFT of any length, between the buffers x and y. Returns the one that holds the result.
 * `roots` holds exp(-2 pi i n / rootCount), where `rootCount` is a multiple of the length.
 */
export function transform(x: usize, y: usize, length: i32, rowBytes: usize, roots: usize, rootCount: i32): usize {
  let bytes = rowBytes;
  for (let n = length; n > 1; ) {
    let radix = 2;
    while (n % radix != 0) radix++;
    const m = n / radix;
    const skip = rootCount / n;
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
            const root = v128.load(roots + (<usize>(((j * m + p) * k * skip) % rootCount) << 4));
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
