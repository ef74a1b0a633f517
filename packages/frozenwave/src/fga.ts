export { fga } from '@frozenwave/fga';
export { GAUSSIAN_SUM, type GaussianSum, plainSum, tiledFourierSum } from '@frozenwave/gaussians';
