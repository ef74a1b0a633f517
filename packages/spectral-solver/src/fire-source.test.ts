import {
  addPatch,
  componentsOf,
  type Problem,
  type ProblemInput,
  product,
  Solver,
  type Workers,
} from '@frozenwave/core';
import { equations } from '@frozenwave/equations';
import { media } from '@frozenwave/media';
import { describe, expect, it } from 'vitest';
import { onGrid, relativeError } from '../../../test/support/fields.js';
import { pointSourceField, ricker } from '../../../test/support/green.js';
import { stokesField } from '../../../test/support/stokes.js';
import { fireSource } from './fire-source.js';
import { solveLongWaves } from './long-waves.js';

const context = {
  tolerance: 1e-3,
  signal: new AbortController().signal,
  workers: { threads: 1 } as Workers,
  pause: () => Promise.resolve(),
  warn: (_code: string, message: string) => expect.fail(message),
};

const AT = [6003.3, 1998.1];
const exact = (point: readonly number[], time: number): number =>
  pointSourceField(ricker(25, 0.06), 3000, AT, point, time);
const realParts = (values: Float64Array): Float64Array => values.filter((_, i) => i % 2 === 0);

function shot(changes: Partial<ProblemInput> = {}): Promise<Problem> {
  return new Solver([equations(), media()]).prepare({
    medium: { speed: 3000 },
    sources: [{ at: AT, wavelet: { frequency: 25, delay: 0.06 } }],
    times: [0.07, 0.5],
    grid: { min: [5000, 1900], max: [7000, 2200], points: [51, 8] },
    receivers: {
      points: [
        [6040, 2010],
        [9000, 0],
      ],
      step: 0.004,
      until: 0.5,
    },
    ...changes,
  });
}

async function fire(problem: Problem) {
  const patches = [];
  const run = fireSource(problem, problem.sources, context);
  for (let step = await run.next(); ; step = await run.next()) {
    if (step.done) return { patches, ...step.value };
    patches.push(step.value);
  }
}

describe('fireSource', () => {
  it('gives the snapshots and the traces until the wavelet ends, and nothing later', async () => {
    const problem = await shot();
    const { patches, time, traces } = await fire(problem);
    expect(time).toBeGreaterThan(0.1);
    expect(time).toBeLessThan(0.115);
    expect(new Set(patches.map(({ index }) => index))).toEqual(new Set([0]));
    const field = new Float64Array(2 * product(problem.grid!.points));
    for (const patch of patches) addPatch(patch, problem.grid!.points, field);
    expect(
      relativeError(
        field,
        onGrid(problem.grid!, (point) => [exact(point, 0.07), 0]),
      ),
    ).toBeLessThan(1e-3);
    const want = Array.from({ length: 2 * 126 }, (_, i) => (i * 0.004 <= time ? exact([6040, 2010], i * 0.004) : 0));
    expect(relativeError(realParts(traces!), want)).toBeLessThan(1e-3);
  });

  it('leaves a free wave on a small power-of-two grid that resolves it', async () => {
    const { time, samples } = await fire(await shot({ times: [], receivers: { points: [[0, 0]], step: 1, until: 1 } }));
    const { grid, u, ut, carrier } = samples!;
    expect([grid.points, carrier]).toEqual([
      [32, 32],
      [0, 0],
    ]);
    const rate = (point: number[]): number => (exact(point, time + 1e-6) - exact(point, time - 1e-6)) / 2e-6;
    expect(
      relativeError(
        u,
        onGrid(grid, (point) => [exact(point, time), 0]),
      ),
    ).toBeLessThan(1e-3);
    expect(
      relativeError(
        ut,
        onGrid(grid, (point) => [rate(point), 0]),
      ),
    ).toBeLessThan(1e-3);
  });

  it("hands a solid's wave, component after component, to the solver of long waves", async () => {
    const [solid, source] = [
      { vp: 3000, vs: 2000, density: 2400 },
      { at: AT, force: [1e9, 2e9] },
    ];
    const sources = [{ ...source, wavelet: { frequency: 25, delay: 0.06 } }];
    const problem = await shot({
      equation: 'elastic',
      medium: solid,
      sources,
      receivers: undefined,
      times: [0.07, 0.15],
    });
    const { grid } = problem;
    const { patches, time, samples } = await fire(problem);
    const later = { ...problem, times: [0.15 - time], duration: 0.15 - time };
    for await (const patch of solveLongWaves(later, samples!, Infinity, { ...context, progress: () => {} }))
      patches.push({ ...patch, index: 1 });
    problem.times.forEach((due, index) => {
      const field = new Float64Array(4 * product(grid!.points));
      for (const patch of patches.filter((own) => own.index === index))
        addPatch(patch, grid!.points, componentsOf(field, 2)[patch.component!]);
      const both = onGrid(grid!, (point) => stokesField(ricker(25, 0.06), solid, source, point, due));
      const expected = [0, 1].flatMap((component) => [...both].filter((_, i) => i % 2 === component));
      expect(relativeError(realParts(field), expected)).toBeLessThan(1e-3);
    });
  });

  it('stops at the end of a problem that is shorter than the wavelet', async () => {
    expect((await fire(await shot({ times: [0.05], receivers: undefined }))).time).toBe(0.05);
  });

  it('names a medium that turns invalid within reach', async () => {
    await expect(fire(await shot({ medium: { speed: '3000 + sqrt(6100 - x)' } }))).rejects.toThrow(
      /medium\.speed: is NaN/,
    );
  });
});
