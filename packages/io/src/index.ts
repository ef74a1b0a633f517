export { encodeCsv } from './export/csv.js';
export {
  checkExports,
  type Chunks,
  EXPORT_FORMATS,
  type ExportedFile,
  exportFiles,
  type ExportSource,
} from './export/exports.js';
export { bytesOf, encodeNpy, NPY_HEADER_BYTES, npyHeader } from './export/npy.js';
export type { Model, ModelContext } from './model/model.js';
export { arraySchema, modelSchema, seriesSchema } from './model/options.js';
export { files, readModelFile } from './plugin.js';
export { parseProblem } from './problem-file.js';
export { readArray, readModel, readPoints } from './read.js';
export { decodeText } from './text/decode.js';
