// Every method that takes sources has one normalisation: that of the Green's functions.
import { describe, expect, it } from 'vitest';
import { standardSolver } from '../packages/frozenwave/src/parts/solver.js';
import { onGrid, relativeError } from './support/fields.js';
import { pointSourceField, ricker } from './support/green.js';

/** Each method, with the tolerance that it is asked for and the error that it may have. */
const METHODS = [
  { method: 'fga', tolerance: 5e-3, limit: 1e-2 },
  { method: 'fd', tolerance: 1e-3, limit: 1e-3 },
  { method: 'spectral', tolerance: 1e-3, limit: 1e-3 },
];

// Metres and seconds. Nothing lies on a node of any mesh. The paths are shorter in 3-D, to keep the test quick.
const [SPEED, FREQUENCY, DELAY] = [1500, 25, 0.056];
const SOURCE = [103.7, -41.3, 17.9];
const DIRECTIONS = [
  [1, 0.013, -0.02],
  [-0.71, 0.53, 0.37],
  [0.64, -0.6, 0.41],
];
const RANGES = [900, 420, 150];

describe.each(METHODS)('$method', ({ method, tolerance, limit }) => {
  it.each([1, 2, 3])('gives the field of a point source in %i-D', async (dimension) => {
    const range = RANGES[dimension - 1];
    const source = SOURCE.slice(0, dimension);
    const points = DIRECTIONS.map((direction) => source.map((x, axis) => x + range * direction[axis]));
    const time = DELAY + range / SPEED;
    const receivers = { points, step: 0.003, until: time + 0.03 };
    const grid = {
      min: source.map((x, axis) => x + range * (axis === 0 ? 0.55 : -0.3)),
      max: source.map((x, axis) => x + range * (axis === 0 ? 1.3 : 0.2)),
      points: [61, 11, 5].slice(0, dimension),
    };
    const wavelet = { type: 'ricker', frequency: FREQUENCY, delay: DELAY };
    const { snapshots, traces } = await standardSolver().solve(
      { medium: { speed: SPEED }, sources: [{ at: source, wavelet }], receivers, times: [time], grid },
      { method, tolerance },
    );

    const exact = (point: readonly number[], t: number): number =>
      pointSourceField(ricker(FREQUENCY, DELAY), SPEED, source, point, t);
    const samples = traces!.shape[1];
    expect([snapshots[0].complex, traces!.complex]).toEqual([false, false]);
    expect(
      relativeError(
        snapshots[0].values,
        onGrid(grid, (point) => exact(point, time)),
      ),
    ).toBeLessThan(limit);
    points.forEach((point, index) => {
      const trace = Array.from({ length: samples }, (_, sample) => exact(point, sample * receivers.step));
      expect(relativeError(traces!.values.subarray(index * samples, (index + 1) * samples), trace)).toBeLessThan(limit);
    });
  });
});
