import { brief, type Integrator, messageOf, type OdeSystem } from '@frozenwave/core';
import { reviveIntegrator } from '@frozenwave/integrators';
import { ConformanceError, demand, largest, largestGap } from './conformance.js';

const DURATION = 4;
const ORDER_SLACK = 0.2;
/** Errors below this are too near to rounding to measure an order. */
const LEAST_ERROR = 1e-12;

const solution = (t: number): Float64Array => Float64Array.of(Math.sin(2 * t), Math.cos(3 * t), 1 / (1 + t));
const coupling = ([a, b, c]: Float64Array, t: number): number[] => [
  2 * b * (2 + c * c),
  Math.sin(c + t) - 4 * a,
  a * b - c * c,
];

/** Nonlinear, coupled and dependent on time, so that no order condition goes untested; forced to follow `solution`. */
const SYSTEM: OdeSystem = {
  size: 3,
  derivative(t, state, out) {
    const rate = [2 * Math.cos(2 * t), -3 * Math.sin(3 * t), -1 / (1 + t) ** 2];
    const exact = coupling(solution(t), t);
    coupling(state, t).forEach((value, i) => (out[i] = value - exact[i] + rate[i]));
  },
};

/** The largest true error on the way, and the largest that was estimated for one step. */
function run(integrator: Integrator, steps: number): { error: number; estimate: number; state: Float64Array } {
  const stepper = integrator.stepper(SYSTEM);
  const state = solution(0);
  const step = DURATION / steps;
  let [error, estimate] = [0, 0];
  for (let index = 0; index < steps; index++) {
    estimate = Math.max(estimate, largest(stepper(state, index * step, step) || []));
    error = Math.max(error, largestGap(state, solution((index + 1) * step)));
  }
  return { error, estimate, state };
}

/** A stepper may keep nothing that goes stale when its caller changes the state, as a rejected step does. */
function checkRestart(integrator: Integrator): void {
  const [used, fresh] = [integrator.stepper(SYSTEM), integrator.stepper(SYSTEM)];
  const [state, expected] = [solution(0), solution(1)];
  used(state, 0, 0.1);
  state.set(expected);
  used(state, 0.1, 0.1);
  fresh(expected, 0.1, 0.1);
  demand(
    largestGap(state, expected) <= 1e-12,
    'A step depends on the step before it, but callers may change the state between steps.',
  );
}

function checkPortable(integrator: Integrator): void {
  let copy;
  try {
    copy = run(reviveIntegrator(structuredClone(integrator.portable)), 64);
  } catch (error) {
    throw new ConformanceError(
      `A worker cannot build the integrator from \`portable\` (${messageOf(error)}). Leave it out.`,
    );
  }
  demand(
    largestGap(copy.state, run(integrator, 64).state) === 0,
    'From `portable`, a worker builds another integrator than this one. Leave it out.',
  );
}

/** Checks that an integrator has its declared order, to within 0.2, and keeps its contract. Gives the measured order. */
export function checkIntegrator(integrator: Integrator): number {
  let [coarse, fine] = [run(integrator, 4), run(integrator, 8)];
  for (let steps = 16; steps <= 2048; steps *= 2) {
    const finer = run(integrator, steps);
    if (finer.error < LEAST_ERROR) break;
    [coarse, fine] = [fine, finer];
  }
  const order = Math.log2(coarse.error / fine.error);
  demand(
    Math.abs(order - integrator.order) <= ORDER_SLACK,
    `The integrator declares order ${integrator.order}, but shows ${brief(order)}: half the step takes its error from ${brief(coarse.error)} to ${brief(fine.error)}.`,
  );
  const estimateOrder = Math.log2(coarse.estimate / fine.estimate);
  demand(
    coarse.estimate === 0 || Math.abs(estimateOrder - integrator.order) <= ORDER_SLACK,
    `The error estimate of a step must go as step^${integrator.order}, but goes as step^${brief(estimateOrder)}.`,
  );
  checkRestart(integrator);
  if (integrator.portable !== undefined) checkPortable(integrator);
  return order;
}
