// Quintic B-splines on a grid: their coefficients from samples, and their value, gradient and Hessian at points.
import { multiplyAdd } from './parts/elementary';

/** 120 times the weights of the six nodes around a point, as polynomials in its fraction t: a row for each power. */
const BASIS = memory.data<f64>([
  1, 26, 66, 26, 1, 0,
  -5, -50, 0, 50, 5, 0,
  10, 20, -60, 20, 10, 0,
  -10, 20, 0, -20, 10, 0,
  5, -20, 30, -20, 5, 0,
  -1, 5, -10, 10, -5, 1,
], 16);

/** For each axis: six weights for the value, six for the first derivative, and six for the second. */
const WEIGHTS = memory.data(3 * 144, 16);

/** An axis is three float64 (origin, 1 / spacing, last position) and a uint32 (bytes between nodes). */
const AXIS_BYTES: usize = 32;

/** Horner's rule, carrying the derivatives along, for two of the six nodes. */
@inline function pairWeights(derivatives: bool, pair: usize, t: v128, inverseStep: f64, out: usize): void {
  const basis = BASIS + pair;
  let slope = v128.load(basis, 240);
  let value = multiplyAdd(slope, t, v128.load(basis, 192));
  let bend = slope;
  slope = multiplyAdd(slope, t, value);
  value = multiplyAdd(value, t, v128.load(basis, 144));
  bend = multiplyAdd(bend, t, slope);
  slope = multiplyAdd(slope, t, value);
  value = multiplyAdd(value, t, v128.load(basis, 96));
  bend = multiplyAdd(bend, t, slope);
  slope = multiplyAdd(slope, t, value);
  value = multiplyAdd(value, t, v128.load(basis, 48));
  bend = multiplyAdd(bend, t, slope);
  slope = multiplyAdd(slope, t, value);
  value = multiplyAdd(value, t, v128.load(basis));
  v128.store(out + pair, value);
  if (!derivatives) return;
  v128.store(out + pair, f64x2.mul(slope, f64x2.splat(inverseStep)), 48);
  v128.store(out + pair, f64x2.mul(bend, f64x2.splat(2 * inverseStep * inverseStep)), 96);
}

/** Fills an axis's weights, and returns the offset of its first node. Beyond the ends the spline is constant. */
@inline function locate(derivatives: bool, axis: usize, x: f64, weights: usize): usize {
  const inverseStep = load<f64>(axis, 8);
  const free = (x - load<f64>(axis)) * inverseStep;
  const last = load<f64>(axis, 16);
  const position = free < 2 ? 2 : free > last ? last : free;
  const node = floor(position);
  const t = f64x2.splat(position - node); // NaN passes through, and spoils every weight.
  const scale = position == free ? inverseStep : 0;
  pairWeights(derivatives, 0, t, scale, weights);
  pairWeights(derivatives, 16, t, scale, weights);
  pairWeights(derivatives, 32, t, scale, weights);
  return node == node ? <usize>(<i32>node - 2) * load<u32>(axis, 24) : 0;
}

@inline function weighted(weights: usize, a: v128, b: v128, c: v128, d: v128, e: v128, f: v128): v128 {
  const low = multiplyAdd(a, v128.load64_splat(weights), multiplyAdd(b, v128.load64_splat(weights, 8), f64x2.mul(c, v128.load64_splat(weights, 16))));
  const high = multiplyAdd(d, v128.load64_splat(weights, 24), multiplyAdd(e, v128.load64_splat(weights, 32), f64x2.mul(f, v128.load64_splat(weights, 40))));
  return f64x2.add(low, high);
}

@inline function put(targets: usize, index: usize, at: usize, lanes: v128, scale: f64): void {
  store<f64>(load<usize>(targets + 4 * index) + at, scale * (f64x2.extract_lane(lanes, 0) + f64x2.extract_lane(lanes, 1)));
}

/** The axes are called u, v, w. The last, w, is always there, and runs along the lanes; 2-D has v and w. */
@inline function evaluateAll(dimension: i32, derivatives: bool, count: i32, axes: usize, coefficients: usize, sources: usize, targets: usize): void {
  const U = WEIGHTS, V = WEIGHTS + 144, W = WEIGHTS + 288;
  const scale: f64 = dimension == 1 ? 1.0 / 120 : dimension == 2 ? 1.0 / 14400 : 1.0 / 1728000;
  const planeBytes = <usize>load<u32>(axes, 24);
  const rowBytes = <usize>load<u32>(axes + AXIS_BYTES, 24);
  const zero = f64x2.splat(0);
  for (let at: usize = 0; at < <usize>count << 3; at += 8) {
    let plane = coefficients + locate(derivatives, axes + 2 * AXIS_BYTES, load<f64>(load<usize>(sources, 8) + at), W);
    if (dimension > 1) plane += locate(derivatives, axes + AXIS_BYTES, load<f64>(load<usize>(sources, 4) + at), V);
    if (dimension > 2) plane += locate(derivatives, axes, load<f64>(load<usize>(sources) + at), U);
    let f = zero, fu = zero, fv = zero, fw = zero, fuu = zero, fuv = zero, fuw = zero, fvv = zero, fvw = zero, fww = zero;
    let layer: usize = 0;
    do {
      let g = zero, gv = zero, gw = zero, gvv = zero, gvw = zero, gww = zero;
      for (let pair: usize = 0; pair < 48; pair += 16) {
        const first = plane + pair;
        let h = v128.load(first);
        if (dimension > 1) {
          const a = h, b = v128.load(first + rowBytes), c = v128.load(first + 2 * rowBytes);
          const d = v128.load(first + 3 * rowBytes), e = v128.load(first + 4 * rowBytes), k = v128.load(first + 5 * rowBytes);
          h = weighted(V, a, b, c, d, e, k);
          if (derivatives) {
            const hv = weighted(V + 48, a, b, c, d, e, k);
            gv = multiplyAdd(hv, v128.load(W + pair), gv);
            gvw = multiplyAdd(hv, v128.load(W + pair, 48), gvw);
            gvv = multiplyAdd(weighted(V + 96, a, b, c, d, e, k), v128.load(W + pair), gvv);
          }
        }
        g = multiplyAdd(h, v128.load(W + pair), g);
        if (derivatives) {
          gw = multiplyAdd(h, v128.load(W + pair, 48), gw);
          gww = multiplyAdd(h, v128.load(W + pair, 96), gww);
        }
      }
      if (dimension < 3) {
        f = g; fv = gv; fw = gw; fvv = gvv; fvw = gvw; fww = gww;
        break;
      }
      const value = v128.load64_splat(U + layer);
      f = multiplyAdd(value, g, f);
      if (derivatives) {
        const slope = v128.load64_splat(U + layer, 48);
        fv = multiplyAdd(value, gv, fv); fw = multiplyAdd(value, gw, fw);
        fvv = multiplyAdd(value, gvv, fvv); fvw = multiplyAdd(value, gvw, fvw); fww = multiplyAdd(value, gww, fww);
        fu = multiplyAdd(slope, g, fu); fuv = multiplyAdd(slope, gv, fuv); fuw = multiplyAdd(slope, gw, fuw);
        fuu = multiplyAdd(v128.load64_splat(U + layer, 96), g, fuu);
      }
      plane += planeBytes;
    } while ((layer += 8) < 48);

    put(targets, 0, at, f, scale);
    if (!derivatives) continue;
    put(targets, 3, at, fw, scale); put(targets, 9, at, fww, scale);
    if (dimension > 1) { put(targets, 2, at, fv, scale); put(targets, 7, at, fvv, scale); put(targets, 8, at, fvw, scale); }
    if (dimension > 2) {
      put(targets, 1, at, fu, scale); put(targets, 4, at, fuu, scale); put(targets, 5, at, fuv, scale); put(targets, 6, at, fuw, scale);
    }
  }
}

/** `sources` holds the addresses of the rows u, v, w; `targets` those of the ten rows of a 3-D jet. */
export function evaluate(dimension: i32, derivatives: bool, count: i32, axes: usize, coefficients: usize, sources: usize, targets: usize): void {
  if (derivatives) {
    if (dimension == 1) evaluateAll(1, true, count, axes, coefficients, sources, targets);
    else if (dimension == 2) evaluateAll(2, true, count, axes, coefficients, sources, targets);
    else evaluateAll(3, true, count, axes, coefficients, sources, targets);
  } else if (dimension == 1) evaluateAll(1, false, count, axes, coefficients, sources, targets);
  else if (dimension == 2) evaluateAll(2, false, count, axes, coefficients, sources, targets);
  else evaluateAll(3, false, count, axes, coefficients, sources, targets);
}
