export { spectral } from './plugin.js';
