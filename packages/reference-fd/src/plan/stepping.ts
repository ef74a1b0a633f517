// The time step, and the precision that it needs.
import { discreteWavenumber } from '../stencil.js';
import { Clock } from '../time/clock.js';
import type { Precision } from '../workspace.js';
import { BUDGET } from './budget.js';
import { levelsOf, type Setup } from './setup.js';

/** The time step, as a fraction of the stability limit. */
const COURANT = 0.97;
/** What one tick costs for a snapshot and for a receiver, in steps of a typical mesh. */
const [SNAPSHOT_STEPS, RECEIVER_STEPS] = [1 / 4, 1 / 500];

/** The phase error of plain leapfrog is frequency duration (frequency step)^2 / 24. */
export function leapfrogError({ bounds, problem }: Setup, step: number): number {
  const frequency = (bounds.frequency * bounds.wavenumberAt(0.1)) / bounds.wavenumber;
  return ((frequency * problem.duration + 2) * (frequency * step) ** 2) / 24;
}

/** The clock for a discrete operator whose eigenvalues lie between `shift` and `shift + spread`. */
export function clockFor(setup: Setup, spread: number, shift: number): Clock {
  const { problem, options, tolerance } = setup;
  const corrected = options.scheme === 'chebyshev';
  const accurate = corrected ? Infinity : Math.sqrt((BUDGET.leapfrog * tolerance) / leapfrogError(setup, 1));
  const step = options.timeStep ?? Math.min(accurate, (COURANT * 2) / Math.sqrt(spread));
  const law = { timeOrder: problem.equation.timeOrder, corrected, step, shift };
  return Clock.cheapest(
    law,
    levelsOf(setup, shift),
    problem.duration,
    {
      snapshots: SNAPSHOT_STEPS * problem.times.length,
      receivers: RECEIVER_STEPS * (problem.receivers?.points.count ?? 0),
    },
    BUDGET.filter * tolerance,
  );
}

/** The clock as far as the bounds tell, before the medium is sampled on the mesh. */
export function estimatedClock(setup: Setup, spacing: readonly number[]): Clock {
  const { problem, bounds, stencil, typical } = setup;
  const nyquist = discreteWavenumber(stencil, Math.PI);
  const laplacian = spacing.reduce((sum, step) => sum + (nyquist / step) ** 2, 0);
  const spread =
    problem.equation.timeOrder === 2 ? bounds.fastest ** 2 * laplacian : typical.symbol * laplacian + levelsOf(setup);
  return clockFor(setup, spread, bounds.lowestFrequency);
}

/** In float32, rounded coefficients shift every phase, and rounded sums add noise that the slow modes gather. */
export function precisionFor(setup: Setup, clock: Clock, layered: boolean): Precision {
  const { problem, options, tolerance } = setup;
  if (options.precision !== 'auto') return options.precision;
  const steps = clock.window(problem.duration)[1] * clock.stride;
  const angle = clock.law.step * Math.sqrt(levelsOf(setup));
  // A layer does not damp a steady drift, which rounding starts and a long trace adds up.
  const drift = layered ? 0.1 * steps * Math.sqrt(steps * angle) : 0;
  // Nor does anything hold back the eddies that it starts in a fluid.
  const eddies = setup.hasFluid ? steps ** 1.5 : 0;
  const error = 6e-8 * (drift + eddies + steps * angle + (4 * Math.sqrt(steps)) / angle + 1 / angle ** 2);
  // The noise is spread evenly, so it weighs more where the medium has weakened the wave. It does so most in 1-D.
  return error * setup.bounds.gain ** (1 / problem.dimension) <= BUDGET.rounding * tolerance ? 'float32' : 'float64';
}
