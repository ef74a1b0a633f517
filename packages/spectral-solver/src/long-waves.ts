// The long waves of a problem, on the coarse mesh that they need, for a method that takes only the short ones.
import {
  type BandSamples,
  type ComplexArray,
  gridSpacing,
  type InitialData,
  type Patch,
  type Problem,
} from '@frozenwave/core';
import { boundWave } from '@frozenwave/direct';
import { resample } from './resample.js';
import { scopeOf } from './scope.js';
import { patchesOf } from './snapshot.js';
import { type SolverContext, SpectralSolver } from './solver.js';

/**
 * Solves for the `data` in place of the problem's own, which have no wavenumber above `highest`. Yields the patches of the
 * snapshots, and gives the traces.
 */
export async function* solveLongWaves(
  given: Problem,
  { grid, carrier, u, ut }: BandSamples,
  highest: number,
  context: SolverContext,
): AsyncGenerator<Patch & { readonly index: number }, ComplexArray | undefined> {
  const reach = gridSpacing(grid).map((spacing) => Math.min(highest, Math.PI / spacing));
  const initial: InitialData = {
    support: { min: grid.min, max: grid.max },
    real: given.real,
    band: () => ({ min: reach.map((k) => -k), max: reach }),
    sample: (on) => ({
      u: resample({ grid, carrier, values: u }, on),
      ut: resample({ grid, carrier, values: ut }, on),
    }),
  };
  const problem = { ...given, initial, sources: [], domain: undefined };
  const bounds = boundWave(problem, context.tolerance);
  if (!bounds) return undefined;
  const solver = new SpectralSolver(
    problem,
    scopeOf(problem, bounds, context.tolerance),
    { checkCost: () => {} },
    context,
  );
  for await (const { index, wavefield } of solver.snapshots())
    for (const patch of patchesOf(wavefield, problem.grid!)) yield { ...patch, index };
  return solver.recorder.traces;
}
