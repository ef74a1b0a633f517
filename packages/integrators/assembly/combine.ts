/** sum += weight * term, over `bytes` bytes of float64 rounded up to a multiple of 32. */
export function addScaled(sum: usize, term: usize, weight: f64, bytes: usize): void {
  const factor = f64x2.splat(weight);
  for (let at: usize = 0; at < bytes; at += 32) {
    v128.store(sum + at, f64x2.add(v128.load(sum + at), f64x2.mul(factor, v128.load(term + at))));
    v128.store(sum + at, f64x2.add(v128.load(sum + at, 16), f64x2.mul(factor, v128.load(term + at, 16))), 16);
  }
}
