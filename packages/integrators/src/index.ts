export { explicitRungeKutta } from './custom.js';
export { integrators, reviveIntegrator } from './plugin.js';
export type { InMemorySystem } from './stages.js';
export type { Tableau } from './tableau.js';
export { RK4 } from './schemes.js';
