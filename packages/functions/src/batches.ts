import type { Points, WasmMemory } from '@frozenwave/core';

/** The most points that go to a kernel at once, which bounds its memory and keeps the work in cache. */
const BATCH = 1024;

/** Evaluates points a batch at a time, by a kernel that reads `inputRows` and writes `outputRows` of 2 or more numbers. */
export function inBatches(
  memory: WasmMemory,
  { count, coordinates }: Points,
  inputRows: number,
  outputRows: number,
  out: Float64Array,
  kernel: (count: number, input: number, out: number) => void,
): void {
  memory.scoped(() => {
    const stride = Math.max(2, Math.min(BATCH, count));
    const input = memory.allocate(8 * stride * inputRows);
    const values = memory.allocate(8 * stride * outputRows);
    if (stride === count) {
      memory.f64.set(coordinates.subarray(0, inputRows * count), input / 8);
      kernel(count, input, values);
      return out.set(memory.view(values, outputRows * count));
    }
    for (let first = 0; first < count; first += stride) {
      // A short batch is filled up with its first point.
      const size = Math.min(stride, count - first);
      for (let row = 0, from = first, to = input / 8; row < inputRows; row++, from += count, to += stride)
        memory.f64.fill(coordinates[from], to + size, to + stride).set(coordinates.subarray(from, from + size), to);
      kernel(stride, input, values);
      for (let row = 0; row < outputRows; row++)
        out.set(memory.view(values + 8 * row * stride, size), row * count + first);
    }
  });
}
