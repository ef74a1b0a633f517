export {
  equationFromMatrix,
  equationFromSymbol,
  equations,
  type MatrixDefinition,
  type OperatorFormulas,
  type SymbolDefinition,
} from '@frozenwave/equations';
