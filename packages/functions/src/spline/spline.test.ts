import {
  evaluateAt,
  type Grid,
  gridFrom,
  gridPoints,
  pointsFrom,
  rangeOf,
  REAL_OPERATIONS,
  type SmoothFunction,
} from '@frozenwave/core';
import { expect, it } from 'vitest';
import { formulaFunction, spaceVariables, splineFunction } from '../index.js';

const largestError = (a: ArrayLike<number>, b: ArrayLike<number>): number =>
  Math.max(...Array.from(a, (value, at) => Math.abs(value - b[at])));
const formula = (text: string, dimension: number): SmoothFunction =>
  formulaFunction(text, { key: '', variables: spaceVariables(dimension) });

function fit(f: SmoothFunction, origin: number[], spacing: number[], shape: number[], smooth = 0): SmoothFunction {
  const values = evaluateAt(f, gridPoints(gridFrom(origin, spacing, shape)));
  return splineFunction({ values, shape, spacing, origin, smooth }, 'medium.speed');
}

it.each([
  [1, 'sin(3*x)'],
  [2, 'sin(3*x - 2*y)'],
  [3, 'sin(3*x - 2*y + z)'],
])('converges at orders 6, 5 and 4 in %d-D', (dimension, text) => {
  const f = formula(text, dimension);
  const axes = Array.from({ length: dimension }, (_, axis) => axis);
  const points = pointsFrom(
    Array.from({ length: 1100 }, (_, j) => axes.map((axis) => 0.3 * Math.sin(j * (1.3 + axis)))),
  );
  const exact = evaluateAt(f, points, 2);
  const [coarse, fine] = [0.1, 0.05].map((h) => {
    const spline = fit(
      f,
      axes.map(() => -1 - 15 * h),
      axes.map(() => h),
      axes.map((axis) => 2 / h + 31 + axis),
    );
    const jet = evaluateAt(spline, points, 2);
    expect(evaluateAt(spline, points, 1)).toEqual(jet.slice(0, (1 + dimension) * points.count));
    expect(evaluateAt(spline, points)).toEqual(jet.slice(0, points.count));
    const ends = [0, 1, 1 + dimension, Infinity].map((row) => row * points.count);
    return [0, 1, 2].map((order) => largestError(jet.slice(ends[order], ends[order + 1]), exact.slice(ends[order])));
  });
  coarse.forEach((error, order) => expect(Math.abs(Math.log2(error / fine[order]) - (6 - order))).toBeLessThan(0.2));
});

const rough = formula('3000 + 900*sin(7*x*y + x^2)', 2);
const grid: Grid = gridFrom([5, -3], [2, 3], [9, 2]);

it('passes through smooth samples up to their edges, and continues by the edge values', () => {
  const smooth = formula('3000 + 900*sin(0.3*x + y)', 2);
  const spline = fit(smooth, [5, -3], [2, 3], [9, 2]);
  expect(largestError(evaluateAt(spline, gridPoints(grid)), evaluateAt(smooth, gridPoints(grid)))).toBeLessThan(1e-8);
  const far = evaluateAt(
    spline,
    pointsFrom([
      [-1e9, Infinity],
      [9, -1e300],
    ]),
    1,
  );
  expect(
    largestError(
      far.slice(0, 2),
      evaluateAt(
        smooth,
        pointsFrom([
          [5, 0],
          [9, -3],
        ]),
      ),
    ),
  ).toBeLessThan(1e-8);
  expect([far[2], far[4], far[5]].map(Math.abs)).toEqual([0, 0, 0]);
  expect([...evaluateAt(spline, pointsFrom([[NaN, 0]]), 2)]).toEqual(Array(6).fill(NaN));
});

it('has no jump in its jet, inside the model or beyond it', () => {
  const spline = fit(rough, [5, -3], [2, 3], [9, 2]);
  const [before, after] = [-1e-7, 1e-7].map((shift) =>
    evaluateAt(spline, gridPoints(gridFrom([-55 + shift, -63 + shift], [2, 3], [70, 45])), 2),
  );
  expect(largestError(before, after)).toBeLessThan(2e-3);
});

it.each([20, 200, 2000])('smooths a step to an error function, also outside the model (smooth %d)', (smooth) => {
  const spline = fit(formula('1500 + 4000*step(x - 100.5)', 1), [0], [1], [300], smooth);
  const points = gridPoints({ min: [-8 * smooth], max: [8 * smooth], points: [501] });
  // Summing over samples in place of integrating takes 1/12 from the variance.
  const exact = points.coordinates.map(
    (x) => 3500 + 2000 * REAL_OPERATIONS.erf((x - 100.5) / Math.sqrt(2 * (smooth ** 2 - 1 / 12))),
  );
  expect(largestError(evaluateAt(spline, points), exact)).toBeLessThan(1e-4);
});

it.each([0, 1, 2])('is constant along axes with one sample (varying along %d)', (axis) => {
  const profile = fit(formula('cos(x)', 1), [0], [0.5], [12], 0.6);
  const spread = fit(formula(`cos(${'xyz'[axis]})`, 3), [0, 0, 0], [0.5, 0.5, 0.5], [1, 1, 1].with(axis, 12), 0.6);
  const [value, slope, bend] = evaluateAt(profile, pointsFrom([[2.2]]), 2);
  const expected = Array<number>(10)
    .fill(0)
    .with(0, value)
    .with(1 + axis, slope)
    .with([4, 7, 9][axis], bend);
  expect(largestError(evaluateAt(spread, pointsFrom([[77, -3, 1e5].with(axis, 2.2)]), 2), expected)).toBeLessThan(
    1e-14,
  );
});

it('knows a uniform model for a constant', () => {
  expect(fit(formula('1500', 2), [0, 0], [1, 1], [4, 5], 2).constant).toBe(1500);
});

const finely = (spline: SmoothFunction, shape: number[]): Float64Array =>
  evaluateAt(
    spline,
    gridPoints({ min: shape.map(() => -25), max: shape.map((n) => n + 25), points: shape.map(() => 601) }),
  );

it.each([
  ['air over rock', '340 + 4160*step(y - 2.5)', 0],
  ['one sample of air', '1.2 + 999*step(y - 0.5)', 0],
  ['a ramp', '1.2 + 999*min(1, max(0, (y - 10)/6))', 0],
  ['a thin bed', '2000 + 3000*step(y - 10.5)*step(11.5 - y)', 0],
  ['a tilted fault between gradients', '1500 + 9*y + 2000*step(y - 0.37*x - 8)', 0],
  ['a weak jump', '1500 + 3*step(x - 20.5)', 0],
  ['a box that is barely smoothed', '1.2 + 999*step(9 - abs(x - 20))*step(7 - abs(y - 15))', 0.6],
  ['noise', 'exp(3*sin(1000*x*y + 77*x^2))', 0],
])('stays within the samples of %s', (_name, text, smooth) => {
  const shape = [40, 30];
  const values = evaluateAt(formula(text, 2), gridPoints(gridFrom([0, 0], [1, 1], shape)));
  const spline = splineFunction({ values, shape, spacing: [1, 1], origin: [0, 0], smooth, positive: true }, '');
  const [[low, high], [least, greatest]] = [rangeOf(values), rangeOf(finely(spline, shape))];
  expect(least).toBeGreaterThan(low * (1 - 1e-12));
  expect(greatest).toBeLessThan(high * (1 + 1e-12));
});

it('crosses a jump halfway between its samples without ringing, and keeps its accuracy further on', () => {
  const f = formula('1000*step(x - 40.5) + 2000*step(x - 50.5) + 900*step(x - 60.5)*sin((x - 60.5)/9)^2 - 3*x', 1);
  const spline = fit(f, [0], [1], [200]);
  const errorOn = (min: number, max: number): number => {
    const points = gridPoints({ min: [min], max: [max], points: [200] });
    return largestError(evaluateAt(spline, points), evaluateAt(f, points));
  };
  expect(evaluateAt(spline, pointsFrom([[40.5]]))[0]).toBeCloseTo(500 - 3 * 40.5, 9);
  expect(errorOn(43, 48)).toBeLessThan(1e-9);
  expect(errorOn(90, 170)).toBeLessThan(1e-5);
});

it.each([7, 9, 12, 30])('leaves a sine of %d samples a period alone', (period) => {
  for (const phase of [0, 0.3, 0.7, 1.4, 2.2]) {
    const f = formula(`sin(2*pi*x/${period} + ${phase})`, 1);
    const points = gridPoints(gridFrom([30], [1], [40]));
    expect(largestError(evaluateAt(fit(f, [0], [1], [100]), points), evaluateAt(f, points))).toBeLessThan(1e-6);
  }
});
