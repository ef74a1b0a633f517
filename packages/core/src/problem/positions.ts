// Lists of points, in the forms that sources, shots and receivers have in common.
import { InputError, LimitError } from '../errors.js';
import { type Grid, gridPoints, pointAt, product } from '../geometry.js';
import { LIMITS } from '../limits.js';
import type { BuildContext } from '../plugins/plugin.js';
import { brief } from '../text.js';
import { checkLength, type CheckedPositions } from './schema.js';

export type Point = readonly number[];

export const POSITION_FORMS = ['at', 'points', 'line', 'grid', 'file'] as const;

export const formsIn = (given: CheckedPositions): string[] =>
  POSITION_FORMS.filter((form) => given[form] !== undefined);

export function checkLimit(size: number, limit: number, key: string, what: string): void {
  if (size > limit)
    throw new LimitError(key, `asks for ${brief(size)} ${what}, past the limit of ${brief(limit)}. Ask for fewer.`);
}

export const between = (from: number, to: number, index: number, count: number): number =>
  count > 1 ? from + ((to - from) * index) / (count - 1) : from;

export function checkGrid(grid: Grid, dimension: number, key: string): void {
  for (const part of ['min', 'max', 'points'] as const) checkLength(grid[part], dimension, `${key}.${part}`);
  checkLimit(product(grid.points), LIMITS.gridPoints, `${key}.points`, 'points');
  grid.points.forEach((count, axis) => {
    const [low, high] = [grid.min[axis], grid.max[axis]];
    if (count > 1 && !(low < high))
      throw new InputError(`${key}.max[${axis}]`, `is ${high}, but must be above min, ${low}.`);
    if (count === 1 && low !== high)
      throw new InputError(
        `${key}.points[${axis}]`,
        'is 1, so it cannot include both ends. For a slice, set max equal to min.',
      );
  });
}

export async function buildPositions(
  given: CheckedPositions,
  what: 'sources' | 'receivers',
  { key, dimension, data }: Pick<BuildContext, 'key' | 'dimension' | 'data'>,
): Promise<Point[]> {
  const forms = formsIn(given);
  if (forms.length !== 1)
    throw new InputError(
      key,
      `needs exactly one of ${what === 'sources' ? '`at`, ' : ''}\`points\`, \`line\`, \`grid\` and \`file\`.`,
    );
  const { at, points, line, grid, file } = given;
  const place = `${key}.${forms[0]}`;
  const list = (count: number, point: (index: number) => Point, where = place): Point[] => {
    checkLimit(count, LIMITS[what], where, what);
    return Array.from({ length: count }, (_, index) => point(index));
  };
  if (at) {
    checkLength(at, dimension, place);
    return [at];
  }
  if (line) {
    const { from, to, count } = line;
    checkLength(from, dimension, `${place}.from`);
    checkLength(to, dimension, `${place}.to`);
    return list(count, (i) => from.map((start, axis) => between(start, to[axis], i, count)), `${place}.count`);
  }
  if (grid) {
    checkGrid(grid, dimension, place);
    return list(product(grid.points), (i) => pointAt(gridPoints(grid, i, 1), 0));
  }
  const rows = file === undefined ? (points ?? []) : await data.rows(file, dimension, place);
  if (rows.length === 0) throw new InputError(place, 'holds no point. Give a row for each.');
  rows.forEach((point, index) => checkLength(point, dimension, `${place}[${index}]`));
  return list(rows.length, (i) => rows[i]);
}

export function meanOf(points: readonly Point[]): number[] {
  return points[0].map((_, axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length);
}
