/** The lower Cholesky factor of a symmetric n x n matrix, row by row. Only lower triangles count. */
export function cholesky(form: ArrayLike<number>, n: number): Float64Array {
  const factor = Float64Array.from(form);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      for (let k = 0; k < j; k++) factor[i * n + j] -= factor[i * n + k] * factor[j * n + k];
      factor[i * n + j] = i === j ? Math.sqrt(factor[i * n + j]) : factor[i * n + j] / factor[j * n + j];
    }
  }
  return factor;
}
