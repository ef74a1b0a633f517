// The JSON Schema of problem files, put together from the schemas that check them.
import * as z from 'zod';
import { problemSchema, type Solver } from '@frozenwave/core';

export type JsonSchema = z.core.JSONSchema.JSONSchema;

/** What a user may write for `schema`, as JSON Schema. */
export function inputSchema(schema: z.ZodType = z.strictObject({})): JsonSchema {
  const { $schema: _dialect, ...rest } = z.toJSONSchema(schema, {
    target: 'draft-7',
    io: 'input',
    unrepresentable: 'any',
  });
  return rest;
}

/** One mapping for each provider of a kind, told apart by `type`. `optional` says which may leave that key out. */
function typedForms(
  solver: Solver,
  kind: 'equations' | 'media' | 'initialData' | 'wavelets',
  optional: (index: number) => boolean = (index) => index === 0,
): JsonSchema[] {
  return solver.providers(kind).map(({ provider: { name, description, options } }, index) => {
    const { properties, required = [], ...rest } = inputSchema(options);
    return {
      ...rest,
      description,
      properties: { type: { const: name, description }, ...properties },
      required: optional(index) ? required : ['type', ...required],
    };
  });
}

export function problemJsonSchema(solver: Solver): JsonSchema {
  const schema = inputSchema(problemSchema);
  const keys = schema.properties as Record<string, JsonSchema>;
  const equations = solver.providers('equations').map(({ provider }) => provider);
  const media = solver.providers('media').map(({ provider }) => provider);
  const coefficients = new Set(equations.flatMap((equation) => Object.keys(equation.coefficients)));
  const coefficient = { $ref: '#/definitions/coefficient' };

  keys.equation.anyOf = [{ enum: equations.map(({ name }) => name) }, ...typedForms(solver, 'equations')];
  keys.medium = {
    description: keys.medium.description,
    type: 'object',
    properties: Object.fromEntries([...coefficients].map((name) => [name, coefficient])),
    additionalProperties: false,
  };
  keys.initial = { description: keys.initial.description, anyOf: typedForms(solver, 'initialData') };
  const source = keys.sources.items as JsonSchema;
  source.properties!.wavelet = { anyOf: typedForms(solver, 'wavelets') };
  const sourceReference = { $ref: '#/definitions/source' };
  const shotList = keys.shots.anyOf![1] as JsonSchema;
  ((shotList.items as JsonSchema).properties!.sources as JsonSchema).items = keys.sources.items = sourceReference;
  keys.shots.anyOf = [sourceReference, shotList];
  const forms = typedForms(solver, 'media', (index) => media[index].claim !== undefined);
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'frozenwave problem',
    ...schema,
    definitions: {
      source,
      coefficient: {
        description: 'A number, a formula of the coordinates, or a gridded model.',
        anyOf: [{ type: 'number' }, { type: 'string' }, ...forms],
      },
    },
  };
}
