// What differs between float32 and float64. The build sets SINGLE. Complex numbers are interleaved.
import { timesI as timesIWide } from '../../../core/assembly/lib/complex';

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

@inline export function timesI(z: v128): v128 {
  return SINGLE ? v128.xor(v128.shuffle<f32>(z, z, 1, 0, 3, 2), f32x4(-0.0, 0, -0.0, 0)) : timesIWide(z);
}

/** Stores a complex number, given in float64, in the working precision. */
@inline export function storeComplex(address: usize, z: v128): void {
  if (SINGLE) v128.store64_lane(address, f32x4.demote_f64x2_zero(z), 0);
  else v128.store(address, z);
}
