// From the coordinates that a file holds to the spacing and origin of an even, rising grid.
import { brief, type NumberArray, product } from '@frozenwave/core';
import { interleave } from '../binary/samples.js';
import { arrangeLabelled, type SizedAxis } from './axes.js';
import type { DataFile, StoredArray } from './data-file.js';

/** An array in the problem's order, with the spacing and origin of its file if that gives them for every axis. */
export interface PlacedArray extends NumberArray {
  readonly spacing?: readonly number[];
  readonly origin?: readonly number[];
}

/** Coordinates may be off an even grid by this fraction of a step, beside the rounding of single precision. */
const JITTER = 0.01;
const SINGLE_PRECISION = 2 ** -23;

// prettier-ignore
const LENGTH_UNITS: readonly [string, RegExp][] = [
  ['km', /^(km|kilomet(er|re)s?)\b/i], ['m', /^(m|met(er|re)s?)\b/i], ['mm', /^mm\b/i], ['cm', /^cm\b/i],
  ['ft', /^(ft|feet|foot)\b/i], ['degrees', /^deg/i],
];
const lengthUnitOf = (unit = ''): string | undefined => LENGTH_UNITS.find(([, form]) => form.test(unit))?.[0];

/** 38.2 for the 38.200001 that single precision made of it. */
function unrounded(value: number): number {
  const short = Number(value.toPrecision(7));
  return Math.fround(short) === value ? short : value;
}

/** An option that is one number, or a list, with an entry for each axis. */
export function perAxis(
  key: 'spacing' | 'origin' | 'coordinateScale',
  rank: number,
  file: DataFile,
): number[] | undefined {
  const given = file.options[key];
  if (typeof given === 'number') return Array.from({ length: rank }, () => given);
  if (given && given.length !== rank)
    file.fail(`is ${rank}-D here, but \`${key}\` has ${given.length} entries. Give one for each axis.`);
  return given;
}

function evenAxis(axis: SizedAxis, file: DataFile): { start: number; step?: number } {
  const list = axis.coordinates;
  if (!list) return { start: axis.start ?? 0, step: axis.step || undefined };
  if (!list.every(Number.isFinite)) file.fail(`has holes in the coordinates "${axis.name}". Fill them in.`);
  const [start, end] = [unrounded(list[0]), unrounded(list[list.length - 1])];
  const step = Number(((end - start) / (list.length - 1)).toPrecision(15));
  const slack = JITTER * Math.abs(step) + SINGLE_PRECISION * Math.max(Math.abs(start), Math.abs(end));
  const odd = list.findIndex((value, i) => !(Math.abs(value - start - i * step) <= slack));
  if (odd < 0) return { start, step: step || undefined };
  const fault = `has uneven coordinates in "${axis.name}": entry ${odd} is ${brief(list[odd])}, and not ${brief(start + odd * step)}.`;
  if (file.options.spacing === undefined) file.fail(`${fault} Resample it on an even grid.`);
  file.warn('uneven-grid', `${fault} Its samples are moved onto the even grid that \`spacing\` gives.`);
  return { start, step };
}

/** Reverses an axis in place. */
function reverse({ shape, values, complex }: NumberArray, axis: number): void {
  const run = (complex ? 2 : 1) * product(shape.slice(axis + 1));
  for (let block = 0; block < values.length; block += shape[axis] * run)
    for (let low = block, high = block + (shape[axis] - 1) * run; low < high; low += run, high -= run)
      for (let i = 0; i < run; i++) {
        const value = values[low + i];
        values[low + i] = values[high + i];
        values[high + i] = value;
      }
}

/** Nothing is converted, so units that cannot all be the problem's get a warning, unless the options deal with them. */
function checkUnits(axes: readonly SizedAxis[], valueUnit: string | undefined, file: DataFile): void {
  const { spacing, coordinateScale, depthScale, scale } = file.options;
  if (spacing !== undefined || coordinateScale !== undefined || depthScale !== undefined) return;
  const units = axes.flatMap(
    ({ unit, name }) => lengthUnitOf(unit ?? (/^(lat|lon)/i.test(name ?? '') ? 'deg' : '')) ?? [],
  );
  const distinct = [...new Set(units)];
  const ofValues = scale === undefined ? lengthUnitOf(valueUnit) : undefined;
  if (distinct.length > 1 || distinct[0] === 'degrees')
    file.warn(
      'units',
      `has axes in ${distinct.join(' and ')}, which are all taken as the problem's unit of length. Convert them with \`coordinateScale\`, x first, or give \`spacing\` and \`origin\`.`,
    );
  else if (ofValues && distinct.length === 1 && ofValues !== distinct[0])
    file.warn(
      'units',
      `has axes in ${distinct[0]} and values in ${valueUnit}, and nothing is converted. Set \`coordinateScale\` or \`scale\`.`,
    );
}

/** Arranges the array, and turns it so that each of its file's coordinates rises. */
export function place(stored: StoredArray, file: DataFile, dimension?: number): PlacedArray {
  const { array, axes = [] } = arrangeLabelled(stored, file, dimension);
  const scales = perAxis('coordinateScale', array.shape.length, file);
  const even = axes.map((axis) => evenAxis(axis, file));
  const complete = even.some(({ step }) => step) && even.every(({ step }, axis) => step || array.shape[axis] === 1);
  if (!complete && scales)
    file.fail('has no coordinates for `coordinateScale` to multiply. Give `spacing` in its place.');
  const grid = even.map(({ start, step = 0 }, axis) => {
    const [first, stride] = [start, step].map((value) => value * (scales?.[axis] ?? 1));
    if (stride < 0) reverse(array, axis);
    return { origin: first + Math.min(0, stride * (array.shape[axis] - 1)), spacing: Math.abs(stride) };
  });
  const origin = grid.some((axis) => axis.origin !== 0) || complete ? { origin: grid.map((axis) => axis.origin) } : {};
  if (!complete) return { ...array, ...origin };
  checkUnits(axes, stored.labels?.unit, file);
  const ofAnyAxis = Math.max(...grid.map(({ spacing }) => spacing));
  return { ...array, ...origin, spacing: grid.map(({ spacing }) => spacing || ofAnyAxis) };
}

/** The depths and values of a list whose file says that it runs in depth, as two columns. */
export function profileIn(stored: StoredArray, file: DataFile, dimension = 1): StoredArray | undefined {
  const { spacing, shape, axes, coordinateScale } = file.options;
  const isList = stored.labels && !stored.complex && stored.shape!.filter((length) => length > 1).length === 1;
  if (!isList || (spacing ?? shape ?? axes) !== undefined) return undefined;
  const [axis] = arrangeLabelled(stored, file).axes ?? [];
  if (!axis || (axis.direction ?? axis.usual) !== 'z' || !(axis.coordinates ?? axis.step)) return undefined;
  // Even steps in 1-D are a grid already.
  if (dimension === 1 && !axis.coordinates) return undefined;
  checkUnits([axis], stored.labels.unit, file);
  const depths = axis.coordinates ?? stored.values.map((_, i) => (axis.start ?? 0) + i * axis.step!);
  const scale = [coordinateScale ?? 1].flat().at(-1)!;
  const values = interleave(
    depths.map((depth) => depth * scale),
    stored.values,
  );
  return { shape: [depths.length, 2], complex: false, values };
}
