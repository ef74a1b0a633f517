// The linear (dynamic ray) form of the Riccati equation. With the ray's Jacobian d(Q, K)/d(q, k) = [[A, B], [C, D]],
//   Z = A + B M0,   Y = C + D M0,   M = Y / Z,   amplitude = (m(Q) / m(q)) exp(i action) / sqrt(det Z).
// Z is never singular, since Im M0 is positive, so a beam passes through caustics.
import {
  evaluateAt,
  type Integrator,
  pointAt,
  type Points,
  pointsFrom,
  type Problem,
  type SmoothFunction,
  type StepControl,
  type WorkContext,
} from '@frozenwave/core';
import { RayBundle } from '@frozenwave/rays';
import { complexDeterminant, RootTracker } from './root-tracker.js';
import { beamRecordLength } from './beam-sum.js';
import { total } from './envelopes.js';
import { type Launch, pickPoints } from './launch.js';

export interface Stepping {
  readonly timeStep: number;
  /** For an adaptive integrator: the error in phase that it may make in a unit of time. */
  readonly errorRate?: number;
  readonly afterStep?: (beams: Beams) => void;
}

export function errorRateOf({
  tolerance,
  duration,
}: {
  readonly tolerance: number;
  readonly duration: number;
}): number {
  return tolerance / (2 * duration);
}

const STEPS_BETWEEN_PAUSES = 256;

/** The positions of the rays that are still finite. */
function livePositions(rays: RayBundle): Points {
  const positions = rays.positions();
  if (Number.isFinite(total(positions.coordinates))) return positions;
  const lost = new Set<number>();
  positions.coordinates.forEach((value, i) => Number.isFinite(value) || lost.add(i % positions.count));
  const live = Array.from({ length: positions.count }, (_, ray) => ray).filter((ray) => !lost.has(ray));
  return pickPoints(positions, live);
}

/** A batch of beams that advance together. */
export class Beams {
  readonly count: number;
  readonly dimension: number;
  readonly rays: RayBundle;
  /** Z and Y of the beam that was last loaded, interleaved and row by row. */
  readonly z: Float64Array;
  readonly y: Float64Array;
  /** The most that det Z has turned in one step, in radians. Near pi, its root may have changed branch. */
  largestTurn = 0;
  /** The first place at which the Hamiltonian was undefined. */
  private undefinedAt?: number[];
  private readonly tracker: RootTracker;
  private readonly startAmplitude: Float64Array;
  private readonly determinant = new Float64Array(2);
  private readonly replaced: Float64Array;

  constructor(
    readonly launch: Launch,
    integrator: Integrator,
  ) {
    const { hamiltonian, amplitude } = launch.branch;
    this.rays = new RayBundle(this.watched(hamiltonian), integrator, launch.rays);
    ({ count: this.count, dimension: this.dimension } = this.rays);
    [this.z, this.y, this.replaced] = [0, 1, 2].map(() => new Float64Array(2 * this.dimension ** 2));
    this.tracker = new RootTracker(this.count);
    this.startAmplitude = evaluateAt(amplitude, this.rays.positions());
  }

  async travel(
    to: number,
    { timeStep, errorRate, afterStep }: Stepping,
    pacer: Pick<WorkContext, 'pause'>,
  ): Promise<void> {
    const control: StepControl = {
      step: timeStep,
      errorRatio: errorRate ? (error, step) => this.phaseError(error) / (errorRate * step) : undefined,
      onStep: () => {
        this.followRoots();
        afterStep?.(this);
      },
    };
    while (this.rays.time < to) {
      await pacer.pause();
      this.rays.advance(Math.min(to, this.rays.time + STEPS_BETWEEN_PAUSES * timeStep), control);
    }
  }

  /** Throws if the medium is invalid where the beams are, or where one was lost. */
  checkMedium(problem: Pick<Problem, 'checkMedium'>): void {
    if (this.undefinedAt) problem.checkMedium(pointsFrom([this.undefinedAt]));
    const positions = livePositions(this.rays);
    if (positions.count > 0) problem.checkMedium(positions);
  }

  /** Sets `z` and `y`. */
  load(beam: number): void {
    this.applyJacobian(beam, 0, this.z);
    this.applyJacobian(beam, this.dimension, this.y);
  }

  /** The square of the loaded beam's width along an axis: that entry of (Im M)^-1 = Z G^-1 Z*, from G's diagonal. */
  squaredWidth(axis: number): number {
    const { dimension: d, z } = this;
    let sum = 0;
    for (let j = 0, at = 2 * d * axis; j < d; j++, at += 2)
      sum += (z[at] ** 2 + z[at + 1] ** 2) / this.launch.tightness[j * (d + 1)];
    return sum;
  }

  /** One record of a `BeamSum` for each beam. That of a lost beam is not finite. */
  records(): Float64Array {
    const { dimension: d, count, rays, determinant } = this;
    const length = beamRecordLength(d);
    const out = new Float64Array(count * length);
    const amplitude = evaluateAt(this.launch.branch.amplitude, rays.positions());
    const [action, { weights }, { roots }] = [rays.action(), this.launch, this.tracker];
    for (let beam = 0, at = 0; beam < count; beam++) {
      for (let i = 0; i < 2 * d; i++) out[at++] = rays.state[i * rays.stride + beam];
      this.load(beam);
      complexDeterminant(this.z, d, determinant);
      const [re, im] = determinant;
      const square = re * re + im * im;
      for (let i = 0; i < d * d; i++) {
        this.cramerNumerator(Math.floor(i / d), i % d);
        out[at++] = (determinant[0] * re + determinant[1] * im) / square;
        out[at++] = (determinant[1] * re - determinant[0] * im) / square;
      }
      const size = amplitude[beam] / this.startAmplitude[beam] / Math.sqrt(Math.sqrt(square));
      const angle = action[beam] - Math.atan2(roots[2 * beam + 1], roots[2 * beam]);
      const [cos, sin] = [size * Math.cos(angle), size * Math.sin(angle)];
      out[at++] = weights[2 * beam] * cos - weights[2 * beam + 1] * sin;
      out[at++] = weights[2 * beam] * sin + weights[2 * beam + 1] * cos;
    }
    return out;
  }

  /** M[i][j] det Z: the determinant of Z with its row j replaced by row i of Y. */
  private cramerNumerator(i: number, j: number): void {
    const row = 2 * this.dimension;
    this.replaced.set(this.z);
    for (let column = 0; column < row; column++) this.replaced[j * row + column] = this.y[i * row + column];
    complexDeterminant(this.replaced, this.dimension, this.determinant);
  }

  /** d rows of the Jacobian, from `firstRow` on, times [1, M0]. */
  private applyJacobian(beam: number, firstRow: number, out: Float64Array): void {
    const { dimension: d } = this;
    const { state, stride } = this.rays;
    const { curvatures, tightness } = this.launch;
    for (let i = 0, at = 0; i < d; i++) {
      const row = (2 * d + 1 + (firstRow + i) * 2 * d) * stride + beam;
      for (let j = 0; j < d; j++) {
        let re = state[row + j * stride];
        let im = 0;
        for (let l = 0; l < d; l++) {
          const entry = state[row + (d + l) * stride];
          re += entry * curvatures[(beam * d + l) * d + j];
          im += entry * tightness[l * d + j];
        }
        out[at++] = re;
        out[at++] = im;
      }
    }
  }

  private followRoots(): void {
    const { determinant, tracker } = this;
    let leastCosine = 1;
    for (let beam = 0; beam < this.count; beam++) {
      const re = tracker.roots[2 * beam];
      const im = tracker.roots[2 * beam + 1];
      this.applyJacobian(beam, 0, this.z);
      complexDeterminant(this.z, this.dimension, determinant);
      tracker.follow(beam, determinant[0], determinant[1]);
      const nextRe = tracker.roots[2 * beam];
      const nextIm = tracker.roots[2 * beam + 1];
      const cosine = (re * nextRe + im * nextIm) / Math.sqrt((re * re + im * im) * (nextRe * nextRe + nextIm * nextIm));
      if (cosine < leastCosine) leastCosine = cosine;
    }
    this.largestTurn = Math.max(this.largestTurn, 2 * Math.acos(leastCosine));
  }

  /** What an error in the state does to the phase within a width of the centre, as a mean over the beams. */
  private phaseError(error: Float64Array): number {
    const { dimension: d, launch } = this;
    const { state, stride } = this.rays;
    let [sum, weight] = [0, 0];
    for (let beam = 0; beam < this.count; beam++) {
      let miss = Math.abs(error[2 * d * stride + beam]);
      for (let axis = 0; axis < d; axis++) {
        const [position, wavenumber] = [axis * stride + beam, (d + axis) * stride + beam];
        const band = Math.sqrt(launch.tightness[axis * (d + 1)]);
        miss += Math.abs(error[position]) * (Math.abs(state[wavenumber]) + band) + Math.abs(error[wavenumber]) / band;
      }
      if (Number.isFinite(miss)) sum += launch.shares[beam] * Math.min(1, miss) ** 2;
      weight += launch.shares[beam];
    }
    return Math.sqrt(sum / weight);
  }

  private watched(hamiltonian: SmoothFunction): SmoothFunction {
    return {
      arity: hamiltonian.arity,
      evaluate: (points, order, out) => {
        hamiltonian.evaluate(points, order, out);
        for (let ray = 0; ray < points.count && !this.undefinedAt; ray++) {
          if (Number.isFinite(out[ray])) continue;
          const point = pointAt(points, ray);
          if (point.every(Number.isFinite)) this.undefinedAt = point.slice(0, this.dimension);
        }
      },
    };
  }
}
