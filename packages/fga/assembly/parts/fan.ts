// The stored rays of a fan: writing them, and a rough list of their arrivals for the planner.
import { real } from '../../../core/assembly/lib/complex';
import { AMPLITUDE, CORRECTION, NODE, POSITION, RATE, SLOWNESS, SPREAD, STRETCH } from '../lib/node-layout';

export let d = 0, rays = 0, nodeCount = 0;
export let aperture = 0.0, firstTime = 0.0, step = 0.0;
/** The nodes, ray by ray. */
export let paths: usize = 0;

export function setFan(dimension: i32, rayCount: i32, nodes: i32, fanAperture: f64, start: f64, interval: f64, address: usize): void {
  d = dimension; rays = rayCount; nodeCount = nodes; aperture = fanAperture; firstTime = start; step = interval; paths = address;
}

/** Two columns of the Jacobian, each as B and then D. */
const COLUMNS = memory.data(96, 16);

/** Writes a vector (Q - origin, P), whose components lie `stride` numbers apart, in the frame. */
function toFrame(vector: usize, stride: i32, origin: usize, inverse: usize, out: usize): void {
  for (let i = 0; i < 6; i++) {
    const block = i < 3 ? 0 : d, axis = i % 3;
    let sum = 0.0;
    for (let j = 0; axis < d && j < d; j++)
      sum += real(inverse, 2 * d * (block + axis) + block + j) * (real(vector, (block + j) * stride) - (origin && i < 3 ? real(origin, j) : 0));
    store<f64>(out + 8 * i, sum);
  }
}

@inline function dot(a: usize, b: usize): f64 {
  return real(a, 0) * real(b, 0) + real(a, 1) * real(b, 1) + real(a, 2) * real(b, 2);
}

/** Entry (a, b) of ofB B'B + ofD D'D, with D taken across the slowness p. */
@inline function gram(a: usize, b: usize, p: usize, ofB: f64, ofD: f64): f64 {
  return ofB * dot(a, b) + ofD * (dot(a + 24, b + 24) - (dot(a + 24, p) * dot(b + 24, p)) / dot(p, p));
}

function largestEigenvalue(p: usize, ofB: f64, ofD: f64): f64 {
  const first = gram(COLUMNS, COLUMNS, p, ofB, ofD), last = gram(COLUMNS + 48, COLUMNS + 48, p, ofB, ofD), mixed = gram(COLUMNS, COLUMNS + 48, p, ofB, ofD);
  return (first + last) / 2 + Math.sqrt(((first - last) * (first - last)) / 4 + mixed * mixed);
}

/** Writes node `index` of every ray, from a bundle's rows of `stride` numbers. A ray's amplitude is its weight times its root. */
export function storeNodes(index: i32, stride: i32, state: usize, rates: usize, roots: usize, weights: usize, origin: usize, inverse: usize): void {
  const area = aperture * (firstTime + index * step);
  memory.fill(COLUMNS, 0, 96);
  for (let ray = 0; ray < rays; ray++, state += 8, rates += 8) {
    const node = paths + <usize>(ray * nodeCount + index) * 8 * NODE;
    toFrame(state, stride, origin, inverse, node + 8 * POSITION);
    toFrame(rates, stride, 0, inverse, node + 8 * (POSITION + RATE));
    for (let column = 0; column < d - 1; column++) toFrame(state + 8 * (2 * d + 1 + column) * stride, (d - 1) * stride, 0, inverse, COLUMNS + 48 * column);
    v128.store(node + 8 * AMPLITUDE, f64x2(real(weights, ray) * real(roots, ray), real(weights, ray) * real(roots, stride + ray)));
    v128.store(node + 8 * CORRECTION, f64x2(0, 0));
    store<f64>(node + 8 * STRETCH, largestEigenvalue(node + 8 * SLOWNESS, 1 / area, area));
    store<f64>(node + 8 * SPREAD, largestEigenvalue(node + 8 * SLOWNESS, 1, 0));
  }
}

/**
 * Lists where rays pass balls, each of which is a centre, a radius, and the first and last times that count. A ray
 * stands for its neighbours within the angle `spacing`. An entry is the ray, the ball, the time, the distance from the
 * ball, the radius of the ray's tube, and the stretch. Writes as many as there is room for, and returns how many there are.
 */
export function listArrivals(balls: usize, count: i32, spacing: f64, reach: f64, out: usize, room: i32): i32 {
  let found = 0;
  for (let ray = 0; ray < rays; ray++) {
    for (let index = 0, ball = balls; index < count; index++, ball += 48) {
      const radius = real(ball, 3), first = <i32>max<f64>(0, real(ball, 4) / step), last = <i32>min<f64>(nodeCount - 1, real(ball, 5) / step + 1);
      let node = paths + <usize>(ray * nodeCount + first) * 8 * NODE, before = 0.0;
      for (let at = first; at <= last; at++, node += 8 * NODE) {
        const p = node + 8 * SLOWNESS, after = dot(p, ball) - dot(p, node + 8 * POSITION);
        // At either end, the ray may arrive at a part of the ball and not at its centre.
        const grazes = ((at == first && after <= 0) || (at == last && after > 0)) && after * after <= radius * radius * dot(p, p);
        const crosses = before > 0 && after <= 0, back = crosses ? after / (after - before) : 0;
        before = after;
        if (!crosses && !grazes) continue;
        const previous = crosses ? node - 8 * NODE : node, time = firstTime + (at - back) * step;
        let squared = 0.0;
        for (let axis = 0; axis < d; axis++) squared += (real(ball, axis) - (1 - back) * real(node, POSITION + axis) - back * real(previous, POSITION + axis)) ** 2;
        const gap = d == 1 ? 0 : max<f64>(0, Math.sqrt(squared) - radius), tube = spacing * ((1 - back) * Math.sqrt(real(node, SPREAD)) + back * Math.sqrt(real(previous, SPREAD)));
        if (!(gap - tube <= Math.sqrt(2 * aperture * reach * (time + radius))) || found++ >= room) continue;
        v128.store(out, f64x2(ray, index));
        v128.store(out, f64x2(time, gap), 16);
        v128.store(out, f64x2(tube, (1 - back) * real(node, STRETCH) + back * real(previous, STRETCH)), 32);
        out += 48;
      }
    }
  }
  return found;
}
