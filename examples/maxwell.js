// Maxwell's equations in a graded medium: permittivity E_t = curl H, and permeability H_t = -curl E.
//
//   frozenwave run examples/maxwell.yaml --plugin examples/maxwell.js
import { equationFromMatrix } from 'frozenwave';

// As i eps curl = -p x, they read W i eps (E, H)_t = matrix (E, H), with the two coefficients on the diagonal of W.
// The scaling W^(-1/2) makes that Hermitian. So the components are sqrt(permittivity) E and sqrt(permeability) H,
// whose squares add up to twice the energy density.
const [electric, magnetic] = ['1 / sqrt(permittivity)', '1 / sqrt(permeability)'];

// The eigenvalues are +-|p| / sqrt(permittivity permeability) and 0, each twice. The last holds the static fields.
const maxwell = equationFromMatrix({
  name: 'maxwell',
  description: 'permittivity E_t = curl H, permeability H_t = -curl E, in 3-D',
  dimensions: [3],
  coefficients: { permittivity: { positive: true }, permeability: { positive: true, default: 1 } },
  components: ['Ex', 'Ey', 'Ez', 'Hx', 'Hy', 'Hz'],
  matrix: [
    [0, 0, 0, 0, 'pz', '-py'],
    [0, 0, 0, '-pz', 0, 'px'],
    [0, 0, 0, 'py', '-px', 0],
    [0, '-pz', 'py', 0, 0, 0],
    ['pz', 0, '-px', 0, 0, 0],
    ['-py', 'px', 0, 0, 0, 0],
  ],
  scaling: [electric, electric, electric, magnetic, magnetic, magnetic],
});

export default { name: 'maxwell', equations: [maxwell] };
