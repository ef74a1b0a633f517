import {
  integrate,
  type Integrator,
  type OdeSystem,
  type Points,
  type SmoothFunction,
  type StepControl,
  type Stepper,
} from '@frozenwave/core';
import { raySystem } from './ray-system.js';
import { reflectingRays } from './reflection.js';
import { isUnfolded } from './unfold.js';

/**
 * Rays of one Hamiltonian that advance together. A ray that meets an undefined medium turns to NaN, alone.
 * Those of a branch from `unfoldBranch` are reflected.
 */
export class RayBundle {
  readonly dimension: number;
  readonly count: number;
  /** The length of a row of `state`: `count`, or 2 for a single ray, since SIMD works on pairs. */
  readonly stride: number;
  /** The rows that `raySystem` describes. */
  readonly state: Float64Array;
  time = 0;
  private readonly system: OdeSystem;
  private readonly stepper: Stepper;

  /** `start` has the rows q and then k. The Jacobian has `columns` columns, and starts as so much of the identity. */
  constructor(
    hamiltonian: SmoothFunction,
    private readonly integrator: Integrator,
    start: Points,
    readonly columns = hamiltonian.arity,
  ) {
    this.dimension = hamiltonian.arity / 2;
    this.count = start.count;
    this.stride = Math.max(2, start.count);
    const reflecting = isUnfolded(hamiltonian)
      ? reflectingRays(hamiltonian, integrator, this.stride, columns)
      : undefined;
    this.system = reflecting?.system ?? raySystem(hamiltonian, this.stride, columns);
    this.stepper = reflecting?.step ?? integrator.stepper(this.system);
    this.state = new Float64Array(this.system.size);
    this.restart(start);
  }

  /** Goes back to time 0 with as many other rays, keeping the work space. */
  restart(start: Points): void {
    this.time = 0;
    this.state.fill(0);
    for (let i = 0; i < 2 * this.dimension; i++) {
      if (start.count === 1) this.row(i).fill(start.coordinates[i]);
      else this.row(i).set(start.coordinates.subarray(i * start.count, (i + 1) * start.count));
      if (i < this.columns) this.jacobian(i, i).fill(1);
    }
  }

  /** Writes the rate of change of `state`. */
  rates(out: Float64Array): void {
    this.system.derivative(this.time, this.state, out);
  }

  advance(to: number, control: StepControl): void {
    integrate(this.stepper, this.integrator.order, this.state, this.time, to, control);
    this.time = to;
  }

  /** A live view of component `index` of (Q, K). */
  row(index: number): Float64Array {
    return this.state.subarray(index * this.stride, (index + 1) * this.stride);
  }

  /** A live view of the action, in radians. */
  action(): Float64Array {
    return this.row(2 * this.dimension);
  }

  /** A live view of the derivative of component i of (Q, K) with respect to component j of (q, k). */
  jacobian(i: number, j: number): Float64Array {
    return this.row(2 * this.dimension + 1 + i * this.columns + j);
  }

  /** A live view of the positions, `stride` of them. */
  positions(): Points {
    return { count: this.stride, coordinates: this.state.subarray(0, this.dimension * this.stride) };
  }
}
