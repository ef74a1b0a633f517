import { describe, expect, it } from 'vitest';
import * as z from 'zod';
import {
  CancelledError,
  ComputationError,
  type Emission,
  InputError,
  LimitError,
  type Plugin,
  Solver,
} from '../index.js';
import { checkSupport } from './support.js';

const constant = (value: number) => ({
  arity: 1,
  constant: value,
  evaluate: (_p: any, _o: any, out: Float64Array) => void out.fill(value),
});

/** A method that writes its option `level` plus the time at every point, or else emits what it is told to. */
function toy(emissions?: Emission[]): Plugin {
  return {
    name: 'toy',
    equations: [
      {
        name: 'still',
        description: '',
        coefficients: { speed: { positive: true } },
        create: () => ({ timeOrder: 2, branches: [], split: () => [] }),
      },
    ],
    media: [
      {
        name: 'number',
        description: '',
        options: z.any(),
        claim: (value) => (typeof value === 'number' ? { value } : undefined),
        create: ({ value }: any) => constant(value),
      },
    ],
    initialData: [{ name: 'none', description: '', create: () => ({ real: true }) as any }],
    methods: [
      {
        name: 'level',
        description: '',
        wavefield: 'level',
        options: z.strictObject({ level: z.number().default(1) }),
        create: ({ level }: any) => ({
          async *propagate({ times }, context) {
            if (level < 0) throw new TypeError('below the floor');
            if (emissions) return yield* emissions;
            for (const [index, time] of times.entries()) {
              context.warn('twice', 'said once');
              context.progress(index / times.length);
              for (const value of [level, time])
                yield { type: 'wavefield', index, wavefield: { kind: 'level', value } as any };
              yield { type: 'snapshot', index };
            }
          },
        }),
      },
    ],
    reconstructors: [
      {
        name: 'fill',
        description: '',
        wavefield: 'level',
        create: () => ({
          addOnGrid: ({ value }: any, _grid, out) => out.forEach((_, i) => (out[i] += value)),
          addAtPoints() {},
        }),
      },
    ],
  };
}

const problem = { medium: { speed: 1 }, initial: {}, times: ['1/4', 2], grid: { min: [0], max: [1], points: [3] } };

it('adds the parts of a snapshot up, and emits its events in order', async () => {
  const solver = new Solver([toy()]);
  const heard: unknown[] = [];
  for (const name of ['stage', 'progress', 'snapshot', 'warning', 'done'] as const)
    solver.events.on(name, (value: any) => heard.push(typeof value === 'object' ? name : value));
  const { snapshots } = await solver.solve(problem, { options: { level: { level: 3 } } });
  expect(snapshots.map(({ values }) => [...values])).toEqual([Array(3).fill(3.25), Array(3).fill(5)]);
  expect(heard).toEqual(['prepare', 'plan', 'warning', 'propagate', 0, 'snapshot', 0.5, 'snapshot', 1, 'done']);
});

it('hands snapshots over and keeps none, and stops when aborted', async () => {
  const [abort, times] = [new AbortController(), [] as number[]];
  const { snapshots } = await new Solver([toy()]).solve(problem, { onSnapshot: ({ time }) => void times.push(time) });
  expect([snapshots, times]).toEqual([[], [0.25, 2]]);
  await expect(
    new Solver([toy()]).solve(problem, { signal: abort.signal, onSnapshot: () => abort.abort() }),
  ).rejects.toThrow(CancelledError);
});

describe('refuses', () => {
  it.each([
    [{ tiems: [1] }, 'tiems', /Did you mean "times"/],
    [{ times: [2, 1] }, 'times[1]', /rising order/],
    [{ times: [-1] }, 'times[0]', /at least 0/],
    [{ times: [] }, 'times', /receivers/],
    [{ medium: {} }, 'medium.speed', /missing/],
    [{ medium: { sped: 1 } }, 'medium.sped', /Did you mean "speed"/],
    [{ medium: { speed: -1 } }, 'medium.speed', /above zero/],
    [{ equation: 'stil' }, 'equation', /Did you mean "still"/],
    [{ grid: { min: [0], max: [1, 1], points: [3] } }, 'grid.max', /1-D/],
    [{ grid: { min: [1], max: [0], points: [3] } }, 'grid.max[0]', /above min/],
    [{ grid: { min: [0], max: [1], points: [2.5] } }, 'grid.points[0]', /whole number/],
    [{ grid: { min: [0], max: [1] } }, 'grid.points', /missing/],
    [{ receivers: { step: 1, until: 1 } }, 'receivers', /exactly one/],
  ])('%j', async (change, key, message) => {
    const error = await new Solver([toy()]).solve({ ...problem, ...change } as any).catch((caught) => caught);
    expect(error).toBeInstanceOf(InputError);
    expect([error.key, error.message]).toEqual([key, expect.stringMatching(message)]);
  });

  it('a grid past the limit, an unknown option, and a name that is taken', async () => {
    const solver = new Solver([toy()]);
    await expect(solver.solve({ ...problem, grid: { min: [0], max: [1], points: [1e12] } })).rejects.toThrow(
      LimitError,
    );
    await expect(solver.solve(problem, { options: { level: { levle: 1 } } })).rejects.toThrow(/level.levle.*"level"/);
    expect(() => new Solver([toy(), { ...toy(), name: 'twin' }])).toThrow(/already comes from "toy"/);
  });
});

it('refuses a part that the method does not declare, and any later part if it declares nothing', async () => {
  const [level] = toy().methods!;
  const solver = new Solver([toy(), { name: 'more', methods: [{ ...level, name: 'blind', supports: ['initial'] }] }]);
  await expect(solver.check(problem, { method: 'blind' })).rejects.toThrow(/^times: .*"blind".* Choose from: level\./);
  const built = await solver.prepare(problem);
  const withPart = (boundaries: object[]) => () => checkSupport({ ...built, boundaries } as any, level, [level]);
  expect(withPart([])).not.toThrow();
  expect(withPart([{ z: 0 }])).toThrow(/^boundaries: the method "level" does not support/);
});

it('names the plugin that failed', async () => {
  const error = await new Solver([toy()])
    .solve(problem, { options: { level: { level: -1 } } })
    .catch((caught) => caught);
  expect(error).toBeInstanceOf(ComputationError);
  expect([error.plugin, error.message]).toEqual(['toy', 'The plugin "toy" failed: below the floor']);
});

it.each([
  [[{ type: 'snapshot', index: 1 }], /out of order/],
  [[{ type: 'snapshot', index: 0 }], /after 1 of 2/],
  [
    [
      { type: 'wavefield', index: 0, wavefield: { kind: 'level', value: NaN } },
      { type: 'snapshot', index: 0 },
    ],
    /not finite/,
  ],
])('holds a method to its contract: %j', async (emissions, message) => {
  await expect(new Solver([toy(emissions as Emission[])]).solve(problem)).rejects.toThrow(message);
});
