// Point sources as fans of rays.
import { fft, type ProblemInput, type Settings } from '@frozenwave/core';
import { equationFromSymbol } from '@frozenwave/equations';
import { describe, expect, it } from 'vitest';
import { standardSolver } from '../packages/frozenwave/src/parts/solver.js';
import { onGrid, relativeError } from './support/fields.js';
import { gradientTrace, pointSourceField, ricker } from './support/green.js';

const equations = [
  equationFromSymbol({
    name: 'tilted',
    description: '',
    coefficients: { along: { positive: true }, tilt: {} },
    timeOrder: 2,
    hamiltonian: 'sqrt(p^2 + (along^2 - 1) * (cos(tilt) * px + sin(tilt) * py)^2)',
  }),
  equationFromSymbol({
    name: 'quartic',
    description: '',
    coefficients: {},
    timeOrder: 2,
    hamiltonian: '(p^4 + 0.5 * (px^4 + py^4))^0.25',
  }),
];

async function solve(problem: ProblemInput, fga: Record<string, unknown> = {}, settings: Settings = {}) {
  const result = await standardSolver([{ name: 'symbols', equations }]).solve(problem, {
    options: { fga },
    ...settings,
  });
  const { traces, record } = result;
  const trace = (index: number) =>
    traces!.values.subarray(index * traces!.shape.at(-1)!, (index + 1) * traces!.shape.at(-1)!);
  return { ...result, trace, parameters: record.parameters as any, codes: record.warnings.map(({ code }) => code) };
}

const timesOf = (count: number, step: number): number[] => Array.from({ length: count }, (_, sample) => sample * step);

describe.each([1, 2, 3])('in a constant medium in %i-D', (dimension) => {
  const source = [103.7, -41.3, 17.9].slice(0, dimension);
  const away = (range: number, direction: number[]) =>
    source.map((x, axis) => x + (range * direction[axis]) / Math.hypot(...direction.slice(0, dimension)));
  // A wavelength is 60.
  const points = [
    away(15, [1, 0.2, -0.3]),
    away(0.5, [-1, 1, 0]),
    away(100, [-0.01, 0.02, 1]),
    away(900, [0.6, -0.6, 0.4]),
  ];
  const receivers = { points, step: 0.004, until: 0.8 };
  const gaussian = (time: number): number => Math.exp(-(((time - 0.06) / 0.012) ** 2));
  const burst = (time: number): number =>
    Math.exp(-18 * ((time - 0.6) / 0.6) ** 2) * Math.sin(50 * Math.PI * (time - 0.6));

  it.each([
    ['a Ricker', 1e-5, { type: 'ricker', frequency: 25, delay: 0.07 }, ricker(25, 0.07)],
    ['a pulse with a mean', 1e-3, { type: 'sampled', step: 0.002, values: timesOf(61, 0.002).map(gaussian) }, gaussian],
    [
      'a burst that outlasts the run',
      1e-4,
      { type: 'tone-burst', frequency: 25, cycles: 15, window: 'gaussian' },
      burst,
    ],
  ])('gives each trace of %s to %f, from the near field on', async (_name, tolerance, wavelet, signal) => {
    const { trace, codes, parameters } = await solve(
      { medium: { speed: 1500 }, sources: [{ at: source, wavelet }], receivers },
      {},
      { tolerance },
    );
    expect([parameters.launch, codes]).toEqual(['fan', []]);
    points.slice(0, signal === burst ? 3 : 4).forEach((point, index) => {
      const exact = timesOf(trace(0).length, 0.004).map((time) => pointSourceField(signal, 1500, source, point, time));
      expect(relativeError(trace(index), exact), `receiver ${index}`).toBeLessThan(tolerance);
    });
  });

  it('gives snapshots, while the source sounds and after', async () => {
    const grid = {
      min: source.map((x) => x - 97),
      max: source.map((x) => x + 140),
      points: [41, 13, 5].slice(0, dimension),
    };
    const sources = [{ at: source, wavelet: { type: 'ricker', frequency: 25, delay: 0.07 } }];
    const { snapshots } = await solve(
      { medium: { speed: 1500 }, sources, times: [0, 0.075, 0.15], grid },
      {},
      { tolerance: 1e-4 },
    );
    expect(snapshots[0].values.every((value) => value === 0)).toBe(true);
    for (const { values, time } of snapshots.slice(1))
      expect(
        relativeError(
          values,
          onGrid(grid, (point) => pointSourceField(ricker(25, 0.07), 1500, source, point, time)),
        ),
      ).toBeLessThan(1e-4);
  });
});

describe.each([2, 3])('in a linear gradient in %i-D', (dimension) => {
  const place = (x: number, z: number): number[] => (dimension === 2 ? [x, z] : [0.8 * x, 0.6 * x, z]);
  const [source, point] = [place(0, 1), place(1.2, 1.5)];

  async function errors(frequency: number, order: number): Promise<[measured: number, estimated: number]> {
    const shape = { frequency, cycles: 8, delay: 8 / frequency };
    const receivers = { points: [point], step: 0.2 / frequency, until: 1.05 + 14 / frequency };
    const sources = [{ at: source, wavelet: { type: 'tone-burst', window: 'gaussian', ...shape } }];
    const { trace, parameters } = await solve(
      { medium: { speed: 'z' }, sources, receivers },
      { order, aperture: 0.2 },
      { tolerance: 2e-6 },
    );
    // The closed form is periodic in its own sum, so it is compared round the arrival.
    const times = timesOf(trace(0).length, receivers.step).slice(-70);
    return [
      relativeError(trace(0).slice(-70), gradientTrace(1, source, point, shape, times)),
      parameters.estimatedErrors.asymptotic,
    ];
  }

  it.each([1, 2])('converges at order %i in the wavelength', async (order) => {
    const [[coarse, estimate], [fine]] = [await errors(6, order), await errors(12, order)];
    expect(Math.abs(Math.log2(coarse / fine) - order)).toBeLessThan(0.1);
    expect(Math.abs(Math.log(estimate / coarse))).toBeLessThan(Math.log(order === 1 ? 1.5 : 8));
  });
});

const LENS = '1 - 0.3*exp(-6*((x-0.6)^2 + (y-0.05)^2))';
const SHOT = {
  medium: { speed: LENS },
  sources: [{ at: [-0.2, 0], wavelet: { type: 'tone-burst', frequency: 16, cycles: 5, window: 'gaussian' } }],
  receivers: { line: { from: [1.5, -0.3], to: [1.5, 0.3], count: 13 }, step: 0.01, until: 2.5 },
};

describe('against a direct solver', () => {
  const sources = [{ at: [0.1, 0], wavelet: { type: 'tone-burst', frequency: 10, cycles: 6, window: 'gaussian' } }];
  const near = {
    sources,
    receivers: {
      points: [
        [0.7, 0.3],
        [-0.3, 0.5],
      ],
      step: 0.01,
      until: 1.6,
    },
  };

  it.each([
    [
      'a caustic',
      { ...SHOT, sources: [{ ...SHOT.sources[0], wavelet: { ...SHOT.sources[0].wavelet, frequency: 32 } }] },
      2.5e-2,
    ],
    [
      'a density',
      { ...near, equation: 'acoustic', medium: { speed: '1 + 0.2*sin(2*y)', density: 'exp(x + sin(3*y))' } },
      1e-3,
    ],
    [
      'tilted anisotropy',
      { ...near, equation: 'tilted', medium: { along: '1.4 + 0.2*sin(2*y)', tilt: '0.6 + 0.5*x' } },
      1e-3,
    ],
  ])('the second order gains with %s', async (_name, problem, limit) => {
    const exact = await solve(problem, {}, { method: 'fd', tolerance: 1e-4 });
    const [first, second] = [
      await solve(problem, { order: 1, launch: 'fan' }, { tolerance: 1e-4 }),
      await solve(problem, { order: 2, launch: 'fan' }, { tolerance: 1e-4 }),
    ];
    const [before, after] = [first, second].map(({ traces }) => relativeError(traces!.values, exact.traces!.values));
    expect(after).toBeLessThan(Math.min(limit, before / 3));
    expect(Math.abs(Math.log(first.parameters.estimatedErrors.asymptotic / before))).toBeLessThan(Math.log(3));
  });
});

it('takes a symbol that is not quadratic', async () => {
  const [size, side, frequency, time] = [512, 3.2, 16, 1.35];
  const wavelet = { type: 'tone-burst', frequency, cycles: 6, window: 'gaussian', delay: 6 / frequency };
  // After the wavelet each mode is sin(H (t - delay) - pi / 2) / H times the wavelet's spectrum.
  const modes = new Float64Array(2 * size * size);
  for (let index = 1; index < size * size; index++) {
    const [kx, ky] = [Math.floor(index / size), index % size].map(
      (n) => (2 * Math.PI * (n < size / 2 ? n : n - size)) / side,
    );
    const omega = ((kx * kx + ky * ky) ** 2 + 0.5 * (kx ** 4 + ky ** 4)) ** 0.25;
    const spectrum = (Math.sqrt(Math.PI / 2) / frequency) * Math.exp(-((omega / frequency - 2 * Math.PI) ** 2) / 2);
    modes[2 * index] = (-spectrum * Math.cos(omega * (time - wavelet.delay)) * (size / side) ** 2) / omega;
  }
  fft(modes, [size, size], true);
  const grid = { min: [0, 0], max: [1.25, 1.25], points: [26, 26] };
  const exact = onGrid(
    grid,
    ([x, y]) => modes[2 * (Math.round((x * size) / side) * size + Math.round((y * size) / side))],
  );
  const problem = { equation: 'quartic', medium: {}, sources: [{ at: [0, 0], wavelet }], times: [time], grid };
  const errorAt = async (order: number) =>
    relativeError((await solve(problem, { order }, { tolerance: 1e-4 })).snapshots[0].values, exact);
  const [first, second] = [await errorAt(1), await errorAt(2)];
  expect(second).toBeLessThan(Math.min(5e-4, first / 6));
});

describe('a fan', () => {
  it('does not depend on the units or the origin', async () => {
    const [length, time, shift] = [1e-3, 1e-7, 7];
    const place = (x: number, y: number): number[] => [length * (x + shift), length * y];
    const scaled = {
      medium: {
        speed: `${length / time} * (${LENS.replace('x-', `x/${length}-${shift}-`).replace('y-', `y/${length}-`)})`,
      },
      sources: [
        {
          at: place(-0.2, 0),
          wavelet: { ...SHOT.sources[0].wavelet, frequency: 16 / time, amplitude: (length / time) ** 2 },
        },
      ],
      receivers: {
        line: { from: place(1.5, -0.3), to: place(1.5, 0.3), count: 13 },
        step: 0.01 * time,
        until: 2.5 * time,
      },
    };
    expect(
      relativeError(
        (await solve(scaled, { launch: 'fan' })).traces!.values,
        (await solve(SHOT, { launch: 'fan' })).traces!.values,
      ),
    ).toBeLessThan(1e-5);
  });

  it.each([1, 2, 3].flatMap((dimension) => [1, 2].map((order) => [dimension, order])))(
    'has the same values in a snapshot, which is read from a table, as in traces: %i-D, order %i',
    async (dimension, order) => {
      const point = (x: number): number[] => [x, 0.02, 0.01].slice(0, dimension);
      const [from, to, count, step, until] = [point(-0.3), point(1.1), 141, 0.01, 0.6];
      const { snapshots, trace } = await solve(
        {
          medium: { speed: '1 + 0.3*tanh(x - 0.3)' },
          sources: [{ at: point(0).fill(0), wavelet: { type: 'ricker', frequency: 8 } }],
          receivers: { line: { from, to, count }, step, until },
          times: [0.2, until],
          grid: { min: from, max: to, points: from.map((_, axis) => (axis === 0 ? count : 1)) },
        },
        { launch: 'fan', order },
        { tolerance: 1e-3 },
      );
      for (const { time, values } of snapshots) {
        const fromTraces = Float64Array.from(values, (_, index) => trace(index)[Math.round(time / step)]);
        expect(relativeError(values, fromTraces)).toBeLessThan(1e-4);
      }
    },
  );

  it('is reciprocal', async () => {
    const [a, b] = [
      [0.1, 0.4],
      [0.9, -0.5],
    ];
    const heard = async (at: number[], point: number[]) =>
      (
        await solve(
          { ...SHOT, sources: [{ ...SHOT.sources[0], at }], receivers: { points: [point], step: 0.01, until: 2 } },
          { order: 2 },
          { tolerance: 1e-4 },
        )
      ).traces!.values;
    const speed = ([x, y]: number[]): number => 1 - 0.3 * Math.exp(-6 * ((x - 0.6) ** 2 + (y - 0.05) ** 2));
    expect(
      relativeError(
        (await heard(a, b)).map((value) => value * (speed(a) / speed(b)) ** 2),
        await heard(b, a),
      ),
    ).toBeLessThan(1e-3);
  });

  it('spends nothing on rays that no receiver sees, and refines only where rays part', async () => {
    const sources = [{ at: [0, 0], wavelet: { ...SHOT.sources[0].wavelet, frequency: 2000 } }];
    const circle = Array.from({ length: 60 }, (_, i) => [2 * Math.cos(i / 9.55), 2 * Math.sin(i / 9.55)]);
    const fanFor = async (speed: string, points: number[][]) =>
      (
        await solve(
          { medium: { speed }, sources, receivers: { points, step: 1e-4, until: 2.2 } },
          { launch: 'fan', order: 1 },
        )
      ).parameters.fan;
    const one = await fanFor('1', circle.slice(0, 1));
    expect(one.rays).toBeLessThan((0.05 * 2 * Math.PI) / one.spacing);
    const defocused = await fanFor('1 + 0.3*exp(-40*((x-0.8)^2 + y^2))', circle);
    expect(defocused.spacing).toBeLessThan(one.spacing / 2);
    expect(defocused.rays).toBeLessThan((0.5 * 2 * Math.PI) / defocused.spacing);
  });

  it('gives the same from shards, and in a survey', async () => {
    const whole = await solve(SHOT, { launch: 'fan' });
    const parts = await Promise.all(
      [0, 1, 2].map((index) => solve(SHOT, { launch: 'fan' }, { shard: { index, count: 3 } })),
    );
    const sum = whole.traces!.values.map((_, i) => parts.reduce((total, { traces }) => total + traces!.values[i], 0));
    expect(relativeError(sum, whole.traces!.values)).toBeLessThan(1e-12);
    const { sources, ...rest } = SHOT;
    const survey = await solve(
      { ...rest, shots: { points: [[-0.3, 0.1], sources[0].at], wavelet: sources[0].wavelet } },
      { launch: 'fan' },
    );
    expect(survey.traces!.values.slice(sum.length)).toEqual(whole.traces!.values);
  });

  it('names a medium that is invalid where its rays go', async () => {
    await expect(solve({ ...SHOT, medium: { speed: '1 + sqrt(0.8 - x)' } })).rejects.toThrow(/medium.speed: is NaN/);
  });
});

describe('the launch', () => {
  it('is the lattice where the fan would do much worse, and the two estimates are recorded', async () => {
    const rough = {
      medium: { speed: '1 + 0.06*sin(14*x + 1)*sin(17*y) + 0.04*sin(9*x - 21*y)' },
      sources: [{ at: [0, 0], wavelet: { type: 'tone-burst', frequency: 30, cycles: 4, window: 'gaussian' } }],
      receivers: { line: { from: [1, -0.3], to: [1, 0.3], count: 13 }, step: 0.005, until: 1.3 },
    };
    const settings = { tolerance: 1e-2 };
    const [chosen, fan] = [await solve(rough, {}, settings), await solve(rough, { launch: 'fan' }, settings)];
    const exact = (await solve(rough, {}, { method: 'fd', tolerance: 3e-3 })).traces!.values;
    expect([chosen.parameters.launch, fan.parameters.launch]).toEqual(['lattice', 'fan']);
    expect(chosen.parameters.launchEstimates.fan).toBe(fan.parameters.estimatedErrors.asymptotic);
    expect(relativeError(chosen.traces!.values, exact)).toBeLessThan(relativeError(fan.traces!.values, exact) / 1.5);
  });

  it.each(['fan', 'lattice'])('gives 16 sources on a %s the error of one', async (launch) => {
    const estimateOf = async (count: number): Promise<number> => {
      const sources = Array.from({ length: count }, (_, i) => ({
        at: [1e-3 * i],
        wavelet: { type: 'tone-burst', frequency: 20, cycles: 4, window: 'gaussian', delay: 0.2 + (i % 2) * 0.6 },
      }));
      const { parameters, codes } = await solve(
        { medium: { speed: '1 + 0.3*sin(3*x)' }, sources, receivers: { points: [[1.5]], step: 0.01, until: 2.5 } },
        { launch, order: 1 },
        { tolerance: 1e-2 },
      );
      expect(codes).toEqual([]);
      return Math.hypot(
        ...Object.entries<number>(parameters.estimatedErrors).flatMap(([name, value]) =>
          name === 'total' ? [] : [value],
        ),
      );
    };
    expect(Math.abs(Math.log((await estimateOf(16)) / (await estimateOf(1))))).toBeLessThan(0.3);
  });
});
