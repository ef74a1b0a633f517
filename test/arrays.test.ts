// Arrays of sources, the forms of positions, and the sine, against closed forms.
import { memoryFiles, type Plugin, pointAt, type ProblemInput, type Source, TOKENS } from '@frozenwave/core';
import { equationFromSymbol } from '@frozenwave/equations';
import { describe, expect, it } from 'vitest';
import { standardSolver } from '../packages/frozenwave/src/parts/solver.js';
import { relativeError } from './support/fields.js';
import { pointSourceField, ricker } from './support/green.js';

const wavelet = { type: 'ricker', frequency: 25, delay: 0.06 };
const line = { from: [-300, 10], to: [300, 10], count: 7 };
const receivers = { points: [[100, 400]], step: 0.004, until: 0.4 };
const problemWith = (array: object, more: ProblemInput = {}): ProblemInput => ({
  medium: { speed: 1500 },
  sources: [{ line, wavelet, ...array }],
  receivers,
  ...more,
});
const sourcesOf = async (problem: ProblemInput, plugins: Plugin[] = []): Promise<readonly Source[]> =>
  (await standardSolver(plugins).prepare(problem)).sources;
const delaysOf = (sources: readonly Source[]): number[] => sources.map((source) => source.wavelet.base!.delay);

/** The largest spread of the arrival times, as a fraction of the longest travel time. */
function blur(sources: readonly Source[], travel: (at: readonly number[]) => number): number {
  const arrivals = sources.map(({ at, wavelet: { base } }) => base!.delay + travel(at));
  expect(Math.min(...delaysOf(sources))).toBe(0);
  return (Math.max(...arrivals) - Math.min(...arrivals)) / Math.max(...arrivals);
}

describe('an array', () => {
  it.each(['fd', 'spectral'])("is the sum of its elements' Green's functions by %s", async (method) => {
    const [points, delays, weights] = [
      [
        [-40, 0],
        [3, 7],
        [55, 0],
        [90, 0],
      ],
      [0.02, -0.004, 0.013, 0],
      [1, -2, 0.5, 0],
    ];
    const near = { points: [[30, 150]], step: 0.004, until: 0.24 };
    const problem = problemWith({ line: undefined, points, delays, weights }, { receivers: near });
    const { traces, record } = await standardSolver().solve(problem, { method });
    const exact = Array.from({ length: 61 }, (_, sample) =>
      points.reduce(
        (sum, at, i) =>
          sum + weights[i] * pointSourceField(ricker(25, 0.06 + delays[i]), 1500, at, near.points[0], 0.004 * sample),
        0,
      ),
    );
    expect(relativeError(traces!.values, exact)).toBeLessThan(1e-3);
    expect([record.formatVersion, record.warnings]).toEqual([1, []]);
  });

  it('gives each element the delay and the weight of one base wavelet, and drops the silent', async () => {
    const [delays, weights] = [[0, 1, 2, 3, 4, 5, 6].map((n) => n / 100), [0, 1, 2, 3, -2, 1, 0]];
    const sources = await sourcesOf(problemWith({ delays, weights }));
    expect(sources.map(({ at }) => at[0])).toEqual([-200, -100, 0, 100, 200]);
    const { wavelet: own } = sources[3];
    expect(own.base).toMatchObject({ delay: 0.04, weight: -2 });
    expect(new Set(sources.map((source) => source.wavelet.base!.wavelet)).size).toBe(1);
    expect(own.value(0.11)).toBeCloseTo(-2 * ricker(25, 0.1)(0.11), 12);
    expect((own.span(1e-3)[0] + own.span(1e-3)[1]) / 2).toBeCloseTo(0.1, 9);
  });

  it.each([1, 2, 3])('focuses along curved rays in %i-D', async (dimension) => {
    const place = (x: number, y: number, z: number): number[] => [[z], [x, z], [x, y, z]][dimension - 1];
    const [gradient, focus] = [2, place(900, -300, 1200)];
    const speed = (point: readonly number[]): number => 1500 + gradient * point.at(-1)!;
    const points = [place(-800, 0, 0), place(0, 100, 50), place(2500, 0, 10), focus];
    const sources = await sourcesOf({
      medium: { speed: `1500 + ${gradient} * ${dimension === 1 ? 'x' : 'z'}` },
      sources: [{ points, focus, wavelet }],
      receivers: { ...receivers, points: [focus] },
    });
    const squared = (at: readonly number[]): number => at.reduce((sum, x, axis) => sum + (x - focus[axis]) ** 2, 0);
    const travel = (at: readonly number[]): number =>
      Math.acosh(1 + (gradient ** 2 * squared(at)) / (2 * speed(at) * speed(focus))) / gradient;
    expect(blur(sources, travel)).toBeLessThan(1e-6);
  });

  it('focuses and steers with the speeds of an anisotropic equation, and refuses a dispersive one', async () => {
    const named = (name: string, hamiltonian: string) =>
      equationFromSymbol({ name, description: '', coefficients: {}, timeOrder: 2, hamiltonian });
    const plugins = [
      { name: 'more', equations: [named('oval', 'sqrt(9*px^2 + py^2)'), named('massive', 'sqrt(p^2 + 1)')] },
    ];
    const built = (array: object, equation = 'oval') =>
      sourcesOf(problemWith(array, { equation, medium: {} }), plugins);
    expect(blur(await built({ focus: [200, 90] }), ([x, y]) => Math.hypot((x - 200) / 3, y - 90))).toBeLessThan(1e-6);
    delaysOf(await built({ steer: [-1, 4] })).forEach((delay, i) => expect(delay).toBeCloseTo((600 - 100 * i) / 5, 9));
    await expect(built({ steer: [0, 1] }, 'massive')).rejects.toThrow(/sources\[0\].steer: needs waves whose speed/);
  });

  it.each([
    ['straight-focus', { focus: [0, 4000] }, { speed: '1500 + 700 * sin(x/23 + 1) * sin(z/31)' }],
    ['wavelet-cut', { delays: [0, 0, 0, -0.05, 0, 0, 0] }, { speed: 1500 }],
  ])('warns with %s', async (code, array, medium) => {
    const solver = standardSolver();
    const codes: string[] = [];
    solver.events.on('warning', (warning) => codes.push(warning.code));
    solver.container.register(TOKENS.propagator, { useValue: { async *propagate() {} } });
    await expect(solver.solve(problemWith(array, { medium }))).rejects.toThrow(/no traces/);
    expect(codes).toEqual([code]);
  });

  it.each([
    [{ at: [0, 0] }, /^sources\[0\]: needs exactly one of `at`/],
    [{ line: undefined }, /^sources\[0\]: needs exactly one of `at`/],
    [{ delays: [1] }, /^sources\[0\].delays: has 1 entries, but there are 7/],
    [{ weights: Array(7).fill(0) }, /^sources\[0\].weights: are all 0/],
    [{ focus: [1, 1], steer: [0, 1] }, /both `focus` and `steer`/],
    [{ focus: [1] }, /^sources\[0\].focus: has 1 entries/],
    [{ steer: [0, 0] }, /^sources\[0\].steer: is zero/],
    [{ line: { ...line, count: 1e9 } }, /^sources\[0\].line.count: .*past the limit/],
    [{ line: undefined, grid: { min: [0, 0], max: [1, 1], points: [2, 1] } }, /^sources\[0\].grid.points\[1\]: is 1/],
  ])('refuses %j', (array, message) => expect(sourcesOf(problemWith(array))).rejects.toThrow(message));
});

describe('positions', () => {
  it('on a grid are in C order, and relative ones are offsets from the middle of the sources', async () => {
    const grid = { min: [0, 5], max: [10, 7], points: [2, 3] };
    const problem = problemWith({}, { receivers: { grid, relative: true, step: 1, until: 1 } });
    const { points } = (await standardSolver().prepare(problem)).receivers!;
    const wanted = [
      [0, 15],
      [0, 16],
      [0, 17],
      [10, 15],
      [10, 16],
      [10, 17],
    ];
    expect(Array.from({ length: points.count }, (_, index) => pointAt(points, index))).toEqual(wanted);
  });

  it('come from files, which alone give the dimension if nothing else does', async () => {
    const problem = problemWith(
      { line: undefined, file: 's.csv' },
      { receivers: { file: 'r.txt', step: 1, until: 1 } },
    );
    const built = (text: string) => sourcesOf(problem, [memoryFiles({ 's.csv': text, 'r.txt': '0 9\n1 9' })]);
    expect((await built('shot,sx,sz\n1,10,2\n2,20,3')).map(({ at }) => at)).toEqual([
      [10, 2],
      [20, 3],
    ]);
    await expect(built('x,z\n1,2\n3,oops')).rejects.toThrow(/sources\[0\].file.*oops/);
  });
});

describe('the sine', () => {
  const sine = { type: 'sine', frequency: 40, ramp: 3, delay: 0.01 };
  const rise = (cycles: number): number => (cycles < 0 ? 0 : Math.sin((Math.PI / 2) * Math.min(1, cycles / 3)) ** 2);
  const exact = (time: number): number => rise(40 * (time - 0.01)) * Math.sin(2 * Math.PI * 40 * (time - 0.01));

  it.each(['fga', 'fd', 'spectral'])('sounds until the end by %s', async (method) => {
    const { traces, record } = await standardSolver().solve(
      {
        medium: { speed: 1500 },
        sources: [{ at: [0], wavelet: sine }],
        receivers: { points: [[160]], step: 0.002, until: 0.5 },
      },
      { method, tolerance: 3e-3 },
    );
    const wanted = Array.from({ length: 251 }, (_, sample) =>
      pointSourceField(exact, 1500, [0], [160], 0.002 * sample),
    );
    expect(relativeError(traces!.values, wanted)).toBeLessThan(3e-3);
    expect(record.warnings).toEqual([]);
  });

  it('lasts for an element that fires early, and not without limit', async () => {
    const early = { line: undefined, at: [0, 0], delays: [-1], wavelet: { ...sine, delay: 1.01 } };
    expect((await sourcesOf(problemWith(early)))[0].wavelet.value(0.399)).toBeCloseTo(exact(0.399), 9);
    await expect(sourcesOf(problemWith({ wavelet: { ...sine, frequency: 1e9 } }))).rejects.toThrow(/past the limit/);
  });
});
