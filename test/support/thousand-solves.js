// A host that solves many small problems, and prints what it holds part of the way through and at the end.
import { getEventListeners } from 'node:events';
import { getHeapSpaceStatistics } from 'node:v8';
import { CancelledError, createSolver, InputError } from 'frozenwave';

const problem = (index) => ({
  epsilon: 1 / 64,
  medium: { speed: `1 + ${index / 1e4}*sin(x)` },
  initial: { type: 'wkb', amplitude: 'exp(-30*x^2)', phase: 'x', support: { min: [-0.8], max: [0.8] } },
  times: [0.1],
  grid: { min: [-1], max: [1], points: [201] },
});

/** Makes every 100th run start a thread, as a long one would. */
const threaded = (solver) => ({
  name: 'threaded',
  description: 'FGA, with a thread',
  wavefield: solver.providers('methods')[0].provider.wavefield,
  async create() {
    const { provider } = solver.providers('methods')[0];
    const fga = await provider.create(provider.options.parse({}));
    return { propagate: (given, context) => (context.workers.expect(60), fga.propagate(given, context)) };
  },
});

/** Fixed, since choosing them is most of the work of so small a solve. */
const options = { fga: { width: 0.15, latticeStep: 1.2, timeStep: 0.1, legs: 1, bands: 1 } };

const workers = { started: 0, alive: 0 };
process.on('worker', (worker) => {
  workers.started++;
  workers.alive++;
  worker.once('exit', () => workers.alive--);
});

const plugins = [{ name: 'threaded', methods: [threaded(createSolver())] }];
const kept = createSolver({ plugins });
const { signal } = new AbortController();
const counts = { solved: 0, cancelled: 0, refused: 0 };

async function solveOne(index) {
  const solver = index % 2 ? kept : createSolver({ plugins });
  const method = index % 100 === 0 ? 'threaded' : 'fga';
  await solver.solve(problem(index), { method, signal, threads: 2, tolerance: 0.03, options });
  counts.solved++;
  if (index % 100 !== 0) return;
  const controller = new AbortController();
  solver.events.once('progress', () => controller.abort());
  await solver.solve(problem(index), { method, signal: controller.signal, threads: 2 }).catch((error) => {
    if (error instanceof CancelledError) counts.cancelled++;
  });
  await solver.solve({ ...problem(index), medium: { speed: 'x' } }).catch((error) => {
    if (error instanceof InputError) counts.refused++;
  });
}

async function heldBytes() {
  for (let pass = 0; pass < 3; pass++) await new Promise((resolve) => setTimeout(resolve, 10, globalThis.gc()));
  // Machine code is left out: the optimiser goes on adding some for thousands of runs.
  const spaces = getHeapSpaceStatistics().filter((space) => !space.space_name.startsWith('code'));
  return spaces.reduce((total, space) => total + space.space_used_size, process.memoryUsage().external);
}

for (let index = 0; index < 400; index++) await solveOne(index);
const warm = await heldBytes();
for (let index = 400; index < 1000; index++) await solveOne(index);
const bytesForEach = ((await heldBytes()) - warm) / 600;
console.log(JSON.stringify({ counts, workers, bytesForEach, listeners: getEventListeners(signal, 'abort').length }));
