// The first term that FGA leaves out: the true weight is a (1 + b), and |b| is the asymptotic error.
//
// In units of the width, with H the Hamiltonian, dz = dq - i dk at the start and D = dQ + i dK along the ray, let
//   W = 1 / Z,   N = dz(Q) W,   d~ = W' dz,   lambda = d~ log(m(q) sqrt(det Z)),   Lambda = N : DD - i dK . D.
// Expanding H about the centre, and turning each power of (x - Q) into -dz(W .) by parts, gives
//   i b' = Lambda^2 H / 8 - lambda . D Lambda H / 2 + d~N : DDD H / 6 + (lambda lambda - d~ lambda) : DD H / 2 + h,
// where N is held fixed inside Lambda, and h is what the square root of L adds to H for a second-order equation.
// Taking m at the centre and not at x adds the change in lambda . grad(m) / m - N : Hess(m) / (2 m).
//
// Derivatives are differences on a stencil along the n = 2d axes.
import { complex, get, inverse, minus, plus, real, scaled, set, times, timesI } from '../../core/assembly/lib/complex';
import { hessianRow } from '../../core/src/contracts/jet';
import { first, pairOf, second, setStencil } from './lib/stencil';
import { clearZ, cofactor, loadZ } from './lib/weight-matrix';

const POINTS = 43;
// Fields on the stencil, component by component.
const fieldW = memory.data(9 * POINTS * 16, 16);
const fieldN = memory.data(9 * POINTS * 16, 16);
const fieldDD = memory.data(9 * POINTS * 16, 16);
const fieldScalar = memory.data(POINTS * 16, 16);
const hessianOffsets = memory.data(36 * 4, 4);
const gamma = memory.data(36 * 16, 16);
const bendOfLog = memory.data(9 * 16, 16);
const slopeOfLog = memory.data(3 * 16, 16);
const lambda = memory.data(3 * 16, 16);

let d = 0;
let n = 0;
let points = 0;
let width = 0.0, overWidth = 0.0;
/** The distance between rows, and between stencil points, of the inputs. */
let stride = 0;
let probes = 0;

@inline function component(field: usize, i: i32, j: i32): usize {
  return field + <usize>((3 * i + j) * POINTS * 16);
}

/** What a derivative along this axis gains in units of the width. */
@inline function unit(axis: i32): f64 {
  return axis < d ? width : overWidth;
}

/** dz (sign -1) or D (sign 1) along axis k. */
function firstComplex(field: usize, k: i32, sign: f64): v128 {
  return plus(first(field, k), scaled(timesI(first(field, d + k)), sign));
}

function secondDz(field: usize, j: i32, k: i32): v128 {
  const mixed = plus(second(field, j, d + k), second(field, d + j, k));
  return minus(minus(second(field, j, k), second(field, d + j, d + k)), timesI(mixed));
}

/** d~ along axis j. */
function firstTilde(field: usize, j: i32): v128 {
  let sum = complex(0);
  for (let k = 0; k < d; k++) sum = plus(sum, times(get(component(fieldW, k, j), 0), firstComplex(field, k, -1)));
  return sum;
}

/** Where the second derivative along a and b lies in a jet of the Hamiltonian, in numbers. */
@inline function hessianAt(a: i32, b: i32): i32 {
  return load<i32>(hessianOffsets + (<usize>(6 * a + b) << 2));
}

@inline function hessian(jet: usize, point: i32, a: i32, b: i32): f64 {
  return real(jet, hessianAt(a, b) + point * probes) * unit(a) * unit(b);
}

@inline function jacobian(state: usize, point: i32, i: i32, j: i32): f64 {
  return real(state, (n + 1 + i * n + j) * stride + point * probes);
}

/** Fills in m(q)^2 det Z, relative to the centre's, and on the axes W and N. */
function readRays(state: usize, amplitudes: usize): void {
  const area = width * width;
  clearZ();
  for (let point = 0; point < points; point++) {
    const determinant = loadZ(d, state + (<usize>((n + 1) * stride + point * probes) << 3), stride, area);
    const m = real(amplitudes, point * probes);
    set(fieldScalar, point, scaled(determinant, m * m));
    if (point > 2 * n) continue;

    const reciprocal = inverse(determinant);
    for (let i = 0; i < d; i++) for (let j = 0; j < d; j++) set(component(fieldW, j, i), point, times(cofactor(i, j), reciprocal));
    for (let i = 0; i < d; i++) {
      for (let j = 0; j < d; j++) {
        let sum = complex(0);
        for (let k = 0; k < d; k++) {
          const dzQ = complex(jacobian(state, point, i, k), -jacobian(state, point, i, d + k) * overWidth * overWidth);
          sum = plus(sum, times(dzQ, get(component(fieldW, k, j), point)));
        }
        set(component(fieldN, i, j), point, sum);
      }
    }
  }
  const norm = inverse(get(fieldScalar, 0));
  for (let point = 0; point < points; point++) set(fieldScalar, point, times(get(fieldScalar, point), norm));
}

/** The terms with DD H and DDD H. Leaves lambda for the others. */
function amplitudeTerms(jet: usize): v128 {
  for (let j = 0; j < d; j++) {
    set(slopeOfLog, j, scaled(firstComplex(fieldScalar, j, -1), 0.5));
    set(lambda, j, scaled(firstTilde(fieldScalar, j), 0.5));
    for (let i = 0; i <= j; i++) {
      const bend = minus(scaled(secondDz(fieldScalar, j, i), 0.5), scaled(times(get(slopeOfLog, j), get(slopeOfLog, i)), 2));
      set(bendOfLog, 3 * i + j, bend);
      set(bendOfLog, 3 * j + i, bend);
    }
  }
  let sum = complex(0);
  for (let j = 0; j < d; j++) {
    for (let l = 0; l <= j; l++) {
      const dd = component(fieldDD, j, l);
      for (let point = 0; point <= 2 * n; point++) {
        const re = hessian(jet, point, j, l) - hessian(jet, point, d + j, d + l);
        set(dd, point, complex(re, hessian(jet, point, j, d + l) + hessian(jet, point, d + j, l)));
      }
      let third = complex(0);
      let tildeLambda = complex(0);
      for (let k = 0; k < d; k++) {
        third = plus(third, times(firstTilde(component(fieldN, j, l), k), firstComplex(dd, k, 1)));
        tildeLambda = plus(tildeLambda, times(firstTilde(component(fieldW, k, j), l), get(slopeOfLog, k)));
        for (let i = 0; i < d; i++)
          tildeLambda = plus(tildeLambda, times(get(bendOfLog, 3 * k + i), times(get(component(fieldW, k, j), 0), get(component(fieldW, i, l), 0))));
      }
      const spread = times(minus(times(get(lambda, j), get(lambda, l)), tildeLambda), get(dd, 0));
      sum = plus(sum, scaled(plus(scaled(third, 1.0 / 6), scaled(spread, 0.5)), j == l ? 1 : 2));
    }
  }
  return sum;
}

/** The terms with Lambda H. Lambda is gamma : Hess, with both triangles of gamma gathered into the lower. */
function lambdaTerms(jet: usize): v128 {
  for (let j = 0; j < d; j++) {
    for (let l = 0; l < d; l++) {
      const entry = get(component(fieldN, j, l), 0);
      const identity = complex(j == l ? 1 : 0);
      set(gamma, j * n + l, scaled(entry, j == l ? 1 : 2));
      set(gamma, (d + j) * n + l, timesI(minus(scaled(entry, 2), identity)));
      set(gamma, (d + j) * n + d + l, scaled(minus(identity, entry), j == l ? 1 : 2));
    }
  }
  memory.fill(fieldScalar, 0, POINTS * 16);
  for (let a = 0; a < n; a++) {
    for (let b = 0; b <= a; b++) {
      const factor = scaled(get(gamma, a * n + b), unit(a) * unit(b));
      const row = hessianAt(a, b);
      for (let point = 0; point < points; point++) set(fieldScalar, point, plus(get(fieldScalar, point), scaled(factor, real(jet, row + point * probes))));
    }
  }
  let sum = complex(0);
  for (let a = 0; a < n; a++) for (let b = 0; b <= a; b++) sum = plus(sum, scaled(times(get(gamma, a * n + b), second(fieldScalar, a, b)), 0.125));
  for (let j = 0; j < d; j++) sum = minus(sum, scaled(times(get(lambda, j), firstComplex(fieldScalar, j, 1)), 0.5));
  return sum;
}

/** grad(m) / m along axis i, and Hess(m) / m. */
@inline function slopeOfM(m: usize, i: i32): f64 {
  return (width * real(m, (1 + i) * probes)) / real(m, 0);
}

@inline function bendOfM(m: usize, i: i32, j: i32): f64 {
  return (width * width * real(m, <i32>hessianRow(d, i, j) * probes)) / real(m, 0);
}

/** Writes entry (i, j) of G at `count` points of the stencil. */
function setMetric(jet: usize, from: i32, count: i32, i: i32, j: i32): void {
  for (let point = from; point < from + count; point++) {
    const velocities = real(jet, (1 + d + i) * stride + point * probes) * real(jet, (1 + d + j) * stride + point * probes);
    set(fieldScalar, point, complex(velocities * overWidth * overWidth + real(jet, point * probes) * hessian(jet, point, d + i, d + j)));
  }
}

/** h, from (H + h) # (H + h) = Weyl symbol of -m div(G / m^2 grad(m .)), with G = Hess_k(H^2) / 2. */
function rootTerm(jet: usize, m: usize): v128 {
  let sum = complex(0);
  for (let i = 0; i < d; i++) {
    for (let j = 0; j < d; j++) {
      // The differences along i and j read only the centre and three pairs of points.
      setMetric(jet, 0, 1, i, j);
      setMetric(jet, 1 + 2 * i, 2, i, j);
      if (i != j) { setMetric(jet, 1 + 2 * j, 2, i, j); setMetric(jet, pairOf(i, j), 2, i, j); }
      const moyal = hessian(jet, 0, i, j) * hessian(jet, 0, d + i, d + j) - hessian(jet, 0, i, d + j) * hessian(jet, 0, d + i, j);
      sum = plus(sum, scaled(plus(second(fieldScalar, i, j), complex(moyal)), 0.25));
      sum = minus(sum, scaled(first(fieldScalar, i), slopeOfM(m, j)));
      sum = minus(sum, scaled(get(fieldScalar, 0), bendOfM(m, i, j) - 2 * slopeOfM(m, i) * slopeOfM(m, j)));
    }
  }
  return scaled(sum, 0.5 / real(jet, 0));
}

function centringTerm(m: usize): v128 {
  let sum = complex(0);
  for (let j = 0; j < d; j++) {
    sum = plus(sum, scaled(get(lambda, j), slopeOfM(m, j)));
    for (let l = 0; l < d; l++) sum = minus(sum, scaled(get(component(fieldN, j, l), 0), 0.5 * bendOfM(m, j, l)));
  }
  return sum;
}

/**
 * Writes b' and the centring term for each probe. The rays' `state` and their `amplitudes` m(q) lie on the stencil at
 * the start; the Hamiltonian's `jet` lies on the stencil round the present centre, and `m` is m's jet at that centre.
 */
export function correction(
  dimension: i32, count: i32, gaussianWidth: f64, stepQ: f64, stepK: f64, secondOrder: bool,
  state: usize, amplitudes: usize, jet: usize, m: usize, out: usize,
): void {
  d = dimension;
  n = 2 * d;
  points = 1 + n + n * n;
  probes = count;
  stride = points * count;
  for (let i = 0; i < 36; i++) store<i32>(hessianOffsets + (<usize>i << 2), <i32>hessianRow(n, i / 6, i % 6) * stride);
  width = gaussianWidth;
  overWidth = 1 / width;
  setStencil(n, d, stepQ / width, stepK * width);
  for (let probe = 0; probe < count; probe++) {
    const at = <usize>probe << 3;
    readRays(state + at, amplitudes + at);
    let sum = amplitudeTerms(jet + at);
    sum = plus(sum, lambdaTerms(jet + at));
    if (secondOrder) sum = plus(sum, rootTerm(jet + at, m + at));
    set(out, 2 * probe, scaled(timesI(sum), -1));
    set(out, 2 * probe + 1, centringTerm(m + at));
  }
}
