// Problem, model and result files as bytes. This runs in a browser too.
export {
  encodeCsv,
  encodeNpy,
  EXPORT_FORMATS,
  type ExportedFile,
  exportFiles,
  type ExportSource,
  files,
  type Model,
  type ModelContext,
  parseProblem,
  readArray,
  readModel,
  readPoints,
} from '@frozenwave/io';
