/** How to judge a number of equal steps, by tracing a few pilot rays with it. */
export interface StepTrial<Reference> {
  /** That of the integrator. */
  readonly order: number;
  /** The relative error that the steps may make. */
  readonly budget: number;
  /** So many steps resolve the medium. The reference takes no fewer. */
  readonly resolving: number;
  readonly fewest?: number;
  readonly most: number;
  /** The user's own choice, which is only assessed. */
  readonly forced?: number;
  reference(steps: number): Reference;
  /** The relative error of a run with this many steps, against a reference with far more. */
  error(steps: number, reference: Reference): number;
}

/** The search starts from so few steps that smooth media need no second reference. */
const FIRST_STEPS = 4;
/** The order predicts the error only near the answer, so one try multiplies the steps by at most this. */
const MOST_GROWTH = 4;
/** A prediction aims this much past the budget, so that it seldom falls just short. */
const OVERSHOOT = 1.05;
/** Fewer steps are tried once, if they promise to cut the work to this fraction. */
const WORTH_A_RETRY = 0.85;
/** A reference has this many times the steps under trial, and is renewed at half that. */
const REFERENCE_RATIO = 3;
/** Rays in a rough medium converge more slowly than the order says: after this many tries, each adds at least half. */
const TRUSTED_TRIES = 5;
/** Past this many steps, an error that falls more slowly than their root comes from rays that no step resolves. */
const STEPS_TO_STALL = 256;

/** The fewest steps that keep the pilots within the budget of a much finer run. */
export function chooseStepCount<Reference>(trial: StepTrial<Reference>): {
  steps: number;
  error: number;
  reference: Reference;
} {
  const { order, budget, fewest = 1, most, forced } = trial;
  let [steps, fine] = [
    forced ?? Math.min(most, Math.max(fewest, FIRST_STEPS, Math.ceil(trial.resolving / MOST_GROWTH ** 2))),
    trial.resolving,
  ];
  let reference: Reference | undefined;
  let [lastMerit, shrunk] = [Infinity, false];
  for (let tries = 0; ; tries++) {
    if (REFERENCE_RATIO * steps > 2 * fine && fine < 2 * most)
      [fine, reference] = [Math.min(2 * most, REFERENCE_RATIO * steps), undefined];
    const error = trial.error(steps, (reference ??= trial.reference(fine)));
    const growth = Number.isNaN(error)
      ? MOST_GROWTH
      : Math.min(MOST_GROWTH, OVERSHOOT * (error / budget) ** (1 / order));
    const wanted = Math.min(most, Math.max(fewest, Math.ceil(steps * growth)));
    const merit = error * Math.sqrt(steps);
    const done =
      error <= budget
        ? shrunk || wanted > WORTH_A_RETRY * steps
        : steps === most || (steps > Math.max(STEPS_TO_STALL, 2 * trial.resolving) && merit > lastMerit);
    if (forced || done) return { steps, error, reference };
    if (error <= budget) shrunk = true;
    else lastMerit = merit;
    steps =
      error <= budget || tries < TRUSTED_TRIES ? wanted : Math.min(most, Math.max(wanted, Math.ceil(1.5 * steps)));
  }
}
