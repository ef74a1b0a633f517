import { InputError, parseInput } from '@frozenwave/core';
import * as z from 'zod';

/** A Butcher tableau. The nodes c are the sums of the rows of `matrix`. */
export interface Tableau {
  /** The global error is O(step^order). */
  readonly order: number;
  /** A row for each stage, with its weights for the slopes of the stages. Zeros at the end may be left out. */
  readonly matrix: readonly (readonly number[])[];
  /** The weights b of the slopes in the new state. */
  readonly weights: readonly number[];
  /** The weights of an embedded scheme that is one order lower. With them, the step adapts. */
  readonly embeddedWeights?: readonly number[];
}

export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/** A cloneable copy of a tableau, once it is known to be a consistent explicit scheme. */
export function checkExplicit(given: Tableau): Tableau {
  const row = z.array(z.number());
  const schema = z.strictObject({
    order: z.int().min(given?.embeddedWeights ? 2 : 1),
    matrix: z.array(row).min(1),
    weights: row,
    embeddedWeights: row.optional(),
  });
  const tableau = parseInput(schema, given, 'tableau');
  const stages = tableau.matrix.length;
  for (const name of ['weights', 'embeddedWeights'] as const) {
    const weights = tableau[name];
    if (weights && weights.length !== stages)
      throw new InputError(
        `tableau.${name}`,
        `has ${weights.length} entries, but the matrix has ${stages} rows. Give each stage a weight and a row; the first row is [].`,
      );
    if (weights && Math.abs(sum(weights) - 1) > 1e-9)
      throw new InputError(`tableau.${name}`, `add up to ${sum(weights)}, but must add up to 1.`);
  }
  const implicit = tableau.matrix.findIndex((entries, stage) => entries.slice(stage).some((entry) => entry !== 0));
  if (implicit >= 0)
    throw new InputError(
      `tableau.matrix[${implicit}]`,
      'has an entry on or above the diagonal. A stage of an explicit scheme may use only the stages before it.',
    );
  return tableau;
}
