import { WasmKernel } from '@frozenwave/core';
import { wasm } from './generated/combine.js';

/** out = start + step * (a fixed weighted sum of slopes). `out` may be `start`. */
type Combination = (out: Float64Array, start: Float64Array, step: number) => void;

interface CombineExports {
  addScaled(sum: number, term: number, weight: number, bytes: number): void;
}

/** Room for a sum and a term in the kernel's memory. Every stepper on this thread shares it, one call at a time. */
class Scratch {
  private readonly kernel = new WasmKernel<CombineExports>(wasm);
  private sum: Float64Array = new Float64Array(0);
  private term: Float64Array = new Float64Array(0);

  combine(
    out: Float64Array,
    start: Float64Array,
    step: number,
    weights: Float64Array,
    slopes: readonly Float64Array[],
  ): void {
    if (out.length !== this.sum.length) this.resize(out.length);
    const { sum, term, kernel } = this;
    sum.set(start);
    for (let index = 0; index < slopes.length; index++) {
      term.set(slopes[index]);
      kernel.exports.addScaled(sum.byteOffset, term.byteOffset, step * weights[index], sum.byteLength);
    }
    out.set(sum);
  }

  private resize(length: number): void {
    const { kernel } = this;
    kernel.reset();
    const addresses = [kernel.allocate(8 * length), kernel.allocate(8 * length)];
    [this.sum, this.term] = addresses.map((address) => kernel.f64.subarray(address / 8, address / 8 + length));
  }
}

let shared: Scratch | undefined;

/** Drops the zero weights once. With the copies in and out, SIMD is still several times faster than a loop here. */
export function combination(allWeights: readonly number[], allSlopes: readonly Float64Array[]): Combination {
  const weights = Float64Array.from(allWeights.filter((weight) => weight !== 0));
  const slopes = allSlopes.filter((_, stage) => (allWeights[stage] ?? 0) !== 0);
  const scratch = (shared ??= new Scratch());
  return (out, start, step) => scratch.combine(out, start, step, weights, slopes);
}
