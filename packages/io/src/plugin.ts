import {
  type DataReader,
  type FileSource,
  InputError,
  type MediumProvider,
  parseInput,
  type Plugin,
  type Solver,
  TOKENS,
} from '@frozenwave/core';
import { griddedCoefficient, warnOfSingleColumn } from '@frozenwave/media';
import type { Model, ModelContext } from './model/model.js';
import { arraySchema, type ModelOptions, modelSchema, seriesSchema } from './model/options.js';
import { readArray, readModel, readPoints } from './read.js';

async function readFile(
  source: FileSource,
  options: ModelOptions,
  key: string,
  fileKey = `${key}.file`,
): Promise<Uint8Array> {
  const [{ isRsf }, { DataFile }] = await Promise.all([import('./model/format.js'), import('./model/data-file.js')]);
  const file = new DataFile(options, key);
  const bytes = await source.read(options.file, fileKey, async (head, size) =>
    (await import('./model/vet.js')).vetFile(head, size, file),
  );
  return isRsf(bytes, options) ? (await import('./binary/rsf.js')).withSamples(bytes, source, file) : bytes;
}

/** Reads the model that `description`, `{ file, ... }`, names. */
export async function readModelFile(source: FileSource, description: unknown, context: ModelContext): Promise<Model> {
  const options = parseInput(modelSchema, description, context.key);
  return readModel(await readFile(source, options, context.key), options, context);
}

const grid: MediumProvider<ModelOptions> = {
  name: 'grid',
  description:
    'A model file: .npy, .npz, raw binary, SEG-Y, SU, HDF5, NetCDF, MATLAB, RSF, a text matrix or a depth profile',
  options: modelSchema,
  // Any of its keys will do, so that a misspelt `file` is reported as such.
  claim: (input) =>
    typeof input === 'object' &&
    input !== null &&
    Object.keys(input).some((key) => Object.hasOwn(modelSchema.shape, key))
      ? (input as Record<string, unknown>)
      : undefined,
  async create(options, context) {
    const { key, dimension, rule, pause } = context;
    const warn = (code: string, message: string): void => context.warn(code, message);
    const { values, shape, spacing, origin, profile } = await readModelFile(context.files, options, {
      key,
      dimension,
      warn,
      pause,
      positive: rule?.positive,
    });
    if (!spacing)
      throw new InputError(`${key}.spacing`, 'is missing. Give the distance between the samples of the model.');
    const model = { values, shape, spacing, origin, smooth: options.smooth, positive: rule?.positive };
    if (!profile && !options.shape) warnOfSingleColumn(model, { key, warn });
    return griddedCoefficient({ ...model, nonNegative: rule?.nonNegative }, key);
  },
};

function dataReader(container: Solver['container']): DataReader {
  const source = (key: string): FileSource => {
    if (container.isRegistered(TOKENS.files, true)) return container.resolve(TOKENS.files);
    throw new InputError(
      key,
      'names a file, but this solver has no source of files. Add `nodeFiles(folder)` or `memoryFiles(files)`.',
    );
  };
  return {
    async array(description, key, ...host) {
      const bytes = await readFile(source(key), parseInput(arraySchema, description, key), key);
      return readArray(bytes, description, key, ...host);
    },
    async series(description, key, ...host) {
      const bytes = await readFile(source(key), parseInput(seriesSchema, description, key), key);
      return (await import('./model/series.js')).readSeries(bytes, description, key, ...host);
    },
    rows: async (file, columns, key, ...host) =>
      readPoints(await readFile(source(key), { file }, key, key), file, columns, key, ...host),
  };
}

/** Reads the models, arrays and lists that a problem names. Their bytes come from the solver's `FileSource`. */
export function files(): Plugin {
  return {
    name: 'files',
    media: [grid],
    configure: (container) => void container.register(TOKENS.dataReader, { useValue: dataReader(container) }),
  };
}
