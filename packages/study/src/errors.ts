import { gridSpacing, type NumberArray, product, type Result } from '@frozenwave/core';

export interface Errors {
  /** The largest |difference|, of any component. */
  readonly max: number;
  /** sqrt(sum |difference|^2 dV): dV is the grid's cell for a field, and the time step for traces. */
  readonly l2: number;
  /** `l2` over that norm of the reference. */
  readonly relative: number;
}

export interface RunErrors {
  /** The worst of each kind over the snapshots. */
  readonly field?: Errors;
  readonly snapshots?: readonly Errors[];
  /** Over all shots, receivers and samples. */
  readonly traces?: Errors;
}

/** The numbers that a method is held against. Its snapshots may keep only every nth point of the grid. */
export interface Truth {
  readonly snapshots: readonly NumberArray[];
  readonly traces?: NumberArray;
}

/** A snapshot this much weaker than the strongest is nearly empty, and its own norm is no scale for its error. */
const FAINT = 1e-3;

function squaredNorm({ values }: NumberArray): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i] * values[i];
  return sum;
}

/** How many points of `fine` make one step of `coarse` along each axis, if both span the same ends. */
export function strides(fine: readonly number[], coarse: readonly number[]): number[] | undefined {
  const steps = coarse.map((points, axis) => (points === fine[axis] ? 1 : (fine[axis] - 1) / (points - 1)));
  return fine.length === coarse.length && steps.every((step) => Number.isInteger(step) && step > 0) ? steps : undefined;
}

/** `got - wanted`, on the points of `wanted`. */
export function difference(got: NumberArray, wanted: NumberArray): NumberArray {
  const { shape } = wanted;
  const steps = strides(got.shape, shape);
  if (!steps)
    throw new RangeError(`An array of shape [${got.shape.join()}] cannot be compared with [${shape.join()}].`);
  const jumps = steps.map((step, axis) => step * product(got.shape.slice(axis + 1)));
  const complex = got.complex || wanted.complex;
  const size = product(shape);
  const values = new Float64Array(complex ? 2 * size : size);
  for (let i = 0; i < size; i++) {
    let j = 0;
    for (let axis = shape.length - 1, rest = i; axis >= 0; rest = Math.floor(rest / shape[axis--]))
      j += (rest % shape[axis]) * jumps[axis];
    values[complex ? 2 * i : i] = got.values[got.complex ? 2 * j : j] - wanted.values[wanted.complex ? 2 * i : i];
    if (complex)
      values[2 * i + 1] = (got.complex ? got.values[2 * j + 1] : 0) - (wanted.complex ? wanted.values[2 * i + 1] : 0);
  }
  return { shape, complex, values };
}

export function modulus({ shape, complex, values }: NumberArray): NumberArray {
  const sizes = new Float64Array(product(shape));
  for (let i = 0; i < sizes.length; i++)
    sizes[i] = complex ? Math.sqrt(values[2 * i] ** 2 + values[2 * i + 1] ** 2) : Math.abs(values[i]);
  return { shape, complex: false, values: sizes };
}

export function largest(array: NumberArray): number {
  return modulus(array).values.reduce((most, size) => Math.max(most, size), 0);
}

/** `cell` is the measure of one point. The relative error divides by at least the norm `floor`, without the cell. */
export function errorsBetween(got: NumberArray, wanted: NumberArray, cell = 1, floor = 0): Errors {
  const miss = difference(got, wanted);
  const norm = Math.sqrt(squaredNorm(miss));
  const scale = Math.max(Math.sqrt(squaredNorm(wanted)), floor);
  return { max: largest(miss), l2: norm * Math.sqrt(cell), relative: norm === 0 ? 0 : norm / scale };
}

export function errorsOf({ snapshots, traces, record }: Result, truth: Truth): RunErrors {
  const { grid, receivers } = record;
  const ofTraces = traces && truth.traces && errorsBetween(traces, truth.traces, receivers?.step);
  if (!grid || truth.snapshots.length === 0) return { traces: ofTraces };

  const points = truth.snapshots[0].shape.slice(0, grid.points.length);
  const cell = product(gridSpacing({ ...grid, points }).filter((step) => step > 0));
  const floor = FAINT * Math.sqrt(truth.snapshots.reduce((most, wanted) => Math.max(most, squaredNorm(wanted)), 0));
  const each = truth.snapshots.map((wanted, index) => errorsBetween(snapshots[index], wanted, cell, floor));
  const field = each.reduce((a, b) => ({
    max: Math.max(a.max, b.max),
    l2: Math.max(a.l2, b.l2),
    relative: Math.max(a.relative, b.relative),
  }));
  return { field, snapshots: each, traces: ofTraces };
}

/** The slope of log error against log value, by least squares: positive when the error falls with the value. */
export function fittedOrder(values: readonly number[], errors: readonly (number | undefined)[]): number | undefined {
  const logs = values.map((value, i) => [Math.log(value), Math.log(errors[i] ?? NaN)]);
  const usable = logs.filter((pair) => pair.every(Number.isFinite));
  if (new Set(usable.map(([x]) => x)).size < 2) return undefined;
  const mean = (term: (pair: number[]) => number): number =>
    usable.reduce((sum, pair) => sum + term(pair), 0) / usable.length;
  const [meanX, meanY] = [mean(([x]) => x), mean(([, y]) => y)];
  return mean(([x, y]) => (x - meanX) * (y - meanY)) / mean(([x]) => (x - meanX) ** 2);
}
