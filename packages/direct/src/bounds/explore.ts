// Finds a graph that is large enough to hold all that matters, and no coarser than it must be.
import { type Box, boxSides, growBox, hull, pointAt, rangeOf } from '@frozenwave/core';
import { holds, intersect, pointBox } from '../boxes.js';
import { type Reach, windowOf } from './reach.js';

/** A speed this many times the greatest between the start and the observers is taken to grow without bound. */
const RUNAWAY = 100;
const MOST_GROWTHS = 40;

const MOST_REFINEMENTS = 3;

/** The faces through which a wave can leave the graph in time to enter it again and be seen. */
function leakingFaces(reach: Reach, interior: Box) {
  const { graph, earliest, latest, speed } = reach;
  const { points } = graph.grid;
  const faces = (['min', 'max'] as const)
    .flatMap((end) => points.map((_, axis) => ({ end, axis, exit: Infinity, speed: 0 })))
    .filter(({ end, axis }) => graph.grid[end][axis] !== interior[end][axis]);
  let lastEntry = -Infinity;
  for (const face of faces) {
    const index = face.end === 'min' ? 0 : points[face.axis] - 1;
    for (let node = 0; node < speed.length; node++) {
      if (graph.indexOf(node, face.axis) !== index) continue;
      lastEntry = Math.max(lastEntry, latest[node]);
      face.exit = Math.min(face.exit, earliest[node]);
      if (earliest[node] < Infinity) face.speed = Math.max(face.speed, speed[node]);
    }
  }
  return faces.filter(({ exit }) => exit <= lastEntry);
}

/** Grows the graph until no wave that matters leaves it. If the speed runs away instead, gives a box to stop at. */
function grow(first: Box, core: Box, interior: Box, reachOver: (box: Box) => Reach): { reach: Reach; cut?: Box } {
  const box = { min: [...first.min], max: [...first.max] };
  for (let growths = 0; ; growths++) {
    const reach = reachOver(structuredClone(box));
    const leaks = leakingFaces(reach, interior);
    if (leaks.length === 0) return { reach };
    const near = growBox(core, reach.graph.spacing);
    const inCore = (node: number): boolean => holds(near, pointBox(pointAt(reach.graph.points, node)));
    const [, usual] = rangeOf(reach.speed.filter((_, node) => inCore(node)));
    if (growths === MOST_GROWTHS || leaks.some(({ speed }) => speed > RUNAWAY * usual))
      return { reach, cut: growBox(core, Math.max(...boxSides(core)) / 4) };
    const sides = boxSides(box);
    for (const { end, axis } of leaks) box[end][axis] += (end === 'min' ? -0.5 : 0.5) * sides[axis];
  }
}

/** `travel` is a guess at how far the wave gets. No graph passes `interior`. `cut` is given if the region that matters has no bound. */
export function explore(
  start: Box,
  observed: Box,
  travel: number,
  interior: Box,
  reachOver: (box: Box) => Reach,
): { reach: Reach; cut?: Box } {
  const core = hull([start, observed]);
  const first = intersect(growBox(start, 1.3 * travel), growBox(core, 0.7 * travel))!;
  let { reach, cut } = grow(first, core, interior, reachOver);
  if (cut) return { reach: reachOver(cut), cut };
  for (let round = 0; round < MOST_REFINEMENTS; round++) {
    const window = windowOf(reach);
    if (!window) break;
    const found = growBox(hull([start, window]), reach.graph.spacing);
    const before = boxSides(reach.graph.grid);
    if (boxSides(found).every((side, axis) => side > 0.6 * before[axis])) break;
    reach = reachOver(found);
  }
  return { reach };
}
