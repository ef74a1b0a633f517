// What both direct solvers need: the operator at points, bounds on where the wave goes, and point sources on a mesh.
export * from './bounds/bounds.js';
export * from './bounds/graph.js';
export * from './bounds/start.js';
export * from './boxes.js';
export * from './cost.js';
export * from './estimate.js';
export * from './occupancy.js';
export * from './operator.js';
export * from './roughest.js';
export * from './sinc.js';
export * from './sources/emitters.js';
export * from './sources/near-field.js';
export * from './sources/near-observers.js';
export * from './sources/oscillator.js';
export * from './sources/quadrature.js';
export * from './sources/recorder.js';
export * from './sources/taper.js';
