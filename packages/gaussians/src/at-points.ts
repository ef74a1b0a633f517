import {
  boundsOf,
  type Box,
  boxSides,
  type ComplexArray,
  type Points,
  product,
  type WorkContext,
} from '@frozenwave/core';
import { Cutoff } from './cutoff.js';
import { type GaussianSum, recordLength } from './gaussian-sum.js';

/** Terms between two pauses. */
const TERMS_IN_A_SLICE = 200_000;

/** Points sorted into cubic cells, in C order, so that a run of cells along the last axis is a run of points. */
class Cells {
  /** The points of cell c are order[starts[c]] to order[starts[c + 1] - 1]. */
  readonly starts: Int32Array;
  readonly order: Int32Array;
  /** Three axes; the leading ones have one cell if the dimension is lower. */
  readonly shape = [1, 1, 1];
  private readonly side: number;

  constructor(
    { count, coordinates }: Points,
    private readonly box: Box,
    smallestSide: number,
  ) {
    const shapeFor = (side: number): number[] => boxSides(box).map((length) => Math.floor(length / side) + 1);
    this.side = smallestSide;
    while (product(shapeFor(this.side)) > 16 * count) this.side *= 1.5;
    const shape = shapeFor(this.side);
    this.shape.splice(3 - shape.length, shape.length, ...shape);

    const cells = new Int32Array(count);
    this.starts = new Int32Array(product(shape) + 1);
    for (let i = 0; i < count; i++) {
      for (let axis = 0; axis < shape.length; axis++)
        cells[i] = cells[i] * shape[axis] + this.cell(axis, coordinates[axis * count + i]);
      this.starts[cells[i]]++;
    }
    for (let cell = 1; cell < this.starts.length; cell++) this.starts[cell] += this.starts[cell - 1];
    this.order = new Int32Array(count);
    for (let i = count - 1; i >= 0; i--) this.order[--this.starts[cells[i]]] = i;
  }

  /** The nearest cell along one axis. */
  cell(axis: number, coordinate: number): number {
    const inside = Math.max(this.box.min[axis], Math.min(this.box.max[axis], coordinate));
    return Math.floor((inside - this.box.min[axis]) / this.side);
  }
}

/** Adds the Gaussian whose record starts at `at` to the points within `reach`. Gives the number that it tried. */
function addNear(sum: GaussianSum, at: number, reach: number, points: Points, cells: Cells, out: ComplexArray): number {
  const { records, dimension, width } = sum;
  const { count, coordinates } = points;
  const low = [0, 0, 0];
  const high = [0, 0, 0];
  for (let axis = 0; axis < dimension; axis++) {
    low[3 - dimension + axis] = cells.cell(axis, records[at + axis] - reach);
    high[3 - dimension + axis] = cells.cell(axis, records[at + axis] + reach);
  }
  const real = records[at + 2 * dimension];
  const imaginary = records[at + 2 * dimension + 1];
  let tried = 0;
  for (let i = low[0]; i <= high[0]; i++) {
    for (let j = low[1]; j <= high[1]; j++) {
      const row = (i * cells.shape[1] + j) * cells.shape[2];
      for (let next = cells.starts[row + low[2]]; next < cells.starts[row + high[2] + 1]; next++, tried++) {
        const point = cells.order[next];
        let squared = 0;
        let phase = 0;
        for (let axis = 0; axis < dimension; axis++) {
          const offset = coordinates[axis * count + point] - records[at + axis];
          squared += offset * offset;
          phase += offset * records[at + dimension + axis];
        }
        if (squared > reach * reach) continue;
        const height = Math.exp(-squared / (2 * width * width));
        const cos = height * Math.cos(phase);
        const sin = height * Math.sin(phase);
        out[2 * point] += real * cos - imaginary * sin;
        out[2 * point + 1] += real * sin + imaginary * cos;
      }
    }
  }
  return tried;
}

/** The sum at scattered points. Each Gaussian visits only the cells of points that it reaches. */
export async function addAtPoints(
  sum: GaussianSum,
  points: Points,
  out: ComplexArray,
  context: WorkContext,
): Promise<void> {
  const box = boundsOf(points);
  if (!box) return;
  const cutoff = new Cutoff(sum, box, context.tolerance);
  const cells = new Cells(points, box, 2 * sum.width);
  const length = recordLength(sum.dimension);
  const end = sum.count * length;
  const addSlice = (from: number): number => {
    let at = from;
    for (let terms = 0; at < end && terms < TERMS_IN_A_SLICE; at += length, terms++) {
      const radius = cutoff.radius(at);
      if (radius > 0) terms += addNear(sum, at, radius * sum.width, points, cells, out);
    }
    return at;
  };
  for (let at = 0; at < end; at = addSlice(at)) await context.pause();
}
