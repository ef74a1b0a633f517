// For the planner: a rough measure of what a fan's rays bring to the balls that cover the outputs.
import { real } from '../../../core/assembly/lib/complex';
import { ARRIVAL, BALL, NODE, POSITION, RAY_SUMS, SLOWNESS, SPREAD, TARGET_SUMS } from '../lib/node-layout';
import { aperture, d, dot, firstTime, largestEigenvalue, nodeCount, paths, step } from './fan';

/** A ray that is within reach counts with at least this part of its energy, so that a faint target still has rays. */
const LEAST_FALLOFF = 1e-12;

// See `setBalls`.
let balls = 0, targets = 0, found = 0, room = 0;
let spacing = 0.0, reach = 0.0, frequency = 0.0;
let weights: usize = 0, sums: usize = 0, list: usize = 0;

/**
 * A ray stands for its neighbours within `angle`, and is left out if its weight is 0. Its arrivals are added to its row of
 * `table`, and the first `most` of them all are listed in `out`.
 */
export function setBalls(count: i32, targetCount: i32, angle: f64, mostDelay: f64, meanFrequency: f64, rayWeights: usize, table: usize, out: usize, most: i32): void {
  balls = count; targets = targetCount; spacing = angle; reach = mostDelay; frequency = meanFrequency;
  weights = rayWeights; sums = table; list = out; room = most; found = 0;
}

@inline function overSection(length: f64): f64 { return d == 1 ? 1 : d == 2 ? length : length * length; }
@inline function add(row: usize, entry: i32, value: f64): void { store<f64>(row + 8 * entry, real(row, entry) + value); }

/** The largest eigenvalue of B'B / R + R D'D, with R the aperture times the time. */
@inline function stretchAt(node: usize, count: i32): f64 {
  const area = aperture * (firstTime + count * step);
  return largestEigenvalue(node, 1 / area, area);
}

/** The ray passes the ball at the fraction s of the step from its node `count`. */
function pass(ray: i32, count: i32, s: f64, ball: usize, index: i32): void {
  const node = paths + <usize>(ray * nodeCount + count) * 8 * NODE, next = node + 8 * NODE, radius = real(ball, 3), time = firstTime + (count + s) * step;
  let squared = 0.0;
  for (let axis = 0; axis < d; axis++) {
    const offset = real(ball, axis) - (1 - s) * real(node, POSITION + axis) - s * real(next, POSITION + axis);
    squared += offset * offset;
  }
  const gap = d == 1 ? 0 : max<f64>(0, Math.sqrt(squared) - radius), tube = spacing * ((1 - s) * real(node, SPREAD) + s * real(next, SPREAD));
  if (!(gap - tube <= Math.sqrt(2 * aperture * reach * (time + radius)))) return;

  // A tube of rays spreads its energy over its own section, the beam's, and the ball's.
  const range = max(time, radius), width = Math.sqrt((aperture * range) / frequency), away = max<f64>(0, gap - tube / 2) / width;
  const energy = (real(weights, ray) * real(ball, 6) * max(LEAST_FALLOFF, Math.exp(-away * away))) / overSection(width + radius + tube / 2);
  const gained = energy * overSection(range), stretch = (1 - s) * stretchAt(node, count) + s * stretchAt(next, count + 1), cube = stretch * stretch * stretch;
  const row = sums + <usize>(ray * (RAY_SUMS + targets * TARGET_SUMS)) * 8, own = row + <usize>(RAY_SUMS + <i32>real(ball, 7) * TARGET_SUMS) * 8;
  // It reaches every point of the ball within a diameter of this time.
  store<f64>(row, real(row, 2) > 0 ? min(real(row, 0), time - 2 * radius) : time - 2 * radius);
  store<f64>(row, max(real(row, 1), time + 2 * radius), 8);
  add(row, 2, real(ball, 6) * overSection(min<f64>(1, Math.sqrt(2 * aperture * range * reach) / radius)));
  add(own, 0, energy); add(own, 1, gained); add(own, 2, energy * cube); add(own, 3, gained * cube);
  if (found++ >= room) return;
  const out = list + <usize>(found - 1) * 8 * ARRIVAL;
  v128.store(out, f64x2(ray, index));
  v128.store(out, f64x2(time, energy), 16);
  v128.store(out, f64x2(gained, stretch), 32);
}

/** Finds where these steps pass the balls in `table`. Gives the number of arrivals so far. */
export function passBalls(steps: usize, length: i32, table: usize): i32 {
  for (let at = steps; at < steps + (<usize>length << 2); at += 4) {
    const ray = load<i32>(at) / nodeCount, count = load<i32>(at) - ray * nodeCount;
    if (real(weights, ray) == 0) continue;
    const node = paths + <usize>load<i32>(at) * 8 * NODE, p = node + 8 * SLOWNESS, q = p + 8 * NODE;
    const start = dot(p, node + 8 * POSITION), end = dot(q, node + 8 * (NODE + POSITION)), sizeAtStart = Math.sqrt(dot(p, p)), sizeAtEnd = Math.sqrt(dot(q, q));
    for (let index = 0, ball = table; index < balls; index++, ball += 8 * BALL) {
      const before = dot(p, ball) - start, after = dot(q, ball) - end, radius = real(ball, 3);
      if (!(before >= -radius * sizeAtStart && after <= radius * sizeAtEnd)) continue;
      const first = max<f64>(0, Math.floor(real(ball, 4) / step)), last = min<f64>(nodeCount - 2, Math.floor(real(ball, 5) / step));
      if (count < first || count > last) continue;
      // At either end, the ray may arrive at a part of the ball and not at its centre.
      if (before > 0 && after <= 0) pass(ray, count, before / (before - after), ball, index);
      else if (before <= 0 && count == first) pass(ray, count, 0, ball, index);
      else if (after > 0 && count == last) pass(ray, count, 1, ball, index);
    }
  }
  return found;
}
