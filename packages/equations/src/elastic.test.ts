import {
  type Branch,
  evaluateAt,
  type Grid,
  gridPoints,
  type MatrixFunction,
  pointAt,
  pointsFrom,
} from '@frozenwave/core';
import { defineMatrix, type Formula, parseFormula, reviveFunction, reviveMatrix } from '@frozenwave/functions';
import { describe, expect, it } from 'vitest';
import { relativeError } from '../../../test/support/fields.js';
import { cube, prepared } from '../../../test/support/prepared.js';

const GRADED = { vp: '2 + 0.3*sin(x + 2*y)', vs: '1 + 0.2*cos(2*x - z)', density: '2 + 0.5*sin(x*y + z)' };
const wavelet = { frequency: 1, delay: 2 };

const solid = (dimension: number, medium: Record<string, string | number>, more: object = {}) =>
  prepared(dimension, {
    equation: 'elastic',
    medium,
    sources: [{ at: cube(dimension, 0).max, force: cube(dimension, 1).max, wavelet }],
    ...more,
  });

function matrixAt(matrix: MatrixFunction, state: readonly number[]): number[][] {
  const n = state.length / 2;
  const out = new Float64Array(2 * n * n);
  matrix.evaluate(pointsFrom([state]), out);
  expect(out.filter((value, i) => i % 2 === 1 && value !== 0)).toHaveLength(0);
  return Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => out[2 * (n * i + j)]));
}

const times = (a: number[][], b: number[][]): number[][] =>
  a.map((row) => row.map((_, j) => row.reduce((sum, entry, k) => sum + entry * b[k][j], 0)));

describe.each([
  [2, [0.3, -0.2, 5, -7]],
  [3, [0.3, -0.2, 0.4, 5, -7, 3]],
])('the branches of a solid in %i-D', (dimension, state) => {
  it('are +P, -P, +S and -S, each with its projector', async () => {
    const { equation, medium } = await solid(dimension, GRADED);
    const [x, k] = [state.slice(0, dimension), state.slice(dimension)];
    const [vp, vs, density] = ['vp', 'vs', 'density'].map((name) => evaluateAt(medium[name], pointsFrom([x]))[0]);
    const length = Math.hypot(...k);
    expect(equation.branches.map(({ polarisation }) => polarisation!.mode)).toEqual(['P', 'P', 'S', 'S']);
    equation.branches.forEach(({ hamiltonian, amplitude, polarisation }, index) => {
      expect(evaluateAt(hamiltonian, pointsFrom([state]))[0]).toBeCloseTo([vp, -vp, vs, -vs][index] * length, 12);
      expect(evaluateAt(amplitude, pointsFrom([x]))[0]).toBeCloseTo(density ** -0.5, 14);
      const along = (i: number, j: number): number => (k[i] * k[j]) / length ** 2;
      const wanted = k.flatMap((_, i) => k.map((_, j) => (index < 2 ? along(i, j) : Number(i === j) - along(i, j))));
      expect(relativeError(matrixAt(polarisation!.projector, state).flat(), wanted)).toBeLessThan(1e-14);
    });
  });

  it("turn their vectors by [P', P] along their own rays", async () => {
    for (const { hamiltonian, polarisation } of (await solid(dimension, GRADED)).equation.branches) {
      const { projector, transport } = polarisation!;
      const [, ...slope] = evaluateAt(hamiltonian, pointsFrom([state]), 1);
      const flow = [...slope.slice(dimension), ...slope.slice(0, dimension).map((value) => -value)];
      const step = 1e-5;
      const [ahead, here, behind] = [step, 0, -step].map((time) =>
        matrixAt(
          projector,
          state.map((value, i) => value + time * flow[i]),
        ),
      );
      const rate = ahead.map((row, i) => row.map((entry, j) => (entry - behind[i][j]) / (2 * step)));
      const reversed = times(here, rate).flat();
      const wanted = times(rate, here)
        .flat()
        .map((entry, i) => entry - reversed[i]);
      expect(relativeError(matrixAt(transport, state).flat(), wanted)).toBeLessThan(1e-8);
    }
  });

  it('cross to a worker', async () => {
    const { projector, transport, coupling } = (await solid(dimension, GRADED)).equation.branches[3].polarisation!;
    for (const matrix of [projector, transport]) {
      const revived = reviveMatrix(structuredClone(matrix.portable));
      expect(revived).not.toBe(matrix);
      expect(reviveMatrix(structuredClone(matrix.portable))).toBe(revived);
      expect(matrixAt(revived, state)).toEqual(matrixAt(matrix, state));
    }
    const points = pointsFrom([state]);
    expect(evaluateAt(reviveFunction(structuredClone(coupling.portable)), points)).toEqual(
      evaluateAt(coupling, points),
    );
  });
});

it('a matrix in code crosses to a worker, and one that is neither code nor formulas does not', () => {
  const filled = defineMatrix({
    name: 'test.filled',
    module: import.meta.url,
    create: (value: number): MatrixFunction => ({ evaluate: (_points, out) => out.set([value, 0]) }),
  });
  expect(matrixAt(reviveMatrix(structuredClone(filled(7).portable)), [0, 1])).toEqual([[7]]);
  expect(() => reviveMatrix(undefined)).toThrow('cannot be sent');
});

describe('the coupling of P and S', () => {
  const couplingAt = async (medium: Record<string, string | number>, k: number[]): Promise<number> => {
    const [branch]: readonly Branch[] = (await solid(2, medium)).equation.branches;
    return evaluateAt(branch.polarisation!.coupling, pointsFrom([[0, 0, ...k]]))[0];
  };

  it('is the curl that the exact operator makes of a P wave, over the gap to S', async () => {
    const medium = { vp: '2 + 0.3*sin(x + 2*y)', vs: '1 + 0.2*sin(2*x - y)', density: '2 + 0.5*sin(3*y - x)' };
    const k = [3e5, 4e5];
    const root = parseFormula(0, { key: 'test', variables: ['x', 'y'] });
    const [vp, vs, rho] = Object.values(medium).map((text) => root.derive(text));
    const of = (text: string, parts: Record<string, Formula> = {}) => root.derive(text, { vp, vs, rho, ...parts });
    const axes = ['x', 'y'];
    const u = k.map((entry) => of(`${entry} * exp(i * (${k[0]}*x + ${k[1]}*y)) / sqrt(rho)`));
    const divergence = ([a, b]: Formula[]) => of('a + b', { a: a.derivative('x'), b: b.derivative('y') });
    const stress = (i: number, j: number) =>
      of(`rho * (${Number(i === j)} * (vp^2 - 2*vs^2) * div + vs^2 * (a + b))`, {
        div: divergence(u),
        a: u[i].derivative(axes[j]),
        b: u[j].derivative(axes[i]),
      });
    const force = [0, 1].map((i) => of('f / sqrt(rho)', { f: divergence([stress(i, 0), stress(i, 1)]) }));
    const wanted = of('abs(a - b) / ((vp^2 - vs^2) * 5e5^4)', {
      a: force[1].derivative('x'),
      b: force[0].derivative('y'),
    });
    expect((await couplingAt(medium, k)) / evaluateAt(wanted.toFunction(), pointsFrom([[0, 0]]))[0]).toBeCloseTo(1, 7);
  });

  it('in a fluid is the part of grad(p) / sqrt(density) that is no gradient', async () => {
    expect(await couplingAt({ vp: '2 + y', vs: 0, density: 'exp(3*y)' }, [50, 0])).toBeCloseTo(3 / 2 / 50, 14);
  });

  it('vanishes along the gradient, and where vp alone varies', async () => {
    expect(await couplingAt({ vp: 2, vs: '1 + y', density: '1 + y' }, [0, 50])).toBeCloseTo(0, 14);
    expect(await couplingAt({ vp: '2 + y', vs: 1, density: 1 }, [50, 0])).toBe(0);
  });
});

describe('the split of elastic data', () => {
  const grid: Grid = { min: [0, 0], max: [(2 * Math.PI * 7) / 8, (2 * Math.PI * 7) / 8], points: [8, 8] };

  it('sends each plane wave to its own branch, on a grid that does not resolve the carrier', async () => {
    const { equation } = await solid(2, { vp: 2, vs: 1, density: 3 });
    const waves = [
      { k: [30, 41], speed: 2, vector: [30, 41] },
      { k: [31, 40], speed: -2, vector: [62, 80] },
      { k: [29, 39], speed: 1, vector: [-39, 29] },
      { k: [32, 42], speed: -1, vector: [21, -16] },
    ];
    const points = gridPoints(grid);
    const sampled = (derivative: 0 | 1): number[][] =>
      waves.map(({ k, speed, vector }) =>
        vector.flatMap((entry) =>
          Array.from({ length: points.count }, (_, index) => {
            const [x, y] = pointAt(points, index);
            const angle = k[0] * x + k[1] * y - (derivative * Math.PI) / 2;
            const size = entry * (speed * Math.hypot(...k)) ** derivative;
            return [size * Math.cos(angle), size * Math.sin(angle)];
          }).flat(),
        ),
      );
    const [u, ut] = [sampled(0), sampled(1)].map((all) =>
      Float64Array.from(all[0], (_, i) => all.reduce((sum, wave) => sum + wave[i], 0)),
    );
    const parts = equation.split({ grid, carrier: [30, 40], u, ut }, 1e-8);
    sampled(0).forEach((wave, branch) => expect(relativeError(parts[branch], wave)).toBeLessThan(1e-12));
  });

  it('finds no S in a gradient over sqrt(density)', async () => {
    const u = ['-x', '-y'].map((factor) => `${factor} * exp(-2*(x^2 + y^2)) / sqrt(2 + sin(x + y))`);
    const medium = { ...GRADED, density: '2 + sin(x + y)' };
    const { equation, initial } = await solid(2, medium, { initial: { type: 'field', u, support: cube(2, 4) } });
    const fine = { ...cube(2, 4), points: [64, 64] };
    const data = initial!.sample(fine);
    const [forward, , ...shear] = equation.split({ grid: fine, carrier: [0, 0], ...data }, 1e-8);
    expect(
      relativeError(
        forward,
        data.u.map((value) => value / 2),
      ),
    ).toBeLessThan(1e-10);
    expect(Math.max(...shear.flatMap((part) => [...part].map(Math.abs)))).toBeLessThan(1e-11);
  });
});

it('WKB data on a solid go forward, each mode at its own speed', async () => {
  const initial = { amplitude: ['3*exp(-x^2)', 'i*exp(-x^2)'], phase: '5*x', support: cube(2, 4) };
  const problem = await solid(2, { vp: 2, vs: 1, density: 3 }, { initial });
  const origin = pointsFrom([[0, 0]]);
  const { u, ut } = problem.initial!.wkb!.envelopes(origin);
  expect(relativeError([...u, ...ut], [3, 0, 0, 1, 0, -30, 5, 0])).toBeLessThan(1e-14);
  expect(problem.initial!.components![1].wkb!.envelopes(origin).ut[0]).toBeCloseTo(5, 13);
});
