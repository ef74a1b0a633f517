import type { Branch, Shard } from '@frozenwave/core';
import type { LatticeSum, Occupancy } from '../plan/plan.js';
import { jointRecords, transformsOf } from './components.js';
import type { Packet, Sampled } from './packet.js';

/** Where the Gaussians of one leg start. */
export interface Launch {
  readonly branch: Branch;
  /** Whether they answer for the outputs at the very time that they start. */
  readonly includesStart: boolean;
  /** Their spacing, in widths along the axes of q and in inverse widths along those of k. */
  readonly steps: readonly number[];
  readonly checkerboard: boolean;
  /** The factor between psi and their weights. */
  readonly cell: number;
  /** The records (q, k, weight) of one shard, some at a time. A system's have a weight for each component. */
  gaussians(shard: Shard): Iterable<Float64Array>;
}

/** The fraction of the Gaussians that lie below x, each being spread evenly over its step. */
function fractionBelow({ coordinates, step }: Occupancy): (x: number) => number {
  const counts = new Map<number, number>();
  for (const value of coordinates) counts.set(value, (counts.get(value) ?? 0) + 1 / coordinates.length);
  return (x) =>
    [...counts].reduce((sum, [value, part]) => sum + part * Math.min(1, Math.max(0, (x - value) / step + 0.5)), 0);
}

/** Decomposes a packet on the plan's lattice. */
export function latticeLaunch({ branch, initial }: Packet, field: Sampled, plan: LatticeSum): Launch {
  const transforms = transformsOf(field, plan.lattice);
  const [{ steps, cell }] = transforms;
  const gaussians = ({ index, count }: Shard): Iterable<Float64Array> => {
    if (count === 1) return jointRecords(transforms, plan.threshold);
    // Shards are slabs in q of about equal count, so that each sums only its own part of the field. k breaks the ties.
    const [belowQ, belowK] = plan.occupancy.map(fractionBelow);
    const shardOf = (q: number, k: number): number =>
      count * belowQ(q + steps[0] * plan.lattice.width * (belowK(k) - 0.5));
    return jointRecords(transforms, plan.threshold, (q, k) => Math.min(count - 1, Math.floor(shardOf(q, k))) === index);
  };
  return { branch, includesStart: initial === true, steps, checkerboard: plan.lattice.checkerboard, cell, gaussians };
}
