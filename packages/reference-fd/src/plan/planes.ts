// A plane lies on nodes, wherever the problem puts it, so that the mirror image of a node is a node.
import { boxSides, interiorOf } from '@frozenwave/core';
import type { Stencil } from '../stencil.js';
import type { Setup } from './setup.js';

/** The first mesh has this many cells between two planes, so that a coarser one can differ from it. */
export const LEAST_CELLS = 4;
/** The search for rough media takes differences that reach this far, and must see the kink of the mirrored medium. */
const ROUGHNESS_REACH = 9;

/** The widest spacing, up to the wanted one, that divides the distance between two planes, or between the outer contacts. */
export function fittedSpacing({ problem, contacts }: Setup, wanted: readonly number[], leastCells: number): number[] {
  return boxSides(interiorOf(problem.boundaries ?? [], problem.dimension)).map((side, axis) => {
    const layer = contacts[axis].at(-1)! - contacts[axis][0];
    const width = layer > wanted[axis] ? layer : side;
    return width < Infinity
      ? width / Math.max(leastCells, Math.ceil((width / wanted[axis]) * (1 - 1e-12)))
      : wanted[axis];
  });
}

/** The nodes that a mesh needs beyond a plane. A staggered scheme takes two differences in turn. */
export function ghostCells({ order, staggered }: Stencil): number {
  return Math.max(ROUGHNESS_REACH, staggered ? order : order / 2);
}
