// Free and rigid planes, against sums of mirror images and closed forms.
import type { ProblemInput, Settings } from '@frozenwave/core';
import { fieldFigure } from '@frozenwave/plot';
import { describe, expect, it } from 'vitest';
import anisotropic from '../examples/anisotropic.js';
import { standardSolver } from '../packages/frozenwave/src/parts/solver.js';
import { onGrid, relativeError } from './support/fields.js';
import { pointSourceField, ricker } from './support/green.js';
import { imagesOf, type Kind, listed, type Plane } from './support/images.js';

const solver = standardSolver([]);
const solve = (problem: ProblemInput, method: string, tolerance = 1e-3, options?: Settings['options']) =>
  solver.solve(problem, { method, tolerance, options, threads: 1 });

const wavelet = { type: 'ricker', frequency: 3, delay: 0.5 };
const STEP = 0.04;

// prettier-ignore
const SHOTS: { name: string; planes: Plane[]; source: number[]; points: number[][]; until: number }[] = [
  { name: 'a string', planes: [[0, -0.13, 'min', 'free'], [0, 0.71, 'max', 'rigid']], source: [0.2], points: [[0.71], [-0.1], [0.21]], until: 5 },
  { name: 'a half-plane, just under its surface', planes: [[1, 0.013, 'min', 'free']], source: [0, 0.02], points: [[0.5, 0.4], [-0.2, 0.6]], until: 1.5 },
  { name: 'a half-plane, on its rigid floor', planes: [[0, 0.37, 'max', 'rigid']], source: [0.37, 0], points: [[0.37, 0.6], [0.3, 0.1], [0, 0]], until: 1.4 },
  { name: 'a guide', planes: [[1, 0, 'min', 'free'], [1, 0.47, 'max', 'rigid']], source: [0, 0.11], points: [[0.9, 0.47], [0.8, 0.01]], until: 2 },
  { name: 'a box', planes: [[0, 0, 'min', 'rigid'], [0, 0.83, 'max', 'rigid'], [1, -0.2, 'min', 'free'], [1, 0.41, 'max', 'free']], source: [0.05, 0.3], points: [[0.83, 0.1], [0.1, 0.35]], until: 2.4 },
  { name: 'a corner in 3-D', planes: [[0, -0.1, 'min', 'rigid'], [1, 0.15, 'max', 'free'], [2, -0.07, 'min', 'rigid']], source: [0, 0, 0], points: [[0.5, -0.3, -0.07]], until: 1.4 },
];

describe.each(['fd', 'spectral', 'fga'])('%s with planes', (method) => {
  it.each(SHOTS)('gives the sum of the images of a source in $name', async ({ planes, source, points, until }) => {
    const tolerance = source.length === 3 ? 2e-2 : 1e-3;
    const receivers = { points, step: STEP, until };
    const problem = { medium: { speed: 1 }, boundaries: listed(planes), sources: [{ at: source, wavelet }], receivers };
    const { traces, record } = await solve(problem, method, tolerance);
    const images = imagesOf(source, planes, until + 2);
    const want = points.flatMap((point) =>
      Array.from({ length: traces!.shape[1] }, (_, i) =>
        images.reduce((sum, { at, sign }) => sum + sign * pointSourceField(ricker(3, 0.5), 1, at, point, i * STEP), 0),
      ),
    );
    expect(record.warnings).toEqual([]);
    expect(relativeError(traces!.values, want)).toBeLessThan(tolerance);
  });

  it('keeps a pulse over forty bounces, with zeros beyond the planes', async () => {
    const planes: Plane[] = [
      [0, -1.03, 'min', 'rigid'],
      [0, 1.17, 'max', 'free'],
    ];
    const grid = { min: [-1.5], max: [1.5], points: [301] };
    const initial = { type: 'field', u: 'exp(-20*x^2)*cos(12*x)', support: { min: [-1.5], max: [1.5] } };
    const times = [1.1, 89.3];
    const { snapshots } = await solve(
      { medium: { speed: 1 }, boundaries: listed(planes), initial, grid, times },
      method,
    );
    const bump = (x: number): number => Math.exp(-20 * x * x) * Math.cos(12 * x);
    const images = imagesOf([0], planes, 100);
    for (const { time, values } of snapshots) {
      const want = onGrid(grid, ([x]) =>
        x < -1.0301 || x > 1.17
          ? 0
          : images.reduce(
              (sum, { at, sign }) => sum + (sign * (bump(x - at[0] - time) + bump(x - at[0] + time))) / 2,
              0,
            ),
      );
      expect(relativeError(values, want)).toBeLessThan(1e-3);
      expect([...values.subarray(0, 47), ...values.subarray(268)].every((value) => value === 0)).toBe(true);
    }
  });

  it('turns a mode of a box, whose data end on its walls', async () => {
    const box = { min: [0, 0], max: [1, 0.7] };
    const grid = { ...box, points: [21, 15] };
    const boundaries = listed([
      [0, 0, 'min', 'rigid'],
      [0, 1, 'max', 'rigid'],
      [1, 0, 'min', 'free'],
      [1, 0.7, 'max', 'rigid'],
    ]);
    const initial = { type: 'field', u: 'cos(3*pi*x)*sin(2.5*pi*y/0.7)', support: box };
    const { snapshots, record } = await solve({ medium: { speed: 1 }, boundaries, initial, grid, times: [3] }, method);
    const [kx, ky] = [3 * Math.PI, (2.5 * Math.PI) / 0.7];
    const want = onGrid(grid, ([x, y]) => Math.cos(kx * x) * Math.sin(ky * y) * Math.cos(3 * Math.hypot(kx, ky)));
    expect(record.warnings).toEqual([]);
    expect(relativeError(snapshots[0].values, want)).toBeLessThan(1e-3);
  });

  it('keeps the norm of a quantum packet in a tilted well, over many bounces', async () => {
    const grid = { min: [0], max: [1], points: [801] };
    const { snapshots } = await solve(
      {
        equation: 'schroedinger',
        epsilon: 1 / 64,
        medium: { potential: '0.1*x' },
        boundaries: listed([
          [0, 0, 'min', 'free'],
          [0, 1, 'max', 'free'],
        ]),
        initial: { type: 'wkb', amplitude: 'exp(-80*(x-0.5)^2)', phase: 'x', support: { min: [0], max: [1] } },
        grid,
        times: [0, 20],
      },
      method,
    );
    const [before, after] = snapshots.map(({ values }) => Math.hypot(...values));
    expect(Math.abs(after / before - 1)).toBeLessThan(method === 'fga' ? 4e-4 : 2e-4);
  });
});

describe.each(['fd', 'spectral'])('%s with a gradient at the planes', (method) => {
  it('lets source and receiver change places, in a medium that ends at the planes', async () => {
    const [a, b] = [0.07, 1];
    const inside = '0*sqrt(x*(1 - x))';
    const shot = async (from: number, to: number) => {
      const { traces } = await solve(
        {
          equation: 'acoustic',
          medium: { speed: `1 + 0.3*x + ${inside}`, density: `2 - 0.5*x + ${inside}` },
          boundaries: listed([
            [0, 0, 'min', 'free'],
            [0, 1, 'max', 'rigid'],
          ]),
          sources: [{ at: [from], wavelet }],
          receivers: { points: [[to]], step: STEP, until: 4 },
        },
        method,
      );
      // The operator is symmetric under the weight 1 / (density speed^2).
      return traces!.values.map((value) => value * (2 - 0.5 * from) * (1 + 0.3 * from) ** 2);
    };
    expect(relativeError(await shot(a, b), await shot(b, a))).toBeLessThan(1e-3);
  });

  // With c = x and x = exp(s), u / sqrt(x) obeys v_tt = v_ss - v / 4. The planes stand at s = 0 and s = 1.
  it.each<Kind>(['free', 'rigid'])('meets its tolerance with a gradient at %s planes', async (type) => {
    const k = 6 * Math.PI;
    const mode = (s: string): string =>
      type === 'free' ? `sin(${k}*${s})` : `(cos(${k}*${s}) - sin(${k}*${s})/${2 * k})`;
    const grid = { min: [1], max: [Math.E], points: [101] };
    const { snapshots, record } = await solve(
      {
        medium: { speed: 'x' },
        boundaries: listed([
          [0, 1, 'min', type],
          [0, Math.E, 'max', type],
        ]),
        initial: { type: 'field', u: `sqrt(x)*${mode('log(x)')}`, support: { min: [1], max: [Math.E] } },
        grid,
        times: [0, 5.05],
      },
      method,
    );
    const want = snapshots[0].values.map((value) => value * Math.cos(5.05 * Math.hypot(k, 0.5)));
    expect(record.warnings).toEqual([]);
    expect(relativeError(snapshots[1].values, want)).toBeLessThan(1e-3);
  });
});

describe('a problem with planes', () => {
  const surface = { z: 0, side: 'min', type: 'free' } as const;
  const receivers = { points: [[1, 0.3]], step: STEP, until: 2 };
  const shot = { medium: { speed: 1 }, boundaries: [surface], sources: [{ at: [0, 0.2], wavelet }], receivers };
  const packet = { type: 'field', u: 'exp(-50*(x^2 + (z - 0.2)^2))', support: { min: [-1, -1], max: [1, 1] } };

  // prettier-ignore
  it.each<[string, object, RegExp]>([
    ['a source beyond one', { sources: [{ at: [0, -0.2], wavelet }] }, /^sources\[0\].at: .* beyond the plane of boundaries\[0\]/],
    ['a source on a free one', { sources: [{ at: [0, 0], wavelet }] }, /radiates nothing. Give it a depth/],
    ['a shot beyond one', { sources: [], shots: { points: [[0, 1], [0, -1]], wavelet } }, /^shots.points: .* beyond/],
    ['a receiver beyond one', { receivers: { ...receivers, points: [[0, -1]] } }, /^receivers: .* beyond/],
    ['a spread that moves beyond one', { sources: [], shots: { points: [[0, 2], [0, 0.5]], wavelet }, receivers: { ...receivers, points: [[0, -1]], relative: true } }, /^receivers: .*-0.5.* beyond/],
    ['data beyond one', { initial: packet }, /^initial: 0.04\d* of the data's norm lies beyond/],
    ['a grid wholly beyond one', { times: [1], grid: { min: [0, -2], max: [1, -1], points: [3, 3] } }, /^grid: lies wholly beyond/],
    ['planes that cross', { boundaries: [surface, { ...surface, z: -1, side: 'max' }] }, /^boundaries\[1\]: crosses/],
    ['two on one side', { boundaries: [surface, { ...surface, z: -1 }] }, /^boundaries\[1\]: closes the same side/],
    ['two axes in one', { boundaries: [{ ...surface, x: 0 }] }, /^boundaries\[0\]: needs just one of/],
    ['an unknown type', { boundaries: [{ ...surface, type: 'soft' }] }, /^boundaries\[0\].type: .*free/],
    ...['boundary', 'freeSurface', 'top'].map((key): [string, object, RegExp] => [key, { [key]: true }, /Use `boundaries`/]),
  ])('is refused for %s', async (_, changes, message) => {
    await expect(solver.check({ ...shot, ...changes }, { method: 'fd' })).rejects.toThrow(message);
  });

  it('is refused by a method that does not declare them, which auto passes over', async () => {
    const create = () => ({ propagate: () => expect.unreachable(), forecast: async () => ({ seconds: 0, error: 0 }) });
    const older = standardSolver([
      { name: 'older', methods: [{ name: 'older', description: '', wavefield: 'fourier', create }] },
    ]);
    await expect(older.check(shot, { method: 'older' })).rejects.toThrow(/^boundaries: .*"older".*fd, spectral/);
    const { record } = await older.solve(shot, { method: 'auto', tolerance: 1e-2 });
    expect(record.choice!.answers.find(({ method }) => method === 'older')!.passedOver).toMatch(/^boundaries/);
    expect(record).toMatchObject({ formatVersion: 1, axisNames: ['x', 'z'], boundaries: [{ axis: 1, at: 0 }] });
  });

  it('needs an equation that is even across them, and may be tilted elsewhere', async () => {
    const tilted = (tilt: string, method: string) =>
      standardSolver([anisotropic]).solve(
        {
          ...shot,
          equation: 'anisotropic',
          medium: { along: 1.3, across: 1, tilt },
          boundaries: [{ ...surface, type: 'rigid' }],
          receivers: { points: [[0.8, 0]], step: STEP, until: 1.4 },
        },
        { method },
      );
    await expect(tilted('0.3', 'fd')).rejects.toThrow(/^boundaries\[0\]: the equation's symbol is not even/);
    const [fd, spectral] = [await tilted('z', 'fd'), await tilted('z', 'spectral')];
    expect(relativeError(fd.traces!.values, spectral.traces!.values)).toBeLessThan(1e-3);
  });

  it('takes fd one mesh for a gentle gradient at a free surface, and more for a jump under it', async () => {
    const run = (speed: string, method: string, tolerance: number) =>
      solve(
        {
          medium: { speed },
          boundaries: [{ x: 0, side: 'min', type: 'free' }],
          sources: [{ at: [0.8], wavelet }],
          receivers: { points: [[0.4]], step: STEP, until: 2.5 },
        },
        method,
        tolerance,
      );
    for (const [speed, isSmooth] of [
      ['1 + 0.03*x', true],
      ['1 + 0.3*tanh((x - 0.05)/0.004)', false],
    ] as const) {
      const [got, want] = [await run(speed, 'fd', 1e-3), await run(speed, 'spectral', 1e-4)];
      expect(got.record.parameters.meshes === undefined).toBe(isSmooth);
      expect(relativeError(got.traces!.values, want.traces!.values)).toBeLessThan(1e-3);
    }
  });

  it('has them drawn on its snapshots', async () => {
    const grid = { min: [-1, -0.2], max: [1, 1], points: [11, 7] };
    const { snapshots, record } = await solve({ ...shot, times: [1], grid }, 'fd', 1e-2);
    expect(fieldFigure(snapshots, record).panels[0].series?.slice(0, 1)).toMatchObject([
      { label: 'free surface', x: [-1, 1, NaN], y: [0, 0, NaN] },
    ]);
  });

  it('warns if all its receivers lie on a free surface', async () => {
    const { record } = await solve({ ...shot, receivers: { ...receivers, points: [[1, 0]] } }, 'fd', 1e-2);
    expect(record.warnings.map(({ message }) => message)).toEqual([expect.stringMatching(/lies on a free surface/)]);
  });
});
