// The spectral solver; read solver.ts first. The method "spectral" runs it on a whole problem, and FGA on the first
// moments of a source and on its longest waves. It has a package of its own because no method may import another.
export * from './fire-source.js';
export { solveLongWaves } from './long-waves.js';
export { echoLeft, scopeOf } from './scope.js';
export { fourierSeries } from './snapshot.js';
export { type Scope, SpectralSolver } from './solver.js';
export { matrixScope } from './systems/matrix-scope.js';
