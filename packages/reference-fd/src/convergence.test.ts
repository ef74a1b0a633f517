import { expect, it } from 'vitest';
import { richardson } from './convergence.js';

const SPACINGS = [1, 0.7, 0.4];
const changesOf = (errors: number[]): number[] => errors.slice(1).map((error, i) => Math.abs(errors[i] - error));
const estimateFor = (errorAt: (spacing: number) => number, leastOrder: number) =>
  richardson(SPACINGS, changesOf(SPACINGS.map(errorAt)), leastOrder).error / Math.abs(errorAt(0.4));

it('is exact for an error of the least order, on a finer or a coarser mesh', () => {
  expect(richardson([1, 0.5], [0.75], 2).error).toBeCloseTo(0.25, 12);
  expect(richardson([0.5, 1], [0.75], 2).error).toBeCloseTo(1, 12);
  expect(estimateFor((h) => h, 1)).toBeCloseTo(1, 12);
});

it('bounds an error of low order that hides under one of high order', () => {
  expect(estimateFor((h) => h ** 4 + 0.1 * h, 1)).toSatisfy((ratio: number) => ratio > 1 && ratio < 8);
});

it('does not trust two meshes that agree by chance', () => {
  expect(richardson(SPACINGS, [1, 0], 2).error).toBeGreaterThan(0.1);
});
