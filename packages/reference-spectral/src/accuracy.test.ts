// The spectral method against closed forms. Its error must stay below the tolerance.
import { type Grid, type ProblemInput, type Result, Solver } from '@frozenwave/core';
import { equationFromSymbol, equations } from '@frozenwave/equations';
import { media } from '@frozenwave/media';
import { describe, expect, it } from 'vitest';
import { onGrid, relativeError } from '../../../test/support/fields.js';
import { pointSourceField, ricker } from '../../../test/support/green.js';
import { spectral } from './index.js';

/** The free wave equation in the coordinates (x, y + slope(x) integrated), which keep areas. */
const sheared = equationFromSymbol({
  name: 'sheared',
  description: 'A variable matrix of stiffness.',
  coefficients: { slope: {} },
  timeOrder: 2,
  hamiltonian: 'sqrt((px - slope*py)^2 + py^2)',
});
const solver = new Solver([equations(), media(), spectral(), { name: 'test', equations: [sheared] }]);

type Exact = (point: readonly number[], time: number) => number | readonly number[];

/** The worst error of the snapshots, and of the traces taken together. There must be no warning. */
function errorOf({ snapshots, traces, record }: Result, exact: Exact): number {
  expect(record.warnings).toEqual([]);
  const errors = snapshots.map(({ values, time }) =>
    relativeError(
      values,
      onGrid(record.grid!, (point) => exact(point, time)),
    ),
  );
  if (!traces || !record.receivers) return Math.max(...errors);
  const { points, step, samples } = record.receivers;
  const want = points.flatMap((point) => Array.from({ length: samples }, (_, i) => exact(point, i * step)).flat());
  return Math.max(...errors, relativeError(traces.values, want));
}

const line = (min: number, max: number, points = 301): Grid => ({ min: [min], max: [max], points: [points] });
const box = (min: number[], max: number[]) => ({ min, max });
const polar = (size: number, angle: number): number[] => [size * Math.cos(angle), size * Math.sin(angle)];

/** A pulse f(s), as a function and as formulas for f and f'. */
const pulse = (s: number): number => Math.exp(-200 * s * s) * Math.cos(60 * s);
const pulseOf = (s: string): string => `exp(-200*(${s})^2)*cos(60*(${s}))`;
const slopeOf = (s: string): string => `exp(-200*(${s})^2)*(-400*(${s})*cos(60*(${s})) - 60*sin(60*(${s})))`;

describe('a constant medium', () => {
  it('is exact in time, over a thousand wavelengths, from t = 0 on', async () => {
    const initial = { type: 'field', u: pulseOf('x'), support: box([-0.5], [0.5]) };
    const exact: Exact = ([x], t) => (pulse(x - 2 * t) + pulse(x + 2 * t)) / 2;
    for (const time of [0, 50]) {
      const problem = { medium: { speed: 2 }, initial, times: [time], grid: line(2 * time - 0.4, 2 * time + 0.31) };
      expect(errorOf(await solver.solve(problem, { tolerance: 1e-10 }), exact)).toBeLessThan(1e-10);
    }
  });

  it('gives a spherical wave on a coarse slice, with nothing wrapped round', async () => {
    const initial = { type: 'field', u: 'exp(-50*(x^2+y^2+z^2))', support: box([-0.7, -0.7, -0.7], [0.7, 0.7, 0.7]) };
    const grid = { min: [-3, 0.13, -0.5], max: [2, 0.13, 1], points: [23, 1, 4] };
    const odd = (s: number): number => s * Math.exp(-50 * s * s);
    const result = await solver.solve({ medium: { speed: 1 }, initial, times: [0.2, 0.5], grid }, { tolerance: 1e-3 });
    const exact: Exact = (point, t) => {
      const r = Math.hypot(...point);
      return (odd(r - t) + odd(r + t)) / (2 * r);
    };
    expect(errorOf(result, exact)).toBeLessThan(1e-4);
  });
});

describe('a variable medium', () => {
  const quadratic = {
    medium: { speed: 'x^2' },
    initial: { type: 'field', u: `x*${pulseOf('1/x-2')}`, ut: `x*${slopeOf('1/x-2')}`, support: box([0.3], [1]) },
  };
  const quadraticWave: Exact = ([x], t) => (x > 0 ? x * pulse(1 / x - 2 + t) : 0);

  it.each([1e-2, 1e-5, 1e-8])('meets the tolerance %d for c = x^2', async (tolerance) => {
    const receivers = { points: [[0.61], [0.9]], step: 0.01, until: 1 };
    const result = await solver.solve({ ...quadratic, times: [0.3, 1], grid: line(0, 2), receivers }, { tolerance });
    expect(errorOf(result, quadraticWave)).toBeLessThan(tolerance);
  });

  it('lets a wave run off to infinite speed, and says that long waves echo', async () => {
    const receivers = { points: [[0.7], [1.2]], step: 0.01, until: 2.5 };
    const { record, ...result } = await solver.solve({ ...quadratic, receivers });
    expect(record.warnings.map(({ code }) => code)).toEqual(['unbounded-speed']);
    // About 1e-2 of this pulse lies near the frequency 0.
    expect(errorOf({ ...result, record: { ...record, warnings: [] } }, quadraticWave)).toBeLessThan(2e-2);
  });

  it('takes a variable density', async () => {
    const problem = {
      equation: 'acoustic',
      medium: { speed: 1, density: '1/x^2' },
      initial: { type: 'field', u: `${pulseOf('x-1')}/x`, ut: `-${slopeOf('x-1')}/x`, support: box([0.5], [1.5]) },
      times: [2],
      grid: line(2.5, 3.5),
    };
    expect(errorOf(await solver.solve(problem, { tolerance: 1e-7 }), ([x], t) => pulse(x - 1 - t) / x)).toBeLessThan(
      1e-7,
    );
  });

  it('takes a variable matrix of stiffness, as a change of coordinates shows', async () => {
    const u = (y: string): string => `exp(-30*(x^2+(${y})^2))*cos(12*x+9*(${y}))`;
    const initial = { type: 'field', support: box([-0.8, -1], [0.8, 1]) };
    const points = [
      [0.4, 0.1],
      [-0.3, -0.45],
      [0.05, 0.5],
    ];
    const solve = (problem: ProblemInput, at: number[][]) =>
      solver.solve({ ...problem, receivers: { points: at, step: 0.02, until: 0.6 } }, { tolerance: 1e-5 });
    const bent = await solve(
      { equation: 'sheared', medium: { slope: '0.4*cos(2*x)' }, initial: { ...initial, u: u('y+0.2*sin(2*x)') } },
      points,
    );
    const straight = await solve(
      { medium: { speed: 1 }, initial: { ...initial, u: u('y') } },
      points.map(([x, y]) => [x, y + 0.2 * Math.sin(2 * x)]),
    );
    expect(relativeError(bent.traces!.values, straight.traces!.values)).toBeLessThan(1e-5);
  });

  it('follows a coherent state round a harmonic well, on a mesh far coarser than its wavelength', async () => {
    const epsilon = 1 / 512;
    const exact: Exact = ([x, y], t) => {
      const [qx, qy, px, py] = [Math.cos(t), 0.5 * Math.sin(t), -Math.sin(t), 0.5 * Math.cos(t)];
      const phase = (px * (x - qx / 2) + py * (y - qy / 2)) / epsilon - t;
      return polar(Math.exp(-((x - qx) ** 2 + (y - qy) ** 2) / (2 * epsilon)), phase);
    };
    const result = await solver.solve(
      {
        equation: 'schroedinger',
        epsilon,
        medium: { potential: '(x^2+y^2)/2' },
        initial: { amplitude: 'exp(-((x-1)^2+y^2)/(2*eps))', phase: 'y/2', support: box([0.7, -0.3], [1.3, 0.3]) },
        times: [2],
        grid: { min: [-0.6, 0.3], max: [-0.2, 0.6], points: [21, 18] },
        receivers: { points: [[0.55, 0.41]], step: 0.01, until: 2 },
      },
      { tolerance: 1e-5 },
    );
    expect(errorOf(result, exact)).toBeLessThan(1e-5);
    expect(Math.min(...(result.record.parameters.spacing as number[]))).toBeGreaterThan(Math.PI * epsilon);
  });

  it('reflects a narrow band from a thin step, which no ray does', async () => {
    const [k, height, width, spread] = [200, 8000, 0.003, 0.15];
    const grid = line(-2.5, -0.5, 2001);
    const { snapshots } = await solver.solve(
      {
        equation: 'schroedinger',
        medium: { potential: `${height / 2}*(1 + tanh(x/${2 * width}))` },
        initial: { amplitude: `exp(-(x+1.5)^2/${2 * spread ** 2})`, phase: `${k}*x`, support: box([-2.6], [-0.4]) },
        times: [3 / k],
        grid,
      },
      { tolerance: 1e-4 },
    );
    // Each mode of the packet is reflected as Landau and Lifshitz give for this step.
    let want = 0;
    for (let q = k - 50; q < k + 50; q += 0.5) {
      const beyond = Math.sqrt(q * q - 2 * height);
      const fraction = Math.sinh(Math.PI * width * (q - beyond)) / Math.sinh(Math.PI * width * (q + beyond));
      want += 0.5 * (fraction * spread) ** 2 * Math.exp(-((spread * (q - k)) ** 2));
    }
    const reflected = snapshots[0].values.reduce((sum, value) => sum + value * value, 0) / 1000;
    expect(Math.sqrt(reflected / want)).toBeCloseTo(1, 4);
  });
});

describe('sources', () => {
  const wavelet = (delay: number) => ({ type: 'ricker', frequency: 1, delay });

  it.each([1, 2, 3])('are right beside the source while it acts, in %i-D', async (dimension) => {
    const at = [0.3, -0.2, 0.1].slice(0, dimension);
    const grid = { min: at.map((x) => x - 0.41), max: at.map((x) => x + 0.9), points: [7, 4, 3].slice(0, dimension) };
    const receivers = { points: [0.02, 0.4].map((distance) => at.map((x) => x + distance)), step: 0.1, until: 1.9 };
    const problem = {
      medium: { speed: 1.5 },
      sources: [{ at, wavelet: wavelet(1.4) }],
      times: [1.7],
      grid,
      receivers,
    };
    const exact: Exact = (point, t) => pointSourceField(ricker(1, 1.4), 1.5, at, point, t);
    expect(errorOf(await solver.solve(problem), exact)).toBeLessThan(1e-3);
  });

  it('are right beside a source in a gradient', async () => {
    // For c = x^2, u / x obeys the equation of unit speed in 1 / x.
    const exact: Exact = ([x], t) => (x / 0.1 ** 3) * pointSourceField(ricker(1, 1.4), 1, [10], [1 / x], t);
    const problem = {
      medium: { speed: 'x^2' },
      sources: [{ at: [0.1], wavelet: wavelet(1.4) }],
      times: [1.6],
      grid: line(0.08, 0.13),
    };
    expect(errorOf(await solver.solve(problem, { tolerance: 6e-4 }), exact)).toBeLessThan(1e-4);
  });

  it('add up, however many there are and however late they fire', async () => {
    const shots = Array.from({ length: 12 }, (_, i) => ({ at: [Math.sin(7 * i)], delay: i < 11 ? 2 + i / 37 : 30 }));
    const problem = {
      medium: { speed: 1 },
      sources: shots.map(({ at, delay }) => ({ at, wavelet: wavelet(delay) })),
      receivers: { points: [[2], [0.1]], step: 0.05, until: 35 },
    };
    const integral = (s: number): number => s * Math.exp(-((Math.PI * s) ** 2));
    const exact: Exact = ([x], t) =>
      shots.reduce((sum, { at, delay }) => sum + integral(t - delay - Math.abs(x - at[0])) / 2, 0);
    expect(errorOf(await solver.solve(problem, { tolerance: 1e-5 }), exact)).toBeLessThan(1e-5);
  });

  it('add to complex initial data', async () => {
    const problem = {
      medium: { speed: 1 },
      initial: { type: 'field', u: '0.1*exp(-x^2 + 9*i*x)', support: box([-6], [6]) },
      sources: [{ at: [1], wavelet: wavelet(1.5) }],
      times: [2, 4],
      grid: line(-7, 7),
    };
    const half = (s: number): number[] => polar(0.05 * Math.exp(-s * s), 9 * s);
    const exact: Exact = ([x], t) => [
      half(x - t)[0] + half(x + t)[0] + pointSourceField(ricker(1, 1.5), 1, [1], [x], t),
      half(x - t)[1] + half(x + t)[1],
    ];
    expect(errorOf(await solver.solve(problem, { tolerance: 1e-5 }), exact)).toBeLessThan(1e-5);
  });
});
