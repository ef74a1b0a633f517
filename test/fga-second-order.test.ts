// The second order on a lattice, long runs and long waves, and runs that must stop.
import { ComputationError, type ProblemInput, type Result, type Settings } from '@frozenwave/core';
import { describe, expect, it } from 'vitest';
import { standardSolver } from '../packages/frozenwave/src/parts/solver.js';
import { onGrid, relativeError } from './support/fields.js';
import { lensProblem } from './support/packets.js';
import { cube } from './support/prepared.js';

const solve = (problem: ProblemInput, settings?: Settings) => standardSolver().solve(problem, settings);
const outputOf = ({ snapshots, traces }: Result) => (traces ?? snapshots.at(-1)!).values;

/** Gives the way to run FGA on the problem, and to hold it against the spectral solver. */
async function against(problem: ProblemInput, tolerance: number) {
  const exact = outputOf(await solve(problem, { method: 'spectral', tolerance }));
  return async (fga = {}, settings: Settings = {}) => {
    const result = await solve(problem, { ...settings, options: { fga } });
    const { parameters, warnings } = result.record;
    const error = relativeError(outputOf(result), exact);
    return { error, estimate: parameters.estimatedErrors!.total!, parameters, warnings };
  };
}

const well = (epsilon: number, potential: string, time: number): ProblemInput => ({
  equation: 'schroedinger',
  epsilon,
  medium: { potential },
  initial: { amplitude: 'exp(-(x - 0.8)^2/(2*eps))', phase: '0', support: { min: [-0.2], max: [1.8] } },
  times: [time],
  grid: { min: [-1.6], max: [1.6], points: [641] },
});

describe('with a width of sqrt(epsilon)', () => {
  it.each([
    ['a wave through a caustic', (epsilon: number) => lensProblem(1 / epsilon), [1 / 512, 1 / 1024], 0.7, 3e-5],
    ['Schroedinger', (epsilon: number) => well(epsilon, 'x^2/2 + x^4/4', 3), [1 / 200, 1 / 800], 1, 1e-7],
  ])('%s converges at order 2', async (_name, problemAt, epsilons, factor, tolerance) => {
    const errors = [];
    for (const epsilon of epsilons) {
      const run = await against(problemAt(epsilon), 10 * tolerance);
      errors.push((await run({ order: 2, legs: 1, width: factor * Math.sqrt(epsilon) }, { tolerance })).error);
    }
    expect(Math.abs(Math.log(errors[0] / errors[1]) / Math.log(epsilons[0] / epsilons[1]) - 2)).toBeLessThan(0.2);
  });
});

it.each([
  ['snapshots', {}, 1],
  ['snapshots across legs', {}, 3],
  ['traces', { receivers: { line: { from: [1, -0.2], to: [1, 0.2], count: 9 }, step: 0.01, until: 1.4 } }, 1],
  [
    'traces across legs',
    { receivers: { line: { from: [1, -0.2], to: [1, 0.2], count: 9 }, step: 0.01, until: 1.4 } },
    2,
  ],
])('the second order gains a factor of 5 on %s', async (_name, outputs, legs) => {
  const run = await against({ ...lensProblem(192), ...outputs }, 1e-3);
  const [first, second] = [await run({ order: 1, legs }), await run({ legs }, { tolerance: 3e-4 })];
  expect(second.parameters.order).toBe(2);
  expect(second.error).toBeLessThan(first.error / 5);
});

it('meets the tolerance with narrow Gaussians, whose fanning rays enlarge the aliases of a checkerboard', async () => {
  const problem = {
    medium: { speed: 1 },
    initial: { amplitude: 'exp(-(x^2 + y^2)/8)', phase: '2*pi*x', support: cube(2, 10) },
    times: [25],
    grid: { min: [0, -25], max: [40, 25], points: [81, 61] },
  };
  const { error, estimate } = await (await against(problem, 1e-4))({ width: 1.25, legs: 1 });
  expect(error).toBeLessThan(6e-4);
  expect(Math.abs(Math.log(estimate / error))).toBeLessThan(Math.log(2));
});

it('leaves out of the estimate of traces what goes wrong after the wave has passed', async () => {
  const receivers = { line: { from: [0.35, -0.1], to: [0.35, 0.1], count: 5 }, step: 0.01, until: 1.4 };
  const { times: _times, grid: _grid, ...packet } = lensProblem(192);
  const settings = [{ order: 1, legs: 1, width: 0.06 }, { tolerance: 3e-4 }] as const;
  const { error, estimate } = await (await against({ ...packet, receivers }, 1e-4))(...settings);
  const whole = await (await against(lensProblem(192), 1e-3))(...settings);
  expect(estimate).toBeLessThan(whole.estimate / 2);
  expect(Math.abs(Math.log(estimate / error))).toBeLessThan(Math.log(3));
});

it('stays at first order where that meets the tolerance', async () => {
  const { record } = await solve(lensProblem(256), { tolerance: 3e-2 });
  expect(record.parameters.order).toBe(1);
});

it('adds the errors of the legs in a guide in phase', async () => {
  const problem = {
    epsilon: 1 / 96,
    medium: { speed: '1.5 - 0.5*exp(-4*y^2)' },
    initial: { amplitude: 'exp(-50*(x^2 + (y - 0.1)^2))', phase: 'x', support: cube(2, 0.65) },
    times: [4],
    grid: { min: [3.3, -0.6], max: [4.7, 0.6], points: [71, 41] },
  };
  const { error, estimate } = await (await against(problem, 1e-2))({ order: 1, legs: 6 }, { tolerance: 5e-3 });
  expect(estimate / error).toBeGreaterThan(0.7);
  expect(estimate / error).toBeLessThan(2);
});

describe('in a long run', () => {
  it('a coherent state comes back after 64 periods', async () => {
    const problem = well(0.01, 'x^2/2', 128 * Math.PI);
    const result = await solve(problem);
    const start = onGrid(result.record.grid!, ([x]) => [Math.exp(-50 * (x - 0.8) ** 2), 0]);
    expect(relativeError(outputOf(result), start)).toBeLessThan(1e-3);
    expect(result.record.warnings).toEqual([]);
  });

  it('a packet that has spread round an anharmonic well keeps the second order', async () => {
    const { error, estimate } = await (await against(well(0.01, 'x^2/2 + x^4/10', 80), 1e-4))({ legs: 1 });
    expect(error).toBeLessThan(2.5e-3);
    expect(error).toBeLessThan(estimate);
  });
});

describe('long waves', () => {
  const line = (speed: string, data: object, time: number): ProblemInput => ({
    medium: { speed },
    initial: { type: 'field', ...data, support: cube(1, 0.2) },
    times: [time],
    grid: { ...cube(1, 1.5 * time), points: [2001] },
  });

  it.each([
    ['a push', line('1 + 0.1*sin(2*x)', { ut: 'exp(-(x/0.03)^2)' }, 2)],
    ['a bump', line('1 + 0.1*sin(2*x)', { u: 'exp(-(x/0.03)^2)' }, 2)],
    ['a push in a medium that varies under it', line('1 + 0.1*sin(15*x + 1)', { ut: 'exp(-(x/0.03)^2)' }, 3)],
    [
      'a bump in 2-D',
      {
        medium: { speed: '1 + 0.1*sin(2*x)*cos(y)' },
        initial: { type: 'field', u: 'exp(-(x^2 + y^2)/0.05^2)', support: cube(2, 0.25) },
        times: [0.8],
        grid: { ...cube(2, 1.1), points: [89, 89] },
      },
    ],
  ])('of %s go to a direct solve', async (_name, problem) => {
    const { error, parameters, warnings } = await (await against(problem, 3e-4))({}, { tolerance: 3e-3 });
    expect(error).toBeLessThan(3e-3);
    expect(parameters.directBelow).toBeGreaterThan(0);
    expect(warnings).toEqual([]);
  });

  it('keep their plateau through the many slabs of the spectral solver', async () => {
    const problem = line('1 + 0.05*sin(0.7*x)', { ut: 'exp(-(x/0.02)^2)' }, 12);
    const exact = outputOf(await solve(problem, { method: 'fd', tolerance: 1e-3 }));
    expect(relativeError(outputOf(await solve(problem, { method: 'spectral' })), exact)).toBeLessThan(1e-3);
  });
});

describe('a problem that FGA cannot solve', () => {
  const problem = well(0.01, 'x^2/2 - 0.3*sech(x/0.01)^2', 3);

  it('stops the run, and names the method that can', async () => {
    const error = await solve(problem).catch((caught) => caught);
    expect(error).toBeInstanceOf(ComputationError);
    expect(error.message).toMatch(/spectral or fd.*--force/);
  });

  it('gives its field when forced, with a warning', async () => {
    // Its rays are chaotic, so a free choice of legs hangs on rounding, and takes from five to fifty seconds.
    const { record } = await solve(problem, { force: true, options: { fga: { legs: 1 } } });
    expect(record.parameters.estimatedErrors!.total).toBeGreaterThan(0.3);
    expect(record.warnings).not.toEqual([]);
  });
});

it('tells a survey of a reflector of 1 %', async () => {
  const { record } = await solve({
    medium: { speed: '2000*(1 + 0.02*step(z - 500))' },
    sources: [{ at: [0, 0], wavelet: { frequency: 30 } }],
    receivers: { line: { from: [100, 0], to: [800, 0], count: 8 }, step: 0.004, until: 0.9 },
  });
  expect(record.warnings.find(({ code }) => code === 'rough-medium')?.message).toMatch(
    /reflects up to (0.9\d|1|1.1) %/,
  );
});

it('does not tell a lens at epsilon = 1e-9 to raise its frequency', async () => {
  const initial = { amplitude: 'exp(-(x^2 + y^2)/eps)', phase: 'x', support: cube(2, 1.5e-4) };
  const problem = { ...lensProblem(1), epsilon: 1e-9, initial, grid: undefined, times: undefined };
  const { record } = await solve({ ...problem, times: [0.5], grid: { ...cube(2, 1), points: [3, 3] } });
  expect(record.warnings.map(({ code }) => code)).not.toContain('low-frequency');
});
