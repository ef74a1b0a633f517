// Elliptically anisotropic waves, u_tt = div(A(x) grad u), as a plugin.
//
//   node examples/anisotropic.js                                   FGA beside the spectral solver
//   frozenwave run PROBLEM --plugin ./examples/anisotropic.js      for a problem with `equation: anisotropic`
import { equationFromSymbol, solve } from 'frozenwave';

// Waves have the speed `along` on an axis that is turned by the angle `tilt` from x towards y, and `across` at right
// angles to it. The symbol is sqrt(p.A p); the rays, the split and the direct solvers' operator follow from it.
const anisotropic = equationFromSymbol({
  name: 'anisotropic',
  description: 'u_tt = div(A grad u), with one speed along a tilted axis and another across it',
  coefficients: { along: { positive: true }, across: { positive: true }, tilt: { default: 0 } },
  timeOrder: 2,
  hamiltonian: ({ dimension }) => {
    const axial = dimension === 1 ? 'px' : '(cos(tilt) * px + sin(tilt) * py)';
    return `sqrt(across^2 * p^2 + (along^2 - across^2) * ${axial}^2)`;
  },
});

const plugin = { name: 'anisotropic-waves', equations: [anisotropic] };
export default plugin;

export const problem = {
  equation: 'anisotropic',
  epsilon: 1 / 64,
  medium: { along: '1.3 + 0.2 * sin(2*y)', across: 1, tilt: '0.6 + 0.4 * x' },
  initial: {
    type: 'wkb',
    amplitude: 'exp(-30 * (x^2 + y^2))',
    phase: 'x',
    support: { min: [-0.7, -0.7], max: [0.7, 0.7] },
  },
  times: [0.5],
  grid: { min: [0, -0.5], max: [1.2, 0.7], points: [97, 97] },
};

if (import.meta.filename === process.argv[1]) {
  const field = async (method) => (await solve(problem, { plugins: [plugin], method })).snapshots[0].values;
  const [fga, reference] = [await field('fga'), await field('spectral')];
  const norm = (values) => Math.sqrt(values.reduce((sum, value) => sum + value ** 2, 0));
  const error = norm(fga.map((value, index) => value - reference[index])) / norm(reference);
  console.log(`FGA differs from the spectral solution by ${error.toExponential(1)}`);
}
