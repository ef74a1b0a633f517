import type { ReconstructorProvider } from '@frozenwave/core';
import { GAUSSIAN_SUM } from './gaussian-sum.js';
import { plainSum } from './plain-sum.js';
import { tiledFourierSum } from './tiled-fourier-sum.js';

/** The default comes first. */
export const gaussianReconstructors: readonly ReconstructorProvider[] = [
  {
    name: 'tiled-fourier',
    description: "Adds the Gaussians' spectra tile by tile, with SIMD and threads",
    wavefield: GAUSSIAN_SUM,
    create: tiledFourierSum,
  },
  {
    name: 'plain-sum',
    description: 'Adds the Gaussians one at a time, point by point; slow, and the reference',
    wavefield: GAUSSIAN_SUM,
    create: plainSum,
  },
];
