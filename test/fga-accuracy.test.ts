// FGA against closed forms and the spectral solver.
import type { ProblemInput, Result, Settings } from '@frozenwave/core';
import { describe, expect, it } from 'vitest';
import { standardSolver } from '../packages/frozenwave/src/parts/solver.js';
import { squareSpeedSolution } from '../packages/study/src/paper/square-speed.js';
import { onGrid, relativeError } from './support/fields.js';
import { lensProblem, squareSpeedProblem } from './support/packets.js';
import { cube } from './support/prepared.js';

const solve = (problem: ProblemInput, settings?: Settings) => standardSolver().solve(problem, settings);
const fieldOf = ({ snapshots }: Result) => snapshots.at(-1)!.values;
const estimateOf = ({ record }: Result) => (record.parameters.estimatedErrors as any).asymptotic;

async function squareSpeed(epsilon: number, tolerance: number, fga = {}) {
  const result = await solve(squareSpeedProblem(epsilon), { tolerance, options: { fga } });
  const data = { epsilon, amplitude: (x: number) => Math.exp(-100 * (x - 0.5) ** 2), from: 1e-6, to: 1 };
  return { result, error: relativeError(fieldOf(result), squareSpeedSolution(data, 0.5, result.record.grid!).values) };
}

describe('the closed form for c = x^2', () => {
  it.each([1e-2, 1e-3, 1e-4, 1e-5])('is met to a tolerance of %f, with no warning', async (tolerance) => {
    const { result, error } = await squareSpeed(1 / 256, tolerance);
    expect(error).toBeLessThan(tolerance);
    expect(result.record.warnings).toEqual([]);
  });

  it.each([
    ['second-order', 2e-4],
    ['wkb', 2e-2],
  ])("is approached at first order in epsilon with the %s split and the paper's width", async (split, most) => {
    const errors = [];
    for (const epsilon of [1 / 512, 1 / 2048])
      errors.push((await squareSpeed(epsilon, 1e-6, { split, width: Math.sqrt(epsilon), legs: 1, order: 1 })).error);
    expect(errors[0]).toBeLessThan(most);
    expect(Math.abs(Math.log2(errors[0] / errors[1]) / 2 - 1)).toBeLessThan(0.15);
  });

  it.each([0.03, 0.0625, 0.1])('differs by what FGA estimates, at a width of %f', async (width) => {
    const { result, error } = await squareSpeed(1 / 256, 1e-6, { width, legs: 1, order: 1 });
    expect(estimateOf(result) / error).toBeGreaterThan(0.6);
    expect(estimateOf(result) / error).toBeLessThan(1.5);
  });
});

it.each([
  [5, 1.5e-3],
  [2, 3e-3],
])('carries the long waves of a burst of %i cycles through a varying medium', async (cycles, most) => {
  const problem = {
    medium: { speed: '1 + 0.2*sin(x)' },
    sources: [{ at: [0], wavelet: { type: 'tone-burst', frequency: 20, cycles } }],
    times: [0.5],
    grid: { min: [-1], max: [1], points: [201] },
  };
  const result = await solve(problem);
  const exact = await solve(problem, { method: 'spectral', tolerance: 3e-4 });
  expect(relativeError(fieldOf(result), fieldOf(exact))).toBeLessThan(most);
  expect(result.record.warnings).toEqual([]);
});

describe('through a caustic', () => {
  it('has the error that it estimates, which falls at first order, and with legs', async () => {
    const runs = [];
    for (const [wavenumber, legs] of [
      [128, 1],
      [256, 1],
      [128, 4],
    ]) {
      const problem = lensProblem(wavenumber);
      const result = await solve(problem, { tolerance: 2e-3, options: { fga: { legs, order: 1 } } });
      const error = relativeError(
        fieldOf(result),
        fieldOf(await solve(problem, { method: 'spectral', tolerance: 3e-3 })),
      );
      expect(estimateOf(result) / error).toBeGreaterThan(0.6);
      expect(estimateOf(result) / error).toBeLessThan(3);
      runs.push(error);
    }
    expect(runs[1]).toBeLessThan(9e-3);
    expect(Math.abs(Math.log2(runs[0] / runs[1]) - 1)).toBeLessThan(0.15);
    expect(runs[2]).toBeLessThan(0.7 * runs[0]);
  });

  it.each([1e-2, 1e-3])('keeps its numerical error under a tolerance of %f', async (tolerance) => {
    const options = { fga: { width: 0.05, legs: 1 } };
    const fine = await solve(lensProblem(256), { tolerance: 3e-5, options });
    const error = relativeError(fieldOf(await solve(lensProblem(256), { tolerance, options })), fieldOf(fine));
    expect(error).toBeLessThan(tolerance);
    expect(error).toBeGreaterThan(tolerance / 10);
  });
});

describe('at t = 0', () => {
  it.each([1, 2, 3])('returns the data in %i-D', async (dimension) => {
    const squares = ['x^2', 'y^2', 'z^2'].slice(0, dimension).join('+');
    const grid = { ...cube(dimension, 0.3), points: [23, 8, 5].slice(0, dimension) };
    const tolerance = dimension === 3 ? 1e-2 : 1e-5;
    const initial = {
      amplitude: `exp(-50*(${squares}))`,
      phase: `150*x + 10*(${squares})`,
      support: cube(dimension, 0.6),
    };
    const result = await solve({ medium: { speed: '2 + sin(x)' }, initial, times: [0], grid }, { tolerance });
    const data = onGrid(grid, (point) => {
      const square = Math.hypot(...point) ** 2;
      return [Math.cos, Math.sin].map((part) => Math.exp(-50 * square) * part(150 * point[0] + 10 * square));
    });
    expect(relativeError(fieldOf(result), data)).toBeLessThan(tolerance);
  });
});

describe("against d'Alembert", () => {
  const grid = { min: [-2], max: [2], points: [1601] };
  const solved = (u: string, ut: string) =>
    solve({ medium: { speed: 2 }, initial: { type: 'field', u, ut, support: cube(1, 0.5) }, times: [0.5], grid });

  it.each([
    ['a standing packet', 'exp(-100*x^2)*cos(300*x)', (x: number) => Math.exp(-100 * x * x) * Math.cos(300 * x)],
    ['a pulse with a mean', 'exp(-100*x^2)', (x: number) => Math.exp(-100 * x * x)],
  ])('%s splits into two waves', async (_name, u, shape) => {
    const result = await solved(u, '0');
    expect(result.snapshots[0].complex).toBe(false);
    expect(
      relativeError(
        fieldOf(result),
        onGrid(grid, ([x]) => (shape(x - 1) + shape(x + 1)) / 2),
      ),
    ).toBeLessThan(1e-3);
  });

  it('a kick with a mean leaves a plateau', async () => {
    const plateau = onGrid(grid, ([x]) => (Math.tanh(30 * (x + 1)) - Math.tanh(30 * (x - 1))) / 120);
    expect(relativeError(fieldOf(await solved('0', '1/cosh(30*x)^2')), plateau)).toBeLessThan(1e-3);
  });
});

it('keeps the weak part of a packet that reaches k = 0', async () => {
  const problem = {
    medium: { speed: 1 },
    initial: { amplitude: 'exp(-100*(x^2+y^2))', phase: '32*(cos(2*y) - x)', support: cube(2, 0.5) },
    times: [1],
    grid: { ...cube(2, 1.5), points: [61, 61] },
  };
  const exact = await solve(problem, { method: 'spectral', tolerance: 1e-4 });
  expect(relativeError(fieldOf(await solve(problem, { tolerance: 3e-3 })), fieldOf(exact))).toBeLessThan(3e-3);
});

it('records the same traces as snapshots give, along a line and at scattered points', async () => {
  const line = Array.from({ length: 9 }, (_, index) => [1, -0.2 + 0.05 * index]);
  const problem = {
    ...lensProblem(128),
    times: { from: 0, to: 1.4, count: 29 },
    grid: { min: [1, -0.2], max: [1, 0.2], points: [1, 9] },
  };
  const settings = { options: { fga: { legs: 2 } } };
  for (const order of [
    [0, 1, 2, 3, 4, 5, 6, 7, 8],
    [4, 0, 7, 3, 8, 2],
  ]) {
    const receivers = { points: order.map((index) => line[index]), step: 0.05, until: 1.4 };
    const { snapshots, traces } = await solve({ ...problem, receivers }, settings);
    const expected = order.flatMap((index) =>
      snapshots.flatMap(({ values }) => [values[2 * index], values[2 * index + 1]]),
    );
    expect(relativeError(traces!.values, expected)).toBeLessThan(5e-4);
  }
});
