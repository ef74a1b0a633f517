// A system's components lie one after another inside the solver, and along the last axis in a result.
import type { NumberArray } from './contracts/result.js';
import { InputError } from './errors.js';

/** Copies numbers of `width` doubles each, with a stride on both sides. */
function copyStrided(from: Float64Array, fromStride: number, to: Float64Array, toStride: number, width: number): void {
  for (let part = 0; part < width; part++)
    for (let i = part, j = part; i < from.length; i += fromStride, j += toStride) to[j] = from[i];
}

/** Arrays of one shape, as one array with the components along a new last axis. */
export function joinComponents(parts: readonly NumberArray[]): NumberArray {
  const [{ shape, complex, values: first }] = parts;
  const width = complex ? 2 : 1;
  const values = new Float64Array(parts.length * first.length);
  parts.forEach((part, index) =>
    copyStrided(part.values, width, values.subarray(index * width), parts.length * width, width),
  );
  return { shape: [...shape, parts.length], complex, values };
}

/** A copy of one component of a system's snapshot or traces, without the last axis. */
export function componentOf<Numbers extends NumberArray>(array: Numbers, index: number): Numbers {
  const [count, width] = [array.shape.at(-1)!, array.complex ? 2 : 1];
  if (!Number.isInteger(index) || index < 0 || index >= count)
    throw new InputError('component', `there is no component ${index}: the array has ${count}, counted from 0.`);
  const values = new Float64Array(array.values.length / count);
  copyStrided(array.values.subarray(index * width), count * width, values, width, width);
  return { ...array, shape: array.shape.slice(0, -1), values };
}

/** Views of each component of a field. */
export function componentsOf(field: Float64Array, count: number): Float64Array[] {
  const length = field.length / count;
  return Array.from({ length: count }, (_, component) => field.subarray(component * length, (component + 1) * length));
}

/** Arrays, one after another. A single one is not copied. */
export function concatenate(parts: readonly Float64Array[]): Float64Array {
  if (parts.length === 1) return parts[0];
  const all = new Float64Array(parts.reduce((length, part) => length + part.length, 0));
  parts.reduce((offset, part) => (all.set(part, offset), offset + part.length), 0);
  return all;
}

/** The most characters of a component's name that go into the name of a file. */
const LONGEST_NAME = 32;

/**
 * Names for the components that are safe in a file's name, and differ on a disk that ignores case. If a plugin's own
 * are not, each gets its number from 1, and keeps only its letters and digits.
 */
export function componentFileNames(components: readonly string[]): string[] {
  const plain = components.map((name) => name.replace(/\W+/g, '_').slice(0, LONGEST_NAME));
  const differ = new Set(plain.map((name) => name.toLowerCase())).size === plain.length;
  const safe = differ && plain.every((name, index) => name !== '' && name === components[index]);
  return safe ? plain : plain.map((name, index) => `${index + 1}_${name}`);
}
