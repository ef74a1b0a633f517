// The built package, since worker threads load it.
import { createSolver, solve } from 'frozenwave';
import { expect, it } from 'vitest';
import { relativeError } from './support/fields.js';
import { lensProblem } from './support/packets.js';

const workersAlive = () => (process.report.getReport() as any).workers.length;

it('gives the same field on one thread and on three', async () => {
  const [one, three] = [await solve(lensProblem(2048), { threads: 1 }), await solve(lensProblem(2048), { threads: 3 })];
  expect([one.record.threadsUsed, three.record.threadsUsed > 1]).toEqual([1, true]);
  expect(relativeError(three.snapshots[0].values, one.snapshots[0].values)).toBeLessThan(1e-14);
});

it('runs a plain function on one thread, and says so', async () => {
  const speed = (x: number, y: number) => 1 - 0.3 * Math.exp(-6 * ((x - 0.6) ** 2 + (y - 0.05) ** 2));
  const settings = { threads: 2, tolerance: 1e-2 };
  const plain = await solve({ ...lensProblem(256), medium: { speed } }, settings);
  const formula = await solve(lensProblem(256), settings);
  expect(plain.record.warnings.map(({ code }) => code)).toEqual(['single-thread']);
  expect(relativeError(plain.snapshots[0].values, formula.snapshots[0].values)).toBeLessThan(1e-4);
});

it('frees its workers when it is aborted', async () => {
  const [solver, abort] = [createSolver(), new AbortController()];
  let during = 0;
  solver.events.on('progress', (fraction) => {
    if (fraction < 0.1) return;
    during = workersAlive();
    if (during > 0) abort.abort();
  });
  const run = solver.solve(lensProblem(4096), { threads: 2, signal: abort.signal });
  await expect(run).rejects.toMatchObject({ name: 'AbortError' });
  expect([during, workersAlive()]).toEqual([1, 0]);
});
