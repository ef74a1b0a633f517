// Finite differences: bound the wave, plan a mesh, sample the medium, and step. A rough medium takes several meshes.
import type { Emission, Points, Problem, RunContext } from '@frozenwave/core';
import { emittersOf, sampleOperator, silence, warnOfAbruptOnset, warnOfMissedWaves } from '@frozenwave/direct';
import { converge } from './convergence.js';
import { prepareRun } from './mesh-run.js';
import type { FdOptions } from './options.js';
import { BUDGET } from './plan/budget.js';
import { planRun, warnOfMesh } from './plan/planner.js';
import { setupOf } from './plan/setup.js';

export async function* propagate(problem: Problem, options: FdOptions, context: RunContext): AsyncIterable<Emission> {
  const setup = setupOf(problem, options, context.tolerance);
  if (!setup) return yield* silence(problem);
  const sample = (points: Points) => sampleOperator(setup.operator, points);
  warnOfAbruptOnset(emittersOf(problem.sources, sample, BUDGET.nearField * context.tolerance), context);
  warnOfMissedWaves(setup.bounds, context);

  const planned = planRun(setup, context);
  let run = await prepareRun(planned, context);
  if (run.roughOrder) run = await converge(run, planned, run.roughOrder, context);
  warnOfMesh(run.plan, context);
  context.record(run.parameters);
  yield* run.solve((fraction) => context.progress(fraction));
  context.record(run.parameters);
}
