import { type ProblemInput, type Result, Solver } from '@frozenwave/core';
import { equations } from '@frozenwave/equations';
import { integrators } from '@frozenwave/integrators';
import { media } from '@frozenwave/media';
import { finiteDifferences } from '@frozenwave/reference-fd';
import { fittedOrder } from '@frozenwave/study';
import { expect, test } from 'vitest';
import { onGrid, relativeError } from '../../../test/support/fields.js';
import { gbm } from './index.js';

const solver = new Solver([equations(), media(), integrators(), gbm(), finiteDifferences()]);
const solve = (problem: ProblemInput, options = {}, tolerance = 1e-3): Promise<Result> =>
  solver.solve(problem, { tolerance, options: { gbm: options } });
const times = (a: readonly number[], b: readonly number[]): number[] => [
  a[0] * b[0] - a[1] * b[1],
  a[0] * b[1] + a[1] * b[0],
];

/** Between a plane at 0 and one at 1, with the signs that they give a reflection: the sum of a field's images. */
function imageSum(field: (x: number) => number[], x: number, [low, high]: readonly number[]): number[] {
  const sum = [0, 0];
  for (let n = -8; n <= 8; n++)
    for (const part of [0, 1]) sum[part] += (low * high) ** n * (field(2 * n + x)[part] + low * field(2 * n - x)[part]);
  return sum;
}

test('a pulse bounces between a free and a rigid plane as its images do, in snapshots and traces', async () => {
  const variance = 0.004 + 0.02 ** 2;
  const pulse = (time: number) => (x: number) =>
    [Math.cos, Math.sin].map(
      (part) =>
        Math.sqrt(0.004 / variance) * Math.exp(-((x - time - 0.5) ** 2) / (2 * variance)) * part(200 * (x - time)),
    );
  const grid = { min: [0], max: [1], points: [301] };
  const { snapshots, traces } = await solve(
    {
      medium: { speed: 1 },
      initial: { amplitude: 'exp(-(x - 0.5)^2/0.008)', phase: '200*x', support: { min: [0], max: [1] } },
      boundaries: [
        { x: 0, side: 'min', type: 'free' },
        { x: 1, side: 'max', type: 'rigid' },
      ],
      times: [0.5, 1.48, 5.2],
      grid,
      receivers: { points: [[1]], step: 0.1, until: 5 },
    },
    { width: 0.02 },
    1e-6,
  );
  for (const { time, values } of snapshots)
    expect(
      relativeError(
        values,
        onGrid(grid, ([x]) => imageSum(pulse(time), x, [-1, 1])),
      ),
    ).toBeLessThan(1e-6);
  const trace = Array.from({ length: 51 }, (_, i) => imageSum(pulse(i / 10), 1, [-1, 1])).flat();
  expect(relativeError(traces!.values, trace)).toBeLessThan(1e-6);
});

test('a quantum packet that spreads over a whole box is the sum of its images', async () => {
  const [epsilon, variance, time] = [0.02, 0.004, 1.5];
  // exp(-(x - 1/2)^2 / (2 variance) + i k x), whose variance gains i epsilon t.
  const packet = (k: number) => (x: number) => {
    const [spread, square] = [(epsilon * time) / variance, (x - 0.5 - epsilon * k * time) ** 2 / (2 * variance)];
    const size = (1 + spread ** 2) ** -0.25 * Math.exp(-square / (1 + spread ** 2));
    const angle = k * x - (epsilon * k * k * time) / 2 - Math.atan(spread) / 2 + (square * spread) / (1 + spread ** 2);
    return [size * Math.cos(angle), size * Math.sin(angle)];
  };
  const box = { min: [0, 0], max: [1, 1] };
  const grid = { ...box, points: [24, 25] };
  const { snapshots } = await solve(
    {
      equation: 'schroedinger',
      epsilon,
      medium: { potential: 0 },
      initial: { amplitude: 'exp(-((x - 0.5)^2 + (y - 0.5)^2)/0.008)', phase: '2*x - y', support: box },
      boundaries: [
        { x: 0, side: 'min', type: 'free' },
        { x: 1, side: 'max', type: 'free' },
        { y: 0, side: 'min', type: 'rigid' },
        { y: 1, side: 'max', type: 'free' },
      ],
      times: [time],
      grid,
    },
    {},
    1e-6,
  );
  const want = onGrid(grid, ([x, y]) => times(imageSum(packet(100), x, [-1, -1]), imageSum(packet(-50), y, [1, -1])));
  expect(relativeError(snapshots[0].values, want)).toBeLessThan(1e-5);
});

test('with a gradient at the plane, beams converge at first order in epsilon as they strike and after', async () => {
  const epsilons = [1 / 200, 1 / 400, 1 / 800];
  const errors: number[][] = [];
  for (const epsilon of epsilons) {
    const problem: ProblemInput = {
      epsilon,
      // It is undefined beyond the plane.
      medium: { speed: '1 + x + 1e-30*sqrt(x)' },
      initial: { amplitude: 'exp(-60*(x - 0.5)^2)', phase: '-x', support: { min: [0], max: [1] } },
      boundaries: [{ x: 0, side: 'min', type: 'free' }],
      times: [0.405, 0.8],
      grid: { min: [0], max: [1], points: [401] },
    };
    const exact = await solver.solve(problem, { method: 'fd', tolerance: 1e-3 });
    const { snapshots } = await solve(problem, { width: Math.sqrt(epsilon) / 4 });
    errors.push(snapshots.map(({ values }, index) => relativeError(values, exact.snapshots[index].values)));
  }
  for (const index of [0, 1]) {
    const own = errors.map((pair) => pair[index]);
    expect(Math.abs(fittedOrder(epsilons, own) - 1)).toBeLessThan(0.05);
    expect(own[2]).toBeLessThan(7e-3);
  }
});

test('an oblique packet in a gradient is reflected within the estimate, and vanishes on a free plane', async () => {
  const problem: ProblemInput = {
    epsilon: 1 / 128,
    medium: { speed: '1 + 0.4*z' },
    initial: {
      amplitude: 'exp(-70*(x^2 + (z - 0.45)^2))',
      phase: '0.6*x - 0.8*z',
      support: { min: [-0.45, 0], max: [0.45, 0.9] },
    },
    boundaries: [{ z: 0, side: 'min', type: 'free' }],
    times: [0.5, 0.9],
    grid: { min: [-0.1, 0], max: [0.9, 0.7], points: [41, 36] },
  };
  const exact = await solver.solve(problem, { method: 'fd', tolerance: 1e-2 });
  const { snapshots, record } = await solve(problem, { width: 'auto' });
  const { total } = record.parameters.estimatedErrors as { total: number };
  expect(total).toBeLessThan(0.15);
  snapshots.forEach(({ values }, index) =>
    expect(relativeError(values, exact.snapshots[index].values)).toBeLessThan(total),
  );
  const onPlane = snapshots[0].values.filter((_, i) => (i >> 1) % 36 === 0);
  expect(Math.max(...onPlane.map(Math.abs))).toBeLessThan(1e-4);
});
