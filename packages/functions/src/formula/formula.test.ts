import {
  evaluateAt,
  evaluateConstant,
  hessianRow,
  InputError,
  jetRows,
  pointsFrom,
  type SmoothFunction,
} from '@frozenwave/core';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  constantFunction,
  formulaFunction,
  jointValues,
  parseFormula,
  plainFunction,
  reviveFunction,
  spaceVariables,
  splineFunction,
} from '../index.js';

const scope = { key: 'medium.speed', variables: spaceVariables(2) };
const f = (text: string): SmoothFunction => formulaFunction(text, scope);
const jet = (g: SmoothFunction, point: number[], order: 0 | 1 | 2 = 2): number[] =>
  Array.from(evaluateAt(g, pointsFrom([point]), order), (v) => v + 0);

function expectClose(actual: ArrayLike<number>, expected: ArrayLike<number>, tolerance: number): void {
  expect(actual.length).toBe(expected.length);
  const errors = Array.from(actual, (value, at) => Math.abs(value - expected[at]) / (1 + Math.abs(expected[at])));
  expect(Math.max(...errors)).toBeLessThan(tolerance);
}

/** The value of a formula by plain arithmetic, with no graph and no tape. */
const direct = (text: string, x: number, y: number): number =>
  evaluateConstant(text.replaceAll(/\bx\b/g, `(${x})`).replaceAll(/\by\b/g, `(${y})`), '');

/** Each row of a jet must be the central difference of a row below it. */
function expectConsistent(g: SmoothFunction, point: number[], tolerance: number): void {
  const whole = jet(g, point);
  expectClose(jet(g, point, 1), whole.slice(0, 1 + g.arity), 1e-12);
  point.forEach((x, i) => {
    const [ahead, behind] = [1e-6, -1e-6].map((step) => jet(g, point.with(i, x + step), 1));
    const expected = [whole[1 + i], ...point.map((_, j) => whole[hessianRow(g.arity, i, j)])];
    expectClose(
      ahead.map((value, row) => (value - behind[row]) / 2e-6),
      expected,
      tolerance,
    );
  });
}

describe('values', () => {
  it.each([
    ['exp', 700, 2],
    ['exp', 1, 2],
    ['sin', 10, 3],
    ['cos', 10, 3],
    ['sin', 9e5, 3],
    ['cos', 1e12, 3],
    ['tanh', 1e-6, 3],
    ['tanh', 25, 3],
    ['sech', 50, 4],
    ['erf', 4, 6],
    ['erfc', 25, 12],
  ])('%s up to %d is within %d units in the last place', (name, reach, units) => {
    const xs = Float64Array.from({ length: 1501 }, (_, j) => reach * Math.sin(j + 0.5));
    const values = evaluateAt(formulaFunction(`${name}(x)`, { key: '', variables: ['x'] }), {
      count: xs.length,
      coordinates: xs,
    });
    const errors = xs.map((x, at) => Math.abs(values[at] / direct(`${name}(x)`, x, 0) - 1));
    expect(Math.max(...errors) / Number.EPSILON).toBeLessThanOrEqual(units);
  });

  it('carries NaN and the infinities through', () => {
    const ends = (text: string): number[] => [NaN, Infinity, -Infinity].map((x) => jet(f(text), [x, 0], 0)[0]);
    expect(ends('exp(x)')).toEqual([NaN, Infinity, 0]);
    expect(ends('cos(x)')).toEqual([NaN, NaN, NaN]);
    for (const name of ['tanh', 'erf', 'sign']) expect(ends(`${name}(x)`)).toEqual([NaN, 1, -1]);
    expect(ends('max(x, 0)')).toEqual([NaN, Infinity, 0]);
    expect(jet(f('sqrt(x)'), [-1, 0], 0)).toEqual([NaN]);
  });

  it.each([
    ['exp(i*x)*(1 + 2*i)', (x: number) => [Math.cos(x) - 2 * Math.sin(x), Math.sin(x) + 2 * Math.cos(x)]],
    ['(x + i)^-2*(x + i)^3', (x: number) => [x, 1]],
    ['sqrt(-x + i)^2 + exp(log(x - 3*i))', () => [0, -2]],
    ['sin(x + i)^2 + cos(x + i)^2 + tanh(x + i)^2 + sech(x + i)^2', () => [2, 0]],
    ['tan(x + i) - sin(x + i)/cos(x + i) + sinh(i*x)', (x: number) => [0, Math.sin(x)]],
    ['abs(x*(3 + 4*i)) + conj(i)*arg(i*x)', (x: number) => [5 * x, -Math.PI / 2]],
  ])('lowers %s to a real pair', (text, expected) => {
    const { re, im } = parseFormula(text, scope);
    const out = new Float64Array(2);
    jointValues([re.toFunction(), im.toFunction()])(pointsFrom([[0.7, 0]]), out);
    expectClose(out, expected(0.7), 2e-15);
  });

  it('gives the same jets in batches of any size', () => {
    const g = f('exp(-x^2)*sin(x*y) + y');
    for (const count of [0, 1, 7, 128, 129, 1024, 2051]) {
      const points = Array.from({ length: count }, (_, j) => [Math.sin(j), Math.cos(3 * j)]);
      const jets = points.map((point) => jet(g, point));
      const expected = Array.from({ length: jetRows(2, 2) }, (_, row) => jets.map((rows) => rows[row])).flat();
      expect(Array.from(evaluateAt(g, pointsFrom(points), 2), (v) => v + 0)).toEqual(expected);
    }
  });

  it('knows constants, aliases and what is complex', () => {
    expect(formulaFunction('2*eps + (x - x)', { ...scope, constants: { eps: 3 } }).constant).toBe(6);
    expect(f('x').constant).toBeUndefined();
    expect(jet(constantFunction(1, 4), [9])).toEqual([4, 0, 0]);
    expect(f('z - y').constant).toBe(0);
    expect(f('i*i').constant).toBe(-1);
    expect(() => f('1 + i*x')).toThrow(/^medium.speed: is complex/);
    expect(() => f('max(i*x, 1)')).toThrow(/"max" has a complex argument at column 1/);
  });
});

describe('derivatives', () => {
  const unary =
    'sqrt cbrt exp log log2 log10 sin cos tan asin acos atan sinh cosh tanh sech asinh atanh erf erfc abs sign step floor';
  it.each([
    ...unary.split(' ').map((name) => `${name}(x*y + x/4)`),
    ...['atan2', 'min', 'max', 'hypot', 'pow'].flatMap((name) => [`${name}(2*x, y^2)`, `${name}(x*y, 0.3)`]),
    'acosh(2 + x*y)',
    '2^x*y^-1.5',
    '3/(2 + 5*exp(x*y))^2',
    '2/cosh(x - y)^2',
  ])('of %s match differences', (text) => {
    expectClose(jet(f(text), [0.6, 0.7], 0), [direct(text, 0.6, 0.7)], 1e-15);
    expectConsistent(f(text), [0.6, 0.7], 1e-8);
  });

  it('are exact for powers at zero and below', () => {
    expect(jet(f('x^2'), [0, 0])).toEqual([0, 0, 0, 2, 0, 0]);
    expect(jet(f('x^3 + y^2/8'), [-2, 4])).toEqual([-6, 12, 1, -12, 0, 0.25]);
    expect(jet(f('exp(-hypot(x, y)^2)'), [0, 0])).toEqual([1, 0, 0, -2, 0, -2]);
    expectClose(jet(f('(x/1e9)^40'), [1e9, 0], 0), [1], 1e-14);
  });

  it.each(['1/(1 + exp(x))', '1/cosh(x)^2', 'sech(x)', '1 - tanh(x)'])(
    'of %s stay finite far from the front',
    (text) => {
      expect(jet(f(text), [5000, 0])).toEqual([0, 0, 0, 0, 0, 0]);
    },
  );

  it('match differences for random formulas', () => {
    const { formula } = fc.letrec<{ formula: string }>((tie) => ({
      formula: fc.oneof(
        { maxDepth: 5, depthSize: 'xlarge' },
        fc.constantFrom('x', 'y', '2', '0.5', '0', '1', '-x', '3*y'),
        fc.tuple(tie('formula'), fc.constantFrom('+', '-', '*'), tie('formula')).map((parts) => `(${parts.join('')})`),
        fc.tuple(tie('formula'), tie('formula')).map(([a, b]) => `(${a})/(1 + (${b})^2)`),
        fc.tuple(fc.constantFrom('sin', 'cos', 'tanh', 'erf', '-'), tie('formula')).map(([name, a]) => `${name}(${a})`),
      ),
    }));
    const check = (text: string): void => {
      expectClose(jet(f(text), [0.3, -0.4]).slice(0, 1), [direct(text, 0.3, -0.4)], 1e-13);
      expectConsistent(f(text), [0.3, -0.4], 1e-7);
    };
    fc.assert(fc.property(formula, check), { seed: 2, numRuns: 300 });
  });

  it('cope with the longest and the deepest formulas', () => {
    expect(jet(f(`${'x*'.repeat(4999)}y`), [1, 1])).toEqual([1, 4999, 1, 4999 * 4998, 4999, 0]);
    expectClose(jet(f(`${'sin('.repeat(100)}x${')'.repeat(100)}`), [0, 0]), [0, 1, 0, 0, 0, 0], 1e-15);
  });

  it('give a jet or a typed error for cut and mangled formulas', () => {
    const text = '1 - 0.3*exp(-6*((x-0.6)^2 + max(y, 2)^-3))/abs(i + z)';
    const place = fc.nat(text.length);
    const isSound = (from: number, to: number, insert: string): boolean => {
      try {
        return jet(f(text.slice(0, from) + insert + text.slice(to)), [1, 2]).length === 6;
      } catch (error) {
        return error instanceof InputError && error.key === scope.key;
      }
    };
    fc.assert(fc.property(place, place, fc.constantFrom('', ...'()^*/,-0ix.e'.split('')), isSound), {
      seed: 3,
      numRuns: 1500,
    });
  });
});

describe('formulas over other functions', () => {
  const phaseSpace = { key: 'equation', variables: ['x', 'y', 'px', 'py'] };
  const hamiltonian = (speed: SmoothFunction): SmoothFunction =>
    formulaFunction('speed*sqrt(px^2 + py^2)', { ...phaseSpace, coefficients: { speed } });
  const values = Array.from({ length: 400 }, (_, j) => 2 + Math.sin(j / 20) * Math.cos((j % 20) / 3));
  const spline = splineFunction({ values, shape: [20, 20], spacing: [0.1, 0.1], origin: [0, 0], smooth: 0 }, '');
  const point = [0.53, 0.71, 1, -2];

  it('inlines formulas, and applies the chain rule to other functions', () => {
    const expected = jet(formulaFunction('(2 + sin(x*y))*hypot(px, py)', phaseSpace), point);
    expectClose(jet(hamiltonian(f('2 + sin(x*y)')), point), expected, 1e-15);
    const opaque = hamiltonian({ ...f('2 + sin(x*y)'), portable: { from: 'another plugin' } });
    expectClose(jet(opaque, point), expected, 1e-15);
    expect(opaque.portable).toBeUndefined();
    expect(hamiltonian(plainFunction((x) => x, 2, '')).portable).toBeUndefined();
    expectConsistent(hamiltonian(spline), point, 1e-7);
  });

  it('revives clones once, and forgets old ones', () => {
    const original = hamiltonian(formulaFunction('c^2 + x', { ...scope, coefficients: { c: spline } }));
    const revived = reviveFunction(structuredClone(original.portable));
    expect(revived).not.toBe(original);
    expect(jet(revived, point)).toEqual(jet(original, point));
    expect(reviveFunction(structuredClone(original.portable))).toBe(revived);
    for (let n = 0; n < 100; n++) reviveFunction(structuredClone(f(`x + ${n}`).portable));
    expect(reviveFunction(structuredClone(original.portable))).not.toBe(revived);
    expect(() => reviveFunction({})).toThrow(/cannot be sent/);
  });

  it('derives an operator from a symbol', () => {
    const H = parseFormula('c*sqrt(px^2 + 3*px*py + 4*py^2)', { ...phaseSpace, coefficients: { c: spline } });
    const mixed = H.derive('H^2/2', { H }).derivative('px').derivative('py');
    expect(() => mixed.toFunction(2)).toThrow(/depends on "px"/);
    const expected = formulaFunction('1.5*c^2', { ...scope, coefficients: { c: spline } });
    expectClose(
      jet(mixed.substitute({ px: 1, py: 0 }).toFunction(2), [0.53, 0.71]),
      jet(expected, [0.53, 0.71]),
      1e-14,
    );
    expect(() => H.substitute({ x: 0 })).toThrow(/cannot be replaced/);
    expect(() => jet(H.derivative('x').toFunction(), point)).toThrow(/3 derivatives/);
  });
});
