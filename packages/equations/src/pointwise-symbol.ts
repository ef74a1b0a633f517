import type { Points, SmoothFunction } from '@frozenwave/core';

/**
 * A branch with the medium left out: its functions take the values of the coefficients as variables, so the medium is
 * evaluated once at each point, however many wavenumbers are tried there. A site is (x, coefficients at x).
 */
export class PointwiseSymbol {
  private variables = new Float64Array(0);

  constructor(
    private readonly coefficients: readonly SmoothFunction[],
    /** omega(site, k). */
    private readonly frequency: SmoothFunction,
    /** m(site). */
    readonly amplitude: SmoothFunction,
  ) {}

  sites(positions: Points): Points {
    const { count } = positions;
    const coordinates = new Float64Array(count * this.amplitude.arity);
    coordinates.set(positions.coordinates);
    this.coefficients.forEach((coefficient, index) => {
      const start = positions.coordinates.length + index * count;
      coefficient.evaluate(positions, 0, coordinates.subarray(start, start + count));
    });
    return { count, coordinates };
  }

  /** omega^(-1/2), or 0 where omega is not positive and finite. One of the two batches may be a single point. */
  inverseRoots(sites: Points, wavenumbers: Points, out: Float64Array): void {
    const count = out.length;
    const length = count * this.frequency.arity;
    if (this.variables.length !== length) this.variables = new Float64Array(length);
    const coordinates = this.variables;
    let start = 0;
    for (const part of [sites, wavenumbers]) {
      if (part.count === count) coordinates.set(part.coordinates, start);
      else
        part.coordinates.forEach((value, row) =>
          coordinates.fill(value, start + row * count, start + (row + 1) * count),
        );
      start += (part.coordinates.length / part.count) * count;
    }
    this.frequency.evaluate({ count, coordinates }, 0, out);
    for (let i = 0; i < count; i++) out[i] = out[i] > 0 ? 1 / Math.sqrt(out[i]) : 0;
  }
}
