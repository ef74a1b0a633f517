import { describe, expect, it } from 'vitest';
import { halves, solveByFd as solve, standing, tracesOf } from '../../../test/support/fd.js';
import { relativeError } from '../../../test/support/fields.js';
import { pointSourceField, ricker } from '../../../test/support/green.js';

describe('absorbing layers', () => {
  /** A source in a corner of a flat strip, watched for many crossings, in units of `length` and `time`. */
  async function reflected(
    tolerance: number,
    frequency: number,
    { length = 1, time = 1, domain = true, density = '1' } = {},
  ) {
    const [speed, delay] = [length / time, (1.6 * time) / frequency];
    const scaled = (point: number[]): number[] => point.map((x) => x * length);
    const [at, ...points] = [
      [0.03, 0.02],
      [3.97, 0.01],
      [2.5, 0.97],
    ].map(scaled);
    const receivers = { points, step: (0.2 * time) / frequency, until: 2 * delay + 9 * time };
    const { traces, record } = await solve(
      {
        equation: 'acoustic',
        medium: { speed, density },
        sources: [{ at, wavelet: { type: 'ricker', frequency: frequency / time, delay } }],
        receivers,
        ...(domain && { domain: { min: [0, 0], max: scaled([4, 1]) } }),
      },
      tolerance,
    );
    expect(record.parameters.layers).toHaveLength(4);
    const wavelet = ricker(frequency / time, delay);
    const exact = tracesOf(points, traces!.shape[1], (point, n) =>
      pointSourceField(wavelet, speed, at, point, n * receivers.step),
    );
    return relativeError(traces!.values, exact);
  }

  it.each([
    [1e-2, 3],
    [1e-3, 0.6],
    [1e-3, 4],
    [1e-5, 1.5],
  ])('reflect less than %f at the frequency %f, at grazing angles too', async (tolerance, frequency) => {
    expect(await reflected(tolerance, frequency)).toBeLessThan(tolerance);
  });

  it.each([
    [1e-7, 1e-15],
    [1e9, 1e5],
  ])('give the same error in units of %f and %f', async (length, time) => {
    const errors = [await reflected(1e-3, 1.5, { length, time }), await reflected(1e-3, 1.5)];
    expect(errors[0]).toBeLessThan(1e-3);
    expect(errors[0] / errors[1]).toBeCloseTo(1, 0);
  });

  it('stand in for a uniform outside without a domain', async () => {
    expect(await reflected(1e-3, 3, { domain: false })).toBeLessThan(1e-3);
  });

  it('match the staggered stencil too', async () => {
    expect(await reflected(1e-4, 1.5, { density: '1 + 1e-9*sin(x)' })).toBeLessThan(1e-4);
  });

  it('thicken where the medium goes on changing behind them', async () => {
    const problem = {
      medium: { speed: '1 + 0.1*z' },
      sources: [{ at: [0.1, 0.1], wavelet: { type: 'ricker', frequency: 1.5 } }],
      receivers: {
        points: [
          [2, 0.1],
          [3, 1.9],
        ],
        step: 0.05,
        until: 9,
      },
    };
    // The medium ends within the wave's reach, so the domain cannot be widened.
    const medium = { speed: '1 + 0.1*z + 1e-30*sqrt(5 - x)' };
    const boxed = await solve({ ...problem, medium, domain: { min: [0, 0], max: [3, 2] } }, 1e-3);
    expect(boxed.record.parameters.layers).toContainEqual({
      axis: 'z',
      end: 'min',
      cells: expect.toSatisfy((cells) => cells > 32),
    });
    expect(relativeError(boxed.traces!.values, (await solve(problem, 1e-4)).traces!.values)).toBeLessThan(1e-3);
  });

  it('stay stable long after the wave has left', async () => {
    const sources = [{ at: [0, 0], wavelet: { type: 'ricker', frequency: 1 } }];
    const problem = {
      medium: { speed: '1 + 0.1*exp(-x^2 - y^2)' },
      sources,
      receivers: { points: [[2, 0]], step: 0.25, until: 300 },
    };
    const { values } = (await solve({ ...problem, domain: { min: [0, 0], max: [2, 1] } }, 5e-3, { layerCells: 16 }))
      .traces!;
    expect(Math.hypot(...values.subarray(-200)) / Math.hypot(...values)).toBeLessThan(1e-4);
  });

  it('let a quantum packet leave', async () => {
    const problem = {
      equation: 'schroedinger',
      epsilon: 1 / 30,
      medium: { potential: 'exp(-30*(x-0.9)^2)/2' },
      initial: { type: 'wkb', amplitude: 'exp(-20*x^2)', phase: 'x', support: { min: [-1], max: [1] } },
      receivers: { points: [[-0.9], [1.7]], step: 0.02, until: 12 },
    };
    const tight = await solve({ ...problem, domain: { min: [-1], max: [1.8] } }, 1e-4);
    const wide = await solve({ ...problem, domain: { min: [-20], max: [20] } }, 1e-5);
    expect([tight, wide].map(({ record }) => (record.parameters.layers as unknown[]).length)).toEqual([2, 0]);
    expect(relativeError(tight.traces!.values, wide.traces!.values)).toBeLessThan(1e-4);
  });

  it('do not cut off a distant reflector', async () => {
    const problem = { ...standing([14]), medium: { speed: '1 + 0.5*exp(-400*(x-7)^2)' } };
    const chosen = await solve(problem, 1e-4);
    const wide = await solve({ ...problem, domain: { min: [-12], max: [12] } }, 1e-6);
    expect(chosen.record.parameters.domain).toMatchObject({
      min: [expect.closeTo(-1.93, 2)],
      max: [expect.toSatisfy((x) => x > 7.1)],
    });
    expect(relativeError(chosen.snapshots[0].values, wide.snapshots[0].values)).toBeLessThan(1e-3);
  });

  it('are left out where causality hides a wall', async () => {
    const { snapshots, record } = await solve({ ...standing([1]), domain: { min: [-2.2], max: [2.2] } }, 1e-6);
    expect(record.parameters.layers).toEqual([]);
    expect(relativeError(snapshots[0].values, halves(1))).toBeLessThan(1e-6);
  });
});
