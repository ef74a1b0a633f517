import { jetRows, type Points, type SmoothFunction, WasmKernel } from '@frozenwave/core';
import { BLOCK, UNROLL } from '../../assembly/parts/opcodes.js';
import { BATCH, head, inBatches } from '../batches.js';
import { wasm } from '../generated/tape.js';
import type { Tape } from './compile.js';

interface TapeExports {
  run(tape: number, length: number, count: number, rows: number, inputs: number, outputs: number, work: number): void;
}

let kernel: WasmKernel<TapeExports> | undefined;

/** Evaluates a tape at points with `arity` coordinates. `functions` are what its inputs refer to. */
export function tapeRunner(
  tape: Tape,
  arity: number,
  functions: readonly SmoothFunction[],
): (points: Points, out: Float64Array) => void {
  const { code, variables, inputRows, outputRows } = tape;
  const inputs = tape.inputs.map(({ index, order, firstRow }) => {
    const rows = jetRows(functions[index].arity, order);
    return { source: functions[index], order, firstRow, rows, jet: new Float64Array(0) };
  });

  return function run(points, out) {
    const { count, coordinates } = points;
    if (count > BATCH) return inBatches(points, arity, outputRows, out, run);
    if (count === 0) return;
    // The inputs come first, since they may use the kernel themselves.
    for (const input of inputs) {
      const { source, order, rows } = input;
      if (input.jet.length !== rows * count) input.jet = new Float64Array(rows * count);
      source.evaluate({ count, coordinates: head(coordinates, source.arity * count) }, order, input.jet);
    }
    kernel ??= new WasmKernel(wasm);
    kernel.reset();
    const codeAt = kernel.allocate(code.byteLength);
    const temporariesAt = kernel.allocate(8 * BLOCK * tape.temporaries);
    const rowsAt = kernel.allocate(8 * (count + UNROLL) * (inputRows + outputRows));
    const { f64, i32 } = kernel;
    i32.set(code, codeAt / 4);
    f64.set(head(coordinates, variables * count), rowsAt / 8);
    for (const { jet, firstRow } of inputs) f64.set(jet, rowsAt / 8 + firstRow * count);
    kernel.exports.run(codeAt, tape.length, count, rowsAt, inputRows, outputRows, temporariesAt);
    const first = rowsAt / 8 + inputRows * count;
    out.set(f64.subarray(first, first + outputRows * count));
  };
}
