// Central differences of a complex field on a stencil: the centre; +- along each axis; ++ and -- for each pair of axes.
import { get, minus, plus, scaled } from '../../../core/assembly/lib/complex';

let axes = 0;
let leading = 0;
/** The inverses of the offsets. */
let overLeading = 0.0;
let overOthers = 0.0;

/** The first `some` of the `all` axes have the offset `ofSome`. */
export function setStencil(all: i32, some: i32, ofSome: f64, ofOthers: f64): void {
  axes = all;
  leading = some;
  overLeading = 1 / ofSome;
  overOthers = 1 / ofOthers;
}

@inline function overOffset(axis: i32): f64 {
  return axis < leading ? overLeading : overOthers;
}

/** The first of the two points that move along both of these axes. */
@inline export function pairOf(a: i32, b: i32): i32 {
  return 1 + 2 * axes + max(a, b) * (max(a, b) - 1) + 2 * min(a, b);
}

export function first(field: usize, a: i32): v128 {
  return scaled(minus(get(field, 1 + 2 * a), get(field, 2 + 2 * a)), 0.5 * overOffset(a));
}

@inline function bend(field: usize, at: i32): v128 {
  return minus(plus(get(field, at), get(field, at + 1)), scaled(get(field, 0), 2));
}

export function second(field: usize, a: i32, b: i32): v128 {
  if (a == b) return scaled(bend(field, 1 + 2 * a), overOffset(a) * overOffset(a));
  return scaled(minus(bend(field, pairOf(a, b)), plus(bend(field, 1 + 2 * a), bend(field, 1 + 2 * b))), 0.5 * overOffset(a) * overOffset(b));
}
