// What a run will cost in all, and for a rough medium what its refinement will reach, before a mesh is allocated.
import { boxSides, product, secondsFor } from '@frozenwave/core';
import { intersect, isUniform } from '@frozenwave/direct';
import { probeRoughness } from '../medium/roughness.js';
import { BUDGET } from './budget.js';
import { costOf, partsOf } from './cost.js';
import type { Plan } from './plan.js';
import { FIRST_RATIO, finerBy, nextRatio } from './refinement.js';

/** Seconds on one core for each count of `workOn`. */
const RATES = {
  runs: 0.15,
  sweeps: 0.7,
  nodes: 1.6e-7,
  roughNodes: 4e-6,
  data: 7.5e-7,
  sums: 3e-9,
  outputs: 1.6e-7,
  traces: 2e-7,
};
type Work = Record<keyof typeof RATES, number>;

/**
 * The error on the first mesh, for each unit of a detail's relative height and of the squared angle of a cell. Jumps
 * are averaged, and so leave less. These are medians over the sweep's random media, which scatter by a factor of ten.
 */
const [ERROR_OF_A_JUMP, ERROR_OF_DETAIL] = [0.002, 0.005];
const TIME_SLICES = 8;

/** The mean part of the mesh in which the wave matters. Only that is swept. */
function activeFraction({ problem, bounds, mesh }: Plan): number {
  if (problem.equation.timeOrder === 1) return 1;
  const slice = problem.duration / TIME_SLICES;
  const sides = boxSides(mesh.region.box);
  let sum = 0;
  for (let index = 0; index < TIME_SLICES; index++) {
    const window = bounds.window(index * slice, (index + 1) * slice);
    const active = window && intersect(window, mesh.region.box);
    if (active) sum += product(boxSides(active).map((side, axis) => side / sides[axis] || 1));
  }
  return sum / TIME_SLICES;
}

function workOn(plan: Plan, active: number, rough: boolean): Omit<Work, 'runs'> {
  const { problem, mesh, shape, clock, start, seen } = plan;
  const { dimension, times, grid, receivers, duration } = problem;
  const [from, to] = clock.window(duration);
  const components = problem.components?.length ?? 1;
  const nodes = product(mesh.whole.count) * (shape.diagonal ? 1 : components + dimension);
  return {
    sweeps: costOf(plan).seconds * active,
    nodes,
    roughNodes: rough ? nodes : 0,
    data: start ? components * product(start.count) : 0,
    sums: seen ? partsOf(plan) * product(seen.count) * times.length * (to - from) : 0,
    outputs: grid && seen ? partsOf(plan) * times.length * (product(grid.points) + product(seen.count)) : 0,
    traces: receivers ? components * receivers.points.count * (to + receivers.samples) * 3 ** (dimension - 1) : 0,
  };
}

/** The meshes that `converge` is likely to take, and the error that the medium's detail leaves on the last. */
export function meshesFor(first: Plan): { plans: Plan[]; error: number } {
  const { operator, mesh, bounds, shape, options, tolerance } = first;
  const roughness = isUniform(operator) ? undefined : probeRoughness(first);
  if (!roughness?.matters) return { plans: [first], error: 0 };
  const [factor, order] =
    roughness.jumps.length === 0
      ? [ERROR_OF_DETAIL, 4]
      : [ERROR_OF_A_JUMP, shape.diagonal || mesh.spacing.length === 1 ? 2 : 1];
  const angle = Math.max(...mesh.spacing.map((step, axis) => step * bounds.wavenumbers[axis]));
  const errorOn = (plan: Plan): number =>
    factor * roughness.height * angle ** 2 * (plan.mesh.spacing[0] / mesh.spacing[0]) ** order;
  if (options.spacing !== undefined || options.timeStep !== undefined)
    return { plans: [first, first], error: errorOn(first) };
  const plans = [first];
  for (let next = finerBy(first, FIRST_RATIO, first); next;) {
    plans.push(next);
    const ratio = nextRatio(errorOn(next) / (BUDGET.convergence * tolerance), order);
    next = ratio ? finerBy(next, ratio, first) : undefined;
  }
  return { plans, error: errorOn(plans[plans.length - 1]) };
}

/** The time of one run on each of these meshes. `work` is for the record, from which the rates are fitted. */
export function timeOn(plans: readonly Plan[], threadsFor: (plan: Plan) => number) {
  const active = activeFraction(plans[0]);
  const work: Record<string, number> = {};
  let seconds = 0;
  for (const plan of plans) {
    const [own, threads] = [{ ...workOn(plan, active, plans.length > 1), runs: 1 / plans.length }, threadsFor(plan)];
    seconds += secondsFor({ ...own, sweeps: own.sweeps / threads, sums: own.sums / threads }, RATES);
    for (const [kind, count] of Object.entries(own)) work[kind] = (work[kind] ?? 0) + count;
  }
  return { seconds, work };
}
