export {
  type LoadedProblem,
  loadProblem,
  nodeFiles,
  nodeThreads,
  type OpenedResult,
  openResult,
  ResultWriter,
  type SavedResult,
  saveResult,
  type StoredResult,
  type StoredRun,
  svgToPng,
} from '@frozenwave/node';
