export { ConformanceError, type PhaseSpaceRegion } from './conformance.js';
export { checkDerivatives } from './derivatives.js';
export { checkEquation } from './equation.js';
export { checkSymplecticFlow, type FlowCheck } from './flow.js';
export { checkIntegrator } from './integrator.js';
export { checkMethod, type MethodCheck } from './method.js';
