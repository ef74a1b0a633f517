import { type MethodProvider, numeric, type Plugin, type ReconstructorProvider } from '@frozenwave/core';
import { costOptions } from '@frozenwave/direct';
import { fourierSeries } from '@frozenwave/spectral-solver';
import * as z from 'zod';
import { forecast, propagate } from './propagate.js';

const options = z.strictObject({
  spacing: numeric(z.number().positive())
    .optional()
    .describe('Forces the spacing of the mesh. By default it follows the wave, from the tolerance.'),
  ...costOptions,
});

export type SpectralOptions = z.output<typeof options>;

const method: MethodProvider<SpectralOptions> = {
  name: 'spectral',
  description: 'Fourier modes on a mesh that follows the wave, with no time error: the reference solution.',
  wavefield: 'fourier',
  supports: ['initial', 'sources', 'times', 'receivers', 'boundaries', 'components'],
  options,
  create: (chosen) => ({
    propagate: (problem, context) => propagate(problem, chosen, context),
    forecast: async (problem, context) => forecast(problem, chosen, context),
  }),
};

const reconstructor: ReconstructorProvider = {
  name: 'fourier-series',
  description: 'Evaluates a Fourier series exactly, on any grid or at any point.',
  wavefield: 'fourier',
  create: () => fourierSeries,
};

/** The spectral method. */
export function spectral(): Plugin {
  return { name: 'spectral', methods: [method], reconstructors: [reconstructor] };
}
