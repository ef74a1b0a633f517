/** The determinant of a complex d x d matrix (d up to 3, interleaved, row by row), into out[0] and out[1]. */
export function complexDeterminant(z: Float64Array, dimension: number, out: Float64Array): void {
  if (dimension === 1) {
    out[0] = z[0];
    out[1] = z[1];
  } else if (dimension === 2) {
    out[0] = z[0] * z[6] - z[1] * z[7] - z[2] * z[4] + z[3] * z[5];
    out[1] = z[0] * z[7] + z[1] * z[6] - z[2] * z[5] - z[3] * z[4];
  } else {
    out[0] = out[1] = 0;
    for (let a = 0; a < 6; a += 2) {
      const b = (a + 2) % 6;
      const c = (a + 4) % 6;
      const re = z[6 + b] * z[12 + c] - z[7 + b] * z[13 + c] - z[6 + c] * z[12 + b] + z[7 + c] * z[13 + b];
      const im = z[6 + b] * z[13 + c] + z[7 + b] * z[12 + c] - z[6 + c] * z[13 + b] - z[7 + c] * z[12 + b];
      out[0] += z[a] * re - z[a + 1] * im;
      out[1] += z[a] * im + z[a + 1] * re;
    }
  }
}

/** Follows the square root of one complex number for each ray, keeping to the branch nearest the last value. */
export class RootTracker {
  /** Interleaved. Each starts on the principal branch. */
  readonly roots: Float64Array;

  constructor(count: number) {
    this.roots = new Float64Array(2 * count);
    for (let ray = 0; ray < count; ray++) this.roots[2 * ray] = 1;
  }

  /** The number must have turned by less than pi since the last call. */
  follow(ray: number, re: number, im: number): void {
    const large = Math.sqrt((Math.sqrt(re * re + im * im) + Math.abs(re)) / 2);
    const small = im / (2 * large);
    const rootRe = re >= 0 ? large : small;
    const rootIm = re >= 0 ? small : large;
    const sign = rootRe * this.roots[2 * ray] + rootIm * this.roots[2 * ray + 1] < 0 ? -1 : 1;
    this.roots[2 * ray] = sign * rootRe;
    this.roots[2 * ray + 1] = sign * rootIm;
  }
}
