// Arrays for initial data and wavelets, and lists of points.
import { LIMITS, parseInput } from '@frozenwave/core';
import { columnOf, type Content, identify, openContent, readBinary } from './content.js';
import { place, type PlacedArray } from './coordinates.js';
import { DataFile, type Pause, showShape, type Warn } from './data-file.js';
import { arraySchema } from './options.js';
import { applyScale, checkHoles } from './values.js';

export async function readArray(
  bytes: Uint8Array,
  description: unknown,
  key: string,
  warn?: Warn,
  pause?: Pause,
): Promise<PlacedArray> {
  const file = new DataFile(parseInput(arraySchema, description, key), key, warn, pause);
  return arrayFrom(await openContent(bytes, file, 'unknown'), file);
}

export function arrayFrom(content: Content, file: DataFile): PlacedArray {
  const { valueColumn, scale } = file.options;
  let stored;
  if (valueColumn !== undefined)
    stored = { complex: false, values: columnOf(content, valueColumn, 'valueColumn', file) };
  else stored = content.table ? content.table.matrix() : content.stored;
  // One trace, or one row of text, is a list.
  const single = stored.rows && stored.shape?.[0] === 1;
  const array = place(stored, file, single ? 1 : undefined);
  checkHoles(array, file);
  applyScale(array.values, scale);
  return array;
}

export async function readPoints(
  content: Uint8Array,
  name: string,
  dimension: number,
  key: string,
  warn?: Warn,
  pause?: Pause,
): Promise<number[][]> {
  const file = new DataFile({ file: name }, key, warn, pause);
  const { bytes, format } = await identify(content, file);
  if (format === 'text') return (await import('../text/points.js')).readPointList(bytes, dimension, file);
  if (format !== 'npy' && format !== 'npz')
    return file.fail('is not a list of points. Give text, or an .npy array, with a row for each.');
  const { shape = [], complex, values } = await readBinary(bytes, format, file);
  const [count = 1, columns = 1] = shape;
  if (complex || shape.length > 2 || columns !== dimension)
    file.fail(
      `has the shape ${showShape(shape)}, but the problem is ${dimension}-D. Give a real array with a row for each point.`,
    );
  file.limit(count, LIMITS.receivers, 'points');
  checkHoles({ shape, complex, values }, file);
  return Array.from({ length: count }, (_, row) => Array.from(values.subarray(row * dimension, (row + 1) * dimension)));
}
