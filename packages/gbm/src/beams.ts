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
  type WorkContext,
} from '@frozenwave/core';
import { DeterminantRoots, foldPoints, isUnfolded, RayBundle, type RayMatrix } from '@frozenwave/rays';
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

/** Z. The parameters are Re M0 and then Im M0, row by row. */
const beamMatrix: RayMatrix = ({ graph, dimension: d, jacobian, parameter }, i, j) => {
  const axes = [...Array(d).keys()];
  const b = axes.map((l) => jacobian(i, d + l));
  const [re, im] = [0, d * d].map((first) =>
    graph.dot(
      b,
      axes.map((l) => parameter(first + l * d + j)),
    ),
  );
  return [graph.add(jacobian(i, j), re), im];
};

/** The determinant of a complex d x d matrix (d up to 3, interleaved, row by row). */
export function determinantOf(z: Float64Array, dimension: number): [re: number, im: number] {
  if (dimension === 1) return [z[0], z[1]];
  if (dimension === 2)
    return [
      z[0] * z[6] - z[1] * z[7] - z[2] * z[4] + z[3] * z[5],
      z[0] * z[7] + z[1] * z[6] - z[2] * z[5] - z[3] * z[4],
    ];
  const sum: [number, number] = [0, 0];
  for (let a = 0; a < 6; a += 2) {
    const [b, c] = [(a + 2) % 6, (a + 4) % 6];
    const re = z[6 + b] * z[12 + c] - z[7 + b] * z[13 + c] - z[6 + c] * z[12 + b] + z[7 + c] * z[13 + b];
    const im = z[6 + b] * z[13 + c] + z[7 + b] * z[12 + c] - z[6 + c] * z[13 + b] - z[7 + c] * z[12 + b];
    sum[0] += z[a] * re - z[a + 1] * im;
    sum[1] += z[a] * im + z[a + 1] * re;
  }
  return sum;
}

/** The positions of the rays that are still finite. */
function livePositions(rays: RayBundle): Points {
  const positions = rays.positions();
  if (Number.isFinite(total(positions.coordinates))) return positions;
  const lost = new Set<number>();
  positions.coordinates.forEach((value, i) => Number.isFinite(value) || lost.add(i % positions.count));
  const live = Array.from({ length: positions.count }, (_, ray) => ray).filter((ray) => !lost.has(ray));
  return pickPoints(positions, live);
}

/** A batch of beams that advance together. With planes, they are those of the mirrored medium. */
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
  private readonly roots: DeterminantRoots;
  private readonly startAmplitude: Float64Array;
  private readonly replaced: Float64Array;

  constructor(
    readonly launch: Launch,
    integrator: Integrator,
  ) {
    const { hamiltonian, amplitude } = launch.branch;
    this.rays = new RayBundle(
      isUnfolded(hamiltonian) ? hamiltonian : this.watched(hamiltonian),
      integrator,
      launch.rays,
    );
    ({ count: this.count, dimension: this.dimension } = this.rays);
    [this.z, this.y, this.replaced] = [0, 1, 2].map(() => new Float64Array(2 * this.dimension ** 2));
    const [{ stride }, entries] = [this.rays, this.dimension ** 2];
    const parameters = new Float64Array(2 * entries * stride).map((_, i) => {
      const entry = Math.floor(i / stride);
      return entry < entries
        ? launch.curvatures[((i % stride) % this.count) * entries + entry]
        : launch.tightness[entry - entries];
    });
    this.roots = new DeterminantRoots(beamMatrix, this.rays, parameters);
    this.startAmplitude = evaluateAt(amplitude, this.rays.positions());
  }

  /** Advances to `to`, and lets the event loop turn on the way. */
  async travel(to: number, stepping: Stepping, pacer: Pick<WorkContext, 'pause'>): Promise<void> {
    while (this.rays.time < to) {
      await pacer.pause();
      this.advance(Math.min(to, this.rays.time + STEPS_BETWEEN_PAUSES * stepping.timeStep), stepping);
    }
  }

  advance(to: number, { timeStep, errorRate, afterStep }: Stepping): void {
    this.rays.advance(to, {
      step: timeStep,
      errorRatio: errorRate ? (error, step) => this.phaseError(error) / (errorRate * step) : undefined,
      onStep: () => {
        this.followRoots();
        afterStep?.(this);
      },
    });
  }

  /** Throws if the medium is invalid where the beams are, or where one was lost. */
  checkMedium(problem: Pick<Problem, 'checkMedium'>): void {
    const mirrors = this.launch.branch.unfolding?.mirrors;
    for (const points of [this.undefinedAt && pointsFrom([this.undefinedAt]), livePositions(this.rays)])
      if (points?.count) problem.checkMedium(mirrors ? foldPoints(mirrors, this.dimension, points) : points);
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
    const { dimension: d, count, rays } = this;
    const length = beamRecordLength(d);
    const out = new Float64Array(count * length);
    const amplitude = evaluateAt(this.launch.branch.amplitude, rays.positions());
    const [action, { weights }, roots] = [rays.action(), this.launch, this.roots.values];
    for (let beam = 0, at = 0; beam < count; beam++) {
      for (let i = 0; i < 2 * d; i++) out[at++] = rays.state[i * rays.stride + beam];
      this.load(beam);
      const [re, im] = determinantOf(this.z, d);
      const square = re * re + im * im;
      for (let i = 0; i < d * d; i++) {
        const determinant = this.cramerNumerator(Math.floor(i / d), i % d);
        out[at++] = (determinant[0] * re + determinant[1] * im) / square;
        out[at++] = (determinant[1] * re - determinant[0] * im) / square;
      }
      const size = amplitude[beam] / this.startAmplitude[beam] / Math.sqrt(Math.sqrt(square));
      const angle = action[beam] - Math.atan2(roots[rays.stride + beam], roots[beam]);
      const [cos, sin] = [size * Math.cos(angle), size * Math.sin(angle)];
      out[at++] = weights[2 * beam] * cos - weights[2 * beam + 1] * sin;
      out[at++] = weights[2 * beam] * sin + weights[2 * beam + 1] * cos;
    }
    return out;
  }

  /** M[i][j] det Z: the determinant of Z with its row j replaced by row i of Y. */
  private cramerNumerator(i: number, j: number): [number, number] {
    const row = 2 * this.dimension;
    this.replaced.set(this.z);
    for (let column = 0; column < row; column++) this.replaced[j * row + column] = this.y[i * row + column];
    return determinantOf(this.replaced, this.dimension);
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
    const [{ values }, { stride }] = [this.roots, this.rays];
    const last = values.slice();
    this.roots.follow();
    let leastCosine = 1;
    for (let beam = 0; beam < this.count; beam++) {
      const [re, im, nextRe, nextIm] = [last[beam], last[stride + beam], values[beam], values[stride + beam]];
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
      if (Number.isFinite(miss)) sum += launch.energyFractions[beam] * Math.min(1, miss) ** 2;
      weight += launch.energyFractions[beam];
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
