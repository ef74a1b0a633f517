import { jetRows, type OdeSystem, type SmoothFunction, WasmKernel } from '@frozenwave/core';
import { wasm } from './generated/flow.js';

interface FlowExports {
  flow(dimension: number, count: number, withJacobian: number, jet: number, state: number, out: number): void;
}

let kernel: WasmKernel<FlowExports> | undefined;

/**
 * Hamilton's equations for `count` rays (at least 2). The state has rows of `count` numbers: the position Q, the
 * wavenumber K, the action S with S' = K.Q' - omega, and, if asked for, M = d(Q, K)/d(q, k) row by row.
 */
export function raySystem(hamiltonian: SmoothFunction, count: number, withJacobian: boolean): OdeSystem {
  const n = hamiltonian.arity;
  const order = withJacobian ? 2 : 1;
  const size = count * (n + 1 + (withJacobian ? n * n : 0));
  const jet = new Float64Array(count * jetRows(n, order));
  return {
    size,
    derivative(_time, state, out) {
      hamiltonian.evaluate({ count, coordinates: state.subarray(0, n * count) }, order, jet);
      kernel ??= new WasmKernel(wasm);
      kernel.reset();
      const jetAt = kernel.allocate(8 * jet.length);
      const stateAt = kernel.allocate(8 * size);
      const outAt = kernel.allocate(8 * size);
      kernel.f64.set(jet, jetAt / 8);
      kernel.f64.set(state, stateAt / 8);
      kernel.exports.flow(n / 2, count, Number(withJacobian), jetAt, stateAt, outAt);
      out.set(kernel.f64.subarray(outAt / 8, outAt / 8 + size));
    },
  };
}
