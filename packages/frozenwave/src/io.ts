// Problem, model and result files as bytes. This runs in a browser too.
export {
  encodeNpy,
  type ExportedFile,
  exportFiles,
  type ExportSource,
  files,
  type Model,
  type ModelContext,
  parseProblem,
  readArray,
  readModel,
} from '@frozenwave/io';
