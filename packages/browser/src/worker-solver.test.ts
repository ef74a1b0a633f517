// The protocol, with message ports in place of Web Workers. test/browser/ runs it in a real browser.
import {
  CancelledError,
  ComputationError,
  defineTask,
  InputError,
  type MethodProvider,
  type Plugin,
  type ProblemInput,
  Solver,
} from '@frozenwave/core';
import { equations } from '@frozenwave/equations';
import { fga } from '@frozenwave/fga';
import { integrators } from '@frozenwave/integrators';
import { encodeNpy, files } from '@frozenwave/io';
import { media } from '@frozenwave/media';
import { afterEach, expect, it } from 'vitest';
import { serveOn } from './serve.js';
import { WorkerSolver } from './worker-solver.js';

const problem: ProblemInput = {
  epsilon: '1/64',
  medium: { speed: '1 + 0.1*x' },
  initial: { type: 'wkb', amplitude: 'exp(-30*x^2)', phase: 'x', support: { min: [-0.8], max: [0.8] } },
  times: [0, 0.2],
  grid: { min: [-1], max: [1], points: [101] },
  receivers: { points: [[0.1]], step: 0.05, until: 0.2 },
};

const square = defineTask<number, number>({ name: 'test.square', module: import.meta.url, run: (x) => x * x });
const helped: MethodProvider = {
  name: 'helped',
  description: 'Asks a helper for a square',
  wavefield: 'frozen-gaussians',
  create: () => ({
    async *propagate(_problem, context) {
      context.record({ square: await context.workers.on(0, square, 7) });
      yield { type: 'snapshot', index: 0 };
    },
  }),
};
const plugins = (): Plugin[] => [
  equations(),
  media(),
  files(),
  integrators(),
  fga(),
  { name: 'helped', methods: [helped] },
];
const askHelper = (solver: WorkerSolver) =>
  solver.solve({ ...problem, times: [0], receivers: undefined }, { method: 'helped', threads: 2 });

const alive = new Set<MessagePort>();
let started = 0;

/** The workers with these numbers, counted from 1, fail to load. */
function solverWith(...broken: number[]): WorkerSolver {
  started = 0;
  return new WorkerSolver(() => {
    const { port1: near, port2: far } = new MessageChannel();
    alive.add(near);
    if (broken.includes(++started)) setTimeout(() => near.dispatchEvent(new Event('error')));
    else serveOn(far, plugins());
    return Object.assign(near, { terminate: () => (alive.delete(near), near.close()) });
  });
}

afterEach(() => {
  for (const port of alive) port.close();
  alive.clear();
});

function eventsOf({ events }: Pick<WorkerSolver, 'events'>): string[] {
  const seen: string[] = [];
  events.on('stage', (stage) => seen.push(stage));
  events.on('progress', (fraction) => seen.push(`progress ${fraction}`));
  events.on('snapshot', ({ index }) => seen.push(`snapshot ${index}`));
  events.on('warning', ({ code }) => seen.push(code));
  events.on('done', () => seen.push('done'));
  return seen;
}

it('gives the result and the events of a plain solver, and keeps one worker until it is closed', async () => {
  const [remote, local] = [solverWith(), new Solver(plugins())];
  const seen = [eventsOf(remote), eventsOf(local)];
  const [got, wanted] = [await remote.solve(problem, { threads: 1 }), await local.solve(problem)];
  expect([got.snapshots, got.traces]).toEqual([wanted.snapshots, wanted.traces]);
  expect(seen[0]).toEqual(seen[1]);
  await remote.solve(problem, { threads: 1 });
  expect([started, alive.size]).toEqual([1, 1]);
  remote.close();
  expect(alive.size).toBe(0);
});

it('waits for onSnapshot, and ends the run with what it throws', async () => {
  const solver = solverWith();
  const seen = eventsOf(solver);
  const onSnapshot = async ({ index }: { index: number }): Promise<void> => {
    await new Promise((resolve) => setTimeout(resolve, 100));
    seen.push(`taken ${index}`);
  };
  expect((await solver.solve(problem, { onSnapshot })).snapshots).toEqual([]);
  const order = ['snapshot 0', 'taken 0', 'snapshot 1', 'taken 1', 'done'];
  expect(seen.filter((event) => order.includes(event))).toEqual(order);
  const full = new Error('The disk is full.');
  await expect(solver.solve(problem, { onSnapshot: () => Promise.reject(full) })).rejects.toBe(full);
  expect(alive.size).toBe(0);
});

it('gives a survey whole, or gather by gather', async () => {
  const shots = { points: [[0], [0.03]], wavelet: { frequency: 20 } };
  const survey = { medium: problem.medium, shots, receivers: { points: [[0.1]], step: 0.01, until: 0.2 } };
  const [solver, gathers] = [solverWith(), [] as number[][]];
  const { traces } = await new Solver(plugins()).solve(survey);
  expect((await solver.solve(survey, { threads: 1 })).traces).toEqual(traces);
  const streamed = await solver.solve(survey, {
    threads: 1,
    onGather: ({ shot, values }) => void (gathers[shot] = [...values]),
  });
  expect([streamed.traces, gathers.length, gathers.flat()]).toEqual([undefined, 2, [...traces!.values]]);
});

it('cancels a running or a waiting solve, and goes on with the next', async () => {
  const solver = solverWith();
  const [running, waiting] = [new AbortController(), new AbortController()];
  solver.events.once('progress', () => (waiting.abort(), running.abort()));
  const signals = [running.signal, waiting.signal, AbortSignal.abort(), undefined];
  const outcomes = await Promise.allSettled(signals.map((signal) => solver.solve(problem, { signal, threads: 1 })));
  expect(outcomes.slice(0, 3)).toEqual(Array(3).fill({ status: 'rejected', reason: new CancelledError() }));
  expect(outcomes[3]).toMatchObject({ value: { snapshots: [{ index: 0 }, { index: 1 }] } });
  expect([started, alive.size]).toEqual([2, 1]);
});

it('keeps the class and the key of an error', async () => {
  const solver = solverWith();
  for (const speed of ['1 +', -1, (x: number) => 1 + x]) {
    const error: unknown = await solver.solve({ ...problem, medium: { speed } }).catch((reason) => reason);
    expect(error).toBeInstanceOf(InputError);
    expect(error).toMatchObject({ key: 'medium.speed' });
  }
});

it('reads files by name, whatever folder the problem puts them in', async () => {
  const solver = solverWith();
  const model = encodeNpy({ shape: [9], complex: false, values: new Float64Array(9).fill(2) });
  const gridded = { ...problem, medium: { speed: { file: 'models/speed.npy', spacing: 1, origin: -4 } } };
  const got = await solver.solve(gridded, { files: { 'speed.npy': new Blob([model as BlobPart]) }, tolerance: 1e-5 });
  const wanted = await solver.solve({ ...problem, medium: { speed: 2 } }, { tolerance: 1e-5 });
  wanted.snapshots[1].values.forEach((value, i) => expect(got.snapshots[1].values[i]).toBeCloseTo(value, 4));
  await expect(solver.solve(gridded, { files: { 'sped.npy': model } })).rejects.toThrow('Did you mean "sped.npy"?');
});

it('starts helpers for a run, and stops them with it', async () => {
  const { record } = await askHelper(solverWith());
  expect(record).toMatchObject({ threadsUsed: 2, parameters: { square: 49 } });
  expect([started, alive.size]).toEqual([2, 1]);
});

it.each([1, 2])('reports that worker %i failed to load, and recovers', async (broken) => {
  const solver = solverWith(broken);
  const failed = askHelper(solver);
  await expect(failed).rejects.toThrow(ComputationError);
  await expect(failed).rejects.toThrow('did not load');
  expect((await askHelper(solver)).record.parameters).toEqual({ square: 49 });
  expect(alive.size).toBe(1);
});
