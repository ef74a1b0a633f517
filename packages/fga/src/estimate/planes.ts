// What reflection adds to FGA's error. Where the medium has a gradient across a plane, its mirror image has a kink, which
// acts on a wave as a lens exp(i gamma z^2 / 2), with gamma = J / v: J is the jump of dH/dz, and v the normal velocity.
// With s a Gaussian's width and k its normal wavenumber, the errors are
//   for good, at each reflection:      (gamma / k^2) (1 + gamma s^2), which is large where the ray grazes;
//   within a width of the plane:       gamma s^2, since a Gaussian there takes its curvature from one side only.
// A kink of the amplitude m adds (J_m / k) and J_m s to those, with J_m the jump of d log(m)/dz.
import {
  type Boundary,
  depthInside,
  evaluateAt,
  hessianRow,
  pointAt,
  pointsFrom,
  type Problem,
  REAL_OPERATIONS,
} from '@frozenwave/core';
import type { UnfoldedBranch } from '@frozenwave/rays';
import { PLANES } from '../plan/tuning.js';
import { type Probe, worstMean } from '../plan/visibility.js';
import { mirrorsOfKinks, piecesOf, type RayPaths } from './paths.js';

/** A point of a ray as one plane sees it. */
interface Approach {
  readonly type: Boundary['type'];
  readonly time: number;
  readonly depth: number;
  readonly kink: number;
  readonly amplitudeKink: number;
  readonly velocity: number;
  readonly wavenumber: number;
  /** d^2 H / dk^2 along the normal, and the squared sine of the angle between K and the normal. */
  readonly dispersion: number;
  readonly slant: number;
}

/** A Gaussian's width at a time. */
interface GaussianShape {
  readonly widthAt: (time: number) => number;
  /** In a fan that lies only across the ray, and the ray stands for the wave in its whole Fresnel zone, of this radius. */
  readonly zoneAt?: (time: number) => number;
}

/** A medium may have no derivatives on a plane, so they are taken at this fraction of a ray's mean depth. */
const JUST_INSIDE = 1e-9;

/** So many widths from a plane, a Gaussian's density on it is 1e-8 of its peak. */
const FAR_ZONES = 6;

function approachesTo(plane: Boundary, branch: UnfoldedBranch, points: readonly number[][]): Approach[] {
  const { hamiltonian, amplitude } = branch.unfolding!.interior;
  const [{ axis, at }, d, count] = [plane, amplitude.arity, points.length];
  const inside = at + JUST_INSIDE * (points.reduce((sum, point) => sum + point[axis], 0) / count - at);
  const feet = points.map((point) => point.slice(0, -1).with(axis, inside));
  const jet = evaluateAt(hamiltonian, pointsFrom(feet), 2);
  const m = evaluateAt(amplitude, pointsFrom(feet.map((foot) => foot.slice(0, d))), 1);
  return points.map((point, i) => ({
    type: plane.type,
    time: point[2 * d],
    depth: Math.max(0, depthInside(plane, point[axis])),
    kink: 2 * Math.abs(jet[(1 + axis) * count + i]) || 0,
    amplitudeKink: 2 * Math.abs(m[(1 + axis) * count + i] / m[i]) || 0,
    velocity: jet[(1 + d + axis) * count + i],
    wavenumber: point[d + axis],
    dispersion: jet[hessianRow(2 * d, d + axis, d + axis) * count + i],
    slant: 1 - (point[d + axis] / Math.hypot(...point.slice(d, 2 * d))) ** 2 || 0,
  }));
}

/** A Gaussian spans wavenumbers of 1 / width, so neither its normal velocity nor its wavenumber counts as less. */
const lensOf = ({ kink, velocity, dispersion }: Approach, width: number): number =>
  kink / Math.hypot(velocity, dispersion / width) || 0;

/** The lasting error for each unit of time and of density on the plane. The wave's normal wavenumber is known to 1 / `zone`. */
function lastingRate(at: Approach, width: number, zone: number, inFan: boolean): number {
  const grazing = inFan && at.type === 'rigid' ? PLANES.grazingRigidFan : PLANES.grazing;
  const squared = at.wavenumber ** 2 + zone ** -2;
  const speed = Math.hypot(at.velocity, at.dispersion / zone);
  const ofLens = (at.kink / squared) * (grazing + PLANES.focusing * lensOf(at, zone) * width * width);
  return ofLens + (PLANES.amplitude[at.type] * at.amplitudeKink * speed) / Math.sqrt(squared) || 0;
}

/** The mean density on the plane of a Gaussian whose depth goes evenly from `from` to `to`. */
function densityOnPlane(from: number, to: number, width: number): number {
  const [a, b] = [from, to].map((depth) => depth / (Math.SQRT2 * width));
  if (Math.abs(b - a) < 1e-3) return Math.exp(-a * b) / (Math.sqrt(2 * Math.PI) * width);
  return (REAL_OPERATIONS.erfc(a) - REAL_OPERATIONS.erfc(b)) / (2 * (to - from));
}

/** What the way between two approaches adds for good. */
function lastingError(from: Approach, to: Approach, { widthAt, zoneAt }: GaussianShape): number {
  const [middle, nearer] = [(from.time + to.time) / 2, from.depth < to.depth ? from : to];
  const zone = (zoneAt ?? widthAt)(middle);
  if (nearer.depth > FAR_ZONES * zone) return 0;
  const dwell = (to.time - from.time) * densityOnPlane(from.depth, to.depth, zone);
  return dwell > 0 ? dwell * lastingRate(nearer, widthAt(middle), zone, !!zoneAt) : 0;
}

function passingError(at: Approach, depth: number, { zoneAt }: GaussianShape, width: number): number {
  const normal = width * (zoneAt ? Math.sqrt(at.slant) : 1);
  const ofAmplitude = zoneAt ? 0 : PLANES.passing.amplitude * at.amplitudeKink;
  const size = (PLANES.passing.lens * lensOf(at, width) * normal + ofAmplitude) * normal;
  return size * Math.exp(-((depth / (PLANES.layer * normal)) ** 2) / 2) || 0;
}

const spreadOver = <T>(list: readonly T[]): T[] =>
  list.filter((_, index) => index % Math.ceil(list.length / PLANES.outputs) === 0);

export class PlaneErrors {
  private readonly planes: readonly Boundary[];
  /** For each ray and each plane, its approaches in order of time. */
  private readonly approaches: Approach[][][];

  private constructor(branch: UnfoldedBranch, paths: RayPaths) {
    this.planes = mirrorsOfKinks(branch).flatMap(({ lower, upper }) => [lower, upper].filter((plane) => !!plane));
    this.approaches = Array.from(paths.weights, (_, ray) => {
      const points = piecesOf(branch, paths, ray).flatMap((piece) =>
        piece.points.map((point, index) => [...point, piece.times[index]]),
      );
      return points.length > 0 ? this.planes.map((plane) => approachesTo(plane, branch, points)) : [];
    });
  }

  /** Nothing where reflection is exact. */
  static of(branch: UnfoldedBranch, paths: () => RayPaths): PlaneErrors | undefined {
    return mirrorsOfKinks(branch).length > 0 ? new PlaneErrors(branch, paths()) : undefined;
  }

  /** The error that a ray's Gaussian has taken on for good by each of `times`, which ascend. */
  lasting(ray: number, times: readonly number[], shape: GaussianShape): number[] {
    const errors = times.map(() => 0);
    for (const list of this.approaches[ray]) {
      for (let index = 0, sum = 0, next = 1; index < times.length; index++) {
        for (; next < list.length && list[next - 1].time < times[index]; next++)
          sum += lastingError(list[next - 1], list[next], shape);
        errors[index] += sum;
      }
    }
    return errors;
  }

  /** The error that it has at this time for being near a plane. */
  passing(ray: number, time: number, shape: GaussianShape): number {
    let squared = 0;
    for (const list of this.approaches[ray]) {
      let next = 0;
      while (next < list.length && list[next].time <= time) next++;
      const [from, to] = [list[Math.max(0, next - 1)], list[Math.min(next, list.length - 1)]];
      const depth =
        to === from
          ? from.depth
          : from.depth + ((time - from.time) / (to.time - from.time) || 0) * (to.depth - from.depth);
      squared += passingError(from, depth, shape, shape.widthAt(time)) ** 2;
    }
    return Math.sqrt(squared);
  }

  /** The same for a receiver at `point`, at the worst of the ray's reflections. */
  private atReceiver(ray: number, point: readonly number[], shape: GaussianShape): number {
    let worst = 0;
    this.approaches[ray].forEach((list, index) => {
      const depth = depthInside(this.planes[index], point[this.planes[index].axis]);
      for (const at of list)
        worst = Math.max(worst, passingError(at, Math.max(at.depth, depth), shape, shape.widthAt(at.time)));
    });
    return worst;
  }

  /**
   * For each possible duration of a leg that starts at `start`, in ascending order: the leg's `own` relative error, and
   * that which is to come `inAll` up to the longest of them. No shorter leg escapes a reflection.
   */
  ofLeg(
    problem: Problem,
    start: number,
    durations: readonly number[],
    weights: Float64Array,
    width: number,
  ): { own: number; inAll: number }[] {
    const shape = { widthAt: () => width };
    const mean = (error: (ray: number) => number): number =>
      weights.reduce((sum, weight, ray) => sum + weight * Math.min(1, error(ray) ** 2), 0);
    const passing = (time: number): number => mean((ray) => this.passing(ray, time, shape));
    const lasting = Array.from(weights, (_, ray) => this.lasting(ray, durations, shape));
    const stops = spreadOver(problem.times.map((time) => time - start).filter((time) => time > 0));
    const atStops = stops.map(passing);
    const { points } = problem.receivers ?? {};
    const receivers = points ? spreadOver([...Array(points.count).keys()]).map((index) => pointAt(points, index)) : [];
    const atReceivers = receivers.reduce((sum, point) => sum + mean((ray) => this.atReceiver(ray, point, shape)), 0);
    const upTo = durations.map((duration, index) => {
      const seen = Math.max(atReceivers / receivers.length || 0, ...atStops.filter((_, i) => stops[i] <= duration));
      return mean((ray) => lasting[ray][index]) + seen;
    });
    return durations.map((duration, index) => {
      // What a leg starts from, and what the next one does, keeps the error of that moment.
      const kept = passing(0) + (start + duration < problem.duration ? passing(duration) : 0);
      return { own: Math.sqrt(upTo[index] + kept), inAll: Math.sqrt(upTo.at(-1)! + kept) };
    });
  }

  /** The relative error of a fan whose probes are the rays, for the target where it is worst. */
  ofFan(probes: readonly Probe[], zoneAt: (time: number) => number, aperture: number): number {
    const shape = { widthAt: (time: number) => Math.sqrt(aperture) * zoneAt(time), zoneAt };
    return worstMean(probes, (ray, arrivals) => {
      const times = arrivals.map(({ time }) => time);
      const lasting = this.lasting(ray, times, shape);
      return times.map((time, index) => Math.hypot(lasting[index], this.passing(ray, time, shape)));
    });
  }
}
