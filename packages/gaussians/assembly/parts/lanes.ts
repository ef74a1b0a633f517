// What differs between float32 and float64. The build sets SINGLE. Complex numbers are interleaved.

@inline export const REAL: usize = SINGLE ? 4 : 8;
@inline export const COMPLEX: usize = SINGLE ? 8 : 16;
/** The loops work on blocks of two vectors, which hold this many complex numbers. */
@inline export const BLOCK: i32 = SINGLE ? 4 : 2;

@inline export function add(a: v128, b: v128): v128 {
  return SINGLE ? f32x4.add(a, b) : f64x2.add(a, b);
}

@inline export function sub(a: v128, b: v128): v128 {
  return SINGLE ? f32x4.sub(a, b) : f64x2.sub(a, b);
}

@inline export function mul(a: v128, b: v128): v128 {
  return SINGLE ? f32x4.mul(a, b) : f64x2.mul(a, b);
}

/** Real number `index` (0 to 3) from `address` on, in every lane. */
@inline export function splat(address: usize, index: usize): v128 {
  // The offset of a load must be a literal.
  if (index == 0) return SINGLE ? v128.load32_splat(address) : v128.load64_splat(address);
  if (index == 1) return SINGLE ? v128.load32_splat(address, 4) : v128.load64_splat(address, 8);
  if (index == 2) return SINGLE ? v128.load32_splat(address, 8) : v128.load64_splat(address, 16);
  return SINGLE ? v128.load32_splat(address, 12) : v128.load64_splat(address, 24);
}

/** i z, for one complex number in float64. */
@inline export function wideTimesI(z: v128): v128 {
  return v128.xor(v128.shuffle<f64>(z, z, 1, 0), f64x2(-0.0, 0));
}

/** The product of two complex numbers in float64. */
@inline export function wideProduct(a: v128, b: v128): v128 {
  const real = v128.shuffle<f64>(b, b, 0, 0);
  return f64x2.add(f64x2.mul(a, real), f64x2.mul(wideTimesI(a), v128.shuffle<f64>(b, b, 1, 1)));
}

@inline export function timesI(z: v128): v128 {
  return SINGLE ? v128.xor(v128.shuffle<f32>(z, z, 1, 0, 3, 2), f32x4(-0.0, 0, -0.0, 0)) : wideTimesI(z);
}

/** Stores a complex number, given in float64, in the working precision. */
@inline export function storeComplex(address: usize, z: v128): void {
  if (SINGLE) v128.store64_lane(address, f32x4.demote_f64x2_zero(z), 0);
  else v128.store(address, z);
}

/** exp(i angle), in float64: Taylor series for a quarter of the reduced angle, squared twice. */
@inline export function phasor(angle: f64): v128 {
  const turns = angle * (0.5 / Math.PI);
  const x = (turns - nearest(turns)) * (Math.PI / 2);
  const y = f64x2.splat(x * x);
  const y2 = f64x2.mul(y, y);
  const y4 = f64x2.mul(y2, y2);
  const a = f64x2.add(f64x2(1, 1), f64x2.mul(y, f64x2(-1.0 / 2, -1.0 / 6)));
  const b = f64x2.add(f64x2(1.0 / 24, 1.0 / 120), f64x2.mul(y, f64x2(-1.0 / 720, -1.0 / 5040)));
  const c = f64x2.add(f64x2(1.0 / 40320, 1.0 / 362880), f64x2.mul(y, f64x2(-1.0 / 3628800, -1.0 / 39916800)));
  const d = f64x2.add(f64x2(1.0 / 479001600, 1.0 / 6227020800), f64x2.mul(y, f64x2(-1.0 / 87178291200, -1.0 / 1307674368000)));
  const series = f64x2.add(f64x2.add(a, f64x2.mul(y2, b)), f64x2.mul(y4, f64x2.add(c, f64x2.mul(y2, d))));
  const cos = f64x2.extract_lane(series, 0);
  const sin = f64x2.extract_lane(series, 1) * x;
  const halfCos = cos * cos - sin * sin;
  const halfSin = 2 * cos * sin;
  return f64x2(halfCos * halfCos - halfSin * halfSin, 2 * halfCos * halfSin);
}
