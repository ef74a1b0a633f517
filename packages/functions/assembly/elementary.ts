// The functions that compiled formulas import, each of two float64 values at a time.
export { erf, erfc, exp, logistic, sech, sign, tanh } from '../../core/assembly/lib/elementary';
import { cosine, sine } from '../../core/assembly/lib/elementary';

@inline function low(x: v128): f64 { return f64x2.extract_lane(x, 0); }
@inline function high(x: v128): f64 { return f64x2.extract_lane(x, 1); }

export function sin(x: v128): v128 { return sine(x); }
export function cos(x: v128): v128 { return cosine(x); }
export function cbrt(x: v128): v128 { return f64x2(Math.cbrt(low(x)), Math.cbrt(high(x))); }
export function log(x: v128): v128 { return f64x2(Math.log(low(x)), Math.log(high(x))); }
export function asin(x: v128): v128 { return f64x2(Math.asin(low(x)), Math.asin(high(x))); }
export function acos(x: v128): v128 { return f64x2(Math.acos(low(x)), Math.acos(high(x))); }
export function sinh(x: v128): v128 { return f64x2(Math.sinh(low(x)), Math.sinh(high(x))); }
export function cosh(x: v128): v128 { return f64x2(Math.cosh(low(x)), Math.cosh(high(x))); }
export function asinh(x: v128): v128 { return f64x2(Math.asinh(low(x)), Math.asinh(high(x))); }
export function acosh(x: v128): v128 { return f64x2(low(x) < 1 ? NaN : Math.acosh(low(x)), high(x) < 1 ? NaN : Math.acosh(high(x))); }
export function atanh(x: v128): v128 { return f64x2(Math.atanh(low(x)), Math.atanh(high(x))); }
export function pow(x: v128, y: v128): v128 { return f64x2(Math.pow(low(x), low(y)), Math.pow(high(x), high(y))); }
// Adding 0 turns -0 into 0.
export function atan2(y: v128, x: v128): v128 { return f64x2(Math.atan2(low(y) + 0.0, low(x) + 0.0), Math.atan2(high(y) + 0.0, high(x) + 0.0)); }
