// Sorts Gaussians into tiles, by halving phase space for as long as the cost model gains from it.
import type { Grid } from '@frozenwave/core';
import type { Cutoff } from '../cutoff.js';
import { type GaussianSum, recordLength } from '../gaussian-sum.js';
import { packedLength, type TileKernel, withKernel } from './kernel.js';
import {
  cheapest,
  coverWindow,
  type Extent,
  type Layout,
  layoutsOf,
  type Reach,
  type Target,
  windowOf,
} from './layout.js';

export interface Tile extends Layout {
  /** Packed for the kernels, with weights over `Cutoff.largest`. */
  readonly records: Float64Array;
}

/** A run of the packed records, with its cost as one tile. */
interface Group extends Extent {
  readonly first: number;
  readonly cost: number;
}

/** A plane in phase space: a column of the packed records, and a value in it. */
interface Cut {
  readonly column: number;
  readonly pivot: number;
  /** How far the centres spread across it, in units of the Gaussians' own width there. */
  readonly spread: number;
}

/** Wavenumbers that spread over more than this many radii may hold separate clusters. */
const CLUSTER_RADII = 3;
/** A cut in position usually gains more, unless the wavenumbers spread this many times as far. */
const WAVENUMBER_FIRST = 8;
/** A group with a smaller spread is never cut. */
const SMALLEST_SPREAD = 1;
/** A group is cut even at a loss if its parts might cost this many times less once they are compact. */
const PROMISE = 3;

function totalCost(groups: readonly Group[]): number {
  return groups.reduce((total, { cost }) => total + cost, 0);
}

class Planner {
  private readonly dimension: number;
  private readonly length: number;
  private readonly bounds: number;

  constructor(
    private readonly kernel: TileKernel,
    private readonly address: number,
    private readonly target: Target,
  ) {
    this.dimension = target.points.length;
    this.length = packedLength(this.dimension);
    this.bounds = kernel.memory.allocate(96);
  }

  tiles(count: number): Tile[] {
    return this.refine(this.group(0, count)).flatMap((group) => {
      if (group.cost === 0) return [];
      const start = this.addressOf(group.first) / 8;
      const records = this.kernel.memory.f64.slice(start, start + group.count * this.length);
      return coverWindow(group, windowOf(group, this.target), this.target).map((layout) => ({ ...layout, records }));
    });
  }

  private refine(group: Group): Group[] {
    const parts = this.bestHalves(group).flatMap((half) => this.refine(half));
    return parts.length > 0 && totalCost(parts) < group.cost ? parts : [group];
  }

  /** No halves if the group is best left whole. Each trial is a pass over the records, so the first gain is taken. */
  private bestHalves(group: Group): Group[] {
    if (group.cost === 0) return [];
    const promising = group.cost > PROMISE * this.compactCost(group);
    for (const cut of this.cutsOf(group)) {
      const halves = this.halve(group, cut);
      if (halves.length > 0 && (promising || totalCost(halves) < group.cost)) return halves;
    }
    return [];
  }

  /** The widest cut in position, and the widest in wavenumber if there may be clusters, in the order to try. */
  private cutsOf({ reach, meanRadius }: Group): Cut[] {
    const across = (column: number, low: number, high: number): Cut => ({
      column,
      pivot: (low + high) / 2,
      spread: high - low - 2 * meanRadius,
    });
    const widest = (cuts: Cut[]): Cut => cuts.reduce((best, cut) => (cut.spread > best.spread ? cut : best));
    const position = widest(reach.map(({ low, high }, axis) => across(2 * axis, low, high)));
    const wavenumber = widest(reach.map(({ lowMode, highMode }, axis) => across(2 * axis + 1, lowMode, highMode)));
    const cuts = position.spread > SMALLEST_SPREAD ? [position] : [];
    if (wavenumber.spread < CLUSTER_RADII * meanRadius) return cuts;
    return wavenumber.spread > WAVENUMBER_FIRST * position.spread ? [wavenumber, ...cuts] : [...cuts, wavenumber];
  }

  /** Reorders the group's records. Gives no halves if all lie on one side. */
  private halve({ first, count }: Group, { column, pivot }: Cut): Group[] {
    const below = this.kernel.exports.partition(this.dimension, this.addressOf(first), count, column, pivot);
    return below > 0 && below < count ? [this.group(first, below), this.group(first + below, count - below)] : [];
  }

  /** The cost if the centres lay within one radius of each other in phase space. */
  private compactCost({ count, meanRadius, reach }: Group): number {
    const half = 1.5 * meanRadius;
    const compact = reach.map((_, axis) => {
      const middle = Math.floor(this.target.points[axis] / 2) * this.target.steps[axis];
      return { low: middle - half, high: middle + half, lowMode: -half, highMode: half };
    });
    return this.costOf({ count, meanRadius, reach: compact });
  }

  private group(first: number, count: number): Group {
    const [{ exports }, { f64 }] = [this.kernel, this.kernel.memory];
    const meanRadius = exports.measure(this.dimension, this.addressOf(first), count, this.bounds);
    const reach: Reach[] = [];
    for (let at = this.bounds / 8; reach.length < this.dimension; at += 4)
      reach.push({ low: f64[at], lowMode: f64[at + 1], high: f64[at + 2], highMode: f64[at + 3] });
    return { first, count, meanRadius, reach, cost: this.costOf({ count, meanRadius, reach }) };
  }

  /** 0 if it falls between the grid's points. */
  private costOf(extent: Extent): number {
    const window = windowOf(extent, this.target);
    return window.some(({ points }) => points === 0) ? 0 : cheapest(layoutsOf(extent, window, this.target)).cost;
  }

  private addressOf(index: number): number {
    return this.address + 8 * this.length * index;
  }
}

/** Packs those of the Gaussians `from` to `to` that reach the grid, and gives their number. */
function pack(sum: GaussianSum, from: number, to: number, grid: Grid, cutoff: Cutoff, packed: Float64Array): number {
  const { dimension, width, records } = sum;
  const length = recordLength(dimension);
  let next = 0;
  for (let at = from * length; at < to * length; at += length) {
    const radius = cutoff.radius(at);
    if (radius === 0) continue;
    for (let axis = 0; axis < dimension; axis++) {
      packed[next++] = (records[at + axis] - grid.min[axis]) / width;
      packed[next++] = records[at + dimension + axis] * width;
    }
    packed[next++] = records[at + length - 2] / cutoff.largest;
    packed[next++] = records[at + length - 1] / cutoff.largest;
    packed[next++] = radius;
    packed[next++] = radius;
  }
  return next / packedLength(dimension);
}

/** The tiles for the Gaussians `from` to `to`. They depend on nothing but the arguments. */
export function planTiles(
  sum: GaussianSum,
  from: number,
  to: number,
  grid: Grid,
  cutoff: Cutoff,
  target: Target,
): Tile[] {
  return withKernel(target.precision, (kernel) => {
    const address = kernel.memory.allocate(8 * packedLength(sum.dimension) * (to - from));
    const count = pack(sum, from, to, grid, cutoff, kernel.memory.f64.subarray(address / 8));
    return count > 0 ? new Planner(kernel, address, target).tiles(count) : [];
  });
}
