export { spectral } from '@frozenwave/reference-spectral';
