export { mergeShards, openShards } from './merge.js';
export { type BatchJob, shellCommand } from './slurm.js';
export { type Submission, submitShards } from './submit.js';
