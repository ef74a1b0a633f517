import { type Plugin, type Problem, type ProblemInput, Solver, type Warning } from '@frozenwave/core';
import { equations } from '@frozenwave/equations';
import { media } from '@frozenwave/media';

interface Prepared extends Problem {
  readonly warnings: Warning[];
}

/** Builds a problem with unit speed unless told, and collects the warnings that its parts give, now or later. */
export async function prepared(
  dimension: number,
  input: ProblemInput,
  plugins: readonly Plugin[] = [],
): Promise<Prepared> {
  const warnings: Warning[] = [];
  const plugin = media();
  const listening = <P extends { create(options: never, context: never): unknown }>(provider: P): P => ({
    ...provider,
    create: (options: never, context: object) =>
      provider.create(options, {
        ...context,
        warn: (code: string, message: string) => warnings.push({ code, message }),
      } as never),
  });
  const parts = {
    ...plugin,
    initialData: plugin.initialData?.map(listening),
    wavelets: plugin.wavelets?.map(listening),
  };
  const grid = { ...cube(dimension, 1), points: Array<number>(dimension).fill(2) };
  const problem = await new Solver([equations(), parts, ...plugins]).prepare({
    medium: { speed: 1 },
    times: [1],
    grid,
    ...input,
  });
  return { ...problem, warnings };
}

export function cube(dimension: number, half: number): { min: number[]; max: number[] } {
  return { min: Array<number>(dimension).fill(-half), max: Array<number>(dimension).fill(half) };
}
