import { auto } from '@frozenwave/auto';
import type { Plugin } from '@frozenwave/core';
import { equations } from '@frozenwave/equations';
import { fga } from '@frozenwave/fga';
import { gbm } from '@frozenwave/gbm';
import { integrators } from '@frozenwave/integrators';
import { files } from '@frozenwave/io';
import { media } from '@frozenwave/media';
import { finiteDifferences } from '@frozenwave/reference-fd';
import { spectral } from '@frozenwave/reference-spectral';

/** The built-in plugins. The order sets the defaults: wave, wkb, ricker, rk4, fga. */
export function standardPlugins(): Plugin[] {
  return [equations(), media(), files(), integrators(), fga(), gbm(), finiteDifferences(), spectral(), auto()];
}
