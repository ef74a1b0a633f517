// Finite differences on worker threads, which need the built package.
import { createSolver } from 'frozenwave';
import { type ProblemInput, type Thread, TOKENS } from 'frozenwave/core';
import { afterEach, expect, it, vi } from 'vitest';

const SHOT: ProblemInput = {
  medium: { speed: '1 + 0.1*sin(x + z)' },
  sources: [{ at: [0.1, 0.2], wavelet: { type: 'ricker', frequency: 8 } }],
  receivers: { points: [[2.5, 1]], step: 0.01, until: 4 },
  times: [2],
  grid: { min: [0, 0], max: [3, 3], points: [31, 31] },
  domain: { min: [0, 0], max: [3, 3] },
};
const SETTINGS = { method: 'fd', tolerance: 1e-2, threads: 2, options: { fd: { spacing: 0.008 } } };

/** A solver, and the threads that it has started. */
function watchedSolver() {
  const solver = createSolver();
  const source = solver.container.resolve(TOKENS.threads);
  const threads: Thread[] = [];
  const start = async (): Promise<Thread> => {
    const thread = await source.start();
    await thread.ready;
    threads.push(thread);
    return thread;
  };
  solver.container.register(TOKENS.threads, { useValue: { cores: 2, start } });
  return { solver, threads };
}

/** A run far longer than any test waits. */
const ENDLESS = { ...SHOT, receivers: { points: [[2.5, 1]], step: 1, until: 4000 } };

afterEach(() => vi.unstubAllGlobals());

it('gives the same numbers on two threads as on one, which it keeps to without shared memory', async () => {
  const shared = await createSolver().solve(SHOT, SETTINGS);
  vi.stubGlobal('SharedArrayBuffer', undefined);
  const alone = await createSolver().solve(SHOT, SETTINGS);
  expect([shared.record.threadsUsed, alone.record.threadsUsed]).toEqual([2, 1]);
  expect([shared, alone].map(({ record }) => record.warnings.map(({ code }) => code))).toEqual([[], ['single-thread']]);
  expect(shared.snapshots[0].values).toEqual(alone.snapshots[0].values);
  expect(shared.traces!.values).toEqual(alone.traces!.values);
});

it('gives the same numbers on two threads for a solid', async () => {
  const problem: ProblemInput = {
    equation: 'elastic',
    medium: { vp: 2, vs: 1, density: '2 + 0.1*sin(x + z)' },
    sources: [{ line: { from: [0, 0], to: [2.5, 2.5], count: 2 }, force: [1, 2], wavelet: { frequency: 8 } }],
    receivers: { line: { from: [0.4, 0.2], to: [2.2, 2.3], count: 2 }, step: 0.01, until: 0.6 },
  };
  const settings = { ...SETTINGS, options: { fd: { spacing: 0.01 } } };
  const [shared, alone] = [
    await createSolver().solve(problem, settings),
    await createSolver().solve(problem, { ...settings, threads: 1 }),
  ];
  expect([shared.record.threadsUsed, alone.record.threadsUsed]).toEqual([2, 1]);
  expect(shared.traces!.values).toEqual(alone.traces!.values);
});

it('ends when it is cancelled', async () => {
  const { solver, threads } = watchedSolver();
  const controller = new AbortController();
  const outcome = solver.solve(ENDLESS, { ...SETTINGS, signal: controller.signal }).catch((error: Error) => error.name);
  await expect.poll(() => threads.length, { timeout: 60_000 }).toBe(1);
  controller.abort();
  expect(await outcome).toBe('AbortError');
});

it('fails when a worker dies', async () => {
  const { solver, threads } = watchedSolver();
  const outcome = solver.solve(ENDLESS, SETTINGS).catch((error: Error) => error.message);
  await expect.poll(() => threads.length, { timeout: 60_000 }).toBe(1);
  await new Promise((resolve) => setTimeout(resolve, 300));
  await threads[0].close();
  expect(await outcome).toMatch(/worker thread died/);
});
