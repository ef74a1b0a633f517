import type { Plugin } from '@frozenwave/core';
import { formulaMedium, functionMedium, samplesMedium } from './coefficients.js';
import { fieldData } from './initial/field.js';
import { wkbData } from './initial/wkb.js';
import { ricker, sampledWavelet, sine, toneBurst } from './wavelets.js';

export { griddedCoefficient, warnOfSingleColumn } from './gridded.js';

/** Media from formulas, functions and inline samples; WKB and general initial data; and wavelets. */
export function media(): Plugin {
  return {
    name: 'media',
    media: [formulaMedium, functionMedium, samplesMedium],
    initialData: [wkbData, fieldData],
    wavelets: [ricker, toneBurst, sampledWavelet, sine],
  };
}
