import type { Tableau } from './tableau.js';

export const RK4: Tableau = {
  order: 4,
  matrix: [[], [1 / 2], [0, 1 / 2], [0, 0, 1]],
  weights: [1 / 6, 1 / 3, 1 / 3, 1 / 6],
};

const FIFTH_ORDER = [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84];

/** The 5(4) pair of Dormand and Prince. */
export const DORMAND_PRINCE: Tableau = {
  order: 5,
  matrix: [
    [],
    [1 / 5],
    [3 / 40, 9 / 40],
    [44 / 45, -56 / 15, 32 / 9],
    [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729],
    [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656],
    FIFTH_ORDER,
  ],
  weights: [...FIFTH_ORDER, 0],
  embeddedWeights: [5179 / 57600, 0, 7571 / 16695, 393 / 640, -92097 / 339200, 187 / 2100, 1 / 40],
};

/** Collocation at the two Gauss points. It keeps every quadratic invariant, so it is symplectic for any Hamiltonian. */
export const GAUSS_LEGENDRE: Tableau = {
  order: 4,
  matrix: [
    [1 / 4, 1 / 4 - Math.sqrt(3) / 6],
    [1 / 4 + Math.sqrt(3) / 6, 1 / 4],
  ],
  weights: [1 / 2, 1 / 2],
};
