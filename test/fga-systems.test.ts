// FGA for systems: against Stokes's solution and the direct solvers, its order, what it keeps, and what it warns of.
import fs from 'node:fs';
import path from 'node:path';
import type { ProblemInput, Result } from '@frozenwave/core';
import { readArray } from '@frozenwave/io';
import { loadProblem } from '@frozenwave/node';
import { traceRays } from '@frozenwave/rays';
import { solve as solveBuilt } from 'frozenwave';
import { describe, expect, it } from 'vitest';
import maxwell from '../examples/maxwell.js';
import { standardSolver } from '../packages/frozenwave/src/parts/solver.js';
import { ROOT } from './support/command.js';
import { relativeError } from './support/fields.js';
import { ricker } from './support/green.js';
import { DIRAC, ownMatrix } from './support/matrices.js';
import { cube } from './support/prepared.js';
import { stokesTraces } from './support/stokes.js';

const solverOf = (matrix = DIRAC) => standardSolver([{ name: 'own', equations: [ownMatrix(matrix)] }]);
const solver = solverOf();
const solve = (problem: ProblemInput, fga = {}, tolerance = 1e-3) =>
  solver.solve(problem, { tolerance, options: { fga }, threads: 1 });
const fieldOf = ({ traces, snapshots }: Result) => (traces ?? snapshots.at(-1)!).values;
const totalOf = ({ record }: Result): number => record.parameters.estimatedErrors!.total!;

function expectEstimate(result: Result, error: number): void {
  expect(Math.abs(Math.log(totalOf(result) / error))).toBeLessThan(Math.log(3.5));
}

const SOLID = { vp: 1.8, vs: 1, density: 2 };
const wavelet = { type: 'ricker', frequency: 1, delay: 1.5 };
const MOMENT = [
  [1, 2, 0.3],
  [2, -0.5, -1],
  [0.3, -1, 0.2],
];
const cut = (matrix: number[][], d: number) => matrix.slice(0, d).map((row) => row.slice(0, d));

describe("Stokes's solution", () => {
  const DIRECTIONS = [
    [1, 0.2, 0.1],
    [0.3, -1, 0.5],
    [-0.7, 0.6, -0.6],
  ];
  async function errorAt(d: number, kind: string, distance: number, fga = {}, tolerance = 1e-3) {
    const points = cut([...DIRECTIONS], d).map((unit) => unit.map((x) => 0.1 + (distance * x) / Math.hypot(...unit)));
    const explosion = MOMENT.map((row, i) => row.map((_, j) => Number(i === j)));
    const source = {
      at: Array(d).fill(0.1),
      ...(kind.includes('force') && { force: [1, -2, 0.5].slice(0, d) }),
      ...(kind !== 'force' && { moment: cut(kind === 'explosion' ? explosion : MOMENT, d) }),
    };
    const receivers = { points, step: 0.1, until: distance + 3.5 };
    const problem = { equation: 'elastic', medium: SOLID, sources: [{ ...source, wavelet }], receivers };
    const result = await solve(problem, fga, tolerance);
    const want = stokesTraces(ricker(1, 1.5), SOLID, source, points, 0.1, result.traces!.shape[1]);
    return { result, error: relativeError(fieldOf(result), want) };
  }

  it.each([
    [2, 'force', 2.5e-3],
    [2, 'moment', 3.5e-3],
    [2, 'explosion', 4e-4],
    [2, 'force and moment', 3.5e-3],
    [3, 'force', 3e-3],
    [3, 'moment', 3.5e-3],
    [3, 'explosion', 4e-4],
  ])('is met by the fan in %i-D, ten S wavelengths from the source: %s', async (d, kind, bound) => {
    const { result, error } = await errorAt(d, kind, 10);
    expect(result.record.parameters.launch).toBe('fan');
    expect(error).toBeLessThan(bound);
    expectEstimate(result, error);
  });

  it('is missed by the fan in the near field, at second order in the wavelength over the distance', async () => {
    const [near, far] = [await errorAt(3, 'moment', 2), await errorAt(3, 'moment', 4)];
    expect(Math.log2(near.error / far.error)).toBeCloseTo(2, 0.4);
    expectEstimate(near.result, near.error);
    expect(near.result.record.warnings[0].message).toMatch(/own error.*method spectral or fd/);
  });

  it('is met in the near field by the lattice, which is chosen there', async () => {
    const { result, error } = await errorAt(2, 'moment', 0.5, {}, 3e-3);
    expect(result.record.parameters.launch).not.toBe('fan');
    expect(error).toBeLessThan(3e-3);
  });
});

const BUMP = 'exp(-30*(x^2 + y^2))';
const elasticPacket = (epsilon: number) => ({
  equation: 'elastic',
  epsilon,
  medium: { vp: '1.8 + 0.4*sin(2*y)', vs: '1 + 0.2*sin(x + 2*y)', density: '2 + 0.5*sin(2*x)' },
  initial: { type: 'wkb', amplitude: [BUMP, BUMP], phase: 'x', support: cube(2, 0.6) },
  times: [0.3],
  grid: { min: [-0.2, -0.5], max: [1, 0.5], points: [41, 21] },
});
const diracPacket = (epsilon: number) => ({
  equation: 'own',
  epsilon,
  medium: { a: '0.5 + 0.2*sin(2*y)', b: '0.3*sin(x - y)' },
  initial: { type: 'wkb', amplitude: [BUMP, 0], phase: '0.8*x', support: cube(2, 0.6) },
  times: [0.4],
  grid: { min: [-0.9, -0.7], max: [0.9, 0.7], points: [46, 36] },
});

describe('a packet with components', () => {
  it.each([
    ['elastic', elasticPacket, 5.5e-3],
    ['Dirac', diracPacket, 1.5e-3],
  ])('is right to first order in epsilon for %s waves, with its estimate', async (_, packet, bound) => {
    const errors = [];
    for (const epsilon of [1 / 64, 1 / 256]) {
      const result = await solve(packet(epsilon), { width: Math.sqrt(epsilon), legs: 1 });
      const want = await solver.solve(packet(epsilon), { method: 'spectral', threads: 1 });
      errors.push(relativeError(fieldOf(result), fieldOf(want)));
      expectEstimate(result, errors.at(-1)!);
    }
    expect(errors[1]).toBeLessThan(bound);
    expect(Math.abs(Math.log2(errors[0] / errors[1]) / 2 - 1)).toBeLessThan(0.2);
  });

  it.each([1, 3])('keeps the norm of a spinor over %i legs', async (legs) => {
    const { snapshots } = await solve({ ...diracPacket(1 / 256), times: [0, 0.4] }, { legs });
    const [before, after] = snapshots.map(({ values }) => Math.hypot(...values));
    expect(Math.abs(after / before - 1)).toBeLessThan(1e-3);
  });

  it('keeps its elastic energy', async () => {
    // Kinetic and strain energy are equal in a travelling packet, so the energy is the integral of density |u_t|^2.
    const [lag, grid] = [1e-3, { min: [-0.7, -0.8], max: [1.3, 0.8], points: [51, 41] }];
    const { snapshots } = await solve({ ...elasticPacket(1 / 256), times: [0, lag, 0.3, 0.3 + lag], grid });
    const [before, after] = [0, 2].map((first) =>
      snapshots[first].values.reduce((sum, value, i) => {
        const x = -0.7 + 0.04 * Math.floor(i / (4 * 41));
        return sum + (2 + 0.5 * Math.sin(2 * x)) * (snapshots[first + 1].values[i] - value) ** 2;
      }, 0),
    );
    expect(Math.abs(after / before - 1)).toBeLessThan(3e-3);
  });

  it('is the scalar one, if its matrix is 1 x 1', async () => {
    const potential = '0.3*sin(2*x)';
    const initial = { type: 'wkb', amplitude: 'exp(-30*x^2)', phase: 'x', support: cube(1, 0.7) };
    const common = { epsilon: 1 / 128, times: [0.8], grid: { min: [0], max: [1.4], points: [201] } };
    const settings = { tolerance: 1e-5, options: { fga: { order: 1, width: 0.1, legs: 1 } } };
    const scalar = await solver.solve(
      { ...common, equation: 'schroedinger', medium: { potential }, initial },
      settings,
    );
    const matrix = await solverOf([['px^2 / 2 + b']]).solve(
      { ...common, equation: 'own', medium: { b: potential }, initial: { ...initial, amplitude: [initial.amplitude] } },
      settings,
    );
    expect(relativeError(fieldOf(matrix), fieldOf(scalar))).toBeLessThan(2e-5);
  });

  it('is the same on one thread and on three', async () => {
    const problem = { ...elasticPacket(1 / 2048), grid: { min: [0.2, -0.3], max: [0.7, 0.3], points: [21, 21] } };
    const on = (threads: number) => solveBuilt(problem, { threads, options: { fga: { latticeStep: 0.8 } } });
    const [one, three] = [await on(1), await on(3)];
    expect(three.record.threadsUsed).toBeGreaterThan(1);
    expect(relativeError(fieldOf(three), fieldOf(one))).toBeLessThan(1e-12);
  });

  it('has its rays drawn from whichever component holds it', async () => {
    const packet = elasticPacket(1 / 64);
    const problem = await solver.prepare({ ...packet, initial: { ...packet.initial, amplitude: [0, BUMP] } });
    for (const { points } of traceRays(problem, { count: 8, steps: 2 }))
      expect(Math.hypot(points.coordinates[0], points.coordinates[points.count])).toBeLessThan(0.37);
  });
});

describe('a ray that twists', () => {
  const folder = path.join(ROOT, 'test/fixtures/twisting');
  it.each([
    ['shear', 0.04],
    ['light', 0.025],
  ])('turns the polarisation of %s as in the spectral solver', async (name, bound) => {
    const { problem } = await loadProblem(path.join(folder, `${name}.yaml`));
    const file = path.join(folder, `${name}.npy`);
    const want = await readArray(fs.readFileSync(file), { file });
    const result = await standardSolver([maxwell]).solve(problem, { tolerance: 2e-2, threads: 1 });
    const error = relativeError(fieldOf(result), want.values);
    expect(error).toBeLessThan(bound);
    expectEstimate(result, error);
  });
});

describe('an elastic shot in a gradient', () => {
  const times = (matrix: number[][], vector: number[]) =>
    matrix.map((row) => row.reduce((sum, entry, j) => sum + entry * vector[j], 0));
  function shot(turn: number[][]) {
    const d = turn.length;
    const along = (vector: number[]) =>
      times(turn, vector)
        .map((part, axis) => `(${part})*${'xyz'[axis]}`)
        .join(' + ');
    const [u, v] = [along([0.2, 1, 0.3]), along([1, 0, -0.5])];
    const points = [
      [7, 3, 2],
      [-2, 8, -3],
    ].map((point) => times(turn, point));
    // R M R^T, for a symmetric M.
    const moment = turn.map((row) => times(turn, times(cut(MOMENT, d), row)));
    return {
      equation: 'elastic',
      medium: { vp: `1.8 + 0.03*(${u})`, vs: `1 + 0.1*sin(0.15*(${u})) + 0.005*(${v})`, density: `2 + 0.02*(${v})` },
      sources: [{ at: Array(d).fill(0), moment, wavelet }],
      receivers: { points, step: 0.1, until: 11.5 },
    };
  }
  const [c, s] = [Math.cos(0.83), Math.sin(0.83)];
  const TURN = [
    [c, -s, 0],
    [s, c, 0],
    [0, 0, 1],
  ];
  const identity = (d: number) => cut(TURN, d).map((row, i) => row.map((_, j) => Number(i === j)));
  const tilted = TURN.map(([x, y, z]) => [x, 0.6 * y - 0.8 * z, 0.8 * y + 0.6 * z]);

  it.each([
    [2, cut(TURN, 2)],
    [3, tilted],
  ])('turns with the problem in %i-D', async (d, turn) => {
    const [plain, turned] = [fieldOf(await solve(shot(identity(d)))), fieldOf(await solve(shot(turn)))];
    const want = Array.from({ length: plain.length / d }, (_, i) =>
      times(turn, [...plain.subarray(d * i, d * (i + 1))]),
    );
    expect(relativeError(turned, want.flat())).toBeLessThan(1e-3);
  });

  it('agrees with finite differences, within its estimate', async () => {
    const result = await solve(shot(identity(2)));
    const error = relativeError(fieldOf(result), fieldOf(await solver.solve(shot(identity(2)), { method: 'fd' })));
    expect(error).toBeLessThan(1e-2);
    expectEstimate(result, error);
  });
});

describe('what FGA leaves out of a system', () => {
  it('is told with its place, where a ray nears a crossing', async () => {
    // The two levels are closest at x = 0.5.
    const levels = [
      ['px^2 / 2 + (x - 0.5)', 0.05],
      [0.05, 'px^2 / 2 - (x - 0.5)'],
    ];
    const problem = {
      equation: 'own',
      epsilon: 1 / 128,
      initial: { type: 'wkb', amplitude: ['exp(-100*x^2)', 0], phase: '1.5*x', support: cube(1, 0.4) },
      times: [0.6],
      grid: { min: [0.4], max: [1.4], points: [101] },
    };
    const { record } = await solverOf(levels as string[][]).solve(problem, { force: true });
    const { message } = record.warnings.find(({ code }) => code === 'crossing')!;
    expect(Number(/eigenvalues at \(?([\d.]+)/.exec(message)![1])).toBeCloseTo(0.5, 1);
    await expect(solverOf(levels as string[][]).solve(problem)).rejects.toThrow(/crossing.*spectral/);
  });

  it('is told where the medium converts P and S', async () => {
    const { record } = await solve(elasticPacket(1 / 32), {}, 1e-2);
    expect(record.warnings.map(({ code }) => code)).toContain('conversion');
  });

  it.each([
    ['at the source', 0],
    ['along the rays', 'min(1, max(0, 2 - x / 2))'],
  ])('is refused for a fluid %s', async (_, vs) => {
    const problem = {
      equation: 'elastic',
      medium: { ...SOLID, vs },
      sources: [{ at: [0, 0], force: [1, 0], wavelet }],
      receivers: { points: [[8, 0]], step: 0.1, until: 8 },
    };
    await expect(solve(problem)).rejects.toThrow(/S wave has no speed.*method fd/);
  });

  it("is refused with the paper's split", async () => {
    await expect(solve(elasticPacket(1 / 64), { split: 'wkb' })).rejects.toThrow(/fga.split.*scalar equations/);
  });
});
