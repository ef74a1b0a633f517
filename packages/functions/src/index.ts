export {
  type Formula,
  formulaFunction,
  type FormulaScope,
  jointValues,
  parseFormula,
  spaceVariables,
} from './formula/formula.js';
export { constantFunction } from './formula/graph-function.js';
export { constant, type Graph, scaled, type Term } from './formula/graph.js';
export { defineMatrix, formulaMatrix, reviveMatrix } from './matrix.js';
export { ProgramBuilder } from './program/builder.js';
export type { Program } from './program/program.js';
export { callPlain, type PlainFunction, plainFunction } from './plain.js';
export { defineFunction, reviveFunction, withInputs } from './revive.js';
export { splineFunction } from './spline/fit.js';
export { inBatches } from './batches.js';
