import type { MethodProvider, Plugin } from '@frozenwave/core';
import { BEAM_SUM } from './beam-sum.js';
import { type GbmOptions, gbmOptions } from './options.js';

const method: MethodProvider<GbmOptions> = {
  name: 'gbm',
  description: 'First-order Gaussian beams (thawed Gaussians), for data with an amplitude and a phase',
  options: gbmOptions,
  wavefield: BEAM_SUM,
  shards: true,
  supports: ['initial', 'times', 'receivers', 'boundaries'],
  create: async (options) => (await import('./propagator.js')).beamPropagator(options),
};

/** The Gaussian beam method, `gbm`, and the reconstructor of its beams. */
export function gbm(): Plugin {
  return {
    name: 'gbm',
    methods: [method],
    reconstructors: [
      {
        name: 'beam-sum',
        description: 'The direct sum of Gaussian beams, by recurrences along the last axis',
        wavefield: BEAM_SUM,
        create: async () => (await import('./reconstructor.js')).beamReconstructor,
      },
    ],
  };
}
