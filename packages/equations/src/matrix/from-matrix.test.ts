import {
  type Branch,
  type Equation,
  evaluateAt,
  gridFrom,
  gridPoints,
  type MatrixFunction,
  pointsFrom,
} from '@frozenwave/core';
import { reviveFunction, reviveMatrix } from '@frozenwave/functions';
import { checkEquation } from '@frozenwave/testing';
import { describe, expect, it } from 'vitest';
import { buildEquation, builtIn } from '../../../../test/support/equations.js';
import { DIRAC, MAXWELL, ownMatrix, THREE_LEVELS } from '../../../../test/support/matrices.js';

const MEDIUM = { a: '0.8 + 0.3 * sin(2 * y + x)', b: '1 + 0.4 * cos(x - y)' };
const MEDIUM_3D = { a: '2 + sin(x + 2 * y - z)', b: '1 + 0.3 * cos(z + x)' };
const epsilon = 0.01;

function regionIn(dimension: number) {
  const box = (min: number, max: number) => ({ min: Array(dimension).fill(min), max: Array(dimension).fill(max) });
  return { positions: box(-1, 1), wavenumbers: box(20, 90) };
}

function entriesAt(matrix: MatrixFunction, size: number, point: number[]): Float64Array {
  const out = new Float64Array(2 * size * size);
  matrix.evaluate(pointsFrom([point]), out);
  return out;
}

/** Follows (x, k, w) along a ray by Runge and Kutta's rule. */
function carry({ hamiltonian, polarisation }: Branch, point: number[], w: number[], duration: number): number[] {
  const [size, half, steps] = [w.length / 2, point.length / 2, 200];
  const rate = (state: number[]): number[] => {
    const at = state.slice(0, 2 * half);
    const [, ...slopes] = evaluateAt(hamiltonian, pointsFrom([at]), 1);
    const a = entriesAt(polarisation!.transport, size, at);
    const turn = w.map((_, i) => {
      let sum = 0;
      for (let j = 0, from = 2 * size * (i >> 1); j < 2 * size; j += 2) {
        const [re, im] = state.slice(2 * half + j);
        sum += i % 2 === 0 ? a[from + j] * re - a[from + j + 1] * im : a[from + j] * im + a[from + j + 1] * re;
      }
      return sum;
    });
    return [...slopes.slice(half), ...slopes.slice(0, half).map((slope) => -slope), ...turn];
  };
  let state = [...point, ...w];
  const moved = (slope: number[], share: number) => state.map((y, i) => y + (share * duration * slope[i]) / steps);
  for (let step = 0; step < steps; step++) {
    const a = rate(state);
    const b = rate(moved(a, 1 / 2));
    const c = rate(moved(b, 1 / 2));
    state = moved(
      rate(moved(c, 1)).map((d, i) => a[i] + 2 * b[i] + 2 * c[i] + d),
      1 / 6,
    );
  }
  return state.slice(2 * half);
}

describe('an equation from a matrix', () => {
  const doubled = (rows: string[][]) =>
    [0, 1].flatMap((copy) =>
      rows.map((row) => [0, 1].flatMap((other) => row.map((entry) => (copy === other ? entry : 0)))),
    );

  it.each([
    ['Dirac', ownMatrix(DIRAC), 2, MEDIUM, 2, false],
    ['Maxwell', MAXWELL, 3, MEDIUM_3D, 3, true],
    ['three levels', ownMatrix(THREE_LEVELS), 2, MEDIUM, 3, false],
    ['three double levels', ownMatrix(doubled(THREE_LEVELS)), 2, MEDIUM, 3, false],
  ])('conforms: %s', async (_, provider, dimension, medium, count, homogeneous) => {
    const equation = await buildEquation(provider, dimension, medium, { epsilon });
    expect(equation.branches.map((branch) => branch.homogeneous)).toEqual(Array(count).fill(homogeneous));
    expect(equation.matrix).toBeDefined();
    checkEquation(equation, regionIn(dimension));
  });

  it('is the scalar equation if it is 1 x 1', async () => {
    const [system, scalar] = await Promise.all([
      buildEquation(ownMatrix([['p^2 / 2 + a']]), 2, MEDIUM, { epsilon }),
      buildEquation(builtIn('schroedinger'), 2, { potential: MEDIUM.a }, { epsilon }),
    ]);
    const point = [0.3, -0.2, 40, 70];
    const [found, expected] = [system, scalar].map(({ branches }) =>
      evaluateAt(branches[0].hamiltonian, pointsFrom([point]), 2),
    );
    expect(found).toEqual(expected);
    const { projector, transport, coupling } = system.branches[0].polarisation!;
    expect([...entriesAt(projector, 1, point), ...entriesAt(transport, 1, point), coupling.constant]).toEqual([
      1, 0, 0, 0, 0,
    ]);
  });

  it("gives Berry's phase, minus half the solid angle, to a spin that is carried round a cone", async () => {
    const angle = 1.1;
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const cone = ownMatrix([
      [`px + ${cos}`, `${sin} * exp(-i * x)`],
      [`${sin} * exp(i * x)`, `px - ${cos}`],
    ]);
    const { branches } = await buildEquation(cone, 1, {}, { epsilon });
    const start = [Math.cos(angle / 2), Math.sin(angle / 2)];
    const phase = -Math.PI * (1 - cos);
    const expected = start.flatMap((size) => [size * Math.cos(phase), size * Math.sin(phase)]);
    const found = carry(branches[0], [0, 50], [start[0], 0, start[1], 0], 2 * Math.PI);
    found.forEach((value, i) => expect(value).toBeCloseTo(expected[i], 7));
  });

  it('gives the exact phase of a Dirac wave whose mass winds, of which the bracket holds a part', async () => {
    // With U = exp(i x sx / 2), the field U* u obeys the free equation with the potential eps / 2.
    const winding = ownMatrix([
      ['0.8 * cos(x)', 'px - 0.8 * i * sin(x)'],
      ['px + 0.8 * i * sin(x)', '-0.8 * cos(x)'],
    ]);
    const { branches } = await buildEquation(winding, 1, {}, { epsilon });
    const time = 2;
    const [cos, sin] = [Math.cos(0.3 * time), Math.sin(0.3 * time)];
    const expected = [
      [3 * cos, sin],
      [cos, 3 * sin],
    ].flatMap(([re, im]) => [
      re * Math.cos(time / 2) + im * Math.sin(time / 2),
      im * Math.cos(time / 2) - re * Math.sin(time / 2),
    ]);
    carry(branches[0], [0, 0.6 / epsilon], [3, 0, 1, 0], time).forEach((value, i) =>
      expect(value).toBeCloseTo(expected[i], 8),
    );
  });

  it('counts the gradient of the scaling, which here adds eps to px', async () => {
    const gauged = ownMatrix(DIRAC, { scaling: ['exp(y)', 'exp(-y)'] });
    const { branches } = await buildEquation(gauged, 2, { a: 0, b: 0 }, { epsilon });
    const [start, expected] = [0, -0.6].map((phase) =>
      [phase, phase + Math.atan2(4, 3)].flatMap((angle) => [Math.cos(angle), Math.sin(angle)]),
    );
    carry(branches[0], [0, 0, 30, 40], start, 1).forEach((value, i) => expect(value).toBeCloseTo(expected[i], 8));
  });

  it('has the same branches by perturbation theory as in closed form', async () => {
    // A further level, far below and not joined to the others, takes away the closed form.
    const scaling = ['exp(y / 3)', '1 + x^2', 'exp(y / 3)', '1 + x^2'];
    const lowest = '-(9 + a^2 + b^2 + p^2) * (exp(2 * y / 3) + (1 + x^2)^2)';
    const spinning = doubled(DIRAC);
    const [closed, numerical] = await Promise.all(
      [
        ownMatrix(spinning, { scaling }),
        ownMatrix([...spinning.map((row) => [...row, 0]), [0, 0, 0, 0, lowest]], { scaling: [...scaling, 1] }),
      ].map((provider) => buildEquation(provider, 2, MEDIUM, { epsilon })),
    );
    expect([closed, numerical].map(({ branches }) => 'entries' in branches[0].polarisation!.transport)).toEqual([
      true,
      false,
    ]);
    const point = [0.3, -0.2, 40, 70];
    const numbersOf = ({ branches: [, { hamiltonian, polarisation }], components }: Equation): number[] => {
      const { length } = components!;
      const corners = [polarisation!.projector, polarisation!.transport].flatMap((matrix) =>
        [...entriesAt(matrix, length, point)].filter((_, i) => i < 8 * length && i % (2 * length) < 8),
      );
      return [...evaluateAt(hamiltonian, pointsFrom([point]), 2), ...corners];
    };
    expect(numbersOf(numerical)).toEqual(numbersOf(closed).map((value) => expect.closeTo(value, 10)));
  });

  it("turns light by Rytov's law on a helical ray, whatever the impedance", async () => {
    // In the speed sqrt(1 + r^2), a ray at r = 1/2 with tan(pitch)^2 = 4 is a helix. Each turn takes the field round by
    // the solid angle of the cone of its directions.
    const medium = { a: 'exp(x) / (1 + x^2 + y^2)', b: 'exp(-x)' };
    const { branches } = await buildEquation(MAXWELL, 3, medium, { epsilon });
    const [across, along] = [1, 2].map((part) => part / Math.sqrt(5));
    const period = Math.PI / (across * Math.sqrt(1.25));
    const start = [1, 0, 0, 0, along, -across].flatMap((value) => [value, 0]);
    const found = carry(branches[0], [0.5, 0, 0, 0, 100 * across, 100 * along], start, period);
    const turn = 2 * Math.PI * (1 - along);
    [Math.cos(turn), Math.sin(turn) * along, -Math.sin(turn) * across].forEach((value, axis) => {
      expect(found[2 * axis]).toBeCloseTo(value, 6);
      expect(found[2 * axis + 1]).toBeCloseTo(0, 6);
    });
  });

  it('has a coupling that grows towards a crossing, even where the projector is constant', async () => {
    const cone = ownMatrix([
      ['p^2 / 2 + x', 'y'],
      ['y', 'p^2 / 2 - x'],
    ]);
    const { branches } = await buildEquation(cone, 2, {}, { epsilon });
    const points = pointsFrom([1, 0.1].map((x) => [x, 0, 2 / epsilon, 0]));
    const [far, near] = evaluateAt(branches[0].polarisation!.coupling, points);
    // H' = diag(0, -4), and the gap is 2 x.
    expect(far).toBeCloseTo((Math.sqrt(8) * epsilon) / 4, 12);
    expect(near).toBeCloseTo(100 * far, 12);
  });

  it('crosses to a worker', async () => {
    const [{ hamiltonian, polarisation }] = (await buildEquation(ownMatrix(THREE_LEVELS), 2, MEDIUM, { epsilon }))
      .branches;
    const point = [0.3, -0.2, 40, 70];
    const [omega, transport] = structuredClone([hamiltonian.portable, polarisation!.transport.portable]);
    expect(evaluateAt(reviveFunction(omega), pointsFrom([point]), 2)).toEqual(
      evaluateAt(hamiltonian, pointsFrom([point]), 2),
    );
    expect(entriesAt(reviveMatrix(transport), 3, point)).toEqual(entriesAt(polarisation!.transport, 3, point));
  });

  it('splits a wave on one band with an error of first order in epsilon, into parts that add up', async () => {
    const grid = gridFrom([-1.6, -1.6], [0.05, 0.05], [64, 64]);
    const { count, coordinates } = gridPoints(grid);
    const leaks = [];
    for (const small of [0.02, 0.01]) {
      const equation = await buildEquation(ownMatrix(DIRAC), 2, MEDIUM, { epsilon: small });
      const u = new Float64Array(4 * count);
      for (let i = 0; i < count; i++) {
        const [x, y] = [coordinates[i], coordinates[count + i]];
        const [mass, phase] = [0.8 + 0.3 * Math.sin(2 * y + x), (0.7 * x) / small];
        [Math.hypot(mass, 0.7) + mass, 0.7].forEach((part, component) => {
          const size = part * Math.exp(-8 * (x * x + y * y));
          u.set([size * Math.cos(phase), size * Math.sin(phase)], 2 * (component * count + i));
        });
      }
      const [upper, lower] = equation.split({ grid, carrier: [0.7 / small, 0], u, ut: u.map(() => 0) }, 1e-5);
      expect(Math.hypot(...u.map((value, i) => value - upper[i] - lower[i]))).toBeLessThan(1e-13);
      leaks.push(Math.hypot(...lower) / Math.hypot(...u));
    }
    expect(leaks[1]).toBeLessThan(0.02);
    expect(Math.log2(leaks[0] / leaks[1])).toBeCloseTo(1, 1);
  });

  it('has no operator if x enters beside a root of p, and refuses rays where levels cannot be told apart', async () => {
    expect((await buildEquation(ownMatrix([['a * p']]), 2, MEDIUM)).matrix).toBeUndefined();
    expect((await buildEquation(ownMatrix([['a + sqrt(1 + p^2)']]), 2, MEDIUM)).matrix?.terms).toHaveLength(2);
    const swapping = ownMatrix([0, 1, 2].map((i) => [0, 1, 2].map((j) => (i !== j ? 0 : i < 2 ? 'px + a' : 'px + b'))));
    const equation = await buildEquation(swapping, 2, MEDIUM);
    const data = {
      grid: gridFrom([0, 0], [1, 1], [2, 2]),
      carrier: [0, 0],
      u: new Float64Array(24),
      ut: new Float64Array(24),
    };
    expect(() => equation.split(data, 1e-3)).toThrow(/repeated eigenvalue that crosses another.*"spectral"/);
  });

  it.each([
    [
      [
        ['a', 'px - i * py'],
        ['px - i * py', 'b'],
      ],
      {},
      /matrix: is not Hermitian: at x = .*px = .*entry \[0\]\[1\] is .* and \[1\]\[0\] is/,
    ],
    [[['i * a']], {}, /entry \[0\]\[0\] is .* Make the diagonal real/],
    [
      [
        ['a', 1],
        [1, 'speed'],
      ],
      {},
      /matrix\[1\]\[1\].*speed/,
    ],
    [[['a', 1]], {}, /matrix: must be 1 rows of 1 formulas/],
    [DIRAC, { components: ['u', 'u'] }, /components: must list distinct names/],
    [DIRAC, { scaling: [1, 'px'] }, /scaling\[1\]: depends on p/],
    [DIRAC, { dimensions: [3] }, /written for 3-D, but the problem is 2-D/],
    [[['sqrt(-1 - p^2)']], {}, /undefined wherever it was tried/],
  ])('names what is wrong with %j %j', async (matrix, rest, message) => {
    await expect(async () => buildEquation(ownMatrix(matrix, rest), 2, MEDIUM)).rejects.toThrow(message);
  });
});
