// Rays in a mirrored medium. They step in the interior, all at once, and those that meet a plane take the step again.
import { type Integrator, type OdeSystem, type Stepper } from '@frozenwave/core';
import { crossPlanes } from './crossing.js';
import { raySystem } from './ray-system.js';
import type { UnfoldedFunction } from './unfold.js';

/** A step that ends within this fraction of its own approach from a plane may have read the medium beyond it. */
const NEAR = 0.25;

export class ReflectingRays {
  /** The rates in unfolded coordinates. */
  readonly system: OdeSystem;
  private readonly plainStep: Stepper;
  private readonly start: Float64Array;
  /** For each mirror, a row with each ray's cell. */
  private readonly cells: Int32Array;

  constructor(
    private readonly hamiltonian: UnfoldedFunction,
    private readonly integrator: Integrator,
    private readonly stride: number,
    private readonly columns: number,
  ) {
    const plain = raySystem(hamiltonian.interior, stride, columns);
    this.plainStep = integrator.stepper(plain);
    this.start = new Float64Array(plain.size);
    this.cells = new Int32Array(hamiltonian.mirrors.length * stride);
    this.system = {
      size: plain.size,
      derivative: (time, state, out) => {
        this.start.set(state);
        this.fold(this.start);
        plain.derivative(time, this.start, out);
        this.mirrorRows(out);
      },
    };
  }

  readonly step: Stepper = (state, time, step) => {
    const { hamiltonian, integrator, stride, columns, start, cells } = this;
    this.fold(state);
    start.set(state);
    const error = this.plainStep(state, time, step);
    const rays = this.nearPlanes(state);
    if (rays.length > 0) crossPlanes({ hamiltonian, integrator, stride, columns, start, cells }, rays, step, state);
    for (const ray of error ? rays : []) for (let at = ray; at < state.length; at += stride) error![at] = 0;
    if (error) this.mirrorRows(error);
    this.unfold(state);
    return error;
  };

  /** The rays that may have touched a plane on their way from `start` to `end`: to come back, one must turn. */
  private nearPlanes(end: Float64Array): number[] {
    const { start, stride } = this;
    const { mirrors, arity } = this.hamiltonian;
    const rays: number[] = [];
    for (let ray = 0; ray < stride; ray++) {
      let near = false;
      for (const { axis, low, high } of mirrors) {
        const q = axis * stride + ray;
        const k = q + (arity / 2) * stride;
        const ahead = end[q] + NEAR * (end[q] - start[q]);
        near ||= Number.isFinite(start[q] + start[k]) && !(ahead > low && ahead < high && start[k] * end[k] >= 0);
      }
      if (near) rays.push(ray);
    }
    return rays;
  }

  /** Changes the signs of Q, K and their rows of the Jacobian along each axis on which a ray's cell is mirrored. */
  private mirrorRows(rows: Float64Array): void {
    const { stride, columns, cells } = this;
    const { mirrors, arity } = this.hamiltonian;
    mirrors.forEach(({ axis }, index) => {
      for (let ray = 0; ray < stride; ray++) {
        if ((cells[index * stride + ray] & 1) === 0) continue;
        for (let row = axis; row < arity; row += arity / 2) {
          rows[row * stride + ray] *= -1;
          for (let j = 0; j < columns; j++) rows[(arity + 1 + row * columns + j) * stride + ray] *= -1;
        }
      }
    });
  }

  private shift(state: Float64Array, sign: number): void {
    const { stride, cells } = this;
    this.hamiltonian.mirrors.forEach((mirror, index) => {
      for (let ray = 0; ray < stride; ray++)
        if (cells[index * stride + ray] !== 0)
          state[mirror.axis * stride + ray] += sign * mirror.imageIn(cells[index * stride + ray]).shift;
    });
  }

  private fold(state: Float64Array): void {
    const { stride, cells } = this;
    this.hamiltonian.mirrors.forEach((mirror, index) => {
      for (let ray = 0; ray < stride; ray++)
        cells[index * stride + ray] = mirror.cellOf(state[mirror.axis * stride + ray]);
    });
    this.shift(state, -1);
    this.mirrorRows(state);
  }

  private unfold(state: Float64Array): void {
    this.mirrorRows(state);
    this.shift(state, 1);
  }
}
