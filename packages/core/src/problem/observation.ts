// Where and when the user looks: the grid, the snapshot times and the receivers.
import type { Receivers } from '../contracts/problem.js';
import { InputError, LimitError } from '../errors.js';
import { type Grid, pointsFrom, product } from '../geometry.js';
import { LIMITS } from '../limits.js';
import type { DataReader } from '../plugins/plugin.js';
import { brief } from '../text.js';
import { type CheckedInput, checkLength } from './schema.js';

function checkLimit(size: number, limit: number, key: string, what: string): void {
  if (size > limit)
    throw new LimitError(key, `asks for ${brief(size)} ${what}, past the limit of ${brief(limit)}. Ask for fewer.`);
}

const between = (from: number, to: number, index: number, count: number): number =>
  count > 1 ? from + ((to - from) * index) / (count - 1) : from;

export function checkGrid(grid: Grid): void {
  checkLength(grid.max, grid.min.length, 'grid.max');
  checkLength(grid.points, grid.min.length, 'grid.points');
  checkLimit(product(grid.points), LIMITS.gridPoints, 'grid.points', 'points');
  grid.points.forEach((count, axis) => {
    const [low, high] = [grid.min[axis], grid.max[axis]];
    if (count > 1 && !(low < high))
      throw new InputError(`grid.max[${axis}]`, `is ${high}, but must be above min, ${low}.`);
    if (count === 1 && low !== high)
      throw new InputError(
        `grid.points[${axis}]`,
        'is 1, so it cannot include both ends. For a slice, set max equal to min.',
      );
  });
}

export function buildTimes(given: CheckedInput['times']): number[] {
  checkLimit(Array.isArray(given) ? given.length : given.count, LIMITS.snapshots, 'times', 'snapshots');
  const times = Array.isArray(given)
    ? given
    : Array.from({ length: given.count }, (_, index) => between(given.from, given.to, index, given.count));
  const early = times.findIndex((time, index) => index > 0 && time < times[index - 1]);
  if (early >= 0)
    throw new InputError(
      `times[${early}]`,
      `is ${times[early]}, after ${times[early - 1]}. List the times in rising order.`,
    );
  return times;
}

export async function buildReceivers(
  { points, line, file, step, until }: NonNullable<CheckedInput['receivers']>,
  dimension: number,
  data: DataReader,
): Promise<Receivers> {
  if ([points, line, file].filter((form) => form !== undefined).length !== 1)
    throw new InputError('receivers', 'needs exactly one of `points`, `line` and `file`.');
  // The slack keeps the last sample when until / step falls just short of a whole number by rounding.
  const samples = Math.floor((until / step) * (1 + 1e-12)) + 1;
  let list = file === undefined ? (points ?? []) : await data.rows(file, dimension, 'receivers.file');
  checkLimit(samples * (line?.count ?? list.length), LIMITS.traceSamples, 'receivers', 'samples in all');
  list.forEach((point, index) => checkLength(point, dimension, `receivers.points[${index}]`));
  if (line) {
    checkLength(line.from, dimension, 'receivers.line.from');
    checkLength(line.to, dimension, 'receivers.line.to');
    checkLimit(line.count, LIMITS.receivers, 'receivers.line.count', 'receivers');
    list = Array.from({ length: line.count }, (_, index) =>
      line.from.map((start, axis) => between(start, line.to[axis], index, line.count)),
    );
  }
  return { points: pointsFrom(list), step, samples };
}
