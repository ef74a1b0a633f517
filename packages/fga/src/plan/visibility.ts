// Which rays of a fan matter to the outputs, and how much. The receivers and the grid are covered by a few balls.
import {
  boundsOf,
  type Box,
  boxCentre,
  boxSides,
  type Grid,
  gridFrom,
  gridPoints,
  gridSpacing,
  growBox,
  hull,
  pointAt,
  type Points,
  pointsFrom,
  product,
  wasmMemory,
} from '@frozenwave/core';
import { type Fan, type FanRay, pointsInFrame, type SourceFrame } from '../launch/fan.js';
import type { SourceSpectrum } from '../launch/spectrum.js';
import { imagePoints, raysByCell } from '../observe/images.js';
import { fanKernel } from '../propagate/fan.js';
import { FAN } from './tuning.js';

/** Boxes that cover some points: their centres, half their sides, and the number of points in each. */
export interface Cover {
  readonly centres: Points;
  readonly halves: readonly (readonly number[])[];
  readonly counts: readonly number[];
}

/** Points that are wanted at some times from `first` to `last`, with an error that is judged apart from the others'. */
export interface Target extends Cover {
  readonly first: number;
  readonly last: number;
}

export function coverPoints(points: Points): Cover {
  const list = Array.from({ length: points.count }, (_, index) => pointAt(points, index));
  const bounds = boundsOf(points)!;
  let cells = list.map((point) => [point]);
  for (let side = Math.max(...boxSides(bounds)) / FAN.balls || 1; cells.length > FAN.balls; side *= 1.5) {
    const found = new Map<number, number[][]>();
    for (const point of list) {
      const key = point.reduce(
        (sum, value, axis) => (FAN.balls + 1) * sum + Math.floor((value - bounds.min[axis]) / side),
        0,
      );
      (found.get(key) ?? found.set(key, []).get(key)!).push(point);
    }
    cells = [...found.values()];
  }
  const boxes = cells.map((cell) => boundsOf(pointsFrom(cell))!);
  const halves = boxes.map((box) => boxSides(box).map((side) => side / 2));
  const centres = pointsFrom(boxes.map(({ min }, index) => min.map((low, axis) => low + halves[index][axis])));
  return { centres, halves, counts: cells.map((cell) => cell.length) };
}

export function coverGrid(grid: Grid): Cover {
  const cells = grid.points.map(() => 1);
  const sides = (): number[] =>
    gridSpacing(grid).map((spacing, axis) => (spacing * (grid.points[axis] - 1)) / cells[axis]);
  // A grid is a volume, so it gets more balls than a line of receivers does.
  while (product(cells) < FAN.balls * cells.length && Math.max(...sides()) > 0)
    cells[sides().indexOf(Math.max(...sides()))]++;
  const half = sides().map((side) => side / 2);
  const centres = gridPoints(
    gridFrom(
      grid.min.map((low, axis) => low + half[axis]),
      sides(),
      cells,
    ),
  );
  const each = <T>(value: T): T[] => Array.from({ length: centres.count }, () => value);
  return { centres, halves: each(half), counts: each(product(grid.points) / centres.count) };
}

/** The balls as the kernel takes them, with the target and the number of points of each. */
export interface Balls {
  readonly table: Float64Array;
  readonly targets: readonly number[];
  readonly counts: readonly number[];
  /** On the problem's axes: their centres, and the box of all their points. */
  readonly centres: Points;
  readonly extent: Box;
}

export function ballsOf(targets: readonly Target[], frame: SourceFrame, spectrum: SourceSpectrum): Balls {
  const d = frame.origin.length;
  const table = targets.flatMap(({ centres, halves, first, last }) => {
    const balls = pointsInFrame(frame, centres, 6);
    halves.forEach((half, index) => {
      const corner = half.map((_, i) =>
        half.reduce((sum, side, j) => sum + Math.abs(frame.inverse[2 * d * i + j]) * side, 0),
      );
      // No ball is smaller than a fraction of a wavelength, so that one on the source has every ray.
      const radius = Math.max(Math.hypot(...corner), 0.1 / spectrum.meanFrequency);
      balls.set([radius, first - spectrum.end - spectrum.tail, last - spectrum.onset + spectrum.tail], 6 * index + 3);
    });
    return [...balls];
  });
  const counts = targets.flatMap((target) => target.counts);
  const boxes = targets.flatMap(({ centres, halves }) =>
    halves.map((half, index) => growBox({ min: pointAt(centres, index), max: pointAt(centres, index) }, half)),
  );
  return {
    centres: pointsFrom(boxes.map(boxCentre)),
    extent: hull(boxes),
    table: Float64Array.from(table),
    targets: targets.flatMap((target, index) => target.counts.map(() => index)),
    counts,
  };
}

/** A ray passing a ball. */
export interface Arrival {
  readonly ray: number;
  readonly target: number;
  readonly time: number;
  /** The energy that it brings, up to a factor that all arrivals at a target have, and the same without the spreading. */
  readonly energy: number;
  readonly gained: number;
  /** See assembly/lib/node-layout.ts. */
  readonly stretch: number;
  /** It reaches every point of the ball within this of `time`, and is likely to reach so many of them. */
  readonly slack: number;
  readonly points: number;
}

/** The arrivals of rays that are the angle `spacing` apart, at the balls and at their images, ray by ray. */
export function arrivalsOf(
  fan: Fan,
  rays: readonly FanRay[],
  paths: Float64Array,
  spacing: number,
  balls: Balls,
  spectrum: SourceSpectrum,
): Arrival[] {
  if (!fan.branch.unfolding) return arrivalsAt(fan, rays, paths, spacing, balls, spectrum);
  const all: Arrival[] = [];
  for (const cell of raysByCell(fan, paths, balls.extent, spectrum.reach, spacing)) {
    const table = pointsInFrame(fan.frame, imagePoints(cell.image!, balls.centres), 6);
    for (let at = 3; at < table.length; at += 6) table.set(balls.table.subarray(at, at + 3), at);
    const some = cell.rays!.map((index) => rays[index]);
    const found = arrivalsAt(fan, some, cell.paths, spacing, { ...balls, table }, spectrum);
    for (const arrival of found) all.push(Object.assign(arrival, { ray: cell.rays![arrival.ray] }));
  }
  return all.sort((a, b) => a.ray - b.ray);
}

function arrivalsAt(
  fan: Fan,
  rays: readonly FanRay[],
  paths: Float64Array,
  spacing: number,
  balls: Balls,
  spectrum: SourceSpectrum,
): Arrival[] {
  const memory = wasmMemory();
  const list = memory.scoped(() => {
    const [table, pathsAt] = [memory.put(balls.table), memory.put(paths)];
    const kernel = fanKernel(fan, rays.length, pathsAt);
    for (let room = rays.length * balls.counts.length; ; room *= 4) {
      const out = memory.allocate(48 * room);
      const count = kernel.listArrivals(table, balls.counts.length, spacing, spectrum.reach, out, room);
      if (count <= room) return memory.view(out, 6 * count).slice();
    }
  });
  const across = fan.frame.origin.length - 1;
  const arrivals: Arrival[] = [];
  for (let at = 0; at < list.length; at += 6) {
    const [ray, ball, time, gap, tube] = [list[at], list[at + 1], list[at + 2], list[at + 3], list[at + 4]];
    const [radius, count] = [balls.table[6 * ball + 3], balls.counts[ball]];
    const range = Math.max(time, radius);
    const width = Math.sqrt((fan.aperture * range) / spectrum.meanFrequency);
    // A tube of rays spreads its energy over its own section, the beam's, and the ball's.
    const falloff = Math.max(1e-12, Math.exp(-((Math.max(0, gap - tube / 2) / width) ** 2)));
    const energy = (rays[ray].weight * count * falloff) / (width + radius + tube / 2) ** across;
    const points = count * Math.min(1, Math.sqrt(2 * fan.aperture * range * spectrum.reach) / radius) ** across;
    arrivals.push({
      ray,
      target: balls.targets[ball],
      time,
      energy,
      gained: energy * range ** across,
      stretch: list[at + 5],
      slack: 2 * radius,
      points,
    });
  }
  return arrivals;
}

/** A ray that stands for others. `chance` is the chance with which it was drawn. */
export interface Probe {
  /** Its place in the first fan. */
  readonly index: number;
  readonly ray: FanRay;
  readonly chance: number;
  readonly arrivals: readonly Arrival[];
  /** The fraction of the energy that it stands for, and when it brings the most. */
  readonly weight: number;
  readonly time: number;
}

/**
 * The root mean square of an error over the energy that the probes bring, for the target where it is worst. `errorsAt`
 * gives it for a probe's arrivals, which come in order of time.
 */
export function worstMean(
  probes: readonly Probe[],
  errorsAt: (probe: number, arrivals: readonly Arrival[]) => number[],
): number {
  const sums: { energy: number; squares: number }[] = [];
  probes.forEach(({ arrivals, chance }, probe) => {
    const sorted = arrivals.toSorted((a, b) => a.time - b.time);
    errorsAt(probe, sorted).forEach((error, index) => {
      const { target, energy } = sorted[index];
      const sum = (sums[target] ??= { energy: 0, squares: 0 });
      sum.energy += energy / chance;
      sum.squares += (energy / chance) * Math.min(1, error * error);
    });
  });
  return Math.sqrt(sums.reduce((most, { energy, squares }) => Math.max(most, squares / energy || 0), 0));
}

/** The times between which these arrivals lie. */
export function windowOf(arrivals: readonly Arrival[]): [number, number] {
  let [from, until] = [Infinity, 0];
  for (const { time, slack } of arrivals) {
    from = Math.min(from, time - slack);
    until = Math.max(until, time + slack);
  }
  return [from, until];
}
