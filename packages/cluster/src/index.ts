export { mergeShards, openShards } from './merge.js';
export { type BatchJob, commandLine } from './slurm.js';
export { type Submission, submitShards } from './submit.js';
