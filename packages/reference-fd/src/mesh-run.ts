import { brief, type Emission, InputError, LimitError, product } from '@frozenwave/core';
import { type DirectContext, checkCostLimits, silence } from '@frozenwave/direct';
import { sampleCoefficients } from './medium/coefficients.js';
import type { MeshMedium } from './medium/sampling.js';
import { sampleModuli } from './medium/moduli.js';
import { costOf } from './plan/cost.js';
import { timeOn } from './plan/forecast.js';
import type { Plan } from './plan/plan.js';
import { clockFor, leapfrogError } from './plan/stepping.js';
import { Team } from './team.js';
import { TimeLoop } from './time-loop.js';
import { Workspace, WORKSPACE_BYTES } from './workspace.js';

/** A thread needs this many nodes to gain more than the barriers cost, and this many seconds to repay its start. */
const [NODES_PER_THREAD, SECONDS_PER_THREAD] = [2 ** 15, 0.2];

export function threadsFor(plan: Plan, context: DirectContext): number {
  if (plan.problem.dimension === 1) return 1;
  const useful = Math.min(product(plan.mesh.whole.count) / NODES_PER_THREAD, costOf(plan).seconds / SECONDS_PER_THREAD);
  const threads = Math.max(1, Math.min(context.workers.threads, Math.floor(useful)));
  if (threads === 1 || typeof SharedArrayBuffer === 'function') return threads;
  context.warn(
    'single-thread',
    'Finite differences run on one thread, because shared memory is not available here. A web page gets it through cross-origin isolation.',
    0,
  );
  return 1;
}

export function timeOf(plans: readonly Plan[], context: DirectContext): ReturnType<typeof timeOn> {
  return timeOn(plans, (plan) => threadsFor(plan, context));
}

/** Throws if the run would not fit. */
export function checkCost(plan: Plan, threads: number): { estimatedBytes: number; estimatedSeconds: number } {
  const { points, bytes, meshBytes, seconds } = costOf(plan);
  checkCostLimits('fd', { points, bytes, seconds: seconds / threads }, plan.options);
  if (meshBytes > WORKSPACE_BYTES)
    throw new LimitError(
      'method',
      `a mesh of ${points.join(' x ')} points takes ${brief(meshBytes / 1e9)} GB, and "fd" can address ` +
        `${brief(WORKSPACE_BYTES / 1e9)}. Use FGA (the method "fga"), or loosen the tolerance.`,
    );
  return { estimatedBytes: Math.round(bytes), estimatedSeconds: seconds / threads };
}

/** The plan with the clock that the sampled medium allows. */
function withFinalClock(plan: Plan, { spread, shift }: MeshMedium, context: DirectContext): Plan {
  const { timeStep, scheme, order } = plan.options;
  const limit = 2 / Math.sqrt(spread);
  if (timeStep !== undefined && timeStep > limit * (1 + 1e-7))
    throw new InputError(
      'fd.timeStep',
      `${brief(timeStep)} is past the stability limit of order ${order} on this mesh, ${brief(limit)}, ` +
        'and the solution would blow up. Set a smaller one, or leave it out.',
    );
  const error = scheme === 'leapfrog' && timeStep !== undefined ? leapfrogError(plan, timeStep) : 0;
  if (error > plan.tolerance)
    context.warn(
      'coarse-time-step',
      `With this fd.timeStep the error of leapfrog may reach ${brief(Math.min(2, error))}. Set a smaller one, or leave it out.`,
      error,
    );
  return { ...plan, clock: clockFor(plan, spread, shift) };
}

function parametersOf(
  { problem, options, mesh, bounds, clock, stencil }: Plan,
  { spread }: MeshMedium,
): Record<string, unknown> {
  const angle = Math.max(...mesh.spacing.map((step, axis) => step * bounds.wavenumbers[axis]));
  return {
    order: options.order,
    weights: stencil.weights,
    scheme: options.scheme,
    precision: mesh.precision,
    spacing: mesh.spacing,
    mesh: mesh.grid,
    domain: mesh.region.box,
    layers: mesh.layers.map(({ axis, end, cells }) => ({ axis: problem.axisNames[axis], end, cells })),
    pointsPerWavelength: (2 * Math.PI) / angle,
    wavelengths: bounds.wavelengths,
    ...(problem.equation.timeOrder === 2 && { timeStep: clock.law.step, stabilityLimit: 2 / Math.sqrt(spread) }),
  };
}

/** The problem on one mesh, with its medium sampled. */
export interface MeshRun {
  readonly plan: Plan;
  readonly roughOrder?: number;
  /** Solves, once. It reports its own progress from 0 to 1. */
  solve(progress: DirectContext['progress']): AsyncIterable<Emission> | Iterable<Emission>;
  /** For the record of the run; complete after `solve`. */
  readonly parameters: Record<string, unknown>;
}

export async function prepareRun(estimate: Plan, context: DirectContext): Promise<MeshRun> {
  const threads = threadsFor(estimate, context);
  checkCost(estimate, threads);
  const space = new Workspace(estimate.mesh.precision, threads > 1, costOf(estimate).meshBytes);
  const sample = estimate.problem.equation.elastic ? sampleModuli : sampleCoefficients;
  const coefficients = await sample(space, estimate, context);
  const plan = withFinalClock(estimate, coefficients, context);
  const parameters = { ...parametersOf(plan, coefficients), ...checkCost(plan, threads) };
  return {
    plan,
    roughOrder: coefficients.roughOrder,
    parameters,
    async *solve(progress) {
      const team = new Team(space, context);
      const loop = new TimeLoop(space, team, plan, coefficients, context, progress);
      try {
        if (threads > 1) team.start(threads - 1);
        progress(0);
        yield* loop.run();
      } finally {
        team.stop();
      }
      Object.assign(parameters, { steps: loop.steps, sweptFraction: loop.sweptFraction });
      // The mesh ends before the grid if the wave never gets there.
      if (!plan.seen) yield* silence({ times: plan.problem.times });
    },
  };
}
