import type { MethodProvider, Plugin } from '@frozenwave/core';
import { MESH_FIELD } from './mesh-field.js';
import { type FdOptions, fdOptions } from './options.js';

const method: MethodProvider<FdOptions> = {
  name: 'fd',
  description: 'Finite differences of orders 2 to 16, with perfectly matched layers',
  options: fdOptions,
  wavefield: MESH_FIELD,
  supports: ['initial', 'sources', 'times', 'receivers', 'boundaries', 'components'],
  async create(options) {
    const { forecast, propagate } = await import('./propagator.js');
    return {
      propagate: (problem, context) => propagate(problem, options, context),
      forecast: async (problem, context) => forecast(problem, options, context),
    };
  },
};

/** The finite-difference method, `fd`, and the reconstructor of its fields. */
export function finiteDifferences(): Plugin {
  return {
    name: 'finite-differences',
    methods: [method],
    reconstructors: [
      {
        name: 'windowed-sinc',
        description: 'Interpolation from the finite-difference mesh by a windowed sinc',
        wavefield: MESH_FIELD,
        create: async () => (await import('./reconstructor.js')).sincReconstructor,
      },
    ],
  };
}
