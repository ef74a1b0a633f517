import { type Branch, evaluateAt } from '@frozenwave/core';
import { Flight, hermiteFactors, type Motion } from '../trace/flight.js';
import type { Pilots } from './cloud.js';
import { isSingular, type Jacobians } from './stretch.js';

/** The pilots at one time, from a run with a much shorter step than is needed. */
export interface Checkpoint extends Jacobians {
  readonly time: number;
  readonly node: Float64Array;
  /** m(Q) / m(q), up to `mostGain`; NaN for a lost ray. */
  readonly gains: Float64Array;
  readonly mostGain: number;
  /** Each pilot's part of the energy at this time; 0 for a lost or singular one. */
  readonly shares: Float64Array;
}

export interface StepChoice {
  readonly step: number;
  /** The relative error in the field that it makes. */
  readonly error: number;
  readonly checkpoints: readonly Checkpoint[];
}

export function mostGainOf({ checkpoints }: StepChoice): number {
  return Math.max(...checkpoints.map(({ mostGain }) => mostGain));
}

/** A ray that runs off to infinity may gain without bound. It weighs at most this much more than a typical one. */
const GAIN_RANGE = 5;

/** The energy-weighted speed at which the pilots set out. */
export function typicalSpeed({ hamiltonian }: Branch, { start, shares }: Pilots): number {
  const d = hamiltonian.arity / 2;
  const jet = evaluateAt(hamiltonian, start, 1);
  const speedOf = (ray: number): number =>
    Math.hypot(...Array.from({ length: d }, (_, axis) => jet[(1 + d + axis) * start.count + ray]));
  return shares.reduce((sum, share, ray) => sum + share * (speedOf(ray) || 0), 0);
}

/** Steps short enough that no feature of the medium as wide as a Gaussian can slip between their stages. */
export function resolvingSteps(distance: number, width: number): number {
  return Math.min(512, Math.max(16, Math.ceil(distance / (1.5 * width)) || 0));
}

export function flyTo(motion: Motion, pilots: Pilots, times: readonly number[]): Checkpoint[] {
  const flight = new Flight(motion, pilots.start, pilots.shares);
  return times.map((time) => {
    flight.advance(time);
    const { state, stride, dimension } = flight.rays;
    const node = flight.node();
    const raw = flight.gains();
    const mostGain =
      GAIN_RANGE *
      Math.exp(pilots.shares.reduce((sum, share, ray) => sum + share * (Math.log(Math.min(raw[ray], 1e6)) || 0), 0));
    const gains = raw.map((gain) => Math.min(gain, mostGain));
    const alive = (ray: number): boolean => Number.isFinite(node[node.length - stride + ray]);
    const energies = pilots.shares.map((share, ray) => (alive(ray) ? share * gains[ray] ** 2 : 0));
    const total = energies.reduce((sum, energy) => sum + energy, 0);
    return {
      time,
      state: state.slice(),
      stride,
      dimension,
      node,
      gains,
      mostGain,
      shares: energies.map((energy, ray) =>
        isSingular(motion.branch, pilots.start, ray, motion.width) ? 0 : energy / total || 0,
      ),
    };
  });
}

/** The nodes at `times` as the receivers see them: interpolated between steps that do not stop there. */
function interpolatedNodes(motion: Motion, pilots: Pilots, times: readonly number[]): Float64Array[] {
  const flight = new Flight(motion, pilots.start, pilots.shares);
  const nodes: Float64Array[] = [];
  let last = flight.knot(0);
  flight.advance(times[times.length - 1], (time) => {
    const now = flight.knot(time);
    const span = time - last.time;
    while (times[nodes.length] <= time) {
      const [a, b, c, d] = hermiteFactors((times[nodes.length] - last.time) / span, span);
      nodes.push(now.node.map((end, i) => a * last.node[i] + b * last.slope[i] + c * end + d * now.slope[i]));
    }
    last = now;
  });
  return nodes;
}

/** The relative distance between the field of these Gaussians and that of the checkpoint's. */
function distance(
  node: Float64Array,
  { node: exact, stride, dimension: d, shares }: Checkpoint,
  width: number,
): number {
  const sum = shares.reduce((total, share, ray) => {
    const at = (row: number): number => exact[row * stride + ray];
    const miss = (row: number): number => node[row * stride + ray] - at(row);
    let [phase, shift] = [miss(2 * d), 0];
    for (let axis = 0; axis < d; axis++) {
      phase -= at(d + axis) * miss(axis);
      shift += (miss(axis) / width) ** 2 + (miss(d + axis) * width) ** 2;
    }
    const amplitude = (miss(2 * d + 1) ** 2 + miss(2 * d + 2) ** 2) / (at(2 * d + 1) ** 2 + at(2 * d + 2) ** 2);
    const squared = phase * phase + shift / 2 + amplitude;
    return total + share * (squared < 4 ? squared : 4);
  }, 0);
  return Math.sqrt(sum);
}

export interface StepRequest {
  readonly motion: Omit<Motion, 'step'>;
  readonly pilots: Pilots;
  /** Ascending; the last is the end of the leg. */
  readonly times: readonly number[];
  /** Whether receivers will interpolate between the steps. */
  readonly dense: boolean;
  readonly budget: number;
  readonly forced?: number;
  readonly mostSteps?: number;
}

/** The longest step that keeps the pilots within the budget of a much finer run. A turn of det Z that is missed counts too. */
export function chooseStep({
  motion,
  pilots,
  times,
  dense,
  budget,
  forced,
  mostSteps = 4096,
}: StepRequest): StepChoice {
  const duration = times[times.length - 1];
  if (duration === 0) return { step: forced ?? 1, error: 0, checkpoints: flyTo({ ...motion, step: 1 }, pilots, times) };
  const fly = (steps: number, stops = times): Checkpoint[] =>
    flyTo({ ...motion, step: duration / steps }, pilots, stops);
  let fine = resolvingSteps(duration * typicalSpeed(motion.branch, pilots), motion.width);
  let checkpoints: Checkpoint[] | undefined;

  let steps = forced ? Math.ceil(duration / forced - 1e-9) : 4;
  let last = { steps: 0, error: Infinity };
  for (let tries = 0, shrunk = false; ; tries++) {
    if (steps > 0.6 * fine && fine < 2 * mostSteps)
      [fine, checkpoints] = [Math.min(2 * mostSteps, 3 * steps), undefined];
    const exact = (checkpoints ??= fly(fine));
    const error = dense
      ? Math.max(
          ...interpolatedNodes({ ...motion, step: duration / steps }, pilots, times).map((node, index) =>
            distance(node, exact[index], motion.width),
          ),
        )
      : distance(fly(steps, [duration])[0].node, exact[exact.length - 1], motion.width);
    if (forced) return { step: forced, error, checkpoints };

    const factor = 1.05 * (error / budget) ** (1 / motion.integrator.order);
    const wanted = Math.min(mostSteps, Math.max(1, Math.ceil(steps * Math.min(4, factor))));
    if (error <= budget) {
      if (shrunk || wanted > 0.85 * steps) return { step: duration / steps, error, checkpoints };
      shrunk = true;
      steps = wanted;
    } else if (steps === mostSteps || (steps > 256 && error * steps ** 0.5 > last.error * last.steps ** 0.5)) {
      // The second case: what is left comes from rays that no step resolves.
      return { step: duration / steps, error, checkpoints };
    } else {
      last = { steps, error };
      // Rays in a rough medium converge more slowly than the order says.
      steps = tries < 5 ? wanted : Math.min(mostSteps, Math.max(wanted, Math.ceil(1.5 * steps)));
    }
  }
}
