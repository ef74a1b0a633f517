// Weighted sums over `bytes` bytes of float64, rounded up to a multiple of 32. `out` may be `start`.

@inline function scaled(factor: f64, address: usize): v128 {
  return f64x2.mul(f64x2.splat(factor), v128.load(address));
}

/** out = start + a w */
export function addOne(bytes: usize, out: usize, start: usize, a: f64, w: usize): void {
  for (let at: usize = 0; at < bytes; at += 32) {
    v128.store(out + at, f64x2.add(v128.load(start + at), scaled(a, w + at)));
    v128.store(out + at, f64x2.add(v128.load(start + at, 16), f64x2.mul(f64x2.splat(a), v128.load(w + at, 16))), 16);
  }
}

/** out = start + a w + b x + c y + d z */
export function addFour(bytes: usize, out: usize, start: usize, a: f64, w: usize, b: f64, x: usize, c: f64, y: usize, d: f64, z: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) {
    const sum = f64x2.add(f64x2.add(scaled(a, w + at), scaled(b, x + at)), f64x2.add(scaled(c, y + at), scaled(d, z + at)));
    v128.store(out + at, f64x2.add(v128.load(start + at), sum));
  }
}
