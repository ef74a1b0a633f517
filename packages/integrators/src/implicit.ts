import type { Integrator, OdeSystem, Stepper } from '@frozenwave/core';
import { combination } from './combine.js';
import { sum, type Tableau } from './tableau.js';

/** Enough to reach rounding at a contraction of 0.55, which is a step of a third of a period. */
const MOST_SWEEPS = 64;
const ROUNDING = 2 * Number.EPSILON;
/** A change counts as a gain when it is below this share of the least before it. */
const GAIN = 0.5;

enum Progress {
  Settled,
  Stalled,
  Improving,
}

/**
 * Judges a sweep of one stage. Each component is compared only with itself, so units play no part: it has settled when
 * its change is below its own rounding, and improves when the change is its least so far. One that holds only
 * rounding noise never settles, but stalls. NaN counts as settled.
 */
function judge(next: Float64Array, last: Float64Array, start: Float64Array, least: Float64Array): Progress {
  let progress = Progress.Settled;
  for (let i = 0; i < next.length; i++) {
    const change = Math.abs(next[i] - last[i]);
    if (!(change > ROUNDING * (Math.abs(next[i]) + Math.abs(start[i])))) continue;
    if (change < GAIN * least[i]) {
      least[i] = change;
      progress = Progress.Improving;
    } else if (progress === Progress.Settled) progress = Progress.Stalled;
  }
  return progress;
}

function implicitStepper({ matrix, weights }: Tableau, system: OdeSystem): Stepper {
  const arrays = (): Float64Array[] => matrix.map(() => new Float64Array(system.size));
  const [slopes, values, leastChanges] = [arrays(), arrays(), arrays()];
  let spare: Float64Array = new Float64Array(system.size);
  const nodes = matrix.map(sum);
  const stages = matrix.map((row) => combination(row, slopes));
  const finish = combination(weights, slopes);

  /** One Gauss-Seidel pass over the stages. */
  const sweep = (state: Float64Array, time: number, step: number): Progress => {
    let progress = Progress.Settled;
    for (let stage = 0; stage < stages.length; stage++) {
      const next = spare;
      stages[stage](next, state, step);
      progress = Math.max(progress, judge(next, values[stage], state, leastChanges[stage]));
      spare = values[stage];
      values[stage] = next;
      system.derivative(time + nodes[stage] * step, next, slopes[stage]);
    }
    return progress;
  };

  return (state, time, step) => {
    system.derivative(time, state, spare);
    for (let stage = 0; stage < stages.length; stage++) {
      slopes[stage].set(spare);
      values[stage].set(state);
      leastChanges[stage].fill(Infinity);
    }
    // The first sweep only learns how the slopes depend on time. Changes pass back and forth between positions and
    // momenta, so one sweep without a gain is no stall.
    sweep(state, time, step);
    for (let count = 1, stalls = 0; count < MOST_SWEEPS && stalls < 2; count++) {
      const progress = sweep(state, time, step);
      if (progress === Progress.Settled) break;
      stalls = progress === Progress.Stalled ? stalls + 1 : 0;
    }
    finish(state, state, step);
  };
}

/** An implicit Runge-Kutta scheme, solved to rounding by fixed-point iteration. It is not for stiff systems. */
export function implicitScheme(tableau: Tableau): Integrator {
  return {
    order: tableau.order,
    stepper: (system) => implicitStepper(tableau, system),
    portable: { implicit: true, tableau },
  };
}
