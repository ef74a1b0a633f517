export { gbm } from '@frozenwave/gbm';
