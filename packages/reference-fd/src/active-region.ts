// A step sweeps only the nodes that the wave may have reached, and from which it can still get to an observer.
// Both times are bounded by shortest paths on a coarse graph, whose nodes take the greatest speed in their cells.
// For a shot, it also leaves out where the field is negligible at present.
import { type Box, growBox, pointAt, product, rangeOf } from '@frozenwave/core';
import { pointBox, TravelGraph } from '@frozenwave/direct';
import { kernelsFor } from './footprint.js';
import { clearRanges, LiveExtent, NONE, suitsLiveExtent, widenRanges } from './live-extent.js';
import { inThreeAxes } from './passes.js';
import { footprintOf } from './plan/near-sources.js';
import type { Plan } from './plan/plan.js';
import { discreteWavenumber } from './stencil.js';
import { type Block, type Field, forEachRow, type Workspace } from './workspace.js';

/** The region moves once in so many steps. */
const STEPS_PER_MOVE = 8;
/**
 * Counted in steps, a mode that turns by theta a step travels 1 / cos(theta / 2) times as fast as the wave. The edge of
 * the region excites all modes. The fastest has sin(theta / 2) below this fraction of the local Courant number.
 */
const FASTEST_MODE = 0.87;

/** The greatest speed in each cell of a coarse graph over the mesh. */
export class CellSpeeds {
  readonly graph: TravelGraph;
  readonly squares: Float64Array;
  /** For each axis, the cell of each node. */
  private readonly cells: Int32Array[];

  constructor({ mesh }: Plan) {
    this.graph = new TravelGraph(mesh.grid);
    this.squares = new Float64Array(this.graph.points.count);
    this.cells = mesh.whole.count.map((count, axis) =>
      new Int32Array(count).map((_, node) => Math.round((node * (this.graph.grid.points[axis] - 1)) / (count - 1))),
    );
  }

  /** Takes the squared speeds on a block of whole rows. */
  add(block: Block, squares: Float64Array): void {
    const { points } = this.graph.grid;
    const along = this.cells[points.length - 1];
    forEachRow(block, (index, before) => {
      const row = index.reduce((cell, node, axis) => cell * points[axis] + this.cells[axis][node], 0);
      for (let i = 0; i < along.length; i++)
        if (squares[before + i] > this.squares[row + along[i]]) this.squares[row + along[i]] = squares[before + i];
    });
  }
}

/** For each node of the graph, the first and the last step at which its cell must be swept. */
function activeSteps(plan: Plan, { graph, squares }: CellSpeeds): [first: Float64Array, last: Float64Array] {
  const { problem, mesh, clock, stencil, start, seen } = plan;
  const { step } = clock.law;
  const nyquist = discreteWavenumber(stencil, Math.PI) * Math.hypot(...mesh.spacing.map((length) => 1 / length));
  const courants = squares.map((square) => Math.min(1, (Math.sqrt(square) * step * nyquist) / 2));
  const slownessFor = (highestSine: number): Float64Array =>
    squares.map((square, i) => Math.sqrt((1 - Math.min(highestSine, FASTEST_MODE * courants[i]) ** 2) / square) / step);
  const spread = (places: readonly (readonly [Box, number])[], slowness: Float64Array): Float64Array => {
    const steps = new Float64Array(squares.length).fill(Infinity);
    const seeds = places.flatMap(([box, at]) => graph.nodesWithin(box).map((node) => [node, at] as const));
    graph.spread(steps, seeds, slowness, Infinity);
    return steps;
  };

  const reach = kernelsFor(plan.occupancy, plan.tolerance).map(({ radius }, axis) => radius * mesh.spacing[axis]);
  const around = (point: readonly number[]): Box => growBox(pointBox(point), reach);
  const origins = [...problem.sources.map(({ at }) => around(at)), ...plan.tapered.map(footprintOf)];
  if (start) origins.push(mesh.gridOf(start));
  const first = spread(
    origins.map((box) => [box, -clock.lead]),
    slownessFor(Math.sin(clock.pass / 2)),
  );

  const { receivers, times } = problem;
  const until = (time: number): number => -clock.window(time)[1] * clock.stride;
  const observers: (readonly [Box, number])[] = seen ? [[mesh.gridOf(seen), until(times[times.length - 1])]] : [];
  for (let i = 0; receivers && i < receivers.points.count; i++)
    observers.push([around(pointAt(receivers.points, i)), until(receivers.step * (receivers.samples - 1))]);
  // A mode whose sin(theta / 2) is above the Courant number at the observers dies out before it gets to them.
  const observed = observers.flatMap(([box]) => graph.nodesWithin(box).map((node) => courants[node]));
  return [first, spread(observers, slownessFor(rangeOf(observed)[1])).map((steps) => -steps)];
}

export class ActiveRegion {
  /** Of the table that the kernel reads. */
  readonly address: number;
  private readonly steps?: readonly [first: Float64Array, last: Float64Array];
  /** For each axis and each cell along it: the nodes that it covers with its margin, in planes, rows and blocks. */
  private readonly spans: readonly (readonly (readonly [number, number])[])[];
  private readonly extent: readonly number[];
  private readonly live?: LiveExtent;
  private period?: number;
  private moves = 0;
  private swept = 0;

  constructor(
    private readonly space: Workspace,
    plan: Plan,
    { speeds, roughOrder }: { readonly speeds: CellSpeeds; readonly roughOrder?: number },
    levels: readonly Field[],
  ) {
    const { problem, mesh, stencil } = plan;
    const [counts, cells] = [inThreeAxes(mesh.whole.count, 1), inThreeAxes(speeds.graph.grid.points, 1)];
    this.extent = counts.with(2, counts[2] / space.lanes);
    this.address = space.allocate(16 * counts[0]);
    // Chebyshev's recurrence has no fronts for an equation of first order, and `LeakMonitor` must see all that leaks.
    const applies =
      problem.equation.timeOrder === 2 &&
      !mesh.layers.some(({ cutsMedium }) => cutsMedium) &&
      counts.every((count, axis) => count >= cells[axis]);
    this.steps = applies ? activeSteps(plan, speeds) : undefined;
    this.spans = counts.map((count, axis) => {
      const [width, unit] = [(count - 1) / (cells[axis] - 1) || 0, count / this.extent[axis]];
      // The times are those of the cells' centres, and a stencil reaches further.
      const margin = width + stencil.order / 2;
      return Array.from({ length: cells[axis] }, (_, cell) => [
        Math.max(0, Math.floor((cell * width - margin) / unit)),
        Math.min(this.extent[axis], Math.ceil((cell * width + margin + 1) / unit)),
      ]);
    });
    if (suitsLiveExtent(plan, roughOrder !== undefined))
      this.live = new LiveExtent(space, plan, levels, STEPS_PER_MOVE);
    this.coverAll();
  }

  /** The fraction of the mesh that the steps so far have swept. */
  get sweptFraction(): number {
    return this.moves > 0 ? this.swept / (this.moves * product(this.extent)) : 1;
  }

  coverAll(): void {
    const table = this.table();
    for (let at = 0; at < table.length; at += 4) table.set([0, this.extent[1], 0, this.extent[2]], at);
    this.period = undefined;
  }

  /** Call before each step forward. `forced` gives the blocks to which sources may still add. */
  moveTo(step: number, forced: () => readonly Block[]): void {
    const period = Math.floor(step / STEPS_PER_MOVE);
    if (!this.steps || period === this.period) return;
    this.period = period;
    const [[first, last], [planes, rows, blocks]] = [this.steps, this.spans];
    const [from, to] = [period * STEPS_PER_MOVE, (period + 1) * STEPS_PER_MOVE];
    const table = this.table();
    const live = this.live?.find(table, forced());
    clearRanges(table);
    for (let plane = 0, node = 0; plane < planes.length; plane++) {
      let [firstRow, endRow, firstBlock, endBlock] = [NONE, 0, NONE, 0];
      for (let row = 0; row < rows.length; row++) {
        for (let cell = 0; cell < blocks.length; cell++, node++) {
          if (first[node] > to || last[node] < from) continue;
          firstRow = Math.min(firstRow, rows[row][0]);
          endRow = rows[row][1];
          firstBlock = Math.min(firstBlock, blocks[cell][0]);
          endBlock = Math.max(endBlock, blocks[cell][1]);
        }
      }
      if (endRow > 0) widenRanges(table, ...planes[plane], [firstRow, endRow, firstBlock, endBlock]);
    }
    for (let at = 0; live && at < table.length; at += 2) {
      table[at] = Math.max(table[at], live[at]);
      table[at + 1] = Math.min(table[at + 1], live[at + 1]);
    }
    this.moves++;
    for (let at = 0; at < table.length; at += 4)
      this.swept += Math.max(0, table[at + 1] - table[at]) * Math.max(0, table[at + 3] - table[at + 2]);
  }

  /** The ranges that a step sweeps. */
  table(): Int32Array {
    return new Int32Array(this.space.memory.buffer, this.address, 4 * this.extent[0]);
  }
}
