import { type ProblemInput, type Settings, Solver } from '@frozenwave/core';
import { equationFromSymbol, equations } from '@frozenwave/equations';
import { media } from '@frozenwave/media';
import { describe, expect, it } from 'vitest';
import { onGrid, relativeError } from '../../../test/support/fields.js';
import { pointSourceField, ricker } from '../../../test/support/green.js';
import { finiteDifferences } from './index.js';

const tilted = equationFromSymbol({
  name: 'tilted',
  description: 'u_tt = div(A grad u)',
  coefficients: { a: {}, b: {}, c: {} },
  timeOrder: 2,
  hamiltonian: 'sqrt(a*px^2 + 2*b*px*py + c*py^2)',
});

function solve(problem: ProblemInput, tolerance: number, fd: NonNullable<Settings['options']>[string] = {}) {
  const solver = new Solver([equations(), media(), finiteDifferences(), { name: 'test', equations: [tilted] }]);
  return solver.solve(problem, { tolerance, options: { fd } });
}

const bump = (x: number): number => Math.exp(-20 * x * x) * Math.cos(12 * x);
const line = { min: [-1.93], max: [2.11], points: [301] };
const standing = (times: number[]): ProblemInput => ({
  medium: { speed: 1 },
  initial: { type: 'field', u: 'exp(-20*x^2)*cos(12*x)', support: { min: [-1.3], max: [1.3] } },
  times,
  grid: line,
});
const halves = (time: number): number[] => onGrid(line, ([x]) => (bump(x - time) + bump(x + time)) / 2);
const tracesOf = (points: number[][], samples: number, f: (point: number[], sample: number) => number | number[]) =>
  points.flatMap((point) => Array.from({ length: samples }, (_, sample) => f(point, sample)).flat());

describe('orders', () => {
  it.each([2, 4, 6, 8, 10, 12, 14, 16])('converges at order %i', async (order) => {
    // One wavenumber must dominate, and the finer error must stay above that of float64.
    const [k, time, spacing] = [100, 1, order <= 6 ? order * 4e-4 : order * 3e-4 + 1e-3];
    const wave = (x: number): number => Math.exp(-2 * x * x) * Math.cos(k * x);
    const problem = {
      ...standing([time]),
      initial: { type: 'field', u: `exp(-2*x^2)*cos(${k}*x)`, support: { min: [-4], max: [4] } },
    };
    const exact = onGrid(line, ([x]) => (wave(x - time) + wave(x + time)) / 2);
    const errors = [];
    for (const step of [spacing, spacing / 1.1])
      errors.push(relativeError((await solve(problem, 1e-12, { order, spacing: step })).snapshots[0].values, exact));
    expect(Math.log(errors[0] / errors[1]) / Math.log(1.1)).toSatisfy(
      (rate: number) => Math.abs(rate - order) < 0.1 + order / 40,
    );
  });

  it('is the plain three-point scheme with order 2 and leapfrog', async () => {
    const [spacing, timeStep, steps] = [1 / 64, 1 / 256, 128];
    const grid = { min: [-3], max: [3], points: [385] };
    const advance = (u: number[], share: number) =>
      u.map((value, i) => value + share * (timeStep / spacing) ** 2 * ((u[i - 1] ?? 0) - 2 * value + (u[i + 1] ?? 0)));
    let before = onGrid(grid, ([x]) => bump(x));
    let now = advance(before, 0.5);
    for (let step = 1; step < steps; step++)
      [before, now] = [now, advance(now, 1).map((u, i) => u + now[i] - before[i])];
    const options = { order: 2, scheme: 'leapfrog', spacing, timeStep };
    const { snapshots } = await solve({ ...standing([steps * timeStep]), grid }, 1e-8, options);
    expect(relativeError(snapshots[0].values, now)).toBeLessThan(1e-8);
  });

  it('has second order in time with leapfrog, and no time error otherwise', async () => {
    const errorOf = async (scheme: string, timeStep: number) =>
      relativeError(
        (await solve(standing([1]), 1e-8, { scheme, timeStep, spacing: 0.02 })).snapshots[0].values,
        halves(1),
      );
    expect(Math.log2((await errorOf('leapfrog', 0.008)) / (await errorOf('leapfrog', 0.004)))).toBeCloseTo(2, 1);
    expect(await errorOf('chebyshev', 0.014)).toBeLessThan(1e-8);
  });
});

describe('the tolerance', () => {
  it.each([1e-2, 1e-4, 1e-7, 1e-10])('%f is met from t = 0 on', async (tolerance) => {
    const times = [0, 0.003, 0.4, 1.3];
    const { snapshots, record } = await solve(standing(times), tolerance);
    for (const { values, time } of snapshots) expect(relativeError(values, halves(time))).toBeLessThan(tolerance);
    expect(record.warnings).toEqual([]);
    if (tolerance !== 1e-4) expect(record.parameters.precision).toBe(tolerance > 1e-4 ? 'float32' : 'float64');
  });

  it.each([
    { order: 2, scheme: 'leapfrog' },
    { order: 4, scheme: 'chebyshev' },
  ])('is met at order $order with $scheme', async (options) => {
    expect(relativeError((await solve(standing([1.3]), 1e-3, options)).snapshots[0].values, halves(1.3))).toBeLessThan(
      1e-3,
    );
  });

  it('is met after a thousand wavelengths', async () => {
    const grid = { min: [499], max: [501], points: [201] };
    const { snapshots } = await solve({ ...standing([500]), grid }, 1e-3);
    expect(
      relativeError(
        snapshots[0].values,
        onGrid(grid, ([x]) => bump(x - 500) / 2),
      ),
    ).toBeLessThan(1e-3);
  });

  it('is met where c = x^2 vanishes at the edge of the support, and grows without bound', async () => {
    // u = x w(t, 1/x), where w solves the equation of unit speed.
    const w = (s: number): number => Math.exp(-60 * (s - 2) ** 2) * Math.cos(40 * s);
    const grid = { min: [0.2], max: [2], points: [500] };
    const initial = { type: 'field', u: 'x*exp(-60*(1/x-2)^2)*cos(40/x)', support: { min: [1e-9], max: [1] } };
    const { snapshots } = await solve({ medium: { speed: 'x^2' }, initial, times: [1], grid }, 1e-4);
    const exact = onGrid(grid, ([x]) => (x * (w(1 / x - 1) + w(1 / x + 1))) / 2);
    expect(relativeError(snapshots[0].values, exact)).toBeLessThan(1e-4);
  });

  it('is met by more snapshots than can be open at once, and by the traces beside them', async () => {
    const times = Array.from({ length: 300 }, (_, index) => 0.6 + index / 1000);
    const receivers = { points: [[0.77], [-0.123]], step: 0.011, until: 1.5 };
    const { snapshots, traces, record } = await solve({ ...standing([0, ...times]), receivers }, 1e-4);
    for (const { values, time } of snapshots) expect(relativeError(values, halves(time))).toBeLessThan(1e-4);
    const exact = tracesOf(
      receivers.points,
      traces!.shape[1],
      ([x], n) => (bump(x - 0.011 * n) + bump(x + 0.011 * n)) / 2,
    );
    expect(relativeError(traces!.values, exact)).toBeLessThan(1e-4);
    expect((record.parameters.steps as number) * (record.parameters.timeStep as number)).toBeGreaterThan(3);
  });

  it('adds the fields of data and of sources', async () => {
    const sources = [-3.01, 2.93].map((x, index) => ({
      at: [x],
      wavelet: { type: 'ricker', frequency: 2 + index, delay: 0.8 },
    }));
    const receivers = { points: [[0.31]], step: 0.02, until: 4 };
    const initial = { ...standing([]).initial, u: '0.02*exp(-20*x^2)*cos(12*x)' };
    const { snapshots, traces } = await solve({ ...standing([0.01, 2.5]), initial, sources, receivers }, 1e-4);
    const exact = ([x]: number[], t: number): number =>
      sources.reduce(
        (sum, { at, wavelet }) => sum + pointSourceField(ricker(wavelet.frequency, 0.8), 1, at, [x], t),
        0.01 * (bump(x - t) + bump(x + t)),
      );
    for (const { values, time } of snapshots)
      expect(
        relativeError(
          values,
          onGrid(line, (point) => exact(point, time)),
        ),
      ).toBeLessThan(1e-4);
    const trace = tracesOf(receivers.points, 201, (point, n) => exact(point, 0.02 * n));
    expect(relativeError(traces!.values, trace)).toBeLessThan(1e-4);
  });
});

describe('other operators', () => {
  it('takes a variable stiffness: a spherical wave, as the density x^-2 makes it', async () => {
    const grid = { min: [2], max: [6], points: [301] };
    const initial = { type: 'field', u: 'exp(-20*(x-4)^2)*cos(12*(x-4))/x', support: { min: [2.7], max: [5.3] } };
    const problem = { equation: 'acoustic', medium: { speed: 1, density: 'x^-2' }, initial, times: [1.2], grid };
    const exact = onGrid(grid, ([x]) => (bump(x - 5.2) + bump(x - 2.8)) / (2 * x));
    expect(relativeError((await solve(problem, 1e-6)).snapshots[0].values, exact)).toBeLessThan(1e-6);
  });

  it('takes a matrix: a tilted medium is a sheared plain one', async () => {
    // With A = M M^T and M = [[1, 0], [0.5, 0.8]], the field is that of unit speed at M^-1 x, over det M.
    const wavelet = { type: 'ricker', frequency: 2, delay: 0.75 };
    const points = [
      [1.1, 0.9],
      [-0.8, 0.7],
    ];
    const { traces } = await solve(
      {
        equation: 'tilted',
        medium: { a: 1, b: 0.5, c: 0.89 },
        sources: [{ at: [0, 0], wavelet }],
        receivers: { points, step: 0.05, until: 3 },
      },
      1e-3,
    );
    const exact = tracesOf(
      points,
      61,
      ([x, y], n) => pointSourceField(ricker(2, 0.75), 1, [0, 0], [x, (y - 0.5 * x) / 0.8], 0.05 * n) / 0.8,
    );
    expect(relativeError(traces!.values, exact)).toBeLessThan(1e-3);
  });

  it('takes a potential and first order in time: a coherent state in a harmonic well', async () => {
    const epsilon = 1 / 40;
    const coherent = ([x]: number[], t: number): number[] => {
      const [q, p] = [Math.cos(t), -Math.sin(t)];
      const phase = (p * (x - q) - Math.sin(2 * t) / 4 + 3 * t) / epsilon - t / 2;
      return [Math.cos, Math.sin].map((wave) => Math.exp(-((x - q) ** 2) / (2 * epsilon)) * wave(phase));
    };
    const receivers = { points: [[0.13], [-0.9]], step: 0.013, until: 7 };
    const initial = {
      type: 'wkb',
      amplitude: 'exp(-(x-1)^2/(2*eps))',
      phase: '0',
      support: { min: [-0.2], max: [2.2] },
    };
    const { snapshots, traces } = await solve(
      {
        equation: 'schroedinger',
        epsilon,
        medium: { potential: 'x^2/2 - 3' },
        initial,
        times: [0, 2, 7],
        grid: line,
        receivers,
      },
      1e-6,
    );
    for (const { values, time } of snapshots)
      expect(
        relativeError(
          values,
          onGrid(line, (point) => coherent(point, time)),
        ),
      ).toBeLessThan(1e-6);
    const exact = tracesOf(receivers.points, traces!.shape[1], (point, n) => coherent(point, 0.013 * n));
    expect(relativeError(traces!.values, exact)).toBeLessThan(1e-6);
  });
});

describe('absorbing layers', () => {
  /** A source in a corner of a flat strip, watched for many crossings, in units of `length` and `time`. */
  async function reflected(
    tolerance: number,
    frequency: number,
    { length = 1, time = 1, domain = true, density = '1' } = {},
  ) {
    const [speed, delay] = [length / time, (1.6 * time) / frequency];
    const scaled = (point: number[]): number[] => point.map((x) => x * length);
    const [at, ...points] = [
      [0.03, 0.02],
      [3.97, 0.01],
      [2.5, 0.97],
    ].map(scaled);
    const receivers = { points, step: (0.2 * time) / frequency, until: 2 * delay + 9 * time };
    const { traces, record } = await solve(
      {
        equation: 'acoustic',
        medium: { speed, density },
        sources: [{ at, wavelet: { type: 'ricker', frequency: frequency / time, delay } }],
        receivers,
        ...(domain && { domain: { min: [0, 0], max: scaled([4, 1]) } }),
      },
      tolerance,
    );
    expect(record.parameters.layers).toHaveLength(4);
    const wavelet = ricker(frequency / time, delay);
    const exact = tracesOf(points, traces!.shape[1], (point, n) =>
      pointSourceField(wavelet, speed, at, point, n * receivers.step),
    );
    return relativeError(traces!.values, exact);
  }

  it.each([
    [1e-2, 3],
    [1e-3, 0.6],
    [1e-3, 4],
    [1e-5, 1.5],
  ])('reflect less than %f at the frequency %f, at grazing angles too', async (tolerance, frequency) => {
    expect(await reflected(tolerance, frequency)).toBeLessThan(tolerance);
  });

  it.each([
    [1e-7, 1e-15],
    [1e9, 1e5],
  ])('give the same error in units of %f and %f', async (length, time) => {
    const errors = [await reflected(1e-3, 1.5, { length, time }), await reflected(1e-3, 1.5)];
    expect(errors[0]).toBeLessThan(1e-3);
    expect(errors[0] / errors[1]).toBeCloseTo(1, 0);
  });

  it('stand in for a uniform outside without a domain', async () => {
    expect(await reflected(1e-3, 3, { domain: false })).toBeLessThan(1e-3);
  });

  it('match the staggered stencil too', async () => {
    expect(await reflected(1e-4, 1.5, { density: '1 + 1e-9*sin(x)' })).toBeLessThan(1e-4);
  });

  it('thicken where the medium goes on changing behind them', async () => {
    const problem = {
      medium: { speed: '1 + 0.1*z' },
      sources: [{ at: [0.1, 0.1], wavelet: { type: 'ricker', frequency: 1.5 } }],
      receivers: {
        points: [
          [2, 0.1],
          [3, 1.9],
        ],
        step: 0.05,
        until: 9,
      },
    };
    const boxed = await solve({ ...problem, domain: { min: [0, 0], max: [3, 2] } }, 1e-3);
    expect(boxed.record.parameters.layers).toContainEqual({
      axis: 'z',
      end: 'min',
      cells: expect.toSatisfy((cells) => cells > 40),
    });
    expect(relativeError(boxed.traces!.values, (await solve(problem, 1e-4)).traces!.values)).toBeLessThan(1e-3);
  });

  it('stay stable long after the wave has left', async () => {
    const sources = [{ at: [0, 0], wavelet: { type: 'ricker', frequency: 1 } }];
    const problem = {
      medium: { speed: '1 + 0.1*exp(-x^2 - y^2)' },
      sources,
      receivers: { points: [[2, 0]], step: 0.25, until: 300 },
    };
    const { values } = (await solve({ ...problem, domain: { min: [0, 0], max: [2, 1] } }, 5e-3, { layerCells: 16 }))
      .traces!;
    expect(Math.hypot(...values.subarray(-200)) / Math.hypot(...values)).toBeLessThan(1e-4);
  });

  it('let a quantum packet leave', async () => {
    const problem = {
      equation: 'schroedinger',
      epsilon: 1 / 30,
      medium: { potential: 'exp(-30*(x-0.9)^2)/2' },
      initial: { type: 'wkb', amplitude: 'exp(-20*x^2)', phase: 'x', support: { min: [-1], max: [1] } },
      receivers: { points: [[-0.9], [1.7]], step: 0.02, until: 12 },
    };
    const tight = await solve({ ...problem, domain: { min: [-1], max: [1.8] } }, 1e-4);
    const wide = await solve({ ...problem, domain: { min: [-20], max: [20] } }, 1e-5);
    expect([tight, wide].map(({ record }) => (record.parameters.layers as unknown[]).length)).toEqual([2, 0]);
    expect(relativeError(tight.traces!.values, wide.traces!.values)).toBeLessThan(1e-4);
  });

  it('do not cut off a distant reflector', async () => {
    const problem = { ...standing([14]), medium: { speed: '1 + 0.5*exp(-400*(x-7)^2)' } };
    const chosen = await solve(problem, 1e-4);
    const wide = await solve({ ...problem, domain: { min: [-12], max: [12] } }, 1e-6);
    expect(chosen.record.parameters.layers).toMatchObject([{ end: 'min' }]);
    expect(relativeError(chosen.snapshots[0].values, wide.snapshots[0].values)).toBeLessThan(1e-3);
  });

  it('are left out where causality hides a wall', async () => {
    const { snapshots, record } = await solve({ ...standing([1]), domain: { min: [-2.2], max: [2.2] } }, 1e-6);
    expect(record.parameters.layers).toEqual([]);
    expect(relativeError(snapshots[0].values, halves(1))).toBeLessThan(1e-6);
  });
});
