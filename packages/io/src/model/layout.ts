// From the order of a file to the order of the problem: x first, last axis fastest.
import { type NumberArray, product } from '@frozenwave/core';
import { type DataFile, showShape, type StoredArray } from './data-file.js';

/** Programs that wrap a long row over several lines put at most this many values on each. */
const LONGEST_WRAPPED_LINE = 20;

/** Axis `i` of the result is axis `order[i]` of the array. */
export function permuteAxes(array: NumberArray, order: readonly number[]): NumberArray {
  if (order.every((from, axis) => from === axis)) return array;
  const width = array.complex ? 2 : 1;
  const shape = order.map((from) => array.shape[from]);
  const strides = order.map((from) => width * product(array.shape.slice(from + 1)));
  const values = new Float64Array(array.values.length);
  const index = shape.map(() => 0);
  for (let to = 0, from = 0; to < values.length; to += width) {
    for (let part = 0; part < width; part++) values[to + part] = array.values[from + part];
    for (let axis = shape.length - 1; axis >= 0; axis--) {
      from += strides[axis];
      if (++index[axis] < shape[axis]) break;
      from -= strides[axis] * shape[axis];
      index[axis] = 0;
    }
  }
  return { shape, complex: array.complex, values };
}

/** The same array in C order, from one whose first axis runs fastest. */
export function fromColumnMajor({ shape, complex, values }: NumberArray): NumberArray {
  return permuteAxes({ shape: shape.toReversed(), complex, values }, [...shape.keys()].reverse());
}

export function axisNamesIn({ options: { axes } }: DataFile): readonly string[] | undefined {
  return typeof axes === 'string' ? axes.replace(/[\s,]/g, '').split('') : axes;
}

/** For each of the file's axes, the problem's axis that it is. */
export function statedAxes(rank: number, file: DataFile): number[] {
  const names = axisNamesIn(file);
  if (names === undefined) return Array.from({ length: rank }, (_, axis) => axis);
  const order = names.map((name) => Math.min(['x', 'y', 'z'].indexOf(name.toLowerCase()), rank - 1));
  if (order.length !== rank || order.includes(-1) || new Set(order).size !== rank)
    file.fail(
      `has ${rank} axes, so \`axes\` must name each once, slowest first, as in ${showShape([['x'], ['z', 'x'], ['z', 'y', 'x']][Math.min(rank, 3) - 1] ?? [])}.`,
    );
  return order;
}

const longAxes = (shape: readonly number[]): number[] => shape.filter((length) => length !== 1);
const same = (a: readonly number[], b: readonly number[]): boolean => a.join() === b.join();

/** The file's own shape, without as many axes of length 1 as it has beyond `dimension`. */
function ownShape({ shape, values, complex }: StoredArray, dimension: number | undefined): number[] {
  const kept = [...(shape ?? [values.length / (complex ? 2 : 1)])];
  while (kept.length > (dimension ?? 3) && kept.includes(1)) kept.splice(kept.indexOf(1), 1);
  return kept.length > 0 ? kept : [1];
}

/** Checks the stated shape, if there is one, against what a file of `count` values says of itself. */
export function checkShape(stored: Pick<StoredArray, 'shape' | 'rows'>, count: number, file: DataFile): void {
  const { shape } = file.options;
  if (!shape) return;
  const wanted = statedAxes(shape.length, file).map((axis) => shape[axis]);
  const stated = `\`shape\` ${showShape(shape)}`;
  const own = longAxes(stored.shape ?? []);
  const found = own.length > 1 ? `${count} values, as ${showShape(own)}` : `${count} values`;
  if (count !== product(wanted))
    file.fail(
      `has ${found}, but ${stated} needs ${product(wanted)}. Correct \`shape\`, or look for missing or extra values.`,
    );
  if (own.length <= 1 || same(own, longAxes(wanted))) return;
  const transposed = same(own.toReversed(), longAxes(wanted));
  if (stored.rows && !transposed) {
    const folded = wanted.some((_, axis) => axis > 0 && product(wanted.slice(axis)) === own[1]);
    const wrapped = stored.rows === 'lines' && own[1] <= LONGEST_WRAPPED_LINE && own[1] < wanted[wanted.length - 1];
    if (folded || wrapped) return;
  }
  file.fail(
    `has ${found}, which does not match ${stated}. ` +
      (transposed
        ? '`shape` lists x first, and `axes` gives the order in the file: a row for each depth is `axes: [z, x]`.'
        : 'Correct `shape` or `axes`.'),
  );
}

/** The mean difference between values that lie `stride` apart. */
function contrast(values: Float64Array, stride: number): number {
  const step = 2 * Math.floor(values.length / 8192) + 1;
  let [sum, count] = [0, 0];
  for (let i = stride; i < values.length; i += step, count++) sum += Math.abs(values[i] - values[i - stride]);
  return sum / count;
}

/** A run of values fits its shape reversed just as well. Only the right row length puts like values side by side. */
function checkRowLength({ values, complex }: StoredArray, wanted: readonly number[], file: DataFile): void {
  const [first, last] = [wanted[0], wanted[wanted.length - 1]];
  if (complex || first === last || Math.min(first, last) < 4 || file.options.axes !== undefined) return;
  if (contrast(values, last) > 3 * contrast(values, first))
    file.warn(
      'axis-order',
      `is far smoother in rows of ${first} values than in the rows of ${last} that \`shape\` gives. If x runs fastest in it, ` +
        `set \`axes: ${wanted.length === 2 ? '[z, x]' : '[z, y, x]'}\`; otherwise check \`shape\`.`,
    );
}

/** The array in the problem's order, with the stated shape or else its own. */
export function arrange(stored: StoredArray, file: DataFile, dimension?: number): NumberArray {
  const { shape: stated } = file.options;
  const own = ownShape(stored, dimension);
  const axes = statedAxes((stated ?? own).length, file);
  const shape = stated ? axes.map((axis) => stated[axis]) : own;
  checkShape(stored, stored.values.length / (stored.complex ? 2 : 1), file);
  if (stated && !same(longAxes(own), longAxes(shape))) checkRowLength(stored, shape, file);
  return permuteAxes(
    { shape, complex: stored.complex, values: stored.values },
    axes.map((_, axis) => axes.indexOf(axis)),
  );
}
