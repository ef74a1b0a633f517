// A new integrator, as a plugin: Kutta's 3/8 rule. Like any tableau, it runs on the worker threads too.
//
//   frozenwave run PROBLEM --plugin ./examples/three-eighths.js --integrator three-eighths
import { explicitRungeKutta } from 'frozenwave';

export const threeEighths = explicitRungeKutta({
  order: 4,
  matrix: [[], [1 / 3], [-1 / 3, 1], [1, -1, 1]],
  weights: [1 / 8, 3 / 8, 3 / 8, 1 / 8],
});

export default {
  name: 'kutta',
  integrators: [{ name: 'three-eighths', description: "Kutta's 3/8 rule, order 4.", create: () => threeEighths }],
};
