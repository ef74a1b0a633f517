// The longest time step with which the pilots stay close to those of a much finer run.
import { chooseStepCount } from '@frozenwave/rays';
import { isSingular, type RayStates } from '../estimate/aliasing.js';
import { mirrorsOfKinks } from '../estimate/paths.js';
import { type Dynamics, GaussianBundle, squaredShift } from '../propagate/bundle.js';
import { hermiteFactors } from '../propagate/hermite.js';
import { goldenFraction, type Pilots } from './husimi.js';
import { stepsAcross } from './resolving-step.js';
import { LATTICE, PILOTS, STEPS } from './tuning.js';

/** The pilots at one time. */
export interface Checkpoint extends RayStates {
  /** See `GaussianBundle.values`. */
  readonly values: Float64Array;
  /** m(Q) / m(q), up to `mostGain`; NaN for a lost ray. */
  readonly gains: Float64Array;
  readonly mostGain: number;
  /** Each pilot's fraction of the energy at this time; 0 for a lost or singular one. */
  readonly weights: Float64Array;
}

/** A gain past this is a ray on its way to infinity. */
const RUNAWAY_GAIN = 1e6;

/** When the pilots are compared, counted from the start of the leg: at some of the stops, between steps, and at the end. */
export function checkTimes(stops: readonly number[], duration: number, dense: boolean): number[] {
  const inside = stops.filter((stop) => stop > 0 && stop < duration);
  const some = inside.filter((_, index) => index % Math.ceil(inside.length / PILOTS.checks) === 0);
  const between = Array.from(
    { length: dense && duration > 0 ? PILOTS.checks : 0 },
    (_, i) => goldenFraction(i + 1) * duration,
  );
  return [...some, ...between, duration].toSorted((a, b) => a - b);
}

export function tracePilots(dynamics: Dynamics, pilots: Pilots, times: readonly number[]): Checkpoint[] {
  const bundle = new GaussianBundle(dynamics, pilots.start, pilots.weights);
  const { state, stride, dimension } = bundle.rays;
  return times.map((time) => {
    bundle.advance(time);
    const [values, raw] = [bundle.values(), bundle.amplitudes.gains(state)];
    const meanLog = pilots.weights.reduce(
      (sum, weight, ray) => sum + weight * (Math.log(Math.min(raw[ray], RUNAWAY_GAIN)) || 0),
      0,
    );
    const mostGain = LATTICE.gainRange * Math.exp(meanLog);
    const gains = raw.map((gain) => Math.min(gain, mostGain));
    const alive = (ray: number): boolean => Number.isFinite(values[values.length - stride + ray]);
    const energies = pilots.weights.map((weight, ray) => (alive(ray) ? weight * gains[ray] ** 2 : 0));
    const total = energies.reduce((sum, energy) => sum + energy, 0);
    const singular = (ray: number): boolean => isSingular(dynamics.branch, pilots.start, ray, dynamics.width);
    const weights = energies.map((energy, ray) => (singular(ray) ? 0 : energy / total || 0));
    return { state: state.slice(), stride, dimension, values, gains, mostGain, weights };
  });
}

/**
 * The pilots' values at `times` as the receivers get them: interpolated between steps that do not stop there.
 * No step resolves the jump of the amplitude at a plane, so a pilot that crosses one in that step gets its `exact` values.
 */
function interpolatePilots(
  dynamics: Dynamics,
  pilots: Pilots,
  times: readonly number[],
  exact: readonly Checkpoint[],
): Float64Array[] {
  const bundle = new GaussianBundle(dynamics, pilots.start, pilots.weights);
  const [mirrors, { stride }] = [mirrorsOfKinks(dynamics.branch), bundle.rays];
  const found: Float64Array[] = [];
  let last = bundle.knot(0);
  bundle.advance(times[times.length - 1], (time) => {
    const [now, span] = [bundle.knot(time), time - last.time];
    while (times[found.length] <= time) {
      const [a, b, c, d] = hermiteFactors((times[found.length] - last.time) / span, span);
      const crosses = (ray: number): boolean =>
        mirrors.some((mirror) => {
          const at = mirror.axis * stride + ray;
          return mirror.cellOf(last.values[at]) !== mirror.cellOf(now.values[at]);
        });
      const { values } = exact[found.length];
      found.push(
        now.values.map((end, i) =>
          crosses(i % stride) ? values[i] : a * last.values[i] + b * last.slopes[i] + c * end + d * now.slopes[i],
        ),
      );
    }
    last = now;
  });
  return found;
}

/** The relative distance between the field of these Gaussians and that of the checkpoint's. No two differ by more than 2. */
function distance(values: Float64Array, exact: Checkpoint, width: number): number {
  const error = values.map((value, i) => value - exact.values[i]);
  const amplitude = (rows: Float64Array, ray: number): number =>
    rows[rows.length - 2 * exact.stride + ray] ** 2 + rows[rows.length - exact.stride + ray] ** 2;
  const sum = exact.weights.reduce((total, weight, ray) => {
    const squared = squaredShift(exact, error, ray, width) + amplitude(error, ray) / amplitude(exact.values, ray);
    return total + weight * (squared < 4 ? squared : 4);
  }, 0);
  return Math.sqrt(sum);
}

export interface StepRequest extends Pick<Dynamics, 'branch' | 'integrator' | 'width'> {
  readonly pilots: Pilots;
  /** From `checkTimes`. */
  readonly times: readonly number[];
  /** Whether receivers will interpolate between the steps. */
  readonly dense: boolean;
  readonly budget: number;
  readonly forced?: number;
  readonly mostSteps?: number;
  /** A step that is known to resolve the medium. */
  readonly resolvingStep?: number;
}

/** The step, the relative error that it makes, and the pilots of the finer run. A missed turn of det Z counts as error. */
export function chooseStep(request: StepRequest): { dynamics: Dynamics; error: number; checkpoints: Checkpoint[] } {
  const { branch, integrator, width, pilots, times, dense, budget, forced } = request;
  const duration = times[times.length - 1];
  const withStep = (step: number): Dynamics => ({ branch, integrator, width, step, errorRate: budget / duration });
  if (duration === 0)
    return { dynamics: withStep(forced ?? 1), error: 0, checkpoints: tracePilots(withStep(1), pilots, times) };
  const { steps, error, reference } = chooseStepCount({
    order: integrator.order,
    budget,
    resolving: Math.max(
      stepsAcross(request, pilots, duration),
      Math.ceil(duration / (request.resolvingStep ?? duration) - 1e-9),
    ),
    fewest: dense && mirrorsOfKinks(branch).length > 0 ? stepsAcross(request, pilots, duration) : 1,
    most: request.mostSteps ?? STEPS.most,
    forced: forced && Math.ceil(duration / forced - 1e-9),
    reference: (count) => tracePilots(withStep(duration / count), pilots, times),
    error(count, exact) {
      const dynamics = withStep(duration / count);
      const found = dense
        ? interpolatePilots(dynamics, pilots, times, exact)
        : [tracePilots(dynamics, pilots, [duration])[0].values];
      return Math.max(
        ...exact.slice(-found.length).map((checkpoint, index) => distance(found[index], checkpoint, width)),
      );
    },
  });
  return { dynamics: withStep(forced ?? duration / steps), error, checkpoints: reference };
}
