export * from './ray-bundle.js';
export * from './ray-system.js';
export * from './root-tracker.js';
export * from './trace-rays.js';
export * from './wkb-split.js';
