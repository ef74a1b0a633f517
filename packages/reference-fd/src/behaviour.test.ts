import {
  ComputationError,
  InputError,
  LimitError,
  type ProblemInput,
  Solver,
  UnsupportedError,
} from '@frozenwave/core';
import { equations } from '@frozenwave/equations';
import { constantFunction } from '@frozenwave/functions';
import { media } from '@frozenwave/media';
import { expect, it } from 'vitest';
import { builtIn } from '../../../test/support/equations.js';
import { onGrid, relativeError } from '../../../test/support/fields.js';
import { pointSourceField, ricker } from '../../../test/support/green.js';
import { finiteDifferences, type MeshField } from './index.js';
import { sincReconstructor } from './reconstructor.js';

/** u_tt = Lap u + 1000 u, whose long waves grow like exp(31 t). */
const growing: ReturnType<typeof builtIn> = {
  ...builtIn('wave'),
  name: 'growing',
  async create(options, context) {
    const wave = await builtIn('wave').create(options, context);
    return { ...wave, operator: { ...wave.operator!, potential: constantFunction(1, -1000) } };
  },
};

function solve(problem: ProblemInput, fd: Record<string, unknown> = {}, tolerance = 1e-3) {
  const solver = new Solver([equations(), media(), finiteDifferences(), { name: 'test', equations: [growing] }]);
  return solver.solve(problem, { tolerance, options: { fd } });
}

const PULSE: ProblemInput = {
  medium: { speed: 1 },
  initial: { type: 'field', u: 'exp(-20*x^2)*cos(40*x)', support: { min: [-1.2], max: [1.2] } },
  times: [1],
  grid: { min: [-2], max: [2], points: [101] },
};
const failure = (run: Promise<unknown>): Promise<Error> =>
  run.then(() => new Error('It did not fail.')).catch((e) => e);
const codesOf = async (run: ReturnType<typeof solve>) => (await run).record.warnings.map(({ code }) => code);

it('refuses what cannot fit, and names FGA', async () => {
  const source = { at: [0, 0, 0], wavelet: { type: 'ricker', frequency: 1000 } };
  const receivers = { points: [[3, 3, 3]], step: 0.1, until: 6 };
  const large = await failure(solve({ medium: { speed: 1 }, sources: [source], receivers }));
  const slow = await failure(solve(PULSE, { maxHours: 1e-12 }));
  expect([large, slow]).toEqual([expect.any(LimitError), expect.any(LimitError)]);
  expect(large.message).toMatch(/^fd\.maxGigabytes: .* GB.*FGA/);
  expect(slow.message).toMatch(/^fd\.maxHours: .*FGA/);
});

it('warns of a forced mesh with too few points, by about the true error', async () => {
  const [coarse, fine] = [await solve(PULSE, { order: 4, spacing: 0.01 }), await solve(PULSE, { spacing: 0.01 })];
  expect(fine.record.warnings).toEqual([]);
  expect(coarse.record.warnings).toMatchObject([{ code: 'coarse-mesh', message: /points a wavelength/ }]);
  const told = Number(/may reach ([\d.e-]+)\./.exec(coarse.record.warnings[0].message)![1]);
  const error = relativeError(coarse.snapshots[0].values, fine.snapshots[0].values);
  expect(told / error).toSatisfy((ratio: number) => ratio > 1 && ratio < 4);
  expect(await codesOf(solve(PULSE, { scheme: 'leapfrog', timeStep: 0.01 }))).toEqual(['coarse-time-step']);
});

it.each([
  [2, 1],
  [4, Math.sqrt(3) / 2],
])('holds a time step to the stability limit of order %i', async (order, courant) => {
  const options = { order, spacing: 0.002, scheme: 'leapfrog' };
  const { record } = await solve(PULSE, { ...options, timeStep: 0.999 * courant * 0.002 });
  expect(record.parameters.stabilityLimit).toBeCloseTo(courant * 0.002, 9);
  const error = await failure(solve(PULSE, { ...options, timeStep: 1.001 * courant * 0.002 }));
  expect(error).toMatchObject({ name: 'InputError', key: 'fd.timeStep', message: /stability limit/ });
});

it('stops when the solution blows up', async () => {
  const error = await failure(solve({ ...PULSE, equation: 'growing', times: [3] }));
  expect(error).toBeInstanceOf(ComputationError);
  expect(error.message).toMatch(/blew up near t = /);
});

it('names bad options, and a medium that is invalid where the wave goes', async () => {
  for (const [key, value] of [
    ['order', 5],
    ['order', 18],
    ['spacing', [0.1, 0.1]],
    ['spacing', 0],
  ] as const)
    expect(await failure(solve(PULSE, { [key]: value }))).toMatchObject({ name: 'InputError', key: `fd.${key}` });
  const quantum = { ...PULSE, equation: 'schroedinger', medium: { potential: 0 } };
  expect(await failure(solve(quantum, { scheme: 'leapfrog' }))).toBeInstanceOf(UnsupportedError);
  const error = await failure(solve({ ...PULSE, medium: { speed: (x) => (x < 1.5 ? 1 : NaN) } }));
  expect(error).toBeInstanceOf(InputError);
  expect(error).toMatchObject({ key: 'medium.speed' });
});

it('refines the mesh for a sharp interface, and warns if it may not', async () => {
  const problem = { ...PULSE, medium: { speed: '1.5 + 0.5*tanh(300*(x-1.3))' }, times: [1.7] };
  const [chosen, fine] = [await solve(problem), await solve(problem, { spacing: 1e-3 }, 1e-5)];
  expect(chosen.record.warnings).toEqual([]);
  expect(relativeError(chosen.snapshots[0].values, fine.snapshots[0].values)).toBeLessThan(1e-3);
  expect(await codesOf(solve(problem, { spacing: 0.012 }))).toEqual(['rough-medium']);
});

it('cuts off a speed that runs away, and warns that the wave goes there', async () => {
  const channel = {
    epsilon: 1 / 16,
    medium: { speed: '1 + 0.01*(exp(-3*z) + exp(3*z))' },
    initial: { type: 'wkb', amplitude: 'exp(-3*(x^2+z^2))', phase: 'z', support: { min: [-2, -1.4], max: [2, 1.4] } },
    times: [1.5],
    grid: { min: [0, -1], max: [2, 1], points: [5, 5] },
  };
  expect(await codesOf(solve(channel, { maxHours: 0.01 }, 0.1))).toContain('unbounded-speed');
});

it.each([1, 2])('is right next to an acting source in %i-D, or else warns', async (dimension) => {
  const at = [0.013, -0.02].slice(0, dimension);
  const points = [0.02, 0.1, 0.4].map((x) => at.with(0, x));
  const grid = { min: at.map(() => -0.5), max: at.map(() => 0.5), points: at.map(() => 14) };
  const problem = {
    medium: { speed: 2 },
    sources: [{ at, wavelet: { type: 'ricker', frequency: 2, delay: 0.8 } }],
    receivers: { points, step: 0.04, until: 1.6 },
    times: [0.85],
    grid,
  };
  const exact = (point: number[], time: number): number => pointSourceField(ricker(2, 0.8), 2, at, point, time);
  const { snapshots, traces, record } = await solve(problem);
  expect(record.warnings).toEqual([]);
  expect(
    relativeError(
      snapshots[0].values,
      onGrid(grid, (point) => exact(point, 0.85)),
    ),
  ).toBeLessThan(1e-3);
  const expected = points.flatMap((point) => Array.from({ length: 41 }, (_, n) => exact(point, 0.04 * n)));
  expect(relativeError(traces!.values, expected)).toBeLessThan(1e-3);
  expect(await codesOf(solve(problem, { spacing: 0.1 }))).toEqual(['near-source']);
});

it('gives zeros for vanishing data, and on a grid that the wave never reaches', async () => {
  const receivers = { points: [[50]], step: 0.5, until: 1 };
  for (const change of [{ initial: { ...PULSE.initial, u: '0' } }, { grid: { min: [50], max: [51], points: [101] } }]) {
    const { snapshots, traces } = await solve({ ...PULSE, receivers, ...change });
    expect([...snapshots[0].values, ...traces!.values].map(Math.abs)).toEqual(Array(104).fill(0));
  }
});

it('interpolates a mesh field at any point', async () => {
  const mesh = { min: [0, 0], max: [39, 49], points: [40, 50] };
  const wave = ([x, y]: number[]): number => Math.cos(1.5 * x - 0.7 * y);
  const parts = [Float64Array.from(onGrid(mesh, wave))];
  const field: MeshField = { kind: 'mesh-field', mesh, parts, scale: 3, occupancy: [0.5, 0.25], near: [] };
  const out = new Float64Array(2);
  const points = { count: 1, coordinates: Float64Array.of(19.37, 25.81) };
  await sincReconstructor.addAtPoints(field, points, out, { tolerance: 1e-6, pause: async () => {} } as any);
  expect([...out]).toEqual([expect.closeTo(3 * wave([19.37, 25.81]), 6), 0]);
});
