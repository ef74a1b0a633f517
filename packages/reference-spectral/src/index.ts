// The method "spectral": its options, and what a run covers. The solver itself is in packages/spectral-solver.
export { spectral } from './plugin.js';
