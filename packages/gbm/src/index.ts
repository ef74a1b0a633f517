export { BEAM_SUM, type BeamSum } from './beam-sum.js';
export { gbm } from './plugin.js';
