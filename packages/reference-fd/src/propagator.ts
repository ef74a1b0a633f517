// Finite differences: bound the wave, plan a mesh, sample the medium, and step. A rough medium takes several meshes.
import { type Emission, type Forecast, type Problem, type RunContext, UnsupportedError } from '@frozenwave/core';
import {
  type DirectContext,
  enclosed,
  ErrorEstimate,
  mirrored,
  silence,
  warnOfAbruptOnset,
  warnOfMissedWaves,
} from '@frozenwave/direct';
import { converge } from './convergence.js';
import { checkCost, prepareRun, timeOf, threadsFor } from './mesh-run.js';
import type { FdOptions } from './options.js';
import { BUDGET } from './plan/budget.js';
import { meshesFor } from './plan/forecast.js';
import { emittersIn } from './plan/near-sources.js';
import { planRun, warnOfMesh } from './plan/planner.js';
import { setupOf } from './plan/setup.js';

function checkSystem({ components, equation, boundaries }: Problem): void {
  if (components && !equation.elastic)
    throw new UnsupportedError(
      'equation',
      'is a system, and the only one that "fd" solves is the elastic equation. Use the method "spectral" or "fga".',
    );
  if (components && boundaries)
    throw new UnsupportedError('boundaries', 'are for scalar equations: "fd" has no free or rigid plane for a solid.');
}

/** The first mesh, and what the run will cost. Nothing, if the problem has no wave. */
function planFor(problem: Problem, options: FdOptions, context: DirectContext) {
  checkSystem(problem);
  const setup = setupOf(enclosed(mirrored(problem)), options, context.tolerance);
  if (!setup) return undefined;
  warnOfAbruptOnset(emittersIn(setup), context);
  warnOfMissedWaves(setup.bounds, context);
  const plan = planRun(setup, context);
  checkCost(plan, threadsFor(plan, context));
  const { plans, error } = meshesFor(plan);
  return { plan, meshes: plans.length, roughness: error, seconds: timeOf(plans, context).seconds };
}

export function forecast(problem: Problem, options: FdOptions, given: RunContext): Forecast {
  const estimate = new ErrorEstimate(given, BUDGET.phase);
  const planned = planFor(problem, options, estimate.context);
  if (!planned) return { seconds: 0, error: 0 };
  warnOfMesh(planned.plan, estimate.context);
  estimate.add('roughness', planned.roughness);
  return { seconds: planned.seconds, error: estimate.expected };
}

export async function* propagate(problem: Problem, options: FdOptions, given: RunContext): AsyncIterable<Emission> {
  const estimate = new ErrorEstimate(given, BUDGET.phase);
  const { context } = estimate;
  const planned = planFor(problem, options, context);
  if (planned) {
    context.expect?.(planned.seconds);
    let run = await prepareRun(planned.plan, context);
    if (run.roughOrder) run = await converge(run, planned, run.roughOrder, estimate);
    else context.record({ work: timeOf([planned.plan], context).work });
    warnOfMesh(run.plan, context);
    yield* run.solve((fraction) => context.progress(fraction));
    context.record(run.parameters);
  } else yield* silence(problem);
  context.record(estimate.parameters);
}
