// The first term that a fan leaves out: a beam's true amplitude is a (1 + b / omega). docs/mathematics.md derives it.
//
// All is in the source's frame. The rays fill a surface (Q, P)(y) in phase space, with y the d - 1 angles and then the
// time t. Test the wave against the Gaussian exp(-omega (i P.(x - Q) + G |x - Q|^2 / 2)) at a point of that surface.
// - The true wave gives a leading term times 1 + T / omega, where T obeys an equation along the ray. With z = P + i G Q,
//   A = (det(dz/dy) / density of the rays)^(-1/2), E = (H^2 - 1) / 2, and K_ij.. the derivatives of E along d/dx - i G d/dp,
//     T' = i (d_i (K_ij d_j A + A d_j K_ij / 4) / (2 A) + K_ijk d_j d_k Q_i / 24 - V / 2),   d_i = d/dz_i,
//   where V is what the operator's Weyl symbol adds to H^2.
// - The sum of beams gives the same leading term times 1 + (b + C) / omega, where Laplace's method gives C on the spot.
// So b = T - C. Derivatives along y are differences on a stencil of rays.
import { complex, get, inverse, minus, plus, real, scaled, set, times, timesI } from '../../core/assembly/lib/complex';
import { hessianRow } from '../../core/src/contracts/jet';
import {
  add, addProduct, cofactor, constant, derivative, determinant, entry, fromStencil, gaussianMean, integrate, newMatrix, part, product,
  reciprocal, relativePower, resetArena, Series, setEntry, useVariables,
} from './lib/series';
import { first, second, setStencil } from './lib/stencil';

const MOST_POINTS = 32;
const FIELD = memory.data(16 * MOST_POINTS, 16);
/** At each point, the gradient of H and then the Hessian of E, in rows of six. */
const JETS = memory.data(8 * 42 * MOST_POINTS, 16);
/** The change to the frame, as terms that are not 0: a factor, and the offsets in bytes of its source and of its sum. */
const TERMS = memory.data(16 * (18 + 21 * 9), 16);
const COVARIANCE = memory.data(16 * 9, 16);

let d = 0;
/** The points of a stencil, and the stencils in a call. */
let points = 0;
let count = 0;
/** The 2d x 2d matrix whose columns are the frame's axes of x and p, and its inverse. */
let axes: usize = 0;
let toFrame: usize = 0;
let termsEnd: usize = 0;
let sharpness = 0.0;
let angleOffset = 0.0;
let timeOffset = 0.0;

@inline function slope(point: i32, a: i32): f64 { return real(JETS, 42 * point + a); }
@inline function hessian(point: i32, a: i32, b: i32): f64 { return real(JETS, 42 * point + 6 + 6 * a + b); }

@inline function addTerm(factor: f64, row: i32, entry: i32): void {
  if (factor == 0) return;
  store<f64>(termsEnd, factor);
  store<i32>(termsEnd, 8 * row * (2 * points + 2 * d) * count, 8);
  store<i32>(termsEnd, 8 * entry, 12);
  termsEnd += 16;
}

function listTerms(): void {
  const n = 2 * d;
  termsEnd = TERMS;
  for (let a = 0; a < n; a++) {
    for (let i = a < d ? 0 : d, end = i + d; i < end; i++) {
      addTerm(real(axes, n * i + a), 1 + i, a);
      for (let b = 0; b <= a; b++)
        for (let j = b < d ? 0 : d, last = j + d; j < last; j++) addTerm(real(axes, n * i + a) * real(axes, n * j + b), <i32>hessianRow(n, i, j), 6 + 6 * a + b);
    }
  }
}

/** Takes the Hamiltonian's jets to the frame. They lie on the surface, then on a stencil in x, and then at +- each axis of p. */
function readJets(jets: usize): void {
  const n = 2 * d, all = 2 * points + n;
  memory.fill(JETS, 0, 8 * 42 * all);
  for (let point = 0; point < all; point++) {
    const jet = jets + (<usize>(point * count) << 3), out = JETS + 8 * 42 * point;
    for (let term = TERMS; term < termsEnd; term += 16) {
      const sum = out + load<usize>(term, 12);
      store<f64>(sum, load<f64>(sum) + load<f64>(term) * load<f64>(jet + load<usize>(term, 8)));
    }
    for (let a = 0; a < n; a++) {
      for (let b = 0; b <= a; b++) {
        const sum = real(jet, 0) * hessian(point, a, b) + slope(point, a) * slope(point, b);
        store<f64>(out + 8 * (6 + 6 * a + b), sum);
        store<f64>(out + 8 * (6 + 6 * b + a), sum);
      }
    }
  }
}

/** Component i, in the frame, of a vector (Q, P) whose components lie `stride` numbers apart. */
function inFrame(vector: usize, stride: i32, i: i32): f64 {
  let sum = 0.0;
  for (let j = i < d ? 0 : d, end = j + d; j < end; j++) sum += real(toFrame, 2 * d * i + j) * real(vector, j * stride);
  return sum;
}

/** The matrix dQ/dy (`block` 0) or dP/dy (`block` d). */
function tangents(state: usize, block: i32): usize {
  const matrix = newMatrix(), stride = points * count;
  for (let i = 0; i < d; i++) {
    for (let a = 0; a < d; a++) {
      for (let point = 0; point < points; point++) {
        const column = state + (<usize>((2 * d + 1 + a) * stride + point * count) << 3);
        set(FIELD, point, complex(a < d - 1 ? inFrame(column, (d - 1) * stride, block + i) : block == 0 ? slope(point, d + i) : -slope(point, i)));
      }
      setEntry(matrix, i, a, fromStencil(FIELD));
    }
  }
  return matrix;
}

@inline function kAt(point: i32, i: i32, j: i32): v128 {
  return complex(hessian(point, i, j) - sharpness * sharpness * hessian(point, d + i, d + j), -sharpness * (hessian(point, i, d + j) + hessian(point, d + i, j)));
}

/** d f / d z_i, to degree `degree`, where `inverted` is dy/dz. */
function alongZ(degree: i32, f: Series, inverted: usize, i: i32): Series {
  const sum = constant(degree);
  for (let a = 0; a < d; a++) addProduct(sum, entry(inverted, a, i), derivative(f, a));
  return sum;
}

/** V, for the operator -m div(g / m^2 grad(m .)) with g = Hess_p(E). `m` is the jet of the amplitude. */
function potential(m: usize): f64 {
  let sum = 0.0;
  for (let i = 0; i < d; i++) {
    for (let j = 0; j < d; j++) {
      let slopeI = 0.0, slopeJ = 0.0, bend = 0.0;
      for (let k = 0; k < d; k++) {
        slopeI += (real(axes, 2 * d * k + i) * real(m, (1 + k) * count)) / real(m, 0);
        slopeJ += (real(axes, 2 * d * k + j) * real(m, (1 + k) * count)) / real(m, 0);
        for (let l = 0; l < d; l++) bend += (real(axes, 2 * d * k + i) * real(axes, 2 * d * l + j) * real(m, <i32>hessianRow(d, k, l) * count)) / real(m, 0);
      }
      for (let point = 0; point < points; point++) set(FIELD, point, complex(hessian(points + point, d + i, d + j)));
      sum += f64x2.extract_lane(minus(scaled(second(FIELD, i, j), 0.25), scaled(first(FIELD, i), slopeJ)), 0);
      sum -= hessian(0, d + i, d + j) * (bend - 2 * slopeI * slopeJ);
    }
  }
  return sum;
}

/** T' */
function transport(ofQ: usize, ofP: usize, density: Series, m: usize): v128 {
  const z = newMatrix(), inverted = newMatrix(), gradient = newMatrix();
  for (let i = 0; i < d; i++) for (let a = 0; a < d; a++) setEntry(z, i, a, add(add(constant(2), entry(ofP, i, a)), entry(ofQ, i, a), complex(0, sharpness)));
  const volume = determinant(2, z), overVolume = reciprocal(volume), amplitude = relativePower(product(2, density, overVolume), 0.5);
  for (let i = 0; i < d; i++) for (let a = 0; a < d; a++) setEntry(inverted, a, i, product(1, cofactor(1, z, i, a), overVolume));
  for (let j = 0; j < d; j++) setEntry(gradient, 0, j, alongZ(1, amplitude, inverted, j));
  let sum = complex(0);
  for (let i = 0; i < d; i++) {
    const flux = constant(1);
    for (let j = 0; j < d; j++) {
      for (let point = 0; point < points; point++) set(FIELD, point, kAt(point, i, j));
      const k = fromStencil(FIELD), spread = constant(1);
      add(addProduct(flux, k, entry(gradient, 0, j)), alongZ(1, k, inverted, j), complex(0.25));
      for (let a = 0; a < d; a++) addProduct(spread, entry(ofQ, i, a), entry(inverted, a, j));
      for (let l = 0; l < d; l++) {
        const alongX = scaled(minus(kAt(points + 1 + 2 * l, i, j), kAt(points + 2 + 2 * l, i, j)), 0.5 / timeOffset);
        const alongP = scaled(minus(kAt(2 * points + 2 * l, i, j), kAt(2 * points + 1 + 2 * l, i, j)), 0.5 / angleOffset);
        sum = plus(sum, scaled(times(minus(alongX, scaled(timesI(alongP), sharpness)), get(alongZ(0, spread, inverted, l), 0)), 1.0 / 24));
      }
    }
    sum = plus(sum, scaled(get(alongZ(0, flux, inverted, i), 0), 0.5));
  }
  setStencil(d, 0, 0, timeOffset);
  return timesI(minus(sum, complex(potential(m) / 2)));
}

/** The first correction of Laplace's method for the integral of amplitude exp(-omega exponent), with amplitude(0) = 1. */
function laplace(amplitude: Series, exponent: Series): v128 {
  const bends = newMatrix(), quadratic = part(exponent, 2), cubic = part(exponent, 3);
  for (let i = 0; i < d; i++) for (let j = 0; j < d; j++) setEntry(bends, i, j, derivative(derivative(quadratic, i), j));
  const overVolume = inverse(get(determinant(0, bends), 0));
  for (let i = 0; i < d; i++) for (let j = 0; j <= i; j++) set(COVARIANCE, 3 * i + j, times(get(cofactor(0, bends, i, j), 0), overVolume));
  const quartic = addProduct(part(exponent, 4), part(amplitude, 1), cubic);
  const sextic = scaled(gaussianMean(product(6, cubic, cubic), COVARIANCE), 0.5);
  return plus(minus(gaussianMean(part(amplitude, 2), COVARIANCE), gaussianMean(quartic, COVARIANCE)), sextic);
}

/**
 * Writes C for each aperture. A beam's exponent is i t - |x - Q|^2 / (2 aperture t), on the plane P.(x - Q) = 0. With
 * w = G dQ - i dP taken across P, and s = 1 / (G + 1 / (aperture t)), the integral over that plane is Gaussian, about -s w.
 */
function conversion(state: usize, ofQ: usize, ofP: usize, density: Series, time: f64, apertures: usize, from: i32, to: i32, out: usize): void {
  if (from >= to) return;
  const slowness = newMatrix(), slopes = newMatrix();
  const fixed = constant(4), across = constant(4), along = constant(3), size = constant(2), bending = constant(2), alongRate = constant(2);
  for (let a = 0; a < d; a++) setEntry(slopes, 0, a, constant(3));
  for (let i = 0; i < d; i++) {
    const dQ = constant(3), dP = constant(3);
    for (let a = 0; a < d; a++) { integrate(dQ, entry(ofQ, i, a), a); integrate(dP, entry(ofP, i, a), a); }
    const p = add(constant(3, complex(inFrame(state, points * count, d + i))), dP);
    const w = add(add(constant(3), dQ, complex(sharpness)), dP, complex(0, -1));
    for (let a = 0; a < d; a++) addProduct(entry(slopes, 0, a), dP, entry(ofQ, i, a));
    addProduct(fixed, dQ, dQ, sharpness / 2);
    addProduct(across, w, w); addProduct(along, w, p); addProduct(size, p, p);
    addProduct(bending, w, entry(ofP, i, d - 1)); addProduct(alongRate, p, entry(ofP, i, d - 1));
    setEntry(slowness, 0, i, p);
  }
  // t - P(0).dQ has the gradient dP.dQ/dy.
  const action = constant(4), overSize = reciprocal(size);
  for (let a = 0; a < d; a++) integrate(action, entry(slopes, 0, a), a);
  add(fixed, action, complex(0, -1));
  addProduct(across, product(4, along, along), overSize, -1);
  addProduct(bending, product(2, along, alongRate), overSize, -1);

  for (let variant = from; variant < to; variant++) {
    const aperture = real(apertures, variant), area = constant(2, complex(aperture * time));
    set(area, d, complex(aperture));
    const rest = reciprocal(add(constant(2, complex(1)), area, complex(sharpness))), s = product(2, area, rest), z = newMatrix();
    for (let i = 0; i < d; i++) {
      for (let a = 0; a < d - 1; a++) setEntry(z, i, a, add(product(2, s, entry(ofP, i, a)), product(2, rest, entry(ofQ, i, a)), complex(0, -1)));
      setEntry(z, i, d - 1, entry(slowness, 0, i));
    }
    // The slope of the factor chi of assembly/arrivals.ts, with respect to |x - Q|^2.
    const chi = aperture == 0 ? complex(0) : scaled(times(complex(d == 2 ? -0.125 / aperture : 0, -0.5), inverse(complex(aperture, -1))), 1 / (time * time));
    const tilt = add(addProduct(constant(2, complex(1)), s, bending), across, times(chi, times(get(s, 0), get(s, 0))));
    const amplitude = product(2, relativePower(product(2, determinant(2, z), product(2, density, overSize)), 0.5), tilt);
    set(out, variant, plus(laplace(amplitude, addProduct(add(constant(4), fixed), across, s, -0.5)), scaled(times(chi, get(s, 0)), d - 1)));
  }
}

/** The stencils that `surround` and `correct` work on. */
export function setStencils(dimension: i32, stencils: i32, testSharpness: f64, angleStep: f64, timeStep: f64, frameAxes: usize, frameInverse: usize): void {
  d = dimension; points = 1 + d + d * d; count = stencils; axes = frameAxes; toFrame = frameInverse;
  sharpness = testSharpness; angleOffset = angleStep; timeOffset = timeStep;
  useVariables(d);
  listTerms();
}

/** Writes the points of `readJets`, a row for each of (Q, P). `moves` has a row of the offsets of those off the surface. */
export function surround(state: usize, moves: usize, out: usize): void {
  const bytes = <usize>(points * count) << 3;
  for (let row = 0; row < 2 * d; row++, state += bytes) {
    memory.copy(out, state, bytes);
    out += bytes;
    for (let move = 0; move < points + 2 * d; move++, moves += 8)
      for (let ray = 0; ray < count; ray++, out += 8) store<f64>(out, real(state, ray) + load<f64>(moves));
  }
}

/** For each stencil at `time`, writes T' and then C for the range of apertures that is `wanted`. `work` is the arena of the series. */
export function correct(time: f64, variants: i32, apertures: usize, wanted: usize, densities: usize, state: usize, jets: usize, m: usize, work: usize, out: usize): void {
  for (let ray: usize = 0; ray < <usize>count << 3; ray += 8, out += <usize>(1 + variants) << 4) {
    resetArena(work);
    setStencil(d, d - 1, angleOffset, timeOffset);
    readJets(jets + ray);
    const ofQ = tangents(state + ray, 0), ofP = tangents(state + ray, d);
    for (let point = 0; point < points; point++) set(FIELD, point, complex(real(densities + ray, point * count)));
    const density = fromStencil(FIELD);
    set(out, 0, transport(ofQ, ofP, density, m + ray));
    for (let variant = 1; variant <= variants; variant++) set(out, variant, complex(NaN, NaN));
    conversion(state + ray, ofQ, ofP, density, time, apertures, <i32>real(wanted + 2 * ray, 0), <i32>real(wanted + 2 * ray, 1), out + 16);
  }
}
