// The spectral method on matrices of symbols. Its error must stay below the tolerance.
import { type EquationProvider, type ProblemInput, type Result, Solver } from '@frozenwave/core';
import { equationFromSymbol, equations } from '@frozenwave/equations';
import { media } from '@frozenwave/media';
import { describe, expect, it } from 'vitest';
import { onGrid, relativeError } from '../../../test/support/fields.js';
import { DIRAC, ownMatrix } from '../../../test/support/matrices.js';
import { spectral } from './index.js';

const epsilon = 0.02;
const grid = { min: [-1.5], max: [1.5], points: [121] };
const PACKET = 'exp(-40 * x^2 + i * x / eps)';
const dataOf = (u: unknown, rest = {}) => ({ type: 'field', u, support: { min: [-0.8], max: [0.8] }, ...rest });
const packet = (x: number, size = 1, phase = 0): number[] =>
  [Math.cos, Math.sin].map((part) => size * Math.exp(-40 * x * x) * part(x / epsilon + phase));

function attempt(equation: EquationProvider | string, problem: object, tolerance = 1e-6): Promise<Result> {
  const [name, own] = typeof equation === 'string' ? [equation, []] : [equation.name, [equation]];
  const solver = new Solver([equations(), media(), spectral(), { name: 'test', equations: own }]);
  return solver.solve({ equation: name, epsilon, times: [0.6], grid, ...problem } as ProblemInput, { tolerance });
}

async function fieldOf(...given: Parameters<typeof attempt>): Promise<Float64Array> {
  const { record, snapshots } = await attempt(...given);
  expect(record.warnings).toEqual([]);
  return snapshots[0].values;
}

describe('a matrix of symbols', () => {
  it('gives the scalar field if it is 1 x 1', async () => {
    const potential = 'x^2 + 0.2 * sin(5 * x)';
    const scalar = await fieldOf('schroedinger', { medium: { potential }, initial: dataOf(PACKET) });
    const system = await fieldOf(ownMatrix([['p^2 / 2 + a']]), { medium: { a: potential }, initial: dataOf([PACKET]) });
    expect(relativeError(system, scalar)).toBeLessThan(1e-6);
  });

  it('moves massless Dirac waves both ways with the phase of the potential, in snapshots and traces', async () => {
    const dirac = ownMatrix([
      ['b', '-i * px'],
      ['i * px', 'b'],
    ]);
    const receivers = { points: [[0.4], [-0.27]], step: 0.1, until: 0.6 };
    const { snapshots, traces } = await attempt(dirac, {
      medium: { b: 'cos(3 * x)' },
      initial: dataOf([PACKET, 0]),
      receivers,
    });
    const exact = (x: number, t: number): number[] => {
      const [right, left] = [1, -1].map((way) =>
        packet(x - way * t, 1 / 2, (way * (Math.sin(3 * (x - way * t)) - Math.sin(3 * x))) / (3 * epsilon)),
      );
      return [right[0] + left[0], right[1] + left[1], left[1] - right[1], right[0] - left[0]];
    };
    expect(
      relativeError(
        snapshots[0].values,
        onGrid(grid, ([x]) => exact(x, 0.6)),
      ),
    ).toBeLessThan(1e-6);
    const expected = receivers.points.flatMap(([x]) => Array.from({ length: 7 }, (_, i) => exact(x, i / 10)).flat());
    expect(relativeError(traces!.values, expected)).toBeLessThan(1e-6);
  });

  it("takes Weyl's order for x p, which stretches a wave and keeps its norm", async () => {
    const field = await fieldOf(ownMatrix([['x * px']]), { initial: dataOf([PACKET]) });
    expect(
      relativeError(
        field,
        onGrid(grid, ([x]) => packet(x * Math.exp(-0.6), Math.exp(-0.3))),
      ),
    ).toBeLessThan(1e-6);
  });

  it("takes Weyl's order for a p^2, which is p a p - eps^2 a'' / 4", async () => {
    const medium = { a: '0.5 + 0.2 * sin(4 * x)' };
    const divergenceForm = equationFromSymbol({
      name: 'scalar',
      description: '',
      coefficients: { a: {} },
      timeOrder: 1,
      hamiltonian: 'a * p^2 + 4 * eps^2 * (a - 0.5)',
    });
    const scalar = await fieldOf(divergenceForm, { medium, initial: dataOf(PACKET) });
    expect(
      relativeError(await fieldOf(ownMatrix([['a * p^2']]), { medium, initial: dataOf([PACKET]) }), scalar),
    ).toBeLessThan(1e-6);
  });

  it('applies any function of p alone', async () => {
    const field = await fieldOf(ownMatrix([['-2 * p']]), { initial: dataOf([PACKET]) });
    expect(
      relativeError(
        field,
        onGrid(grid, ([x]) => packet(x + 1.2)),
      ),
    ).toBeLessThan(1e-6);
  });

  it('gives sound from its two equations of first order, scaled by coefficients of any size', async () => {
    const [speed, density] = ['1500 * (1 + 0.3 * sin(3 * x))', '1000 * exp(x)'];
    const sound = ownMatrix(
      [
        [0, 'px'],
        ['px', 0],
      ],
      { scaling: ['a * sqrt(b)', '1 / sqrt(b)'] },
    );
    const times = [0.6 / 1500];
    const pressure = await fieldOf('acoustic', { medium: { speed, density }, initial: dataOf(PACKET), times });
    const initial = dataOf([`${PACKET} / (${speed} * sqrt(${density}))`, 0]);
    const both = await fieldOf(sound, { medium: { a: speed, b: density }, initial, times });
    const scale = onGrid(grid, ([x]) => 1500 * (1 + 0.3 * Math.sin(3 * x)) * Math.sqrt(1000 * Math.exp(x)));
    const found = both.filter((_, i) => i % 4 < 2).map((value, i) => value * scale[i >> 1]);
    expect(relativeError(found, pressure)).toBeLessThan(1e-6);
  });

  it('keeps the norm through a crossing of the bands', async () => {
    const initial = {
      type: 'field',
      u: ['exp(-30 * (x^2 + y^2) + 0.2 * i * x / eps)', 0],
      support: { min: [-0.8, -0.8], max: [0.8, 0.8] },
    };
    const plane = { min: [-1.2, -1.2], max: [1.2, 1.2], points: [81, 81] };
    const { snapshots } = await attempt(
      ownMatrix(DIRAC),
      { medium: { a: 'y', b: 'x' }, initial, grid: plane, times: [0, 0.5] },
      1e-4,
    );
    const [before, after] = snapshots.map(({ values }) => values.reduce((sum, value) => sum + value * value, 0));
    expect(Math.abs(after / before - 1)).toBeLessThan(1e-7);
  });

  it('needs no medium outside a domain, and says where the wave meets an invalid one', async () => {
    const moving = ownMatrix([['px + a']]);
    const problem = {
      medium: { a: 'sqrt(1.6 - x)' },
      initial: dataOf([PACKET]),
      times: [1.7],
      grid: { ...grid, max: [1.2] },
    };
    const exact = onGrid(problem.grid, ([x]) =>
      packet(x - 1.7, 1, (2 * ((1.6 - x) ** 1.5 - (3.3 - x) ** 1.5)) / (3 * epsilon)),
    );
    const { snapshots } = await attempt(moving, { ...problem, domain: { min: [-1.5], max: [1.3] } });
    expect(Math.max(...snapshots[0].values.map((value, i) => Math.abs(value - exact[i])))).toBeLessThan(1e-6);
    await expect(attempt(moving, problem, 1e-2)).rejects.toThrow(/medium\.a.* at \(1\.\d+\)/);
  });

  it('gives zeros for no data, and refuses a symbol that has no operator', async () => {
    const receivers = { points: [[0]], step: 0.1, until: 0.2 };
    const { traces } = await attempt(
      ownMatrix([
        [0, 'px'],
        ['px', 0],
      ]),
      { initial: dataOf([0, 0]), receivers },
    );
    expect([...traces!.values]).toEqual(Array(12).fill(0));
    await expect(
      attempt(ownMatrix([['a * p']]), { medium: { a: '2 + x' }, initial: dataOf([PACKET]) }),
    ).rejects.toThrow(/polynomial in p/);
  });
});
