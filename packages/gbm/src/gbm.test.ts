import { describe, expect, test } from 'vitest';
import { type Grid, type ProblemInput, type Result, type Settings, Solver } from '@frozenwave/core';
import { equations } from '@frozenwave/equations';
import { integrators } from '@frozenwave/integrators';
import { media } from '@frozenwave/media';
import { spectral } from '@frozenwave/reference-spectral';
import { fittedOrder, squareSpeedSolution } from '@frozenwave/study';
import { onGrid, relativeError } from '../../../test/support/fields.js';
import { gbm } from './index.js';

const solver = new Solver([equations(), media(), integrators(), gbm(), spectral()]);
const solve = (problem: ProblemInput, options = {}, settings: Settings = {}): Promise<Result> =>
  solver.solve(problem, { ...settings, options: { gbm: options } });
const last = ({ snapshots }: Result): Float64Array => snapshots.at(-1)!.values;
const codes = ({ record }: Result): string[] => record.warnings.map(({ code }) => code);
const cube = (dimension: number, half: number) => ({
  min: Array<number>(dimension).fill(-half),
  max: Array<number>(dimension).fill(half),
});
const polar = (size: number, angle: number): number[] => [size * Math.cos(angle), size * Math.sin(angle)];

const LINE = { min: [0], max: [2], points: [801] };
const squareSpeed = (epsilon: number, initial = {}): ProblemInput => ({
  epsilon,
  medium: { speed: 'x^2' },
  initial: { amplitude: 'exp(-100*(x-0.5)^2)', phase: 'x', support: { min: [0], max: [1] }, ...initial },
  times: [0.5],
  grid: LINE,
});

/** A packet through a slow lens, with lengths in units of `unit`. */
const lens = (unit = 1, shift = 0): ProblemInput => {
  const [x, y] = [`(x/${unit} - ${shift})`, `(y/${unit})`];
  const box = (low: number, high: number) => ({
    min: [(low + shift) * unit, -0.5 * unit],
    max: [(high + shift) * unit, 0.5 * unit],
  });
  return {
    medium: { speed: `${unit}*(1 - 0.3*exp(-6*((${x}-0.6)^2 + (${y}-0.05)^2)))` },
    initial: { amplitude: `exp(-60*(${x}^2 + ${y}^2))`, phase: `200*${x}`, support: box(-0.5, 0.5) },
    times: [1],
    grid: { ...box(0.4, 1.4), points: [31, 30] },
  };
};

describe('against closed forms', () => {
  test('standing data split into two waves, each blurred by the width of the beams', async () => {
    const initial = { amplitude: 'exp(-x^2/0.02)', phase: '300*x', velocity: 0, support: cube(1, 1) };
    const grid = { ...cube(1, 2), points: [777] };
    const variance = 0.01 + 0.03 ** 2;
    const wave = (x: number): number[] =>
      polar((0.05 / Math.sqrt(variance)) * Math.exp(-(x * x) / (2 * variance)), 300 * x);
    const result = await solve(
      { medium: { speed: 2 }, initial, times: [0, 0.4], grid },
      { width: 0.03 },
      { tolerance: 1e-8 },
    );
    for (const { time, values } of result.snapshots) {
      const wanted = onGrid(grid, ([x]) => wave(x - 2 * time).map((part, i) => part + wave(x + 2 * time)[i]));
      expect(relativeError(values, wanted)).toBeLessThan(1e-8);
    }
  });

  test('for c = x^2, narrow beams converge at first order in epsilon', async () => {
    const epsilons = [1 / 128, 1 / 256, 1 / 512];
    const errors = [];
    for (const epsilon of epsilons) {
      const amplitude = (x: number): number => Math.exp(-100 * (x - 0.5) ** 2);
      const exact = squareSpeedSolution({ epsilon, amplitude, from: 0.01, to: 1 }, 0.5, LINE);
      errors.push(relativeError(last(await solve(squareSpeed(epsilon), { width: 'auto' })), exact.values));
    }
    expect(errors[1]).toBeLessThan(0.024);
    expect(Math.abs(fittedOrder(epsilons, errors)! - 1)).toBeLessThan(0.1);
  });

  test.each([1, 2, 3])('a thawed Gaussian is exact in a harmonic well, over periods, in %i-D', async (dimension) => {
    const [epsilon, time] = [1 / 64, 7.3];
    const axes = ['x', 'y', 'z'].slice(0, dimension);
    const grid: Grid = { ...cube(dimension, 0.4), points: axes.map(() => 9) };
    // Along each axis: frequency w, and data exp(-g (x - 0.2)^2 / (2 eps)).
    const [frequencies, squeezes] = [
      [1, 1.5, 0.7],
      [2, 1, 1.6],
    ];
    const result = await solve(
      {
        equation: 'schroedinger',
        epsilon,
        medium: { potential: axes.map((x, i) => `(${frequencies[i]}*${x})^2/2`).join('+') },
        initial: {
          amplitude: `exp(-(${axes.map((x, i) => `${squeezes[i]}*(${x}-0.2)^2`).join('+')})/(2*eps))`,
          phase: 0,
          support: cube(dimension, 1.1),
        },
        times: [time],
        grid,
      },
      {},
      { tolerance: 1e-7 },
    );
    const wanted = onGrid(grid, (point) => {
      let [size, angle] = [1, 0];
      point.forEach((x, i) => {
        const [w, g] = [frequencies[i], squeezes[i]];
        const [cos, sin] = [Math.cos(w * time), Math.sin(w * time)];
        const square = cos ** 2 + ((g / w) * sin) ** 2;
        const turns = Math.round((w * time) / Math.PI);
        const [q, p] = [0.2 * cos, -0.2 * w * sin];
        const curvature = (sin * cos * (g * g - w * w)) / (w * square);
        size *= square ** -0.25 * Math.exp((-g * (x - q) ** 2) / (2 * epsilon * square));
        angle += ((p * q) / 2 + p * (x - q) + (curvature * (x - q) ** 2) / 2) / epsilon;
        angle -= (Math.atan(((g / w) * sin) / cos) + Math.PI * turns) / 2;
      });
      return polar(size, angle);
    });
    expect(result.record.parameters).toMatchObject({ form: 'single', beams: 1 });
    expect(relativeError(last(result), wanted)).toBeLessThan(2e-7);
    expect(codes(result)).toEqual([]);
  });
});

describe('against the spectral method', () => {
  const errorOf = async (problem: ProblemInput, options = {}, tolerance = 1e-3): Promise<number> => {
    const truth = await solver.solve(problem, { method: 'spectral', tolerance });
    return relativeError(last(await solve(problem, options, { tolerance })), last(truth));
  };

  test('it converges in epsilon in 2-D, at a cusp caustic and past it', async () => {
    const epsilons = [1 / 100, 1 / 200, 1 / 400];
    for (const time of [0.5, 1]) {
      const errors = [];
      for (const epsilon of epsilons) {
        const initial = { amplitude: 'exp(-12*(x^2+y^2))', phase: 'x - y^2', support: cube(2, 0.9) };
        const grid = { min: [time - 0.4, -0.3], max: [time + 0.4, 0.3], points: [25, 49] };
        errors.push(await errorOf({ epsilon, medium: { speed: 1 }, initial, times: [time], grid }, {}, 3e-3));
      }
      expect(errors[2]).toBeLessThan(0.08);
      expect(fittedOrder(epsilons, errors)).toBeGreaterThan(0.8);
    }
  });

  test('in 3-D it passes a point focus, where the field changes sign', async () => {
    const initial = {
      amplitude: 'exp(-8*(x^2+y^2+z^2))',
      phase: 'x - 0.4*(y^2 + z^2) + 0.1*y*z',
      support: cube(3, 0.9),
    };
    const grid = { min: [2, -0.3, -0.3], max: [3, 0.3, 0.3], points: [7, 6, 5] };
    const problem = {
      equation: 'schroedinger',
      epsilon: 1 / 24,
      medium: { potential: 0 },
      initial,
      times: [2.5],
      grid,
    };
    // Beams are exact here, but for the blur, which the data can be given too.
    const variance = 1 / 16 + 0.2 ** 2;
    const amplitude = `${(16 * variance) ** -1.5}*exp(-(x^2+y^2+z^2)/${2 * variance})`;
    const blurred = { ...problem, initial: { ...initial, amplitude, support: cube(3, 1.5) } };
    const single = await solve(blurred, { beams: 'single' });
    expect(relativeError(last(await solve(problem, { width: 0.2 })), last(single))).toBeLessThan(2e-3);
    expect(await errorOf(blurred, { beams: 'single' }, 1e-2)).toBeLessThan(1e-2);
  });

  test('the amplitude follows a density', async () => {
    const medium = { speed: '1 + 0.3*tanh(2*x)', density: '2 + tanh(3*x)' };
    const initial = { amplitude: 'exp(-50*(x+0.7)^2)', phase: '400*x', support: { min: [-1.3], max: [-0.1] } };
    expect(
      await errorOf({ equation: 'acoustic', medium, initial, times: [1.5], grid: { ...LINE, points: [201] } }),
    ).toBeLessThan(0.01);
  });
});

describe('the parameters', () => {
  let converged: Result;

  test.each(['rk4', 'dormand-prince', 'gauss-legendre'])('meet the tolerance with %s', async (integrator) => {
    const fine = (converged ??= await solve(
      lens(),
      { width: 0.05, spacing: 0.018, timeStep: 1 / 200 },
      { tolerance: 1e-7 },
    ));
    for (const tolerance of [1e-2, 1e-5])
      expect(
        relativeError(last(await solve(lens(), { width: 0.05 }, { tolerance, integrator })), last(fine)),
      ).toBeLessThan(tolerance);
  });

  test('the lattice is refined where a separatrix stretches the beams unevenly', async () => {
    const initial = { amplitude: 'exp(-(3*(x-0.8))^4)', phase: 'x^2/5', support: { min: [0], max: [1.6] } };
    const medium = { potential: 'x^4/4 - x^2/2' };
    const well = {
      equation: 'schroedinger',
      epsilon: 0.01,
      medium,
      initial,
      times: [2],
      grid: { ...LINE, points: [301] },
    };
    const fine = await solve(well, { width: 0.07, spacing: 0.002 }, { tolerance: 1e-7 });
    expect(relativeError(last(await solve(well, { width: 0.07 }, { tolerance: 1e-5 })), last(fine))).toBeLessThan(1e-5);
    expect(codes(await solve(well, { width: 0.07, spacing: 0.03 }, { tolerance: 1e-5 }))).toContain('tolerance');
  });

  test('an adaptive integrator shortens a step that is too long', async () => {
    const settings = { tolerance: 1e-5, integrator: 'dormand-prince' };
    const [chosen, long] = [
      await solve(lens(), { width: 0.05 }, settings),
      await solve(lens(), { width: 0.05, timeStep: 0.5 }, settings),
    ];
    expect(relativeError(last(long), last(chosen))).toBeLessThan(2e-5);
  });

  test('follow a change of units and of origin', async () => {
    const base = await solve(lens(), {}, { tolerance: 1e-2 });
    for (const [unit, shift] of [
      [1000, 0],
      [1e-3, 7],
    ]) {
      const other = await solve(lens(unit, shift), {}, { tolerance: 1e-2 });
      expect(relativeError(last(other), last(base))).toBeLessThan(2e-4);
      expect(Number(other.record.parameters.width) / unit).toBeCloseTo(Number(base.record.parameters.width), 8);
    }
  });

  test('the width is sqrt(epsilon) only for a nondimensional problem', async () => {
    expect((await solve(squareSpeed(1 / 256))).record.parameters).toMatchObject({ form: 'sum', width: 1 / 16 });
    const metres = { amplitude: 'exp(-(x/100)^2)', phase: 'x/1000', support: cube(1, 500) };
    const { record } = await solve({ ...squareSpeed(1 / 256, metres), medium: { speed: 1500 } });
    expect(record.parameters.width).toBeGreaterThan(1);
  });

  test('a narrow packet is found in a wide support', async () => {
    const wide = await solve({ ...squareSpeed(1 / 256, { support: cube(1, 300) }), medium: { speed: 1 } });
    const tight = await solve({ ...squareSpeed(1 / 256), medium: { speed: 1 } });
    expect(relativeError(last(wide), last(tight))).toBeLessThan(1e-3);
  });
});

test('traces agree with snapshots, and shards add up', async () => {
  const receivers = {
    points: [
      [0.9, 0.1],
      [0.4, -0.1],
    ],
    step: 0.125,
    until: 1,
  };
  const grid = { min: [0.4, -0.1], max: [0.9, 0.1], points: [2, 2] };
  const problem = { ...lens(), grid, times: [0.5, 0.875], receivers };
  const { snapshots, traces } = await solve(problem, { width: 0.05 });
  const sample = (receiver: number, index: number) => traces!.values.subarray(2 * (9 * receiver + index)).slice(0, 2);
  expect(relativeError(sample(1, 4), snapshots[0].values.subarray(0, 2))).toBeLessThan(1e-9);
  expect(relativeError(sample(0, 7), snapshots[1].values.subarray(6))).toBeLessThan(1e-9);

  const shard = async (index: number) =>
    (await solve(problem, { width: 0.05 }, { shard: { index, count: 2 } })).traces!.values;
  const [first, second] = [await shard(0), await shard(1)];
  expect(relativeError(first, traces!.values)).toBeGreaterThan(0.1);
  expect(
    relativeError(
      first.map((value, i) => value + second[i]),
      traces!.values,
    ),
  ).toBeLessThan(1e-3);
});

describe('warnings', () => {
  const beam = { ...squareSpeed(1 / 256, { amplitude: 'exp(-(x-0.55)^2/(2*eps))' }), times: [1] };

  test('a beam that has spread, with the numbers', async () => {
    const { record } = await solve(beam, { beams: 'single' });
    // The width grows as c(Q) / c(q) = 1 / (1 - q t)^2.
    expect(record.parameters.spread).toBeCloseTo(0.45 ** -2, 3);
    expect(record.warnings).toEqual([
      { code: 'beam-spread', message: expect.stringContaining('0.0625 to 0.309 (4.94 times)') },
    ]);
    expect(codes(await solve({ ...beam, times: [0.1] }, { beams: 'single' }))).toEqual([]);
  });

  test('beams that bend without spreading are not said to have spread', async () => {
    const initial = { amplitude: 'exp(-x^2/0.5)', phase: '0*x', support: cube(1, 3) };
    const well = { equation: 'schroedinger', epsilon: 0.25, medium: { potential: 'x^2/2 + x^4' }, initial };
    const { warnings } = (await solve({ ...well, times: [3], grid: LINE }, { beams: 'single' })).record;
    expect(warnings).toEqual([{ code: 'beam-spread', message: expect.stringMatching(/^The medium or .* curves/) }]);
  });

  test.each([
    ['beam-medium', { ...squareSpeed(1 / 1024), medium: { speed: '1 + 0.002*sin(300*x)' } }, {}],
    ['initial-fit', squareSpeed(1 / 64), {}],
    ['initial-fit', squareSpeed(1 / 256, { amplitude: 'exp(-1e4*(x-0.5)^4)' }), { beams: 'single' }],
    ['initial-fit', squareSpeed(1 / 256), { width: 0.01, mesh: { min: [0.5], step: 0.01, points: 50 } }],
    ['tolerance', squareSpeed(1 / 256), { width: 0.01, spacing: 0.03 }],
    ['tolerance', lens(), { width: 0.05, timeStep: 0.5 }],
    [
      'lost-beams',
      { ...lens(), initial: { ...lens().initial, phase: '200*sqrt(x^2 + y^2)' } },
      { width: 0.05, mesh: { min: [-0.5, -0.5], step: 1 / 16, points: 17 } },
    ],
    [
      'root-branch',
      { ...lens(), equation: 'schroedinger', medium: { potential: 0 } },
      { beams: 'single', timeStep: 1 },
    ],
    ['low-frequency', squareSpeed(1 / 256, { phase: '(x-0.4)^2' }), {}],
    ['zero-data', squareSpeed(1 / 256, { amplitude: 0 }), {}],
  ])('%s', async (code, problem, options) => {
    expect(codes(await solve(problem, options))).toContain(code);
  });
});

test.each([
  ['sources', { sources: [{ at: [0.5], wavelet: { frequency: 10, delay: 0.1 } }] }, /"gbm" does not support/],
  ['initial', { initial: { type: 'field', u: 'exp(-100*(x-0.5)^2)', support: { min: [0], max: [1] } } }, /type: wkb/],
  ['initial.phase', squareSpeed(1 / 64, { phase: 0 }), /no gradient under 100 %/],
  ['initial.phase', squareSpeed(1 / 64, { phase: 0, amplitude: 0, velocity: 'exp(-100*(x-0.5)^2)' }), /no gradient/],
  ['medium.speed', { medium: { speed: 'sqrt(1.2 - x) + 1' } }, /NaN at \(1\.2/],
  ['medium.speed', { medium: { speed: 'x - 0.4' } }, /above zero/],
])('it refuses, naming %s', async (key, change, message) => {
  await expect(solve({ ...squareSpeed(1 / 64), ...change })).rejects.toMatchObject({
    key,
    message: expect.stringMatching(message),
  });
});

test('it refuses a lattice past the limit, and options that conflict', async () => {
  await expect(solve(lens(), { spacing: 1e-5 })).rejects.toMatchObject({ name: 'LimitError', key: 'gbm.spacing' });
  await expect(solve(lens(), { beams: 'single', spacing: 1 })).rejects.toThrow(/single beam takes no/);
  await expect(solve(lens(), { width: 'wide' })).rejects.toThrow(/gbm.width/);
});
