// The Dirac equation in the plane, as for electrons in graphene: i eps u_t = (sx px + sy py + mass sz + potential) u,
// with the Pauli matrices sx, sy, sz and p = -i eps grad.
//
//   frozenwave run examples/dirac.yaml --plugin examples/dirac.js
import { equationFromMatrix } from 'frozenwave';

// The two bands potential +- sqrt(p^2 + mass^2), their rays, the turning of the spinor along them and the spectral
// solver's operator all follow from the matrix.
const dirac = equationFromMatrix({
  name: 'dirac',
  description: 'i eps u_t = (sx px + sy py + mass sz + potential) u, in 2-D',
  dimensions: [2],
  coefficients: { mass: { default: 0 }, potential: { default: 0 } },
  components: ['up', 'down'],
  matrix: [
    ['potential + mass', 'px - i * py'],
    ['px + i * py', 'potential - mass'],
  ],
});

export default { name: 'dirac', equations: [dirac] };
