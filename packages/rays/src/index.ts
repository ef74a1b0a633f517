export * from './ray-bundle.js';
export * from './trace-rays.js';
export * from './wkb-split.js';
export * from './roots.js';
export * from './step-count.js';
export * from './fold-path.js';
export * from './unfold.js';
