// A solver of finite differences alone, and a standing pulse in 1-D with its closed form.
import { type ProblemInput, type Settings, Solver } from '@frozenwave/core';
import { equationFromSymbol, equations } from '@frozenwave/equations';
import { media } from '@frozenwave/media';
import { finiteDifferences } from '@frozenwave/reference-fd';
import { onGrid } from './fields.js';

const tilted = equationFromSymbol({
  name: 'tilted',
  description: 'u_tt = div(A grad u)',
  coefficients: { a: {}, b: {}, c: {} },
  timeOrder: 2,
  hamiltonian: 'sqrt(a*px^2 + 2*b*px*py + c*py^2)',
});

export function solveByFd(problem: ProblemInput, tolerance: number, fd: NonNullable<Settings['options']>[string] = {}) {
  const solver = new Solver([equations(), media(), finiteDifferences(), { name: 'test', equations: [tilted] }]);
  return solver.solve(problem, { tolerance, options: { fd } });
}

export const bump = (x: number): number => Math.exp(-20 * x * x) * Math.cos(12 * x);
export const line = { min: [-1.93], max: [2.11], points: [301] };
export const standing = (times: number[]): ProblemInput => ({
  medium: { speed: 1 },
  initial: { type: 'field', u: 'exp(-20*x^2)*cos(12*x)', support: { min: [-1.3], max: [1.3] } },
  times,
  grid: line,
});
export const halves = (time: number): number[] => onGrid(line, ([x]) => (bump(x - time) + bump(x + time)) / 2);
export const tracesOf = (
  points: number[][],
  samples: number,
  f: (point: number[], sample: number) => number | number[],
) => points.flatMap((point) => Array.from({ length: samples }, (_, sample) => f(point, sample)).flat());
