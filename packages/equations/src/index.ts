export type { OperatorFormulas, SymbolDefinition } from './definition.js';
export { equationFromSymbol } from './from-symbol.js';
export type { MatrixDefinition } from './matrix/definition.js';
export { equationFromMatrix } from './matrix/from-matrix.js';
export { equations } from './plugin.js';
