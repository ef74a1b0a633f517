import { numeric } from '@frozenwave/core';
import * as z from 'zod';

const positive = numeric(z.number().positive());

export const gbmOptions = z
  .strictObject({
    beams: z
      .enum(['auto', 'sum', 'single'])
      .default('auto')
      .describe('A sum of beams, or one fitted to the data. `auto` sums, except for a narrow dispersive packet.'),
    width: z
      .union([z.enum(['auto', 'epsilon']), positive], { error: 'must be a length, `epsilon` or `auto`' })
      .optional()
      .describe(
        'The initial width w in exp(-x^2 / (2 w^2)): a length, `epsilon` for w^2 = epsilon (the default for ' +
          'nondimensional problems), or `auto` to choose from the data and pilot rays.',
      ),
    spacing: positive.optional().describe('The distance between beams. By default it follows from the tolerance.'),
    mesh: z
      .strictObject({ min: z.array(numeric()).min(1).max(3), step: positive, points: numeric(z.int().min(2)) })
      .optional()
      .describe('The exact lattice of the beams: its first corner, its step, and its points along each axis.'),
    timeStep: positive.optional().describe('The longest step of the rays. By default it follows from the tolerance.'),
  })
  .refine(({ spacing, mesh }) => spacing === undefined || mesh === undefined, 'takes `spacing` or `mesh`, not both')
  .refine(
    ({ beams, spacing, mesh }) => beams !== 'single' || (spacing === undefined && mesh === undefined),
    'a single beam takes no `spacing` or `mesh`. Leave them out, or set `beams` to `sum`',
  );

export type GbmOptions = z.output<typeof gbmOptions>;
