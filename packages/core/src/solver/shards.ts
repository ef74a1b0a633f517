import type { Shard } from '../contracts/method.js';
import type { Problem } from '../contracts/problem.js';
import { UnsupportedError } from '../errors.js';
import type { Experiments } from '../problem/build.js';
import type { Parts } from './parts.js';

export const WHOLE: Shard = { index: 0, count: 1 };

/** What one process solves: these of the experiments, and of each `shard` of the method's own work. */
export interface Workload {
  readonly indices: readonly number[];
  /** The problem at this place in `indices`. */
  readonly problem: (place: number) => Problem;
  readonly shard: Shard;
}

/** Shots are dealt out in turn, so that each shard gets some from every part of the survey. */
function dealShots(experiments: Experiments, first: Problem, { index, count }: Shard): Workload {
  if (count > experiments.count)
    throw new UnsupportedError(
      'shard',
      `each shard takes whole shots, and this problem has ${experiments.count} for ${count} shards. Use fewer shards.`,
    );
  const indices = Array.from({ length: Math.ceil((experiments.count - index) / count) }, (_, i) => index + i * count);
  const problem = (place: number): Problem => ({
    ...(indices[place] === 0 ? first : experiments.problem(indices[place])),
    shot: { index: place, count: indices.length, at: problem },
  });
  return { indices, problem, shard: WHOLE };
}

/**
 * Without shots, the initial data and each source are independent terms of the solution: with a term for every shard
 * they are dealt out, and otherwise the method must divide its own work. `first` is the first of the experiments.
 */
export function workloadOf(experiments: Experiments, first: Problem, shard: Shard, method: Parts['method']): Workload {
  if (first.shot) return dealShots(experiments, first, shard);
  const offset = first.initial ? 1 : 0;
  const terms = offset + first.sources.length;
  if (terms >= shard.count) {
    if (shard.count === 1) return { indices: [0], problem: () => first, shard };
    const sources = first.sources.filter((_, index) => (offset + index) % shard.count === shard.index);
    const problem = { ...first, sources, initial: shard.index === 0 ? first.initial : undefined };
    return { indices: [0], problem: () => problem, shard: WHOLE };
  }
  if (method.shards) return { indices: [0], problem: () => first, shard };
  throw new UnsupportedError(
    'shard',
    `the method "${method.name}" can only distribute whole sources and initial data, and this problem has ${terms} for ${shard.count} shards. Use fewer shards.`,
  );
}
