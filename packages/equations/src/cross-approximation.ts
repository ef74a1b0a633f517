/** One term of F(k, x) ~ sum b_r(k) a_r(x), which is exact along the row k and the column x of each pivot. */
interface Pivot {
  readonly row: number;
  readonly column: number;
  /** a_r(x) = F(row, x) - sum over s < r of rowMix[s] a_s(x). */
  readonly rowMix: readonly number[];
  /** b_r(k) = (F(k, column) - sum over s < r of columnMix[s] b_s(k)) / value. */
  readonly columnMix: readonly number[];
  readonly value: number;
}

export interface Cross {
  readonly pivots: readonly Pivot[];
  /** The largest weighted error among the entries, each relative to its size. */
  readonly error: number;
}

/**
 * Gaussian elimination with full pivoting on a sample of F, one array for each row, until every entry is matched to
 * `tolerance` / (its row's weight times its column's), relative to `sizeOf` it. Entries of no size are ignored.
 */
export function crossApproximation(
  sample: readonly Float64Array[],
  rowWeights: readonly number[],
  columnWeights: readonly number[],
  tolerance: number,
  highestRank: number,
  sizeOf = (entry: number): number => entry,
): Cross {
  const residual = sample.map((row) => row.slice());
  const pivots: Pivot[] = [];
  const left: number[][] = [];
  const right: Float64Array[] = [];
  for (;;) {
    let [error, row, column] = [0, 0, 0];
    for (let i = 0; i < sample.length; i++) {
      for (let j = 0; j < columnWeights.length; j++) {
        const scale = sizeOf(sample[i][j]);
        const size = scale > 0 ? (Math.abs(residual[i][j]) / scale) * rowWeights[i] * columnWeights[j] : 0;
        if (size > error) [error, row, column] = [size, i, j];
      }
    }
    if (error === 0 || (pivots.length > 0 && error <= tolerance) || pivots.length === highestRank)
      return { pivots, error };

    const value = residual[row][column];
    pivots.push({ row, column, value, rowMix: left.map((b) => b[row]), columnMix: right.map((a) => a[column]) });
    const a = residual[row].slice();
    const b = residual.map((entries) => entries[column] / value);
    residual.forEach((entries, i) => {
      for (let j = 0; j < a.length; j++) entries[j] -= b[i] * a[j];
    });
    left.push(b);
    right.push(a);
  }
}

/** out -= the sum of mix[s] earlier[s], from the index `first` of those on. */
export function subtractMix(
  out: Float64Array,
  mix: readonly number[],
  earlier: readonly Float64Array[],
  first: number,
): void {
  mix.forEach((share, term) => {
    const values = earlier[term];
    for (let i = 0; i < out.length; i++) out[i] -= share * values[first + i];
  });
}
