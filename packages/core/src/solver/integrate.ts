import type { Stepper } from '../contracts/integrator.js';

export interface StepControl {
  /** The largest step. A fixed-step scheme divides the interval evenly into steps no longer than this. */
  readonly step: number;
  /** For an embedded pair: the size of an error estimate, as a multiple of what a step of this length may make. */
  errorRatio?(error: Float64Array, step: number): number;
  /** Called after each accepted step. */
  onStep?(time: number): void;
}

/** An adaptive step stops shrinking here, so that one ODE that blows up cannot stall its batch. */
const SMALLEST_SHARE = 1 / 256;

/** Advances `state` from `from` to `to`, adapting the step if the stepper estimates its error. */
export function integrate(
  stepper: Stepper,
  order: number,
  state: Float64Array,
  from: number,
  to: number,
  control: StepControl,
): void {
  let before: Float64Array | undefined = control.errorRatio && state.slice();
  let longest = control.step;
  for (let time = from; time < to;) {
    const stepsLeft = Math.max(1, Math.ceil((to - time) / longest - 1e-9));
    const step = (to - time) / stepsLeft;
    const error = stepper(state, time, step);
    if (!error) before = undefined;
    if (error && before && control.errorRatio) {
      const ratio = control.errorRatio(error, step);
      const floor = control.step * SMALLEST_SHARE;
      // The error for each unit of time of the embedded scheme goes as step^(order - 1).
      const factor = Number.isNaN(ratio) ? 0.2 : Math.min(4, Math.max(0.2, 0.9 * ratio ** (-1 / (order - 1))));
      longest = Math.min(control.step, Math.max(floor, step * factor));
      if (!(ratio <= 1) && step > floor * 1.001) {
        state.set(before);
        continue;
      }
      before.set(state);
    }
    time = stepsLeft === 1 ? to : time + step;
    control.onStep?.(time);
  }
}
