// Q and K are a Gaussian's centre and wavenumber, S its action, s its width, and M = [[A, B], [C, D]] the Jacobian of
// its ray. Its weight grows by the factor a exp(iS), with a = m(Q) / m(q) sqrt(det(Z / 2)), Z = A + D + i (s^2 C - B / s^2).
import { type Branch, evaluateAt, type Integrator, type Points } from '@frozenwave/core';
import { complexDeterminant, RayBundle, raySystem, RootTracker } from '@frozenwave/rays';

/** What moves a set of Gaussians. */
export interface Motion {
  readonly branch: Branch;
  readonly integrator: Integrator;
  readonly width: number;
  /** The longest step. */
  readonly step: number;
  /** The error that an adaptive integrator may make for each unit of time. */
  readonly errorRate: number;
}

const z = new Float64Array(18);

/** det(Z / 2) for one ray of a `RayBundle`'s state, into out[0] and out[1]. */
function determinantOfZ(
  state: Float64Array,
  stride: number,
  ray: number,
  d: number,
  width: number,
  out: Float64Array,
): void {
  const n = 2 * d;
  const area = width * width;
  const across = d * stride;
  const down = n * across;
  for (let i = 0, entry = 0; i < d; i++) {
    for (let j = 0, at = (n + 1 + i * n) * stride + ray; j < d; j++, at += stride, entry += 2) {
      z[entry] = 0.5 * (state[at] + state[at + down + across]);
      z[entry + 1] = 0.5 * (area * state[at + down] - state[at + across] / area);
    }
  }
  complexDeterminant(z, d, out);
}

/** The factors of a value and a slope at the start of a step, and of both at its end, at the fraction `t` of it. */
export function hermiteFactors(t: number, step: number): [number, number, number, number] {
  const rest = 1 - t;
  return [rest * rest * (1 + 2 * t), step * t * rest * rest, t * t * (1 + 2 * rest), -step * t * t * rest];
}

/** Gaussians on their way. Time counts from their start. */
export class Flight {
  readonly rays: RayBundle;
  private readonly tracker: RootTracker;
  private readonly startAmplitude: Float64Array;
  private readonly determinant = new Float64Array(2);

  /** `shares` are the Gaussians' parts of the energy, by which an adaptive integrator weighs their errors. */
  constructor(
    private readonly motion: Motion,
    start: Points,
    private readonly shares: Float64Array,
  ) {
    this.rays = new RayBundle(motion.branch.hamiltonian, motion.integrator, start);
    this.tracker = new RootTracker(this.rays.stride);
    this.startAmplitude = evaluateAt(motion.branch.amplitude, this.rays.positions());
  }

  advance(to: number, onStep?: (time: number) => void): void {
    this.rays.advance(to, {
      step: this.motion.step,
      errorRatio: (error, step) => this.errorSize(error) / (this.motion.errorRate * step),
      onStep: (time) => {
        this.followRoots(this.rays.state, this.tracker);
        onStep?.(time);
      },
    });
  }

  /** m(Q) / m(q); NaN where the medium is invalid. */
  gains(state = this.rays.state): Float64Array {
    const { stride, dimension } = this.rays;
    const gains = evaluateAt(this.motion.branch.amplitude, {
      count: stride,
      coordinates: state.subarray(0, dimension * stride),
    });
    for (let ray = 0; ray < stride; ray++)
      gains[ray] = gains[ray] > 0 && this.startAmplitude[ray] > 0 ? gains[ray] / this.startAmplitude[ray] : NaN;
    return gains;
  }

  /** Rows of `rays.stride` numbers: Q, K, S, and the real and imaginary parts of a. */
  node(state = this.rays.state, { roots } = this.tracker): Float64Array {
    const { stride, dimension } = this.rays;
    const amplitudeAt = (2 * dimension + 1) * stride;
    const node = new Float64Array(amplitudeAt + 2 * stride);
    node.set(state.subarray(0, amplitudeAt));
    const gains = this.gains(state);
    for (let ray = 0; ray < stride; ray++) {
      node[amplitudeAt + ray] = gains[ray] * roots[2 * ray];
      node[amplitudeAt + stride + ray] = gains[ray] * roots[2 * ray + 1];
    }
    return node;
  }

  /** The rate of change of the present `node`: exact for the ray, and by a short step along it for a. */
  slope(node: Float64Array): Float64Array {
    const { stride, dimension, state } = this.rays;
    const rate = new Float64Array(state.length);
    raySystem(this.motion.branch.hamiltonian, stride, true).derivative(0, state, rate);
    const nudge = 1e-7 * this.motion.step;
    const ahead = new Float64Array(state.length);
    for (let i = 0; i < state.length; i++) ahead[i] = state[i] + nudge * rate[i];
    const tracker = new RootTracker(stride);
    tracker.roots.set(this.tracker.roots);
    this.followRoots(ahead, tracker);

    const slope = this.node(ahead, tracker);
    const amplitudeAt = (2 * dimension + 1) * stride;
    slope.set(rate.subarray(0, amplitudeAt));
    for (let i = amplitudeAt; i < slope.length; i++) slope[i] = (slope[i] - node[i]) / nudge;
    return slope;
  }

  private followRoots(state: Float64Array, tracker: RootTracker): void {
    const { stride, dimension } = this.rays;
    for (let ray = 0; ray < stride; ray++) {
      determinantOfZ(state, stride, ray, dimension, this.motion.width, this.determinant);
      tracker.follow(ray, this.determinant[0], this.determinant[1]);
    }
  }

  /** The relative change in the field that this error in the rays would make. Lost rays do not count. */
  private errorSize(error: Float64Array): number {
    const { stride, count, dimension, state } = this.rays;
    const { width } = this.motion;
    let [sum, total] = [0, 0];
    for (let ray = 0; ray < count; ray++) {
      let phase = error[2 * dimension * stride + ray];
      let shift = 0;
      for (let axis = 0, q = ray, k = dimension * stride + ray; axis < dimension; axis++, q += stride, k += stride) {
        phase -= state[k] * error[q];
        shift += (error[q] / width) ** 2 + (error[k] * width) ** 2;
      }
      sum += this.shares[ray] * (Math.min(4, phase * phase + shift / 2) || 0);
      total += this.shares[ray];
    }
    return Math.sqrt(sum / total);
  }
}
