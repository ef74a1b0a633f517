import type { ProblemInput } from '@frozenwave/core';

/** The paper's first example: a packet in c = x^2, whose support starts where c = 0. */
export function squareSpeedProblem(epsilon: number): ProblemInput {
  return {
    epsilon,
    medium: { speed: 'x^2' },
    initial: { type: 'wkb', amplitude: 'exp(-100*(x-0.5)^2)', phase: 'x', support: { min: [0], max: [1] } },
    times: [0.5],
    grid: { min: [0], max: [2], points: [513] },
  };
}

/** A packet that a slow lens focuses, with lengths multiplied by `unit` and moved by `shift`. */
export function lensProblem(wavenumber: number, unit = 1, shift: readonly number[] = [0, 0]): ProblemInput {
  const [x, y] = ['x', 'y'].map((name, axis) => `(${name}/${unit} - ${shift[axis]})`);
  const place = (point: number[]): number[] => point.map((value, axis) => unit * (value + shift[axis]));
  return {
    medium: { speed: `${unit} * (1 - 0.3*exp(-6*((${x}-0.6)^2 + (${y}-0.05)^2)))` },
    initial: {
      type: 'wkb',
      amplitude: `exp(-50*(${x}^2 + ${y}^2))`,
      phase: `${wavenumber}*${x}`,
      support: { min: place([-0.55, -0.55]), max: place([0.55, 0.55]) },
    },
    times: [1.4],
    grid: { min: place([0.625, -0.5]), max: place([1.625, 0.5]), points: [61, 41] },
  };
}
