// A gradient across a plane is a kink of the mirrored medium. On a free plane the field vanishes, so the kink does far
// less harm than elsewhere. With s the relative change over a cell, the nodes misjudge the integral of the medium times
// u^2 by s h^3 u'(0)^2 / 120 (Euler and Maclaurin), which turns the phase of a reflection by s (k h)^3 / 60. A wave that
// the gradient or a guide of width L keeps coming back loses s (k h)^2 (s + 2 h / L) / 240 of its frequency.
import { boxSides, type Grid, gridSpacing, interiorOf } from '@frozenwave/core';
import { BUDGET } from '../plan/budget.js';
import { outward } from '../plan/faces.js';
import type { Plan } from '../plan/plan.js';
import { meanOver, radiansOf, slicesOf } from '../plan/spacing.js';

/** Those are the leading terms for long waves. This covers the rest, up to the fullest mesh. */
const MARGIN = 2;
/** The first derivative at the end of a row of nodes, to fourth order. */
export const ONE_SIDED = [-25 / 12, 4, -3, 4 / 3, -1 / 4];

/** A free plane on a grid. */
export interface SurfaceKink {
  readonly node: number;
  readonly inward: number;
  /** Whether a kink is within the budget, given its relative change over one cell of the grid. */
  isHarmless(this: void, slope: number): boolean;
}

/** The free planes across an axis that lie on nodes of the grid. None if the stiffness varies: its kink acts on du/dn. */
export function surfaceKinks(plan: Plan, grid: Grid, axis: number): SurfaceKink[] {
  const { problem, mesh, shape, tolerance } = plan;
  const planes = mesh.planes.filter((plane) => plane.axis === axis && plane.type === 'free');
  if (!shape.diagonal || planes.length === 0) return [];
  const [h, step, slices] = [mesh.spacing[axis], gridSpacing(grid)[axis], slicesOf(plan)];
  const width = boxSides(interiorOf(problem.boundaries!, problem.dimension))[axis];
  const [squares, cubes] = [2, 3].map((power) => meanOver(slices, (k) => (k * h) ** power));
  const errorOf = (s: number): number =>
    MARGIN * s * (cubes / 60 + (radiansOf(plan) * squares * (s + (2 * h) / width)) / 240);
  const isHarmless = (slope: number): boolean => errorOf((slope * h) / step) <= BUDGET.roughness * tolerance;
  return planes.flatMap(({ at, side }) => {
    const place = (mesh.grid.min[axis] + at * h - grid.min[axis]) / step;
    const [node, inward] = [Math.round(place), -outward(side)];
    const fits = [node, node + inward * (ONE_SIDED.length - 1)].every((end) => end >= 0 && end < grid.points[axis]);
    return fits && Math.abs(place - node) < 1e-6 ? [{ node, inward, isHarmless }] : [];
  });
}
