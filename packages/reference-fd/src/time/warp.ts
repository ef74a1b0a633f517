// Between true time and leapfrog's steps, for wavelets and traces: each frequency moves to its angle, or back.
import {
  type ComplexArray,
  fft,
  nextPowerOfTwo,
  sincKernel,
  sincTaps,
  type Taps,
  type Wavelet,
} from '@frozenwave/core';
import { type Clock, type Window, wrap } from './clock.js';

/** Sums of exp(i angle k) over `count` samples k and any list of angles, by a non-uniform FFT. */
class UnevenTransform {
  private readonly size: number;
  private readonly centre: number;
  private readonly taps: Taps[];
  /** exp(i angle centre) for each angle. */
  private readonly shifts: ComplexArray;

  constructor(
    angles: readonly number[],
    private readonly count: number,
    error: number,
  ) {
    this.size = nextPowerOfTwo(2 * count);
    this.centre = count >> 1;
    const kernel = sincKernel(0.5, error);
    this.taps = angles.map((angle) => sincTaps(kernel, (angle * this.size) / (2 * Math.PI)));
    this.shifts = Float64Array.from(angles.flatMap((angle) => turned(1, 0, angle * this.centre)));
  }

  /** At each sample k, the sum over the angles of amplitude exp(i angle k). */
  synthesise(amplitudes: ComplexArray, out: ComplexArray): void {
    const { size, centre, taps, shifts } = this;
    const grid = new Float64Array(2 * size);
    for (let m = 0; m < taps.length; m++) {
      const { first, weights } = taps[m];
      const re = size * (amplitudes[2 * m] * shifts[2 * m] - amplitudes[2 * m + 1] * shifts[2 * m + 1]);
      const im = size * (amplitudes[2 * m] * shifts[2 * m + 1] + amplitudes[2 * m + 1] * shifts[2 * m]);
      for (let i = 0, at = wrap(first, size); i < weights.length; i++, at = (at + 1) & (size - 1)) {
        grid[2 * at] += weights[i] * re;
        grid[2 * at + 1] += weights[i] * im;
      }
    }
    fft(grid, [size], true);
    out.set(grid.subarray(2 * (size - centre)));
    out.set(grid.subarray(0, 2 * (this.count - centre)), 2 * centre);
  }

  /** At each angle, the sum over the samples of sample exp(-i angle k). */
  analyse(samples: Float64Array): [number, number][] {
    const { size, centre, taps, shifts } = this;
    const grid = new Float64Array(2 * size);
    samples.forEach((value, k) => (grid[2 * wrap(k - centre, size)] = value));
    fft(grid, [size]);
    return taps.map(({ first, weights }, m) => {
      let [re, im] = [0, 0];
      for (let i = 0, at = wrap(first, size); i < weights.length; i++, at = (at + 1) & (size - 1)) {
        re += weights[i] * grid[2 * at];
        im += weights[i] * grid[2 * at + 1];
      }
      return [re * shifts[2 * m] + im * shifts[2 * m + 1], im * shifts[2 * m] - re * shifts[2 * m + 1]];
    });
  }
}

function turned(re: number, im: number, angle: number): [number, number] {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return [re * cos - im * sin, re * sin + im * cos];
}

/** Wavelets are sampled for a multiple of this many steps, so that those of an array have few lengths among them. */
const COUNT_STEP = 32;

/** Turns `count` samples of a wavelet, one for each step, into the forcing at each step from -clock.lead on. */
function forcingMaker(clock: Clock, count: number): (samples: Float64Array) => Float64Array {
  const { lead, law } = clock;
  const length = lead + Math.max(count, clock.window(count * law.step)[1] * clock.stride);
  const size = nextPowerOfTwo(length);
  const modes = clock.modes(size, 1);
  const transform = new UnevenTransform(
    modes.map(({ theta }) => clock.frequency(theta) * law.step),
    count,
    clock.error,
  );
  return (samples) => {
    const amplitudes = transform.analyse(samples);
    const series = new Float64Array(2 * size);
    modes.forEach(({ index, theta, gain }, m) => {
      const factor = gain * clock.pace(theta) * law.step;
      series.set(turned(factor * amplitudes[m][0], factor * amplitudes[m][1], -theta * lead), 2 * index);
    });
    fft(series, [size], true);
    return new Float64Array(length).map((_, n) => series[2 * n]);
  };
}

/** The wavelets as leapfrog must feel them, as far as they matter until `duration`. */
export function forcingsOf(wavelets: readonly Wavelet[], clock: Clock, duration: number): Float64Array[] {
  const { step } = clock.law;
  const makers: ReturnType<typeof forcingMaker>[] = [];
  return wavelets.map((wavelet) => {
    const end = Math.min(wavelet.span(clock.error / 10)[1] / step, duration / step + 2 * clock.reach);
    const count = COUNT_STEP * Math.max(1, Math.ceil((end + 1) / COUNT_STEP));
    const samples = new Float64Array(count).map((_, k) => (k > 0 ? 1 : 0.5) * wavelet.value(k * step));
    return (makers[count] ??= forcingMaker(clock, count))(samples);
  });
}

/** Turns a receiver's values at the ticks of `span` into its trace at the times 0, step, 2 step, ... */
export function traceMaker(
  clock: Clock,
  span: Window,
  { step, samples }: { readonly step: number; readonly samples: number },
): (ticks: ComplexArray, trace: ComplexArray) => void {
  const size = clock.period(span);
  const modes = clock.modes(size);
  const angles = modes.map(({ theta }) => clock.frequency(theta) * step);
  const transform = new UnevenTransform(angles, samples, clock.error);
  const amplitudes = new Float64Array(2 * modes.length);
  return (ticks, trace) => {
    const series = new Float64Array(2 * size);
    const put = (tick: number, from: number): void => {
      series[2 * wrap(tick, size)] = ticks[from];
      series[2 * wrap(tick, size) + 1] = ticks[from + 1];
    };
    for (let tick = span[0]; tick <= span[1]; tick++) {
      put(tick, 2 * (tick - span[0]));
      if (clock.law.timeOrder === 1) put(-tick, 2 * tick);
    }
    fft(series, [size]);
    modes.forEach(({ index, gain }, m) => {
      amplitudes[2 * m] = (gain * series[2 * index]) / size;
      amplitudes[2 * m + 1] = (gain * series[2 * index + 1]) / size;
    });
    transform.synthesise(amplitudes, trace);
  };
}
