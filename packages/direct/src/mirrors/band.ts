// Data may run up to a plane, as a mode of a box does. Alone they would seem cut off there, and have no finite band.
// What counts is the band of their odd or even continuation.
import {
  AxisMirror,
  type Boundary,
  type Box,
  boxSides,
  depthInside,
  fft,
  gridFrom,
  type InitialData,
  marginalsOf,
  modeWavenumbers,
  nextFftLength,
} from '@frozenwave/core';
import { reachOf } from '../boxes.js';
import { densityOf, occupiedBox } from '../occupancy.js';
import { sampleMirrored } from './mirrored.js';

/** By dimension: the points along each axis that are tried in turn. */
const POINTS = [
  [2 ** 14, 2 ** 18],
  [256, 1024],
  [48, 96],
];
/** The band must stay within this fraction of what the points resolve, and be the same on this many times as many. */
const [FULLEST, SECOND_LOOK] = [0.8, 1.2];
/** By dimension: the points along each axis at which the data are compared with their values next to a plane. */
const PROBES = [1021, 97, 29];

/** Whether the support ends on a plane, with more than `fraction` of the data's norm on the points next to it. */
function runsUpToAPlane(initial: InitialData, boundaries: readonly Boundary[], fraction: number): boolean {
  const { support } = initial;
  const touched = boundaries.filter((plane) => depthInside(plane, support[plane.side][plane.axis]) === 0);
  if (touched.length === 0) return false;
  const points = support.min.map(() => PROBES[support.min.length - 1]);
  const { u, ut } = initial.sample({ ...support, points });
  const marginals = marginalsOf(densityOf([u, ut]), points);
  return touched.some(({ axis, side }) =>
    (side === 'min' ? marginals[axis].subarray(0, 2) : marginals[axis].subarray(-2)).some(
      (mass) => mass > fraction ** 2,
    ),
  );
}

/** The band of data that run up to a plane, if they do, and if their continuation is smooth enough to have one. */
export function continuedBand(
  initial: InitialData,
  boundaries: readonly Boundary[],
  fraction: number,
): Box | undefined {
  if (!runsUpToAPlane(initial, boundaries, fraction)) return undefined;
  const { support } = initial;
  const touched = boundaries.filter((plane) => depthInside(plane, support[plane.side][plane.axis]) <= 0);
  const sides = boxSides(support);
  const spans = sides.map((side, axis) => {
    const { low, high, cells } = new AxisMirror(touched, axis);
    const [from, to] = [Math.max(low, support.min[axis]), Math.min(high, support.max[axis])];
    return { from: low > -Infinity ? 2 * from - to : from, length: cells.length * Math.min(side, to - from) };
  });
  const reachOn = (count: number): number[] | undefined => {
    const steps = spans.map(({ length }) => length / count);
    const grid = gridFrom(
      spans.map(({ from }) => from),
      steps,
      steps.map(() => count),
    );
    const { u, ut } = sampleMirrored(initial, touched, grid);
    for (const values of [u, ut]) fft(values, grid.points);
    const modes = steps.map((_, axis) => modeWavenumbers(grid, axis, 0));
    const band = occupiedBox(
      marginalsOf(densityOf([u, ut]), grid.points),
      modes,
      fraction / Math.sqrt(2 * steps.length),
    );
    return band && reachOf(band).every((k, axis) => k * steps[axis] < FULLEST * Math.PI) ? reachOf(band) : undefined;
  };
  for (const count of POINTS[sides.length - 1]) {
    const first = reachOn(count);
    // An alias moves with the number of points.
    const second = first && reachOn(nextFftLength(SECOND_LOOK * count));
    if (second?.every((k, axis) => Math.abs(k / first![axis] - 1) < (SECOND_LOOK - 1) / 2))
      return { min: second.map((k) => -k), max: second };
  }
  return undefined;
}
