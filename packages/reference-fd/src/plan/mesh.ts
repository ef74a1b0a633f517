import { type Boundary, type Box, depthInside, type Grid, gridFrom, interiorOf } from '@frozenwave/core';
import { type Breaks, clampBox } from '@frozenwave/direct';
import { type Block, type Precision, wholeLanes } from '../workspace.js';
import { type End, outward } from './faces.js';
import type { Layer } from './layers.js';
import type { Region } from './region.js';

/** The nodes: the region, a margin for the sinc of points on its faces, and then the layers. Beyond a plane, its ghost nodes. */
export class Mesh {
  readonly grid: Grid;
  readonly whole: Block;
  readonly layers: readonly Layer[];
  /** The problem's planes that the mesh reaches, with `at` as the index of a node. */
  readonly planes: readonly Boundary[];
  /** The flat contacts of a fluid and a solid that lie halfway between nodes. */
  readonly contacts: Breaks;
  readonly region: Region;

  /** `wanted` falls on a node, if the mesh is extended to it; along an axis with planes, they do instead, and contacts come before it too. */
  constructor(
    region: Region,
    readonly spacing: readonly number[],
    margins: readonly number[],
    wanted: readonly number[],
    readonly precision: Precision,
    boundaries: readonly Boundary[],
    ghosts: number,
    contacts: Breaks,
  ) {
    const box = clampBox(region.box, interiorOf(boundaries, spacing.length));
    const anchor = wanted.map((place, axis) =>
      contacts[axis].length > 0
        ? contacts[axis][0] + spacing[axis] / 2
        : (boundaries.find((plane) => plane.axis === axis)?.at ?? place),
    );
    this.region = { ...region, box };
    this.layers = region.layers;
    const cellsTo = (place: number, axis: number): number => (place - anchor[axis]) / spacing[axis];
    this.contacts = contacts.map((places, axis) =>
      places.filter((place) => Math.abs(Math.abs(cellsTo(place, axis) % 1) - 1 / 2) < 1e-6),
    );
    const first = box.min.map(
      (low, axis) => Math.floor(cellsTo(low, axis)) - margins[axis] - this.thickness(axis, 'min'),
    );
    const last = box.max.map(
      (high, axis) => Math.ceil(cellsTo(high, axis)) + margins[axis] + this.thickness(axis, 'max'),
    );
    const reached = boundaries
      .filter(({ axis, side }) => this.thickness(axis, side) === 0)
      .filter(
        (plane) => depthInside(plane, box[plane.side][plane.axis]) <= (margins[plane.axis] + 1) * spacing[plane.axis],
      )
      .map((plane) => ({ ...plane, at: Math.round(cellsTo(plane.at, plane.axis)) }));
    for (const { axis, at, side } of reached)
      (side === 'min' ? first : last)[axis] = at + outward(side) * Math.max(ghosts, margins[axis]);
    this.planes = reached.map((plane) => ({ ...plane, at: plane.at - first[plane.axis] }));
    const count = this.inLanes(first.map((node, axis) => last[axis] - node + 1));
    this.whole = { first: count.map(() => 0), count };
    this.grid = gridFrom(
      first.map((node, axis) => anchor[axis] + node * spacing[axis]),
      spacing,
      count,
    );
  }

  /** The least block that holds a box. It may reach past the mesh. */
  covering(box: Box): Block {
    const cellsTo = (place: number, axis: number): number => (place - this.grid.min[axis]) / this.spacing[axis];
    const first = box.min.map((low, axis) => Math.floor(cellsTo(low, axis)));
    return { first, count: box.max.map((high, axis) => Math.ceil(cellsTo(high, axis)) + 1 - first[axis]) };
  }

  /** The nodes within `margins` cells of a box, if there are any. */
  around(box: Box, margins: readonly number[]): Block | undefined {
    const inner = this.covering(box);
    const first = inner.first.map((node, axis) => Math.max(0, node - margins[axis]));
    const end = inner.first.map((node, axis) =>
      Math.min(this.grid.points[axis], node + inner.count[axis] + margins[axis]),
    );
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

  /** The nodes of a block, moved on by half a cell along the `shifted` axes. */
  gridOf({ first, count }: Block, shifted: readonly number[] = []): Grid {
    const origin = first.map(
      (node, axis) => this.grid.min[axis] + (shifted.includes(axis) ? node + 0.5 : node) * this.spacing[axis],
    );
    return gridFrom(origin, this.spacing, count);
  }

  private thickness(axis: number, end: End): number {
    return this.layers.find((layer) => layer.axis === axis && layer.end === end)?.cells ?? 0;
  }

  private inLanes(count: readonly number[]): number[] {
    return count.with(-1, wholeLanes(count[count.length - 1], this.precision));
  }
}
