// Q and K are a Gaussian's centre and wavenumber, S its action, s its width, and M = [[A, B], [C, D]] the Jacobian of
// its ray. Its weight grows by the factor a exp(iS), with a = m(Q) / m(q) sqrt(det(Z / 2)), Z = A + D + i (s^2 C - B / s^2).
import { type Branch, evaluateAt, type Integrator, type Points, WasmKernel } from '@frozenwave/core';
import { RayBundle } from '@frozenwave/rays';
import { wasm } from '../generated/roots.js';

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

interface RootExports {
  followRoots(dimension: number, count: number, width: number, jacobians: number, roots: number): void;
}

let kernel: WasmKernel<RootExports> | undefined;

/** The factors of a value and a slope at the start of a step, and of both at its end, at the fraction `t` of it. */
export function hermiteFactors(t: number, step: number): [number, number, number, number] {
  const rest = 1 - t;
  return [rest * rest * (1 + 2 * t), step * t * rest * rest, t * t * (1 + 2 * rest), -step * t * t * rest];
}

/** A flight's `node` and its rate of change, at one time. */
export interface Knot {
  time: number;
  readonly node: Float64Array;
  readonly slope: Float64Array;
}

/** Gaussians on their way. Time counts from their start. */
export class Flight {
  readonly rays: RayBundle;
  /** The length of a `node`. */
  readonly nodeSize: number;
  /** sqrt(det(Z / 2)), interleaved, followed continuously from 1. */
  private readonly roots: Float64Array;
  private readonly ones: Float64Array;
  private readonly startAmplitude: Float64Array;
  private readonly latestGains: Float64Array;
  private lookAhead?: { state: Float64Array; roots: Float64Array };

  /** `shares` are the Gaussians' parts of the energy, by which an adaptive integrator weighs their errors. */
  constructor(
    private readonly motion: Motion,
    start: Points,
    private shares: Float64Array,
  ) {
    this.rays = new RayBundle(motion.branch.hamiltonian, motion.integrator, start);
    const { stride, dimension } = this.rays;
    this.nodeSize = (2 * dimension + 3) * stride;
    this.ones = new Float64Array(2 * stride).map((_, i) => 1 - (i % 2));
    this.roots = this.ones.slice();
    this.latestGains = new Float64Array(stride);
    this.startAmplitude = evaluateAt(motion.branch.amplitude, this.rays.positions());
  }

  /** Starts as many other Gaussians, keeping the work space. */
  restart(start: Points, shares: Float64Array): void {
    this.rays.restart(start);
    this.roots.set(this.ones);
    this.shares = shares;
    this.motion.branch.amplitude.evaluate(this.rays.positions(), 0, this.startAmplitude);
  }

  advance(to: number, onStep?: (time: number) => void): void {
    this.rays.advance(to, {
      step: this.motion.step,
      errorRatio: (error, step) => this.errorSize(error) / (this.motion.errorRate * step),
      onStep: (time) => {
        this.followRoots(this.rays.state, this.roots);
        onStep?.(time);
      },
    });
  }

  /** m(Q) / m(q); NaN where the medium is invalid. The next call overwrites it. */
  gains(state = this.rays.state): Float64Array {
    const { stride, dimension } = this.rays;
    const { latestGains: gains, startAmplitude } = this;
    this.motion.branch.amplitude.evaluate(
      { count: stride, coordinates: state.subarray(0, dimension * stride) },
      0,
      gains,
    );
    for (let ray = 0; ray < stride; ray++)
      gains[ray] = gains[ray] > 0 && startAmplitude[ray] > 0 ? gains[ray] / startAmplitude[ray] : NaN;
    return gains;
  }

  /** Rows of `rays.stride` numbers: Q, K, S, and the real and imaginary parts of a. */
  node(out: Float64Array = new Float64Array(this.nodeSize)): Float64Array {
    out.set(this.rays.state.subarray(0, this.nodeSize));
    this.writeAmplitudes(this.rays.state, this.roots, out);
    return out;
  }

  /** The present knot. Its slope is exact for the ray, and found by a short step along the ray for a. */
  knot(
    time: number,
    out: Knot = { time, node: new Float64Array(this.nodeSize), slope: new Float64Array(this.nodeSize) },
  ): Knot {
    const { stride, state } = this.rays;
    const { node, slope } = out;
    const { state: ahead, roots } = (this.lookAhead ??= { state: state.slice(), roots: this.ones.slice() });
    out.time = time;
    this.node(node);
    this.rays.rates(ahead);
    slope.set(ahead.subarray(0, slope.length));
    const nudge = 1e-7 * this.motion.step;
    for (let i = 0; i < state.length; i++) ahead[i] = state[i] + nudge * ahead[i];
    roots.set(this.roots);
    this.followRoots(ahead, roots);
    this.writeAmplitudes(ahead, roots, slope);
    for (let i = slope.length - 2 * stride; i < slope.length; i++) slope[i] = (slope[i] - node[i]) / nudge;
    return out;
  }

  private writeAmplitudes(state: Float64Array, roots: Float64Array, node: Float64Array): void {
    const { stride } = this.rays;
    const gains = this.gains(state);
    for (let ray = 0, at = node.length - 2 * stride; ray < stride; ray++, at++) {
      node[at] = gains[ray] * roots[2 * ray];
      node[at + stride] = gains[ray] * roots[2 * ray + 1];
    }
  }

  /** det Z must have turned by less than pi since `roots` were last set. */
  private followRoots(state: Float64Array, roots: Float64Array): void {
    const { stride, dimension } = this.rays;
    const jacobians = state.subarray((2 * dimension + 1) * stride);
    kernel ??= new WasmKernel(wasm);
    kernel.reset();
    const jacobiansAt = kernel.allocate(jacobians.byteLength);
    const rootsAt = kernel.allocate(roots.byteLength);
    kernel.f64.set(jacobians, jacobiansAt / 8);
    kernel.f64.set(roots, rootsAt / 8);
    kernel.exports.followRoots(dimension, stride, this.motion.width, jacobiansAt, rootsAt);
    roots.set(kernel.f64.subarray(rootsAt / 8, rootsAt / 8 + roots.length));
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
