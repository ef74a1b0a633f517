export { BEAM_SUM, type BeamSum, gbm } from '@frozenwave/gbm';
