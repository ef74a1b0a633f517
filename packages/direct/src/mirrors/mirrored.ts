// The medium and the data, continued beyond the planes by their mirror images.
import {
  AxisMirror,
  type Boundary,
  type FieldPair,
  type Grid,
  gridAxis,
  gridSpacing,
  growBox,
  type InitialData,
  InputError,
  interiorOf,
  type Points,
  type Problem,
  product,
  type SmoothFunction,
} from '@frozenwave/core';
import { clampBox, gridWithin } from '../boxes.js';
import { operatorOf } from '../operator.js';

/** A point within this fraction of a grid's spacing of a plane lies on it. */
const ON_PLANE = 1e-9;

/** One object for each problem, so that its bounds are found once. */
const known = new WeakMap<Problem, Problem>();

/**
 * The problem with a medium that is read only inside the planes, its grid cut at them, and its `domain` ending on them.
 * Only the values of the medium stay right beyond a plane, not its derivatives.
 */
export function mirrored(problem: Problem): Problem {
  if (!problem.boundaries) return problem;
  if (!known.has(problem)) known.set(problem, mirror(problem, problem.boundaries));
  return known.get(problem)!;
}

function mirror(problem: Problem, boundaries: readonly Boundary[]): Problem {
  const { equation, dimension, grid, domain, times } = problem;
  const mirrors = Array.from({ length: dimension }, (_, axis) => new AxisMirror(boundaries, axis));
  const folded = ({ count, coordinates }: Points): Points => ({
    count,
    coordinates: coordinates.map((x, i) => mirrors[Math.floor(i / count)].fold(x)),
  });
  /** A coupling of two axes changes its sign with each of them. */
  const continued = (f: SmoothFunction, oddAxes: readonly number[] = []): SmoothFunction =>
    f.constant !== undefined
      ? f
      : {
          arity: f.arity,
          evaluate(points, order, out) {
            f.evaluate(folded(points), order, out);
            for (const axis of oddAxes)
              for (let i = 0; i < points.count; i++)
                if (mirrors[axis].cellOf(points.coordinates[axis * points.count + i]) % 2 !== 0) out[i] = -out[i];
          },
        };
  const { weight, stiffness, potential } = operatorOf(problem);

  const interior = interiorOf(boundaries, dimension);
  const slack = grid && gridSpacing(grid).map((step) => ON_PLANE * step);
  const seen = grid && gridWithin(grid, growBox(interior, slack!))?.grid;
  if (!seen && times.length > 0) throw new InputError('grid', 'has no point inside the planes. Give it more points.');
  const closed = (side: 'min' | 'max'): number[] =>
    interior[side].map((at, axis) => (Number.isFinite(at) ? at : domain![side][axis]));
  return {
    ...problem,
    grid: seen && { ...seen, ...clampBox(seen, interior) },
    domain: domain && { min: closed('min'), max: closed('max') },
    checkMedium: (points) => problem.checkMedium(folded(points)),
    equation: {
      timeOrder: equation.timeOrder,
      split: (data, tolerance) => equation.split(data, tolerance),
      branches: equation.branches.map((branch) => ({ ...branch, amplitude: continued(branch.amplitude) })),
      operator: {
        weight: continued(weight),
        stiffness:
          'evaluate' in stiffness
            ? continued(stiffness)
            : stiffness.map((row, a) => row.map((entry, b) => continued(entry, a === b ? [] : [a, b]))),
        potential: potential && continued(potential),
      },
    },
  };
}

/** The points of a grid's axis that lie in one cell: where they fold to, in rising order, with their indices and signs. */
interface Run {
  readonly places: number[];
  readonly indices: number[];
  readonly signs: number[];
}

function runsAlong(grid: Grid, axis: number, mirror: AxisMirror): Run[] {
  const slack = ON_PLANE * gridSpacing(grid)[axis];
  const runs = new Map<number, Run>();
  gridAxis(grid, axis).forEach((x, index) => {
    const cell = mirror.cellOf(x);
    const { flip, sign } = mirror.imageIn(cell);
    const run = runs.get(cell) ?? { places: [], indices: [], signs: [] };
    runs.set(cell, run);
    // Rounding must not take a point out of a support that ends on the plane.
    const place = mirror.fold(x);
    const plane = [mirror.low, mirror.high].find((at) => Math.abs(place - at) <= slack);
    const add = flip > 0 ? 'push' : 'unshift';
    run.places[add](Math.max(mirror.low + slack, Math.min(mirror.high - slack, place)));
    run.indices[add](index);
    run.signs[add](plane === undefined ? sign : sign * mirror.signAt(plane));
  });
  return [...runs.values()];
}

/** The data inside the planes, and their odd or even continuation beyond them. */
export function sampleMirrored(initial: InitialData, boundaries: readonly Boundary[], grid: Grid): FieldPair {
  if (boundaries.length === 0) return initial.sample(grid);
  const [u, ut] = [0, 1].map(() => new Float64Array(2 * product(grid.points)));
  const cells = grid.points
    .map((_, axis) => runsAlong(grid, axis, new AxisMirror(boundaries, axis)))
    .reduce<Run[][]>((outer, runs) => outer.flatMap((cell) => runs.map((run) => [...cell, run])), [[]]);
  for (const cell of cells) {
    const part = initial.sample({
      min: cell.map(({ places }) => places[0]),
      max: cell.map(({ places }) => places[places.length - 1]),
      points: cell.map(({ places }) => places.length),
    });
    let from = 0;
    const copy = (axis: number, outer: number, outerSign: number): void => {
      const { indices, signs } = cell[axis];
      for (let i = 0; i < indices.length; i++) {
        const [node, sign] = [outer * grid.points[axis] + indices[i], outerSign * signs[i]];
        if (axis < cell.length - 1) copy(axis + 1, node, sign);
        else
          for (let to = 2 * node; to < 2 * node + 2; to++, from++) {
            u[to] = sign * part.u[from];
            ut[to] = sign * part.ut[from];
          }
      }
    };
    copy(0, 0, 1);
  }
  return { u, ut };
}
