// Files that hold named arrays: which one is meant, its values, and what its neighbours say of its axes.
import { type NumberArray, product, suggest } from '@frozenwave/core';
import { directionOf } from '../model/axes.js';
import { type DataFile, showShape, type StoredArray, type StoredAxis } from '../model/data-file.js';
import { fromColumnMajor } from '../model/layout.js';
import { describePlaces } from '../model/values.js';

export type Attribute = string | readonly number[] | undefined;

/** An array of numbers in an HDF5, NetCDF or MATLAB file. */
export interface Variable {
  /** With its groups, as `model/vp`. */
  readonly path: string;
  /** In the order in which its writer indexes it. */
  readonly shape: readonly number[];
  readonly columnMajor?: boolean;
  /** For each axis that has a name: that, or the path of the variable that holds its coordinates. */
  readonly dimensions?: readonly (string | undefined)[];
  /** Its own, or for `inherited` also that of its group or file. */
  attribute(name: string, inherited?: boolean): Attribute;
  read(): Promise<Pick<StoredArray, 'values' | 'complex'>>;
}

const MOST_LISTED = 20;
/** What NetCDF leaves in 16 and 32-bit integers that were never written. Unpacking would disguise them. */
const PACKED_FILLS = [-32767, 65535, -2147483647];

const nameOf = (path: string): string => path.slice(path.lastIndexOf('/') + 1);
const groupOf = (path: string): string => path.slice(0, path.lastIndexOf('/') + 1);
const textOf = (value: Attribute): string | undefined => (typeof value === 'string' && value.trim()) || undefined;
const numbersOf = (value: Attribute): readonly number[] => (typeof value === 'object' ? value : []);
const isList = ({ shape }: Variable): boolean => shape.filter((length) => length > 1).length === 1;

export const cutShort = (file: DataFile, kind: string): never =>
  file.fail(`is a damaged or incomplete ${kind} file. Copy or save it again.`);

function choose(variables: readonly Variable[], file: DataFile): Variable {
  const wanted = file.options.array?.replace(/^\//, '');
  const listed = (some: readonly Variable[]): string[] => some.slice(0, MOST_LISTED).map(({ path }) => path);
  if (variables.length === 0) file.fail('holds no full array of numbers. Save the values as one.');
  if (wanted !== undefined) {
    const exact = variables.find(({ path }) => path === wanted || path === wanted.replaceAll('.', '/'));
    const found = exact ? [exact] : variables.filter(({ path }) => nameOf(path) === wanted);
    if (found.length > 1) file.fail(`has several arrays "${wanted}": ${listed(found).join(', ')}. Name one in full.`);
    return found[0] ?? file.fail(`has no array of numbers "${wanted}". ${suggest(wanted, listed(variables))}`);
  }
  const describing = new Set(
    variables.flatMap((each) => [...(each.dimensions ?? []), groupOf(each.path) + textOf(each.attribute('bounds'))]),
  );
  const isCoordinate = (each: Variable): boolean =>
    isList(each) && (directionOf(nameOf(each.path)) !== undefined || /^(spacing|origin)$/.test(nameOf(each.path)));
  const arrays = variables.filter(({ shape }) => product(shape) > 1);
  const data = arrays.filter((each) => !describing.has(each.path) && !isCoordinate(each));
  const choices = [data, arrays, variables].find((some) => some.length > 0)!;
  if (choices.length > 1)
    file.fail(`holds ${choices.length} arrays: ${listed(choices).join(', ')}. Name one with \`array\`.`);
  return choices[0];
}

/** The values in C order, unpacked as the CF conventions have it. Its fill values become NaN, after `onFill` has seen them. */
async function valuesOf(
  variable: Variable,
  file: DataFile,
  onFill?: (array: NumberArray, fill: number) => void,
): Promise<NumberArray> {
  const { path, shape } = variable;
  if (shape.includes(0)) file.fail(`has no values in "${path}", of shape ${showShape(shape)}. Save it again.`);
  file.limitPoints(product(shape), `values in "${path}"`);
  const read = { ...(await variable.read()), shape };
  const array = variable.columnMajor ? fromColumnMajor(read) : read;
  const { values } = array;
  const numbers = (name: string): readonly number[] => numbersOf(variable.attribute(name));
  const [[factor = 1], [offset = 0]] = [numbers('scale_factor'), numbers('add_offset')];
  const packed = factor !== 1 || offset !== 0;
  const stated = [...numbers('_FillValue'), ...numbers('missing_value')];
  const marks = stated.length === 0 && packed ? PACKED_FILLS : stated;
  const fills = [...marks, ...marks.map(Math.fround)].filter((fill) => values.indexOf(fill) >= 0);
  if (fills.length > 0) onFill?.(array, fills[0]);
  if (packed || fills.length > 0)
    for (let i = 0; i < values.length; i++) values[i] = fills.includes(values[i]) ? NaN : values[i] * factor + offset;
  return array;
}

async function axisOf(coordinate: Variable, file: DataFile): Promise<StoredAxis> {
  const name = nameOf(coordinate.path);
  return {
    name,
    direction: directionOf(textOf(coordinate.attribute('axis'))) ?? directionOf(name),
    unit: textOf(coordinate.attribute('units')),
    length: product(coordinate.shape),
    coordinates: (await valuesOf(coordinate, file)).values,
  };
}

/** Reads the array that the options name, or the only one that is no list of coordinates. */
export async function readVariable(variables: readonly Variable[], file: DataFile): Promise<StoredArray> {
  const chosen = choose(variables, file);
  const { shape, dimensions } = chosen;
  const array = await valuesOf(chosen, file, (holed, fill) =>
    file.fail(
      `has fill values in "${chosen.path}": ${describePlaces(holed, (value) => value === fill)}. Fill in these holes, or crop the model.`,
    ),
  );
  const neighbours = variables.filter((each) => each !== chosen && groupOf(each.path) === groupOf(chosen.path));

  /** A few numbers, from an attribute or a neighbour of this name. */
  async function setting(name: string): Promise<readonly number[]> {
    const attribute = numbersOf(chosen.attribute(name, true));
    const neighbour = neighbours.find((each) => nameOf(each.path).toLowerCase() === name);
    const size = neighbour ? product(neighbour.shape) : 0;
    return attribute.length === 0 && size >= 1 && size <= shape.length
      ? [...(await neighbour!.read()).values]
      : attribute;
  }

  const [spacing, origin] = [await setting('spacing'), await setting('origin')];
  const along = (list: readonly number[], axis: number): number | undefined =>
    list.length === 1 ? list[0] : list.length === shape.length ? list[axis] : undefined;
  const axes: StoredAxis[] = [];
  for (const [axis, length] of shape.entries()) {
    const dimension = dimensions?.[axis];
    const coordinate = variables.find((each) => each.path === dimension && each.shape.join() === `${length}`);
    const name = dimension && nameOf(dimension);
    if (coordinate && coordinate !== chosen) axes.push(await axisOf(coordinate, file));
    else axes.push({ name, direction: directionOf(name), step: along(spacing, axis), start: along(origin, axis) });
  }

  const lists = neighbours.filter((each) => isList(each) && shape.includes(product(each.shape)));
  const unattached: StoredAxis[] = [];
  for (const direction of ['x', 'y', 'z', 't'] as const) {
    const named = lists.filter(({ path }) => directionOf(nameOf(path)) === direction);
    const [[step], [start], [length]] = [
      await setting(`d${direction}`),
      await setting(`o${direction}`),
      await setting(`n${direction}`),
    ];
    if (named.length === 1) unattached.push(await axisOf(named[0], file));
    else if (step !== undefined && length !== 1) unattached.push({ name: direction, direction, step, start, length });
  }
  return { ...array, labels: { axes, unattached, unit: textOf(chosen.attribute('units')) } };
}
