export { defineFunction, formulaFunction, type FormulaScope, spaceVariables } from '@frozenwave/functions';
export { media } from '@frozenwave/media';
