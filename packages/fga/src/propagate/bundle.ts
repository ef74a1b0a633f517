// Q and K are a Gaussian's centre and wavenumber, S its action, and a its amplitude. Its weight grows by a exp(iS).
import type { Branch, Integrator, Points } from '@frozenwave/core';
import { RayBundle } from '@frozenwave/rays';
import { type Amplitudes, firstOrderAmplitudes } from './amplitude.js';

/** What moves a set of Gaussians. */
export interface Dynamics {
  readonly branch: Branch;
  readonly integrator: Integrator;
  readonly width: number;
  /** The longest step. */
  readonly step: number;
  /** The error that an adaptive integrator may make for each unit of time. */
  readonly errorRate: number;
  /** The law of the amplitudes; that of the first order by default. */
  readonly law?: (rays: RayBundle) => Amplitudes;
}

/** A bundle's `values` and their rates of change at one time: one end of a cubic. */
export interface Knot {
  readonly time: number;
  readonly values: Float64Array;
  readonly slopes: Float64Array;
}

/** Rays in one bundle: few enough that the stages stay in the cache, and an odd number of cache lines a row. */
export const BUNDLE = 104;

/** The slope of a is a difference over this fraction of a step, at which truncation and rounding are both near 1e-8. */
const NUDGE = 1e-7;

/** Gaussians that advance together. Time counts from their start. */
export class GaussianBundle {
  readonly rays: RayBundle;
  readonly amplitudes: Amplitudes;
  private ahead?: Float64Array;

  /** `energies` weigh the Gaussians' errors, for an adaptive integrator. */
  constructor(
    private readonly dynamics: Dynamics,
    start: Points,
    private energies: Float64Array,
  ) {
    this.rays = new RayBundle(dynamics.branch.hamiltonian, dynamics.integrator, start);
    this.amplitudes = dynamics.law?.(this.rays) ?? firstOrderAmplitudes(this.rays, dynamics.branch, dynamics.width);
  }

  /** Starts as many other Gaussians, keeping the work space. */
  restart(start: Points, energies: Float64Array): void {
    this.rays.restart(start);
    this.amplitudes.restart();
    this.energies = energies;
  }

  advance(to: number, onStep?: (time: number) => void): void {
    this.rays.advance(to, {
      step: this.dynamics.step,
      errorRatio: (error, step) => this.errorSize(error) / (this.dynamics.errorRate * step),
      onStep: (time) => {
        this.amplitudes.follow(time);
        onStep?.(time);
      },
    });
  }

  /** Rows of `rays.stride` numbers: Q, K, S, and the real and imaginary parts of a. */
  values(): Float64Array {
    const { state, stride, dimension } = this.rays;
    const values = state.slice(0, (2 * dimension + 3) * stride);
    this.amplitudes.write(state, values.subarray(-2 * stride));
    return values;
  }

  /** The slopes are exact for the ray, and found by a short step along it for a. */
  knot(time: number): Knot {
    const { stride, state } = this.rays;
    const ahead = (this.ahead ??= state.slice());
    const [values, nudge] = [this.values(), NUDGE * this.dynamics.step];
    this.rays.rates(ahead);
    const slopes = ahead.slice(0, values.length);
    for (let i = 0; i < state.length; i++) ahead[i] = state[i] + nudge * ahead[i];
    this.amplitudes.write(ahead, slopes.subarray(-2 * stride), nudge);
    for (let i = slopes.length - 2 * stride; i < slopes.length; i++) slopes[i] = (slopes[i] - values[i]) / nudge;
    return { time, values, slopes };
  }

  /** The relative change in the field that this error in the rays would make. Lost rays do not count. */
  private errorSize(error: Float64Array): number {
    const { rays, energies } = this;
    let [sum, total] = [0, 0];
    for (let ray = 0; ray < rays.count; ray++) {
      sum += energies[ray] * (Math.min(4, squaredShift(rays, error, ray, this.dynamics.width)) || 0);
      total += energies[ray];
    }
    return Math.sqrt(sum / total);
  }
}

/** The squared relative change in a Gaussian that a small `error` in its rows Q, K and S makes. */
export function squaredShift(
  { state, stride, dimension }: Pick<RayBundle, 'state' | 'stride' | 'dimension'>,
  error: Float64Array,
  ray: number,
  width: number,
): number {
  let [phase, shift] = [error[2 * dimension * stride + ray], 0];
  for (let axis = 0, q = ray, k = dimension * stride + ray; axis < dimension; axis++, q += stride, k += stride) {
    phase -= state[k] * error[q];
    shift += (error[q] / width) ** 2 + (error[k] * width) ** 2;
  }
  return phase * phase + shift / 2;
}
