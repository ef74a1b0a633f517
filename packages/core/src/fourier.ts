import FFT from 'fft.js';
import type { ComplexArray } from './contracts/initial-data.js';
import { type Grid, gridSpacing, product } from './geometry.js';

const SINE_60 = Math.sqrt(3) / 2;

/** The forward DFT of one contiguous line, from `line` into `out`. */
type LineTransform = (out: Float64Array, line: Float64Array) => void;

const plans = new Map<number, LineTransform>();

export function nextPowerOfTwo(value: number): number {
  return 2 ** Math.max(1, Math.ceil(Math.log2(value)));
}

/** The least length that `fft` takes: a power of two, or three times one. */
export function nextFftLength(value: number): number {
  return Math.min(nextPowerOfTwo(value), 3 * nextPowerOfTwo(value / 3));
}

/** Three transforms of a third of the length, joined by one radix-3 pass. */
function radixThree(length: number): LineTransform {
  const third = length / 3;
  const inner = planFor(third);
  const [part, a, b, c] = Array.from({ length: 4 }, () => new Float64Array(2 * third));
  const parts = [a, b, c];
  const cos = Float64Array.from({ length: 2 * third }, (_, k) => Math.cos((2 * Math.PI * k) / length));
  const sin = Float64Array.from({ length: 2 * third }, (_, k) => -Math.sin((2 * Math.PI * k) / length));
  return (out, line) => {
    for (let offset = 0; offset < 3; offset++) {
      for (let i = 0, at = 2 * offset; i < part.length; i += 2, at += 6) {
        part[i] = line[at];
        part[i + 1] = line[at + 1];
      }
      inner(parts[offset], part);
    }
    for (let k = 0, i = 0; k < third; k++, i += 2) {
      const bRe = b[i] * cos[k] - b[i + 1] * sin[k];
      const bIm = b[i] * sin[k] + b[i + 1] * cos[k];
      const cRe = c[i] * cos[i] - c[i + 1] * sin[i];
      const cIm = c[i] * sin[i] + c[i + 1] * cos[i];
      const midRe = a[i] - 0.5 * (bRe + cRe);
      const midIm = a[i + 1] - 0.5 * (bIm + cIm);
      out[i] = a[i] + bRe + cRe;
      out[i + 1] = a[i + 1] + bIm + cIm;
      out[i + 2 * third] = midRe + SINE_60 * (bIm - cIm);
      out[i + 2 * third + 1] = midIm - SINE_60 * (bRe - cRe);
      out[i + 4 * third] = midRe - SINE_60 * (bIm - cIm);
      out[i + 4 * third + 1] = midIm + SINE_60 * (bRe - cRe);
    }
  };
}

function planFor(length: number): LineTransform {
  let plan = plans.get(length);
  if (plan) return plan;
  if (length % 3 === 0) plan = radixThree(length);
  else {
    const inner = new FFT(length);
    plan = (out, line) => inner.transform(out, line);
  }
  plans.set(length, plan);
  return plan;
}

export function isZero(values: Float64Array): boolean {
  for (let i = 0; i < values.length; i++) if (values[i] !== 0) return false;
  return true;
}

/** Copies a line out of `values`; `re` is 1 to swap the real and imaginary parts. */
function gather(line: Float64Array, values: ComplexArray, start: number, stride: number, re: number): void {
  for (let i = 0, at = start; i < line.length; i += 2, at += stride) {
    line[i] = values[at + re];
    line[i + 1] = values[at + 1 - re];
  }
}

function scatter(line: Float64Array, values: ComplexArray, start: number, stride: number, re: number, scale: number) {
  for (let i = 0, at = start; i < line.length; i += 2, at += stride) {
    values[at + re] = scale * line[i];
    values[at + 1 - re] = scale * line[i + 1];
  }
}

/** The DFT along one axis, in place; its length is one of `nextFftLength`. The inverse divides by the length. */
export function fftAxis(values: ComplexArray, shape: readonly number[], axis: number, inverse = false): void {
  const length = shape[axis];
  if (length === 1) return;
  const transform = planFor(length);
  const stride = 2 * product(shape.slice(axis + 1));
  const line = new Float64Array(2 * length);
  const transformed = new Float64Array(2 * length);
  // The inverse is the forward transform with the real and imaginary parts swapped before and after.
  const re = inverse ? 1 : 0;
  const scale = inverse ? 1 / length : 1;
  for (let block = 0; block < values.length; block += stride * length) {
    for (let start = block; start < block + stride; start += 2) {
      gather(line, values, start, stride, re);
      if (isZero(line)) continue;
      transform(transformed, line);
      scatter(transformed, values, start, stride, re, scale);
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
