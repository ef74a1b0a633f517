// The quick part of the sweep in bench/: on random problems, a direct solver meets its tolerance with no warning.
import { expect, it } from 'vitest';
import { trial } from '../bench/sweep/trial.mjs';

it.each([
  ['freeSpace', [1, 2, 4, 7, 15], ['fd', 'spectral']],
  ['layers', [3, 4, 5, 6, 10, 12, 13, 24], ['fd']],
  ['packet1d', [1, 2, 3, 4, 5, 6], ['fd', 'spectral']],
  ['smooth2d', [1, 3], ['fd']],
  ['model', [1, 3], ['fd']],
  ['longShot', [1, 4], ['fd']],
])('holds for the family %s', async (family, seeds, methods) => {
  for (const seed of seeds)
    for (const { method, ratio, warnings } of await trial(family, seed, methods))
      expect({ seed, method, within: ratio < 1, warnings }).toEqual({ seed, method, within: true, warnings: [] });
});
