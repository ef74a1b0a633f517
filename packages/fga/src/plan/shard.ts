import type { Shard } from '@frozenwave/core';

/** The share of `values` below x, each value being spread evenly over `spread`. */
function distribution(values: readonly number[], spread: number): (x: number) => number {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  const entries = [...counts];
  return (x) =>
    entries.reduce((sum, [value, count]) => sum + count * Math.min(1, Math.max(0, (x - value) / spread + 0.5)), 0) /
    values.length;
}

/** Where a cloud's Gaussians lie along the first axis of q and of k, and the steps of its lattice there. */
export interface FirstAxis {
  readonly q: readonly number[];
  readonly k: readonly number[];
  readonly stepQ: number;
  readonly stepK: number;
}

/**
 * Which pairs (q, k) of the first axis belong to a shard. Shards are slabs in q of about equal count, so that each
 * sums only its own part of the field; k breaks the ties within one lattice step of q.
 */
export function slabOf(
  { index, count }: Shard,
  cloud: FirstAxis,
  latticeStepQ: number,
): (q: number, k: number) => boolean {
  const belowQ = distribution(cloud.q, cloud.stepQ);
  const belowK = distribution(cloud.k, cloud.stepK);
  return (q, k) => Math.min(count - 1, Math.floor(count * belowQ(q + latticeStepQ * (belowK(k) - 0.5)))) === index;
}
