import { type Integrator, type OdeSystem, type Stepper, wasmMemory } from '@frozenwave/core';
import { combination, derivativeAtOf } from './stages.js';
import { sum, type Tableau } from './tableau.js';

function explicitStepper({ matrix, weights, embeddedWeights }: Tableau, system: OdeSystem): Stepper {
  const { size } = system;
  const memory = wasmMemory();
  const derivative = derivativeAtOf(system);
  const nodes = matrix.map(sum);
  const stages = matrix.map((row) => combination(row, size));
  const finish = combination(weights, size);
  const errorWeights = embeddedWeights?.map((weight, stage) => weights[stage] - weight);
  const estimate = errorWeights && combination(errorWeights, size);
  const slopes = matrix.map(() => 0);
  return (values, time, step) =>
    memory.scoped(() => {
      const [state, trial] = [memory.put(values), memory.allocate(8 * size)];
      for (let stage = 0; stage < slopes.length; stage++) slopes[stage] = memory.allocate(8 * size);
      derivative(time, state, slopes[0]);
      for (let stage = 1; stage < stages.length; stage++) {
        stages[stage](trial, state, step, slopes);
        derivative(time + nodes[stage] * step, trial, slopes[stage]);
      }
      finish(state, state, step, slopes);
      values.set(memory.view(state, size));
      if (!estimate) return undefined;
      memory.view(trial, size).fill(0);
      estimate(trial, trial, step, slopes);
      return memory.view(trial, size).slice();
    });
}

/** The integrator of a tableau that is known to be sound. */
export function explicitScheme(tableau: Tableau): Integrator {
  return {
    order: tableau.order,
    stepper: (system) => explicitStepper(tableau, system),
    portable: { implicit: false, tableau },
  };
}
