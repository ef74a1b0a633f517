// Fields with components in the library: their input, their way through the solver, and what is refused.
import {
  componentOf,
  type Emission,
  gatherOf,
  type Plugin,
  pointsFrom,
  type ProblemInput,
  Solver,
  UnsupportedError,
} from '@frozenwave/core';
import { equations } from '@frozenwave/equations';
import { media } from '@frozenwave/media';
import { compare } from '@frozenwave/study';
import { describe, expect, it, onTestFinished } from 'vitest';
import { serveOn } from '../packages/browser/src/serve.js';
import { WorkerSolver } from '../packages/browser/src/worker-solver.js';
import { standardSolver } from '../packages/frozenwave/src/parts/solver.js';
import { onGrid, relativeError } from './support/fields.js';
import planeWaves from './support/plane-waves.js';
import { cube } from './support/prepared.js';

const PERIOD = { min: [0, 0], max: [2 * Math.PI, 2 * Math.PI] };
const GRID = { min: [0, 1], max: [3, 2], points: [4, 3] };
const RECEIVERS = {
  points: [
    [1, 2],
    [3, 0.5],
    [4, 4],
  ],
  step: 0.5,
  until: 2,
};
const SOLID = {
  equation: 'elastic',
  medium: { vp: 2, vs: 1, density: 3 },
  domain: PERIOD,
  times: [0.5, 2],
  grid: GRID,
  receivers: RECEIVERS,
};
const STANDING = { ...SOLID, initial: { type: 'field', u: ['cos(x + 2*z)', 0], support: PERIOD } };
const wavelet = { frequency: 1 };
const PUSH = { at: [1, 1], force: [1, -2], wavelet };

const plugins = (): Plugin[] => [equations(), media(), planeWaves];
const solve = (problem: ProblemInput) => new Solver(plugins()).solve(problem);
const prepare = (problem: ProblemInput) => new Solver(plugins()).prepare(problem);

/** (1, 0) is (1, 2) / 5 along k = (1, 2), and (4, -2) / 5 across it. `wave` takes a phase and an angular frequency. */
const modes = (wave: (phase: number, omega: number) => number[], [x, z]: readonly number[]): number[] =>
  [
    [1, 4],
    [2, -2],
  ].flatMap(([p, s]) => {
    const [fast, slow] = [2, 1].map((speed) => wave(x + 2 * z, speed * Math.sqrt(5)));
    return fast.map((value, part) => (p * value + s * slow[part]) / 5);
  });

describe('an outside method for systems', () => {
  const forward = { amplitude: [1, 0], phase: 'x + 2*z', support: PERIOD };
  const travelling = (phase: number, omega: number, t: number) => [
    Math.cos(phase - omega * t),
    Math.sin(phase - omega * t),
  ];
  it.each<[string, object, (phase: number, omega: number, t: number) => number[]]>([
    ['standing data', STANDING.initial, (phase, omega, t) => [Math.cos(phase) * Math.cos(omega * t)]],
    [
      'a rate',
      { ...STANDING.initial, u: 0, ut: STANDING.initial.u },
      (phase, omega, t) => [(Math.cos(phase) * Math.sin(omega * t)) / omega],
    ],
    ['a forward wave', forward, travelling],
    [
      'a wave from rest',
      { ...forward, velocity: [0, 0] },
      (phase, omega, t) => travelling(phase, 0, 0).map((value) => value * Math.cos(omega * t)),
    ],
  ])('gives P and S of %s, with the components last', async (_, initial, wave) => {
    const { snapshots, traces, record } = await solve({ ...SOLID, initial: { ...initial } });
    expect(record).toMatchObject({ formatVersion: 2, components: ['x', 'z'], axisNames: ['x', 'z'], warnings: [] });
    expect([snapshots[1].shape, traces!.shape]).toEqual([
      [4, 3, 2],
      [3, 5, 2],
    ]);
    const exact = (point: readonly number[], t: number) => modes((phase, omega) => wave(phase, omega, t), point);
    for (const { values, time } of snapshots)
      expect(
        relativeError(
          values,
          onGrid(GRID, (point) => exact(point, time)),
        ),
      ).toBeLessThan(1e-13);
    const wanted = RECEIVERS.points.flatMap((point) => [0, 0.5, 1, 1.5, 2].map((t) => exact(point, t)));
    expect(relativeError(traces!.values, wanted.flat())).toBeLessThan(1e-13);
    const second = componentOf(traces!, 1);
    expect(second.shape).toEqual([3, 5]);
    expect(
      relativeError(
        second.values,
        wanted.flatMap((all) => all.slice(all.length / 2)),
      ),
    ).toBeLessThan(1e-13);
  });

  it('takes samples for one component and a function for another', async () => {
    const values = onGrid({ ...cube(2, 6), points: [49, 49] }, ([x, y]) => Math.exp(-x * x - y * y));
    const u = [{ values, shape: [49, 49], spacing: 0.25, origin: [-6, -6] }, (x: number) => [0, x]];
    const { initial } = await prepare({ ...SOLID, initial: { type: 'field', u } });
    const place = { min: [0.4, 0.3], max: [0.4, 0.3], points: [1, 1] };
    expect(relativeError(initial!.sample(place).u, [Math.exp(-0.25), 0, 0, 0.4])).toBeLessThan(1e-6);
    expect([initial!.real, ...initial!.components!.map(({ real }) => real)]).toEqual([false, true, false]);
  });

  it('solves a survey as its shots alone, also in an open problem', async () => {
    const mechanism = {
      force: [1, -2],
      moment: [
        [1, 2],
        [2, 0],
      ],
      wavelet,
    };
    const points = [
      [1, 1],
      [2, 3],
    ];
    const survey = await solve({ ...SOLID, shots: { points, ...mechanism } });
    expect(survey.traces!.shape).toEqual([2, 3, 5, 2]);
    const open = await new Solver(plugins()).open({ ...SOLID, sources: [PUSH] });
    onTestFinished(() => open.close());
    for (const [shot, at] of points.entries()) {
      const alone = await open.solve({ sources: [{ at, ...mechanism }] });
      expect(Math.hypot(...alone.traces!.values)).toBeGreaterThan(1e-3);
      expect(gatherOf(survey.traces!, shot).values).toEqual(alone.traces!.values);
      expect(survey.snapshots[2 * shot + 1].values).toEqual(alone.snapshots[1].values);
    }
    const { record } = await open.solve({ initial: STANDING.initial });
    expect(record.components).toEqual(record.axisNames);
  });

  it('gives each element of an array its force, and focuses P', async () => {
    const array = {
      points: [
        [0, 0],
        [0, 3],
      ],
      force: [0, 1],
      weights: [1, -2],
      focus: [4, 0],
      wavelet,
    };
    const { sources } = await prepare({ ...SOLID, sources: [array] });
    expect(sources).toMatchObject([
      { force: [0, 1], wavelet: { base: { weight: 1, delay: expect.closeTo((5 - 4) / 2, 6) } } },
      { force: [0, 1], wavelet: { base: { weight: -2, delay: 0 } } },
    ]);
  });

  it('is chosen by `auto`, which passes over the scalar methods', async () => {
    const scalar = { ...planeWaves.methods[0], name: 'scalar', supports: undefined };
    const solver = standardSolver([{ ...planeWaves, methods: [scalar, ...planeWaves.methods] }]);
    const { choice } = (await solver.solve(STANDING, { method: 'auto' })).record;
    expect(choice!.method).toBe('plane-waves');
    expect(choice!.answers.find(({ method }) => method === 'scalar')!.passedOver).toMatch(/is a system/);
  });

  it('answers from a worker as it does here', async () => {
    const remote = new WorkerSolver(() => {
      const { port1: near, port2: far } = new MessageChannel();
      serveOn(far, plugins());
      return Object.assign(near, { terminate: () => near.close() });
    });
    onTestFinished(() => remote.close());
    const shapes: unknown[] = [];
    remote.events.on('snapshot', ({ shape }) => shapes.push(shape));
    const [got, wanted] = [await remote.solve(STANDING, { threads: 1 }), await solve(STANDING)];
    expect([got.snapshots, got.traces, got.record.components]).toEqual([wanted.snapshots, wanted.traces, ['x', 'z']]);
    expect(shapes).toEqual(wanted.snapshots.map(({ shape }) => shape));
  });

  it('is measured over all components, and only against a reference with the same ones', async () => {
    const solver = new Solver(plugins());
    const problem = { ...STANDING, times: [2], receivers: undefined };
    const result = await solve(problem);
    const [field] = result.snapshots;
    const against = (reference: object) =>
      compare(solver, problem, { reference: { name: 'ref', ...reference } as never, repeats: 0 });
    const array = { ...field, values: field.values.map((value, i) => value + (i % 2) * 0.25) };
    const { errors } = (await against({ array })).rows[0];
    expect([errors!.field!.max, errors!.field!.l2]).toEqual(
      [0.25, 0.25 * Math.sqrt(12 * 0.5)].map((x) => expect.closeTo(x, 12)),
    );
    await expect(against({ array: componentOf(field, 0) })).rejects.toThrow('a field of [1, 4, 3, 2]');
    const renamed = (components?: string[], axisNames = ['x', 'z']) => ({
      result: { ...result, record: { ...result.record, components, axisNames } },
    });
    for (const components of [undefined, ['z', 'x']])
      await expect(against(renamed(components))).rejects.toThrow('other components');
    expect((await against(renamed(['x', 'y'], ['x', 'y']))).rows[0].errors!.field!.max).toBe(0);
  });
});

describe('a fault', () => {
  const tensorOf = async (moment: object): Promise<number[]> => {
    const sources = [{ at: [0, 0, 0], moment, wavelet }];
    const input = {
      equation: 'elastic',
      medium: SOLID.medium,
      sources,
      receivers: { ...RECEIVERS, points: [[1, 1, 1]] },
    };
    return (await prepare(input as ProblemInput)).sources[0].moment!.flat();
  };

  it.each([
    [30, 60, 90],
    [215, 17, -133],
    [0, 90, 0],
    [301, 0, 45],
  ])('of strike %d, dip %d and rake %d has the tensor of Aki and Richards', async (strike, dip, rake) => {
    const { sin, cos } = Math;
    const [s, d, r] = [strike, dip, rake].map((degrees) => (degrees * Math.PI) / 180);
    const xx = -sin(d) * cos(r) * sin(2 * s) - sin(2 * d) * sin(r) * sin(s) ** 2;
    const xy = sin(d) * cos(r) * cos(2 * s) + (sin(2 * d) * sin(r) * sin(2 * s)) / 2;
    const xz = -cos(d) * cos(r) * cos(s) - cos(2 * d) * sin(r) * sin(s);
    const yy = sin(d) * cos(r) * sin(2 * s) - sin(2 * d) * sin(r) * cos(s) ** 2;
    const yz = -cos(d) * cos(r) * sin(s) + cos(2 * d) * sin(r) * cos(s);
    const wanted = [xx, xy, xz, xy, yy, yz, xz, yz, sin(2 * d) * sin(r)].map((entry) => 3e15 * entry);
    expect(relativeError(await tensorOf({ strike, dip, rake, scalar: '3e15' }), wanted)).toBeLessThan(1e-14);
  });

  it('names the key that is wrong', async () => {
    await expect(tensorOf({ strike: 0, dip: 100, rake: 0, scalar: 1 })).rejects.toThrow(/moment\.dip: .*90/);
    await expect(tensorOf({ strike: 0, dip: 10, rake: 0 })).rejects.toThrow(/scalar/);
  });
});

describe('what is refused', () => {
  const scalar = { equation: 'wave', medium: { speed: 1 } };
  const source = (keys: object) => ({ sources: [{ at: [1, 1], wavelet, ...keys }] });
  const field = (u: unknown) => ({ initial: { type: 'field', u, support: PERIOD } });
  const solid = (keys: object) => ({ ...source({ force: [0, 1] }), medium: { ...SOLID.medium, ...keys } });
  const line = { domain: undefined, times: undefined, grid: undefined, receivers: { ...RECEIVERS, points: [[2]] } };

  it.each<[string, object, RegExp]>([
    ['initial.u', field([1, 2, 3]), /has 3 entries.*components x, y/],
    ['initial.u', field('x'), /is one value.*Give a list/],
    ['initial.u[1]', field([0, 'q']), /q/],
    ['initial.u[1]', field([0, [1]]), /must be a number, a formula/],
    ['initial.u', { ...scalar, ...field([1, 2]) }, /is a list.*scalar/],
    ['initial.velocity', { initial: { amplitude: [1, 0], velocity: [1], phase: 'x', support: PERIOD } }, /has 1 entr/],
    ['sources[0].force', source({ force: [1, 2, 3] }), /has 3 entries/],
    ['sources[0].force', source({ force: [0, 0] }), /is zero/],
    ['sources[0].force', { ...scalar, ...source({ force: [0, 1] }) }, /"wave" is a scalar/],
    [
      'shots.moment',
      {
        ...scalar,
        shots: {
          at: [1, 1],
          moment: [
            [1, 0],
            [0, 1],
          ],
          wavelet,
        },
      },
      /is a scalar/,
    ],
    ['sources[0]', source({}), /Give a `force`, such as \[0, 1\], or a `moment`/],
    ['shots[1].sources[0]', { shots: [{ sources: [PUSH] }, source({})] }, /has no direction/],
    [
      'sources[0].moment[0][1]',
      source({
        moment: [
          [0, 1],
          [2, 0],
        ],
      }),
      /is 1, but \[1\]\[0\] is 2.*symmetric/,
    ],
    ['sources[0].moment[1]', source({ moment: [[0, 1], [1]] }), /problem is 2-D/],
    ['sources[0].moment[0]', source({ moment: [1, 2, 3] }), /rows/],
    ['sources[0].moment', source({ moment: { strike: 0, dip: 9, rake: 0, scalar: 1 } }), /need 3-D/],
    ['boundaries', { ...solid({}), boundaries: [{ y: 0, side: 'min', type: 'free' }] }, /is a system/],
    ['equation', { ...line, sources: [{ at: [1], force: [1], wavelet }] }, /need 2-D or 3-D/],
    ['medium.vs', solid({ vs: 1.8 }), /is 1.8, where vp is 2.*below sqrt\(3\)\/2 vp = 1.73/],
    ['medium.vs', solid({ vs: '3*x' }), /is 3 at \(1, 1\), where vp is 2/],
    ['medium.vs', solid({ vs: -1 }), /not negative/],
    ['medium.vs', solid({ vs: 'x - 2' }), /is -1 at \(1, 1\)/],
    ['medium.vs', solid({ vs: { values: [1, 1, -999, 1], shape: [2, 2], spacing: 2, smooth: 1 } }), /down to -999/],
    ['grid.points', { ...solid({}), grid: { ...GRID, points: [2 ** 14, 2 ** 14] } }, /all components/],
  ])('case %#, at %s', async (key, changes, message) => {
    await expect(prepare({ ...SOLID, ...changes })).rejects.toMatchObject({
      key,
      message: expect.stringMatching(message),
    });
  });

  it('a fluid is not, nor a model of vs whose spline dips beside one', async () => {
    const values = Array.from({ length: 40 }, (_, i) => Math.max(0, i - 10) / 30);
    for (const vs of [0, { values, shape: [1, 40], spacing: 0.1 }]) {
      const { checkMedium } = await prepare({ ...SOLID, ...solid({ vs }) });
      expect(() => checkMedium(pointsFrom(values.map((_, i) => [0, 0.05 + i / 10])))).not.toThrow();
    }
  });

  it('gbm, and any method that knows of no components', async () => {
    const attempt = standardSolver([planeWaves]).check(STANDING, { method: 'gbm' });
    await expect(attempt).rejects.toThrow(UnsupportedError);
    await expect(attempt).rejects.toThrow(
      /^equation: is a system.*"gbm" solves only scalar equations. Choose from: .*plane-waves/,
    );
  });

  it("a plugin's scalar data, and its components with one name", async () => {
    const data = { support: PERIOD, real: true, band: () => PERIOD, sample: () => ({}) as never };
    const twins = { timeOrder: 1 as const, branches: [], split: () => [], components: ['a', 'a'] };
    const own: Plugin = {
      name: 'own',
      initialData: [{ name: 'own', description: '', create: () => data }],
      equations: [{ name: 'twins', description: '', coefficients: {}, create: () => twins }],
    };
    const solver = new Solver([...plugins(), own]);
    await expect(solver.prepare({ ...SOLID, initial: { type: 'own' } })).rejects.toThrow(
      /has 1 component, but .* has 2/,
    );
    await expect(solver.prepare({ ...STANDING, equation: 'twins', medium: {} })).rejects.toThrow(/names that differ/);
  });

  const emitting = (...emissions: Emission[]): Solver => {
    const create = () => ({
      async *propagate() {
        yield* emissions;
      },
    });
    return new Solver([equations(), media(), { ...planeWaves, methods: [{ ...planeWaves.methods[0], create }] }]);
  };

  it.each([undefined, 2, 0.5])('values that a method gives for the component %s', async (component) => {
    const solver = emitting({ type: 'traces', component, values: new Float64Array(30) });
    await expect(solver.solve({ ...STANDING, times: [] })).rejects.toThrow(
      `component ${component}, but the field has 0 to 1`,
    );
  });

  it('a trace is faint only if all its components are, for the force and the density at hand', async () => {
    const solver = emitting({ type: 'traces', component: 1, values: new Float64Array(30).fill(1e-12) });
    const codes = async (force: number, density: number): Promise<string[]> => {
      const problem = { ...SOLID, ...solid({ density }), ...source({ force: [force, 0] }), times: [] };
      return (await solver.solve(problem)).record.warnings.map(({ code }) => code);
    };
    expect([await codes(1, 1), await codes(1e-10, 1), await codes(1, 1e10)]).toEqual([['faint'], [], []]);
  });
});
