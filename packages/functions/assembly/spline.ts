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
/** For each axis and two points: t, the factor of a derivative, and the index of the first node. */
const PLACE = memory.data(3 * 48, 16);
/** For two points: the polynomials in w that are left of the value and of the derivatives along v, vv, u, uv and uu. */
const ALONG_W = memory.data(2 * 6 * 48, 16);
const NUMBERS = memory.data<f64>([2, 6755399441055742], 16);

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

/** Sets an axis's place for two points. Beyond the ends the spline is constant. NaN passes through, and spoils the whole jet. */
@inline function locate(index: usize, spline: usize, points: usize, stride: usize): void {
  const axis = spline + index * AXIS_BYTES, place = PLACE + 48 * index, least = v128.load64_splat(NUMBERS), scale = v128.load64_splat(axis, 8);
  const free = f64x2.mul(f64x2.sub(v128.load(points + stride * load<u32>(axis, 28)), v128.load64_splat(axis)), scale);
  const inside = f64x2.pmin(f64x2.pmax(least, free), v128.load64_splat(axis, 16)), node = f64x2.floor(inside);
  v128.store(place, f64x2.sub(v128.or(inside, f64x2.ne(free, free)), node));
  v128.store(place, v128.and(scale, f64x2.eq(inside, free)), 16);
  // Adding 1.5 * 2^52 - 2 leaves node - 2 in the low bits.
  v128.store(place, f64x2.add(node, v128.load64_splat(NUMBERS, 8)), 32);
}

/** Horner's rule along u and v for one point. Second derivatives come at half their size. The powers of w run along the lanes. */
@inline function reduce(dimension: i32, derivatives: bool, slot: usize, u: v128, v: v128, out: usize): void {
  const zero = f64x2.splat(0), t = dimension == 2 ? v : u, next: usize = dimension == 2 ? 48 : 288;
  for (let pair = slot; pair < slot + 48; pair += 16, out += 16) {
    let g = zero, gu = zero, gv = zero, guu = zero, guv = zero, gvv = zero;
    if (dimension == 1) g = v128.load(pair);
    else {
      // In 3-D the results along u are the terms of Horner's rule along v.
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
    v128.store(out, g);
    if (derivatives && dimension > 1) { v128.store(out, gv, 48); v128.store(out, gvv, 96); }
    if (derivatives && dimension > 2) { v128.store(out, gu, 144); v128.store(out, guv, 192); v128.store(out, guu, 240); }
  }
}

@inline function put(spline: usize, entry: usize, out: usize, stride: usize, values: v128): void {
  v128.store(out + stride * load<u32>(spline + 4 * entry, 96), values);
}

/** A coefficient of polynomial `kind` in ALONG_W, with the two points along the lanes. */
@inline function coefficient(kind: usize, power: usize): v128 {
  const at = ALONG_W + 48 * kind + 8 * power;
  return v128.load64_lane(at + 288, v128.load64_zero(at), 1);
}

/** Horner's rule along w. Writes `scale` times the value and up to `order` derivatives, to these entries of the jet. */
@inline function finish(kind: usize, order: i32, scale: v128, value: usize, slope: usize, spline: usize, out: usize, stride: usize): void {
  const w = v128.load(PLACE, 96), dw = v128.load(PLACE, 112);
  const h5 = coefficient(kind, 5), h4 = multiplyAdd(h5, w, coefficient(kind, 4)), h3 = multiplyAdd(h4, w, coefficient(kind, 3));
  const h2 = multiplyAdd(h3, w, coefficient(kind, 2)), h1 = multiplyAdd(h2, w, coefficient(kind, 1));
  put(spline, value, out, stride, f64x2.mul(scale, multiplyAdd(h1, w, coefficient(kind, 0))));
  if (order < 1) return;
  const s3 = multiplyAdd(h5, w, h4), s2 = multiplyAdd(s3, w, h3), s1 = multiplyAdd(s2, w, h2), once = f64x2.mul(scale, dw);
  put(spline, slope, out, stride, f64x2.mul(once, multiplyAdd(s1, w, h1)));
  if (order > 1) put(spline, 9, out, stride, f64x2.mul(f64x2.mul(once, f64x2.add(dw, dw)), multiplyAdd(multiplyAdd(multiplyAdd(h5, w, s3), w, s2), w, s1)));
}

@inline function evaluateAll(dimension: i32, derivatives: bool, order: i32, stride: usize, spline: usize, points: usize, out: usize): void {
  const slotBytes: usize = dimension == 1 ? 48 : dimension == 2 ? 288 : 1728;
  const tags = spline + HEADER_BYTES, slots = tags + 4 * SLOTS, coefficients = slots + slotBytes * SLOTS;
  for (let next: usize = 0; next < stride; next += 16) {
    // With an odd number of points, the last pair steps back by one.
    const at = min(next, stride - 16), to = out + at;
    if (dimension > 2) locate(0, spline, points + at, stride);
    if (dimension > 1) locate(1, spline, points + at, stride);
    locate(2, spline, points + at, stride);
    for (let place = PLACE, reduced = ALONG_W; place < PLACE + 16; place += 8, reduced += 288) {
      const i = dimension > 2 ? load<u32>(place, 32) : 0, j = dimension > 1 ? load<u32>(place, 80) : 0, k = load<u32>(place, 128);
      const nodes = coefficients + i * load<u32>(spline, 24) + j * load<u32>(spline + AXIS_BYTES, 24) + 8 * k;
      // These primes keep the cells of a compact region apart.
      const index = <usize>(1031 * i + 67 * j + k) % SLOTS, slot = slots + slotBytes * index;
      if (load<usize>(tags + 4 * index) != nodes) fillSlot(dimension, spline, nodes, slot);
      store<usize>(tags + 4 * index, nodes);
      reduce(dimension, derivatives, slot, v128.load64_splat(place), v128.load64_splat(place, 48), reduced);
    }

    const scale = f64x2.splat(dimension == 1 ? 1.0 / 120 : dimension == 2 ? 1.0 / 14400 : 1.0 / 1728000);
    finish(0, derivatives ? order : 0, scale, 0, 3, spline, to, stride);
    if (!derivatives || dimension == 1) continue;
    const du = v128.load(PLACE, 16), dv = v128.load(PLACE, 64), ofU = f64x2.mul(scale, du), ofV = f64x2.mul(scale, dv);
    finish(1, order - 1, ofV, 2, 8, spline, to, stride);
    if (dimension == 3) finish(3, order - 1, ofU, 1, 6, spline, to, stride);
    if (order < 2) continue;
    finish(2, 0, f64x2.mul(ofV, f64x2.add(dv, dv)), 7, 0, spline, to, stride);
    if (dimension == 3) { finish(4, 0, f64x2.mul(ofU, dv), 5, 0, spline, to, stride); finish(5, 0, f64x2.mul(ofU, f64x2.add(du, du)), 4, 0, spline, to, stride); }
  }
}

// Each dimension is an export of its own, so that the engine optimises only those in use. `count` is at least 2.

export function evaluate1(order: i32, count: i32, spline: usize, points: usize, out: usize): void {
  evaluateAll(1, true, order, <usize>count << 3, spline, points, out);
}

export function evaluate2(order: i32, count: i32, spline: usize, points: usize, out: usize): void {
  if (order > 0) evaluateAll(2, true, order, <usize>count << 3, spline, points, out);
  else evaluateAll(2, false, 0, <usize>count << 3, spline, points, out);
}

export function evaluate3(order: i32, count: i32, spline: usize, points: usize, out: usize): void {
  if (order > 0) evaluateAll(3, true, order, <usize>count << 3, spline, points, out);
  else evaluateAll(3, false, 0, <usize>count << 3, spline, points, out);
}
