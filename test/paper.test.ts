import { beforeAll, expect, test } from 'vitest';
import { Solver } from '@frozenwave/core';
import { equations } from '@frozenwave/equations';
import { fga } from '@frozenwave/fga';
import { gbm } from '@frozenwave/gbm';
import { integrators } from '@frozenwave/integrators';
import { media } from '@frozenwave/media';
import { spectral } from '@frozenwave/reference-spectral';
import {
  type PaperEntry,
  paperReport,
  type PaperReproduction,
  reportHtml,
  reproducePaper,
  squareSpeedSolution,
} from '@frozenwave/study';
import { relativeError } from './support/fields.js';

const solver = new Solver([equations(), media(), integrators(), fga(), gbm(), spectral()]);
let paper: PaperReproduction;
beforeAll(async () => void (paper = await reproducePaper(solver)));

const printedErrors = (method: string): PaperEntry[] =>
  paper.entries.filter((entry) => entry.method === method && entry.epsilon && entry.printed);

test.each([
  ['GBM', 6, 0.01],
  ['FGA', 10, 0.2],
])("by the paper's recipe, %s gives its %i printed errors to within %d", (method, count, share) => {
  expect(printedErrors(method)).toHaveLength(count);
  for (const { recipe, printed } of printedErrors(method)) expect(Math.abs(recipe / printed! - 1)).toBeLessThan(share);
});

test('the orders are those printed', () => {
  const orders = paper.entries.filter(({ epsilon }) => epsilon === undefined);
  expect(orders).toHaveLength(6);
  for (const { method, recipe, printed } of orders)
    expect(Math.abs(recipe - printed!)).toBeLessThan(method === 'GBM' ? 0.01 : 0.15);
});

test('at second order, the error of example 1 falls as epsilon^2', () => {
  const orders = paper.entries.filter(({ epsilon, secondOrder }) => !epsilon && secondOrder !== undefined);
  expect(orders).toHaveLength(2);
  for (const { secondOrder } of orders) expect(Math.abs(secondOrder! - 2)).toBeLessThan(0.2);
});

test('by default, FGA errs by under a thirtieth of each printed error', () => {
  for (const { automatic, printed } of printedErrors('FGA')) expect(automatic).toBeLessThan(printed! / 30);
});

test('in example 2 the beams spread and fail, one or many, and FGA holds', () => {
  const relative = paper.entries.filter(({ quantity }) => quantity === 'relative');
  expect(Object.fromEntries(relative.map(({ method, recipe }) => [method, recipe]))).toEqual({
    FGA: expect.closeTo(0.026, 3),
    'GBM, one beam': expect.closeTo(0.43, 2),
    'GBM, many beams': expect.closeTo(0.32, 2),
  });
  expect(paper.warnings.filter(({ run, code }) => run.startsWith('example 2') && code === 'beam-spread')).toHaveLength(
    4,
  );
});

test('the weights gather on the curve p = dS/dq, and the report draws every figure', () => {
  const { values, shape } = paper.figures[0].figure.panels[0].image!;
  for (let column = 0; column < shape[0]; column += 8) {
    const sizes = Array.from({ length: shape[1] }, (_, row) => values[column * shape[1] + row]);
    const p = (2 * sizes.indexOf(Math.max(...sizes))) / (shape[1] - 1) - 1;
    expect(Math.abs(p - Math.cos((6 * column) / (shape[0] - 1)) / 2)).toBeLessThan(0.07);
  }
  expect(reportHtml(paperReport(paper)).match(/<figure>/g)).toHaveLength(5);
});

test('the closed form for c = x^2 agrees with the spectral method', async () => {
  const [epsilon, grid] = [1 / 32, { min: [0.6], max: [2], points: [57] }];
  const initial = { amplitude: 'exp(-100*(x-1)^2)', phase: 'x', support: { min: [0.55], max: [1.45] } };
  const problem = { epsilon, medium: { speed: 'x^2' }, initial, times: [0.2], grid };
  const { snapshots } = await solver.solve(problem, { method: 'spectral', tolerance: 1e-6 });
  const amplitude = (x: number): number => Math.exp(-100 * (x - 1) ** 2);
  const exact = squareSpeedSolution({ epsilon, amplitude, from: 0.55, to: 1.45 }, 0.2, grid);
  expect(relativeError(exact.values, snapshots[0].values)).toBeLessThan(2e-6);
});
