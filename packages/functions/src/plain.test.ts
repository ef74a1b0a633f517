import { evaluateAt, pointsFrom } from '@frozenwave/core';
import { expect, it } from 'vitest';
import { formulaFunction, type PlainFunction, plainFunction } from './index.js';

const points = [
  [0, 0],
  [1e-17, 0],
  [40, -7],
  [0.6, 0.05],
  ...Array.from({ length: 60 }, (_, j) => [Math.sin(j), Math.cos(3 * j)]),
];

/** The largest errors of the gradient and of the Hessian, with the points in units of `unit`, about `origin`. */
function errors(f: PlainFunction, formula: string, unit = 1, origin = 0): number[] {
  const scaled = plainFunction((x, y) => f((x - origin) / unit, y / unit), 2, '');
  const actual = evaluateAt(scaled, pointsFrom(points.map(([x, y]) => [origin + x * unit, y * unit])), 2);
  const exact = evaluateAt(formulaFunction(formula, { key: '', variables: ['x', 'y'] }), pointsFrom(points), 2);
  const error = exact.map(
    (value, at) => Math.abs(actual[at] * unit ** (at < 3 * points.length ? 1 : 2) - value) / (1 + Math.abs(value)),
  );
  return [Math.max(...error.slice(points.length, 3 * points.length)), Math.max(...error.slice(3 * points.length))];
}

const lens: PlainFunction = (x, y) => 1 - 0.3 * Math.exp(-6 * ((x - 0.6) ** 2 + (y - 0.05) ** 2));
const LENS = '1 - 0.3*exp(-6*((x-0.6)^2 + (y-0.05)^2))';
const cases: [string, PlainFunction][] = [
  [LENS, lens],
  ['x^2', (x) => x * x],
  ['1 + x*y', (x, y) => 1 + x * y],
  ['2 + sin(2*pi*x)*cos(2*pi*y)', (x, y) => 2 + Math.sin(2 * Math.PI * x) * Math.cos(2 * Math.PI * y)],
  ['2 + tanh(20*y)', (_, y) => 2 + Math.tanh(20 * y)],
  ['1 + x*exp(-x^2)', (x) => 1 + x * Math.exp(-x * x)],
  ['sqrt(x + 1.001)', (x) => Math.sqrt(x + 1.001)],
];

it.each(cases)('differentiates %s in any units', (formula, f) => {
  for (const unit of [1e-9, 1e-3, 1, 1e3, 1e9]) {
    const [gradient, hessian] = errors(f, formula, unit);
    expect(gradient).toBeLessThan(1e-8);
    expect(hessian).toBeLessThan(1e-6);
  }
});

it('works far from the origin', () => {
  expect(Math.max(...errors(lens, LENS, 100, 5e6))).toBeLessThan(1e-6);
});

it('does not mistake single-precision noise for structure', () => {
  const [gradient, hessian] = errors((x, y) => Math.fround(lens(x, y)), LENS);
  expect(gradient).toBeLessThan(1e-3);
  expect(hessian).toBeLessThan(2e-2);
});

it('gives NaN where the function is undefined, and names the key when it fails', () => {
  const at = (f: PlainFunction): number[] => [
    ...evaluateAt(plainFunction(f, 1, 'medium.speed'), pointsFrom([[-1]]), 2),
  ];
  expect(at(Math.sqrt)).toEqual([NaN, NaN, NaN]);
  expect(() => at(() => JSON.parse('{'))).toThrow(/^medium.speed: the function failed at \(-1\)/);
  expect(() => at((() => {}) as unknown as PlainFunction)).toThrow(/^medium.speed: .*must return a number/);
});
