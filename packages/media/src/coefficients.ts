import { type BuildContext, checkLength, InputError, type MediumProvider, numeric } from '@frozenwave/core';
import {
  formulaFunction,
  type FormulaScope,
  type PlainFunction,
  plainFunction,
  spaceVariables,
} from '@frozenwave/functions';
import * as z from 'zod';
import { griddedCoefficient } from './gridded.js';
import { layoutSchema, spacingOf, valuesSchema } from './samples.js';

/** The names of a formula in a problem: the coordinates, and `eps`. */
export function problemScope({ dimension, epsilon }: BuildContext, key: string): FormulaScope {
  return { key, variables: spaceVariables(dimension), constants: { eps: epsilon } };
}

/** Infinity and NaN pass, so that the check of the medium names the coefficient. */
const isFormula = (value: unknown): boolean => typeof value === 'number' || typeof value === 'string';

const formulaOptions = z.strictObject({
  formula: z
    .any()
    .refine(isFormula, 'must be a number or a formula')
    .meta({ type: ['number', 'string'] })
    .describe('A number, or a formula in x, y, z and eps.') as z.ZodType<number | string>,
});

export const formulaMedium: MediumProvider<z.output<typeof formulaOptions>> = {
  name: 'formula',
  description: 'A number, or a formula that is differentiated exactly',
  options: formulaOptions,
  claim: (input) => (isFormula(input) ? { formula: input } : undefined),
  create: ({ formula }, context) => formulaFunction(formula, problemScope(context, context.key)),
};

const functionOptions = z.strictObject({
  function: z
    .any()
    .refine((value) => typeof value === 'function', 'must be a JavaScript function, such as (x, y) => 1 + x * y')
    .describe('A function of the coordinates; from the library only.') as z.ZodType<PlainFunction>,
});

export const functionMedium: MediumProvider<z.output<typeof functionOptions>> = {
  name: 'function',
  description: 'A JavaScript function of the coordinates, differentiated numerically, on one thread',
  options: functionOptions,
  claim: (input) => (typeof input === 'function' ? { function: input } : undefined),
  create: (options, { dimension, key }) => plainFunction(options.function, dimension, key),
};

const samplesOptions = z.strictObject({
  values: valuesSchema.describe('The samples, as one flat list in C order.'),
  ...layoutSchema,
  smooth: numeric(z.number().min(0)).default(0).describe('The standard deviation of a Gaussian to smooth with.'),
});

export const samplesMedium: MediumProvider<z.output<typeof samplesOptions>> = {
  name: 'samples',
  description: 'A gridded model whose values are given inline',
  options: samplesOptions,
  claim: (input) =>
    typeof input === 'object' && input !== null && 'values' in input && !Array.isArray(input)
      ? { ...input }
      : undefined,
  create({ shape, spacing, ...model }, { dimension, key, rule }) {
    if (!shape && dimension > 1)
      throw new InputError(`${key}.shape`, 'is missing. Give the number of samples along each axis.');
    if (shape) checkLength(shape, dimension, `${key}.shape`);
    return griddedCoefficient(
      {
        ...model,
        shape: shape ?? [model.values.length],
        spacing: spacingOf(spacing, dimension, key),
        positive: rule?.positive,
        nonNegative: rule?.nonNegative,
      },
      key,
    );
  },
};
