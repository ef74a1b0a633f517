// Situations in which a direct solver once gave a wrong number with no warning.
import { createSolver } from 'frozenwave';
import { memoryFiles } from 'frozenwave/core';
import { expect, it } from 'vitest';
import { npyFile, pack } from './support/data-files.js';

const SHOT = {
  sources: [{ at: [200, 100], wavelet: { type: 'ricker', frequency: 10 } }],
  receivers: { points: [[400, 50]], step: 0.01, until: 0.4 },
};

it('names `shape` when a model reads as one very long column', async () => {
  const values = Array.from({ length: 96 * 48 }, (_, i) => 2000 + (i % 48) / 1000);
  const solver = createSolver({
    plugins: [memoryFiles({ 'v.npy': npyFile([values.length, 1], '<f8', pack(values, '<f8')) })],
  });
  const warningsWith = async (extra: object) =>
    (await solver.solve({ ...SHOT, medium: { speed: { file: 'v.npy', spacing: 10, ...extra } } }, { method: 'fd' }))
      .record.warnings;
  expect(await warningsWith({})).toMatchObject([{ code: 'single-column', message: expect.stringMatching(/`shape`/) }]);
  expect(await warningsWith({ shape: [96, 48] })).toEqual([]);
});
