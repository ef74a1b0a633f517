import * as z from 'zod';
import type { Settings } from '../contracts/result.js';
import { numeric, parseInput } from '../problem/parse.js';

const settingsSchema = z.strictObject({
  method: z.string().optional(),
  integrator: z.string().optional(),
  reconstructor: z.string().optional(),
  tolerance: numeric(z.number().min(1e-12).max(0.5)).default(1e-3),
  options: z.record(z.string(), z.record(z.string(), z.unknown())).default({}),
  threads: numeric(z.int().min(1).max(1024)).optional(),
  shard: z
    .strictObject({ index: z.int().min(0), count: z.int().min(1) })
    .refine(({ index, count }) => index < count, 'its index counts from 0, and must be below its count')
    .optional(),
  force: z.boolean().optional(),
});

/** A run of more seconds than this is a long one: its user is told its time, and of a quicker method. */
export const LONG_RUN = 10;

export type CheckedSettings = z.output<typeof settingsSchema>;

export function checkSettings(settings: Settings): CheckedSettings {
  return parseInput(settingsSchema, settings, '');
}
