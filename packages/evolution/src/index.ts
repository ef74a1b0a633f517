export * from './budget.js';
export { isUniform, localSymbol, operatorOf, type OperatorSamples, rangeOf, sampleOperator } from './operator.js';
export * from './sinc.js';
export * from './survey/survey.js';
export * from './fire-source.js';
export { Evolution } from './spectral/evolution.js';
export { costOfSources } from './spectral/planner.js';
export { scopeOf } from './spectral/scope.js';
export { fourierSeries } from './spectral/snapshot.js';
