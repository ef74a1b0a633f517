export { equationFromSymbol, equations, type OperatorFormulas, type SymbolDefinition } from '@frozenwave/equations';
