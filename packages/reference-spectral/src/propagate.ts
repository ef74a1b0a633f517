import {
  componentsOf,
  type Emission,
  type Forecast,
  type Problem,
  product,
  type RunContext,
  UnsupportedError,
} from '@frozenwave/core';
import {
  boundWave,
  checkCostLimits,
  type Cost,
  type CostLimits,
  type DirectContext,
  enclosed,
  ErrorEstimate,
  isSeenWithin,
  mirrored,
  silence,
  Unfolding,
  warnOfFrozenMedium,
  warnOfRunaway,
  warnOfSlopingFaces,
  widened,
} from '@frozenwave/direct';
import { echoLeft, matrixScope, scopeOf, SpectralSolver } from '@frozenwave/spectral-solver';

/** The fraction of the tolerance that the meshes and series may use together. */
const PLANNED_ERROR = 0.5;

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

type Options = CostLimits & { readonly spacing?: number };

/** A scalar wave, or a solid's, is bounded before the run. */
function boundedScope(given: Problem, context: DirectContext) {
  const problem = widened(enclosed(mirrored(given)), context.tolerance);
  const bounds = boundWave(problem, context.tolerance);
  if (!bounds) return undefined;
  warnOfRunaway(problem, bounds, context.warn);
  warnOfSlopingFaces(problem, bounds, (face) => echoLeft(bounds.box, face), context);
  const unfolding = problem.boundaries && new Unfolding(problem, bounds);
  const { box, wavenumber, wavelengths } = bounds;
  context.record({ box: { min: box.min, max: box.max }, wavenumber, wavelengths });
  return {
    problem,
    scope: scopeOf(problem, bounds, context.tolerance, unfolding),
    bounds: unfolding?.bounds(bounds) ?? bounds,
  };
}

/** Nothing, if the problem has no wave. */
function planFor(given: Problem, options: Options, context: DirectContext) {
  const { components, elastic, matrix } = given.equation;
  if (components && !elastic && !matrix)
    throw new UnsupportedError(
      'equation',
      'gives no operator for its components, and a direct solve needs one. A matrix has one if all in it that depends on x ' +
        'is a polynomial in p. Write it so, or use a ray method.',
    );
  const covered = matrix ? matrixScope(given, context.tolerance) : boundedScope(given, context);
  if (!covered) return undefined;
  const { problem, scope, bounds } = covered;
  const checkCost = (cost: Cost): void => checkCostLimits('spectral', cost, options);
  const solver = new SpectralSolver(
    scope.unfolding?.problem ?? problem,
    scope,
    { spacing: options.spacing, checkCost },
    context,
  );
  const close = solver.setting.emitters.filter((emitter) => isSeenWithin(problem, emitter, emitter.footprint));
  if (close.length > 0) warnOfFrozenMedium(problem, close, 'Use "fd" with a fine fd.spacing there.', context);
  const outlook = solver.outlook(bounds);
  context.record({ work: outlook.work });
  return { solver, outlook, checkCost };
}

export function forecast(problem: Problem, options: Options, context: RunContext): Forecast {
  const estimate = new ErrorEstimate(context, PLANNED_ERROR);
  const planned = planFor(problem, options, estimate.context);
  if (!planned) return { seconds: 0, error: 0 };
  const { outlook, checkCost } = planned;
  checkCost(outlook);
  estimate.add('rough-medium', outlook.missed);
  return { seconds: outlook.seconds, error: estimate.expected };
}

export async function* propagate(problem: Problem, options: Options, context: RunContext): AsyncGenerator<Emission> {
  const estimate = new ErrorEstimate(context, PLANNED_ERROR);
  const planned = planFor(problem, options, estimate.context);
  if (planned) {
    const { solver, outlook, checkCost } = planned;
    // Each slab checks its own cost. But a source's mesh starts small, so its first slabs say little of that to come.
    if (problem.sources.length > 0) checkCost(outlook);
    if (outlook.seconds < 3600 * options.maxHours) context.expect?.(outlook.seconds);
    await context.pause();
    const of = (component: number) => problem.components && { component };
    for await (const { index, wavefields } of solver.snapshots()) {
      for (const [component, wavefield] of wavefields.entries())
        yield { type: 'wavefield', index, wavefield, ...of(component) };
      yield { type: 'snapshot', index };
    }
    context.record(summaryOf(solver.history));
    const { traces } = solver;
    for (const [component, values] of (traces ? componentsOf(traces, solver.setting.medium.components) : []).entries())
      yield { type: 'traces', values, ...of(component) };
  } else yield* silence(problem);
  context.record(estimate.parameters);
}
