// Elementary functions of two float64 values at a time, good to a few units in the last place. NaN gives NaN.
// Constants are read from memory: V8 would build a literal vector again on every pass of a loop.

const NUMBERS = memory.data<f64>([
  1, 2, 0.5, 6755399441055744, -707, 710, 1.4426950408889634, 0.6931471803691238, 1.9082149292705877e-10, 40,
  0.3183098861837907, 3.1415926534682512, 1.2154201012607932e-10, 4.044532497591901e-21, 1e6, 3.75, 28,
], 16);
const enum N {
  one, two, half, rounder, expLow, expHigh, log2e, ln2High, ln2Low, tanhLimit,
  inversePi, piHigh, piMiddle, piLow, reductionLimit, erfcCentre, erfcLimit,
}

/** (exp(r) - 1 - r) / r^2 */
const EXP = memory.data<f64>([
  1.0 / 2, 1.0 / 6, 1.0 / 24, 1.0 / 120, 1.0 / 720, 1.0 / 5040, 1.0 / 40320, 1.0 / 362880, 1.0 / 3628800,
  1.0 / 39916800, 1.0 / 479001600, 1.0 / 6227020800.0,
], 16);
/** (sin(r) - r) / r^3, in powers of r^2 */
const SIN = memory.data<f64>([
  -1.0 / 6, 1.0 / 120, -1.0 / 5040, 1.0 / 362880, -1.0 / 39916800, 1.0 / 6227020800.0, -1.0 / 1307674368000.0,
  1.0 / 355687428096000.0, -1.0 / 121645100408832000.0, 1.0 / 51090942171709440000.0,
], 16);
/** sqrt(pi) erf(x) / (2 x), in powers of x^2 */
const ERF = memory.data<f64>([
  1, -1.0 / 3, 1.0 / 10, -1.0 / 42, 1.0 / 216, -1.0 / 1320, 1.0 / 9360, -1.0 / 75600, 1.0 / 685440, -1.0 / 6894720,
  1.0 / 76204800, -1.0 / 918086400,
], 16);
/** (1 + 2x) exp(x^2) erfc(x), in powers of (x - 3.75) / (x + 3.75): a truncated Chebyshev series. */
const ERFC = memory.data<f64>([
  1.2375126308378275, -0.14024059858554547, 0.003585415485480517, 0.08227673848997487, -0.10880393014240954,
  0.09230432116488178, -0.05869339857797784, 0.028362277365476436, -0.009746579668623212, 0.0017556262041027526,
  0.0002937142962238237, -0.000290155488238617, 5.164679924498205e-05, 2.2387860655310733e-05, -1.1438602458149206e-05,
  -9.796642055448501e-07, 1.742702824643061e-06, -5.051177424775233e-08, -2.491463339993061e-07, 1.8637479115568567e-08,
  3.2236334845947566e-08, -1.9250501281931063e-09, -2.6723773771664127e-09,
], 16);

@inline function entry(table: usize, index: i32): v128 {
  return v128.load64_splat(table + (<usize>index << 3));
}

@inline function number(index: N): v128 {
  return entry(NUMBERS, index);
}

@inline export function multiplyAdd(a: v128, b: v128, c: v128): v128 {
  return f64x2.add(f64x2.mul(a, b), c);
}

@inline function linear(table: usize, first: i32, x: v128): v128 {
  return multiplyAdd(entry(table, first + 1), x, entry(table, first));
}

@inline function cubic(table: usize, first: i32, x: v128, x2: v128): v128 {
  return multiplyAdd(linear(table, first + 2, x), x2, linear(table, first, x));
}

/** Estrin's scheme for 10 or 12 terms, whose chains are shorter than Horner's. */
@inline function polynomial(table: usize, terms: i32, x: v128): v128 {
  const x2 = f64x2.mul(x, x);
  const x4 = f64x2.mul(x2, x2);
  const top = terms == 10 ? linear(table, 8, x) : cubic(table, 8, x, x2);
  return multiplyAdd(multiplyAdd(top, x4, cubic(table, 4, x, x2)), x4, cubic(table, 0, x, x2));
}

/** exp(x), less 1 if asked, for x in [-707, 710]. Adding `rounder` leaves the nearest integer in the low bits. */
@inline function exponential(x: v128, lessOne: bool): v128 {
  const shifted = multiplyAdd(x, number(N.log2e), number(N.rounder));
  const n = f64x2.sub(shifted, number(N.rounder));
  const r = f64x2.sub(f64x2.sub(x, f64x2.mul(n, number(N.ln2High))), f64x2.mul(n, number(N.ln2Low)));
  const tail = multiplyAdd(f64x2.mul(r, r), polynomial(EXP, 12, r), r);
  const halfPower = i64x2.add(i64x2.shl(shifted, 52), number(N.half));
  const half = multiplyAdd(halfPower, tail, lessOne ? f64x2.sub(halfPower, number(N.half)) : halfPower);
  return f64x2.add(half, half);
}

/** Results below 1e-307 become 0, since subnormal numbers slow all that follows. */
@inline export function exp(x: v128): v128 {
  const bounded = f64x2.pmin(f64x2.pmax(x, number(N.expLow)), number(N.expHigh));
  return v128.andnot(exponential(bounded, false), f64x2.lt(x, number(N.expLow)));
}

@inline function withSignOf(magnitude: v128, x: v128): v128 {
  return v128.or(magnitude, v128.xor(x, f64x2.abs(x)));
}

@inline export function tanh(x: v128): v128 {
  const e = exponential(f64x2.pmin(f64x2.abs(f64x2.add(x, x)), number(N.tanhLimit)), true);
  return withSignOf(f64x2.div(e, f64x2.add(e, number(N.two))), x);
}

@inline export function sech(x: v128): v128 {
  const e = exp(f64x2.neg(f64x2.abs(x)));
  return f64x2.div(f64x2.add(e, e), multiplyAdd(e, e, number(N.one)));
}

/** 1 / (1 + exp(x)) */
@inline export function logistic(x: v128): v128 {
  return f64x2.div(number(N.one), f64x2.add(number(N.one), exp(x)));
}

@inline export function sign(x: v128): v128 {
  return v128.bitselect(withSignOf(number(N.one), x), x, f64x2.gt(f64x2.abs(x), f64x2.splat(0)));
}

function scalarSinusoid(x: f64, shift: f64): f64 {
  return shift == 0 ? Math.sin(x) : Math.cos(x);
}

/** sin(x) in the lanes where `shift` is 0 and cos(x) where it is 1/2, as +-sin(x - n pi) with n whole or half-odd. */
@inline function sinusoid(x: v128, shift: v128): v128 {
  // Large x takes the exact scalar reduction.
  if (v128.any_true(f64x2.gt(f64x2.abs(x), number(N.reductionLimit))))
    return f64x2(scalarSinusoid(f64x2.extract_lane(x, 0), f64x2.extract_lane(shift, 0)), scalarSinusoid(f64x2.extract_lane(x, 1), f64x2.extract_lane(shift, 1)));
  const shifted = f64x2.add(multiplyAdd(x, number(N.inversePi), shift), number(N.rounder));
  const n = f64x2.sub(f64x2.sub(shifted, number(N.rounder)), shift);
  let r = f64x2.sub(x, f64x2.mul(n, number(N.piHigh)));
  r = f64x2.sub(f64x2.sub(r, f64x2.mul(n, number(N.piMiddle))), f64x2.mul(n, number(N.piLow)));
  const r2 = f64x2.mul(r, r);
  const value = multiplyAdd(f64x2.mul(r, r2), polynomial(SIN, 10, r2), r);
  return v128.xor(withSignOf(f64x2.pmin(f64x2.abs(value), number(N.one)), value), i64x2.shl(shifted, 63));
}

@inline export function sine(x: v128): v128 {
  return sinusoid(x, f64x2.splat(0));
}

@inline export function cosine(x: v128): v128 {
  return sinusoid(x, number(N.half));
}

/** exp(i angle), as (re, im). */
@inline export function phasor(angle: f64): v128 {
  return sinusoid(f64x2.splat(angle), f64x2(0.5, 0));
}

@inline export function erfc(x: v128): v128 {
  const size = f64x2.pmin(f64x2.abs(x), number(N.erfcLimit));
  const t = f64x2.div(f64x2.sub(size, number(N.erfcCentre)), f64x2.add(size, number(N.erfcCentre)));
  let sum = entry(ERFC, 22);
  for (let i = 21; i >= 0; i--) sum = multiplyAdd(sum, t, entry(ERFC, i));
  const gaussian = exp(f64x2.neg(f64x2.mul(size, size)));
  const tail = f64x2.div(f64x2.mul(sum, gaussian), multiplyAdd(size, number(N.two), number(N.one)));
  return v128.bitselect(f64x2.sub(number(N.two), tail), tail, f64x2.lt(x, f64x2.splat(0)));
}

@inline export function erf(x: v128): v128 {
  const near = f64x2.mul(f64x2.mul(x, f64x2.splat(1.1283791670955126)), polynomial(ERF, 12, f64x2.mul(x, x)));
  const far = withSignOf(f64x2.sub(number(N.one), erfc(f64x2.abs(x))), x);
  return v128.bitselect(near, far, f64x2.lt(f64x2.abs(x), number(N.half)));
}
