// Which rays of a fan matter to the outputs, and how much. The receivers and the grid are covered by a few balls.
import {
  boundsOf,
  boxSides,
  type Grid,
  gridFrom,
  gridPoints,
  gridSpacing,
  pointAt,
  type Points,
  pointsFrom,
  product,
  wasmMemory,
} from '@frozenwave/core';
import { ARRIVAL, BALL, RAY_SUMS, TARGET_SUMS } from '../../assembly/lib/node-layout.js';
import { type Fan, type FanRay, pointsInFrame, type SourceFrame } from '../launch/fan.js';
import type { SourceSpectrum } from '../launch/spectrum.js';
import { stepsByCell } from '../observe/fan-cells.js';
import { imagePoints } from '../observe/images.js';
import { fanKernel, type PlanningRays } from '../propagate/fan.js';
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

/** The balls round the boxes of all targets. */
export interface Balls {
  /** As assembly/lib/node-layout.ts gives them, without their centres. */
  readonly table: Float64Array;
  readonly targets: number;
  /** On the problem's axes. */
  readonly centres: Points;
  /** Over all of them: the largest radius, and the times between which an arrival counts. */
  readonly radius: number;
  readonly from: number;
  readonly until: number;
}

export function ballsOf(targets: readonly Target[], { origin, inverse }: SourceFrame, spectrum: SourceSpectrum): Balls {
  const [d, count] = [origin.length, targets.reduce((sum, { counts }) => sum + counts.length, 0)];
  const [table, coordinates] = [new Float64Array(BALL * count), new Float64Array(d * count)];
  let [ball, largest, from, until] = [0, 0, Infinity, -Infinity];
  targets.forEach(({ centres, halves, counts, first, last }, target) => {
    const [earliest, latest] = [first - spectrum.end - spectrum.tail, last - spectrum.onset + spectrum.tail];
    for (let index = 0; index < counts.length; index++, ball++) {
      let squared = 0;
      for (let i = 0; i < d; i++) {
        let corner = 0;
        for (let j = 0; j <= i; j++) corner += Math.abs(inverse[2 * d * i + j]) * halves[index][j];
        squared += corner * corner;
        coordinates[i * count + ball] = centres.coordinates[i * counts.length + index];
      }
      // No ball is smaller than a fraction of a wavelength, so that one on the source has every ray.
      const radius = Math.max(Math.sqrt(squared), 0.1 / spectrum.meanFrequency);
      table.set([radius, earliest, latest, counts[index], target], BALL * ball + 3);
      largest = Math.max(largest, radius);
    }
    [from, until] = [Math.min(from, earliest), Math.max(until, latest)];
  });
  return { table, targets: targets.length, centres: { count, coordinates }, radius: largest, from, until };
}

/** A ray passing a ball. */
export interface Arrival {
  readonly ray: number;
  readonly target: number;
  readonly time: number;
  /** The energy that it brings, up to a factor that all arrivals at a target have. */
  readonly energy: number;
  /** Its part of all arrivals. Each target counts alike, both as it is and with the spreading undone, as users look at traces. */
  readonly importance: number;
  /** With B and D as in assembly/lib/node-layout.ts and R the aperture times the time, the largest eigenvalue of B'B / R + R D'D. */
  readonly stretch: number;
}

/** A ray that some output sees. */
export interface SeenRay {
  readonly index: number;
  /** Its fraction of the importance of all arrivals. */
  readonly energy: number;
  /** The aliases grow steeply with the stretch, so this is the cubic mean over its arrivals. */
  readonly stretch: number;
  /** About how many points it reaches, and the times between which it does. */
  readonly points: number;
  readonly window: [number, number];
}

/** What some rays, which are the angle `spacing` apart, bring to the balls and to their images. */
export class Visibility {
  readonly seen: SeenRay[] = [];
  /** For each target, the sums of the energy and of that with the spreading undone. */
  private readonly totals: Float64Array;

  constructor(
    private readonly fan: Fan,
    private readonly rays: PlanningRays,
    private readonly spacing: number,
    private readonly balls: Balls,
    private readonly spectrum: SourceSpectrum,
  ) {
    const { sums } = this.passBalls(
      rays.list.map(({ weight }) => weight),
      0,
    );
    const [totals, length] = [(this.totals = new Float64Array(2 * balls.targets)), sums.length / rays.list.length];
    const entryOf = (kind: number): number => RAY_SUMS + (kind >> 1) * TARGET_SUMS + (kind % 2);
    for (let kind = 0; kind < totals.length; kind++)
      for (let at = entryOf(kind); at < sums.length; at += length) totals[kind] += sums[at];
    const kinds = [...totals.keys()].filter((kind) => totals[kind] > 0);
    for (let index = 0, row = 0; row < sums.length; index++, row += length) {
      if (sums[row + 2] === 0) continue;
      let [energy, moment] = [0, 0];
      for (const kind of kinds) {
        energy += sums[row + entryOf(kind)] / totals[kind];
        moment += sums[row + entryOf(kind) + 2] / totals[kind];
      }
      const [stretch, points] = [Math.cbrt(moment / energy), sums[row + 2]];
      this.seen.push({ index, energy: energy / kinds.length, stretch, points, window: [sums[row], sums[row + 1]] });
    }
  }

  /** The last time at which any ray matters. */
  get until(): number {
    return this.seen.reduce((last, { window }) => Math.max(last, window[1]), 0);
  }

  /** The arrivals of each of a few rays. */
  arrivalsOf(indices: readonly number[]): Arrival[][] {
    const { rays, balls, totals } = this;
    const weights = new Float64Array(rays.list.length);
    for (const index of indices) weights[index] = rays.list[index].weight;
    const first = this.passBalls(weights, indices.length * balls.centres.count);
    const { list } = first.list.length < ARRIVAL * first.count ? this.passBalls(weights, first.count) : first;
    const lists = new Map(indices.map((index): [number, Arrival[]] => [index, []]));
    for (let at = 0; at < list.length; at += ARRIVAL) {
      const [ray, target, energy] = [list[at], balls.table[BALL * list[at + 1] + 7], list[at + 3]];
      const importance = (energy / totals[2 * target] + list[at + 4] / totals[2 * target + 1]) / 2;
      lists.get(ray)!.push({ ray, target, time: list[at + 2], energy, importance, stretch: list[at + 5] });
    }
    return [...lists.values()];
  }

  /** Gives the sums of assembly/lib/node-layout.ts, the number of arrivals, and the first `listed` of them. */
  private passBalls(
    weights: ArrayLike<number>,
    listed: number,
  ): { sums: Float64Array; count: number; list: Float64Array } {
    const { fan, rays, spacing, balls } = this;
    const [{ centres, targets, from, until }, { reach, meanFrequency }, memory] = [balls, this.spectrum, wasmMemory()];
    return memory.scoped(() => {
      const [kernel, length] = [
        fanKernel(fan, weights.length, rays.paths),
        weights.length * (RAY_SUMS + targets * TARGET_SUMS),
      ];
      const [sums, list, table] = [
        memory.allocate(8 * length),
        memory.allocate(8 * ARRIVAL * listed),
        memory.put(balls.table),
      ];
      memory.view(sums, length).fill(0);
      kernel.setBalls(centres.count, targets, spacing, reach, meanFrequency, memory.put(weights), sums, list, listed);
      // A ray arrives at a ball up to a radius late, where its beam is wider.
      const margin = balls.radius + Math.sqrt(2 * fan.aperture * reach * balls.radius);
      const target = boundsOf(centres);
      let count = 0;
      for (const cell of target
        ? stepsByCell(fan, kernel, { rays: weights.length, target, from, until, reach, spacing, margin })
        : []) {
        const images = pointsInFrame(fan.frame, imagePoints(cell.image, centres), BALL);
        for (let at = 0; at < images.length; at += BALL)
          for (let axis = 0; axis < 3; axis++) memory.f64[table / 8 + at + axis] = images[at + axis];
        count = kernel.passBalls(cell.steps, cell.count, table);
      }
      return {
        sums: memory.view(sums, length).slice(),
        count,
        list: memory.view(list, ARRIVAL * Math.min(count, listed)).slice(),
      };
    });
  }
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
