import type { Plugin } from '@frozenwave/core';
import { elastic } from './elastic.js';
import { equationFromSymbol } from './from-symbol.js';

export function equations(): Plugin {
  return {
    name: 'equations',
    equations: [
      equationFromSymbol({
        name: 'wave',
        description: 'u_tt = speed^2 Lap u',
        coefficients: { speed: { positive: true } },
        timeOrder: 2,
        hamiltonian: 'speed * p',
        amplitude: 'speed',
        operator: { stiffness: 1 },
      }),
      equationFromSymbol({
        name: 'acoustic',
        description: 'u_tt = density speed^2 div(grad u / density)',
        coefficients: { speed: { positive: true }, density: { positive: true } },
        timeOrder: 2,
        hamiltonian: 'speed * p',
        amplitude: 'speed * sqrt(density)',
        operator: { weight: 'density * speed^2', stiffness: '1 / density' },
      }),
      equationFromSymbol({
        name: 'schroedinger',
        description: 'i eps u_t = -(eps^2 / 2) Lap u + potential u',
        coefficients: { potential: { default: 0 } },
        timeOrder: 1,
        hamiltonian: 'p^2 / 2 + potential',
      }),
      elastic,
    ],
  };
}
