import { brief, LimitError, numeric } from '@frozenwave/core';
import * as z from 'zod';

/** The options that every direct solver takes. */
export const costOptions = {
  maxGigabytes: numeric(z.number().positive())
    .default(4)
    .describe('Refuse a problem that is estimated to need more memory than this.'),
  maxHours: numeric(z.number().positive())
    .default(1)
    .describe('Refuse a problem that is estimated to take longer than this.'),
};

export interface CostLimits {
  readonly maxGigabytes: number;
  readonly maxHours: number;
}

export interface Cost {
  /** The mesh. */
  readonly points: readonly number[];
  readonly bytes: number;
  readonly seconds: number;
}

/** Throws a `LimitError` if the solve would not fit. `method` is the name under which it takes its options. */
export function checkCostLimits(method: string, { points, bytes, seconds }: Cost, limits: CostLimits): void {
  const refuse = (option: keyof CostLimits, need: number, unit: string): never => {
    throw new LimitError(
      `${method}.${option}`,
      `a mesh of ${points.map(brief).join(' x ')} points would take about ${brief(need)} ${unit}, past the limit of ` +
        `${brief(limits[option])}. Use FGA (the method "fga"), whose cost grows far more slowly with the frequency, ` +
        'or loosen the tolerance, or raise this limit.',
    );
  };
  if (!(bytes / 1e9 <= limits.maxGigabytes)) refuse('maxGigabytes', bytes / 1e9, 'GB');
  if (!(seconds / 3600 <= limits.maxHours)) refuse('maxHours', seconds / 3600, 'hours');
}
