// What a problem from the library may hold and JSON cannot: typed arrays go to files of their own, and functions are
// kept as their source, to read but never to run.
import path from 'node:path';
import { InputError, LIMITS } from '@frozenwave/core';
import { encodeNpy, readArray } from '@frozenwave/io';
import { readLimited } from '../files.js';
import { isPlainName } from './run-file.js';

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;

function mapParts(value: Record<string, unknown>, change: (part: unknown, step: string) => unknown): unknown {
  if (Array.isArray(value)) return value.map((part, index) => change(part, `[${index}]`));
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, change(part, `.${key}`)]));
}

/** The value as plain data. Its typed arrays are added to `files`. */
export function toStorable(value: unknown, files: Map<string, Uint8Array>): unknown {
  if (typeof value === 'function') return { $function: String(value) };
  if (typeof value === 'number' && !Number.isFinite(value)) return { $number: String(value) };
  if (ArrayBuffer.isView(value)) {
    const name = `input-${files.size + 1}.npy`;
    const values = Float64Array.from(value as unknown as ArrayLike<number>, Number);
    files.set(name, encodeNpy({ shape: [values.length], complex: false, values }));
    return { $array: name };
  }
  return isObject(value) ? mapParts(value, (part) => toStorable(part, files)) : value;
}

/** Visits the marks that `toStorable` left, and puts what `replace` gives in their place. */
function mapMarks(
  value: unknown,
  key: string,
  replace: (mark: Record<string, unknown>, key: string) => unknown,
  depth = 0,
): unknown {
  if (!isObject(value)) return value;
  if (depth > LIMITS.yamlNesting)
    throw new InputError(key.slice(0, 60), 'is nested too deeply. The record is damaged.');
  if ('$function' in value || '$array' in value || '$number' in value) return replace(value, key.replace(/^\./, ''));
  return mapParts(value, (part, step) => mapMarks(part, key + step, replace, depth + 1));
}

/** Undoes `toStorable` for the result in `folder`. A function cannot come back, and is refused by its key. */
export async function fromStorable<T>(stored: T, folder: string): Promise<T> {
  const arrays = new Map<unknown, Float64Array>();
  const names: [name: unknown, key: string][] = [];
  mapMarks(stored, '', (mark, key) => {
    if ('$array' in mark) names.push([mark.$array, key]);
    if ('$function' in mark)
      throw new InputError(
        key,
        'was a JavaScript function, and files never run code. Repeat the run from its script, or give a formula.',
      );
  });
  for (const [file, key] of names) {
    if (!isPlainName(file)) throw new InputError(key, 'must name a file in the result folder. The record is damaged.');
    const bytes = await readLimited(path.join(folder, file), LIMITS.dataFileBytes, key);
    arrays.set(file, (await readArray(bytes, { file }, key)).values);
  }
  return mapMarks(stored, '', (mark) => arrays.get(mark.$array) ?? Number(mark.$number)) as T;
}
