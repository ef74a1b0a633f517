import { expect, it } from 'vitest';
import { batchesOf } from './snapshots.js';

it('starts a new batch only when every sum is taken', () => {
  const windows = [10, 20, 22, 24, 26, 50].map((tick) => [tick, tick + 5] as const);
  expect(batchesOf(windows, 2)).toEqual([
    { first: 0, end: 3, ticks: [10, 27] },
    { first: 3, end: 6, ticks: [24, 55] },
  ]);
  expect(batchesOf(windows, 3)).toEqual([{ first: 0, end: 6, ticks: [10, 55] }]);
});
