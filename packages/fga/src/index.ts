import type { MethodProvider, Plugin } from '@frozenwave/core';
import { GAUSSIAN_SUM, gaussianReconstructors } from '@frozenwave/gaussians';
import { type FgaOptions, fgaOptions } from './options.js';
import { frozenGaussians } from './method.js';

const method: MethodProvider<FgaOptions> = {
  name: 'fga',
  description: 'Frozen Gaussian approximation: fixed-width Gaussians along rays, right at caustics',
  options: fgaOptions,
  wavefield: GAUSSIAN_SUM,
  supports: ['initial', 'sources', 'times', 'receivers', 'boundaries', 'components'],
  shards: true,
  create: frozenGaussians,
};

/** The method `fga`, with its two reconstructors. */
export function fga(): Plugin {
  return { name: 'fga', methods: [method], reconstructors: gaussianReconstructors };
}
