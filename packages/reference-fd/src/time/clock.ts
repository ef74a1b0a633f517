// Leapfrog, u(n+1) = 2 u(n) - u(n-1) - dt^2 A u(n), turns a mode of A with the eigenvalue ((2/dt) sin(theta/2))^2 by
// theta a step: it is Chebyshev's recurrence. In truth that mode goes as exp(i frequency(theta) t), so the solution at
// the time t is the sum of c(n) u(n), where c has the spectrum exp(i frequency(theta) t). This leaves no time error.
// A low-pass filter confines c to a window of steps. (In seismology this is the time dispersion transform.)
// For u_tt = -L u, A is L. For i u_t = L u, A is L - shift, and u(n) starts at rest.
import { type ComplexArray, fft, nextPowerOfTwo, type SincKernel, sincKernel } from '@frozenwave/core';

export interface TimeLaw {
  readonly timeOrder: 1 | 2;
  /** Plain leapfrog takes step n for the time n dt. */
  readonly corrected: boolean;
  readonly step: number;
  readonly shift: number;
}

/** The first and the last tick that make up one time. */
export type Window = readonly [first: number, last: number];

/** One Fourier mode of a series, in the band that the filter passes. */
export interface Mode {
  readonly index: number;
  readonly theta: number;
  readonly gain: number;
}

/** Past these angles a step, a mode barely moves, and nothing of worth is left to pass. */
const [HIGHEST_PASS, HIGHEST_STOP] = [2.3, 2.8];

export class Clock {
  /** The band is so narrow that only every `stride`-th step, a tick, needs to be looked at. */
  readonly stride: number;
  /** The half-length of the filter, in steps. */
  readonly reach: number;
  private readonly kernel: SincKernel;
  private readonly cutoff: number;

  /** The filter passes angles up to `pass` and stops those from `stop` on, both to within `error`. */
  constructor(
    readonly law: TimeLaw,
    readonly pass: number,
    private readonly stop: number,
    readonly error: number,
  ) {
    this.cutoff = (pass + stop) / 2;
    this.kernel = sincKernel(pass / this.cutoff, error);
    this.reach = Math.ceil((this.kernel.radius * Math.PI) / this.cutoff);
    this.stride = Math.floor(Math.PI / stop);
  }

  /** The clock that gives these times with the least work, for eigenvalues of A up to `level`. Work is counted in steps. */
  static cheapest(
    law: TimeLaw,
    level: number,
    duration: number,
    workPerTick: { readonly snapshots: number; readonly receivers: number },
    error: number,
  ): Clock {
    const pass = Math.min(HIGHEST_PASS, 2 * Math.asin(Math.min(1, (law.step * Math.sqrt(level)) / 2)));
    let best: { clock: Clock; cost: number } | undefined;
    for (let stop = HIGHEST_STOP; !best || stop > 1.1 * pass; stop /= 1.1) {
      const clock = new Clock(law, pass, stop, error);
      const [first, last] = clock.window(duration);
      const cost =
        last * clock.stride + clock.lead + workPerTick.snapshots * (last - first) + workPerTick.receivers * last;
      if (!best || cost < best.cost) best = { clock, cost };
      if (stop < 1e-9) break;
    }
    return best.clock;
  }

  /** How many steps before step 0 are needed. */
  get lead(): number {
    return -this.window(0)[0] * this.stride;
  }

  frequency(theta: number): number {
    const { timeOrder, corrected, step, shift } = this.law;
    const root = corrected ? (2 / step) * Math.sin(theta / 2) : theta / step;
    return timeOrder === 2 ? root : -(shift + root * root);
  }

  /** |d frequency / d theta|: the steps in which a wave of this angle covers one unit of time. */
  pace(theta: number): number {
    const { timeOrder, corrected, step } = this.law;
    if (timeOrder === 1) return (2 * Math.abs(Math.sin(theta))) / step ** 2;
    return (corrected ? Math.cos(theta / 2) : 1) / step;
  }

  window(time: number): Window {
    const once = this.law.timeOrder === 1;
    const latest = time * this.pace(once ? Math.min(this.stop, Math.PI / 2) : 0);
    // The Bessel coefficients die away past `latest` like an Airy function.
    const tail = this.law.corrected
      ? (-1.5 * Math.log(this.error)) ** (2 / 3) * Math.cbrt(latest) * (once ? 0.8 : 0.5)
      : 0;
    const first = once ? 0 : Math.floor((time * this.pace(this.stop) - this.reach) / this.stride);
    return [first, Math.ceil((latest + tail + this.reach) / this.stride)];
  }

  /** The passed modes of a periodic series of `size` samples, `stride` steps apart. */
  modes(size: number, stride = this.stride): Mode[] {
    const response = new Float64Array(2 * size);
    const cells = (stride * this.cutoff) / Math.PI;
    const half = Math.floor(this.reach / stride);
    for (let j = -half; j <= half; j++) response[2 * wrap(j, size)] += cells * this.kernel.at(j * cells);
    fft(response, [size]);
    const spacing = (2 * Math.PI) / (size * stride);
    const top = Math.min(size / 2 - 1, Math.floor(this.stop / spacing));
    return Array.from({ length: 2 * top + 1 }, (_, place) => {
      const index = wrap(place - top, size);
      return { index, theta: (place - top) * spacing, gain: response[2 * index] };
    });
  }

  /** The length of a periodic series that holds a window, and its mirror image if u(-n) = u(n). */
  period([first, last]: Window): number {
    return nextPowerOfTwo((this.law.timeOrder === 1 ? 2 : 1) * (last - first + 2));
  }

  /** c at each tick of the time's window. It is real for an equation of second order. */
  weights(time: number): ComplexArray {
    const [first, last] = this.window(time);
    const size = this.period([first, last]);
    const spectrum = new Float64Array(2 * size);
    for (const { index, theta, gain } of this.modes(size)) {
      const phase = this.frequency(theta) * time - theta * first * this.stride;
      spectrum[2 * index] = (gain * Math.cos(phase)) / size;
      spectrum[2 * index + 1] = (gain * Math.sin(phase)) / size;
    }
    fft(spectrum, [size]);
    const weights = spectrum.slice(0, 2 * (last - first + 1));
    return this.law.timeOrder === 2 ? weights : weights.map((value, i) => (i < 2 ? value : 2 * value));
  }
}

export function wrap(index: number, size: number): number {
  return ((index % size) + size) % size;
}
