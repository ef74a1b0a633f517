export { spectral, type SpectralOptions } from './plugin.js';
