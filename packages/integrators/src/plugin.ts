import type { Integrator, Plugin } from '@frozenwave/core';
import { explicitScheme } from './explicit.js';
import { implicitScheme } from './implicit.js';
import { DORMAND_PRINCE, GAUSS_LEGENDRE, RK4 } from './schemes.js';
import type { Tableau } from './tableau.js';

export function integrators(): Plugin {
  return {
    name: 'integrators',
    integrators: [
      { name: 'rk4', description: 'Classical Runge-Kutta, order 4.', create: () => explicitScheme(RK4) },
      {
        name: 'dormand-prince',
        description: 'The Dormand-Prince pair, order 5, with an adaptive step.',
        create: () => explicitScheme(DORMAND_PRINCE),
      },
      {
        name: 'gauss-legendre',
        description: 'Implicit Gauss-Legendre, order 4; symplectic for any Hamiltonian.',
        create: () => implicitScheme(GAUSS_LEGENDRE),
      },
    ],
  };
}

/** Builds an integrator again from its `portable` data, on any thread. */
export function reviveIntegrator(portable: unknown): Integrator {
  const { implicit, tableau } = portable as { implicit: boolean; tableau: Tableau };
  return implicit ? implicitScheme(tableau) : explicitScheme(tableau);
}
