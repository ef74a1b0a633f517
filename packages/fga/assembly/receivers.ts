// Adds moving Gaussians to the traces over one time step, two samples at a time.
// A knot has rows of `count` numbers: Q, K, the action S, and the weight's real and imaginary parts.
import { real } from '../../core/assembly/lib/complex';
import { cosine, exp, sine } from '../../core/assembly/lib/elementary';

@inline function all(value: f64): v128 {
  return f64x2.splat(value);
}

/** Writes (re + i im) exp(i phase) for two samples. */
@inline function storeTurned(outRe: usize, outIm: usize, re: v128, im: v128, phase: v128): void {
  const c = cosine(phase), s = sine(phase);
  v128.store(outRe, f64x2.sub(f64x2.mul(re, c), f64x2.mul(im, s)));
  v128.store(outIm, f64x2.add(f64x2.mul(re, s), f64x2.mul(im, c)));
}

/** One Gaussian's rows at all the samples, from its values and slopes at both ends of the step. */
@inline function interpolate(ends: usize, rows: i32, count: i32, ray: i32, basis: usize, bytes: usize, path: usize): void {
  for (let row = 0; row < rows; row++) {
    const index = row * count + ray;
    const a = all(real(ends, index));
    const b = all(real(ends, index + rows * count));
    const c = all(real(ends, index + 2 * rows * count));
    const d = all(real(ends, index + 3 * rows * count));
    for (let i: usize = 0; i < bytes; i += 16) {
      const start = f64x2.add(f64x2.mul(a, v128.load(basis + i)), f64x2.mul(b, v128.load(basis + bytes + i)));
      const end = f64x2.add(f64x2.mul(c, v128.load(basis + 2 * bytes + i)), f64x2.mul(d, v128.load(basis + 3 * bytes + i)));
      v128.store(path + <usize>row * bytes + i, f64x2.add(start, end));
    }
  }
}

/** The Gaussian's value at one receiver for all the samples, as a row of real parts and a row of imaginary parts. */
function evaluate(d: i32, path: usize, bytes: usize, receiver: usize, sharpness: f64, value: usize): void {
  for (let i: usize = 0; i < bytes; i += 16) {
    let squared = all(0);
    let phase = v128.load(path + <usize>(2 * d) * bytes + i);
    for (let axis = 0; axis < d; axis++) {
      const offset = f64x2.sub(all(real(receiver, axis)), v128.load(path + <usize>axis * bytes + i));
      squared = f64x2.add(squared, f64x2.mul(offset, offset));
      phase = f64x2.add(phase, f64x2.mul(offset, v128.load(path + <usize>(d + axis) * bytes + i)));
    }
    const envelope = exp(f64x2.mul(squared, all(-sharpness)));
    const re = f64x2.mul(envelope, v128.load(path + <usize>(2 * d + 1) * bytes + i));
    const im = f64x2.mul(envelope, v128.load(path + <usize>(2 * d + 2) * bytes + i));
    storeTurned(value + i, value + bytes + i, re, im, phase);
  }
}

/** The ratio of the Gaussian's value at the `next` receiver to that at this one. */
function evaluateRatio(d: i32, path: usize, bytes: usize, receiver: usize, next: usize, sharpness: f64, ratio: usize): void {
  for (let i: usize = 0; i < bytes; i += 16) {
    let change = all(0);
    let phase = all(0);
    for (let axis = 0; axis < d; axis++) {
      const gap = all(real(next, axis) - real(receiver, axis));
      const centre = v128.load(path + <usize>axis * bytes + i);
      change = f64x2.add(change, f64x2.mul(gap, f64x2.sub(all(real(next, axis) + real(receiver, axis)), f64x2.add(centre, centre))));
      phase = f64x2.add(phase, f64x2.mul(gap, v128.load(path + <usize>(d + axis) * bytes + i)));
    }
    storeTurned(ratio + i, ratio + bytes + i, exp(f64x2.mul(change, all(-sharpness))), all(0), phase);
  }
}

/** Steps the value on to the next receiver of an even row, along which the ratio falls by a constant factor. */
@inline function stepAlong(value: usize, ratio: usize, bytes: usize, fall: v128): void {
  for (let i: usize = 0; i < bytes; i += 16) {
    const re = v128.load(value + i);
    const im = v128.load(value + bytes + i);
    const byRe = v128.load(ratio + i);
    const byIm = v128.load(ratio + bytes + i);
    v128.store(value + i, f64x2.sub(f64x2.mul(re, byRe), f64x2.mul(im, byIm)));
    v128.store(value + bytes + i, f64x2.add(f64x2.mul(re, byIm), f64x2.mul(im, byRe)));
    v128.store(ratio + i, f64x2.mul(byRe, fall));
    v128.store(ratio + bytes + i, f64x2.mul(byIm, fall));
  }
}

/** One coordinate of a Gaussian's centre at one sample. */
@inline function centreAt(ends: usize, index: i32, size: i32, basis: usize, samples: i32, sample: i32): f64 {
  let sum = 0.0;
  for (let part = 0; part < 4; part++) sum += real(ends, index + part * size) * real(basis, part * samples + sample);
  return sum;
}

const middle = memory.data(24, 8);

/**
 * `ends` holds the values and their slopes at the start, then both at the end. `basis` has their four Hermite factors for
 * `samples` samples (an even number). `reach` is each Gaussian's radius. A receiver is its d coordinates and then, if it
 * carries on an even row from the two before it, exp(-gap^2 / width^2), or else 0. For each receiver, `out` has a row
 * of real parts and a row of imaginary parts. `work` has room for 2d + 7 rows. Returns whether anything was added.
 */
export function addStep(
  d: i32, count: i32, ends: usize, reach: usize, width: f64, basis: usize, samples: i32,
  receivers: usize, receiverCount: i32, work: usize, out: usize,
): bool {
  const rows = 2 * d + 3;
  const bytes = <usize>samples << 3;
  const receiverBytes = <usize>(d + 1) << 3;
  const value = work + <usize>rows * bytes;
  const ratio = value + 2 * bytes;
  const sharpness = 0.5 / (width * width);
  let added = false;
  for (let ray = 0; ray < count; ray++) {
    let travel = 0.0;
    for (let axis = 0; axis < d; axis++) {
      const from = centreAt(ends, axis * count + ray, rows * count, basis, samples, 0);
      const to = centreAt(ends, axis * count + ray, rows * count, basis, samples, samples - 1);
      store<f64>(middle + (<usize>axis << 3), (from + to) / 2);
      travel += (to - from) * (to - from);
    }
    const radius = real(reach, ray) + 0.5 * Math.sqrt(travel);
    // The recurrence must not start from a value that has underflowed.
    const recurs = radius < 12 * width;
    let interpolated = false;
    // 1: `value` is that at the receiver before. 2: `ratio` is ready too.
    let known = 0;
    for (let index = 0, receiver = receivers; index < receiverCount; index++, receiver += receiverBytes) {
      let distance = 0.0;
      for (let axis = 0; axis < d; axis++) distance += (real(receiver, axis) - real(middle, axis)) * (real(receiver, axis) - real(middle, axis));
      if (!(distance < radius * radius)) {
        known = 0;
        continue;
      }
      if (!interpolated) interpolate(ends, rows, count, ray, basis, bytes, work);
      interpolated = added = true;
      const fall = real(receiver, d);
      if (known > 0 && fall > 0 && recurs) {
        if (known == 1) evaluateRatio(d, work, bytes, receiver - receiverBytes, receiver, sharpness, ratio);
        stepAlong(value, ratio, bytes, all(fall));
        known = 2;
      } else {
        evaluate(d, work, bytes, receiver, sharpness, value);
        known = 1;
      }
      const trace = out + <usize>(2 * index) * bytes;
      for (let i: usize = 0; i < 2 * bytes; i += 16) v128.store(trace + i, f64x2.add(v128.load(trace + i), v128.load(value + i)));
    }
  }
  return added;
}
