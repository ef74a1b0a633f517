// A step that resolves the medium: one with which rays keep their frequency.
import { type Branch, evaluateAt } from '@frozenwave/core';
import { RayBundle } from '@frozenwave/rays';
import type { Dynamics } from '../propagate/bundle.js';
import type { Pilots } from './husimi.js';
import { PROBES, STEPS } from './tuning.js';

type Motion = Pick<Dynamics, 'branch' | 'integrator' | 'width'>;

/** The energy-weighted speed at which the pilots set out. */
export function typicalSpeed({ hamiltonian }: Branch, { start, weights }: Pilots): number {
  const d = hamiltonian.arity / 2;
  const jet = evaluateAt(hamiltonian, start, 1);
  const speedOf = (ray: number): number =>
    Math.hypot(...Array.from({ length: d }, (_, axis) => jet[(1 + d + axis) * start.count + ray]));
  return weights.reduce((sum, weight, ray) => sum + weight * (speedOf(ray) || 0), 0);
}

/** Steps short enough that no feature of the medium as wide as a Gaussian can slip between their stages. */
export function stepsAcross({ branch, width }: Motion, pilots: Pilots, duration: number): number {
  return Math.min(
    STEPS.patient,
    Math.max(STEPS.fewest, Math.ceil((duration * typicalSpeed(branch, pilots)) / (STEPS.widths * width)) || 0),
  );
}

/**
 * The mean drift of the frequency. Past `STEPS.patient` steps, each ray's worst few are left out, since no step resolves
 * a jump or a ray that runs off to infinity. A ray that is lost in its first steps may have blown up, and drifts without bound.
 */
function driftOf({ branch, integrator }: Motion, pilots: Pilots, duration: number, steps: number): number {
  const rays = new RayBundle(branch.hamiltonian, integrator, pilots.start, 0);
  const frequencies = (): Float64Array =>
    evaluateAt(branch.hamiltonian, { count: rays.stride, coordinates: rays.state });
  const history = [frequencies()];
  const patient = steps < STEPS.patient;
  rays.advance(duration, { step: duration / steps, onStep: patient ? undefined : () => history.push(frequencies()) });
  if (patient) history.push(frequencies());
  return pilots.weights.reduce((sum, weight, ray) => {
    if (!Number.isFinite(history[0][ray])) return sum;
    const changes = history
      .slice(1)
      .map((now, step) => now[ray] - history[step][ray])
      .filter(Number.isFinite);
    if (changes.length < Math.min(history.length - 1, STEPS.fewest)) return sum + weight / duration;
    const kept = patient
      ? changes
      : changes.sort((a, b) => Math.abs(a) - Math.abs(b)).slice(0, -Math.ceil(STEPS.outlying * changes.length));
    return sum + weight * Math.abs(kept.reduce((total, change) => total + change, 0));
  }, 0);
}

/** At most `mostSteps` of them. If those do not reach `wanted`, the `duration` is shorter. */
export function resolvingStep(
  motion: Motion,
  pilots: Pilots,
  wanted: number,
  mostSteps: number,
): { step: number; duration: number } {
  let [steps, duration] = [stepsAcross(motion, pilots, wanted), wanted];
  while (
    duration > wanted * STEPS.shortestPart &&
    driftOf(motion, pilots, duration, steps) * duration >= PROBES.drift
  ) {
    if (steps < mostSteps) steps = Math.min(2 * steps, steps < STEPS.patient ? STEPS.patient : mostSteps, mostSteps);
    else duration /= 2;
  }
  return { step: duration / steps, duration };
}
