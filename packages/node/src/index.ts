export { svgToPng } from './png.js';
export { nodeThreads } from './threads.js';
export { FolderFiles, nodeFiles } from './files.js';
export { type LoadedProblem, loadProblem } from './load-problem.js';
export { fingerprintOf } from './results/fingerprint.js';
export { openResult, type StoredResult } from './results/open.js';
export type { StoredAxis, StoredRun } from './results/run-file.js';
export { addToResult, type FileContent, ResultWriter, type SavedResult, saveResult } from './results/writer.js';
