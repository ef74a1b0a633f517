// Rays in a mirrored medium. They step in the interior, all at once, and those that meet a plane take the step again.
import { type Integrator, type OdeSystem, type Stepper, wasmMemory } from '@frozenwave/core';
import { crossingFor } from './crossing.js';
import { type MirrorKernel, mirrorKernelFor } from './mirror-kernel.js';
import { raySystem } from './ray-system.js';
import type { UnfoldedFunction } from './unfold.js';

/** The rates in unfolded coordinates, and a step. */
export function reflectingRays(
  hamiltonian: UnfoldedFunction,
  integrator: Integrator,
  stride: number,
  columns: number,
): { system: OdeSystem; step: Stepper } {
  const { interior, mirrors, arity } = hamiltonian;
  const [plain, memory] = [raySystem(interior, stride, columns), wasmMemory()];
  const [{ size }, plainStep] = [plain, integrator.stepper(plain)];
  const setUp = mirrorKernelFor(mirrors, arity / 2, columns);
  const folded = (state: Float64Array): { kernel: MirrorKernel; start: number; cells: number } => {
    const [kernel, start, cells] = [setUp(), memory.put(state), memory.allocate(8 * mirrors.length * stride)];
    kernel.fold(start, stride, cells, 1);
    return { kernel, start, cells };
  };
  const derivative: OdeSystem['derivative'] = (time, state, out) =>
    memory.scoped(() => {
      const [{ kernel, start, cells }, rates] = [folded(state), memory.allocate(8 * size)];
      plain.derivativeAt(time, start, rates);
      kernel.flipRays(rates, stride, cells);
      out.set(memory.view(rates, size));
    });
  const step: Stepper = (state, time, length) =>
    memory.scoped(() => {
      const { kernel, start, cells } = folded(state);
      state.set(memory.view(start, size));
      const error = plainStep(state, time, length);
      const [end, errorAt] = [memory.put(state), error ? memory.put(error) : 0];
      const near = kernel.listNear(start, end, stride, cells, memory.allocate(kernel.laneBytes() * stride));
      if (near > 0) {
        crossingFor(hamiltonian, integrator, columns, near, kernel)(start, length);
        kernel.end(end, errorAt);
      }
      kernel.unfold(end, stride, cells);
      state.set(memory.view(end, size));
      if (error) kernel.flipRays(errorAt, stride, cells);
      error?.set(memory.view(errorAt, size));
      return error;
    });
  return { system: { size, derivative }, step };
}
