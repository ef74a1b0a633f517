// Keys of initial data that take one value for a scalar field, and a list for a system.
import { checkComponents, concatenate, type Equation, type FieldPair, InputError } from '@frozenwave/core';
import * as z from 'zod';

/** The value of one component, and where it stands. */
export interface Entry<Value> {
  readonly value: Value;
  readonly key: string;
}

/** A value that `accepts` takes, of the JSON types `types`, or a list of them. `forms` names them in errors. */
export function oneOrList<Value>(
  accepts: (value: unknown) => boolean,
  types: readonly string[],
  forms: string,
): z.ZodType<Value | Value[]> {
  return z
    .any()
    .superRefine((given: unknown, context) => {
      const isList = Array.isArray(given);
      for (const [index, value] of (isList ? given : [given]).entries())
        if (!accepts(value))
          context.addIssue({
            code: 'custom',
            path: isList ? [index] : [],
            message: value === undefined ? 'is missing. Add it.' : `must be ${forms}`,
          });
    })
    .meta({ type: [...types, 'array'], items: { type: types } }) as z.ZodType<Value | Value[]>;
}

/** An entry for each component of the field. A single 0 stands for all. */
export function entriesOf<Value>(given: Value | Value[], key: string, { components }: Equation): Entry<Value>[] {
  if (Array.isArray(given)) {
    if (!components)
      throw new InputError(key, 'is a list, but the field of this equation is a scalar. Give one value, without [ ].');
    checkComponents(given, components, key);
    return given.map((value, index) => ({ value, key: `${key}[${index}]` }));
  }
  if (components && components.length > 1 && given !== 0 && given !== '0')
    throw new InputError(
      key,
      `is one value, but the field has the components ${components.join(', ')}. Give a list with one for each; 0 leaves one empty.`,
    );
  return (components ?? ['']).map(() => ({ value: given, key }));
}

export function joinPairs(pairs: readonly FieldPair[]): FieldPair {
  return { u: concatenate(pairs.map(({ u }) => u)), ut: concatenate(pairs.map(({ ut }) => ut)) };
}
