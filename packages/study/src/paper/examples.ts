// The three examples of Lu and Yang (arXiv 1010.1968), their meshes, and the errors that they print.
import type { Grid, NumberArray, ProblemInput, Settings } from '@frozenwave/core';
import { squareSpeedSolution } from './square-speed.js';

/** One way to solve an example: on the paper's meshes, and with every choice left to the method. */
interface Contestant {
  readonly name: string;
  readonly recipe: Settings;
  readonly automatic: Settings;
  /** The paper's width, with the split and the amplitudes of second order, and no numerical error to speak of. */
  readonly secondOrder?: Settings;
  readonly printed?: { readonly max: number; readonly l2: number };
}

export interface PaperCase {
  readonly example: 1 | 2 | 3;
  readonly problem: ProblemInput & { readonly epsilon: number; readonly grid: Grid };
  /** Without a closed form, the spectral method gives the truth. */
  readonly exact?: () => NumberArray;
  /** Whether the errors are those of |u|. */
  readonly ofModulus?: boolean;
  readonly contestants: readonly Contestant[];
}

export interface Mesh {
  /** The paper does not say where its meshes start. */
  readonly min: readonly number[];
  readonly step: number;
  readonly points: number;
}

/** Meshes of q and y as given, and of p with this step and `eachSide` points on each side of grad S. */
export function fgaRecipe(
  epsilon: number,
  q: Mesh,
  p: { step: number; eachSide: number },
  timeStep: number,
  y = q,
): Settings {
  const mesh = { q, k: { step: p.step / epsilon, eachSide: p.eachSide }, y };
  return { method: 'fga', options: { fga: { width: Math.sqrt(epsilon), split: 'wkb', legs: 1, timeStep, mesh } } };
}

function frozen(recipe: Settings, printed?: Contestant['printed']): Contestant {
  return { name: 'FGA', recipe, automatic: { method: 'fga' }, printed };
}

function beams(name: string, timeStep: number, mesh?: Mesh, printed?: Contestant['printed']): Contestant {
  const form = mesh ? { beams: 'sum' } : { beams: 'single' };
  const recipe = { method: 'gbm', options: { gbm: { ...form, width: 'epsilon', timeStep, mesh } } };
  return { name, recipe, automatic: { method: 'gbm', options: { gbm: form } }, printed };
}

/** (0, 1], leaving out x = 0, where the speed vanishes. */
const unitMesh = (points: number): Mesh => ({ min: [1 / points], step: 1 / points, points });

/** c = x^2, and a Gaussian of this centre and variance on [0, 1]. */
function squareSpeedCase(epsilon: number, centre: number, variance: number, time: number, length: number) {
  const grid = { min: [0], max: [length], points: [8193] };
  const formula = `exp(-(x - ${centre})^2 / ${2 * variance})`;
  const amplitude = (x: number): number => Math.exp(-((x - centre) ** 2) / (2 * variance));
  const initial = { type: 'wkb', amplitude: formula, phase: 'x', support: { min: [0], max: [1] } };
  return {
    problem: { epsilon, medium: { speed: 'x^2' }, initial, times: [time], grid },
    exact: () => squareSpeedSolution({ epsilon, amplitude, from: 1e-3, to: 1 }, time, grid),
  };
}

const TABLE_1 = [
  { epsilon: 1 / 64, points: 32, eachSide: 33, fga: { max: 1.12e-1, l2: 6.05e-2 }, gbm: { max: 7.15e-1, l2: 3.26e-1 } },
  {
    epsilon: 1 / 128,
    points: 128,
    eachSide: 45,
    fga: { max: 6.18e-2, l2: 2.96e-2 },
    gbm: { max: 5.08e-1, l2: 2.28e-1 },
  },
  {
    epsilon: 1 / 256,
    points: 128,
    eachSide: 45,
    fga: { max: 2.51e-2, l2: 1.19e-2 },
    gbm: { max: 3.36e-1, l2: 1.47e-1 },
  },
];

const example1 = TABLE_1.map(({ epsilon, points, eachSide, fga, gbm }): PaperCase => {
  const [mesh, timeStep] = [unitMesh(points), 2 ** -11];
  return {
    example: 1,
    ...squareSpeedCase(epsilon, 0.5, 1 / 200, 0.5, 2),
    contestants: [
      {
        ...frozen(fgaRecipe(epsilon, mesh, { step: mesh.step, eachSide }, timeStep), fga),
        secondOrder: {
          method: 'fga',
          tolerance: 1e-6,
          options: { fga: { width: Math.sqrt(epsilon), legs: 1, order: 2 } },
        },
      },
      beams('GBM', timeStep, mesh, gbm),
    ],
  };
});

const example2: PaperCase = {
  example: 2,
  ...squareSpeedCase(1 / 256, 0.55, 1 / 256, 1, 4),
  contestants: [
    frozen(fgaRecipe(1 / 256, unitMesh(128), { step: 1 / 128, eachSide: 45 }, 2 ** -10)),
    beams('GBM, one beam', 2 ** -10),
    beams('GBM, many beams', 2 ** -10, unitMesh(128)),
  ],
};

const example3 = [
  { epsilon: 1 / 128, printed: { max: 1.98e-1, l2: 4.42e-2 } },
  { epsilon: 1 / 256, printed: { max: 1.07e-1, l2: 2.2e-2 } },
].map(({ epsilon, printed }): PaperCase => {
  const support = { min: [-0.5, -0.5], max: [0.5, 0.5] };
  const mesh = { min: support.min, step: 1 / 32, points: 32 };
  return {
    example: 3,
    problem: {
      epsilon,
      medium: { speed: 1 },
      initial: { type: 'wkb', amplitude: 'exp(-100*(x^2 + y^2))', phase: '-x + cos(2*y)', support },
      times: [1],
      grid: { min: [-1.5, -1], max: [0.5, 1], points: [257, 257] },
    },
    ofModulus: true,
    // The paper gives no time step here. The rays are straight, so any is exact.
    contestants: [frozen(fgaRecipe(epsilon, mesh, { step: 1 / 32, eachSide: 8 }, 1 / 8), printed)],
  };
});

export const PAPER_CASES: readonly PaperCase[] = [...example1, example2, ...example3];

/** The orders in epsilon that the paper states. For example 3 it says only "linear". */
export const PRINTED_ORDERS = [
  { example: 1, name: 'FGA', printed: { max: 1.08, l2: 1.17 } },
  { example: 1, name: 'GBM', printed: { max: 0.54, l2: 0.57 } },
  { example: 3, name: 'FGA', printed: { max: 1, l2: 1 } },
] as const;
