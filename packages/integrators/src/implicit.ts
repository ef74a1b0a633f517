import { type Integrator, type OdeSystem, type Stepper, wasmMemory } from '@frozenwave/core';
import { combination, derivativeAtOf } from './stages.js';
import { sum, type Tableau } from './tableau.js';

/** Enough to reach rounding at a contraction of 0.55, which is a step of a third of a period. */
const MOST_SWEEPS = 64;
const ROUNDING = 2 * Number.EPSILON;
/** A change counts as a gain when it is below this fraction of the least before it. */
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
  const { size } = system;
  const memory = wasmMemory();
  const derivative = derivativeAtOf(system);
  const [lastValues, leastChanges] = [0, 1].map(() => matrix.map(() => new Float64Array(size)));
  const nodes = matrix.map(sum);
  const stages = matrix.map((row) => combination(row, size));
  const finish = combination(weights, size);

  return (values, time, step) =>
    memory.scoped(() => {
      const [state, trial] = [memory.put(values), memory.allocate(8 * size)];
      derivative(time, state, trial);
      const first = memory.view(trial, size).slice();
      const slopes = matrix.map(() => memory.put(first));
      for (const last of lastValues) last.set(values);
      for (const least of leastChanges) least.fill(Infinity);

      /** One Gauss-Seidel pass over the stages. */
      const sweep = (): Progress =>
        stages.reduce((progress, combine, stage) => {
          combine(trial, state, step, slopes);
          derivative(time + nodes[stage] * step, trial, slopes[stage]);
          const next = memory.view(trial, size);
          const verdict = judge(next, lastValues[stage], values, leastChanges[stage]);
          lastValues[stage].set(next);
          return Math.max(progress, verdict);
        }, Progress.Settled);

      // The first sweep only learns how the slopes depend on time. Changes pass back and forth between positions and
      // momenta, so one sweep without a gain is no stall.
      sweep();
      for (let count = 1, stalls = 0; count < MOST_SWEEPS && stalls < 2; count++) {
        const progress = sweep();
        if (progress === Progress.Settled) break;
        stalls = progress === Progress.Stalled ? stalls + 1 : 0;
      }
      finish(state, state, step, slopes);
      values.set(memory.view(state, size));
    });
}

/** An implicit Runge-Kutta scheme, solved to rounding by fixed-point iteration. It is not for stiff systems. */
export function implicitScheme(tableau: Tableau): Integrator {
  return {
    order: tableau.order,
    stepper: (system) => implicitStepper(tableau, system),
    portable: { implicit: true, tableau },
  };
}
