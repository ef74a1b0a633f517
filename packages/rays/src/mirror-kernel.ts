import { type AxisMirror, wasmMemory } from '@frozenwave/core';
import { wasm } from './generated/reflection.js';

type Call = (...numbersAndAddresses: number[]) => number;

/** The exports of assembly/reflection.ts. */
export type MirrorKernel = Record<'setMirrors' | 'fold' | 'unfold' | 'flipRow' | 'flipRays', Call> &
  Record<'laneBytes' | 'listNear' | 'begin' | 'confine' | 'confinedPoints' | 'goesOn' | 'plan' | 'end', Call>;

/** Gives the kernel, set up for these mirrors. What it reads lies in the caller's scope of the memory. */
export function mirrorKernelFor(
  mirrors: readonly AxisMirror[],
  dimension: number,
  columns: number,
): () => MirrorKernel {
  const [memory, table] = [
    wasmMemory(),
    Float64Array.from(mirrors.flatMap(({ axis, low, high }) => [axis, low, high])),
  ];
  const kernel = memory.kernel<MirrorKernel>(wasm);
  return () => {
    kernel.setMirrors(mirrors.length, memory.put(table), dimension, columns);
    return kernel;
  };
}
