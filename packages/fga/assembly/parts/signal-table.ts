// At one time T, an arrival adds a W(z) + a b V(z), with z = tau - T and W(z) = Sum w exp(i omega z) over the bins.
// Both are analytic, so a table of their Taylor series takes the place of the sum. Its rows lie along Re z. They are
// further apart as Im z grows, since that damps the high frequencies.
import { complex, get, minus, plus, real, scaled, set, times, timesI } from '../../../core/assembly/lib/complex';
import { phasor } from '../../../core/assembly/lib/elementary';
import { transform } from '../lib/fft';
import { SIGNAL_ROW, TERMS_OF_V, TERMS_OF_W } from '../lib/node-layout';

const ENTRY_BYTES: usize = 16 * (TERMS_OF_W + TERMS_OF_V);

// See `setSignalTable`.
let rows: usize = 0, rowsEnd: usize = 0;
let earliest = 0.0, latest = 0.0;

@inline export function isInSignalTable(from: f64, until: f64): bool { return rows < rowsEnd && from >= earliest && until <= latest; }

/** `table` has `count` rows, as lib/node-layout.ts gives them, in order of Im z. They cover Re z from `from` to `until`. */
export function setSignalTable(table: usize, count: i32, from: f64, until: f64): void {
  rows = table; rowsEnd = table + <usize>count * 8 * SIGNAL_ROW; earliest = from; latest = until;
}

/**
 * Writes a row's entries, at z = (n + 1/2) h + i s from the first n on. Bin n has omega = 2 pi n / period + i damping, and
 * two `weights`. `work` has room for the roots of unity and twice as many entries, for the `size` steps h of a period.
 */
export function fillSignalRow(index: i32, weights: usize, firstBin: i32, bins: i32, period: f64, damping: f64, work: usize): void {
  const row = rows + <usize>index * 8 * SIGNAL_ROW, s = real(row, 1), h = real(row, 2), size = <i32>Math.round(period / h);
  const folded = work + (<usize>size << 4);
  for (let n = 0; n < size; n++) set(work, n, phasor((2 * Math.PI * n) / size));
  memory.fill(folded, 0, <usize>size * ENTRY_BYTES);
  for (let bin = 0; bin < bins; bin++) {
    const frequency = (2 * Math.PI * (firstBin + bin)) / period, rate = timesI(complex(frequency, damping)), entry = folded + <usize>((firstBin + bin) & (size - 1)) * ENTRY_BYTES;
    let factor = scaled(phasor((frequency * h) / 2 - damping * s), Math.exp(-frequency * s));
    for (let term = 0; term < TERMS_OF_W; term++, factor = scaled(times(factor, rate), 1.0 / term)) {
      set(entry, term, plus(get(entry, term), times(factor, get(weights, 2 * bin))));
      if (term < TERMS_OF_V) set(entry, TERMS_OF_W + term, plus(get(entry, TERMS_OF_W + term), times(factor, get(weights, 2 * bin + 1))));
    }
  }
  const periodic = transform(folded, folded + <usize>size * ENTRY_BYTES, size, ENTRY_BYTES, work, size);
  for (let n = <i32>Math.floor(earliest / h), to = <usize>real(row, 3); n <= <i32>Math.floor(latest / h); n++, to += ENTRY_BYTES) {
    const from = periodic + <usize>(n & (size - 1)) * ENTRY_BYTES, growth = Math.exp(-damping * (n + 0.5) * h);
    for (let term = 0; term < TERMS_OF_W + TERMS_OF_V; term++) set(to, term, scaled(get(from, term), growth));
  }
}

@inline function series(coefficients: usize, terms: i32, offset: v128): v128 {
  let sum = get(coefficients, terms - 1);
  for (let term = terms - 2; term >= 0; term--) sum = plus(times(sum, offset), get(coefficients, term));
  return sum;
}

/** a W(z), and `withB`, ab V(z) too. */
@inline export function signalAt(z: v128, a: v128, ab: v128, withB: bool): v128 {
  let row = rows;
  while (f64x2.extract_lane(z, 1) > real(row, 0) && row + 8 * SIGNAL_ROW < rowsEnd) row += 8 * SIGNAL_ROW;
  const h = real(row, 2), n = Math.floor(f64x2.extract_lane(z, 0) / h), offset = minus(z, complex((n + 0.5) * h, real(row, 1)));
  const entry = <usize>real(row, 3) + <usize>(n - Math.floor(earliest / h)) * ENTRY_BYTES, leading = times(a, series(entry, TERMS_OF_W, offset));
  return withB ? plus(leading, times(ab, series(entry + 16 * TERMS_OF_W, TERMS_OF_V, offset))) : leading;
}
