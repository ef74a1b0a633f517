// The long waves of a problem, on the coarse mesh that they need, for a method that takes only the short ones.
import {
  type BandSamples,
  type ComplexArray,
  componentsOf,
  gridSpacing,
  type InitialData,
  type Problem,
} from '@frozenwave/core';
import { boundWave, enclosed } from '@frozenwave/direct';
import { ImageOutputs } from './image-outputs.js';
import { resample } from './resample.js';
import { scopeOf } from './scope.js';
import type { SnapshotPatch } from './snapshot.js';
import { type SolverContext, SpectralSolver } from './solver.js';
import { matrixScope } from './systems/matrix-scope.js';

/**
 * Solves for the `data` in place of the problem's own, which have no wavenumber above `highest`. Yields the patches of the
 * snapshots, and gives the traces. In the data and in the traces, a system's components lie one after another.
 */
export async function* solveLongWaves(
  given: Problem,
  { grid, carrier, u, ut }: BandSamples,
  highest: number,
  context: SolverContext,
): AsyncGenerator<SnapshotPatch, ComplexArray | undefined> {
  const reach = gridSpacing(grid).map((spacing) => Math.min(highest, Math.PI / spacing));
  const dataOf = (values: ComplexArray, rates: ComplexArray): InitialData => ({
    support: { min: grid.min, max: grid.max },
    real: given.real,
    band: () => ({ min: reach.map((k) => -k), max: reach }),
    sample: (on) => ({
      u: resample({ grid, carrier, values }, on),
      ut: resample({ grid, carrier, values: rates }, on),
    }),
  });
  const components = given.components?.map((_, index, { length }) =>
    dataOf(componentsOf(u, length)[index], componentsOf(ut, length)[index]),
  );
  const alone = { initial: { ...dataOf(u, ut), components }, sources: [], domain: undefined };
  const outputs = new ImageOutputs(enclosed({ ...given, ...alone }), grid);
  const { problem } = outputs;
  const { tolerance } = context;
  const bounds = problem.equation.matrix ? undefined : boundWave(problem, tolerance);
  const scope = bounds ? scopeOf(problem, bounds, tolerance) : matrixScope(problem, tolerance)?.scope;
  if (!scope) return undefined;
  const solver = new SpectralSolver(problem, scope, { checkCost: () => {} }, context);
  for await (const { index, wavefields } of solver.snapshots()) yield* outputs.patches(index, wavefields);
  return outputs.traces(solver.traces);
}
