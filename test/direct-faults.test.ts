// Situations in which a direct solver once gave a wrong number with no warning.
import { createSolver, solve } from 'frozenwave';
import { type CoefficientInput, memoryFiles, type ProblemInput, type Result } from 'frozenwave/core';
import { describe, expect, it } from 'vitest';
import { freeField, layeredTrace } from '../bench/sweep/closed-forms.mjs';
import { npyFile, pack } from './support/data-files.js';
import { onGrid, relativeError } from './support/fields.js';
import { gradientTrace, integrate, ricker } from './support/green.js';

const SHOT = {
  sources: [{ at: [200, 100], wavelet: { type: 'ricker', frequency: 10 } }],
  receivers: { points: [[400, 50]], step: 0.01, until: 0.4 },
};

it('names `shape` when a model reads as one very long column', async () => {
  const values = Array.from({ length: 96 * 48 }, (_, i) => 2000 + (i % 48) / 1000);
  const solver = createSolver({
    plugins: [memoryFiles({ 'v.npy': npyFile([values.length, 1], '<f8', pack(values, '<f8')) })],
  });
  const warningsWith = async (extra: object) =>
    (await solver.solve({ ...SHOT, medium: { speed: { file: 'v.npy', spacing: 10, ...extra } } }, { method: 'fd' }))
      .record.warnings;
  expect(await warningsWith({})).toMatchObject([{ code: 'single-column', message: expect.stringMatching(/`shape`/) }]);
  expect(await warningsWith({ shape: [96, 48] })).toEqual([]);
});

const run = (problem: ProblemInput, method = 'fd', tolerance = 1e-3, options = {}) =>
  solve(problem, { method, tolerance, threads: 1, options: { [method]: options } });
const codesOf = ({ record }: Result): string[] => record.warnings.map(({ code }) => code);

const wavelet = { type: 'ricker', frequency: 1, delay: 1.7 };
const shotAt = (points: number[][], until: number) => ({
  sources: [{ at: points[0].map(() => 0), wavelet }],
  receivers: { points, step: 0.1, until },
});

it.each([
  [4, 1e-3, 0.1],
  [4, 1e-3, 0.015],
  [4, 1e-5, 0.03],
  [20, 1e-3, 0.05],
  [20, 3e-2, 0.04],
])(
  'absorbs a wave that grazes %d wavelengths of layer to %d, at the spacing %d',
  async (offset, tolerance, spacing) => {
    const domain = { min: [0, -1e-3], max: [offset, 1e-3] };
    const result = await run({ medium: { speed: 1 }, ...shotAt([[offset, 0]], offset + 4), domain }, 'fd', tolerance, {
      spacing,
    });
    const exact = result.traces!.values.map((_, n) => freeField(wavelet, 1, 2, offset, 0.1 * n));
    expect(relativeError(result.traces!.values, exact)).toBeLessThan(tolerance / 3);
    expect(codesOf(result)).toEqual([]);
  },
);

it('warns of layers that are set too thin for the mesh', async () => {
  const problem = { medium: { speed: 1 }, ...shotAt([[2, 0]], 5) };
  expect(codesOf(await run(problem, 'fd', 1e-3, { spacing: 0.04, layerCells: 8 }))).toEqual(['thin-layers']);
});

describe('a shot over two layers', () => {
  const errorWith = async (speed: CoefficientInput, tolerance: number, options = {}) => {
    const stack = [
      { speed: 1, density: 1 },
      { top: 0.83, speed: 1.7, density: 1 },
    ];
    const result = await run({ medium: { speed }, ...shotAt([[2, -0.4]], 6) }, 'fd', tolerance, options);
    const exact = layeredTrace(wavelet, stack, 2, { offset: 2, depth: -0.4 }, 0.1, 61);
    return { error: relativeError(result.traces!.values, exact), result };
  };
  const formula = '1 + 0.7*step(z - 0.83)';

  it('meets the tolerance, and knows its error', async () => {
    const { error, result } = await errorWith(formula, 3e-4);
    const { roughness } = result.record.parameters.estimatedErrors as { roughness: number };
    expect(codesOf(result)).toEqual([]);
    expect(error).toBeLessThan(roughness);
    expect(roughness).toBeLessThan(3e-4);
  });

  it('converges at third order, wherever the jump lies in its cell', async () => {
    for (const spacing of [0.101, 0.083, 0.067, 0.052, 0.033]) {
      const { error } = await errorWith(formula, 1e-4, { spacing });
      expect(error).toBeLessThan(8 * spacing ** 3);
    }
  });

  it('converges as a gridded model is refined', async () => {
    const errors = [];
    for (const spacing of [0.02, 0.005]) {
      const values = Array.from({ length: 2 / spacing }, (_, i) => (i < 1 / spacing ? 1 : 1.7));
      const origin = [0, 0.83 - 1 + spacing / 2];
      errors.push((await errorWith({ values, shape: [1, values.length], spacing, origin }, 1e-3)).error);
    }
    expect(errors[1]).toBeLessThan(Math.min(1e-2, errors[0] / 3.5));
  });
});

it('has air over water reflect like a free surface', async () => {
  const values = Array.from({ length: 3200 }, (_, i) => (i < 100 ? 1.2 : 1000));
  const density = { values, spacing: 0.001, origin: [-2.0995] };
  const { traces } = await run(
    { equation: 'acoustic', medium: { speed: 1, density }, ...shotAt([[1]], 9) },
    'fd',
    1e-2,
  );
  const exact = traces!.values.map(
    (_, n) => freeField(wavelet, 1, 1, 1, 0.1 * n) - freeField(wavelet, 1, 1, 5, 0.1 * n),
  );
  expect(relativeError(traces!.values, exact)).toBeLessThan(0.02);
});

describe.each(['fd', 'spectral'])('%s', (method) => {
  const packet = (amplitude: string, phase: string, min: number, max: number) => ({
    amplitude,
    phase,
    support: { min: [min], max: [max] },
  });

  it.each<[string, ProblemInput]>([
    [
      'a steep gradient',
      {
        epsilon: 0.01,
        medium: { speed: '1 - 0.8*tanh(4*(x - 1))' },
        initial: packet('exp(-50*x^2)', 'x', -0.6, 0.6),
        times: [1.5],
      },
    ],
    [
      'a thin well',
      {
        equation: 'schroedinger',
        epsilon: 0.02,
        medium: { potential: '-0.3*sech(x/0.01)^2' },
        initial: packet('exp(-25*(x + 1)^2)', 'x', -1.9, -0.1),
        times: [2],
      },
    ],
  ])('meets the tolerance across %s', async (_name, given) => {
    const problem = { ...given, grid: { min: [-3.4], max: [2], points: [2001] } };
    const [result, reference] = [
      await run(problem, method),
      await run(problem, method === 'fd' ? 'spectral' : 'fd', 3e-5),
    ];
    expect(relativeError(result.snapshots[0].values, reference.snapshots[0].values)).toBeLessThan(1e-3);
    expect(codesOf(result)).toEqual([]);
  });

  it('follows the short waves that data start in a fine grating', async () => {
    // To first order in the potential V sin(q x), a wave k gets the sidebands k +- q, as a forced and as a free wave.
    const [k, q, strength, time] = [6, 20, 0.4, 0.3];
    const grid = { min: [-12], max: [14], points: [1301] };
    const initial = packet('exp(-x^2/4)', `${k}*x`, -10, 10);
    const problem = {
      equation: 'schroedinger',
      medium: { potential: `${strength}*sin(${q}*x)` },
      initial,
      times: [time],
      grid,
    };
    const exact = onGrid(grid, ([x]) => {
      const sum = [0, 0];
      for (let p = k - 5; p < k + 5; p += 0.02) {
        const add = (size: number, phase: number): void =>
          [Math.cos, Math.sin].forEach(
            (part, i) => (sum[i] += (0.02 / Math.sqrt(Math.PI)) * Math.exp(-((p - k) ** 2)) * size * part(phase)),
          );
        add(1, p * x - (p * p * time) / 2);
        for (const sign of [-1, 1]) {
          const side = p + sign * q;
          const size = (sign * strength) / (p * p - side * side);
          add(size, side * x - (p * p * time) / 2 - Math.PI / 2);
          add(-size, side * x - (side * side * time) / 2 - Math.PI / 2);
        }
      }
      return sum;
    });
    const result = await run(problem, method);
    expect(relativeError(result.snapshots[0].values, exact)).toBeLessThan(5e-4);
    expect(codesOf(result)).toEqual([]);
  });

  it('gives the field beside a source in a gradient', async () => {
    // Where the impedance is constant, u is that of a constant medium at the travel time.
    const errorAt = async (slope: number): Promise<number> => {
      const medium = { speed: `exp(${slope}*tanh(x))`, density: `exp(-${slope}*tanh(x))` };
      const travel = (x: number): number =>
        Array.from({ length: 400 }, (_, i) => Math.exp(-slope * Math.tanh((x * (i + 0.5)) / 400))).reduce(
          (sum, slowness) => sum + (slowness * Math.abs(x)) / 400,
          0,
        );
      const places = [-0.1, 0.02, 0.06];
      const shot = shotAt(
        places.map((x) => [x]),
        4,
      );
      const { traces } = await run(
        { equation: 'acoustic', medium, ...shot },
        method,
        1e-5,
        method === 'fd' ? { spacing: 0.015 } : {},
      );
      const exact = places.flatMap((x) =>
        Array.from({ length: 41 }, (_, n) => freeField(wavelet, 1, 1, travel(x), n / 10)),
      );
      return relativeError(traces!.values, exact);
    };
    expect(await errorAt(0.5)).toBeLessThan(5e-5);
    expect(await errorAt(1)).toBeLessThan(1e-3);
  });

  it('meets the tolerance a quarter of a wavelength from a source in a varying 2-D medium', async () => {
    const problem = {
      equation: 'acoustic',
      medium: { speed: '1 + 0.2*sin(2*y)', density: 'exp(x + sin(3*y))' },
      sources: [{ at: [0.1, 0], wavelet: { type: 'tone-burst', frequency: 10, cycles: 6, window: 'gaussian' } }],
      receivers: { points: [[0.115, 0.02]], step: 0.005, until: 0.6 },
    };
    const [result, fine] = [await run(problem, method), await run(problem, 'fd', 1e-4, { spacing: 0.003 })];
    expect(relativeError(result.traces!.values, fine.traces!.values)).toBeLessThan(5e-4);
    expect(codesOf(result)).toEqual([]);
  });

  it('warns of a receiver beside a source in a steep gradient', async () => {
    const medium = { speed: '1 + 0.5*tanh(2*x)' };
    expect(codesOf(await run({ medium, ...shotAt([[0.05]], 4) }, method, 1e-4))).toEqual(['near-source']);
    expect(codesOf(await run({ medium, ...shotAt([[3]], 6) }, method, 1e-4))).toEqual([]);
  });

  it('warns of data that start on a jump of the density', async () => {
    const medium = { speed: 1, density: '1 + step(x)' };
    const problem = { equation: 'acoustic', medium, initial: packet('exp(-x^2)', '6*x', -5, 5), times: [0.1] };
    expect(codesOf(await run({ ...problem, grid: { min: [-1], max: [1], points: [11] } }, method, 1e-4))).toContain(
      'rough-start',
    );
  });
});

describe('the warning `faint`', () => {
  const beam = {
    epsilon: 1 / 100,
    medium: { speed: 1 },
    initial: { amplitude: 'exp(-50*(x^2 + y^2))', phase: 'x', support: { min: [-0.55, -0.55], max: [0.55, 0.55] } },
  };

  it.each(['fga', 'gbm', 'fd', 'spectral'])('comes from %s for a grid that sees only the far tail', async (method) => {
    const gridFrom = (y: number) => ({
      ...beam,
      times: [0.6],
      grid: { min: [0.3, y], max: [0.9, 0.9], points: [31, 16] },
    });
    expect(codesOf(await run(gridFrom(0.65), method))).toContain('faint');
    expect(codesOf(await run(gridFrom(0.1), method))).not.toContain('faint');
  });

  it('comes for one trace that the wave passes by, but not for the far end of a line', async () => {
    const along = [0.2, 0.3, 0.4].map((x) => [x, 0]);
    const messagesWith = async (point: number[]) =>
      (await run({ ...beam, receivers: { points: [...along, point], step: 0.01, until: 1.2 } })).record.warnings.map(
        ({ message }) => message,
      );
    expect(await messagesWith([0, 0.8])).toEqual([expect.stringMatching(/^1 of 4 traces, the first at \(0, 0.8\)/)]);
    expect(await messagesWith([5, 0])).toEqual([]);
  });

  it.each([1e-6, 1, 1e6])('tells speeds in km/s from those in m/s, with a source of size %d', async (amplitude) => {
    const shot = { ...SHOT, sources: [{ at: [200, 100], wavelet: { frequency: 10, amplitude } }] };
    expect(codesOf(await run({ ...shot, medium: { speed: 2 } }))).toEqual(['faint']);
    expect(codesOf(await run({ ...shot, medium: { speed: 2000 } }))).toEqual([]);
  });
});

it('sweeps a part of the mesh, and loses nothing that is seen', async () => {
  const problem = {
    medium: { speed: '2 + tanh((z - 6)/4) + 0.1*sin(x/2)' },
    sources: [{ at: [0, 12], wavelet }],
    receivers: {
      points: [
        [-8, 0],
        [13, 1],
      ],
      step: 0.1,
      until: 14,
    },
  };
  // Receivers that listen for longer keep all of that part of the mesh in the sweep.
  const [short, long] = [await run(problem), await run({ ...problem, receivers: { ...problem.receivers, until: 28 } })];
  const start = long.traces!.values.filter((_, i) => i % 281 < 141);
  expect(short.record.parameters.sweptFraction).toBeLessThan(0.6);
  expect(relativeError(short.traces!.values, start)).toBeLessThan(2e-4);
});

describe.each(['fd', 'spectral'])('%s, with a domain across whose faces the medium still changes,', (method) => {
  it('gives the field of the whole medium in a steep gradient', async () => {
    // In the speed c = 1 + g x, u / sqrt(c) obeys Klein and Gordon's equation in the travel time s, with the mass g / 2.
    const [g, x, signal] = [0.3, 0.5, ricker(1, 1.7)];
    const s = Math.log(1 + g * x) / g;
    const besselJ0 = (z: number): number => integrate((angle) => Math.cos(z * Math.sin(angle)), Math.PI, 20) / Math.PI;
    const want = Array.from({ length: 71 }, (_, i) => {
      const green = (late: number): number => besselJ0((g / 2) * Math.sqrt(late * (late + 2 * s)));
      const since = Math.max(0, i / 10 - s);
      return (Math.sqrt(1 + g * x) / 2) * integrate((late) => green(late) * signal(since - late), since);
    });
    const result = await run(
      { medium: { speed: `1 + ${g}*x` }, ...shotAt([[x]], 7), domain: { min: [-1], max: [1] } },
      method,
    );
    expect(codesOf(result)).not.toContain('domain-gradient');
    expect(relativeError(result.traces!.values, want)).toBeLessThan(5e-4);
  });

  it('warns if no box can hold the wave', async () => {
    const result = await run(
      { medium: { speed: 'exp(x)' }, ...shotAt([[0.5]], 6), domain: { min: [-1], max: [1] } },
      method,
    );
    expect(codesOf(result)).toContain('domain-gradient');
  });
});

it('keeps the rays that turn outside a domain', async () => {
  const burst = { frequency: 2, cycles: 6, delay: 2.4 };
  const [at, point] = [
    [0, 2.8],
    [3, 2.9],
  ];
  const { traces } = await run(
    {
      medium: { speed: '0.5*z' },
      sources: [{ at, wavelet: { type: 'tone-burst', window: 'gaussian', ...burst } }],
      receivers: { points: [point], step: 0.1, until: 5 },
      domain: { min: [0, 2], max: [3, 3] },
    },
    'fd',
    1e-2,
  );
  const times = Array.from({ length: 51 }, (_, i) => i / 10);
  expect(relativeError(traces!.values, gradientTrace(0.5, at, point, burst, times))).toBeLessThan(2e-3);
});
