// What must not change FGA's answer.
import { type ProblemInput, type Settings, TOKENS } from '@frozenwave/core';
import { plainSum } from '@frozenwave/gaussians';
import { explicitRungeKutta, RK4 } from '@frozenwave/integrators';
import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { standardSolver } from '../packages/frozenwave/src/parts/solver.js';
import { relativeError } from './support/fields.js';
import { lensProblem, squareSpeedProblem } from './support/packets.js';

const TOLERANCE = 3e-3;
const fieldOf = async (problem: ProblemInput, settings: Settings = {}, solver = standardSolver()) =>
  (await solver.solve(problem, { tolerance: TOLERANCE, ...settings })).snapshots.at(-1)!.values;

const lens = lensProblem(256);
let field: Float64Array;
beforeAll(async () => void (field = await fieldOf(lens)));

it.each([1e3, 1e-3, 1e6])('gives the same field with lengths multiplied by %f', async (unit) => {
  expect(relativeError(await fieldOf(lensProblem(256, unit)), field)).toBeLessThan(1e-6);
});

it('gives the same field anywhere', async () => {
  const shift = fc.tuple(fc.integer({ min: -9999, max: 9999 }), fc.integer({ min: -9999, max: 9999 }));
  const property = fc.asyncProperty(shift, async ([x, y]) => {
    expect(relativeError(await fieldOf(lensProblem(256, 1, [x / 7, y / 7])), field)).toBeLessThan(TOLERANCE / 30);
  });
  await fc.assert(property, { seed: 1, numRuns: 3 });
});

it('is linear', async () => {
  const withData = (u: string) =>
    fieldOf(
      {
        ...squareSpeedProblem(1),
        medium: { speed: '1 + 0.1*x' },
        initial: { type: 'field', u, support: { min: [0], max: [2] } },
      },
      { tolerance: 1e-5 },
    );
  const packet = fc
    .tuple(fc.integer({ min: 70, max: 130 }), fc.integer({ min: 200, max: 900 }))
    .map(([centre, k]) => `exp(-60*(x - ${centre / 100})^2 + ${k}*i*x)`);
  const property = fc.asyncProperty(packet, packet, fc.integer({ min: 1, max: 5 }), async (a, b, factor) => {
    const [first, second] = [await withData(a), await withData(b)];
    const sum = first.map((value, i) => 1e-20 * (value + factor * second[i]));
    expect(relativeError(await withData(`1e-20*(${a} + ${factor}*${b})`), sum)).toBeLessThan(2e-5);
  });
  await fc.assert(property, { seed: 2, numRuns: 4 });
});

it.each([
  ['coarse', [0, 10, 7], [0, 20, 3]],
  ['odd and off-centre', [31, 1, 17], [3, 2, 13]],
  ['a slice', [30, 1, 1], [0, 1, 41]],
])('gives the same values on a grid that is %s', async (_name, ...axes) => {
  const edge = (last: number) =>
    axes.map(
      ([first, step, count], axis) => [0.625, -0.5][axis] + (first + last * step * (count - 1)) / [60, 40][axis],
    );
  const values = await fieldOf({
    ...lens,
    grid: { min: edge(0), max: edge(1), points: axes.map(([, , count]) => count) },
  });
  const [rows, columns] = axes.map(([first, step, count]) =>
    Array.from({ length: count }, (_, index) => first + index * step),
  );
  const expected = rows.flatMap((row) =>
    columns.flatMap((column) => [0, 1].map((part) => field[2 * (41 * row + column) + part])),
  );
  expect(relativeError(values, expected)).toBeLessThan(TOLERANCE / 4);
});

it('gives the same snapshots in one pass or in several', async () => {
  const many = await standardSolver().solve({
    ...squareSpeedProblem(1 / 256),
    times: { from: 0, to: 0.5, count: 301 },
  });
  for (const index of [0, 255, 256, 300]) {
    const alone = await fieldOf({ ...squareSpeedProblem(1 / 256), times: [index / 600] }, { tolerance: 1e-5 });
    expect(relativeError(many.snapshots[index].values, alone)).toBeLessThan(1e-3);
  }
});

it.each([1, 2])('adds up from its shards, over %i legs', async (legs) => {
  const settings = { options: { fga: { legs } }, tolerance: TOLERANCE };
  const whole = await standardSolver().solve(lens, settings);
  const sum = new Float64Array(field.length);
  const counts = [];
  for (let index = 0; index < 5; index++) {
    const { snapshots, record } = await standardSolver().solve(lens, { ...settings, shard: { index, count: 5 } });
    snapshots[0].values.forEach((value, i) => (sum[i] += value));
    counts.push(record.parameters.gaussians as number);
    expect(record.warnings.map(({ code }) => code)).toEqual(legs > 1 ? ['repeated-work'] : []);
  }
  expect(relativeError(sum, whole.snapshots[0].values)).toBeLessThan(TOLERANCE / 4);
  expect(Math.max(...counts) / Math.min(...counts)).toBeLessThan(1.5);
  if (legs === 1) expect(counts.reduce((a, b) => a + b)).toBe(whole.record.parameters.gaussians);
});

describe('with a part swapped', () => {
  it.each(['dormand-prince', 'gauss-legendre'])('agrees with the integrator %s', async (integrator) => {
    const converged = await fieldOf(lens, { options: { fga: { timeStep: 0.03 } } });
    const difference = relativeError(await fieldOf(lens, { integrator }), converged);
    expect(difference).toBeLessThan(0.4 * TOLERANCE);
    expect(difference).toBeGreaterThan(1e-7);
  });

  it('uses an integrator and a reconstructor from the container', async () => {
    const [solver, scheme, sum] = [standardSolver(), explicitRungeKutta(RK4), plainSum()];
    const used = new Set<string>();
    solver.container.register(TOKENS.integrator, {
      useValue: { order: 4, stepper: (system) => (used.add('integrator'), scheme.stepper(system)) },
    });
    solver.container.register(TOKENS.reconstructor, {
      useValue: {
        ...sum,
        addOnGrid: (...args) => (
          used.add('reconstructor'),
          sum.addOnGrid(...(args as Parameters<typeof sum.addOnGrid>))
        ),
      },
    });
    expect(relativeError(await fieldOf(lens, {}, solver), field)).toBeLessThan(TOLERANCE / 4);
    expect([...used]).toEqual(['integrator', 'reconstructor']);
  });
});
