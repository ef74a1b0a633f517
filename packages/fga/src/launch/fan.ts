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
  const level = Math.hypot(x, y);
  const upward: Direction = [(z * x) / level, (z * y) / level, -level];
  return [[], [[y, -x, 0] as const], [upward, [-y / level, x / level, 0] as const]][dimension - 1];
}

/** A direction, turned by an angle towards a unit vector across it. */
export function turned(direction: Direction, unit: Direction, angle: number): Direction {
  const along = (axis: number): number => Math.cos(angle) * direction[axis] + Math.sin(angle) * unit[axis];
  return [along(0), along(1), along(2)];
}

/**
 * Rays with H = 1, and with a column of the Jacobian for each angle. `turns` has a row of angles for each of those, by which
 * the directions are first turned. `densities` are det(dP/dangles, P) in the frame: the weight of an angle in the plane waves.
 */
export function launchRays(
  { branch, integrator, frame }: Pick<Fan, 'branch' | 'integrator' | 'frame'>,
  directions: readonly Direction[],
  turns: (angle: number, ray: number) => number = () => 0,
): { rays: RayBundle; densities: Float64Array } {
  const [d, count] = [frame.origin.length, directions.length];
  // The direction, and then the unit vectors across it, on the problem's axes: d rows for each.
  const [vectors, coordinates] = [new Float64Array(d * d * count), new Float64Array(2 * d * count)];
  for (let ray = 0; ray < count; ray++) {
    const units = [directions[ray], ...across(directions[ray], d)];
    for (let unit = 0; unit < d; unit++) {
      const turn = unit > 0 ? turns(unit - 1, ray) : 1;
      for (let i = 0, at = unit * d * count + ray; i < d; i++, at += count) {
        for (let j = i; j < d; j++) vectors[at] += frame.axes[2 * d * (d + i) + d + j] * units[unit][j];
        coordinates[(d + i) * count + ray] += turn * vectors[at];
      }
    }
  }
  frame.origin.forEach((x, axis) => coordinates.fill(x, axis * count, (axis + 1) * count));
  const jet = evaluateAt(branch.hamiltonian, { count, coordinates }, 1);
  for (let at = d * count; at < coordinates.length; at++) coordinates[at] /= jet[at % count];
  const rays = new RayBundle(branch.hamiltonian, integrator, { count, coordinates }, d - 1);
  for (let angle = 0; angle < d - 1; angle++) {
    rays.jacobian(angle, angle).fill(0);
    const [rows, first] = [frame.origin.map((_, i) => rays.jacobian(d + i, angle)), (angle + 1) * d * count];
    for (let ray = 0; ray < count; ray++) {
      let rise = 0;
      for (let j = 0; j < d; j++) rise += vectors[first + j * count + ray] * jet[(1 + d + j) * count + ray];
      for (let i = 0; i < d; i++)
        rows[i][ray] = (vectors[first + i * count + ray] - coordinates[(d + i) * count + ray] * rise) / jet[ray];
    }
  }
  return { rays, densities: jet.slice(0, count).map((frequency) => frequency ** -d) };
}
