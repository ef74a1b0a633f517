// From samples to pixels. Picking every nth sample of a wave would draw fringes that are not there.

export interface Samples {
  readonly values: ArrayLike<number>;
  readonly shape: readonly number[];
}

/** A row or column of pixels: the centre of pixel p lies at the sample index `first + p * step`. */
export interface PixelAxis {
  readonly count: number;
  readonly first: number;
  readonly step: number;
}

/** A weight as a function of the distance in samples, which is zero from `reach` on. */
interface Kernel {
  readonly reach: number;
  weight(distance: number): number;
}

/** For waves. */
export const LANCZOS: Kernel = {
  reach: 3,
  weight: (x) => (x === 0 ? 1 : (3 * Math.sin(Math.PI * x) * Math.sin((Math.PI * x) / 3)) / (Math.PI * x) ** 2),
};
/** For everything else: it does not ring at a jump. */
export const TENT: Kernel = { reach: 1, weight: (x) => 1 - Math.abs(x) };
/** For samples that are not parts of one function, such as traces. */
export const BOX: Kernel = { reach: 0.5 + 1e-9, weight: () => 1 };

/** The filter's cut-off, as a share of the highest frequency that the pixels can show. */
const PASSBAND = 0.75;
/** An envelope is smoothed over this many pixels, which removes the beat of a barely sampled wave. */
const ENVELOPE_PIXELS = 4;

/** Filters the first axis onto the pixels, and puts that axis last. */
function resampleFirstAxis(
  { values, shape: [length, rest] }: Samples,
  pixels: PixelAxis,
  kernel: Kernel,
  blur: number,
): Samples & { values: Float64Array } {
  const { count, first, step } = pixels;
  const out = new Float64Array(rest * count);
  const line = new Float64Array(rest);
  const width = Math.max(1, blur * Math.abs(step));
  for (let pixel = 0; pixel < count; pixel++) {
    const centre = Math.min(length - 1, Math.max(0, first + pixel * step));
    const last = Math.min(length - 1, Math.floor(centre + kernel.reach * width));
    let total = 0;
    line.fill(0);
    for (let i = Math.max(0, Math.ceil(centre - kernel.reach * width)); i <= last; i++) {
      const weight = kernel.weight((i - centre) / width);
      total += weight;
      for (let j = 0; j < rest; j++) line[j] += weight * values[i * rest + j];
    }
    for (let j = 0; j < rest; j++) out[j * count + pixel] = line[j] / total;
  }
  return { values: out, shape: [rest, count] };
}

/** A value for each pixel, in C order. Where samples outnumber pixels, the kernels widen into low-pass filters. */
export function resample(
  samples: Samples,
  pixels: readonly PixelAxis[],
  kernels: readonly Kernel[],
  blur = 1 / PASSBAND,
): Float64Array {
  return resampleFirstAxis(resampleFirstAxis(samples, pixels[0], kernels[0], blur), pixels[1], kernels[1], blur).values;
}

function meanSquare(values: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i] * values[i];
  return sum / values.length;
}

/** A wave that is too fine for the pixels fades away under the filter: it gives way to its envelope, sqrt(2 <u^2>). */
export function resampleWave(
  samples: Samples,
  pixels: readonly PixelAxis[],
  kernels: readonly Kernel[],
  decided?: boolean,
): { values: Float64Array; envelope: boolean } {
  const values = resample(samples, pixels, kernels);
  if (!(decided ?? pixels.some(({ step }) => Math.abs(step) > PASSBAND))) return { values, envelope: false };
  const squares = new Float64Array(samples.values);
  for (let i = 0; i < squares.length; i++) squares[i] *= squares[i];
  const envelope = resample({ values: squares, shape: samples.shape }, pixels, [TENT, TENT], ENVELOPE_PIXELS);
  for (let i = 0; i < envelope.length; i++) envelope[i] = Math.sqrt(2 * envelope[i]);
  const faded = decided ?? meanSquare(values) < 0.25 * meanSquare(envelope);
  return { values: faded ? envelope : values, envelope: faded };
}
