export { explicitRungeKutta, integrators, type Tableau } from '@frozenwave/integrators';
