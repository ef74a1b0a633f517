// A fluid slips along a solid only between two planes of nodes. So where their contact is flat and normal to an axis,
// the mesh is laid with it halfway between two. Anywhere else, up to a cell of fluid moves with the solid.
import {
  type Box,
  boxSides,
  type ElasticOperator,
  gridPoints,
  pointAt,
  type Points,
  pointsFrom,
} from '@frozenwave/core';
import { isFluid, sampleSolid } from '@frozenwave/direct';
import { ENDS, faceOf, outward } from './faces.js';

/** Contacts are sought on so many lines for each other axis, with so many points. */
const [LINES, LINE_POINTS] = [5, 513];
/** By dimension: the points along each axis of a face. */
const FACE_POINTS = [1, 1025, 129];
/** A contact is found to 2^-HALVINGS of their spacing, and taken to lie this fraction of it inside the fluid. */
const [HALVINGS, NUDGE] = [30, 1e-5];

/** 1 in a fluid, -1 in a solid, and 0 where the medium is undefined. */
export function phasesAt(solid: ElasticOperator, points: Points): Float64Array {
  const { vp, vs } = sampleSolid(solid, points);
  return vp.map((speed, i) => (isFluid(speed, vs[i]) ? 1 : -Math.sign(speed)));
}

/** For each axis, the rising coordinates of the flat contacts: those at which several lines meet one. */
export function flatContacts(solid: ElasticOperator, box: Box): number[][] {
  return boxSides(box).map((side, axis) => {
    if (solid.vs.constant !== undefined) return [];
    const step = side / (LINE_POINTS - 1);
    const starts = gridPoints({
      min: box.min,
      max: box.max.with(axis, box.min[axis]),
      points: box.min.map((_, other) => (other === axis ? 1 : LINES)),
    });
    const found: number[] = [];
    for (let line = 0; line < starts.count; line++) {
      const start = pointAt(starts, line);
      const along = (places: number[]) => phasesAt(solid, pointsFrom(places.map((x) => start.with(axis, x))));
      const phases = along(Array.from({ length: LINE_POINTS }, (_, i) => start[axis] + i * step));
      phases.forEach((phase, i) => {
        if (phase * phases[i + 1] !== -1) return;
        let place = start[axis] + i * step;
        for (let n = 1; n <= HALVINGS; n++) if (along([place + step / 2 ** n])[0] === phase) place += step / 2 ** n;
        found.push(place - phase * NUDGE * step);
      });
    }
    return [...new Set(found.filter((place, i) => found.indexOf(place) < i))].sort((a, b) => a - b);
  });
}

/** The axes along which a fluid meets a solid within these distances of a point. */
export function contactsNear(solid: ElasticOperator, at: readonly number[], distances: readonly number[]): number[] {
  return [...at.keys()].filter((axis) => {
    const line = [-1, -0.5, 0, 0.5, 1].map((part) => at.with(axis, at[axis] + part * distances[axis]));
    const phases = phasesAt(solid, pointsFrom(line));
    return phases.includes(1) && phases.includes(-1);
  });
}

/** Whether a contact crosses a face of the box other than along its normal. */
export function leavesAslant(solid: ElasticOperator, box: Box): boolean {
  return boxSides(box).some((side, axis) =>
    ENDS.some((end) => {
      const points = box.min.map((_, other) => (other === axis ? 1 : FACE_POINTS[box.min.length - 1]));
      const [inner, outer] = [0, side / 4].map((depth) =>
        phasesAt(solid, gridPoints({ ...faceOf(box, axis, box[end][axis] + outward(end) * depth), points })),
      );
      return inner.includes(1) && inner.includes(-1) && inner.some((phase, i) => phase * outer[i] === -1);
    }),
  );
}
