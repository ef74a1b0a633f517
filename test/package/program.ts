// A user's program: strict, with no decorator settings, and with the declarations of every subpath checked.
import { type ProblemInput, type Result, createSolver } from 'frozenwave';
import type {} from 'frozenwave/browser';
import type {} from 'frozenwave/core';
import type {} from 'frozenwave/equations';
import type {} from 'frozenwave/fd';
import type {} from 'frozenwave/fga';
import type {} from 'frozenwave/gbm';
import type {} from 'frozenwave/integrators';
import type {} from 'frozenwave/io';
import type {} from 'frozenwave/media';
import type {} from 'frozenwave/node';
import type {} from 'frozenwave/plot';
import type {} from 'frozenwave/spectral';
import type {} from 'frozenwave/study';
import type {} from 'frozenwave/testing';

let simdModules = 0;
WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
  construct: (target, args) => (simdModules++, Reflect.construct(target, args)),
});

const problem: ProblemInput = {
  epsilon: 1 / 200,
  medium: { speed: 1 },
  initial: {
    amplitude: 'exp(-100*x^2)',
    phase: 'x',
    velocity: '(200*eps*x - i)*exp(-100*x^2)',
    support: { min: [-0.5], max: [0.5] },
  },
  times: [1],
  grid: { min: [0.5], max: [1.5], points: [101] },
};
const wavelet = { frequency: 10 };
export const survey: ProblemInput = {
  sources: [
    { at: [0], wavelet },
    { points: [[1], [2]], delays: [0, 0.1], wavelet },
  ],
  shots: { line: { from: [0], to: [1], count: 5 }, wavelet },
};
export const estimateOf = ({ record }: Result): number | undefined => record.parameters.estimatedErrors?.total;
const solver = createSolver();
// @ts-expect-error The types are real: they refuse a wrong setting.
export const misuse = () => solver.solve(problem, { tolerance: true });
const { snapshots }: Result = await solver.solve(problem);

const misses = Array.from({ length: 101 }, (_, index) => {
  const x = index / 100 - 0.5;
  return Math.abs(snapshots[0].values[2 * index] - Math.exp(-100 * x * x) * Math.cos(200 * x));
});
const methods = solver.providers('methods').map(({ provider }) => provider.name);
console.log(JSON.stringify({ methods, distance: Math.max(...misses), simdModules }));
