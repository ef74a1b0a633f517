// Every registered method gets the same problems, and must give the same shapes, axes and order of events.
import type { ProblemInput } from '@frozenwave/core';
import { describe, expect, it } from 'vitest';
import { standardSolver } from '../packages/frozenwave/src/parts/solver.js';
import { relativeError } from './support/fields.js';

const packet = (squares: string, reach: number, dimension: number) => ({
  type: 'wkb',
  amplitude: `exp(-${(14 / reach ** 2).toFixed(0)}*(${squares}))`,
  phase: 'x',
  support: { min: Array(dimension).fill(-reach), max: Array(dimension).fill(reach) },
});

const PROBLEMS: Record<string, { input: ProblemInput; axes: string[] }> = {
  'a wave in 1-D': {
    axes: ['x'],
    input: {
      epsilon: 1 / 256,
      medium: { speed: '1 + 0.2*sin(x)' },
      initial: packet('x^2', 1, 1),
      times: [0, 0.2, 0.5],
      grid: { min: [-0.4], max: [1.1], points: [77] },
    },
  },
  'a wave in 2-D, with a depth': {
    axes: ['x', 'z'],
    input: {
      epsilon: 1 / 64,
      medium: { speed: '1 + 0.1*z' },
      initial: packet('x^2 + z^2', 1, 2),
      times: [0.1, 0.2],
      grid: { min: [-0.3, -0.4], max: [0.7, 0.3], points: [19, 12] },
    },
  },
  'a wave in 3-D': {
    axes: ['x', 'y', 'z'],
    input: {
      epsilon: 1 / 32,
      medium: { speed: 1 },
      initial: packet('x^2 + y^2 + z^2', 1, 3),
      times: [0.05],
      grid: { min: [-0.2, -0.2, -0.1], max: [0.3, 0.2, 0.2], points: [7, 5, 4] },
    },
  },
  'a quantum packet': {
    axes: ['x'],
    input: {
      equation: 'schroedinger',
      epsilon: 1 / 128,
      medium: { potential: '1 - cos(x)' },
      initial: packet('x^2', 0.5, 1),
      times: [0.25, 0.5],
      grid: { min: [-0.2], max: [0.9], points: [64] },
    },
  },
};

const METHODS = standardSolver()
  .providers('methods')
  .flatMap(({ provider }) => (provider.choose ? [] : [provider.name]));

it('has the four methods', () => expect(METHODS).toEqual(['fga', 'gbm', 'fd', 'spectral']));

describe.each(Object.entries(PROBLEMS))('%s', (_name, { input, axes }) => {
  const times = input.times as number[];
  const fields = new Map<string, Float64Array>();

  it.each(METHODS)('%s keeps the contract', async (method) => {
    const solver = standardSolver();
    const events: string[] = [];
    const fractions: number[] = [];
    solver.events.on('stage', (stage) => events.push(stage));
    solver.events.on('snapshot', ({ index }) => events.push(`snapshot ${index}`));
    solver.events.on('done', () => events.push('done'));
    solver.events.on('progress', (fraction) => fractions.push(fraction));
    const { snapshots, traces, record } = await solver.solve(input, { method, tolerance: 1e-2 });

    expect(events).toEqual(['prepare', 'plan', 'propagate', ...times.map((_, index) => `snapshot ${index}`), 'done']);
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    expect([fractions.length > 1, fractions.at(-1)]).toEqual([true, 1]);
    expect(snapshots.map(({ values: _values, ...rest }) => rest)).toEqual(
      times.map((time, index) => ({ index, time, shape: input.grid!.points, complex: true })),
    );
    expect(traces).toBeUndefined();
    expect(record).toMatchObject({ axisNames: axes, grid: input.grid, times, complex: true, settings: { method } });
    expect(Object.keys(record.parameters)).not.toEqual([]);
    expect(JSON.parse(JSON.stringify(record.parameters))).toEqual(record.parameters);
    fields.set(method, snapshots.at(-1)!.values);
  });

  it('lays the same field out in the same way', () => {
    const reference = fields.get('spectral')!;
    expect(relativeError(fields.get('fd')!, reference)).toBeLessThan(1e-2);
    expect(relativeError(fields.get('fga')!, reference)).toBeLessThan(3e-2);
    // At these frequencies beams lose much of the amplitude, by smoothing the data, but they keep its shape.
    const unit = (values: Float64Array): Float64Array => {
      const norm = Math.hypot(...values);
      return values.map((value) => value / norm);
    };
    expect(relativeError(unit(fields.get('gbm')!), unit(reference))).toBeLessThan(0.25);
  });
});
