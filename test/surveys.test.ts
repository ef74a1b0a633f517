// `shots` in the library: what a method sees, what comes back, and problems that are held open.
import {
  CancelledError,
  defineTask,
  type Gather,
  gatherOf,
  joinParameters,
  joinWarnings,
  type Plugin,
  pointAt,
  type Problem,
  type ProblemInput,
  type RunContext,
  shotLayout,
  type Thread,
  TOKENS,
} from '@frozenwave/core';
import { describe, expect, it, onTestFinished } from 'vitest';
import { standardSolver } from '../packages/frozenwave/src/parts/solver.js';
import { relativeError } from './support/fields.js';
import { pointSourceField, ricker } from './support/green.js';

const wavelet = { type: 'ricker', frequency: 25, delay: 0.06 };
const SURVEY = {
  medium: { speed: 1500 },
  shots: { line: { from: [0], to: [300], count: 4 }, wavelet },
  receivers: { points: [[-120], [210]], step: 0.004, until: 0.32 },
} satisfies ProblemInput;
const echo = defineTask<number, number>({ name: 'test.echo', module: import.meta.url, run: (x) => x });

/** A solver whose method, `probe`, notes its problems, calls `work`, and gives traces that hold the source's x. */
function probed(work?: (x: number, context: RunContext) => unknown) {
  const seen: { problem: Problem; context: RunContext }[] = [];
  const counts = { propagators: 0, started: 0, stopped: 0 };
  async function* propagate(problem: Problem, context: RunContext) {
    seen.push({ problem, context });
    const [x] = problem.sources[0].at;
    context.progress(0.5);
    await work?.(x, context);
    const { points, samples } = problem.receivers!;
    yield { type: 'traces' as const, values: new Float64Array(2 * points.count * samples).fill(x) };
  }
  const start = async (): Promise<Thread> => {
    counts.started++;
    return {
      ready: Promise.resolve(),
      send: async ({ input }) => ({ output: input }),
      close: async () => {
        counts.stopped++;
      },
    };
  };
  const plugin: Plugin = {
    name: 'probe',
    methods: [
      { name: 'probe', description: '', wavefield: 'fourier', create: () => (counts.propagators++, { propagate }) },
    ],
    configure: (container) => container.register(TOKENS.threads, { useValue: { cores: 2, start } }),
  };
  return { solver: standardSolver([plugin]), seen, counts };
}
const method = 'probe';

describe.each(['fga', 'fd', 'spectral'])('a survey by %s', (name) => {
  it("gives each shot's Green's function, on a spread that moves and on the grid", async () => {
    const [grid, times] = [{ min: [-200], max: [500], points: [141] }, [0.15, 0.2]];
    const receivers = { ...SURVEY.receivers, relative: true };
    const { traces, snapshots, record } = await standardSolver().solve(
      { ...SURVEY, receivers, grid, times },
      { method: name, tolerance: 3e-3 },
    );
    expect([record.formatVersion, traces!.shape, snapshots.length]).toEqual([2, [4, 2, 81], 8]);
    const exact = (shot: number, x: number, time: number): number =>
      pointSourceField(ricker(25, 0.06), 1500, [100 * shot], [x], time);
    for (const shot of [0, 1, 2, 3]) {
      const places = [100 * shot - 120, 100 * shot + 210];
      expect(shotLayout(record, shot).receivers!.points.flat()).toEqual(places);
      const wanted = places.flatMap((x) => Array.from({ length: 81 }, (_, sample) => exact(shot, x, 0.004 * sample)));
      expect(relativeError(gatherOf(traces!, shot).values, wanted)).toBeLessThan(5e-3);
    }
    snapshots.forEach(({ shot, index, time, values }, place) => {
      expect([shot, index]).toEqual([place >> 1, place & 1]);
      expect(
        relativeError(
          values,
          values.map((_, i) => exact(shot!, 5 * i - 200, time)),
        ),
      ).toBeLessThan(5e-3);
    });
  });
});

describe('a method', () => {
  it('gets the shots in order, with one propagator, equation, medium, wavelet and set of threads', async () => {
    const { solver, seen, counts } = probed((x, { workers }) => workers.on(0, echo, x));
    const heard: unknown[] = [];
    solver.events.on('stage', (stage) => heard.push(stage)).on('progress', (fraction) => heard.push(8 * fraction));
    await solver.solve(SURVEY, { method });
    expect(seen.map(({ problem }) => problem.shot)).toMatchObject([0, 1, 2, 3].map((index) => ({ index, count: 4 })));
    expect(seen[0].problem.shot!.at!(2).sources[0].at).toEqual([200]);
    const parts = seen.flatMap(({ problem, context }) => [
      problem.equation,
      problem.medium,
      problem.sources[0].wavelet,
      context.workers,
    ]);
    expect(new Set(parts).size).toBe(4);
    expect(counts).toEqual({ propagators: 1, started: 1, stopped: 1 });
    expect(heard).toEqual(['prepare', 'plan', 'propagate', 1, 2, 3, 4, 5, 6, 7, 8]);
  });

  it("gets each listed shot's own sources and receivers, and equal wavelets as one", async () => {
    const { solver, seen } = probed();
    const shots = [
      { sources: [{ at: [1], wavelet }] },
      {
        sources: [
          { at: [2], wavelet: { delay: 0.06, frequency: 25 } },
          { at: [4], wavelet: { ...wavelet, delay: 0.07 } },
        ],
        receivers: { relative: true },
      },
      { sources: [{ points: [[5], [6]], wavelet }], receivers: { line: { from: [7], to: [8], count: 2 } } },
    ];
    const { record } = await solver.solve({ ...SURVEY, shots }, { method });
    const places = [
      [-120, 210],
      [-117, 213],
      [7, 8],
    ];
    expect(seen.map(({ problem }) => [0, 1].flatMap((i) => pointAt(problem.receivers!.points, i)))).toEqual(places);
    expect([0, 1, 2].map((shot) => shotLayout(record, shot).receivers!.points.flat())).toEqual(places);
    const [first, same, other, element] = seen.flatMap(({ problem }) =>
      problem.sources.map((source) => source.wavelet),
    );
    expect([same, other, element.base!.wavelet].map((each) => each === first)).toEqual([true, false, true]);
  });

  it('gets every Nth shot in a shard, and no shot twice', async () => {
    const { solver, seen } = probed();
    const { record, traces } = await solver.solve(SURVEY, { method, shard: { index: 0, count: 3 } });
    expect(seen.map(({ problem, context }) => [problem.shot!.count, context.shard.count])).toEqual([
      [2, 1],
      [2, 1],
    ]);
    expect(record.shots).toEqual([
      { index: 0, at: [0] },
      { index: 3, at: [300] },
    ]);
    expect([traces!.shape, traces!.values.at(-1)]).toEqual([[2, 2, 81], 300]);
    await expect(solver.check(SURVEY, { shard: { index: 0, count: 5 } })).rejects.toThrow(/has 4 for 5 shards/);
  });
});

describe('the result', () => {
  it('keeps no gather that was handed over, and refuses to keep too many', async () => {
    const { solver, seen } = probed();
    const gathers: Gather[] = [];
    const { traces } = await solver.solve(SURVEY, { method, onGather: (gather) => void gathers.push(gather) });
    expect(traces).toBeUndefined();
    expect(gathers.map(({ shot, shape, values }) => [shot, shape, values[0]])).toEqual(
      [0, 1, 2, 3].map((n) => [n, [2, 81], 100 * n]),
    );
    const long = { ...SURVEY, receivers: { ...SURVEY.receivers, step: 1, until: 1e8 } };
    await expect(solver.solve(long, { method })).rejects.toThrow(/^shots: .*onGather/);
    expect(seen).toHaveLength(4);
  });

  it('records what all shots agree on, the worst errors, and the shots of each warning, in one run or in shards', async () => {
    const { solver } = probed((x, { record, warn }) => {
      record({ order: 2, width: x, estimatedErrors: { rays: 1 - x / 400, total: x === 200 ? 3 : 2 } });
      if (x !== 100) for (const again of [0, 1]) warn('coarse', `too coarse at ${x + again}.`);
      if (x === 100) warn('odd', 'odd.');
    });
    const early = { ...SURVEY, shots: { ...SURVEY.shots, wavelet: { ...wavelet, delay: 0 } } };
    const { parameters, warnings } = (await solver.solve(early, { method })).record;
    expect(parameters).toEqual({
      order: 2,
      estimatedErrors: { rays: 1, total: 3 },
      worstShot: { index: 2, parameters: { order: 2, width: 200, estimatedErrors: { rays: 0.5, total: 3 } } },
    });
    expect(warnings.filter(({ code }) => code !== 'faint')).toEqual([
      { code: 'wavelet-cut', message: expect.stringMatching(/^shots.wavelet: /) },
      { code: 'coarse', message: 'Shot 1: too coarse at 0. (Also in shots 3-4.)', shots: [0, 2, 3] },
      { code: 'odd', message: 'Shot 2: odd.', shots: [1] },
    ]);

    const shards = await Promise.all(
      [1, 0].map((index) => solver.solve(early, { method, shard: { index, count: 2 } })),
    );
    expect(shards.map(({ record }) => record.parameters).reduce(joinParameters)).toEqual(parameters);
    const joined = joinWarnings(shards.flatMap(({ record }) => record.warnings));
    expect(new Set(joined)).toEqual(new Set(warnings));
  });

  it('of a failure names the shot', async () => {
    const { solver } = probed((x) => (x === 200 ? Promise.reject(new Error('lost.')) : undefined));
    await expect(solver.solve(SURVEY, { method })).rejects.toThrow('lost. (In shot 3.)');
  });
});

const listed = (receivers?: object) => ({ sources: [{ at: [0], wavelet }], receivers });
it.each([
  [{ sources: [{ at: [0], wavelet }] }, /^shots: cannot stand beside `sources`/],
  [{ shots: [] }, /^shots: must have at least 1/],
  [{ shots: 3 }, /^shots: must have the keys of a source/],
  [{ shots: [{ at: [0], wavelet }] }, /^shots\[0\].at: is an unknown key/],
  [{ shots: { ...SURVEY.shots, weights: [1, 0, 1, 1] } }, /^shots.weights\[1\]: is 0/],
  [{ shots: [listed(), listed({ points: [[0]] })] }, /^shots\[1\].receivers: this shot has 1 receivers/],
  [{ shots: [listed(), listed({ step: 0.008, until: 0.64 })] }, /^shots\[1\].receivers: .* 0.008 apart/],
  [{ shots: [listed({ points: [[0]] })], receivers: undefined }, /^shots\[0\].receivers.step: is missing/],
  [{ medium: { speed: '250 - x' } }, /^medium.speed: is -50 at \(300\)/],
  [{ medium: { speed: { values: [1, 1], shape: [2], spacing: 50 } } }, /^shots.line: \(200\) lies outside/],
  [{ equation: 'schroedinger', medium: { potential: 0 } }, /^shots: the equation/],
])('refuses %j before any work', (change, message) =>
  expect(standardSolver().check({ ...SURVEY, ...change } as ProblemInput)).rejects.toThrow(message),
);

it('is refused by a method that takes no sources, under its own key', () =>
  expect(standardSolver().check(SURVEY, { method: 'gbm' })).rejects.toThrow(/^shots: the method "gbm" does not/));

describe('an open problem', () => {
  const at = (x: number) => ({ shots: undefined, sources: [{ at: [x], wavelet }] });

  it('keeps its medium, method and threads until it is closed, and takes solves in turn', async () => {
    const { solver, seen, counts } = probed((x, { workers }) => workers.on(0, echo, x));
    const open = await solver.open(SURVEY, { method });
    const results = await Promise.all([open.solve(at(7)), open.solve(), open.solve(at(9))]);
    expect(results.map(({ traces, record }) => [traces!.values.at(-1), record.formatVersion])).toEqual([
      [7, 1],
      [300, 2],
      [9, 1],
    ]);
    expect(new Set(seen.flatMap(({ problem, context }) => [problem.equation, context.workers])).size).toBe(2);
    expect(counts).toEqual({ propagators: 1, started: 1, stopped: 0 });
    await expect(open.solve({ medium: {} } as object)).rejects.toThrow(/^medium: is fixed/);
    await expect(open.solve({}, { tolerance: 0.1 } as object)).rejects.toThrow(/^tolerance: /);
    await open.close();
    expect(counts.stopped).toBe(1);
    await expect(open.solve()).rejects.toThrow(/closed/);
  });

  it('goes on with fresh threads after a cancelled solve', async () => {
    const abort = new AbortController();
    const { solver, counts } = probed(
      async (x, { workers }) => (await workers.on(0, echo, x), x === 1 && abort.abort()),
    );
    const open = await solver.open(SURVEY, { method });
    onTestFinished(() => open.close());
    await expect(open.solve(at(1), { signal: abort.signal })).rejects.toThrow(CancelledError);
    expect((await open.solve(at(2))).traces!.values[0]).toBe(2);
    expect(counts).toMatchObject({ started: 2, stopped: 1 });
  });

  it('gives what a fresh solve gives', async () => {
    const problem = { ...SURVEY, medium: { speed: '1500 + x' } };
    const open = await standardSolver().open(problem, { tolerance: 1e-2 });
    onTestFinished(() => open.close());
    for (const change of [at(20), { ...at(-30), receivers: { points: [[99]], step: 0.002, until: 0.2 } }]) {
      const fresh = await standardSolver().solve({ ...problem, ...change }, { tolerance: 1e-2 });
      expect(relativeError((await open.solve(change)).traces!.values, fresh.traces!.values)).toBeLessThan(1e-6);
    }
  });
});
