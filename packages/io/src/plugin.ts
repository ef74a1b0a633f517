import {
  type DataReader,
  type FileSource,
  InputError,
  type MediumProvider,
  parseInput,
  type Plugin,
  TOKENS,
} from '@frozenwave/core';
import { griddedCoefficient } from '@frozenwave/media';
import { arraySchema, type ModelOptions, modelSchema } from './model/options.js';
import { readArray, readModel, readPoints } from './read.js';

const grid: MediumProvider<ModelOptions> = {
  name: 'grid',
  description: 'A model file: .npy, .npz, raw binary, SEG-Y, SU, a text matrix or a depth profile',
  options: modelSchema,
  // Any of its keys will do, so that a misspelt `file` is reported as such.
  claim: (input) =>
    typeof input === 'object' &&
    input !== null &&
    Object.keys(input).some((key) => Object.hasOwn(modelSchema.shape, key))
      ? (input as Record<string, unknown>)
      : undefined,
  async create(options, context) {
    const { key, dimension, rule } = context;
    const bytes = await context.files.read(options.file, `${key}.file`);
    const warn = (code: string, message: string): void => context.warn(code, message);
    const { values, shape, spacing, origin } = await readModel(bytes, options, {
      key,
      dimension,
      warn,
      positive: rule?.positive,
    });
    if (!spacing)
      throw new InputError(`${key}.spacing`, 'is missing. Give the distance between the samples of the model.');
    return griddedCoefficient({ values, shape, spacing, origin, smooth: options.smooth }, key);
  },
};

function dataReader(source: () => FileSource | undefined): DataReader {
  const read = (file: string, key: string): Promise<Uint8Array> => {
    const bytes = source()?.read(file, key);
    if (bytes) return bytes;
    throw new InputError(
      key,
      'names a file, but this solver has no source of files. Add `nodeFiles(folder)` or `memoryFiles(files)`.',
    );
  };
  return {
    async array(description, key, warn) {
      const { file } = parseInput(arraySchema, description, key);
      return readArray(await read(file, `${key}.file`), description, key, warn);
    },
    rows: async (file, columns, key) => readPoints(await read(file, key), file, columns, key),
  };
}

/** Reads the models, arrays and lists that a problem names. Their bytes come from the solver's `FileSource`. */
export function files(): Plugin {
  return {
    name: 'files',
    media: [grid],
    configure(container) {
      const source = (): FileSource | undefined =>
        container.isRegistered(TOKENS.files, true) ? container.resolve(TOKENS.files) : undefined;
      container.register(TOKENS.dataReader, { useValue: dataReader(source) });
    },
  };
}
