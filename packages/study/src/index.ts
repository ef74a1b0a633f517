export type { Row, StudyOptions } from './bench.js';
export { compare, type CompareOptions, type Comparison, otherMethods } from './compare.js';
export { comparisonReport } from './compare-report.js';
export {
  converge,
  type ConvergeOptions,
  type Convergence,
  type ConvergenceRow,
  methodToVary,
  type Orders,
} from './converge.js';
export { convergenceReport } from './converge-report.js';
export { type Errors, errorsBetween, errorsOf, fittedOrder, type RunErrors } from './errors.js';
export { measure, type Measurement, type Runner } from './measure.js';
export { paperReport } from './paper/paper-report.js';
export { type PaperEntry, type PaperOptions, type PaperReproduction, reproducePaper } from './paper/reproduce.js';
export { squareSpeedSolution } from './paper/square-speed.js';
export { type Report, reportCsv, reportHtml, studyJson, tableText } from './report.js';
export type { StoredReference } from './stored-reference.js';
