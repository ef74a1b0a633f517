import type { Shard } from '../contracts/method.js';
import type { Problem } from '../contracts/problem.js';
import { UnsupportedError } from '../errors.js';
import type { Parts } from './parts.js';

export const WHOLE: Shard = { index: 0, count: 1 };

/**
 * What one shard solves. The initial data and each source are independent terms of the solution: with a term for
 * every shard they are dealt out, and otherwise the method must divide its own work.
 */
export function shardOf(problem: Problem, shard: Shard, method: Parts['method']): { problem: Problem; shard: Shard } {
  const first = problem.initial ? 1 : 0;
  const terms = first + problem.sources.length;
  if (terms >= shard.count) {
    const sources = problem.sources.filter((_, index) => (first + index) % shard.count === shard.index);
    return { problem: { ...problem, sources, initial: shard.index === 0 ? problem.initial : undefined }, shard: WHOLE };
  }
  if (method.shards) return { problem, shard };
  throw new UnsupportedError(
    'shard',
    `the method "${method.name}" can only deal out whole sources and initial data, and this problem has ${terms} for ${shard.count} shards. Use fewer shards.`,
  );
}
