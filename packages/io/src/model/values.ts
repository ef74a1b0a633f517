// Checks on the values of an array, whatever its format.
import { brief, type NumberArray, product } from '@frozenwave/core';
import { type DataFile, showShape } from './data-file.js';

/** What survey software writes where it has no value; the last is netCDF's. */
const NO_DATA = new Set(
  [-999, -999.25, -999.99, -9999, -99999, -32767, -32768, 1e30, -1e30, 9.969209968386869e36].map(Math.fround),
);

export type Range = readonly [min: number, max: number];

function rangeOf(values: Float64Array): Range {
  let min = Infinity;
  let max = -Infinity;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (!(value >= min)) min = Number.isNaN(min) ? min : value;
    if (value > max) max = value;
  }
  return [min, max];
}

/** How many values pass the test, and where the first is. */
export function describePlaces({ shape, values, complex }: NumberArray, test: (value: number) => boolean): string {
  const first = values.findIndex(test);
  const flat = complex ? first >> 1 : first;
  const index = shape.map((length, axis) => Math.floor(flat / product(shape.slice(axis + 1))) % length);
  const count = values.reduce((total, value) => total + Number(test(value)), 0);
  return `${count} of its ${values.length} values, first ${brief(values[first])} at index ${showShape(index)}`;
}

/** Fails at values that are not finite, and at a no-data mark that stands far from all the other values. Gives the range. */
export function checkHoles(array: NumberArray, file: DataFile): Range {
  const range = rangeOf(array.values);
  const fail = (test: (value: number) => boolean): never =>
    file.fail(`has holes: ${describePlaces(array, test)}. Fill them in.`);
  if (!range.every(Number.isFinite)) fail((value) => !Number.isFinite(value));
  for (const mark of range.filter((end) => NO_DATA.has(Math.fround(end)))) {
    const [low, high] = rangeOf(array.values.filter((value) => value !== mark));
    if (low <= high && (mark < 0 ? low >= 0 || mark < 1e6 * low : mark > 1e6 * high)) fail((value) => value === mark);
  }
  return range;
}

/** Multiplies in place. */
export function applyScale(values: Float64Array, scale = 1): void {
  if (scale !== 1) for (let i = 0; i < values.length; i++) values[i] *= scale;
}
