import { type Emission, type Problem, product, type RunContext } from '@frozenwave/core';
import {
  type Budget,
  checkBudget,
  costOfSources,
  Evolution,
  scopeOf,
  surveyProblem,
  warnOfRunaway,
} from '@frozenwave/evolution';

/** The meshes of a run, for its record. */
function summaryOf(history: Evolution['history']) {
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
  options: Budget & { readonly spacing?: number },
  context: RunContext,
): AsyncGenerator<Emission> {
  const { times, receivers, sources } = problem;
  const survey = surveyProblem(problem, context.tolerance);
  if (!survey) {
    yield* times.map((_, index) => ({ type: 'snapshot', index }) as const);
    if (receivers) yield { type: 'traces', values: new Float64Array(2 * receivers.points.count * receivers.samples) };
    return;
  }
  warnOfRunaway(problem, survey, (code, message) => context.warn(code, message));
  const { box, wavenumber, wavelengths } = survey;
  context.record({ box: { min: box.min, max: box.max }, wavenumber, wavelengths });
  const check = (cost: Parameters<typeof checkBudget>[1]): void => checkBudget('spectral', cost, options);
  if (sources.length > 0 && options.spacing === undefined) check(costOfSources(problem, survey, context.tolerance));
  await context.pause();

  const evolution = new Evolution(
    problem,
    scopeOf(problem, survey, context.tolerance),
    { spacing: options.spacing, checkCost: check },
    context,
  );
  for await (const { index, wavefield } of evolution.snapshots()) {
    yield { type: 'wavefield', index, wavefield };
    yield { type: 'snapshot', index };
  }
  context.record(summaryOf(evolution.history));
  if (evolution.recorder.traces) yield { type: 'traces', values: evolution.recorder.traces };
}
