// A field that is off comes with a warning, and a problem that makes no sense with an error.
import { InputError, LimitError, type ProblemInput, UnsupportedError } from '@frozenwave/core';
import { expect, it } from 'vitest';
import { standardSolver } from '../packages/frozenwave/src/parts/solver.js';
import { lensProblem, squareSpeedProblem } from './support/packets.js';
import { cube } from './support/prepared.js';

const solve = (problem: ProblemInput, fga = {}) => standardSolver().solve(problem, { force: true, options: { fga } });

async function warningsOf(problem: ProblemInput, fga = {}) {
  const { record } = await solve(problem, fga);
  return Object.fromEntries(record.warnings.map(({ code, message }) => [code, message]));
}

const packetIn = (medium: ProblemInput['medium'], rest: ProblemInput = {}): ProblemInput => ({
  epsilon: 1 / 256,
  medium,
  initial: { amplitude: 'exp(-100*x^2)', phase: 'x', support: { min: [-0.5], max: [0.5] } },
  times: [1.5],
  grid: { min: [-2], max: [3], points: [201] },
  ...rest,
});

it('warns of a low frequency, with the scales', async () => {
  const warnings = await warningsOf({ ...lensProblem(36), times: [2.5] }, { bands: 1 });
  expect(warnings['low-frequency']).toMatch(/wavelengths of [\d.]+, and the medium varies over [\d.]+/);
});

it.each([
  ['a jump in speed', { speed: '1 + step(x - 1)' }, {}],
  ['a faint grating at the Bragg wavenumber', { speed: '1 + 0.003*sin(512*x)' }, {}],
  ['a thin wall in a potential', { potential: '0.2*(step(x - 0.7) - step(x - 0.71))' }, { equation: 'schroedinger' }],
])('warns that %s reflects', async (_name, medium, rest) => {
  expect((await warningsOf(packetIn(medium, rest)))['rough-medium']).toMatch(/carries no reflections/);
});

it('warns of a kink that the wave crosses obliquely, and knows the error', async () => {
  const problem = {
    epsilon: 1 / 100,
    medium: { speed: '1 + 0.1*max(0, y - 0.4)' },
    initial: { amplitude: 'exp(-50*(x^2+y^2))', phase: '0.8*x + 0.6*y', support: cube(2, 0.5) },
    times: [1.3],
    grid: { min: [0, 0], max: [1.6, 1.6], points: [9, 9] },
  };
  const { record } = await solve(problem);
  expect(record.warnings.find(({ code }) => code === 'rough-medium')?.message).toMatch(/crosses a kink/);
  // The distance to the spectral solution is 0.032.
  expect((record.parameters.estimatedErrors as any).asymptotic).toBeCloseTo(0.04, 2);
});

it('minds a kink in a potential, but not one in the speed that is met head on', async () => {
  const potential = packetIn({ potential: '0.3*abs(x - 0.7)' }, { equation: 'schroedinger' });
  expect((await warningsOf(potential))['rough-medium']).toMatch(/crosses a kink/);
  expect(await warningsOf(packetIn({ speed: '1 + 0.5*max(0, x - 0.7)' }))).toEqual({});
});

it('warns of a scatterer that is far smaller than the wave', async () => {
  const problem = {
    epsilon: 1 / 80,
    medium: { speed: '1 - 0.05*exp(-((x - 0.7)^2 + y^2)/0.03^2)' },
    initial: { amplitude: 'exp(-40*x^2 - 8*y^2)', phase: 'x', support: { min: [-0.45, -1], max: [0.45, 1] } },
    times: [1.2],
    grid: { min: [0, -1], max: [1.8, 1], points: [9, 9] },
  };
  const { record } = await standardSolver().solve(problem, { tolerance: 3e-2, force: true });
  // The distance to the spectral solution is about 0.1. The code depends on whether a scanned ray meets the scatterer.
  expect((record.parameters.estimatedErrors as any).asymptotic).toBeGreaterThan(0.06);
  expect(record.warnings).toContainEqual({
    code: expect.stringMatching(/^(low-frequency|rough-medium)$/),
    message: expect.stringContaining('not high-frequency for this problem'),
  });
});

it('finds next to no reflection in a smooth medium', async () => {
  const { record } = await solve({ ...squareSpeedProblem(1 / 256), times: [1] });
  expect((record.parameters.estimatedErrors as any).reflection).toBeLessThan(3e-4);
});

it.each([
  [5, ['faint']],
  [1, []],
])('warns of traces only if they are noise: a receiver at %i', async (x, codes) => {
  const receivers = { points: [[x]], step: 0.01, until: 1.5 };
  const problem = packetIn({ speed: 1 }, { times: undefined, grid: undefined, receivers });
  expect(Object.keys(await warningsOf(problem))).toEqual(codes);
});

it('names the least `smooth` that mends a rough model', async () => {
  const values = Array.from({ length: 400 }, (_, index) => 1 + 0.1 * Math.sin(index * index));
  const model = { values, shape: [400], spacing: [0.01], origin: [-1] };
  const message = (await warningsOf(packetIn({ speed: model })))['rough-medium'];
  const [, smooth] = /`smooth: ([\d.]+)` in medium.speed, which changes it by [\d.]+ % on average/.exec(message)!;
  const codesAt = async (length: number) =>
    Object.keys(await warningsOf(packetIn({ speed: { ...model, smooth: length } })));
  expect(await codesAt(Number(smooth))).not.toContain('rough-medium');
  expect(await codesAt(Number(smooth) / 2)).toContain('rough-medium');
});

it.each([
  [{ latticeStep: 1.4 }, /lattice is too coarse/],
  [{ maxGaussians: 500 }, /lattice is too coarse/],
  [{ timeStep: 0.4 }, /time step is too long/],
  [{ cutoff: 0.1 }, /`cutoff`/],
])('warns that %o misses the tolerance', async (fga, cause) => {
  expect((await warningsOf(lensProblem(256), fga)).tolerance).toMatch(cause);
});

it('warns when the grid sees next to nothing', async () => {
  const far = packetIn({ speed: 1 }, { grid: { min: [5], max: [6], points: [11] } });
  expect(Object.keys(await warningsOf(far))).toEqual(['faint']);
});

it.each(['x - 0.1', 'sqrt(1 - x)', '1 - 2*step(x - 1)'])('refuses the speed %s', async (speed) => {
  const error = await solve(packetIn({ speed }, { times: [3] })).catch((caught) => caught);
  expect(error).toBeInstanceOf(InputError);
  expect(error.key).toBe('medium.speed');
});

it('does not mind an invalid speed where the wave never goes', async () => {
  expect(
    await warningsOf(packetIn({ speed: 'sqrt(4 - x)/2' }, { grid: { min: [0], max: [9], points: [91] } })),
  ).toEqual({});
});

it('refuses what is past its limits, or needs a phase that is not there', async () => {
  await expect(solve(lensProblem(256), { latticeStep: 1e-3 })).rejects.toThrow(LimitError);
  await expect(solve(lensProblem(256), { width: 1e-6 })).rejects.toThrow(LimitError);
  await expect(solve(lensProblem(256), { width: 1e6 })).rejects.toThrow(LimitError);
  const initial = { type: 'field', u: 'exp(-100*(x-0.5)^2 + 200*i*x)', support: { min: [0], max: [1] } };
  await expect(solve({ ...squareSpeedProblem(1), initial }, { split: 'wkb' })).rejects.toThrow(UnsupportedError);
});

it('gives zeros for zero data', async () => {
  const initial = { type: 'field', u: 0, support: { min: [0], max: [1] } };
  const { snapshots } = await solve(packetIn({ speed: 1 }, { initial }));
  expect(new Set(snapshots[0].values)).toEqual(new Set([0]));
});

it('does not blame a smooth medium for aliases that are far below its own error', async () => {
  const problem = {
    epsilon: 1 / 100,
    medium: { speed: '1.5 + 0.5*tanh(2*(x - 0.8))' },
    initial: { amplitude: 'exp(-50*x^2)', phase: 'x', support: cube(1, 0.6) },
    times: [0, 0.6, 1.2],
    grid: { min: [-0.6], max: [2.8], points: [171] },
  };
  const options = { fga: { order: 1, width: 0.1, legs: 1 } };
  const { record } = await standardSolver().solve(problem, { tolerance: 1e-4, options });
  expect(record.parameters.estimatedErrors!.lattice).toBeGreaterThan(1.1e-4);
  expect(record.warnings).toEqual([]);
});
