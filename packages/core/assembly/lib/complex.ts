// A complex float64 number is one v128: (re, im).

@inline export function complex(re: f64, im: f64 = 0): v128 {
  return f64x2.replace_lane(f64x2.splat(re), 1, im);
}

@inline export function plus(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

@inline export function minus(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

@inline export function scaled(z: v128, factor: f64): v128 {
  return f64x2.mul(z, f64x2.splat(factor));
}

@inline export function timesI(z: v128): v128 {
  return f64x2.mul(v128.shuffle<f64>(z, z, 1, 0), f64x2(-1, 1));
}

@inline export function times(z: v128, w: v128): v128 {
  return plus(f64x2.mul(z, v128.shuffle<f64>(w, w, 0, 0)), f64x2.mul(timesI(z), v128.shuffle<f64>(w, w, 1, 1)));
}

@inline export function inverse(z: v128): v128 {
  const re = f64x2.extract_lane(z, 0);
  const im = f64x2.extract_lane(z, 1);
  return scaled(complex(re, -im), 1 / (re * re + im * im));
}

@inline export function get(array: usize, index: i32): v128 {
  return v128.load(array + (<usize>index << 4));
}

@inline export function set(array: usize, index: i32, z: v128): void {
  v128.store(array + (<usize>index << 4), z);
}

/** Entry `index` of an array of real numbers. */
@inline export function real(array: usize, index: i32): f64 {
  return load<f64>(array + (<usize>index << 3));
}
