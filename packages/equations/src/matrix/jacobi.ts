/** The sweeps converge quadratically, so only a matrix that holds NaN takes this many. */
const MOST_SWEEPS = 30;
/** An entry this small beside the whole matrix is rounding. */
const NEGLIGIBLE = 1e-17;

/** Diagonalises small Hermitian matrices by Jacobi's rotations. Entry (i, j) lies at 2 (n i + j), with its imaginary part next. */
export class HermitianEigensolver {
  /** The matrix, which `solve` overwrites. */
  readonly matrix: Float64Array;
  /** In falling order. */
  readonly values: Float64Array;
  /** The column of `vectors` for each of the values. */
  readonly columns: Int32Array;
  readonly vectors: Float64Array;

  constructor(readonly size: number) {
    this.matrix = new Float64Array(2 * size * size);
    this.vectors = new Float64Array(2 * size * size);
    this.values = new Float64Array(size);
    this.columns = new Int32Array(size);
  }

  /** A matrix that is not finite has the values NaN. */
  solve(): void {
    const { size, matrix, vectors, values, columns } = this;
    let square = 0;
    for (let i = 0; i < matrix.length; i++) square += matrix[i] * matrix[i];
    vectors.fill(0);
    for (let i = 0; i < size; i++) vectors[2 * i * (size + 1)] = 1;
    for (let sweep = 0, turned = true; turned && sweep < MOST_SWEEPS; sweep++) {
      turned = false;
      for (let p = 0; p < size; p++)
        for (let q = p + 1; q < size; q++) turned = this.rotate(p, q, NEGLIGIBLE ** 2 * square) || turned;
    }
    for (let i = 0; i < size; i++) {
      const value = square < Infinity ? matrix[2 * i * (size + 1)] : NaN;
      let place = i;
      for (; place > 0 && values[place - 1] < value; place--) {
        values[place] = values[place - 1];
        columns[place] = columns[place - 1];
      }
      values[place] = value;
      columns[place] = i;
    }
  }

  /** Clears entry (p, q), unless its squared size is at most `least`. */
  private rotate(p: number, q: number, least: number): boolean {
    const { size, matrix } = this;
    const [pp, qq, pq] = [2 * p * (size + 1), 2 * q * (size + 1), 2 * (p * size + q)];
    const square = matrix[pq] ** 2 + matrix[pq + 1] ** 2;
    if (!(square > least)) return false;
    const modulus = Math.sqrt(square);
    const ratio = (matrix[qq] - matrix[pp]) / (2 * modulus);
    const tangent = (ratio < 0 ? -1 : 1) / (Math.abs(ratio) + Math.sqrt(1 + ratio * ratio));
    const cosine = 1 / Math.sqrt(1 + tangent * tangent);
    const re = (tangent * cosine * matrix[pq]) / modulus;
    const im = (tangent * cosine * matrix[pq + 1]) / modulus;
    const first = matrix[pp] - tangent * modulus;
    const second = matrix[qq] + tangent * modulus;
    mixColumns(this.vectors, size, p, q, cosine, re, im);
    mixColumns(matrix, size, p, q, cosine, re, im);
    matrix[pq] = matrix[pq + 1] = matrix[2 * (q * size + p)] = matrix[2 * (q * size + p) + 1] = 0;
    for (let i = 0; i < size; i++) {
      mirror(matrix, 2 * (i * size + p), 2 * (p * size + i));
      mirror(matrix, 2 * (i * size + q), 2 * (q * size + i));
    }
    matrix[pp] = first;
    matrix[qq] = second;
    matrix[pp + 1] = matrix[qq + 1] = 0;
    return true;
  }
}

function mirror(matrix: Float64Array, from: number, to: number): void {
  matrix[to] = matrix[from];
  matrix[to + 1] = -matrix[from + 1];
}

/** With s = re + i im, columns p and q become cosine p - conj(s) q and s p + cosine q. */
function mixColumns(a: Float64Array, size: number, p: number, q: number, cosine: number, re: number, im: number): void {
  for (let i = 2 * p, j = 2 * q; i < a.length; i += 2 * size, j += 2 * size) {
    const pRe = a[i];
    const pIm = a[i + 1];
    a[i] = cosine * pRe - re * a[j] - im * a[j + 1];
    a[i + 1] = cosine * pIm - re * a[j + 1] + im * a[j];
    a[j] = cosine * a[j] + re * pRe - im * pIm;
    a[j + 1] = cosine * a[j + 1] + re * pIm + im * pRe;
  }
}
