import {
  brief,
  type BuildContext,
  InputError,
  LimitError,
  nextPowerOfTwo,
  NOTABLE_CUT,
  numeric,
  sincTapsWithin,
  suggest,
  type Wavelet,
  type WaveletProvider,
} from '@frozenwave/core';
import * as z from 'zod';
import {
  addEnergy,
  centralInterval,
  type Distribution,
  distribution,
  fractionOutside,
  spectrum,
  transformLines,
} from './band/spectrum.js';
import { checkSamples, positive, valuesSchema, SAMPLE_KERNEL } from './samples.js';

/** A wavelet in a time of its own, with its energy over that time and over angular frequency. */
interface Shape {
  readonly value: (time: number) => number;
  readonly overTime: Distribution;
  readonly overFrequency: () => Distribution;
}

const MOST_SAMPLES = 2 ** 18;
const MOST_CYCLES = 10_000;
const MOST_SINE_CYCLES = 100_000;

/** Measures a function that is negligible outside [start, end], and resolved by samples `step` apart. */
function measure(value: Shape['value'], start: number, end: number, step: number): Shape {
  const samples = Float64Array.from({ length: Math.ceil((end - start) / step) + 1 }, (_, j) => value(start + j * step));
  const transform = (): Distribution => {
    const length = nextPowerOfTwo(Math.max(2 * samples.length, 4096));
    const [line, energy] = [new Float64Array(2 * length), new Float64Array(length)];
    samples.forEach((sample, j) => (line[2 * j] = sample));
    addEnergy(transformLines(line, length), energy);
    return spectrum(energy, step);
  };
  let overFrequency: Distribution | undefined;
  return {
    value,
    overTime: distribution(
      start,
      step,
      samples.map((sample) => sample * sample),
    ),
    overFrequency: () => (overFrequency ??= transform()),
  };
}

/** amplitude shape((t - delay) / unit) */
function place(shape: Shape, unit: number, delay: number, amplitude: number, context: BuildContext): Wavelet {
  const energy = (tolerance: number): number => Math.max(tolerance, 1e-13) ** 2;
  const cut = Math.sqrt(fractionOutside(shape.overTime, [-delay / unit, Infinity]));
  if (cut > NOTABLE_CUT) {
    const enough = -unit * centralInterval(shape.overTime, energy(NOTABLE_CUT / 100))[0];
    context.warn(
      'wavelet-cut',
      `${context.key}: ${brief(cut)} of the wavelet (relative L2) lies before t = 0, where the source starts, and is cut off. ` +
        `Raise \`delay\` from ${brief(delay)} to ${brief(enough)}.`,
    );
  }
  // Every element of an array asks for the same few.
  const highest = new Map<number, number>();
  return {
    value: (time) => amplitude * shape.value((time - delay) / unit),
    span(tolerance) {
      const [start, end] = centralInterval(shape.overTime, energy(tolerance) / 2);
      return [delay + unit * start, delay + unit * end];
    },
    highestFrequency(tolerance) {
      if (!highest.has(tolerance))
        highest.set(tolerance, centralInterval(shape.overFrequency(), energy(tolerance) / 2)[1] / unit);
      return highest.get(tolerance)!;
    },
  };
}

const amplitude = numeric().default(1).describe('Multiplies the wavelet.');

const rickerOptions = z.strictObject({
  frequency: positive.describe('The peak frequency, in cycles per unit of time.'),
  delay: numeric()
    .optional()
    .describe('The time of the peak; by default 1.5 / frequency, so that it starts from rest.'),
  amplitude,
});

let rickerShape: Shape | undefined;

export const ricker: WaveletProvider<z.output<typeof rickerOptions>> = {
  name: 'ricker',
  description: '(1 - 2 a^2) exp(-a^2), with a = pi frequency (t - delay)',
  options: rickerOptions,
  create({ frequency, delay = 1.5 / frequency, amplitude }, context) {
    rickerShape ??= measure(
      (time) => (1 - 2 * (Math.PI * time) ** 2) * Math.exp(-((Math.PI * time) ** 2)),
      -2.25,
      2.25,
      1 / 64,
    );
    return place(rickerShape, 1 / frequency, delay, amplitude, context);
  },
};

const burstOptions = z.strictObject({
  frequency: positive.describe('The frequency of the tone, in cycles per unit of time.'),
  cycles: numeric(z.number().min(0.5).max(MOST_CYCLES)).default(5).describe('The length of the window, in cycles.'),
  window: z
    .enum(['hann', 'gaussian'])
    .default('hann')
    .describe('The envelope. The Gaussian has a standard deviation of cycles / 6.'),
  delay: numeric().optional().describe('The time of the centre; by default such that it starts from rest at t = 0.'),
  amplitude,
});

export const toneBurst: WaveletProvider<z.output<typeof burstOptions>> = {
  name: 'tone-burst',
  description: 'sin(2 pi frequency (t - delay)) under a Hann or Gaussian window',
  options: burstOptions,
  create({ frequency, cycles, window, delay, amplitude }, context) {
    const hann = (time: number): number => (Math.abs(time) < cycles / 2 ? Math.cos((Math.PI * time) / cycles) ** 2 : 0);
    const gaussian = (time: number): number => Math.exp(-18 * (time / cycles) ** 2);
    const [envelope, lead, reach] =
      window === 'hann' ? [hann, cycles / 2, cycles / 2] : [gaussian, cycles, 1.4 * cycles];
    const step = Math.min(1 / 8, cycles / 1024);
    const shape = measure((time) => envelope(time) * Math.sin(2 * Math.PI * time), -reach, reach, step);
    return place(shape, 1 / frequency, delay ?? lead / frequency, amplitude, context);
  },
};

const sineOptions = z.strictObject({
  frequency: positive.describe('The frequency, in cycles per unit of time.'),
  ramp: numeric(z.number().min(0.5).max(MOST_CYCLES))
    .default(4)
    .describe('The cycles over which it rises to its full size.'),
  delay: numeric().default(0).describe('The time at which it starts.'),
  amplitude,
});

export const sine: WaveletProvider<z.output<typeof sineOptions>> = {
  name: 'sine',
  description: 'sin(2 pi frequency (t - delay)), which starts smoothly and never ends',
  options: sineOptions,
  create({ frequency, ramp, delay, amplitude }, context) {
    // Methods need a wavelet of finite length, so it fades out again where nothing can hear it.
    const heard = Math.max(ramp, Math.ceil(((context.until ?? 0) - delay) * frequency) + 1);
    if (heard > MOST_SINE_CYCLES)
      throw new LimitError(
        context.key,
        `lasts ${brief(heard)} cycles, past the limit of ${MOST_SINE_CYCLES}. Shorten the run.`,
      );
    const rise = (time: number): number => Math.sin((Math.PI / 2) * Math.min(1, Math.max(0, time / ramp))) ** 2;
    const lasting = (end: number, step: number): Shape =>
      measure((time) => rise(Math.min(time, end - time)) * Math.sin(2 * Math.PI * time), 0, end, step);
    // A receiver may hear only the start, so the band is that of the two ramps alone.
    const { overFrequency } = lasting(2 * ramp, Math.min(1 / 8, ramp / 512));
    return place({ ...lasting(heard + ramp, 1 / 8), overFrequency }, 1 / frequency, delay, amplitude, context);
  },
};

/** The other keys say how to read the file, and its reader checks them. */
const sampledOptions = z.looseObject({
  values: valuesSchema.optional().describe('The samples.'),
  file: z.string().optional().describe('A file of samples, or of times and samples. It takes the keys of a data file.'),
  step: positive.optional().describe("The time between samples; by default from the file's times."),
  delay: numeric().optional().describe("The time of the first sample; by default the file's first time, or 0."),
  amplitude,
});

async function readTrace(
  { values, step, delay: _delay, amplitude: _amplitude, ...description }: z.output<typeof sampledOptions>,
  { key, data }: BuildContext,
): Promise<{ values: ArrayLike<number>; start?: number; step?: number }> {
  if ((values === undefined) === (description.file === undefined))
    throw new InputError(key, 'needs exactly one of `values` and `file`.');
  if (values) {
    const stray = Object.keys(description).find((name) => name !== 'file');
    if (stray === undefined) return { values };
    throw new InputError(`${key}.${stray}`, `is an unknown key. ${suggest(stray, Object.keys(sampledOptions.shape))}`);
  }
  const array = await (data.series?.({ ...description, step }, key) ?? data.array(description, key));
  if (array.complex || array.shape.filter((length) => length > 1).length > 1)
    throw new InputError(
      `${key}.file`,
      `holds ${array.complex ? 'complex' : 'real'} values of shape [${array.shape.join(', ')}]. Give one real column or row, or choose one with \`valueColumn\`.`,
    );
  return array;
}

export const sampledWavelet: WaveletProvider<z.output<typeof sampledOptions>> = {
  name: 'sampled',
  description: 'Evenly spaced samples, interpolated as a band-limited signal',
  options: sampledOptions,
  async create(options, context) {
    const { values: given, start = 0, step = options.step } = await readTrace(options, context);
    if (step === undefined) throw new InputError(`${context.key}.step`, 'is missing. Give the time between samples.');
    if (given.length < 1 || given.length > MOST_SAMPLES)
      throw new InputError(context.key, `has ${given.length} samples. Give from 1 to ${MOST_SAMPLES}.`);
    checkSamples(given, [given.length], context.key);
    const samples = Float64Array.from(given);
    if (samples.every((sample) => sample === 0))
      throw new InputError(context.key, 'every sample is 0. Give a wavelet, or remove the source.');
    const value = (position: number): number => {
      const { first, weights } = sincTapsWithin(SAMPLE_KERNEL, position, samples.length);
      return weights.reduce((sum, weight, tap) => sum + weight * samples[first + tap], 0);
    };
    const shape = measure(value, -SAMPLE_KERNEL.radius, samples.length - 1 + SAMPLE_KERNEL.radius, 1 / 2);
    return place(shape, step, options.delay ?? start, options.amplitude, context);
  },
};
