// The planes of a problem, and the checks of all else against them.
import { type Boundary, depthInside, interiorOf } from '../contracts/boundary.js';
import type { InitialData } from '../contracts/initial-data.js';
import { evaluateAt } from '../contracts/medium.js';
import type { Problem } from '../contracts/problem.js';
import { InputError } from '../errors.js';
import { boundsOf, type Box, type Grid, gridPoints, hull, pointAt, pointsFrom, product } from '../geometry.js';
import { brief, briefPoint } from '../text.js';
import type { Point } from './positions.js';
import type { CheckedInput } from './schema.js';

/** The tail of the data, in relative L2 norm, that may lie beyond a plane and be cut off. */
const NEGLIGIBLE_TAIL = 1e-5;
/** By dimension: the points along each axis at which the data are measured. */
const DATA_POINTS = [1021, 97, 29];
/** The symbol is compared with its mirror image at this many points along each axis of a plane, to this relative error. */
const [PLANE_POINTS, UNEVEN] = [9, 1e-9];
/** A direction of no symmetry. */
const OBLIQUE = [0.48, 0.64, 0.6];

const placeOf = (planes: readonly Boundary[], plane: Boundary): string =>
  `boundaries[${planes.indexOf(plane)}], at ${brief(plane.at)}`;
const beyond = (planes: readonly Boundary[], plane: Boundary): string =>
  `beyond the plane of ${placeOf(planes, plane)}, whose \`side: ${plane.side}\` leaves only the coordinates ${plane.side === 'min' ? 'above' : 'below'} that`;

export function buildBoundaries(given: CheckedInput['boundaries'], dimension: number): Boundary[] {
  const planes = (given ?? []).map(({ side, type, ...places }, index): Boundary => {
    const key = `boundaries[${index}]`;
    const names = (['x', 'y', 'z'] as const).filter((name) => places[name] !== undefined);
    if (names.length !== 1)
      throw new InputError(key, 'needs just one of `x`, `y` and `z`, as in { z: 0, side: min, type: free }.');
    const [name] = names;
    if (dimension === 1 && name !== 'x')
      throw new InputError(`${key}.${name}`, 'is no axis of a 1-D problem. Use `x`.');
    return { axis: Math.min(dimension - 1, 'xyz'.indexOf(name)), at: places[name]!, side, type };
  });
  planes.forEach((plane, index) => {
    for (const other of planes.slice(0, index).filter(({ axis }) => axis === plane.axis)) {
      if (other.side === plane.side)
        throw new InputError(
          `boundaries[${index}]`,
          `closes the same side of the same axis as ${placeOf(planes, other)}. Remove one, or change its \`side\`.`,
        );
      if (depthInside(other, plane.at) <= 0)
        throw new InputError(
          `boundaries[${index}]`,
          `crosses ${placeOf(planes, other)}, and leaves no space. The plane with \`side: min\` must have the lesser coordinate.`,
        );
    }
  });
  return planes;
}

/** Throws if a source or a receiver lies beyond a plane, or a source on a free one. */
export function checkPositions(
  planes: readonly Boundary[],
  points: readonly Point[],
  kind: 'source' | 'receiver',
  key: string,
): void {
  for (const plane of planes) {
    const scale = points.reduce((most, point) => Math.max(most, Math.abs(point[plane.axis])), 0);
    for (const point of points) {
      const depth = depthInside(plane, point[plane.axis], scale);
      if (depth < 0)
        throw new InputError(
          key,
          `the ${kind} at ${briefPoint(point)} lies ${beyond(planes, plane)}. Move it, or correct the plane.`,
        );
      if (depth === 0 && kind === 'source' && plane.type === 'free')
        throw new InputError(
          key,
          `the source at ${briefPoint(point)} lies on the free surface of ${placeOf(planes, plane)}, where it radiates nothing. ` +
            'Give it a depth: a quarter of a wavelength sends the most straight down.',
        );
    }
  }
}

/** About the integrals of |u|^2 and |u_t|^2 over a box, by the midpoint rule. */
function energiesIn(initial: InitialData, { min, max }: Box): number[] {
  const count = DATA_POINTS[min.length - 1];
  const steps = min.map((low, axis) => (max[axis] - low) / count);
  const { u, ut } = initial.sample({
    min: min.map((low, axis) => low + steps[axis] / 2),
    max: max.map((high, axis) => high - steps[axis] / 2),
    points: min.map(() => count),
  });
  return [u, ut].map((values) => product(steps) * values.reduce((sum, value) => sum + value * value, 0));
}

function checkData(planes: readonly Boundary[], initial: InitialData): void {
  const { support } = initial;
  for (const plane of planes) {
    const { axis, at, side } = plane;
    if (depthInside(plane, support[side][axis]) >= 0) continue;
    const inner = side === 'min' ? 'max' : 'min';
    const cut = depthInside(plane, support[inner][axis]) > 0 ? at : support[inner][axis];
    const outside = energiesIn(initial, { ...support, [inner]: support[inner].with(axis, cut) });
    const fraction = Math.max(...energiesIn(initial, support).map((whole, i) => Math.sqrt(outside[i] / whole) || 0));
    if (fraction > NEGLIGIBLE_TAIL)
      throw new InputError(
        'initial',
        `${brief(Math.min(1, fraction))} of the data's norm lies ${beyond(planes, plane)}. Move the data, or end their \`support\` at the plane.`,
      );
  }
}

function checkGridInside(planes: readonly Boundary[], grid: Grid): void {
  for (const plane of planes) {
    const { axis, side } = plane;
    const innermost = side === 'min' && grid.points[axis] > 1 ? grid.max[axis] : grid.min[axis];
    if (depthInside(plane, innermost) < 0)
      throw new InputError('grid', `lies wholly ${beyond(planes, plane)}. Move it, or correct the plane.`);
  }
}

/** A plane mirrors a wave only if the frequency on it is the same for k and for its mirror image. */
function checkEven(planes: readonly Boundary[], problem: Problem): void {
  const { equation, dimension, epsilon, initial, sources, grid, receivers } = problem;
  const places = [sources.length > 0 && pointsFrom(sources.map(({ at }) => at)), receivers?.points];
  const used = hull(
    [initial?.support, grid, ...places.map((points) => points && boundsOf(points))].filter((box) => !!box),
  );
  // Waves also meet a plane to the side of where they start and are seen.
  const margin = Math.max(...used.min.map((low, axis) => used.max[axis] - low)) / 2;
  const interior = interiorOf(planes, dimension);
  const min = used.min.map((low, axis) => Math.max(low - margin, interior.min[axis]));
  const max = used.max.map((high, axis) => Math.min(high + margin, interior.max[axis]));
  const k = min.map((_, axis) => OBLIQUE[axis] / epsilon);
  planes.forEach(({ axis, at }, index) => {
    const points = min.map(() => PLANE_POINTS).with(axis, 1);
    const face = gridPoints({ min: min.with(axis, at), max: max.with(axis, at), points });
    const onPlane = Array.from({ length: face.count }, (_, i) => pointAt(face, i));
    for (const { hamiltonian } of equation.branches) {
      const [own, mirrored] = [k, k.with(axis, -k[axis])].map((wave) =>
        evaluateAt(hamiltonian, pointsFrom(onPlane.map((point) => [...point, ...wave]))),
      );
      const uneven = own.findIndex((value, i) => Math.abs(value - mirrored[i]) > UNEVEN * Math.abs(value));
      if (uneven >= 0)
        throw new InputError(
          `boundaries[${index}]`,
          `the equation's symbol is not even across this plane: at ${briefPoint(onPlane[uneven])} a wave and its mirror image differ in frequency, ` +
            'as in a flow through the plane or a tilted anisotropy. Remove the plane, or align the medium with it.',
        );
    }
  });
}

/** Checks what all shots have in common. */
export function checkWithinBoundaries(problem: Problem): void {
  const { boundaries: planes, initial, grid, times } = problem;
  if (!planes) return;
  if (initial) checkData(planes, initial);
  if (grid && times.length > 0) checkGridInside(planes, grid);
  checkEven(planes, problem);
}
