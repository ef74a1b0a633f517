import { joinComponents } from '../components.js';
import { type Boundary, depthInside } from '../contracts/boundary.js';
import type { Emission, RunContext } from '../contracts/method.js';
import type { Problem } from '../contracts/problem.js';
import type { NumberArray, Snapshot } from '../contracts/result.js';
import { ComputationError } from '../errors.js';
import { type Grid, gridAxis, product } from '../geometry.js';
import { addPatch } from '../patch.js';
import { FaintCheck } from './faint.js';

function allFinite(values: Float64Array): boolean {
  for (let i = 0; i < values.length; i++) if (!Number.isFinite(values[i])) return false;
  return true;
}

function realParts(values: Float64Array): Float64Array {
  const parts = new Float64Array(values.length / 2);
  for (let i = 0; i < parts.length; i++) parts[i] = values[2 * i];
  return parts;
}

function addEvery(stride: number, values: Float64Array, sum: Float64Array): void {
  for (let i = 0; i < sum.length; i++) sum[i] += values[stride * i];
}

/** Sets complex values on a grid to zero beyond a plane. */
function clearBeyond(plane: Boundary, grid: Grid, values: Float64Array): void {
  const { axis } = plane;
  const run = 2 * product(grid.points.slice(axis + 1));
  gridAxis(grid, axis).forEach((coordinate, index) => {
    if (depthInside(plane, coordinate, grid.max[axis] - grid.min[axis]) >= 0) return;
    for (let at = index * run; at < values.length; at += run * grid.points[axis]) values.fill(0, at, at + run);
  });
}

/** Adds a method's emissions up into snapshots and traces, and holds the method to its contract. */
export class Collector {
  /** Each sum has an array for each component. */
  private readonly open = new Map<number, Float64Array[]>();
  private traceSums?: Float64Array[];
  private completed = 0;
  private readonly faint: FaintCheck;

  constructor(
    private readonly problem: Problem,
    private readonly context: RunContext,
  ) {
    this.faint = new FaintCheck(problem, context);
  }

  /** Gives the snapshot that this emission completes, if it does. */
  async take(emission: Emission): Promise<Snapshot | undefined> {
    const { grid, times, real, shot } = this.problem;
    if (emission.type === 'traces') {
      this.addTraces(emission.values, this.componentIn(emission));
      return undefined;
    }

    const { index } = emission;
    const due = emission.type === 'snapshot' ? index === this.completed : index >= this.completed;
    if (!grid || !due || !(index < times.length))
      throw new ComputationError(
        `The method emitted snapshot ${index} out of order: ${this.completed} of ${times.length} were complete.`,
      );
    const sums = this.open.get(index) ?? this.zeros(2 * product(grid.points));
    this.open.set(index, sums);
    if (emission.type === 'patch') {
      addPatch(emission.patch, grid.points, sums[this.componentIn(emission)]);
      return undefined;
    }
    if (emission.type === 'wavefield') {
      const { context } = this;
      const sum = sums[this.componentIn(emission)];
      await context.timed('reconstruct', () => context.reconstructor.addOnGrid(emission.wavefield, grid, sum, context));
      return undefined;
    }
    this.open.delete(index);
    this.completed++;
    for (const plane of this.problem.boundaries ?? []) for (const sum of sums) clearBeyond(plane, grid, sum);
    const values = real ? sums.map(realParts) : sums;
    const field = this.finished(values, grid.points, `The field at t = ${times[index]}`);
    this.faint.takeSnapshot(field, times[index]);
    return { index, time: times[index], ...(shot && { shot: shot.index }), ...field };
  }

  /** Gives the traces, once the method has ended. */
  close(): NumberArray | undefined {
    const { times, receivers } = this.problem;
    if (this.completed < times.length)
      throw new ComputationError(`The method ended after ${this.completed} of ${times.length} snapshots.`);
    if (receivers && !this.traceSums)
      throw new ComputationError('The method gave no traces for the receivers. Choose another method.');
    const traces = receivers && this.finished(this.traceSums!, [receivers.points.count, receivers.samples], 'A trace');
    this.faint.close(traces);
    return traces;
  }

  private zeros(length: number): Float64Array[] {
    return Array.from({ length: this.problem.components?.length ?? 1 }, () => new Float64Array(length));
  }

  /** A method that names no component of a system has most likely taken it for a scalar. */
  private componentIn({ component }: { readonly component?: number }): number {
    const count = this.problem.components?.length ?? 1;
    const index = component ?? (count === 1 ? 0 : NaN);
    if (Number.isInteger(index) && index >= 0 && index < count) return index;
    throw new ComputationError(
      `The method emitted values for component ${component}, but the field has 0 to ${count - 1}.`,
    );
  }

  private addTraces(values: Float64Array, component: number): void {
    const { receivers, real } = this.problem;
    const length = receivers ? 2 * receivers.points.count * receivers.samples : 0;
    if (values.length !== length)
      throw new ComputationError(`The method gave ${values.length} numbers for the traces, not ${length}.`);
    // A fresh page that is read before it is written faults twice.
    this.traceSums ??= this.zeros(real ? length / 2 : length).map((sum) => sum.fill(0));
    addEvery(real ? 2 : 1, values, this.traceSums[component]);
  }

  private finished(sums: readonly Float64Array[], shape: readonly number[], what: string): NumberArray {
    if (!sums.every(allFinite))
      throw new ComputationError(`${what} is not finite. Check the medium and the data, or tighten the tolerance.`);
    const parts = sums.map((values) => ({ shape, complex: !this.problem.real, values }));
    return this.problem.components ? joinComponents(parts) : parts[0];
  }
}
