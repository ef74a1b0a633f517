import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { bump, halves, line, solveByFd as solve, standing, tracesOf } from '../../../test/support/fd.js';
import { onGrid, relativeError } from '../../../test/support/fields.js';
import { pointSourceField, ricker } from '../../../test/support/green.js';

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
    const advance = (u: number[], fraction: number) =>
      u.map(
        (value, i) => value + fraction * (timeStep / spacing) ** 2 * ((u[i - 1] ?? 0) - 2 * value + (u[i + 1] ?? 0)),
      );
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

  it('is met by a beam whose wavenumbers are narrow along one axis and broad along the other', async () => {
    const chirp = {
      type: 'wkb',
      amplitude: 'exp(-60*(x^2+y^2))',
      phase: 'x + 2*y^2',
      support: { min: [-0.5, -0.5], max: [0.5, 0.5] },
    };
    const problem = {
      epsilon: 1 / 150,
      medium: { speed: 1 },
      initial: chirp,
      times: [0.6],
      grid: { min: [0.2, -0.4], max: [0.9, 0.4], points: [40, 40] },
    };
    const [chosen, fine] = [await solve(problem, 1e-3), await solve(problem, 1e-3, { spacing: 0.006 })];
    expect(relativeError(chosen.snapshots[0].values, fine.snapshots[0].values)).toBeLessThan(5e-4);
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

it('does not depend on the origin, the units or the size of the data', async () => {
  const decades = fc.integer({ min: -12, max: 12 }).map((power) => 1.7 * 10 ** power);
  const fieldOf = async (origin: number, length: number, time: number, size: number) => {
    const s = `(x/${length} - (${origin}))`;
    const place = (x: number): number[] => [(x + origin) * length];
    const { snapshots } = await solve(
      {
        medium: { speed: `${length / time}*(1 + 0.2*sin(3*${s}))` },
        initial: {
          type: 'field',
          u: `${size}*exp(-20*${s}^2)`,
          ut: `${size / time}*exp(-20*${s}^2)`,
          support: { min: place(-1), max: place(1) },
        },
        times: [0.8 * time],
        grid: { min: place(-1.5), max: place(1.5), points: [50] },
      },
      1e-3,
    );
    return snapshots[0].values.map((value) => value / size);
  };
  const plain = await fieldOf(0, 1, 1, 1);
  const same = fc.asyncProperty(fc.integer({ min: -1e4, max: 1e4 }), decades, decades, decades, async (...change) => {
    expect(relativeError(await fieldOf(...change), plain)).toBeLessThan(2e-5);
  });
  await fc.assert(same, { seed: 1, numRuns: 6, endOnFailure: true });
});
