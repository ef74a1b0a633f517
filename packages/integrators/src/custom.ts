// Apart from the steppers, so that workers do not load zod.
import { InputError, type Integrator, parseInput } from '@frozenwave/core';
import * as z from 'zod';
import { explicitScheme } from './explicit.js';
import { sum, type Tableau } from './tableau.js';

/** A cloneable copy of a tableau, once it is known to be a consistent explicit scheme. */
function checkExplicit(given: Tableau): Tableau {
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

/** The explicit Runge-Kutta scheme with this tableau. It runs on worker threads too. */
export function explicitRungeKutta(tableau: Tableau): Integrator {
  return explicitScheme(checkExplicit(tableau));
}
