// The doors to the readers, which load when they are first used: a problem of formulas pays nothing for them.
import type { PlacedArray } from './model/coordinates.js';
import type { Pause, Warn } from './model/data-file.js';
import type { Model, ModelContext } from './model/model.js';

/** Reads a model of any format. `description` is `{ file, shape, spacing, ... }`; the spacing may be left out. */
export async function readModel(
  bytes: Uint8Array,
  description: Readonly<Record<string, unknown>>,
  context: ModelContext,
): Promise<Model> {
  return (await import('./model/model.js')).readModel(bytes, description, context);
}

/** Reads a real or complex array of any format. `description` is `{ file, shape, ... }`; `key` is the place to name in errors. */
export async function readArray(
  bytes: Uint8Array,
  description: Readonly<Record<string, unknown>>,
  key = 'array',
  warn?: Warn,
  pause?: Pause,
): Promise<PlacedArray> {
  return (await import('./model/array.js')).readArray(bytes, description, key, warn, pause);
}

/** Reads a list of points, with `dimension` coordinates each, from the file called `name`. */
export async function readPoints(
  bytes: Uint8Array,
  name: string,
  dimension: number,
  key = 'points',
  warn?: Warn,
  pause?: Pause,
): Promise<number[][]> {
  return (await import('./model/array.js')).readPoints(bytes, name, dimension, key, warn, pause);
}
