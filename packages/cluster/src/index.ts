export { mergeShards, openShards } from './merge.js';
export { showRanges } from './ranges.js';
export { type BatchJob, commandLine } from './slurm.js';
export { type Submission, submitShards } from './submit.js';
