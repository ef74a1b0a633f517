// Last rows called Total or Mean, as a spreadsheet adds them.
import type { RowStore } from './row-store.js';

/** A total agrees with its column to this fraction, which allows for rounding. */
const TOLERANCE = 5e-3;

/** Whether each number of the row is the sum or the mean of its column in the first `count` rows. */
export function isSummary({ values, ends }: RowStore, row: number, count: number): boolean {
  const sums: number[] = [];
  for (let above = 0, at = 0; above < count; above++)
    for (let column = 0; at < ends[above]; at++, column++) sums[column] = (sums[column] ?? 0) + values[at];
  const near = (value: number, wanted: number): boolean => Math.abs(value - wanted) <= TOLERANCE * Math.abs(wanted);
  return values
    .subarray(ends[row - 1], ends[row])
    .every((value, column) => Number.isNaN(value) || near(value, sums[column]) || near(value, sums[column] / count));
}
