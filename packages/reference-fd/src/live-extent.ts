// Where the field is not negligible at present. Behind the pulse of a shot, most of a mesh is all but at rest.
import { product } from '@frozenwave/core';
import { inThreeAxes } from './passes.js';
import { BUDGET } from './plan/budget.js';
import type { Plan } from './plan/plan.js';
import type { Block, Field, Workspace } from './workspace.js';

/** The start of an empty range. */
export const NONE = 2 ** 30;
/** The field's size is taken from about this many nodes. */
const PROBES = 2048;
/** Only every so many planes and rows are searched. No wave is zero on all of them. */
const SKIP = 3;

/** Ranges: for each plane, the first and the end of its rows, and of its blocks. */
export function clearRanges(ranges: Int32Array): void {
  for (let at = 0; at < ranges.length; at += 2) {
    ranges[at] = NONE;
    ranges[at + 1] = 0;
  }
}

/** Widens the ranges of the planes from `from` up to `to`, so that they hold this one. */
export function widenRanges(ranges: Int32Array, from: number, to: number, range: readonly number[]): void {
  const [firstRow, endRow, firstBlock, endBlock] = range;
  for (let at = 4 * Math.max(0, from); at < Math.min(ranges.length, 4 * to); at += 4) {
    if (firstRow < ranges[at]) ranges[at] = firstRow;
    if (endRow > ranges[at + 1]) ranges[at + 1] = endRow;
    if (firstBlock < ranges[at + 2]) ranges[at + 2] = firstBlock;
    if (endBlock > ranges[at + 3]) ranges[at + 3] = endBlock;
  }
}

/**
 * What is left at rest is small against the whole wave, but not against a weak part of it: an echo, a side lobe, or what
 * stays on a grid. So this is for the traces of one source in a smooth medium, which get an arrival of the usual size.
 * In a solid that may be a P wave, which is far weaker than the S wave.
 */
export function suitsLiveExtent({ problem }: Plan, rough: boolean): boolean {
  return (
    !rough && !problem.components && !problem.initial && problem.sources.length === 1 && problem.times.length === 0
  );
}

export class LiveExtent {
  private readonly ranges: Int32Array;
  private readonly strides: readonly number[];
  private readonly margin: number;

  /** `levels` are all the fields of both time levels. The ranges must hold for `steps` steps. */
  constructor(
    private readonly space: Workspace,
    private readonly plan: Plan,
    private readonly levels: readonly Field[],
    steps: number,
  ) {
    this.ranges = new Int32Array(4 * inThreeAxes(plan.mesh.whole.count, 1)[0]);
    this.strides = inThreeAxes(levels[0].strides, 0);
    // A stable scheme carries no wave further than a cell a step.
    this.margin = steps + plan.stencil.order / 2 + SKIP;
  }

  /** The ranges that hold what matters of the field within `swept`, the `forced` blocks, and all that these can reach. */
  find(swept: Int32Array, forced: readonly Block[]): Int32Array {
    const { ranges, space, plan } = this;
    const least = (BUDGET.quiet * plan.tolerance * this.sizeWithin(swept)) / Math.sqrt(plan.bounds.gain);
    clearRanges(ranges);
    for (const { first, count } of forced) this.include(inThreeAxes(first, 0), inThreeAxes(count, 1));
    const [{ values, lanes }, [planeStride, rowStride]] = [space, this.strides];
    for (let plane = 0; 4 * plane < swept.length; plane += SKIP) {
      const [from, to] = [lanes * swept[4 * plane + 2], lanes * swept[4 * plane + 3]];
      let [firstRow, endRow, first, end] = [NONE, 0, to, from];
      for (let row = swept[4 * plane]; row < swept[4 * plane + 1]; row += SKIP) {
        for (const { origin } of this.levels) {
          const start = origin + plane * planeStride + row * rowStride;
          let [low, high] = [from, to];
          while (low < high && Math.abs(values[start + low]) <= least) low++;
          while (low < high && Math.abs(values[start + high - 1]) <= least) high--;
          if (low >= high) continue;
          firstRow = Math.min(firstRow, row);
          endRow = row + 1;
          first = Math.min(first, low);
          end = Math.max(end, high);
        }
      }
      if (endRow > 0) this.include([plane, firstRow, first], [1, endRow - firstRow, end - first]);
    }
    return ranges;
  }

  private include([plane, row, column]: readonly number[], [planes, rows, columns]: readonly number[]): void {
    const { margin, space } = this;
    const blocks = [Math.floor((column - margin) / space.lanes), Math.ceil((column + columns + margin) / space.lanes)];
    widenRanges(this.ranges, plane - margin, plane + planes + margin, [row - margin, row + rows + margin, ...blocks]);
  }

  /** The root mean square over the whole mesh, of the field within the ranges. */
  private sizeWithin(swept: Int32Array): number {
    const [{ values, lanes }, [planeStride, rowStride]] = [this.space, this.strides];
    const planes = swept.length / 4;
    let sum = 0;
    for (let probe = 0.5; probe < PROBES; probe++) {
      const plane = Math.floor((planes * probe) / PROBES);
      const [rows, columns] = [
        swept[4 * plane + 1] - swept[4 * plane],
        lanes * (swept[4 * plane + 3] - swept[4 * plane + 2]),
      ];
      if (rows <= 0 || columns <= 0) continue;
      const row = swept[4 * plane] + Math.floor(rows * ((probe * Math.SQRT2) % 1));
      const column = lanes * swept[4 * plane + 2] + Math.floor(columns * ((probe * Math.LN2) % 1));
      sum += rows * columns * values[this.levels[0].origin + plane * planeStride + row * rowStride + column] ** 2;
    }
    return Math.sqrt((sum * planes) / PROBES / product(this.plan.mesh.whole.count));
  }
}
