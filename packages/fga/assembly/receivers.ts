// Adds moving Gaussians to the traces over one time step, two samples at a time.
// A node has rows of `count` numbers: Q, K, the action S, and the weight's real and imaginary parts.

@inline function all(value: f64): v128 {
  return f64x2.splat(value);
}

@inline function horner(x: v128, tail: v128, coefficient: f64): v128 {
  return f64x2.add(f64x2.mul(x, tail), all(coefficient));
}

/** exp(-x) for x >= 0, to 1e-11: Taylor's series on |r| <= ln(2) / 2, times a power of two. */
@inline function decay(x: v128): v128 {
  const shift = all(6755399441055744 + 1023); // Adding 1.5 * 2^52 leaves the rounded exponent in the low bits.
  const t = f64x2.neg(f64x2.pmin(x, all(700)));
  const shifted = f64x2.add(f64x2.mul(t, all(Math.LOG2E)), shift);
  const r = f64x2.sub(t, f64x2.mul(f64x2.sub(shifted, shift), all(Math.LN2)));
  let p = horner(r, horner(r, horner(r, all(1.0 / 362880), 1.0 / 40320), 1.0 / 5040), 1.0 / 720);
  p = horner(r, horner(r, horner(r, p, 1.0 / 120), 1.0 / 24), 1.0 / 6);
  p = horner(r, horner(r, horner(r, p, 0.5), 1), 1);
  return f64x2.mul(p, i64x2.shl(shifted, 52));
}

/** Adds (re + i im) exp(i phase) to two samples, to 1e-10: Taylor's series for a quarter of the angle, squared twice. */
@inline function addTurned(outRe: usize, outIm: usize, re: v128, im: v128, phase: v128): void {
  const turns = f64x2.mul(phase, all(0.5 / Math.PI));
  const x = f64x2.mul(f64x2.sub(turns, f64x2.nearest(turns)), all(Math.PI / 2));
  const xx = f64x2.mul(x, x);
  let s = horner(xx, horner(xx, horner(xx, all(-1.0 / 39916800), 1.0 / 362880), -1.0 / 5040), 1.0 / 120);
  s = f64x2.mul(x, horner(xx, horner(xx, s, -1.0 / 6), 1));
  let c = horner(xx, horner(xx, horner(xx, all(-1.0 / 3628800), 1.0 / 40320), -1.0 / 720), 1.0 / 24);
  c = horner(xx, horner(xx, c, -0.5), 1);
  const halfSine = f64x2.mul(f64x2.add(s, s), c);
  const halfCosine = f64x2.sub(all(1), f64x2.mul(f64x2.add(s, s), s));
  const sine = f64x2.mul(f64x2.add(halfSine, halfSine), halfCosine);
  const cosine = f64x2.sub(all(1), f64x2.mul(f64x2.add(halfSine, halfSine), halfSine));
  v128.store(outRe, f64x2.add(v128.load(outRe), f64x2.sub(f64x2.mul(re, cosine), f64x2.mul(im, sine))));
  v128.store(outIm, f64x2.add(v128.load(outIm), f64x2.add(f64x2.mul(re, sine), f64x2.mul(im, cosine))));
}

@inline function at(base: usize, index: i32): f64 {
  return load<f64>(base + (<usize>index << 3));
}

/** One Gaussian's rows at all the samples, from its values and slopes at both ends of the step. */
@inline function interpolate(ends: usize, rows: i32, count: i32, ray: i32, basis: usize, bytes: usize, path: usize): void {
  for (let row = 0; row < rows; row++) {
    const index = row * count + ray;
    const a = all(at(ends, index));
    const b = all(at(ends, index + rows * count));
    const c = all(at(ends, index + 2 * rows * count));
    const d = all(at(ends, index + 3 * rows * count));
    for (let i: usize = 0; i < bytes; i += 16) {
      const start = f64x2.add(f64x2.mul(a, v128.load(basis + i)), f64x2.mul(b, v128.load(basis + bytes + i)));
      const end = f64x2.add(f64x2.mul(c, v128.load(basis + 2 * bytes + i)), f64x2.mul(d, v128.load(basis + 3 * bytes + i)));
      v128.store(path + <usize>row * bytes + i, f64x2.add(start, end));
    }
  }
}

/**
 * `ends` holds the node and its slope at the start, then both at the end. `basis` has their four Hermite factors for
 * `samples` samples (an even number). `reach` is each Gaussian's radius. For each receiver, `out` has a row of real
 * parts and a row of imaginary parts.
 */
export function addStep(
  d: i32, count: i32, ends: usize, reach: usize, width: f64, basis: usize, samples: i32,
  receivers: usize, receiverCount: i32, path: usize, out: usize,
): void {
  const rows = 2 * d + 3;
  const bytes = <usize>samples << 3;
  const sharpness = all(0.5 / (width * width));
  for (let ray = 0; ray < count; ray++) {
    let travel = 0.0;
    for (let axis = 0; axis < d; axis++) {
      const move = at(ends, (2 * rows + axis) * count + ray) - at(ends, axis * count + ray);
      travel += move * move;
    }
    const radius = at(reach, ray) + 0.5 * Math.sqrt(travel);
    let interpolated = false;
    for (let receiver = 0; receiver < receiverCount; receiver++) {
      let distance = 0.0;
      for (let axis = 0; axis < d; axis++) {
        const middle = 0.5 * (at(ends, (2 * rows + axis) * count + ray) + at(ends, axis * count + ray));
        const offset = at(receivers, axis * receiverCount + receiver) - middle;
        distance += offset * offset;
      }
      if (!(distance < radius * radius)) continue;
      if (!interpolated) interpolate(ends, rows, count, ray, basis, bytes, path);
      interpolated = true;

      const trace = out + <usize>(2 * receiver) * bytes;
      for (let i: usize = 0; i < bytes; i += 16) {
        let squared = all(0);
        let phase = v128.load(path + <usize>(2 * d) * bytes + i);
        for (let axis = 0; axis < d; axis++) {
          const offset = f64x2.sub(all(at(receivers, axis * receiverCount + receiver)), v128.load(path + <usize>axis * bytes + i));
          squared = f64x2.add(squared, f64x2.mul(offset, offset));
          phase = f64x2.add(phase, f64x2.mul(offset, v128.load(path + <usize>(d + axis) * bytes + i)));
        }
        const envelope = decay(f64x2.mul(squared, sharpness));
        const re = f64x2.mul(envelope, v128.load(path + <usize>(2 * d + 1) * bytes + i));
        const im = f64x2.mul(envelope, v128.load(path + <usize>(2 * d + 2) * bytes + i));
        addTurned(trace + i, trace + bytes + i, re, im, phase);
      }
    }
  }
}
