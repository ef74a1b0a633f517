// Evaluates Fourier series at evenly spaced points, for many series at once.
// The modes are carrier +- (m + 1/2) step, m < half, and the points lie in pairs +-x. With c+ and c- their coefficients,
//   u(+-x) = exp(+-i carrier x) (sum (c+ + c-) cos(angle) +- sum i (c+ - c-) sin(angle)),  angle = (m + 1/2) step x,
// which takes a quarter of the multiplications of a complex matrix product.
import { times } from '../../../core/assembly/lib/complex';
import { phasor } from '../../../core/assembly/lib/elementary';
import { add, COMPLEX, mul, REAL, splat, storeComplex, sub, timesI } from './lanes';

/** For two pairs of points, at x and x + dx: cos and sin of each one's angle for each m, then of its carrier phase. */
export function tabulate(table: usize, half: i32, step: f64, carrier: f64, x: f64, dx: f64): void {
  let near = phasor(0.5 * step * x);
  let far = phasor(0.5 * step * (x + dx));
  const nearTurn = times(near, near);
  const farTurn = times(far, far);
  for (let m = 0; m < half; m++, table += 2 * COMPLEX) {
    storeComplex(table, near);
    storeComplex(table + COMPLEX, far);
    near = times(near, nearTurn);
    far = times(far, farTurn);
  }
  storeComplex(table, phasor(carrier * x));
  storeComplex(table + COMPLEX, phasor(carrier * (x + dx)));
}

/** From 2 half rows of coefficients, `pitch` bytes apart, to c+ + c- and i (c+ - c-), a block of columns at a time. */
export function fold(source: usize, pitch: usize, half: i32, blocks: i32, folded: usize): void {
  for (let block = 0; block < blocks; block++) {
    let above = source + pitch * <usize>half + 32 * <usize>block;
    let below = above - pitch;
    for (let m = 0; m < half; m++, above += pitch, below -= pitch, folded += 64) {
      v128.store(folded, add(v128.load(above), v128.load(below)));
      v128.store(folded, add(v128.load(above, 16), v128.load(below, 16)), 16);
      v128.store(folded, timesI(sub(v128.load(above), v128.load(below))), 32);
      v128.store(folded, timesI(sub(v128.load(above, 16), v128.load(below, 16))), 48);
    }
  }
}

@inline function storePair(target: usize, pitch: usize, even: v128, odd: v128, carrier: usize): void {
  const plus = add(even, odd);
  const minus = sub(even, odd);
  v128.store(target, add(mul(plus, splat(carrier, 0)), mul(timesI(plus), splat(carrier, 1))));
  v128.store(target + pitch, sub(mul(minus, splat(carrier, 0)), mul(timesI(minus), splat(carrier, 1))));
}

/** Writes four rows of `blocks` blocks: the values at x, -x, x + dx and -x - dx. */
export function evaluate(folded: usize, half: i32, blocks: i32, table: usize, target: usize): void {
  const pitch = <usize>blocks * 32;
  const carrier = table + 4 * REAL * <usize>half;
  for (const end = target + pitch; target < end; target += 32) {
    let nearEven0 = f64x2.splat(0), nearEven1 = nearEven0, nearOdd0 = nearEven0, nearOdd1 = nearEven0;
    let farEven0 = nearEven0, farEven1 = nearEven0, farOdd0 = nearEven0, farOdd1 = nearEven0;
    // One loop for both would run out of registers.
    let angles = table;
    let source = folded;
    do {
      const a = v128.load(source);
      const b = v128.load(source, 16);
      nearEven0 = add(nearEven0, mul(splat(angles, 0), a));
      nearEven1 = add(nearEven1, mul(splat(angles, 0), b));
      farEven0 = add(farEven0, mul(splat(angles, 2), a));
      farEven1 = add(farEven1, mul(splat(angles, 2), b));
      source += 64;
      angles += 4 * REAL;
    } while (angles < carrier);
    angles = table;
    source = folded;
    do {
      const a = v128.load(source, 32);
      const b = v128.load(source, 48);
      nearOdd0 = add(nearOdd0, mul(splat(angles, 1), a));
      nearOdd1 = add(nearOdd1, mul(splat(angles, 1), b));
      farOdd0 = add(farOdd0, mul(splat(angles, 3), a));
      farOdd1 = add(farOdd1, mul(splat(angles, 3), b));
      source += 64;
      angles += 4 * REAL;
    } while (angles < carrier);
    folded = source;
    storePair(target, pitch, nearEven0, nearOdd0, carrier);
    storePair(target + 16, pitch, nearEven1, nearOdd1, carrier);
    storePair(target + 2 * pitch, pitch, farEven0, farOdd0, carrier + COMPLEX);
    storePair(target + 2 * pitch + 16, pitch, farEven1, farOdd1, carrier + COMPLEX);
  }
}

/** Copies `count` complex numbers. Strides are in bytes. */
export function copyStrided(source: usize, sourceStride: usize, target: usize, targetStride: usize, count: i32): void {
  for (let i = 0; i < count; i++, source += sourceStride, target += targetStride) {
    if (SINGLE) store<u64>(target, load<u64>(source));
    else v128.store(target, v128.load(source));
  }
}
