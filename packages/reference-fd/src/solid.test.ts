import { gridPoints, pointAt, type ProblemInput, type Result, Solver } from '@frozenwave/core';
import { equationFromMatrix } from '@frozenwave/equations';
import { media } from '@frozenwave/media';
import { describe, expect, it } from 'vitest';
import { contactTraces } from '../../../test/support/contact.js';
import { solveByFd as solve } from '../../../test/support/fd.js';
import { onGrid, relativeError } from '../../../test/support/fields.js';
import { ricker } from '../../../test/support/green.js';
import { type Solid, stokesField, stokesTraces } from '../../../test/support/stokes.js';
import { finiteDifferences } from './index.js';

const ROCK = { vp: 1.7, vs: 1, density: 2.5 };
const GRADED = { vp: '1.7 + 0.2*exp(-x^2 - 2*z^2)', vs: '1 - 0.1*exp(-2*x^2 - z^2)', density: '2 + 0.4*sin(x + z)' };
const [wavelet, signal] = [{ type: 'ricker', frequency: 2, delay: 0.7 }, ricker(2, 0.7)];
const EXPLOSION = [0, 1].map((a) => [1 - a, a]);
const MOMENT = [
  [0.1, 0.04, -0.03],
  [0.04, -0.05, 0.02],
  [-0.03, 0.02, 0.01],
];
const PLANE_MOMENT = MOMENT.slice(0, 2).map((row) => row.slice(0, 2));
const square = (half: number) => ({ min: [-half, -half], max: [half, half] });
const codes = ({ record }: Result): string[] => record.warnings.map(({ code }) => code);
const estimateOf = ({ record }: Result): number => (record.parameters.estimatedErrors as { total: number }).total;

function shot(medium: ProblemInput['medium'], source: object, points: number[][], until: number): ProblemInput {
  const sources = [{ at: points[0].map(() => 0), wavelet, ...source }];
  return { equation: 'elastic', medium, sources, receivers: { points, step: 0.05, until } };
}

/** The greatest error of any one of `count` traces. */
function worstTrace(got: ArrayLike<number>, want: readonly number[], count: number): number {
  const [values, length] = [Array.from(got), want.length / count];
  const of = (all: readonly number[], index: number): number[] => all.slice(index * length, (index + 1) * length);
  return Math.max(...Array.from({ length: count }, (_, index) => relativeError(of(values, index), of(want, index))));
}

describe('a uniform solid', () => {
  it("gives Stokes's solution for a force and a moment, also next to them", async () => {
    const source = { at: [0.01, -0.02, 0.005], force: [1, -0.6, 0.3], moment: MOMENT };
    const points = [
      [0.03, 0, 0.01],
      [0.1, 0.12, -0.04],
      [-0.2, 0.25, 0.2],
    ];
    const medium = { ...ROCK, vp: 1.5 };
    const result = await solve(shot(medium, source, points, 1.1), 2e-2);
    expect(codes(result)).toEqual([]);
    expect(worstTrace(result.traces!.values, stokesTraces(signal, medium, source, points, 0.05, 23), 3)).toBeLessThan(
      5e-3,
    );
  });

  it.each([
    ['force', { force: [1, -0.6] }, ROCK],
    ['moment', { moment: PLANE_MOMENT }, ROCK],
    ['force in a fluid', { force: [1, -0.6] }, { ...ROCK, vs: 0 }],
    ['pure explosion in a soft solid', { moment: EXPLOSION }, { ...ROCK, vp: 4 }],
  ])("gives the 2-D Green's function of a %s, in traces and in a snapshot while it acts", async (_, kind, medium) => {
    const source = { at: [0.013, -0.021], ...kind };
    const points = [
      [0.03, 0],
      [-0.2, 0.3],
      [0.9, -0.5],
    ];
    const grid = { ...square(0.3), points: [6, 7] };
    const result = await solve({ ...shot(medium, source, points, 2), times: [0.8], grid }, 1e-3);
    expect(codes(result)).toEqual([]);
    expect(worstTrace(result.traces!.values, stokesTraces(signal, medium, source, points, 0.05, 41), 3)).toBeLessThan(
      5e-4,
    );
    const field = onGrid(grid, (point) => stokesField(signal, medium, source, point, 0.8));
    expect(relativeError(result.snapshots[0].values, field)).toBeLessThan(5e-4);
  });

  it('absorbs grazing P and S waves at the faces of a domain, in SI units', async () => {
    const [medium, source] = [
      { vp: 3400, vs: 2000, density: 2400 },
      { at: [0, 0], force: [1e9, 2e9] },
    ];
    const points = [[5000, 0]];
    const result = await solve({ ...shot(medium, source, points, 5), domain: { min: [0, 0], max: [5000, 100] } }, 1e-3);
    expect(result.record.parameters.layers).toHaveLength(4);
    expect(relativeError(result.traces!.values, stokesTraces(signal, medium, source, points, 0.05, 101))).toBeLessThan(
      2e-4,
    );
  });

  it.each([2, 4])('converges at order %i', async (order) => {
    const [source, points] = [{ at: [0, 0], force: [1, 0.5] }, [[0.9, 0.6]]];
    const want = stokesTraces(signal, ROCK, source, points, 0.05, 45);
    const errors = [];
    for (const spacing of [0.028, 0.02]) {
      const { traces } = await solve(shot(ROCK, source, points, 2.2), 1e-3, { order, spacing });
      errors.push(relativeError(traces!.values, want));
    }
    expect(Math.abs(Math.log(errors[0] / errors[1]) / Math.log(1.4) - order)).toBeLessThan(0.15);
  });

  it('fires an array with its delays and weights', async () => {
    const [places, points] = [[-0.2, 0.3].map((x) => [x, 0]), [[1.2, 1]]];
    const array = { at: undefined, points: places, force: [0, 1], delays: [0, 0.2], weights: [1, -2] };
    const [first, second] = places.map((at, i) =>
      stokesTraces(ricker(2, 0.7 + 0.2 * i), ROCK, { at, force: [0, array.weights[i]] }, points, 0.05, 61),
    );
    const { traces } = await solve(shot(ROCK, array, points, 3), 1e-3);
    const want = first.map((value, i) => value + second[i]);
    expect(relativeError(traces!.values, want)).toBeLessThan(2e-4);
  });

  it('carries complex data as P and S waves, from both u and u_t', async () => {
    // Along x the data do not change within reach of the grid, so u_z is a P wave and u_x an S wave.
    const pulse = (z: number): number[] => [Math.cos, Math.sin].map((part) => Math.exp(-30 * z * z) * part(15 * z));
    const formula = 'exp(-30*z^2 + 15*i*z - (x/1.4)^24)';
    const support = { min: [-1.7, -0.8], max: [1.7, 0.8] };
    const initial = { type: 'field', u: [formula, formula], ut: [`(60*z - 15*i)*${formula}`, '0'], support };
    const grid = { min: [0, -1], max: [0, 1], points: [1, 41] };
    const { snapshots } = await solve({ equation: 'elastic', medium: ROCK, initial, times: [0.3], grid }, 1e-3);
    const want = onGrid(grid, ([, z]) => [
      ...pulse(z - 0.3),
      ...pulse(z - 0.51).map((part, i) => (part + pulse(z + 0.51)[i]) / 2),
    ]);
    expect(relativeError(snapshots[0].values, want)).toBeLessThan(3e-4);
  });
});

describe('a graded solid', () => {
  it('keeps its energy', async () => {
    // For each mode, u(t)^2 - u(t - d) u(t + d) is constant. For small d it is 2 d^2 times the energy.
    const initial = { type: 'field', u: ['exp(-25*(x^2 + z^2))', 'x*exp(-25*(x^2 + z^2))'], support: square(0.8) };
    const grid = { ...square(1.8), points: [61, 61] };
    const times = [0.02, 0.3, 0.6].flatMap((time) => [time - 0.02, time, time + 0.02]);
    const { snapshots } = await solve({ equation: 'elastic', medium: GRADED, initial, times, grid }, 1e-4);
    const points = gridPoints(grid);
    const [first, ...later] = [0, 3, 6].map((index) => {
      const [before, now, after] = snapshots.slice(index).map(({ values }) => values);
      return now.reduce((sum, value, i) => {
        const [x, z] = pointAt(points, i >> 1);
        return sum + (2 + 0.4 * Math.sin(x + z)) * (value ** 2 - before[i] * after[i]);
      }, 0);
    });
    for (const energy of later) expect(Math.abs(energy / first - 1)).toBeLessThan(2e-5);
  });

  it('gives the turned field for a turned problem', async () => {
    const [cos, sin] = [Math.cos(0.6), Math.sin(0.6)];
    const turn = ([x, z]: readonly number[]): number[] => [cos * x - sin * z, sin * x + cos * z];
    const back = (formula: string): string =>
      formula.replace(/\b[xz]\b/g, (name) => (name === 'x' ? `(${cos}*x + ${sin}*z)` : `(${cos}*z - ${sin}*x)`));
    const [at, force, point] = [
      [-0.6, 0.1],
      [1, 0.4],
      [0.8, -0.5],
    ];
    const half = PLANE_MOMENT.map(turn);
    const moment = [0, 1].map((a) => turn([half[0][a], half[1][a]]));
    moment[1][0] = moment[0][1];
    const medium = { vp: back(GRADED.vp), vs: back(GRADED.vs), density: back(GRADED.density) };
    const plain = (await solve(shot(GRADED, { at, force, moment: PLANE_MOMENT }, [point], 2.8), 1e-3)).traces!.values;
    const { traces } = await solve(
      shot(medium, { at: turn(at), force: turn(force), moment }, [turn(point)], 2.8),
      1e-3,
    );
    const want = Array.from({ length: plain.length / 2 }, (_, i) => turn([plain[2 * i], plain[2 * i + 1]])).flat();
    expect(relativeError(traces!.values, want)).toBeLessThan(1e-4);
  });

  it('is reciprocal', async () => {
    const [a, b] = [
      [-0.6, 0.1],
      [0.8, -0.5],
    ];
    const there = await solve(shot(GRADED, { at: a, force: [1, 0] }, [b], 2.8), 1e-3);
    const back = await solve(shot(GRADED, { at: b, force: [0, 1] }, [a], 2.8), 1e-3);
    const component = ({ traces }: Result, axis: number) => traces!.values.filter((_, i) => i % 2 === axis);
    expect(relativeError(component(there, 1), component(back, 0))).toBeLessThan(1e-4);
  });

  it('is the acoustic equation where vs = 0', async () => {
    // If q solves that with the explosion's wavelet, the displacement is -grad q / density.
    const [at, point, nudge] = [[-1, 0.1], [1, -0.5], 1e-3];
    const fluid = await solve(shot({ ...GRADED, vs: 0 }, { at, moment: EXPLOSION }, [point], 2.5), 1e-4);
    const around = [0, 1].flatMap((axis) => [-nudge, nudge].map((step) => point.with(axis, point[axis] + step)));
    const medium = { speed: GRADED.vp, density: GRADED.density };
    const q = (await solve({ ...shot(medium, { at }, around, 2.5), equation: 'acoustic' }, 1e-5)).traces!.values;
    const want = Array.from({ length: 102 }, (_, i) => {
      const before = 102 * (i % 2) + (i >> 1);
      return (q[before] - q[before + 51]) / (2 * nudge * (2 + 0.4 * Math.sin(0.5)));
    });
    expect(relativeError(fluid.traces!.values, want)).toBeLessThan(1e-4);
  });
});

describe('a contact', () => {
  const [WATER, FLOOR] = [
    { vp: 1.5, vs: 0, density: 1 },
    { vp: 2.6, vs: 1.4, density: 2.1 },
  ];
  const layered = (upper: Solid, depth: string): ProblemInput['medium'] =>
    Object.fromEntries(
      (['vp', 'vs', 'density'] as const).map((name) => [
        name,
        `${upper[name]} + ${FLOOR[name] - upper[name]}*step(${depth})`,
      ]),
    );
  // The reflected wave, the transmitted and the converted one, and both sides of the contact itself.
  const points = [
    [0.6, -0.6],
    [0.7, 0.5],
    [0.7, 0],
    [0.7, -0.01],
  ];

  it.each([
    ['a solid', { ...WATER, vs: 0.9 }, 2],
    ['a fluid', WATER, 4],
  ])("converts P to S below %s as Zoeppritz's coefficients say, within its estimate", async (_, upper, count) => {
    const seen = points.slice(0, count);
    const problem = shot(layered(upper, 'z'), { at: [0, -0.5], moment: EXPLOSION }, seen, 1.8);
    const result = await solve(problem, 1e-2, { spacing: 0.025 });
    const want = contactTraces(signal, 50, [upper, FLOOR], 0.5, { points: seen, step: 0.05, until: 1.8 });
    expect(worstTrace(result.traces!.values, want, count)).toBeLessThan(1e-2);
    expect(relativeError(result.traces!.values, want)).toBeLessThan(estimateOf(result));
  });

  it('is reciprocal between the water and a force on the floor, across the first axis too', async () => {
    const [water, floor] = [
      [-0.4, 0],
      [0, 0.6],
    ];
    const run = async (at: number[], force: number[], point: number[]) =>
      (await solve(shot(layered(WATER, 'x'), { at, force }, [point], 1.6), 3e-2, { spacing: 0.035 })).traces!.values;
    const [there, back] = [await run(water, [1, 0], floor), await run(floor, [0, 1], water)];
    const component = (values: Float64Array, axis: number) => values.filter((_, i) => i % 2 === axis);
    expect(relativeError(component(there, 1), component(back, 0))).toBeLessThan(1e-2);
  });

  it('warns of a receiver beside a tilted sea floor, and keeps layers away from that floor', async () => {
    const problem = shot(layered(WATER, 'z - 0.3*x'), { at: [0, -0.5], moment: EXPLOSION }, [[0.5, 0.16]], 1.3);
    const result = await solve({ ...problem, domain: square(0.6) }, 3e-2, { spacing: 0.04 });
    expect(codes(result)).toContain('near-contact');
    expect(result.record.parameters.layers).toEqual([]);
  });
});

it('refuses any other system, and names the methods for it', async () => {
  const pair = equationFromMatrix({
    name: 'pair',
    description: 'Two coupled waves',
    coefficients: {},
    components: ['a', 'b'],
    matrix: [
      ['px', '1'],
      ['1', '-px'],
    ],
  });
  const line = { min: [-1], max: [1] };
  const initial = { type: 'field', u: ['exp(-40*x^2)', '0'], support: line };
  const solver = new Solver([media(), finiteDifferences(), { name: 'test', equations: [pair] }]);
  await expect(solver.solve({ initial, times: [1], grid: { ...line, points: [9] } })).rejects.toThrow(
    /^equation: is a system, and the only one that "fd" solves is the elastic equation.*"spectral"/,
  );
});
