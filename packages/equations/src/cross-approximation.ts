/** One term of F(x, k) ~ sum a_r(x) b_r(k), which is exact along the row and the column of each pivot. */
export interface Pivot {
  readonly row: number;
  readonly column: number;
  /** a_r(x) = F(x, column) - sum over s < r of columnMix[s] a_s(x). */
  readonly columnMix: readonly number[];
  /** b_r(k) = (F(row, k) - sum over s < r of rowMix[s] b_s(k)) / value. */
  readonly rowMix: readonly number[];
  readonly value: number;
}

export interface Cross {
  readonly pivots: readonly Pivot[];
  /** The largest weighted error among the entries, each relative to its entry. */
  readonly error: number;
}

/**
 * Gaussian elimination with full pivoting on a sample of F, one array for each row, until every entry is matched to
 * `tolerance` / (its row's weight times its column's). Zero entries stand for undefined ones, and are ignored.
 */
export function crossApproximation(
  sample: readonly Float64Array[],
  rowWeights: readonly number[],
  columnWeights: readonly number[],
  tolerance: number,
  highestRank: number,
): Cross {
  const residual = sample.map((row) => row.slice());
  const pivots: Pivot[] = [];
  const left: number[][] = [];
  const right: Float64Array[] = [];
  for (;;) {
    let [error, row, column] = [0, 0, 0];
    for (let i = 0; i < sample.length; i++) {
      for (let j = 0; j < columnWeights.length; j++) {
        const size =
          sample[i][j] > 0 ? (Math.abs(residual[i][j]) / sample[i][j]) * rowWeights[i] * columnWeights[j] : 0;
        if (size > error) [error, row, column] = [size, i, j];
      }
    }
    if (error === 0 || (pivots.length > 0 && error <= tolerance) || pivots.length === highestRank)
      return { pivots, error };

    const value = residual[row][column];
    pivots.push({ row, column, value, columnMix: right.map((b) => b[column]), rowMix: left.map((a) => a[row]) });
    const a = residual.map((entries) => entries[column]);
    const b = residual[row].map((entry) => entry / value);
    residual.forEach((entries, i) => {
      for (let j = 0; j < b.length; j++) entries[j] -= a[i] * b[j];
    });
    left.push(a);
    right.push(b);
  }
}
