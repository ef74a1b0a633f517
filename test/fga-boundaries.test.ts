// What is FGA's own at planes: the lattice's images, the jump of the Jacobian, and the estimate of what reflection adds.
import type { ProblemInput } from '@frozenwave/core';
import { traceRays } from '@frozenwave/rays';
import { solve as solveBuilt } from 'frozenwave';
import { describe, expect, it } from 'vitest';
import { standardSolver } from '../packages/frozenwave/src/parts/solver.js';
import { relativeError } from './support/fields.js';
import { pointSourceField, ricker } from './support/green.js';
import { imagesOf, type Kind, listed, type Plane } from './support/images.js';
import { prepared } from './support/prepared.js';

const solver = standardSolver([]);
const solve = (problem: ProblemInput, tolerance: number, fga = {}, method = 'fga') =>
  solver.solve(problem, { method, tolerance, options: method === 'fga' ? { fga } : {}, threads: 1 });
const totalOf = ({ record }: Awaited<ReturnType<typeof solve>>): number => record.parameters.estimatedErrors!.total!;

describe('a source on the lattice', () => {
  it('gives the sum of its images in a guide, at receivers and in snapshots, while it sounds and after', async () => {
    const planes: Plane[] = [
      [1, 0, 'min', 'free'],
      [1, 0.6, 'max', 'rigid'],
    ];
    const [source, points, times] = [
      [0, 0.2],
      [
        [0.3, 0.05],
        [1.5, 0.6],
      ],
      [0.4, 1.8],
    ];
    const problem = {
      medium: { speed: 1 },
      boundaries: listed(planes),
      sources: [{ at: source, wavelet: { type: 'ricker', frequency: 6, delay: 0.25 } }],
      receivers: { points, step: 0.02, until: 2 },
      times,
      grid: { min: [0.1, 0], max: [1.6, 0.6], points: [16, 5] },
    };
    const { traces, snapshots } = await solve(problem, 1e-2, { launch: 'lattice' });
    const images = imagesOf(source, planes, 4);
    const exact = (point: number[], time: number): number =>
      images.reduce((sum, { at, sign }) => sum + sign * pointSourceField(ricker(6, 0.25), 1, at, point, time), 0);
    const want = points.flatMap((point) => Array.from({ length: 101 }, (_, i) => exact(point, 0.02 * i)));
    expect(relativeError(traces!.values, want)).toBeLessThan(2e-2);
    for (const { time, values } of snapshots) {
      const field = [...values.keys()].map((i) => exact([0.1 + 0.1 * Math.floor(i / 5), 0.15 * (i % 5)], time));
      expect(relativeError(values, field)).toBeLessThan(2e-2);
    }
  });
});

describe('a packet that meets a gradient at a plane', () => {
  // The medium is undefined beyond the plane.
  const packet = (type: Kind, epsilon: number, time: number): ProblemInput => ({
    equation: 'schroedinger',
    epsilon,
    medium: { potential: '0.6*x + 1e-30*sqrt(x)' },
    boundaries: [{ x: 0, side: 'min', type }],
    initial: { type: 'wkb', amplitude: 'exp(-120*(x-0.4)^2)', phase: '-x', support: { min: [0], max: [0.8] } },
    times: [time],
    grid: { min: [0], max: [1.2], points: [601] },
  });

  it.each<Kind>(['free', 'rigid'])('converges at first order after a %s one, and knows its error', async (type) => {
    const errors = [];
    for (const epsilon of [1 / 100, 1 / 400]) {
      const problem = packet(type, epsilon, 0.9);
      const got = await solve(problem, 1e-5, { width: Math.sqrt(epsilon) / 2, legs: 1 });
      const want = await solve(problem, 2e-5, {}, 'spectral');
      errors.push(relativeError(got.snapshots[0].values, want.snapshots[0].values));
      expect(Math.abs(Math.log(totalOf(got) / errors.at(-1)!))).toBeLessThan(Math.log(3));
    }
    expect(Math.abs(Math.log(errors[0] / errors[1]) / Math.log(4) - 1)).toBeLessThan(0.2);
  });

  it('is zero on a free one as it strikes', async () => {
    const { values } = (await solve(packet('free', 1 / 100, 0.36), 1e-3)).snapshots[0];
    expect(Math.hypot(values[0], values[1])).toBeLessThan(1e-4 * Math.max(...values));
  });
});

describe('a fan', () => {
  const shot = (speed: string, type: Kind, source: number[], points: number[][]): ProblemInput => ({
    medium: { speed },
    boundaries: [{ z: 0, side: 'min', type }],
    sources: [{ at: source, wavelet: { type: 'ricker', frequency: 15, delay: 0.1 } }],
    receivers: { points, step: 0.008, until: 1.2 },
  });

  it('meets its tolerance where the ghost cancels all but a hundredth of the wave', async () => {
    const { traces } = await solve(shot('2000', 'free', [0, 10], [[1500, 10]]), 1e-3);
    const fieldOf = (depth: number, i: number): number =>
      pointSourceField(ricker(15, 0.1), 2000, [0, depth], [1500, 10], 0.008 * i);
    expect(
      relativeError(
        traces!.values,
        traces!.values.map((_, i) => fieldOf(10, i) - fieldOf(-10, i)),
      ),
    ).toBeLessThan(1e-3);
  });

  it.each<Kind>(['free', 'rigid'])(
    'lets source and receiver change places under a %s plane with a gradient',
    async (type) => {
      const [a, b] = [
        [0, 900],
        [1100, 200],
      ];
      // The operator is symmetric under the weight 1 / speed^2.
      const trace = async (from: number[], to: number[], method?: string) => {
        const result = await solve(shot('2000 + 0.5*z + 1e-30*sqrt(z)', type, from, [to]), 1e-3, {}, method);
        return { result, values: result.traces!.values.map((value) => value * (2000 + 0.5 * from[1]) ** 2) };
      };
      const [there, back, exact] = [await trace(a, b), await trace(b, a), await trace(a, b, 'fd')];
      const limit = type === 'free' ? 4e-3 : 1.2e-2;
      expect(relativeError(there.values, back.values)).toBeLessThan(limit);
      expect(relativeError(there.values, exact.values)).toBeLessThan(Math.min(limit, 2 * totalOf(there.result)));
    },
  );

  it('warns of rays that graze a plane with a gradient', async () => {
    const { record } = await solve(shot('2000 - 0.3*z', 'free', [0, 300], [[2000, 100]]), 1e-3, { launch: 'fan' });
    expect(record.warnings.map(({ code }) => code)).toContain('grazing');
  });

  it('gives the same survey on two threads', async () => {
    const { sources, ...rest } = shot('2000 + 0.5*z', 'free', [0, 0], [[300, 50]]);
    const survey = {
      ...rest,
      shots: { line: { from: [0, 700], to: [900, 900], count: 60 }, wavelet: sources![0].wavelet },
    };
    const [one, two] = [await solveBuilt(survey, { threads: 1 }), await solveBuilt(survey, { threads: 2 })];
    expect(two.traces!.values).toEqual(one.traces!.values);
  });
});

it('rays for pictures stay inside the planes, and have a point on each reflection', async () => {
  const problem = await prepared(2, {
    medium: { speed: '1 + 0.3*z' },
    boundaries: listed([
      [1, -0.2, 'min', 'free'],
      [1, 0.3, 'max', 'rigid'],
    ]),
    sources: [{ at: [0, 0], wavelet: { frequency: 5, delay: 0.3 } }],
    times: [2],
  });
  const depths = traceRays(problem).flatMap(({ points }) => [...points.coordinates.subarray(points.count)]);
  expect([Math.min(...depths), Math.max(...depths)]).toEqual([-0.2, 0.3]);
});
