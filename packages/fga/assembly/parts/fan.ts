// The stored rays of a fan, and how their nodes are written.
import { real } from '../../../core/assembly/lib/complex';
import { AMPLITUDE, CORRECTION, GRAM_OF_B, GRAM_OF_D, NODE, POSITION, RATE, SLOWNESS, SPREAD } from '../lib/node-layout';

export let d = 0, rays = 0, nodeCount = 0;
export let aperture = 0.0, firstTime = 0.0, step = 0.0;
/** The nodes, ray by ray. */
export let paths: usize = 0;

export function setFan(dimension: i32, rayCount: i32, nodes: i32, fanAperture: f64, start: f64, interval: f64, address: usize): void {
  d = dimension; rays = rayCount; nodeCount = nodes; aperture = fanAperture; firstTime = start; step = interval; paths = address;
}

/** Two columns of the Jacobian, each as B and then D. */
const COLUMNS = memory.data(96, 16);
const NO_ORIGIN = memory.data(24, 16);

/** Writes a vector (Q - origin, P), whose components lie `stride` numbers apart, in the frame. Its blocks are triangular. */
@inline function toFrame(vector: usize, stride: i32, origin: usize, inverse: usize, out: usize): void {
  const n = 2 * d, ofP = inverse + (<usize>(n * d + d) << 3), slowness = vector + (<usize>(d * stride) << 3);
  const x = real(vector, 0) - real(origin, 0), y = d > 1 ? real(vector, stride) - real(origin, 1) : 0, z = d > 2 ? real(vector, 2 * stride) - real(origin, 2) : 0;
  const p = real(slowness, 0), q = d > 1 ? real(slowness, stride) : 0, r = d > 2 ? real(slowness, 2 * stride) : 0;
  store<f64>(out, real(inverse, 0) * x);
  store<f64>(out, d > 1 ? real(inverse, n) * x + real(inverse, n + 1) * y : 0, 8);
  store<f64>(out, d > 2 ? real(inverse, 12) * x + real(inverse, 13) * y + real(inverse, 14) * z : 0, 16);
  store<f64>(out, real(ofP, 0) * p + (d > 1 ? real(ofP, 1) * q : 0) + (d > 2 ? real(ofP, 2) * r : 0), 24);
  store<f64>(out, (d > 1 ? real(ofP, n + 1) * q : 0) + (d > 2 ? real(ofP, 8) * r : 0), 32);
  store<f64>(out, d > 2 ? real(ofP, 14) * r : 0, 40);
}

@inline export function dot(a: usize, b: usize): f64 {
  return real(a, 0) * real(b, 0) + real(a, 1) * real(b, 1) + real(a, 2) * real(b, 2);
}

/** Of ofB B'B + ofD D'D, at a planner's node. */
@inline export function largestEigenvalue(node: usize, ofB: f64, ofD: f64): f64 {
  const first = ofB * real(node, GRAM_OF_B) + ofD * real(node, GRAM_OF_D), last = ofB * real(node, GRAM_OF_B + 2) + ofD * real(node, GRAM_OF_D + 2);
  const mixed = ofB * real(node, GRAM_OF_B + 1) + ofD * real(node, GRAM_OF_D + 1);
  return (first + last) / 2 + Math.sqrt(((first - last) * (first - last)) / 4 + mixed * mixed);
}

/** Writes node `index` of every ray, from a bundle's rows of `stride` numbers. A ray's amplitude is its weight times its root. */
export function storeNodes(index: i32, stride: i32, state: usize, origin: usize, inverse: usize, rates: usize, roots: usize, weights: usize): void {
  for (let ray = 0; ray < rays; ray++, state += 8, rates += 8) {
    const node = paths + <usize>(ray * nodeCount + index) * 8 * NODE;
    toFrame(state, stride, origin, inverse, node + 8 * POSITION);
    toFrame(rates, stride, NO_ORIGIN, inverse, node + 8 * (POSITION + RATE));
    v128.store(node + 8 * AMPLITUDE, f64x2(real(weights, ray) * real(roots, ray), real(weights, ray) * real(roots, stride + ray)));
    v128.store(node + 8 * CORRECTION, f64x2(0, 0));
  }
}

/** The same for the planner's nodes. D is taken across the slowness. */
export function storePlanningNodes(index: i32, stride: i32, state: usize, origin: usize, inverse: usize): void {
  memory.fill(COLUMNS, 0, 96);
  for (let ray = 0; ray < rays; ray++, state += 8) {
    const node = paths + <usize>(ray * nodeCount + index) * 8 * NODE, p = node + 8 * SLOWNESS;
    toFrame(state, stride, origin, inverse, node + 8 * POSITION);
    for (let column = 0; column < d - 1; column++) toFrame(state + 8 * (2 * d + 1 + column) * stride, (d - 1) * stride, NO_ORIGIN, inverse, COLUMNS + 48 * column);
    for (let entry = 0; entry < 3; entry++) {
      const a = COLUMNS + 48 * (entry >> 1), b = COLUMNS + 48 * min(entry, 1), held = entry == 0 || d == 3;
      store<f64>(node + 8 * (GRAM_OF_B + entry), held ? dot(a, b) : 0);
      store<f64>(node + 8 * (GRAM_OF_D + entry), held ? dot(a + 24, b + 24) - (dot(a + 24, p) * dot(b + 24, p)) / dot(p, p) : 0);
    }
    store<f64>(node + 8 * SPREAD, Math.sqrt(largestEigenvalue(node, 1, 0)));
  }
}
