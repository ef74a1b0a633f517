// What the main entry point exports on every platform.
export * from '../core.js';
export * from '../equations.js';
export * from '../fga.js';
export * from '../integrators.js';
export * from '../media.js';
export { auto } from '@frozenwave/auto';
export { standardPlugins } from './standard.js';
export { type RayOptions, type RayPath, traceRays } from '@frozenwave/rays';
export type {
  KnownEquations,
  KnownInitialData,
  KnownIntegrators,
  KnownMedia,
  KnownMethods,
  KnownReconstructors,
  KnownWavelets,
} from '../generated/parts.js';
export type { InputOf } from './program-values.js';
export type {
  StrictCoefficient,
  StrictInitialData,
  StrictOptions,
  StrictProblem,
  StrictSource,
  StrictWavelet,
} from './strict.js';
