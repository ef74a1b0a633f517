// What a point source sends out in one mode of a system. With P the mode's projector and m its amplitude, the plane wave of
// slowness K gets m^2 P force, and -i omega m^2 P (moment K): the scalar fan times a pattern f over the directions.
//
// A beam takes f at its own real angle, where the exact sum over plane waves has a complex one. To first order that
// leaves out -Lap f / (2 omega t (aperture - i)), with the Laplacian on the sphere: the near field. So it is added.
import { evaluateAt, pointsFrom, type Source } from '@frozenwave/core';
import { addProduct } from '../propagate/transport.js';
import { type Direction, DirectionGrid } from './directions.js';
import { across, type Fan, fromFrame, turned } from './fan.js';

/** A force or a moment, but not both, since they differ in their spectra. */
export type Radiation = Pick<Source, 'force' | 'moment'>;

/** The angle of the differences that give the Laplacian. */
const ANGLE = 1e-2;

export function radiationsOf({ force, moment }: Source): (Radiation | undefined)[] {
  return force || moment ? [force && { force }, moment && { moment }].filter((part) => !!part) : [undefined];
}

function patternAt(
  { branch, frame }: Pick<Fan, 'branch' | 'frame'>,
  { force, moment }: Radiation,
  directions: readonly Direction[],
): Float64Array {
  const [d, count] = [frame.origin.length, directions.length];
  const points = pointsFrom(directions.map((direction) => [...frame.origin, ...fromFrame(frame, direction, d)]));
  const frequencies = evaluateAt(branch.hamiltonian, points);
  const [given, pattern, projector] = [2 * d, 2 * d, 2 * d * d].map((rows) => new Float64Array(rows * count));
  for (let i = 0; i < d; i++)
    for (let ray = 0; ray < count; ray++)
      given[2 * i * count + ray] =
        force?.[i] ??
        moment![i].reduce((sum, entry, j) => sum + entry * points.coordinates[(d + j) * count + ray], 0) /
          frequencies[ray];
  branch.polarisation!.projector.evaluate(points, projector);
  addProduct(pattern, projector, given, count, frame.amplitude ** 2);
  return pattern;
}

/** f and its Laplacian for these directions, with two rows for each component. */
export function radiatedVectors(
  fan: Pick<Fan, 'branch' | 'frame'>,
  radiation: Radiation,
  directions: readonly Direction[],
): Float64Array[] {
  const d = fan.frame.origin.length;
  const pattern = patternAt(fan, radiation, directions);
  const laplacian = new Float64Array(pattern.length);
  for (let angle = 0; angle < d - 1; angle++) {
    for (const turn of [-ANGLE, ANGLE]) {
      const beside = patternAt(
        fan,
        radiation,
        directions.map((direction) => turned(direction, across(direction, d)[angle], turn)),
      );
      beside.forEach((value, i) => (laplacian[i] += (value - pattern[i]) / ANGLE ** 2));
    }
  }
  return [pattern, laplacian];
}

/**
 * The mean square of f over the directions, and the size of Lap f + (d - 1) f beside f. That ratio follows the next term of
 * the near field, which a pattern of degree 1, such as an explosion's, does not have.
 */
export function measurePattern(
  fan: Pick<Fan, 'branch' | 'frame'>,
  radiation: Radiation,
): { strength: number; lobes: number } {
  const d = fan.frame.origin.length;
  const grid = new DirectionGrid(d, Math.PI / 8);
  const directions = Array.from({ length: grid.count }, (_, index) => grid.direction(index));
  const [pattern, laplacian] = radiatedVectors(fan, radiation, directions);
  const squares = pattern.reduce((sum, value) => sum + value * value, 0);
  const beyond = laplacian.reduce((sum, value, i) => sum + (value + (d - 1) * pattern[i]) ** 2, 0);
  return { strength: squares / grid.count, lobes: Math.sqrt(beyond / squares) };
}
