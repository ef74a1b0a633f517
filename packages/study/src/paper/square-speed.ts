// The closed form for u_tt = x^4 u_xx: u = x w(t, 1/x), where w solves the wave equation of unit speed.
import { type Grid, gridAxis, type NumberArray } from '@frozenwave/core';

/** u = amplitude exp(i x / epsilon) and u_t = -i (x^2 / epsilon) u on [from, to], with from > 0, and zero outside. */
interface SquareSpeedData {
  readonly epsilon: number;
  readonly amplitude: (x: number) => number;
  readonly from: number;
  readonly to: number;
}

const GAUSS_NODES = [-Math.sqrt(0.6), 0, Math.sqrt(0.6)];
const GAUSS_WEIGHTS = [5 / 18, 8 / 18, 5 / 18];

type Complex = readonly [re: number, im: number];

/** The integrand u(x, 0) / x, which is also w(0, 1 / x). */
function startOfW({ epsilon, amplitude, from, to }: SquareSpeedData, x: number): Complex {
  const size = x >= from && x <= to ? amplitude(x) / x : 0;
  return size === 0 ? [0, 0] : [size * Math.cos(x / epsilon), size * Math.sin(x / epsilon)];
}

/** The integral of `startOfW` up to a point, by Gauss's rule on cells of a twentieth of a radian. */
function antiderivative(data: SquareSpeedData): (x: number) => Complex {
  const { from, to } = data;
  const cells = Math.ceil((20 * (to - from)) / data.epsilon);
  const cell = (to - from) / cells;
  const extended = ([re, im]: Complex, start: number, length: number): Complex => {
    GAUSS_NODES.forEach((node, i) => {
      const value = startOfW(data, start + (length * (1 + node)) / 2);
      re += length * GAUSS_WEIGHTS[i] * value[0];
      im += length * GAUSS_WEIGHTS[i] * value[1];
    });
    return [re, im];
  };
  const table: Complex[] = [[0, 0]];
  for (let i = 0; i < cells; i++) table.push(extended(table[i], from + i * cell, cell));
  return (x) => {
    const length = Math.min(to, Math.max(from, x)) - from;
    const i = Math.floor(length / cell);
    return extended(table[i], from + i * cell, length - i * cell);
  };
}

/** d'Alembert's formula, in which the integral of w_t over 1/x becomes -(i / epsilon) times that of u / x over x. */
export function squareSpeedSolution(data: SquareSpeedData, time: number, grid: Grid): NumberArray {
  const integral = antiderivative(data);
  const values = new Float64Array(2 * grid.points[0]);
  gridAxis(grid, 0).forEach((x, i) => {
    const [low, high] = [x / (1 + x * time), x * time < 1 ? x / (1 - x * time) : Infinity];
    const [first, second, below, above] = [startOfW(data, low), startOfW(data, high), integral(low), integral(high)];
    values[2 * i] = (x / 2) * (first[0] + second[0] + (above[1] - below[1]) / data.epsilon);
    values[2 * i + 1] = (x / 2) * (first[1] + second[1] - (above[0] - below[0]) / data.epsilon);
  });
  return { shape: grid.points, complex: true, values };
}
