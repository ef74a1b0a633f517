// How one group of Gaussians is best sampled, and what that costs. Lengths are in widths, from the grid's corner.
import type { Precision } from './kernel.js';

/** The grid. An axis with one point has any step above zero. */
export interface Target {
  readonly points: readonly number[];
  readonly steps: readonly number[];
  readonly precision: Precision;
}

/** What a group reaches along one axis, in position and in wavenumber. */
export interface Reach {
  readonly low: number;
  readonly high: number;
  readonly lowMode: number;
  readonly highMode: number;
}

export interface Extent {
  readonly count: number;
  readonly meanRadius: number;
  readonly reach: readonly Reach[];
}

/** A run of the grid's indices along one axis. */
export interface Run {
  readonly first: number;
  readonly points: number;
}

/** The samples along one axis of a tile: the run's points themselves, or an even number of Fourier modes. */
export interface TileAxis extends Run {
  readonly origin: number;
  readonly step: number;
  readonly size: number;
  /** For modes: the middle of the run, about which their series is taken. */
  readonly middle?: number;
}

export interface Layout {
  readonly axes: readonly TileAxis[];
  /** Rough nanoseconds, to sample the Gaussians and in all. */
  readonly sampling: number;
  readonly cost: number;
  /** Whether it keeps to the limits on memory, and on the time between two pauses. */
  readonly fits: boolean;
}

/** Rough nanoseconds for each step in float32. Only their ratios decide anything. */
const COST = {
  tile: 100_000,
  factor: 50,
  factorSample: 3,
  column: 12,
  term: 0.4,
  boxSample: 5,
  seriesTerm: 0.08,
  tableEntry: 2,
  row: 40,
  outputPoint: 4,
} as const;

const MOST = { samples: 2 ** 20, scratch: 2 ** 22, points: 2 ** 24 } as const;

/** The grid's points that the group reaches; a run may be empty. */
export function windowOf({ reach }: Extent, { points, steps }: Target): Run[] {
  return reach.map(({ low, high }, axis) => {
    const first = Math.max(0, Math.ceil(low / steps[axis]));
    return { first, points: Math.max(0, Math.min(points[axis] - 1, Math.floor(high / steps[axis])) + 1 - first) };
  });
}

function pointAxis({ first, points }: Run, step: number): TileAxis {
  return { first, points, origin: first * step, step, size: points, middle: undefined };
}

/** The period is just so long that no image of a Gaussian reaches the run. */
function modeAxis({ first, points }: Run, spacing: number, reach: Reach): TileAxis {
  const start = first * spacing;
  const end = start + (points - 1) * spacing;
  const step = (2 * Math.PI) / Math.max(end - reach.low, reach.high - start);
  const size = 2 * Math.max(1, Math.ceil(((reach.highMode - reach.lowMode) / step - 1) / 2));
  const origin = (reach.lowMode + reach.highMode - (size - 1) * step) / 2;
  return { first, points, origin, step, size, middle: (start + end) / 2 };
}

function samplingCost(axes: readonly TileAxis[], { count, meanRadius }: Extent, precision: Precision): number {
  const block = 16 / precision;
  let factors = 0;
  let terms = 1;
  let columns = 1;
  for (let axis = 0; axis < axes.length; axis++) {
    const under = Math.min(axes[axis].size, (2 * meanRadius) / axes[axis].step);
    factors += COST.factor + COST.factorSample * under;
    const last = axis === axes.length - 1;
    // A ball fills about 0.8 of its box for each axis after the first.
    terms *= last ? under + block / 2 : 0.82 * under;
    if (axis !== axes.length - 2) columns *= last ? under / block + 0.5 : under;
  }
  return count * (factors + COST.column * columns + (COST.term * terms * precision) / 4);
}

/** Follows `addTile`: the last axis goes from modes to points first, then the others in order. */
function layoutWith(axes: readonly TileAxis[], extent: Extent, precision: Precision): Layout {
  let samples = 1;
  for (const { size } of axes) samples *= size;
  const sampling = samplingCost(axes, extent, precision);
  let cost = COST.tile + sampling + COST.boxSample * samples;
  let values = samples;
  let scratch = 0;
  for (let turn = 0; turn < axes.length; turn++) {
    const { size, points, middle } = axes[(turn + axes.length - 1) % axes.length];
    values *= points / size;
    if (turn === 0) scratch = values;
    if (middle === undefined) continue;
    cost += (COST.seriesTerm * (values + 4 * points) * (size + 8) * precision) / 4;
    cost += (COST.tableEntry * size * points) / 4 + COST.row * points + (turn === 0 ? values : 0);
    scratch = Math.max(scratch, (size * points) / 4);
  }
  cost += COST.outputPoint * values + (COST.row * values) / axes[axes.length - 1].points;
  return { axes, sampling, cost, fits: samples <= MOST.samples && scratch <= MOST.scratch && values <= MOST.points };
}

/** Every way to choose points or modes for each axis. The first is all points, and the last all modes. */
export function layoutsOf(extent: Extent, window: readonly Run[], { steps, precision }: Target): Layout[] {
  const points = window.map((run, axis) => pointAxis(run, steps[axis]));
  const modes = window.map((run, axis) => modeAxis(run, steps[axis], extent.reach[axis]));
  const layouts = [];
  for (let choice = 0; choice < 1 << window.length; choice++) {
    const axes = points.map((direct, axis) => ((choice >> axis) & 1 ? modes[axis] : direct));
    layouts.push(layoutWith(axes, extent, precision));
  }
  return layouts;
}

export function cheapest(layouts: readonly Layout[]): Layout {
  return layouts.reduce((best, layout) => (layout.cost < best.cost ? layout : best));
}

/** Layouts that fit, and that cover the window between them. */
export function coverWindow(extent: Extent, window: readonly Run[], target: Target): Layout[] {
  const best = cheapest(layoutsOf(extent, window, target));
  if (best.fits) return [best];
  const longest = window.reduce((most, run, axis) => (run.points > window[most].points ? axis : most), 0);
  const { first, points } = window[longest];
  const half = Math.floor(points / 2);
  return [
    { first, points: half },
    { first: first + half, points: points - half },
  ].flatMap((run) => coverWindow(extent, window.with(longest, run), target));
}
