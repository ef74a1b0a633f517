// The time and the error of a whole run, from the plan of its first source and the first legs of its data.
import { type Forecast, UnsupportedError } from '@frozenwave/core';
import { errorOfFans, latticeIsBetter, planSources, secondsOfFans, takesFans } from './fans.js';
import { requireWkb } from './launch/paper-mesh.js';
import { groupSources } from './launch/sources.js';
import { type Split, splitInitialData } from './launch/split.js';
import { snapshotGroups } from './observe/outputs.js';
import { wallSeconds } from './plan/cost.js';
import { forecastSource, forecastSplit, quietly } from './plan/forecast.js';
import { ownErrorOf, type Setting } from './plan/plan.js';
import { BUDGET, errorWorthNoWork } from './plan/tuning.js';

async function forecastSources(setting: Setting): Promise<Forecast> {
  const { problem, options, context } = setting;
  const { sources } = problem;
  const onLattice = ({ error, seconds }: Forecast): Forecast => ({
    error,
    seconds: seconds * groupSources(sources, setting).length,
  });
  const first = { ...problem, shot: undefined, sources: sources.slice(0, 1), times: problem.times.slice(-1) };
  const { fans, failure } = takesFans(problem, options)
    ? (await planSources(first, options, context, false).next()).value!
    : { failure: true, fans: [] };
  if (failure instanceof UnsupportedError) throw failure;
  if (failure) return onLattice(await forecastSource(sources[0], setting));
  for (const { plan } of problem.components ? fans : []) problem.checkMedium(plan.visited);
  const lattice = await latticeIsBetter(errorOfFans(fans), setting, () => forecastSource(sources[0], setting));
  if (lattice) return onLattice(lattice);
  return {
    error: errorOfFans(fans, ownErrorOf),
    seconds: sources.length * secondsOfFans(fans, Math.max(1, problem.times.length)),
  };
}

/** Also gives the split of the initial data, which the run may use again. */
export async function forecastRun(given: Setting): Promise<{ forecast: Forecast; split?: Split }> {
  const setting = quietly(given);
  const { problem, options, context } = setting;
  if (options.split === 'wkb' || options.mesh) requireWkb(problem, options.mesh ? 'fga.mesh' : 'fga.split');
  const split = problem.initial && splitInitialData(setting);
  const parts = [
    ...(split ? [await forecastSplit(split, setting)] : []),
    ...(problem.sources.length > 0 ? [await forecastSources(setting)] : []),
  ];
  const own = Math.max(0, ...parts.map(({ error }) => error));
  const numerical = Math.max(context.tolerance, errorWorthNoWork(own)) * Math.hypot(BUDGET.cutoff, BUDGET.timeStep);
  const seconds = snapshotGroups(problem).length * parts.reduce((sum, part) => sum + part.seconds, 0);
  return { forecast: { error: Math.hypot(own, numerical), seconds: wallSeconds(seconds, context) }, split };
}
