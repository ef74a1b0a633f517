import { type Box, boxSides, type Grid, gridPoints, gridSpacing, type Points, product } from '@frozenwave/core';
import FlatQueue from 'flatqueue';

/** By dimension: the number of nodes, how far an edge reaches, and how much longer a path of edges can be than a line. */
const NODES = [2048, 80 ** 2, 24 ** 3];
const EDGE_REACH = [1, 2, 1];
const DETOUR = [1, 1.04, 1.14];

interface Edge {
  readonly steps: readonly number[];
  readonly offset: number;
  readonly length: number;
}

/** A coarse grid of near-cubic cells, on which shortest paths bound travel times from below. */
export class TravelGraph {
  readonly grid: Grid;
  readonly points: Points;
  readonly spacing: number[];
  private readonly strides: number[];
  private readonly edges: Edge[];
  /** 1 for the nodes from which some edge would leave the grid. */
  private readonly nearFace: Uint8Array;

  constructor(box: Box) {
    const sides = boxSides(box);
    const cell = (product(sides) / NODES[sides.length - 1]) ** (1 / sides.length);
    const points = sides.map((side) => Math.min(4096, Math.max(5, Math.round(side / cell) + 1)));
    this.grid = { min: box.min, max: box.max, points };
    this.points = gridPoints(this.grid);
    this.spacing = gridSpacing(this.grid);
    this.strides = points.map((_, axis) => product(points.slice(axis + 1)));

    const reach = EDGE_REACH[sides.length - 1];
    const range = Array.from({ length: 2 * reach + 1 }, (_, index) => index - reach);
    this.edges = sides
      .reduce<number[][]>((all) => all.flatMap((steps) => range.map((step) => [...steps, step])), [[]])
      .filter((steps) => steps.some((step) => Math.abs(step) === 1))
      .map((steps) => ({
        steps,
        offset: steps.reduce((sum, step, axis) => sum + step * this.strides[axis], 0),
        length: Math.hypot(...steps.map((step, axis) => step * this.spacing[axis])) / DETOUR[sides.length - 1],
      }));
    this.nearFace = new Uint8Array(this.points.count);
    points.forEach((count, axis) => {
      for (let node = 0; node < this.points.count; node++) {
        const index = this.indexOf(node, axis);
        if (index < reach || index >= count - reach) this.nearFace[node] = 1;
      }
    });
  }

  indexOf(node: number, axis: number): number {
    return Math.floor(node / this.strides[axis]) % this.grid.points[axis];
  }

  nearest({ count, coordinates }: Points, index: number): number {
    let node = 0;
    for (let axis = 0; axis < this.strides.length; axis++) {
      const place = Math.round((coordinates[axis * count + index] - this.grid.min[axis]) / this.spacing[axis]);
      node += Math.max(0, Math.min(this.grid.points[axis] - 1, place)) * this.strides[axis];
    }
    return node;
  }

  /** The nodes whose cells touch the box. */
  nodesWithin(box: Box): number[] {
    return this.spacing.reduce(
      (outer, step, axis) => {
        const [from, to] = [box.min[axis], box.max[axis]].map((x) => Math.round((x - this.grid.min[axis]) / step));
        const [first, last] = [Math.max(0, from), Math.min(this.grid.points[axis] - 1, to)];
        const along = Array.from({ length: last - first + 1 }, (_, i) => (first + i) * this.strides[axis]);
        return outer.flatMap((node) => along.map((offset) => node + offset));
      },
      [0],
    );
  }

  /** The nodes next to this one along the axes. */
  neighbours(node: number): number[] {
    const straight = this.edges.filter(({ steps }) => steps.filter(Boolean).length === 1);
    return straight.filter((edge) => this.holds(node, edge)).map(({ offset }) => node + offset);
  }

  /**
   * Dijkstra's algorithm: lowers `times` to the least over all paths from the seeds, up to `limit`, and calls `visit` for
   * each node that it lowers. An edge takes the lesser slowness of its ends; a node of infinite slowness is a wall.
   */
  spread(
    times: Float64Array,
    seeds: Iterable<readonly [node: number, time: number]>,
    slowness: Float64Array,
    limit: number,
    visit?: (node: number) => void,
  ): void {
    const queue = new FlatQueue<number>();
    for (const [node, time] of seeds) if (time < times[node]) queue.push(node, (times[node] = time));
    while (queue.length > 0) {
      const time = queue.peekValue()!;
      const node = queue.pop()!;
      if (time > times[node]) continue;
      visit?.(node);
      for (const edge of this.edges) {
        const next = node + edge.offset;
        if ((this.nearFace[node] && !this.holds(node, edge)) || slowness[next] === Infinity) continue;
        const arrival = time + edge.length * Math.min(slowness[node], slowness[next]);
        if (arrival < times[next] && arrival <= limit) queue.push(next, (times[next] = arrival));
      }
    }
  }

  private holds(node: number, { steps }: Edge): boolean {
    for (let axis = 0; axis < steps.length; axis++) {
      const index = this.indexOf(node, axis) + steps[axis];
      if (index < 0 || index >= this.grid.points[axis]) return false;
    }
    return true;
  }
}
