/** Samples on each side that the interpolant reads. With its window it is good to 1e-7 up to 0.8 of the Nyquist frequency. */
export const SINC_REACH = 24;
const WINDOW_SHARPNESS = 15;

/** Weights of the samples from `first` on. */
export interface Taps {
  readonly first: number;
  readonly weights: Float64Array;
}

/** Band-limited interpolation at a fractional index into `length` samples, which are zero beyond their ends. */
export function sincTaps(position: number, length: number): Taps {
  const nearest = Math.round(position);
  const onSample = Math.abs(position - nearest) < 1e-10;
  const first = Math.max(0, onSample ? nearest : Math.ceil(position - SINC_REACH));
  const last = Math.min(length - 1, onSample ? nearest : Math.floor(position + SINC_REACH));
  const weights = new Float64Array(last >= first ? last - first + 1 : 0);
  if (onSample) return { first, weights: weights.fill(1) };
  const sine = Math.sin(Math.PI * (position - nearest)) / Math.PI;
  for (let j = 0; j < weights.length; j++) {
    const distance = position - first - j;
    const window = Math.exp(WINDOW_SHARPNESS * (Math.sqrt(Math.max(0, 1 - (distance / SINC_REACH) ** 2)) - 1));
    weights[j] = (((nearest - first - j) % 2 === 0 ? sine : -sine) / distance) * window;
  }
  return { first, weights };
}
