import { type Plugin, UnsupportedError } from '@frozenwave/core';

/** The method `auto`, which chooses among all the others by their forecasts. */
export function auto(): Plugin {
  return {
    name: 'auto',
    methods: [
      {
        name: 'auto',
        description: 'The quickest of the other methods that expects to meet the tolerance, or else the most accurate',
        wavefield: 'none',
        choose: async (candidates, context) => (await import('./choose.js')).choose(candidates, context),
        create() {
          throw new UnsupportedError('method', '"auto" has no propagator of its own. Give its name to a solver.');
        },
      },
    ],
  };
}
