import { type Emission, type Problem, product, type RunContext } from '@frozenwave/core';
import {
  boundWave,
  checkCostLimits,
  type Cost,
  type CostLimits,
  isSeenWithin,
  silence,
  warnOfFrozenMedium,
  warnOfRunaway,
} from '@frozenwave/direct';
import { costOfSources, SpectralSolver } from '@frozenwave/spectral-solver';
import { scopeOf } from './scope.js';

/** The meshes of a run, for its record. */
function summaryOf(history: SpectralSolver['history']) {
  const largest = history.reduce(
    (most, slab) => (product(slab.points) > product(most.points) ? slab : most),
    history[0],
  );
  return {
    slabs: history.length,
    chebyshevTerms: history.reduce((sum, { terms }) => sum + terms, 0),
    points: largest?.points,
    spacing: largest?.spacing,
  };
}

export async function* propagate(
  problem: Problem,
  options: CostLimits & { readonly spacing?: number },
  context: RunContext,
): AsyncGenerator<Emission> {
  const bounds = boundWave(problem, context.tolerance);
  if (!bounds) return yield* silence(problem);
  warnOfRunaway(problem, bounds, (code, message) => context.warn(code, message));
  const { box, wavenumber, wavelengths } = bounds;
  context.record({ box: { min: box.min, max: box.max }, wavenumber, wavelengths });
  const check = (cost: Cost): void => checkCostLimits('spectral', cost, options);
  if (problem.sources.length > 0 && options.spacing === undefined)
    check(costOfSources(problem, bounds, context.tolerance));
  await context.pause();

  const solver = new SpectralSolver(
    problem,
    scopeOf(problem, bounds, context.tolerance),
    { spacing: options.spacing, checkCost: check },
    context,
  );
  const close = solver.setting.emitters.filter((emitter) => isSeenWithin(problem, emitter, emitter.footprint));
  warnOfFrozenMedium(problem, close, 'Use "fd" with a fine fd.spacing there.', context);
  for await (const { index, wavefield } of solver.snapshots()) {
    yield { type: 'wavefield', index, wavefield };
    yield { type: 'snapshot', index };
  }
  context.record(summaryOf(solver.history));
  if (solver.recorder.traces) yield { type: 'traces', values: solver.recorder.traces };
}
