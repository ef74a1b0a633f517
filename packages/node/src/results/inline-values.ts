// What a problem from the library may hold and JSON cannot: typed arrays go to files of their own, and functions are
// kept as their source, to read but never to run.
import path from 'node:path';
import { InputError, LIMITS, type NumberArray } from '@frozenwave/core';
import { isPlainName } from './run-file.js';
import { checkStoredArray, readBlock } from './stored-array.js';

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;

function mapParts(value: Record<string, unknown>, change: (part: unknown, step: string) => unknown): unknown {
  if (Array.isArray(value)) return value.map((part, index) => change(part, `[${index}]`));
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, change(part, `.${key}`)]));
}

/** The value as plain data. Its typed arrays are added to `arrays`, by the names of their files. */
export function toStorable(value: unknown, arrays: Map<string, NumberArray>): unknown {
  if (typeof value === 'function') return { $function: String(value) };
  if (typeof value === 'number' && !Number.isFinite(value)) return { $number: String(value) };
  if (ArrayBuffer.isView(value)) {
    const name = `input-${arrays.size + 1}.npy`;
    const values =
      value instanceof Float64Array ? value : Float64Array.from(value as unknown as ArrayLike<number>, Number);
    arrays.set(name, { shape: [values.length], complex: false, values });
    return { $array: name, length: values.length };
  }
  return isObject(value) ? mapParts(value, (part) => toStorable(part, arrays)) : value;
}

/** Undoes `toStorable` for the result in `folder`, but for functions. */
export function fromStorable(value: unknown, folder: string, depth = 0): unknown {
  if (!isObject(value)) return value;
  if (depth > LIMITS.yamlNesting)
    throw new InputError(folder, 'has a record that is nested too deeply. Run the problem again.');
  if ('$number' in value) return Number(value.$number);
  if (!isPlainName(value.$array)) return mapParts(value, (part) => fromStorable(part, folder, depth + 1));
  const [file, layout] = [path.join(folder, value.$array), { shape: [Number(value.length)], complex: false }];
  checkStoredArray(file, layout);
  return readBlock(file, layout, 0).values;
}

/** Throws at the first function that was stored, by its key. */
export function refuseFunctions(value: unknown, key = ''): void {
  if (!isObject(value) || ArrayBuffer.isView(value)) return;
  if ('$function' in value)
    throw new InputError(
      key.replace(/^\./, ''),
      'was a JavaScript function, and files never run code. Repeat the run from its script, or give a formula.',
    );
  mapParts(value, (part, step) => refuseFunctions(part, key + step));
}
