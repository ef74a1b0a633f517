import fc from 'fast-check';
import { expect, test } from 'vitest';
import { type Grid, gridPoints, pointAt, product, type WorkContext } from '@frozenwave/core';
import { relativeError } from '../../../test/support/fields.js';
import { BEAM_SUM, type BeamSum } from './beam-sum.js';
import { beamReconstructor } from './reconstructor.js';

let slabs = 0;
const context = {
  tolerance: 1e-12,
  pause: async () => {},
  workers: {
    async *map(task, inputs) {
      for (const input of inputs) yield (slabs++, task.run(input));
    },
  },
} as WorkContext;

/** Beams with a tilted, chirped shape, from numbers in [-1, 1]. */
function beamsFrom(d: number, count: number, next: () => number): BeamSum {
  const vector = (scale: number): number[] => Array.from({ length: d }, () => scale * next());
  const records = Array.from({ length: count }, () => {
    const [chirp, tilt] = [vector(9), vector(9)];
    const shape = tilt.flatMap((t, i) => tilt.flatMap((u, j) => [chirp[i] * chirp[j], t * u + (i === j ? 20 : 0)]));
    return [...vector(1), ...vector(200), ...shape, 2 + next(), next()];
  });
  return { kind: BEAM_SUM, dimension: d, count, records: Float64Array.from(records.flat()) };
}

function byDefinition({ dimension: d, count, records }: BeamSum, grid: Grid): number[] {
  const points = gridPoints(grid);
  const length = records.length / count;
  return Array.from({ length: points.count }, (_, index) => {
    const value = [0, 0];
    for (let at = 0; at < records.length; at += length) {
      const x = pointAt(points, index).map((coordinate, axis) => coordinate - records[at + axis]);
      const form = (part: number): number =>
        x.reduce(
          (sum, a, i) => sum + x.reduce((row, b, j) => row + a * b * records[at + 2 * (d + i * d + j) + part], 0),
          0,
        );
      const angle = x.reduce((sum, a, i) => sum + a * records[at + d + i], form(0) / 2);
      const [re, im] = records.subarray(at + length - 2, at + length);
      value[0] += Math.exp(-form(1) / 2) * (re * Math.cos(angle) - im * Math.sin(angle));
      value[1] += Math.exp(-form(1) / 2) * (re * Math.sin(angle) + im * Math.cos(angle));
    }
    return value;
  }).flat();
}

const stream =
  (seed: number): (() => number) =>
  () =>
    Math.sin((seed++) ** 2);
const gridOf = (points: number[]): Grid => ({
  min: points.map((count) => (count > 1 ? -1.1 : 0.2)),
  max: points.map((count) => (count > 1 ? 0.9 : 0.2)),
  points,
});

test('the recurrence and the sum at points add what the definition gives, on any grid', async () => {
  const shapes = fc.oneof(
    fc.array(fc.integer({ min: 1, max: 12 }), { minLength: 1, maxLength: 3 }),
    fc.constant([3001]),
  );
  const property = fc.asyncProperty(shapes, fc.nat(1000), async (points, seed) => {
    const [grid, sum] = [gridOf(points), beamsFrom(points.length, 4, stream(seed))];
    const [onGrid, atPoints] = [0, 1].map(() => new Float64Array(2 * product(points)).fill(1));
    await beamReconstructor.addOnGrid(sum, grid, onGrid, context);
    await beamReconstructor.addAtPoints(sum, gridPoints(grid), atPoints, context);
    const wanted = byDefinition(sum, grid).map((value) => value + 1);
    expect(relativeError(onGrid, wanted)).toBeLessThan(1e-10);
    expect(relativeError(atPoints, wanted)).toBeLessThan(1e-10);
  });
  await fc.assert(property, { seed: 3, numRuns: 40 });
});

test('a large sum is cut into slabs that join up', async () => {
  const [grid, sum] = [gridOf([1, 201, 201]), beamsFrom(3, 800, stream(1))];
  const [fine, coarse] = [new Float64Array(2 * 201 ** 2), new Float64Array(2 * 11 ** 2)];
  await beamReconstructor.addOnGrid(sum, grid, fine, context);
  await beamReconstructor.addAtPoints(sum, gridPoints(gridOf([1, 11, 11])), coarse, context);
  expect(slabs).toBeGreaterThan(1);
  const kept = fine.filter((_, i) => Math.floor(i / 402) % 20 === 0 && ((i >> 1) % 201) % 20 === 0);
  expect(relativeError(kept, coarse)).toBeLessThan(1e-10);
});
