// Central differences of a complex field on a stencil: the centre; +- along each axis; ++ and -- for each pair of axes.
import { get, minus, plus, scaled } from '../../../core/assembly/lib/complex';

let axes = 0;
let leading = 0;
let leadingOffset = 0.0;
let otherOffset = 0.0;

/** The first `some` of the `all` axes have the offset `ofSome`. */
export function setStencil(all: i32, some: i32, ofSome: f64, ofOthers: f64): void {
  axes = all;
  leading = some;
  leadingOffset = ofSome;
  otherOffset = ofOthers;
}

@inline function offset(axis: i32): f64 {
  return axis < leading ? leadingOffset : otherOffset;
}

export function first(field: usize, a: i32): v128 {
  return scaled(minus(get(field, 1 + 2 * a), get(field, 2 + 2 * a)), 0.5 / offset(a));
}

@inline function bend(field: usize, at: i32): v128 {
  return minus(plus(get(field, at), get(field, at + 1)), scaled(get(field, 0), 2));
}

export function second(field: usize, a: i32, b: i32): v128 {
  if (a == b) return scaled(bend(field, 1 + 2 * a), 1 / (offset(a) * offset(a)));
  const high = max(a, b);
  const pair = 1 + 2 * axes + high * (high - 1) + 2 * min(a, b);
  return scaled(minus(bend(field, pair), plus(bend(field, 1 + 2 * a), bend(field, 1 + 2 * b))), 0.5 / (offset(a) * offset(b)));
}
