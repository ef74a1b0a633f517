import { componentsOf, type Emission, type Problem, product, type RunContext, type Shard } from '@frozenwave/core';
import type { LegPlan } from '../plan/plan.js';

/** Every Gaussian adds to every snapshot of its group, so all of those are open at once: up to 256 MB of them. */
const MOST_OPEN_POINTS = 2 ** 24;
const MOST_OPEN_SNAPSHOTS = 256;

/** The indices of the snapshots, in groups that fit in memory. There is always one group. */
export function snapshotGroups({ times, grid, components }: Problem): number[][] {
  const points = product(grid?.points ?? []) * (components?.length ?? 1);
  const size = Math.max(1, Math.min(MOST_OPEN_SNAPSHOTS, Math.floor(MOST_OPEN_POINTS / points)));
  const count = Math.max(1, Math.ceil(times.length / size));
  return Array.from({ length: count }, (_, group) => [...times.keys()].slice(group * size, (group + 1) * size));
}

/** What one leg has to deliver. */
export interface LegOutputs {
  /** The indices of the snapshots that fall into it. */
  readonly snapshots: readonly number[];
  /** The trace samples that fall into it, if any, and the traces to add them to. */
  readonly samples?: { readonly first: number; readonly count: number; readonly traces: Float64Array };
  /** Whether another leg starts from its end. */
  readonly continues: boolean;
  readonly shard: Shard;
}

/** A group of snapshots, and the traces if asked for. */
export class Outputs {
  /** Complex, of shape [components, receivers, samples]. */
  readonly traces?: Float64Array;
  /** The last time that is needed. */
  readonly until: number;

  /** `spare` are the traces of the shot before: fresh memory costs more than a shot's sums. */
  constructor(
    readonly problem: Problem,
    readonly snapshots: readonly number[],
    withTraces: boolean,
    spare?: Float64Array,
  ) {
    const { receivers, times, duration, components } = problem;
    const length = receivers ? 2 * (components?.length ?? 1) * receivers.points.count * receivers.samples : 0;
    if (withTraces && receivers) this.traces = (spare?.length === length ? spare : new Float64Array(length)).fill(0);
    this.until = this.traces ? duration : times[snapshots[snapshots.length - 1]];
  }

  /** The fraction of the time that was left at a leg's start which the leg covers. */
  fractionCovered({ start, end }: LegPlan): number {
    return end < this.until ? (end - start) / (this.until - start) : 1;
  }

  /** Nothing if no output needs the leg. */
  during({ start, end }: LegPlan, includesStart: boolean, context: RunContext): LegOutputs | undefined {
    const { problem, traces } = this;
    const { shard } = context;
    const continues = end < this.until;
    // The next leg needs the whole wave, so every shard propagates it, and they take turns at the outputs.
    const repeated = continues && shard.count > 1;
    if (repeated)
      context.warn(
        'repeated-work',
        'This wave is summed and decomposed again on its way, and every shard repeats all but its last leg. Set `legs` to 1 to divide all the work, at some cost in accuracy.',
      );
    const mine = (turn: number): boolean => !repeated || turn % shard.count === shard.index;
    const within = (time: number): boolean => (includesStart || time > start) && time <= end;
    const snapshots = this.snapshots.filter((index) => within(problem.times[index]) && mine(index));
    const { step = 1, samples: all = 0 } = problem.receivers ?? {};
    const upTo = (time: number): number => Math.min(all, Math.floor(time / step + 1e-9) + 1);
    const first = includesStart ? 0 : upTo(start);
    const samples = traces && mine(0) && upTo(end) > first ? { first, count: upTo(end) - first, traces } : undefined;
    if (snapshots.length === 0 && !samples && !continues) return undefined;
    return { snapshots, samples, continues, shard: repeated ? { index: 0, count: 1 } : shard };
  }

  *close(): Generator<Emission> {
    const { components } = this.problem;
    for (const [component, values] of this.traces ? componentsOf(this.traces, components?.length ?? 1).entries() : [])
      yield { type: 'traces', values, ...(components && { component }) };
    for (const index of this.snapshots) yield { type: 'snapshot', index };
  }
}
