// Lays out the table of assembly/parts/signal-table.ts, from which a snapshot reads what each arrival adds.
import { nextPowerOfTwo, wasmMemory } from '@frozenwave/core';
import { SIGNAL_ROW, TERMS_OF_V, TERMS_OF_W } from '../../assembly/lib/node-layout.js';
import type { SourceSpectrum } from '../launch/spectrum.js';
import type { FanKernel } from '../propagate/fan.js';

const ENTRY_BYTES = 16 * (TERMS_OF_W + TERMS_OF_V);
/** A table with more entries than this in its rows' periods takes longer to fill than a task should. */
const MOST_ENTRIES = 2 ** 17;

/** The side of a square above Im z = s in which the first term that W's series leaves out stays below the spectrum's level. */
function sideAt({ weights, firstBin, period, decay }: SourceSpectrum, s: number): number {
  let [total, next] = [0, 0];
  for (let bin = 0; 2 * bin < weights.length; bin++) {
    const frequency = (2 * Math.PI * (firstBin + bin)) / period;
    let term = Math.abs(weights[2 * bin]) + Math.abs(weights[2 * bin + 1]);
    total += term;
    for (let power = 1; power <= TERMS_OF_W; power++) term *= frequency / power;
    next += term * Math.exp(-frequency * s);
  }
  return Math.SQRT2 * ((Math.exp(-decay) * total) / next) ** (1 / TERMS_OF_W);
}

/**
 * Fills it for Re z between `from` and `until`, in the caller's scope of the memory. `weights` is the address of the bins'
 * weights. A very long wavelet gets none, and is summed bin by bin.
 */
export function fillSignalTable(
  kernel: FanKernel,
  spectrum: SourceSpectrum,
  weights: number,
  from: number,
  until: number,
): void {
  const [{ period, damping, firstBin, reach }, memory] = [spectrum, wasmMemory()];
  const rows: number[][] = [];
  for (let s = 0, entries = 0; s < reach; s = rows[rows.length - 1][0]) {
    // The damping must be resolved too, where no frequency is left.
    const side = Math.min(sideAt(spectrum, s), 1 / (8 * damping));
    const size = nextPowerOfTwo(period / side);
    if (!((entries += size) <= MOST_ENTRIES)) return;
    const length = period / size;
    const height = Math.sqrt(2 * side * side - length * length);
    rows.push([s + height, s + height / 2, length]);
  }
  const table = rows.flatMap((row) => [...row, memory.allocate(ENTRY_BYTES * ((until - from) / row[2] + 2))]);
  kernel.setSignalTable(memory.put(table), table.length / SIGNAL_ROW, from, until);
  rows.forEach(([, , length], row) => {
    const work = memory.allocate(Math.round(period / length) * (16 + 2 * ENTRY_BYTES));
    kernel.fillSignalRow(row, weights, firstBin, spectrum.weights.length / 2, period, damping, work);
    memory.free(work);
  });
}
