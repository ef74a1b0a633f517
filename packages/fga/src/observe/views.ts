// The outputs as a fan sees them: pieces to compute, and targets to plan for.
import {
  componentsOf,
  type Emission,
  gridFrom,
  gridSpacing,
  pointAt,
  type Points,
  pointsFrom,
  type Problem,
  product,
} from '@frozenwave/core';
import { type Cover, coverGrid, coverPoints, type Target } from '../plan/visibility.js';
import type { View } from './arrivals.js';
import type { Outputs } from './outputs.js';

/** A view, with its first receiver or its first index along the grid's first axis. */
export interface PlacedView extends View {
  readonly first: number;
  readonly snapshot?: number;
}

/** A view has at most so many values: 8 MB. */
const MOST_VALUES = 2 ** 20;

/** A survey has the same receivers in every shot. */
const covers = new WeakMap<Points, Cover>();

/** The last snapshot is a target of its own, since its error is the largest. */
export function targetsOf(
  { receivers, grid, times }: Problem,
  snapshots: readonly number[],
  withTraces: boolean,
): Target[] {
  const targets: Target[] = [];
  if (withTraces && receivers) {
    if (!covers.has(receivers.points)) covers.set(receivers.points, coverPoints(receivers.points));
    targets.push({ ...covers.get(receivers.points)!, first: 0, last: (receivers.samples - 1) * receivers.step });
  }
  const [first, last] = [times[snapshots[0]], times[snapshots[snapshots.length - 1]]];
  if (snapshots.length > 0) targets.push({ ...coverGrid(grid!), first: last, last });
  if (snapshots.length > 1) targets.push({ ...coverGrid(grid!), first, last });
  return targets;
}

/** The traces and the snapshots, together in about `pieces` views, or in more if they are large. */
export function viewsOf(
  { receivers, grid, times }: Problem,
  snapshots: readonly number[],
  withTraces: boolean,
  pieces = 1,
): PlacedView[] {
  const points = (withTraces ? (receivers?.points.count ?? 0) : 0) + snapshots.length * product(grid?.points ?? []);
  const ranges = (count: number, pointsEach: number, samples: number): [number, number][] => {
    const size = Math.ceil(Math.min(points / pieces, MOST_VALUES / samples) / pointsEach);
    return Array.from({ length: Math.ceil(count / size) }, (_, i) => [i * size, Math.min(size, count - i * size)]);
  };
  const views: PlacedView[] = [];
  if (withTraces && receivers) {
    const { points: all, step: interval, samples } = receivers;
    for (const [first, count] of ranges(all.count, 1, samples)) {
      const some =
        count < all.count ? pointsFrom(Array.from({ length: count }, (_, i) => pointAt(all, first + i))) : all;
      views.push({ points: some, start: 0, interval, samples, first });
    }
  }
  for (const snapshot of snapshots) {
    const spacing = gridSpacing(grid!);
    for (const [first, count] of ranges(grid!.points[0], product(grid!.points.slice(1)), 1)) {
      const slab = gridFrom(grid!.min.with(0, grid!.min[0] + first * spacing[0]), spacing, grid!.points.with(0, count));
      views.push({ points: slab, start: times[snapshot], interval: 1, samples: 1, first, snapshot });
    }
  }
  return views;
}

/** Gives the sum of their squares. */
function addAsRealParts(values: Float64Array, target: Float64Array, offset: number): number {
  let energy = 0;
  for (let i = 0; i < values.length; i++) {
    target[offset + 2 * i] += values[i];
    energy += values[i] * values[i];
  }
  return energy;
}

/** Adds a view's real values to the traces, or emits them for its snapshot. Gives their energy. */
export function* deliver(
  { points, first, samples, snapshot }: PlacedView,
  all: Float64Array,
  outputs: Outputs,
): Generator<Emission, number> {
  const { components } = outputs.problem;
  const count = components?.length ?? 1;
  let energy = 0;
  for (const [component, values] of componentsOf(all, count).entries()) {
    if (snapshot === undefined || 'count' in points) {
      energy += addAsRealParts(values, componentsOf(outputs.traces!, count)[component], 2 * first * samples);
      continue;
    }
    const patch = {
      grid: points,
      offset: points.points.map((_, axis) => (axis ? 0 : first)),
      values: new Float64Array(2 * values.length),
    };
    energy += addAsRealParts(values, patch.values, 0);
    yield { type: 'patch', index: snapshot, patch, ...(components && { component }) };
  }
  return energy;
}
