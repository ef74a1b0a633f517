// Point values put a jump anywhere within a cell, which is an error of first order. A node should hold the integral of
// the coefficient f against its cubic Lagrange function, as in a Galerkin method with a lumped mass. Where the cubic
// interpolant I f of the nodes is f, the point value does as well. So a node gets its value plus the integral of f - I f,
// over the few cells in which that is not negligible. This keeps the first four moments of f about a jump.
import { type Grid, gridSpacing, type Points, product, type WorkContext } from '@frozenwave/core';

/** A function to average, at a batch of points. */
export interface Quantity {
  readonly values: Float64Array;
  /** It varies relative to these. They are `values` itself if those are positive; 0 marks an invalid point. */
  readonly scales: Float64Array;
  /** A cell whose points differ in kind, 0 or 1, adds nothing to the average. */
  readonly kinds?: Uint8Array;
}

export type Quantities = (points: Points) => Quantity[];

/** By dimension: the points in a cell that tell whether it counts, and the most that integrate over it. */
const TRIAL_POINTS = [64, 16, 16];
const MOST_POINTS = [2 ** 15, 512, 128];
/** When very many cells count, each gets fewer points, so that all of them have about this many. */
const TOTAL_POINTS = 2 ** 22;
const BATCH_POINTS = 2 ** 14;
/** The steps of evenly filling sequences, for the lattice rule within a cell and for its shift from cell to cell. */
const LATTICE_STEPS = [[], [0.6180339887], [0.7548776662, 0.569840291]];
const SHIFT_STEPS = [0.8191725134, 0.6710436067, 0.5497004779];
/** An average overshoots a jump by 4 %. It may fall below the least value nearby by this fraction of its scale. */
const MOST_UNDERSHOOT = 0.5;

/** Averages on the nodes of a grid. The arrays are large, but only the pages near a jump are ever touched. */
export class CellAverages {
  /** For each axis: the relative variation of the positive quantities along it, summed over the cells around each node. */
  private readonly variations: Float32Array[];
  private readonly changes: Float64Array[] = [];
  private readonly floors: Float64Array[] = [];
  private readonly spacing: number[];
  private readonly strides: number[];
  /** The 4^d nodes around a cell, as steps from its first corner. */
  private readonly stencil: number[][];

  private constructor(
    private readonly grid: Grid,
    private readonly quantities: Quantities,
  ) {
    const { points } = grid;
    this.spacing = gridSpacing(grid);
    this.strides = points.map((_, axis) => product(points.slice(axis + 1)));
    this.stencil = points.reduce<number[][]>(
      (all) => all.flatMap((steps) => [-1, 0, 1, 2].map((step) => [...steps, step])),
      [[]],
    );
    this.variations = points.map(() => new Float32Array(product(points)));
  }

  /** Starts from the cells of the seeds, and follows each jump for as long as it is not negligible. */
  static async around(
    seeds: readonly (readonly number[])[],
    grid: Grid,
    quantities: Quantities,
    negligible: number,
    context: WorkContext,
  ): Promise<CellAverages> {
    const averages = new CellAverages(grid, quantities);
    const { spacing, strides } = averages;
    const dimension = strides.length;
    const queued = new Uint8Array(product(grid.points));
    const queue: number[] = [];
    const enqueue = (cell: number): void => {
      if (queued[cell] === 0) queue.push(cell);
      queued[cell] = 1;
    };
    const cellOf = (point: readonly number[]): number =>
      point.reduce((cell, x, axis) => {
        const index = Math.floor((x - grid.min[axis]) / spacing[axis]);
        return cell + strides[axis] * Math.max(0, Math.min(grid.points[axis] - 1, index));
      }, 0);
    for (const seed of seeds) enqueue(cellOf(seed));

    const rough: number[] = [];
    const trial = TRIAL_POINTS[dimension - 1];
    for (let next = 0; next < queue.length;) {
      const cells = queue.slice(next, next + BATCH_POINTS / trial);
      next += cells.length;
      averages.integrate(cells, trial, false).forEach((residual, i) => {
        if (!(residual > negligible)) return;
        rough.push(cells[i]);
        averages.indexOf(cells[i]).forEach((index, axis) => {
          if (index > 0) enqueue(cells[i] - strides[axis]);
          if (index + 1 < grid.points[axis]) enqueue(cells[i] + strides[axis]);
        });
      });
      await context.pause();
    }

    const count = Math.max(
      trial,
      Math.min(MOST_POINTS[dimension - 1], 2 ** Math.floor(Math.log2(TOTAL_POINTS / rough.length))),
    );
    const batch = Math.ceil(BATCH_POINTS / count);
    for (let next = 0; next < rough.length; next += batch) {
      averages.integrate(rough.slice(next, next + batch), count, true);
      await context.pause();
    }
    return averages;
  }

  /** The average of a quantity at a node, in C order, from its value there. */
  at(quantity: number, node: number, value: number): number {
    const change = this.changes[quantity]?.[node];
    return change ? Math.max(this.floors[quantity][node], value + change) : value;
  }

  /** The squared components of the unit normal of the jump beside a node, if it has one. */
  normalAt(node: number): number[] | undefined {
    const slopes = this.variations.map((along, axis) => along[node] / this.spacing[axis]);
    const size = Math.hypot(...slopes);
    return size > 0 ? slopes.map((slope) => (slope / size) ** 2) : undefined;
  }

  private indexOf(cell: number): number[] {
    return this.strides.map((stride, axis) => Math.floor(cell / stride) % this.grid.points[axis]);
  }

  /**
   * For each cell, its stencil's nodes and then `count` points of a lattice rule, in cells from its corner. Along each
   * axis the points are evenly spaced. Their shift differs from cell to cell, so that errors along a jump cancel.
   */
  private offsetsIn(indices: readonly number[][], count: number): Float64Array {
    const { stencil, strides } = this;
    const each = stencil.length + count;
    const offsets = new Float64Array(strides.length * indices.length * each);
    for (let axis = 0, at = 0; axis < strides.length; axis++) {
      const generator = axis === 0 ? 1 : Math.floor(LATTICE_STEPS[strides.length - 1][axis - 1] * count) | 1;
      for (const index of indices) {
        const turn = index.reduce((sum, node, other) => (other === axis ? sum : sum + node * SHIFT_STEPS[other]), 0.5);
        for (const steps of stencil) offsets[at++] = steps[axis];
        for (let j = 0; j < count; j++) offsets[at++] = (((j * generator) % count) + (turn % 1)) / count;
      }
    }
    return offsets;
  }

  /** The greatest relative size of f - I f in each cell. With `keep`, its integrals are added to the nodes. */
  private integrate(cells: readonly number[], count: number, keep: boolean): Float64Array {
    const { grid, spacing, stencil } = this;
    const [size, each] = [stencil.length, stencil.length + count];
    const indices = cells.map((cell) => this.indexOf(cell));
    const offsets = this.offsetsIn(indices, count);
    const total = cells.length * each;
    const coordinates = new Float64Array(offsets.length);
    for (let axis = 0, at = 0; axis < spacing.length; axis++)
      for (const index of indices)
        for (const end = at + each; at < end; at++)
          coordinates[at] = grid.min[axis] + (index[axis] + offsets[at]) * spacing[axis];
    const quantities = this.quantities({ count: total, coordinates });

    const residuals = new Float64Array(cells.length);
    const basis = new Float64Array(size);
    const sums = quantities.map(() => new Float64Array(size));
    indices.forEach((index, cell) => {
      const first = cell * each;
      if (quantities[0].scales.subarray(first, first + each).includes(0)) return;
      for (const sum of sums) sum.fill(0);
      for (let point = first + size; point < first + each; point++) {
        basis[0] = 1;
        for (let axis = spacing.length - 1, filled = 1; axis >= 0; axis--, filled *= 4)
          spreadCubically(basis, filled, offsets[axis * total + point]);
        for (let q = 0; q < quantities.length; q++) {
          const { values, scales } = quantities[q];
          let residual = values[point];
          for (let node = 0; node < size; node++) residual -= basis[node] * values[first + node];
          residuals[cell] = Math.max(residuals[cell], Math.abs(residual) / scales[point]);
          for (let node = 0; keep && node < size; node++) sums[q][node] += (basis[node] * residual) / count;
        }
      }
      if (!keep) return;
      quantities.forEach(({ kinds }, q) => {
        if (kinds?.subarray(first, first + each).includes(1 - kinds[first])) sums[q].fill(0);
      });
      this.addToNodes(index, sums, quantities, first);
    });
    return residuals;
  }

  private addToNodes(
    index: readonly number[],
    sums: readonly Float64Array[],
    quantities: ReturnType<Quantities>,
    first: number,
  ): void {
    const { grid, stencil, strides } = this;
    const floors = quantities.map(({ values, scales }) =>
      Math.min(...stencil.map((_, node) => values[first + node] - MOST_UNDERSHOOT * scales[first + node])),
    );
    const variations = strides.map((_, axis) => {
      const next = 4 ** (strides.length - 1 - axis);
      let sum = 0;
      for (const { values, scales } of quantities)
        for (let node = 0; values === scales && node < stencil.length; node++)
          if (stencil[node][axis] < 2) sum += Math.abs(Math.log(values[first + node + next] / values[first + node]));
      return sum;
    });
    stencil.forEach((steps, place) => {
      let node = 0;
      for (let axis = 0; axis < strides.length; axis++) {
        const along = index[axis] + steps[axis];
        if (along < 0 || along >= grid.points[axis]) return;
        node += along * strides[axis];
      }
      for (let axis = 0; axis < strides.length; axis++) this.variations[axis][node] += variations[axis];
      for (let q = 0; q < sums.length; q++) {
        const changes = (this.changes[q] ??= new Float64Array(product(grid.points)));
        const least = (this.floors[q] ??= new Float64Array(changes.length));
        least[node] = changes[node] === 0 ? floors[q] : Math.min(least[node], floors[q]);
        changes[node] += sums[q][place];
      }
    });
  }
}

/** Multiplies the first `filled` weights by the four cubic Lagrange functions at t, as a new slowest axis. */
function spreadCubically(basis: Float64Array, filled: number, t: number): void {
  const [inner, outer] = [((t + 1) * (t - 2)) / 2, (t * (t - 1)) / 6];
  for (let i = 0; i < filled; i++) {
    const weight = basis[i];
    basis[i] = weight * outer * (2 - t);
    basis[filled + i] = weight * inner * (t - 1);
    basis[2 * filled + i] = -weight * inner * t;
    basis[3 * filled + i] = weight * outer * (t + 1);
  }
}
