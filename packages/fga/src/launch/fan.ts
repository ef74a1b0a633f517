// A point source as a fan: one ray for each direction, which serves every frequency since the branch is homogeneous.
// Lengths are measured in the source's frame, where the medium at the source is isotropic with the speed 1.
import {
  type Branch,
  cholesky,
  evaluateAt,
  hessianRow,
  type Integrator,
  type Points,
  pointsFrom,
} from '@frozenwave/core';
import { RayBundle } from '@frozenwave/rays';
import { type Direction, DirectionGrid } from './directions.js';
import type { ModeBranch } from './system.js';

export interface SourceFrame {
  readonly origin: readonly number[];
  /** The 2d x 2d matrix that takes (x, p) from the frame to the problem's axes, and its inverse. */
  readonly axes: Float64Array;
  readonly inverse: Float64Array;
  /** The volume of the frame's unit cube, and the branch's amplitude m at the source. */
  readonly volume: number;
  readonly amplitude: number;
}

/** A ray of a fan, with its weight in the quadrature over directions. */
export interface FanRay {
  readonly direction: Direction;
  readonly weight: number;
  /** The times between which it may reach an output, where that is known. */
  readonly window?: readonly [number, number];
}

/** What moves the rays of a fan. They are stored at the ends of `steps` steps. */
export interface Fan {
  readonly branch: ModeBranch;
  readonly integrator: Integrator;
  readonly frame: SourceFrame;
  readonly aperture: number;
  readonly step: number;
  readonly steps: number;
}

/** The frame's metric is Hess(H^2 / 2), averaged over directions: exact where the slowness surface is an ellipsoid. */
export function frameOf({ hamiltonian, amplitude }: Branch, origin: readonly number[]): SourceFrame {
  const d = origin.length;
  const grid = new DirectionGrid(d, Math.PI / 4);
  const starts = Array.from({ length: grid.count }, (_, index) => [...origin, ...grid.direction(index).slice(0, d)]);
  const jet = evaluateAt(hamiltonian, pointsFrom(starts), 2);
  const metric = Array.from({ length: d * d }, (_, entry) => {
    const [i, j] = [d + Math.floor(entry / d), d + (entry % d)];
    const at = (row: number, index: number): number => jet[row * grid.count + index];
    const value = (index: number): number =>
      at(0, index) * at(hessianRow(2 * d, i, j), index) + at(1 + i, index) * at(1 + j, index);
    return starts.reduce((sum, _start, index) => sum + value(index) / grid.count, 0);
  });
  // With the metric C C', x = C x' and p = C^-T p'.
  const factor = cholesky(metric, d);
  const [axes, inverse] = [new Float64Array(4 * d * d), new Float64Array(4 * d * d)];
  let volume = 1;
  for (let i = 0; i < d; i++) {
    volume *= factor[i * d + i];
    for (let j = 0; j <= i; j++) {
      let entry = i === j ? 1 : 0;
      for (let k = j; k < i; k++) entry -= factor[i * d + k] * inverse[2 * d * k + j];
      axes[2 * d * i + j] = inverse[2 * d * (d + j) + d + i] = factor[i * d + j];
      inverse[2 * d * i + j] = axes[2 * d * (d + j) + d + i] = entry / factor[i * d + i];
    }
  }
  return { origin, axes, inverse, volume, amplitude: evaluateAt(amplitude, pointsFrom([origin]))[0] };
}

/** A vector of the frame on the problem's axes: a position's offset for `block` 0, and a slowness for `block` d. */
export function fromFrame({ axes, origin }: SourceFrame, vector: ArrayLike<number>, block: number): number[] {
  const d = origin.length;
  return origin.map((_, i) =>
    origin.reduce((sum, _value, j) => sum + axes[2 * d * (block + i) + block + j] * vector[j], 0),
  );
}

/** Points in the frame, as rows of `length` numbers that start with three coordinates. */
export function pointsInFrame(
  { inverse, origin }: SourceFrame,
  { count, coordinates }: Points,
  length: number,
): Float64Array {
  const [d, out] = [origin.length, new Float64Array(length * count)];
  for (let i = 0; i < d; i++)
    for (let j = 0; j <= i; j++)
      for (let point = 0; point < count; point++)
        out[length * point + i] += inverse[2 * d * i + j] * (coordinates[j * count + point] - origin[j]);
  return out;
}

/** Unit vectors across a direction, which with it as the last make a right-handed frame. */
export function across([x, y, z]: Direction, dimension: number): Direction[] {
  if (dimension < 3) return dimension === 2 ? [[y, -x, 0]] : [];
  const level = Math.sqrt(x * x + y * y);
  return [
    [(z * x) / level, (z * y) / level, -level],
    [-y / level, x / level, 0],
  ];
}

/** A direction, turned by an angle towards a unit vector across it. */
export function turned(direction: Direction, unit: Direction, angle: number): Direction {
  const along = (axis: number): number => Math.cos(angle) * direction[axis] + Math.sin(angle) * unit[axis];
  return [along(0), along(1), along(2)];
}

/** For each ray, its direction and then the unit vectors across it, as slownesses on the problem's axes: d rows for each. */
function basesOf({ origin: { length: d }, axes }: SourceFrame, directions: readonly Direction[]): Float64Array {
  const count = directions.length;
  const [inFrame, bases] = [new Float64Array(9), new Float64Array(d * d * count)];
  for (let ray = 0; ray < count; ray++) {
    const units = across(directions[ray], d);
    for (let unit = 0; unit < d; unit++) inFrame.set(unit > 0 ? units[unit - 1] : directions[ray], 3 * unit);
    for (let row = 0; row < d * d; row++) {
      const [unit, i] = [Math.floor(row / d), row % d];
      for (let j = i; j < d; j++) bases[row * count + ray] += axes[2 * d * (d + i) + d + j] * inFrame[3 * unit + j];
    }
  }
  return bases;
}

/** Adds to each row of `sum` the same row of `rows`, times a factor for each column. */
function addScaledRows(sum: Float64Array, rows: Float64Array, factors: Float64Array): void {
  for (let i = 0; i < sum.length; i++) sum[i] += rows[i] * factors[i % factors.length];
}

/** Writes the derivative of P = k / H(k) along the vector `unit`, for one axis. All have a row for each axis. */
function writeTangent(
  out: Float64Array,
  axis: number,
  unit: Float64Array,
  slowness: Float64Array,
  jet: Float64Array,
  count: number,
): void {
  for (let ray = 0; ray < count; ray++) {
    let rise = 0;
    for (let at = ray; at < unit.length; at += count) rise += unit[at] * jet[count + unit.length + at];
    out[ray] = (unit[axis * count + ray] - slowness[axis * count + ray] * rise) / jet[ray];
  }
}

/**
 * Rays with H = 1, and with a column of the Jacobian for each angle. `turns` has a row of angles for each of those, by which
 * the directions are first turned. `densities` are det(dP/dangles, P) in the frame: the weight of an angle in the plane waves.
 */
export function launchRays(
  { branch, integrator, frame }: Pick<Fan, 'branch' | 'integrator' | 'frame'>,
  directions: readonly Direction[],
  turns: readonly Float64Array[] = [],
): { rays: RayBundle; densities: Float64Array } {
  const [d, count, bases] = [frame.origin.length, directions.length, basesOf(frame, directions)];
  const [direction, ...units] = frame.origin.map((_, unit) => bases.subarray(unit * d * count, (unit + 1) * d * count));
  turns.forEach((angles, angle) => addScaledRows(direction, units[angle], angles));
  const start = { count, coordinates: new Float64Array(2 * d * count) };
  frame.origin.forEach((x, axis) => start.coordinates.fill(x, axis * count, (axis + 1) * count));
  const slowness = start.coordinates.subarray(d * count);
  slowness.set(direction);
  const jet = evaluateAt(branch.hamiltonian, start, 1);
  const inverses = jet.slice(0, count).map((frequency) => 1 / frequency);
  addScaledRows(slowness.fill(0), direction, inverses);
  const rays = new RayBundle(branch.hamiltonian, integrator, start, d - 1);
  units.forEach((unit, angle) => {
    rays.jacobian(angle, angle).fill(0);
    for (let axis = 0; axis < d; axis++) writeTangent(rays.jacobian(d + axis, angle), axis, unit, slowness, jet, count);
  });
  return { rays, densities: inverses.map((inverse) => inverse ** d) };
}
