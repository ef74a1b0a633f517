// Quintic B-splines on a grid: their value, gradient and Hessian at points. In each cell a spline is a polynomial, for
// which Horner's rule takes half the work of the B-spline's weights. Neighbouring rays cross the same cells, so the
// polynomials are kept in a cache. The axes are called u, v, w. The last, w, is always there; 2-D has v and w.
//
// A spline starts with a header. For each of the three axes it has three float64 (origin, 1 / spacing, last position)
// and two uint32 (bytes between nodes, row of the coordinate). The rows of the ten entries of a 3-D jet follow, as uint32.
// Then come a tag for each of the cache's slots, the slots, and the coefficients.
import { multiplyAdd } from '../../core/assembly/lib/elementary';
import { HEADER_BYTES, SLOTS } from './parts/spline-layout';

const AXIS_BYTES: usize = 32;

/** 120 times the weight of each of the six nodes round a cell, as a polynomial in the fraction t of the cell. */
const BASIS = memory.data<f64>([
  1, -5, 10, -10, 5, -1,
  26, -50, 20, 20, -20, 5,
  66, 0, -60, 0, 30, -10,
  26, 50, 20, -20, -20, 10,
  1, 5, 10, 10, 5, -5,
  0, 0, 0, 0, 0, 1,
], 16);
const SPARE = memory.data(216 * 8, 16);
/** For each axis, t and the factor of a derivative. */
const PLACE = memory.data(48, 16);

/** Turns the nodes along the first axis into powers of t, and makes that axis the last. The others hold `rest` numbers. */
function toPowers(from: usize, to: usize, rest: usize): void {
  for (let line: usize = 0; line < rest; line++, to += 48) {
    let low = f64x2.splat(0), middle = low, high = low;
    for (let node: usize = 0; node < 6; node++) {
      const value = v128.load64_splat(from + 8 * (node * rest + line)), basis = BASIS + 48 * node;
      low = multiplyAdd(value, v128.load(basis), low);
      middle = multiplyAdd(value, v128.load(basis, 16), middle);
      high = multiplyAdd(value, v128.load(basis, 32), high);
    }
    v128.store(to, low); v128.store(to, middle, 16); v128.store(to, high, 32);
  }
}

function fillSlot(dimension: i32, spline: usize, nodes: usize, slot: usize): void {
  const rows: usize = dimension == 1 ? 1 : dimension == 2 ? 6 : 36;
  const from = dimension == 2 ? slot : SPARE, to = dimension == 2 ? SPARE : slot;
  for (let row: usize = 0; row < rows; row++) {
    const first = nodes + (row / 6) * load<u32>(spline, 24) + (row % 6) * load<u32>(spline + AXIS_BYTES, 24);
    for (let at: usize = 0; at < 48; at += 16) v128.store(from + 48 * row + at, v128.load(first + at));
  }
  for (let axis = 0; axis < dimension; axis++) toPowers(axis == 1 ? to : from, axis == 1 ? from : to, rows);
}

/** Sets an axis's place, and returns the index of its first node. Beyond the ends the spline is constant. */
@inline function locate(index: usize, spline: usize, point: usize, stride: usize): u32 {
  const axis = spline + index * AXIS_BYTES;
  const free = (load<f64>(point + stride * load<u32>(axis, 28)) - load<f64>(axis)) * load<f64>(axis, 8);
  const position = free < 2 ? 2 : free > load<f64>(axis, 16) ? load<f64>(axis, 16) : free;
  const node = floor(position);
  store<f64>(PLACE + 16 * index, position - node); // NaN passes through, and spoils the whole jet.
  store<f64>(PLACE + 16 * index, position == free ? load<f64>(axis, 8) : 0, 8);
  return node == node ? <i32>node - 2 : 0;
}

@inline function put(spline: usize, entry: usize, out: usize, stride: usize, lanes: v128, scale: f64): void {
  store<f64>(out + stride * load<u32>(spline + 4 * entry, 96), scale * (f64x2.extract_lane(lanes, 0) + f64x2.extract_lane(lanes, 1)));
}

/** Second derivatives are carried at half their size, as Horner's rule gives them. The powers of w run along the lanes. */
@inline function evaluateAll(dimension: i32, derivatives: bool, hessian: bool, stride: usize, spline: usize, points: usize, out: usize): void {
  const slotBytes: usize = dimension == 1 ? 48 : dimension == 2 ? 288 : 1728;
  const tags = spline + HEADER_BYTES, slots = tags + 4 * SLOTS, coefficients = slots + slotBytes * SLOTS;
  const scale: f64 = dimension == 1 ? 1.0 / 120 : dimension == 2 ? 1.0 / 14400 : 1.0 / 1728000;
  const zero = f64x2.splat(0);
  for (let at: usize = 0; at < stride; at += 8) {
    const i = dimension > 2 ? locate(0, spline, points + at, stride) : 0;
    const j = dimension > 1 ? locate(1, spline, points + at, stride) : 0;
    const k = locate(2, spline, points + at, stride);
    const nodes = coefficients + i * load<u32>(spline, 24) + j * load<u32>(spline + AXIS_BYTES, 24) + 8 * k;
    // These primes keep the cells of a compact region apart.
    const index = <usize>(1031 * i + 67 * j + k) % SLOTS, slot = slots + slotBytes * index;
    if (load<usize>(tags + 4 * index) != nodes) fillSlot(dimension, spline, nodes, slot);
    store<usize>(tags + 4 * index, nodes);

    const u = v128.load64_splat(PLACE), v = v128.load64_splat(PLACE, 16), w = load<f64>(PLACE, 32), ww = f64x2.splat(w * w);
    let power = f64x2(1, w), slope = f64x2(0, 1), bend = zero;
    let f = zero, fu = zero, fv = zero, fw = zero, fuu = zero, fuv = zero, fuw = zero, fvv = zero, fvw = zero, fww = zero;
    for (let pair = slot; pair < slot + 48; pair += 16) {
      let g = zero, gu = zero, gv = zero, guu = zero, guv = zero, gvv = zero;
      if (dimension == 1) g = v128.load(pair);
      else {
        // Horner's rule along the first axis. In 3-D its results are the terms of Horner's rule along v.
        const t = dimension == 2 ? v : u, next: usize = slotBytes / 6;
        let row = dimension == 2 ? pair : pair + 240;
        do {
          const h5 = v128.load(row + 5 * next), h4 = multiplyAdd(h5, t, v128.load(row + 4 * next));
          const h3 = multiplyAdd(h4, t, v128.load(row + 3 * next)), h2 = multiplyAdd(h3, t, v128.load(row + 2 * next));
          const h1 = multiplyAdd(h2, t, v128.load(row + next)), h = multiplyAdd(h1, t, v128.load(row));
          if (derivatives) {
            const s3 = multiplyAdd(h5, t, h4), s2 = multiplyAdd(s3, t, h3), s1 = multiplyAdd(s2, t, h2);
            const first = multiplyAdd(s1, t, h1), second = multiplyAdd(multiplyAdd(multiplyAdd(h5, t, s3), t, s2), t, s1);
            gvv = dimension == 2 ? second : multiplyAdd(gvv, v, gv);
            gv = dimension == 2 ? first : multiplyAdd(gv, v, g);
            if (dimension == 3) { guv = multiplyAdd(guv, v, gu); gu = multiplyAdd(gu, v, first); guu = multiplyAdd(guu, v, second); }
          }
          g = dimension == 2 ? h : multiplyAdd(g, v, h);
        } while (dimension == 3 && (row -= 48) >= pair);
      }
      f = multiplyAdd(g, power, f);
      if (derivatives) {
        fw = multiplyAdd(g, slope, fw); fww = multiplyAdd(g, bend, fww);
        if (dimension > 1) { fv = multiplyAdd(gv, power, fv); fvw = multiplyAdd(gv, slope, fvw); fvv = multiplyAdd(gvv, power, fvv); }
        if (dimension > 2) { fu = multiplyAdd(gu, power, fu); fuw = multiplyAdd(gu, slope, fuw); fuv = multiplyAdd(guv, power, fuv); fuu = multiplyAdd(guu, power, fuu); }
        // The product rule, for the next two powers: w^2 times these.
        bend = multiplyAdd(bend, ww, multiplyAdd(slope, f64x2.splat(w + w), power));
        slope = multiplyAdd(slope, ww, f64x2.mul(power, f64x2.splat(w + w)));
      }
      power = f64x2.mul(power, ww);
    }

    const to = out + at, du = load<f64>(PLACE, 8), dv = load<f64>(PLACE, 24), dw = load<f64>(PLACE, 40);
    put(spline, 0, to, stride, f, scale);
    if (!derivatives) continue;
    put(spline, 3, to, stride, fw, scale * dw);
    if (dimension > 1) put(spline, 2, to, stride, fv, scale * dv);
    if (dimension > 2) put(spline, 1, to, stride, fu, scale * du);
    if (!hessian) continue;
    put(spline, 9, to, stride, fww, 2 * scale * dw * dw);
    if (dimension > 1) { put(spline, 7, to, stride, fvv, 2 * scale * dv * dv); put(spline, 8, to, stride, fvw, scale * dv * dw); }
    if (dimension > 2) { put(spline, 4, to, stride, fuu, 2 * scale * du * du); put(spline, 5, to, stride, fuv, scale * du * dv); put(spline, 6, to, stride, fuw, scale * du * dw); }
  }
}

export function evaluate(dimension: i32, order: i32, count: i32, spline: usize, points: usize, out: usize): void {
  const stride = <usize>count << 3;
  if (order > 0) {
    if (dimension == 1) evaluateAll(1, true, order > 1, stride, spline, points, out);
    else if (dimension == 2) evaluateAll(2, true, order > 1, stride, spline, points, out);
    else evaluateAll(3, true, order > 1, stride, spline, points, out);
  } else if (dimension == 1) evaluateAll(1, false, false, stride, spline, points, out);
  else if (dimension == 2) evaluateAll(2, false, false, stride, spline, points, out);
  else evaluateAll(3, false, false, stride, spline, points, out);
}
