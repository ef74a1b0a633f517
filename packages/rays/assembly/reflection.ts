// One step for rays that may meet a plane. Each takes parts of its own length: up to the plane, and on from it.
// There the normal parts of K and of the Jacobian change their signs. The mirrored medium has a kink, so the Hessian of H
// holds a delta function, and the Jacobian jumps: dK_n gains -J dQ_n / |Q_n'|, where J is the jump of dH/dx_n.
// src/reflection.ts drives it, and takes the parts with the user's integrator.
import { real } from '../../core/assembly/lib/complex';
import { axisOf, clamp, columns, d, highOf, isFlipped, lowOf, mirrors, shiftOf, write } from './parts/mirrors';
export { flipRays, flipRow, fold, setMirrors, unfold } from './parts/mirrors';

/** A step that ends within this fraction of its own approach from a plane may have read the medium beyond it. */
const NEAR = 0.25;
/** A ray first goes this part of the predicted way, so that no stage lies beyond the plane, unless the way is `SHORT`. */
const UNDERSHOOT = 0.98;
/** As fractions of the step: a short way, and one that is taken as none. */
const SHORT = 0.05, ARRIVED = 1e-6;
/** A ray that falls back on a plane within this fraction of the step slides along it. */
const SHORTEST_HOP = 1.0 / 64;
/** A reflected ray starts this far inside, relative to its coordinate, so that rounding leaves it in its new cell. */
const CLEARANCE = 1e-13;
/** For each mirror, the least and the greatest coordinate at which the medium is read. */
const LIMITS = memory.data(48, 16);

/** What is known of a ray during the step. */
@unmanaged
class Lane {
  ray!: i32;
  /** The axis along which it slides, or -1. */
  sliding!: i32;
  /** Whether its next part is still to be chosen. */
  undecided!: bool;
  /** The mirror that has just reflected it, or -1; the sign of that plane's normal; and dH/dx_n before. */
  mirror!: i32;
  inward!: f64;
  slope!: f64;
  /** The time that it has left. */
  left!: f64;
}

/** The room that `listNear` needs for each ray. */
export function laneBytes(): i32 { return <i32>offsetof<Lane>(); }

// See `listNear` and `begin`.
let count = 0, stride = 0, size = 0;
let step = 0.0;
let lanes: usize = 0, cells: usize = 0, state: usize = 0, fractions: usize = 0, motion: usize = 0;

@inline function laneAt(index: i32): Lane { return changetype<Lane>(lanes + index * laneBytes()); }
@inline function stateRows(): i32 { return 2 * d + 1 + 2 * d * columns; }

/** Lists in `out` the rays that may have touched a plane between `start` and `end`: to come back, one must turn. */
export function listNear(start: usize, end: usize, rays: i32, rayCells: usize, out: usize): i32 {
  stride = rays; cells = rayCells; lanes = out; count = 0;
  for (let ray = 0; ray < stride; ray++) {
    let near = false;
    for (let mirror = 0; mirror < mirrors && !near; mirror++) {
      const q = axisOf(mirror) * stride + ray, k = q + d * stride, ahead = real(end, q) + NEAR * (real(end, q) - real(start, q));
      near = isFinite(real(start, q) + real(start, k)) && !(ahead > lowOf(mirror) && ahead < highOf(mirror) && real(start, k) * real(end, k) >= 0);
    }
    if (near) laneAt(count++).ray = ray;
  }
  return count;
}

/** Gathers those rays into `rows` of `length` numbers. A last row holds each one's next part, as a fraction of the step. */
export function begin(start: usize, wholeStep: f64, length: i32, rows: usize, motionRows: usize): void {
  step = wholeStep; size = length; state = rows; fractions = rows + (<usize>(stateRows() * size) << 3); motion = motionRows;
  for (let index = 0; index < size; index++)
    for (let row = 0, ray = laneAt(index < count ? index : 0).ray; row < stateRows(); row++) write(state, row * size + index, real(start, row * stride + ray));
  memory.fill(fractions, 0, <usize>size << 3);
  for (let index = 0; index < count; index++) {
    const lane = laneAt(index);
    lane.sliding = -1; lane.mirror = -1; lane.left = step;
  }
  // A medium may have no derivatives on the plane itself.
  for (let mirror = 0; mirror < mirrors; mirror++) {
    let reach = 0.0;
    for (let index = 0; index < count; index++) reach = max(reach, abs(real(state, axisOf(mirror) * size + index)));
    const low = lowOf(mirror), high = highOf(mirror);
    write(LIMITS, 2 * mirror, isFinite(low) ? low + CLEARANCE * (reach + abs(low)) : low);
    write(LIMITS, 2 * mirror + 1, isFinite(high) ? high - CLEARANCE * (reach + abs(high)) : high);
  }
}

/** Puts rays that lie beyond a plane on it, and holds the sliding ones there. */
export function confine(rows: usize): void {
  for (let mirror = 0; mirror < mirrors; mirror++) {
    for (let index = 0, axis = axisOf(mirror), at = axis * size; index < size; index++, at++) {
      write(rows, at, clamp(real(rows, at), real(LIMITS, 2 * mirror), real(LIMITS, 2 * mirror + 1)));
      if (index < count && laneAt(index).sliding == axis) write(rows, at + d * size, 0);
    }
  }
}

/** Writes the points (Q, K) at which the rays' motion is measured. */
export function confinedPoints(out: usize): void {
  memory.copy(out, state, <usize>(2 * d * size) << 3);
  confine(out);
}

/** Counts the last part as taken, and says whether any ray goes on. */
export function goesOn(): bool {
  let any = false;
  for (let index = 0; index < count; index++) {
    const lane = laneAt(index), fraction = real(fractions, index);
    lane.left = fraction == lane.left / step ? 0 : lane.left - fraction * step;
    write(fractions, index, 0);
    lane.undecided = lane.left != 0;
    for (let mirror = 0; mirror < mirrors; mirror++) {
      const x = real(state, axisOf(mirror) * size + index);
      if (x < lowOf(mirror) || x > highOf(mirror)) lane.undecided = true;
    }
    if (lane.undecided) any = true;
  }
  return any;
}

// For each axis in turn, `motion` has a row of each of these.
@inline function velocity(axis: i32, index: i32): f64 { return real(motion, 3 * axis * size + index); }
@inline function acceleration(axis: i32, index: i32): f64 { return real(motion, (3 * axis + 1) * size + index); }
@inline function slopeOfH(axis: i32, index: i32): f64 { return real(motion, (3 * axis + 2) * size + index); }

/** When depth + speed t + rate t^2 / 2 falls through 0. It is negative for a ray that has just passed. */
function timeToPlane(depth: f64, speed: f64, rate: f64): f64 {
  const root = Math.sqrt(speed * speed - 2 * rate * depth);
  if (speed < 0 && root >= 0) return (2 * depth) / (root - speed);
  return rate < 0 ? (speed + (root >= 0 ? root : 0)) / -rate : Infinity;
}

/** Turns a ray that has arrived. Its Jacobian waits for the motion after that. */
function reflect(index: i32, mirror: i32, inward: f64): void {
  const lane = laneAt(index), axis = axisOf(mirror), plane = inward > 0 ? lowOf(mirror) : highOf(mirror), at = mirror * stride + lane.ray;
  write(cells, at, real(cells, at) + (isFlipped(real(cells, at)) ? inward : -inward));
  const scale = abs(plane) + abs(shiftOf(mirror, real(cells, at))) + abs(velocity(axis, index)) * step;
  write(state, axis * size + index, plane + inward * CLEARANCE * scale);
  write(state, (d + axis) * size + index, -real(state, (d + axis) * size + index));
  lane.mirror = mirror; lane.inward = inward; lane.slope = slopeOfH(axis, index);
}

function reflectJacobian(index: i32): void {
  const lane = laneAt(index), axis = axisOf(lane.mirror);
  const focusing = (-lane.inward * (lane.slope + slopeOfH(axis, index))) / abs(velocity(axis, index));
  for (let j = 0; j < columns; j++) {
    const q = (2 * d + 1 + axis * columns + j) * size + index, k = q + d * columns * size;
    write(state, q, -real(state, q));
    write(state, k, focusing * real(state, q) - real(state, k));
  }
  lane.mirror = -1;
}

/** Reflects a ray that has arrived, or else sets its next part. */
function decide(index: i32): void {
  const lane = laneAt(index);
  let soonest = Infinity, nearest = 0, normal = 0.0;
  for (let mirror = 0; mirror < mirrors; mirror++) {
    for (let inward = 1.0, axis = axisOf(mirror); inward >= -1 && lane.sliding != axis; inward -= 2) {
      const depth = inward * (real(state, axis * size + index) - (inward > 0 ? lowOf(mirror) : highOf(mirror)));
      if (depth == Infinity) continue;
      const speed = inward * velocity(axis, index), time = timeToPlane(depth, speed, inward * acceleration(axis, index));
      if (speed >= 0 && time < SHORTEST_HOP * step) lane.sliding = axis;
      else if (time < soonest) { soonest = time; nearest = mirror; normal = inward; }
    }
  }
  if (abs(soonest) <= ARRIVED * step) return reflect(index, nearest, normal);
  lane.undecided = false;
  write(fractions, index, min(soonest > SHORT * step ? UNDERSHOOT * soonest : soonest, lane.left) / step);
  if (real(fractions, index) != 0) return;
  for (let mirror = 0; mirror < mirrors; mirror++) {
    const at = axisOf(mirror) * size + index;
    write(state, at, clamp(real(state, at), lowOf(mirror), highOf(mirror)));
  }
}

/** Chooses the next parts from the motion. Says whether it must be measured again, since a ray was reflected. */
export function plan(): bool {
  let again = false;
  for (let index = 0; index < count; index++) {
    const lane = laneAt(index);
    if (lane.mirror >= 0) reflectJacobian(index);
    if (lane.undecided) decide(index);
    if (lane.undecided) again = true;
  }
  return again;
}

/** Writes the rays back to the bundle's rows, and zeros for them to the rows of its `error`, if any. One with time left is lost. */
export function end(out: usize, error: usize): void {
  confine(state);
  for (let index = 0; index < count; index++) {
    for (let row = 0, lane = laneAt(index); row < stateRows(); row++) {
      write(out, row * stride + lane.ray, lane.left == 0 ? real(state, row * size + index) : NaN);
      if (error) write(error, row * stride + lane.ray, 0);
    }
  }
}
