import { equationFromMatrix, type MatrixDefinition } from '@frozenwave/equations';

/** A system named `own`, with components named by their index, and the coefficients a and b. */
export function ownMatrix(matrix: (string | number)[][], rest: Partial<MatrixDefinition> = {}) {
  const [components, coefficients] = [matrix.map((_, index) => `u${index}`), { a: { default: 1 }, b: { default: 1 } }];
  return equationFromMatrix({ name: 'own', description: '', coefficients, components, matrix, ...rest });
}

/** With the mass a and the potential b. */
export const DIRAC = [
  ['b + a', 'px - i * py'],
  ['px + i * py', 'b - a'],
];

/** With the permittivity a and the permeability b. */
export const MAXWELL = ownMatrix(
  [
    [0, 0, 0, 0, 'pz', '-py'],
    [0, 0, 0, '-pz', 0, 'px'],
    [0, 0, 0, 'py', '-px', 0],
    [0, '-pz', 'py', 0, 0, 0],
    ['pz', 0, '-px', 0, 0, 0],
    ['-py', 'px', 0, 0, 0, 0],
  ],
  { scaling: ['a', 'a', 'a', 'b', 'b', 'b'].map((name) => `1 / sqrt(${name})`) },
);

/** Three levels whose eigenvalues have no simple closed form. */
export const THREE_LEVELS = [
  ['p^2 / 2 + 2 + a', 'b * exp(i * x)', '0.3 * i * px'],
  ['b * exp(-i * x)', 'p^2 / 2', '0.4 * a'],
  ['-0.3 * i * px', '0.4 * a', 'p^2 / 3 - 3 * b'],
];
