import { type Box, defineTask, type Integrator, type Points, type SmoothFunction } from '@frozenwave/core';
import { reviveFunction } from '@frozenwave/functions';
import { recordLength } from '@frozenwave/gaussians';
import { reviveIntegrator } from '@frozenwave/integrators';
import { ghostEnergy, gram, isSingular, scaledJacobian } from '../plan/stretch.js';
import { Flight, type Motion } from './flight.js';
import { type Listening, Recorder } from './receivers.js';

/** One leg's work on a batch of Gaussians. Times count from the start of the leg. */
export interface TraceJob<M = Motion> {
  readonly motion: M;
  /** Records (q, k, weight), as in a `GaussianSum`. */
  readonly seeds: Float64Array;
  /** When the Gaussians are wanted, ascending. */
  readonly stops: readonly number[];
  readonly duration: number;
  readonly latticeSteps: readonly number[];
  readonly mostGain: number;
  readonly listening?: Listening;
  /** The box of the user's grid. */
  readonly view?: Box;
}

/** Sums over the Gaussians at one stop, each weighed by its energy, |weight m(Q) / m(q)|^2. */
export interface Tally {
  energy: number;
  /** The lattice's squared quadrature error. */
  ghosts: number;
  /** The same for the Gaussians near k = 0, for which no lattice will do. */
  singular: number;
  /** The part that is centred in or near the view. */
  inView: number;
  /** The starting energy of those that met an invalid medium or ran off to infinity. */
  lost: number;
}

export interface TraceResult {
  readonly count: number;
  /** For each stop, the records of the Gaussians that are not lost. */
  readonly records: Float64Array[];
  /** For each stop, and then for the end of the leg. */
  readonly tallies: Tally[];
  readonly traces?: Float64Array;
}

/** Rays in one bundle: few enough that the stages stay in the cache, and an odd number of cache lines a row. */
export const BUNDLE = 104;

interface Bundle {
  readonly start: Points;
  /** Interleaved. */
  readonly weights: Float64Array;
  readonly energies: Float64Array;
}

export function unpack(records: Float64Array, dimension: number): Bundle {
  const length = recordLength(dimension);
  const count = records.length / length;
  const coordinates = new Float64Array(2 * dimension * count);
  const weights = new Float64Array(2 * count);
  const energies = new Float64Array(count);
  for (let ray = 0, at = 0; ray < count; ray++) {
    for (let row = 0; row < 2 * dimension; row++) coordinates[row * count + ray] = records[at++];
    weights[2 * ray] = records[at++];
    weights[2 * ray + 1] = records[at++];
    energies[ray] = weights[2 * ray] ** 2 + weights[2 * ray + 1] ** 2;
  }
  return { start: { count, coordinates }, weights, energies };
}

/** Writes the flight's Gaussians to `out` from `filled` on, and returns the new fill. */
function harvest(flight: Flight, weights: Float64Array, out: Float64Array, filled: number): number {
  const { count, stride, dimension } = flight.rays;
  const n = 2 * dimension;
  const node = flight.node();
  for (let ray = 0; ray < count; ray++) {
    let probe = 0;
    for (let row = 0; row < n; row++) probe += out[filled + row] = node[row * stride + ray];
    const [aRe, aIm] = [node[(n + 1) * stride + ray], node[(n + 2) * stride + ray]];
    const re = aRe * weights[2 * ray] - aIm * weights[2 * ray + 1];
    const im = aRe * weights[2 * ray + 1] + aIm * weights[2 * ray];
    const [cosine, sine] = [Math.cos(node[n * stride + ray]), Math.sin(node[n * stride + ray])];
    probe += out[filled + n] = re * cosine - im * sine;
    probe += out[filled + n + 1] = re * sine + im * cosine;
    if (Number.isFinite(probe)) filled += n + 2;
  }
  return filled;
}

function addToTally(
  tally: Tally,
  flight: Flight,
  { start, energies }: Bundle,
  { motion, latticeSteps, mostGain, view }: TraceJob,
): void {
  const { count, stride, dimension, state } = flight.rays;
  const n = 2 * dimension;
  const gains = flight.gains();
  const matrix = new Float64Array(n * n);
  const margin = 2 * motion.width;
  for (let ray = 0; ray < count; ray++) {
    scaledJacobian(flight.rays, ray, motion.width, matrix);
    let ghosts = 0;
    for (let axis = 0; axis < n; axis++) ghosts += ghostEnergy(latticeSteps[axis], gram(matrix, n, axis, axis));
    if (!Number.isFinite(gains[ray] + ghosts)) {
      tally.lost += energies[ray];
      continue;
    }
    let seen = view !== undefined;
    for (let axis = 0; view && axis < dimension; axis++)
      seen &&=
        state[axis * stride + ray] > view.min[axis] - margin && state[axis * stride + ray] < view.max[axis] + margin;
    const energy = energies[ray] * (seen ? gains[ray] : Math.min(gains[ray], mostGain)) ** 2;
    tally.energy += energy;
    if (isSingular(motion.branch, start, ray, motion.width)) tally.singular += energy * Math.min(1, ghosts);
    else tally.ghosts += energy * ghosts;
    if (seen) tally.inView += energy;
  }
}

export const emptyTally = (): Tally => ({ energy: 0, ghosts: 0, singular: 0, inView: 0, lost: 0 });

function trace(job: TraceJob): TraceResult {
  const { motion, seeds, stops, duration, listening } = job;
  const dimension = motion.branch.amplitude.arity;
  const length = recordLength(dimension);
  const records = stops.map(() => new Float64Array(seeds.length));
  const fills = stops.map(() => 0);
  const tallies = [...stops, duration].map(emptyTally);
  const traces = listening && new Float64Array(2 * listening.count * listening.samples);

  let crew: { flight: Flight; recorder?: Recorder } | undefined;
  for (let first = 0; first < seeds.length; first += BUNDLE * length) {
    const bundle = unpack(seeds.subarray(first, first + BUNDLE * length), dimension);
    const { start, weights, energies } = bundle;
    if (crew?.flight.rays.count === start.count) crew.flight.restart(start, energies);
    else {
      const flight = new Flight(motion, start, energies);
      crew = { flight, recorder: listening && new Recorder(flight, motion.width, listening, traces!) };
    }
    const { flight, recorder } = crew;
    recorder?.begin(weights);
    const onStep = recorder && ((time: number): void => recorder.record(time, time === duration));
    stops.forEach((stop, index) => {
      flight.advance(stop, onStep);
      fills[index] = harvest(flight, weights, records[index], fills[index]);
      addToTally(tallies[index], flight, bundle, job);
    });
    if (stops.at(-1) !== duration) {
      flight.advance(duration, onStep);
      addToTally(tallies[stops.length], flight, bundle, job);
    }
    if (duration === 0) onStep?.(0);
  }
  return {
    count: seeds.length / length,
    records: records.map((list, index) => list.subarray(0, fills[index])),
    tallies,
    traces,
  };
}

/** A motion with cloneable data in place of its functions. */
type PortableMotion = Omit<Motion, 'branch' | 'integrator'> & {
  readonly parts: { hamiltonian: unknown; amplitude: unknown; homogeneous: boolean; integrator: unknown };
};

/** The motion in a form that crosses to a worker, or the name of the part that cannot. */
export function portableMotion({ branch, integrator, ...numbers }: Motion): PortableMotion | string {
  const stays = (part: SmoothFunction | Integrator): boolean => part.portable === undefined;
  if (stays(branch.hamiltonian) || stays(branch.amplitude)) return 'The medium or the equation';
  if (stays(integrator)) return 'The integrator';
  const { hamiltonian, amplitude, homogeneous } = branch;
  return {
    ...numbers,
    parts: {
      hamiltonian: hamiltonian.portable,
      amplitude: amplitude.portable,
      homogeneous,
      integrator: integrator.portable,
    },
  };
}

function revived({ parts, ...numbers }: PortableMotion): Motion {
  const branch = {
    hamiltonian: reviveFunction(parts.hamiltonian),
    amplitude: reviveFunction(parts.amplitude),
    homogeneous: parts.homogeneous,
  };
  return { ...numbers, branch, integrator: reviveIntegrator(parts.integrator) };
}

export const traceTask = defineTask<TraceJob<Motion | PortableMotion>, TraceResult>({
  name: 'fga.trace',
  module: import.meta.url,
  run: (job) => trace({ ...job, motion: 'parts' in job.motion ? revived(job.motion) : job.motion }),
  transfer: ({ records, traces }) =>
    [...records, ...(traces ? [traces] : [])].map((list) => list.buffer as ArrayBuffer),
});
