// A Runge-Kutta step runs whole in the thread's WebAssembly memory, where its arrays are known by their addresses.
import { type OdeSystem, wasmMemory } from '@frozenwave/core';
import { wasm } from './generated/combine.js';

type DerivativeAt = (time: number, state: number, out: number) => void;

/** A system that can work on addresses, which spares its stages all copying. */
export interface InMemorySystem extends OdeSystem {
  readonly derivativeAt: DerivativeAt;
}

interface CombineExports {
  readonly addOne: (...sizeAddressesAndWeights: number[]) => void;
  readonly addFour: (...sizeAddressesAndWeights: number[]) => void;
}

export function derivativeAtOf(system: OdeSystem | InMemorySystem): DerivativeAt {
  if ('derivativeAt' in system) return system.derivativeAt;
  const memory = wasmMemory();
  const [values, rates] = [new Float64Array(system.size), new Float64Array(system.size)];
  return (time, state, out) => {
    values.set(memory.view(state, system.size));
    system.derivative(time, values, rates);
    memory.f64.set(rates, out / 8);
  };
}

/** out = start + step * (a fixed weighted sum of the slopes), for arrays of `size` numbers. `out` may be `start`. */
export function combination(
  weights: readonly number[],
  size: number,
): (out: number, start: number, step: number, slopes: readonly number[]) => void {
  const { addOne, addFour } = wasmMemory().kernel<CombineExports>(wasm);
  const used = [...weights.keys()].filter((stage) => weights[stage] !== 0);
  const [[a = 0, b, c, d], rest] = [used, used.slice(used.length < 4 ? 1 : 4)];
  return (out, start, step, slopes) => {
    if (used.length < 4) addOne(8 * size, out, start, step * (weights[a] ?? 0), slopes[a]);
    else
      addFour(
        8 * size,
        out,
        start,
        step * weights[a],
        slopes[a],
        step * weights[b],
        slopes[b],
        step * weights[c],
        slopes[c],
        step * weights[d],
        slopes[d],
      );
    for (const stage of rest) addOne(8 * size, out, out, step * weights[stage], slopes[stage]);
  };
}
