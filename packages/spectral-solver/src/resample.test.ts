import { gridFrom, pointsFrom, type WorkContext } from '@frozenwave/core';
import { describe, expect, it } from 'vitest';
import { onGrid, relativeError } from '../../../test/support/fields.js';
import { placeProbes, readProbes } from './probes.js';
import { resample } from './resample.js';
import { fourierSeries } from './snapshot.js';

/** A packet whose wavelength is far shorter than the mesh's spacing. */
function packet([x, y]: readonly number[]): number[] {
  const [size, angle] = [Math.exp(-x * x - 2 * y * y), 310 * x - 47 * y];
  return [size * Math.cos(angle), size * Math.sin(angle)];
}

const grid = gridFrom([-6, -5], [0.125, 0.08], [96, 128]);
const field = { grid, carrier: [309, -46], values: Float64Array.from(onGrid(grid, packet)) };
const POINTS = [
  [0.3, 0.21],
  [-1.07, 0.5],
  [40, 0],
];

describe('a field on a mesh with a carrier', () => {
  it.each([
    { min: [-0.7, -0.4], max: [0.1, 0.9], points: [131, 17] },
    { min: [-30, 0.3], max: [31, 0.3], points: [100, 1] },
  ])('is evaluated to rounding on any grid, and is zero off the mesh: $points', (target) => {
    expect(relativeError(resample(field, target), onGrid(target, packet))).toBeLessThan(1e-11);
  });

  it('is evaluated to rounding at any point', async () => {
    const out = new Float64Array(6);
    const context = { pause: () => Promise.resolve() } as WorkContext;
    await fourierSeries.addAtPoints({ kind: 'fourier', series: field, near: [] }, pointsFrom(POINTS), out, context);
    expect(relativeError(out, POINTS.flatMap(packet))).toBeLessThan(1e-11);
  });

  it.each([1e-3, 1e-8])('is read by probes to within %d', (error) => {
    const probes = placeProbes(field, pointsFrom(POINTS), [0.5, 0.5], error);
    expect(probes.indices).toEqual([0, 1]);
    expect(relativeError(readProbes(probes, field.values), POINTS.slice(0, 2).flatMap(packet))).toBeLessThan(error);
  });
});
