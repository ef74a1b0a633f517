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

function addRealParts(values: Float64Array, sum: Float64Array): Float64Array {
  for (let i = 0; i < sum.length; i++) sum[i] += values[2 * i];
  return sum;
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
  private readonly open = new Map<number, Float64Array>();
  private traceSum?: Float64Array;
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
      this.addTraces(emission.values);
      return undefined;
    }

    const { index } = emission;
    const due = emission.type === 'snapshot' ? index === this.completed : index >= this.completed;
    if (!grid || !due || !(index < times.length))
      throw new ComputationError(
        `The method emitted snapshot ${index} out of turn: ${this.completed} of ${times.length} were complete.`,
      );
    const sum = this.open.get(index) ?? new Float64Array(2 * product(grid.points));
    this.open.set(index, sum);
    if (emission.type === 'patch') {
      addPatch(emission.patch, grid.points, sum);
      return undefined;
    }
    if (emission.type === 'wavefield') {
      const { context } = this;
      await context.timed('reconstruct', () => context.reconstructor.addOnGrid(emission.wavefield, grid, sum, context));
      return undefined;
    }
    this.open.delete(index);
    this.completed++;
    for (const plane of this.problem.boundaries ?? []) clearBeyond(plane, grid, sum);
    const values = real ? addRealParts(sum, new Float64Array(sum.length / 2)) : sum;
    const field = this.finished(values, grid.points, `The field at t = ${times[index]}`);
    this.faint.takeSnapshot(field, times[index]);
    return { index, time: times[index], ...(shot && { shot: shot.index }), ...field };
  }

  /** Gives the traces, once the method has ended. */
  close(): NumberArray | undefined {
    const { times, receivers } = this.problem;
    if (this.completed < times.length)
      throw new ComputationError(`The method ended after ${this.completed} of ${times.length} snapshots.`);
    if (receivers && !this.traceSum)
      throw new ComputationError('The method gave no traces for the receivers. Choose another method.');
    const traces = receivers && this.finished(this.traceSum!, [receivers.points.count, receivers.samples], 'A trace');
    this.faint.close(traces);
    return traces;
  }

  private addTraces(values: Float64Array): void {
    const { receivers, real } = this.problem;
    const length = receivers ? 2 * receivers.points.count * receivers.samples : 0;
    if (values.length !== length)
      throw new ComputationError(`The method gave ${values.length} numbers for the traces, not ${length}.`);
    const sum = (this.traceSum ??= new Float64Array(real ? length / 2 : length));
    if (real) addRealParts(values, sum);
    else for (let i = 0; i < length; i++) sum[i] += values[i];
  }

  private finished(sum: Float64Array, shape: readonly number[], what: string): NumberArray {
    if (!allFinite(sum))
      throw new ComputationError(`${what} is not finite. Check the medium and the data, or tighten the tolerance.`);
    return { shape, complex: !this.problem.real, values: sum };
  }
}
