import FFT from 'fft.js';
import type { ComplexArray } from './contracts/initial-data.js';
import { type Grid, gridSpacing, product } from './geometry.js';

const plans = new Map<number, FFT>();

export function nextPowerOfTwo(value: number): number {
  return 2 ** Math.max(1, Math.ceil(Math.log2(value)));
}

/** The DFT along one axis, in place; its length is a power of two. The inverse divides by the length. */
export function fftAxis(values: ComplexArray, shape: readonly number[], axis: number, inverse = false): void {
  const length = shape[axis];
  if (length === 1) return;
  const plan = plans.get(length) ?? new FFT(length);
  plans.set(length, plan);
  const stride = 2 * product(shape.slice(axis + 1));
  const line = new Float64Array(2 * length);
  const transformed = new Float64Array(2 * length);
  for (let block = 0; block < values.length; block += stride * length) {
    for (let start = block; start < block + stride; start += 2) {
      let empty = true;
      for (let i = 0, at = start; i < 2 * length; i += 2, at += stride) {
        line[i] = values[at];
        line[i + 1] = values[at + 1];
        empty &&= line[i] === 0 && line[i + 1] === 0;
      }
      if (empty) continue;
      if (inverse) plan.inverseTransform(transformed, line);
      else plan.transform(transformed, line);
      for (let i = 0, at = start; i < 2 * length; i += 2, at += stride) {
        values[at] = transformed[i];
        values[at + 1] = transformed[i + 1];
      }
    }
  }
}

/** The DFT along every axis, in place. */
export function fft(values: ComplexArray, shape: readonly number[], inverse = false): void {
  for (let axis = shape.length - 1; axis >= 0; axis--) fftAxis(values, shape, axis, inverse);
}

/** The wavenumber of each DFT mode along an axis: its alias nearest to the carrier. */
export function modeWavenumbers(grid: Grid, axis: number, carrier = 0): Float64Array {
  const length = grid.points[axis];
  const period = (2 * Math.PI) / gridSpacing(grid)[axis];
  return Float64Array.from(
    { length },
    (_, mode) => period * (mode / length - Math.round(mode / length - carrier / period)),
  );
}
