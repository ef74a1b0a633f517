export * from './cholesky.js';
export * from './components.js';
export * from './contracts/boundary.js';
export * from './contracts/choice.js';
export * from './contracts/equation.js';
export * from './contracts/initial-data.js';
export * from './contracts/integrator.js';
export * from './contracts/jet.js';
export * from './contracts/medium.js';
export * from './contracts/method.js';
export * from './contracts/problem.js';
export * from './contracts/result.js';
export * from './contracts/system.js';
export * from './errors.js';
export * from './formula/constant.js';
export { type FormulaOperation, REAL_OPERATIONS } from './formula/functions.js';
export * from './formula/parser.js';
export * from './fourier.js';
export * from './geometry.js';
export * from './limits.js';
export * from './mirror.js';
export * from './patch.js';
export { TOKENS } from './plugins/container.js';
export * from './plugins/memory-files.js';
export * from './plugins/plugin.js';
export { PROVIDER_KINDS, type ProviderKind, type Registration } from './plugins/registry.js';
export * from './problem/input.js';
export { sampleCount } from './problem/observation.js';
export * from './problem/override.js';
export * from './problem/parse.js';
export {
  boxSchema,
  checkBox,
  checkComponents,
  checkLength,
  checkProblemKeys,
  problemSchema,
} from './problem/schema.js';
export { NOTABLE_CUT } from './problem/sources.js';
export * from './sinc.js';
export { faintTest } from './solver/faint.js';
export * from './solver/integrate.js';
export type { OpenProblem, ProblemChanges } from './solver/open-problem.js';
export { checkSettings, LONG_RUN } from './solver/settings.js';
export * from './solver/solver.js';
export * from './statistics.js';
export {
  causeOf,
  gatherOf,
  joinParameters,
  joinWarnings,
  shotLayout,
  showShots,
  totalError,
  worstErrors,
} from './solver/survey-record.js';
export * from './text.js';
export * from './threads/port.js';
export * from './threads/task.js';
export type { Thread, ThreadSource, Workers } from './threads/workers.js';
export * from './wasm.js';
export * from './work.js';
