export { svgToPng } from './png.js';
export { nodeThreads } from './threads.js';
export { FolderFiles, nodeFiles } from './files.js';
export { type LoadedProblem, loadPipedProblem, loadProblem } from './load-problem.js';
export { fingerprintOf } from './results/fingerprint.js';
export { type OpenedResult, openResult, type StoredResult } from './results/open.js';
export type { StoredRun } from './results/run-file.js';
export { addToResult, saveResult } from './results/save.js';
export { type FileContent, ResultWriter, type SavedResult } from './results/writer.js';
