import fs from 'node:fs';
import { type Grid, type ProblemInput, type SolveOptions, UnsupportedError } from '@frozenwave/core';
import { equationFromSymbol, equations } from '@frozenwave/equations';
import { solve } from '@frozenwave/frozenwave';
import { describe, expect, it } from 'vitest';
import anisotropic from '../examples/anisotropic.js';
import { sourcesOf } from '../scripts/workspace/imports.mjs';
import { onGrid, relativeError } from './support/fields.js';

const massive = equationFromSymbol({
  name: 'klein-gordon',
  description: 'eps^2 u_tt = eps^2 Lap u - mass^2 u',
  coefficients: { mass: {} },
  timeOrder: 2,
  hamiltonian: 'sqrt(p^2 + mass^2)',
});
const plugins = [anisotropic, { name: 'test', equations: [massive] }];

async function field(problem: ProblemInput, options: SolveOptions): Promise<Float64Array> {
  return (await solve(problem, { plugins, ...options })).snapshots[0].values;
}

describe('Herman-Kluk in a harmonic well', () => {
  const epsilon = 1 / 32;
  /** The frequency of the well, and the centre, momentum and squeeze of the packet. */
  const axes = [
    { omega: 1, q: 0.5, p: 0.3, squeeze: 1.7 },
    { omega: 1.5, q: -0.2, p: 0.4, squeeze: 1.2 },
  ];

  /** The logarithm of the squeezed state along one axis, with Z = cos + i (squeeze / omega) sin followed through every turn. */
  function logState({ omega, q, p, squeeze }: (typeof axes)[number], x: number, time: number): [number, number] {
    const [cos, sin, ratio] = [Math.cos(omega * time), Math.sin(omega * time), squeeze / omega];
    const [Q, P] = [q * cos + (p / omega) * sin, p * cos - q * omega * sin];
    const size = cos ** 2 + (ratio * sin) ** 2;
    const angle = omega * time + Math.atan2((ratio - 1) * sin * cos, cos ** 2 + ratio * sin ** 2);
    const chirp = (omega * (ratio ** 2 - 1) * sin * cos) / size;
    const action = (chirp / 2) * (x - Q) ** 2 + P * (x - Q) + (Q * P - q * p) / 2;
    return [-Math.log(size) / 4 - (squeeze * (x - Q) ** 2) / (2 * size * epsilon), action / epsilon - angle / 2];
  }

  it.each([
    [1, 'rk4'],
    [1, 'dormand-prince'],
    [1, 'gauss-legendre'],
    [2, 'rk4'],
  ])('matches the closed form to 1e-5 over whole periods in %i-D, with %s', async (dimension, integrator) => {
    const used = axes.slice(0, dimension);
    const sum = (term: (axis: (typeof axes)[number], name: string) => string): string =>
      used.map((axis, index) => term(axis, 'xy'[index])).join(' + ');
    const grid: Grid = { min: used.map(() => -1.5), max: used.map(() => 1.5), points: used.map(() => 47) };
    const { snapshots } = await solve(
      {
        equation: 'schroedinger',
        epsilon,
        medium: { potential: sum(({ omega }, x) => `(${omega}*${x})^2/2`) },
        initial: {
          amplitude: `exp(-(${sum(({ q, squeeze }, x) => `${squeeze}*(${x} - ${q})^2`)}) / (2*eps))`,
          phase: sum(({ q, p }, x) => `${p}*(${x} - ${q})`),
          support: { min: used.map(({ q }) => q - 1), max: used.map(({ q }) => q + 1) },
        },
        times: dimension === 1 ? [2, 2 * Math.PI, 11, 20] : [7],
        grid,
      },
      { tolerance: 1e-5, integrator },
    );
    for (const { time, values } of snapshots) {
      const exact = onGrid(grid, (point) => {
        const logs = used.map((axis, index) => logState(axis, point[index], time));
        const [re, im] = [0, 1].map((part) => logs.reduce((total, log) => total + log[part], 0));
        return [Math.exp(re) * Math.cos(im), Math.exp(re) * Math.sin(im)];
      });
      expect(relativeError(values, exact), `t = ${time}`).toBeLessThan(1e-5);
    }
  });
});

const MEDIA: Record<string, (across: string) => Record<string, string | number>> = {
  acoustic: (y) => ({ speed: `1 + 0.25*sin(2*x + ${y})`, density: `exp(x - 0.5*${y})` }),
  schroedinger: (y) => ({ potential: `0.3*cos(2*x + ${y})` }),
  anisotropic: (y) => ({ along: `1.2 + 0.2*sin(2*x + ${y})`, across: 0.9, tilt: '0.5 + 0.5*x' }),
  'klein-gordon': (y) => ({ mass: `0.6 + 0.3*sin(2*x + ${y})` }),
};

function packet(equation: string, dimension: number, epsilon: number, time = 0.5): ProblemInput {
  const each = (value: number): number[] => Array<number>(dimension).fill(value);
  const reach = dimension === 1 ? 0.7 : 0.6;
  const square = ['x^2', 'y^2', 'z^2'].slice(0, dimension).join(' + ');
  return {
    equation,
    epsilon,
    medium: MEDIA[equation](['0', 'y', '(y + z)'][dimension - 1]),
    initial: { amplitude: `exp(-40*(${square}))`, phase: 'x', support: { min: each(-reach), max: each(reach) } },
    times: [time],
    grid: {
      min: [time - 0.4, ...each(-0.4).slice(1)],
      max: [time + 0.4, ...each(0.4).slice(1)],
      points: each([0, 101, 31, 13][dimension]),
    },
  };
}

describe.each(Object.keys(MEDIA))('%s', (equation) => {
  // Left to itself FGA adapts its width and its legs to each epsilon, which hides the order.
  it.each([
    [1, [128, 256, 512], 1e-6],
    ...(equation === 'klein-gordon' ? [] : [[2, [64, 128], equation === 'anisotropic' ? 1e-4 : 3e-4] as const]),
  ])(
    'FGA converges to the spectral solution at first order or better in %i-D',
    async (dimension, scales, tolerance) => {
      const errors: number[] = [];
      for (const scale of scales) {
        const problem = packet(equation, dimension, 1 / scale);
        const options = { fga: { width: Math.sqrt(1 / scale), legs: 1, order: 1 } };
        const reference = await field(problem, { method: 'spectral', tolerance });
        errors.push(relativeError(await field(problem, { tolerance, options }), reference));
      }
      expect(errors[0]).toBeLessThan(1e-2);
      errors.slice(1).forEach((error, index) => expect(Math.log2(errors[index] / error)).toBeGreaterThan(0.9));
    },
  );

  it.each([[1, 64, 0.5, 1e-3], [2, 40, 0.3, 1e-3], ...(equation === 'klein-gordon' ? [] : [[3, 32, 0.1, 1e-2]])])(
    'FGA and finite differences agree with the spectral solver in %i-D',
    async (dimension, scale, time, tolerance) => {
      const problem = packet(equation, dimension, 1 / scale, time);
      const reference = await field(problem, { method: 'spectral', tolerance });
      expect(relativeError(await field(problem, { method: 'fd', tolerance }), reference)).toBeLessThan(tolerance);
      expect(relativeError(await field(problem, { method: 'fga', tolerance }), reference)).toBeLessThan(1e-2);
    },
  );
});

describe('a symbol that is no differential operator', () => {
  const water = equationFromSymbol({
    name: 'water',
    description: 'Gravity waves on water of finite depth.',
    coefficients: { depth: { positive: true } },
    timeOrder: 2,
    hamiltonian: 'sqrt(p * tanh(p * depth))',
  });
  const [epsilon, time] = [1 / 200, 1];
  const grid = { min: [0.2], max: [1.2], points: [41] };
  const problem = {
    equation: 'water',
    epsilon,
    medium: { depth: 1 },
    initial: { amplitude: 'exp(-50*x^2)', phase: 'x', velocity: 0, support: { min: [-0.7], max: [0.7] } },
    times: [time],
    grid,
  };
  const own = [{ name: 'test', equations: [water] }];

  it('is solved by FGA, as its Fourier integral shows', async () => {
    const exact = onGrid(grid, ([x]) => {
      const sum = [0, 0];
      for (let k = 110; k <= 290; k++) {
        const omega = Math.sqrt(epsilon * k * Math.tanh(epsilon * k)) / epsilon;
        const weight = (Math.exp(-((k - 200) ** 2) / 200) / Math.sqrt(200 * Math.PI)) * Math.cos(omega * time);
        sum[0] += weight * Math.cos(k * x);
        sum[1] += weight * Math.sin(k * x);
      }
      return sum;
    });
    const error = relativeError(await field(problem, { plugins: own }), exact);
    expect(error).toBeLessThan(1e-3);
  });

  it.each(['fd', 'spectral'])('is refused by %s', async (method) => {
    await expect(field(problem, { plugins: own, method })).rejects.toThrow(UnsupportedError);
  });
});

describe('the separation of methods and equations', () => {
  const code = (file: string): string => fs.readFileSync(file, 'utf8').replace(/\/\*[\s\S]*?\*\/|\/\/.*/g, '');

  /**
   * A name as a word of the code, or in quotes. "Wave" and "spectral" are also plain English, and `elastic` is a form of
   * operator, which any equation may give.
   */
  function mentions(name: string, names: readonly string[]): string[] {
    const rare = names.filter((word) => !['wave', 'spectral', 'elastic'].includes(word));
    const pattern = new RegExp(`\\b(${rare.join('|')})\\b|['"\`](${names.join('|')})['"\`]`, 'i');
    const files: string[] = sourcesOf(name);
    expect(files.length).toBeGreaterThan(0);
    return files.filter((file) => !file.includes('/generated/') && pattern.test(code(file)));
  }
  const equationNames = equations().equations!.map(({ name }) => name);

  it.each(['fga', 'gbm', 'reference-fd', 'reference-spectral', 'rays', 'gaussians', 'direct', 'spectral-solver'])(
    '%s names no equation',
    (name) => {
      expect(mentions(name, equationNames)).toEqual([]);
    },
  );

  it('core names no equation and no method', () => {
    expect(mentions('core', [...equationNames, 'fga', 'gbm', 'fd', 'spectral'])).toEqual([]);
  });
});
