// What the main entry point exports on every platform.
export * from '../core.js';
export * from '../equations.js';
export * from '../fga.js';
export * from '../integrators.js';
export * from '../media.js';
export { auto } from '@frozenwave/auto';
export { standardPlugins } from './standard.js';
export { type RayOptions, type RayPath, traceRays } from '@frozenwave/rays';
