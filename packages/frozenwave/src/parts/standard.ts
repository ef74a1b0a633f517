import type { Plugin } from '@frozenwave/core';
import { equations } from '@frozenwave/equations';
import { gbm } from '@frozenwave/gbm';
import { integrators } from '@frozenwave/integrators';

/** The built-in plugins. The order sets the defaults: wave, wkb, ricker, rk4, fga. */
export function standardPlugins(): Plugin[] {
  return [
    equations(),
    // media
    // io
    integrators(),
    // fga
    gbm(),
    // fd
    // spectral
  ];
}
