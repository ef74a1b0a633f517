export * from './budget.js';
export { localSymbol, operatorOf, type OperatorSamples, rangeOf, sampleOperator } from './operator.js';
export * from './sinc.js';
export * from './survey/survey.js';
