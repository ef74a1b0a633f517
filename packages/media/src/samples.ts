// Checks that gridded models, gridded initial data and sampled wavelets share.
import {
  brief,
  checkLength,
  evaluateConstant,
  InputError,
  LimitError,
  LIMITS,
  numeric,
  product,
  sincKernel,
} from '@frozenwave/core';
import * as z from 'zod';

export const positive = numeric(z.number().positive());

const isList = (value: unknown): value is ArrayLike<number> =>
  Array.isArray(value) || (ArrayBuffer.isView(value) && !(value instanceof DataView));

/** Entries that are constant formulas become numbers. Any other text stays, for `checkSamples` to name. */
function withFormulasRead(values: unknown): unknown {
  if (!Array.isArray(values) || !values.some((entry) => typeof entry === 'string')) return values;
  return values.map((entry: unknown) => {
    try {
      return typeof entry === 'string' ? evaluateConstant(entry, '') : entry;
    } catch {
      return entry;
    }
  });
}

/** A flat list or a typed array. `checkSamples` checks its entries, far faster than a schema would. */
export const valuesSchema = z
  .any()
  .refine(isList, 'must be a list of numbers, or a typed array')
  .meta({ type: 'array', items: { type: ['number', 'string'] } })
  .transform(withFormulasRead) as z.ZodType<ArrayLike<number>>;

export const layoutSchema = {
  shape: z
    .array(numeric(z.int().min(1)))
    .optional()
    .describe('The number of samples along each axis; the last runs fastest.'),
  spacing: z
    .union([positive, z.array(positive)], { error: 'must be a number above zero, or a list with one for each axis' })
    .optional()
    .describe('The distance between samples: one number, or one for each axis.'),
  origin: z.array(numeric()).optional().describe('Where the first sample lies; 0 by default.'),
};

/** The spacing along each axis. */
export function spacingOf(
  given: number | readonly number[] | undefined,
  dimension: number,
  key: string,
): readonly number[] {
  if (given === undefined) throw new InputError(`${key}.spacing`, 'is missing. Give the distance between samples.');
  if (typeof given === 'number') return Array.from({ length: dimension }, () => given);
  checkLength(given, dimension, `${key}.spacing`);
  return given;
}

/** Throws unless `values` fill the shape with finite numbers, `width` of them to a sample. */
export function checkSamples(values: ArrayLike<number>, shape: readonly number[], key: string, width = 1): void {
  const size = product(shape);
  if (size > LIMITS.gridPoints)
    throw new LimitError(
      `${key}.shape`,
      `has ${brief(size)} points, past the limit of ${brief(LIMITS.gridPoints)}. Use fewer.`,
    );
  if (values.length !== width * size)
    throw new InputError(
      `${key}.shape`,
      `[${shape.join(', ')}] holds ${size} values, but there are ${values.length / width}. Give them as one flat list that fills the shape.`,
    );
  for (let at = 0; at < values.length; at++) {
    if (Number.isFinite(values[at])) continue;
    const index = shape.map((length, axis) => Math.floor(at / width / product(shape.slice(axis + 1))) % length);
    const found = typeof values[at] === 'number' ? values[at] : 'not a number';
    throw new InputError(key, `sample [${index.join(', ')}] is ${found}. Every sample must be a finite number.`);
  }
}

/** Interpolates the samples that users give: 48 taps, good to about 3e-7 up to 0.8 of the Nyquist frequency. */
export const SAMPLE_KERNEL = sincKernel(0.8, 3e-7);
