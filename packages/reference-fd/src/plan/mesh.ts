import { type Box, type Grid, gridFrom } from '@frozenwave/core';
import { type Block, type Precision, wholeLanes } from '../workspace.js';
import type { End } from './faces.js';
import type { Layer } from './layers.js';
import type { Region } from './region.js';

/** The nodes: the region, a margin for the sinc of points on its faces, and then the layers. */
export class Mesh {
  readonly grid: Grid;
  readonly whole: Block;
  readonly layers: readonly Layer[];

  /** `anchor` falls on a node, if the mesh is extended to it. */
  constructor(
    readonly region: Region,
    readonly spacing: readonly number[],
    margins: readonly number[],
    anchor: readonly number[],
    readonly precision: Precision,
  ) {
    const { box } = region;
    this.layers = region.layers;
    const cellsTo = (place: number, axis: number): number => (place - anchor[axis]) / spacing[axis];
    const first = box.min.map(
      (low, axis) => Math.floor(cellsTo(low, axis)) - margins[axis] - this.thickness(axis, 'min'),
    );
    const last = box.max.map(
      (high, axis) => Math.ceil(cellsTo(high, axis)) + margins[axis] + this.thickness(axis, 'max'),
    );
    const count = this.inLanes(first.map((node, axis) => last[axis] - node + 1));
    this.whole = { first: count.map(() => 0), count };
    this.grid = gridFrom(
      first.map((node, axis) => anchor[axis] + node * spacing[axis]),
      spacing,
      count,
    );
  }

  /** The nodes within `margins` cells of a box, if there are any. */
  around(box: Box, margins: readonly number[]): Block | undefined {
    const { min, points } = this.grid;
    const cellsTo = (place: number, axis: number): number => (place - min[axis]) / this.spacing[axis];
    const first = box.min.map((low, axis) => Math.max(0, Math.floor(cellsTo(low, axis)) - margins[axis]));
    const end = box.max.map((high, axis) => Math.min(points[axis], Math.ceil(cellsTo(high, axis)) + margins[axis] + 1));
    const count = first.map((node, axis) => end[axis] - node);
    return count.every((nodes) => nodes > 1) ? { first, count } : undefined;
  }

  /** The block, widened within the mesh until the kernel can sweep it. */
  sweepable(block: Block): Block {
    const count = this.inLanes(block.count);
    return { first: block.first.map((node, axis) => Math.min(node, this.whole.count[axis] - count[axis])), count };
  }

  /** A layer's nodes, and the one next to them. */
  slabOf({ axis, end, cells }: Layer): Block {
    const { first, count } = this.whole;
    const start = end === 'min' ? 0 : count[axis] - cells - 1;
    return this.sweepable({ first: first.with(axis, start), count: count.with(axis, cells + 1) });
  }

  /** The layer's damping rate at a place, counted in cells from node 0 along its axis. */
  damping({ axis, end, cells, power, strength }: Layer, place: number): number {
    const depth = end === 'min' ? cells - place : place - (this.whole.count[axis] - 1 - cells);
    return (strength * (power + 1) * (Math.max(0, depth) / cells) ** power) / (cells * this.spacing[axis]);
  }

  gridOf({ first, count }: Block): Grid {
    const origin = first.map((node, axis) => this.grid.min[axis] + node * this.spacing[axis]);
    return gridFrom(origin, this.spacing, count);
  }

  private thickness(axis: number, end: End): number {
    return this.layers.find((layer) => layer.axis === axis && layer.end === end)?.cells ?? 0;
  }

  private inLanes(count: readonly number[]): number[] {
    return count.with(-1, wholeLanes(count[count.length - 1], this.precision));
  }
}
