export * from './gaussian-sum.js';
export { plainSum } from './plain-sum.js';
export { gaussianReconstructors } from './providers.js';
export { tiledFourierSum } from './tiled-fourier-sum.js';
