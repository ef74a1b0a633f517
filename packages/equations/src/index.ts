export type { OperatorFormulas, SymbolDefinition } from './definition.js';
export { equationFromSymbol } from './from-symbol.js';
export { equations } from './plugin.js';
