// Fits more samples than pixels into a picture. Picking every nth sample of a wave would draw fringes that are not there.

export interface Samples {
  readonly values: ArrayLike<number>;
  readonly shape: readonly number[];
}

const LOBES = 3;
/** The filter's cut-off, as a share of the highest frequency that the pixels can show. */
const PASSBAND = 0.85;

function lanczos(x: number): number {
  if (x === 0) return 1;
  return (LOBES * Math.sin(Math.PI * x) * Math.sin((Math.PI * x) / LOBES)) / (Math.PI * x) ** 2;
}

/** Low-passes the first axis onto `size` cells that cover the same length, and puts that axis last. */
function reduceFirstAxis({ values, shape: [length, rest] }: Samples, size: number): Samples {
  const out = new Float64Array(rest * size);
  const line = new Float64Array(rest);
  const ratio = length / size;
  const width = ratio / PASSBAND;
  const reach = size === length ? 0 : LOBES * width;
  for (let cell = 0; cell < size; cell++) {
    const centre = (cell + 0.5) * ratio - 0.5;
    let total = 0;
    line.fill(0);
    for (let i = Math.max(0, Math.ceil(centre - reach)); i <= Math.min(length - 1, centre + reach); i++) {
      const weight = lanczos((i - centre) / width);
      total += weight;
      for (let j = 0; j < rest; j++) line[j] += weight * values[i * rest + j];
    }
    for (let j = 0; j < rest; j++) out[j * size + cell] = line[j] / total;
  }
  return { values: out, shape: [rest, size] };
}

/** At most `pixels` samples along each axis. */
export function reduceImage(samples: Samples, pixels: readonly number[]): Samples {
  const [across, down] = samples.shape.map((length, axis) => Math.min(length, Math.ceil(pixels[axis])));
  if (across === samples.shape[0] && down === samples.shape[1]) return samples;
  return reduceFirstAxis(reduceFirstAxis(samples, across), down);
}

function meanSquare(values: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i] * values[i];
  return sum / values.length;
}

/** A wave that is too fine for the pixels would fade away under the filter: it gives way to its envelope, sqrt(2 <u^2>). */
export function reduceWave(samples: Samples, pixels: readonly number[]): Samples & { readonly envelope: boolean } {
  const smooth = reduceImage(samples, pixels);
  if (smooth === samples || !(meanSquare(smooth.values) < 0.5 * meanSquare(samples.values)))
    return { ...smooth, envelope: false };
  const squares = new Float64Array(samples.values);
  for (let i = 0; i < squares.length; i++) squares[i] *= squares[i];
  const { values, shape } = reduceImage({ values: squares, shape: samples.shape }, pixels);
  return { values: Float64Array.from(values, (square) => Math.sqrt(2 * Math.max(0, square))), shape, envelope: true };
}
