export {
  type Formula,
  formulaFunction,
  type FormulaScope,
  jointValues,
  parseFormula,
  spaceVariables,
} from './formula/formula.js';
export { constantFunction } from './formula/graph-function.js';
export { callPlain, type PlainFunction, plainFunction } from './plain.js';
export { defineFunction, reviveFunction } from './revive.js';
export { splineFunction } from './spline/fit.js';
