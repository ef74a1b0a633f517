import type { Integrator, OdeSystem, Stepper } from '@frozenwave/core';
import { combination } from './combine.js';
import { sum, type Tableau } from './tableau.js';

function explicitStepper({ matrix, weights, embeddedWeights }: Tableau, system: OdeSystem): Stepper {
  const slopes = matrix.map(() => new Float64Array(system.size));
  const trial = new Float64Array(system.size);
  const nodes = matrix.map(sum);
  const stages = matrix.map((row) => combination(row, slopes));
  const finish = combination(weights, slopes);
  const errorWeights = embeddedWeights?.map((weight, stage) => weights[stage] - weight);
  const estimate = errorWeights && combination(errorWeights, slopes);
  return (state, time, step) => {
    system.derivative(time, state, slopes[0]);
    for (let stage = 1; stage < stages.length; stage++) {
      stages[stage](trial, state, step);
      system.derivative(time + nodes[stage] * step, trial, slopes[stage]);
    }
    finish(state, state, step);
    if (!estimate) return undefined;
    estimate(trial, trial.fill(0), step);
    return trial;
  };
}

/** The integrator of a tableau that is known to be sound. */
export function explicitScheme(tableau: Tableau): Integrator {
  return {
    order: tableau.order,
    stepper: (system) => explicitStepper(tableau, system),
    portable: { implicit: false, tableau },
  };
}
