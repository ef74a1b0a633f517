import { numeric } from '@frozenwave/core';
import { costOptions } from '@frozenwave/direct';
import * as z from 'zod';

const positive = numeric(z.number().positive());

export const fdOptions = z.strictObject({
  order: numeric(z.int().min(2).max(16).multipleOf(2, 'must be even'))
    .default(16)
    .describe('The order of the differences in space: 2, 4, ..., 16.'),
  scheme: z
    .enum(['chebyshev', 'leapfrog'])
    .default('chebyshev')
    .describe('In time: `chebyshev` has no time error; `leapfrog` is the plain second-order scheme.'),
  spacing: z
    .union([positive, z.array(positive).min(1).max(3)], { error: 'must be a length, or one for each axis' })
    .optional()
    .describe('The mesh spacing, or one for each axis. By default it follows from the tolerance and the distance.'),
  timeStep: positive.optional().describe('The time step. By default the stability limit and the tolerance set it.'),
  precision: z
    .enum(['auto', 'float32', 'float64'])
    .default('auto')
    .describe('`auto` takes float32 when its rounding stays well below the tolerance.'),
  layerCells: numeric(z.int().min(4).max(1000))
    .optional()
    .describe('The thickness of the absorbing layers. By default it follows from the tolerance.'),
  ...costOptions,
});

export type FdOptions = z.output<typeof fdOptions>;
