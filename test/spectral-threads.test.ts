import { solve } from 'frozenwave';
import { expect, it } from 'vitest';
import { relativeError } from './support/fields.js';

it('the spectral solver shares a long slab between threads, with the same answer', async () => {
  const problem = {
    medium: { speed: '1 + 0.1*sin(x)' },
    initial: { amplitude: 'exp(-50*x^2)', phase: '100*x', support: { min: [-0.7], max: [0.7] } },
    times: [0.5],
    grid: { min: [0], max: [1], points: [101] },
    receivers: { points: [[0.3]], step: 0.01, until: 0.5 },
  };
  const settings = { method: 'spectral', options: { spectral: { spacing: 6e-4 } } };
  const one = await solve(problem, { ...settings, threads: 1 });
  const two = await solve(problem, { ...settings, threads: 2 });
  expect(two.record.threadsUsed).toBe(2);
  expect(relativeError(two.snapshots[0].values, one.snapshots[0].values)).toBeLessThan(1e-12);
  expect(relativeError(two.traces!.values, one.traces!.values)).toBeLessThan(1e-12);
});
