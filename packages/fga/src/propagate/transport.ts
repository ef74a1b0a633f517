// A system's Gaussian carries a vector w, which obeys w' = A w along its ray. The rays do not depend on it, so it follows
// each of their steps: by the classical Runge-Kutta rule, with A taken on the cubic through the ends of the step.
import type { MatrixFunction } from '@frozenwave/core';
import type { RayBundle } from '@frozenwave/rays';
import { hermiteFactors } from './hermite.js';

/** A vector turns by at most so many radians in a step of the rule, which then errs by 1e-5 or less. */
const MOST_TURN = 0.25;
/** Past so many parts of a step the ray is at a crossing, where no step helps. */
const MOST_PARTS = 16;

/** out += scale A w, for a matrix as `MatrixFunction` writes it, and a vector with a real and an imaginary row for each component. */
export function addProduct(out: Float64Array, matrix: Float64Array, w: Float64Array, stride: number, scale = 1): void {
  const n = w.length / (2 * stride);
  for (let row = 0; row < 2 * n * n; row++) {
    const entry = row * stride;
    let ray = 0;
    while (ray < stride && matrix[entry + ray] === 0) ray++;
    const to = 2 * Math.floor(row / (2 * n)) * stride;
    const from = 2 * ((row >> 1) % n) * stride;
    // An imaginary entry swaps the two parts.
    const [fromForReal, fromForImaginary, sign] = row % 2 === 0 ? [from, from + stride, 1] : [from + stride, from, -1];
    for (; ray < stride; ray++) {
      const value = scale * matrix[entry + ray];
      out[to + ray] += sign * value * w[fromForReal + ray];
      out[to + stride + ray] += value * w[fromForImaginary + ray];
    }
  }
}

/** The rays at the end of a step: the rows of (Q, K), their rates, and A. */
interface End {
  readonly time: number;
  readonly points: Float64Array;
  readonly rates: Float64Array;
  readonly matrix: Float64Array;
}

export class VectorTransport {
  private last: End;
  private readonly allRates: Float64Array;

  /** Each of the `vectors` has two rows of `rays.stride` numbers for each component, and is changed in place. */
  constructor(
    private readonly transport: MatrixFunction,
    private readonly rays: RayBundle,
    private readonly vectors: readonly Float64Array[],
  ) {
    this.allRates = rays.state.slice();
    this.last = this.endAt(rays.time);
  }

  /** Call after each step of the rays. */
  follow(time: number): void {
    const [from, to] = [this.last, this.endAt(time)];
    const step = time - from.time;
    const between = (fraction: number): Float64Array => {
      const [a, b, c, d] = hermiteFactors(fraction, step);
      return this.matrixAt(from.points.map((x, i) => a * x + b * from.rates[i] + c * to.points[i] + d * to.rates[i]));
    };
    const middle = between(1 / 2);
    let largest = 0;
    for (const matrix of [from.matrix, middle, to.matrix])
      for (let i = 0; i < matrix.length; i++) if (Math.abs(matrix[i]) > largest) largest = Math.abs(matrix[i]);
    const parts = Math.min(MOST_PARTS, Math.ceil((largest * step) / MOST_TURN));
    for (let part = 0, start = from.matrix; part < parts; part++) {
      const end = part + 1 < parts ? between((part + 1) / parts) : to.matrix;
      const stages = [start, parts > 1 ? between((part + 1 / 2) / parts) : middle, end];
      for (const vector of this.vectors) this.step(vector, stages, step / parts);
      start = end;
    }
    this.last = to;
  }

  /** A w, now. */
  rateOf(vector: Float64Array): Float64Array {
    const rate = new Float64Array(vector.length);
    addProduct(rate, this.last.matrix, vector, this.rays.stride);
    return rate;
  }

  private step(vector: Float64Array, [start, middle, end]: readonly Float64Array[], step: number): void {
    const stages = [vector];
    for (const [matrix, fraction] of [
      [start, 1 / 2],
      [middle, 1 / 2],
      [middle, 1],
    ] as const) {
      const next = vector.slice();
      addProduct(next, matrix, stages.at(-1)!, this.rays.stride, fraction * step);
      stages.push(next);
    }
    const [, second, third, fourth] = stages;
    for (let i = 0; i < vector.length; i++) vector[i] = (second[i] + 2 * third[i] + fourth[i] - vector[i]) / 3;
    addProduct(vector, end, fourth, this.rays.stride, step / 6);
  }

  private matrixAt(coordinates: Float64Array): Float64Array {
    const { stride } = this.rays;
    const matrix = new Float64Array(this.vectors[0].length ** 2 / (2 * stride));
    this.transport.evaluate({ count: stride, coordinates }, matrix);
    return matrix;
  }

  private endAt(time: number): End {
    const { rays, allRates } = this;
    const length = 2 * rays.dimension * rays.stride;
    rays.rates(allRates);
    const points = rays.state.slice(0, length);
    return { time, points, rates: allRates.slice(0, length), matrix: this.matrixAt(points) };
  }
}
