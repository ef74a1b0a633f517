/** A batch of ODEs y' = f(t, y), all held in one array of `size` numbers. */
export interface OdeSystem {
  readonly size: number;
  derivative(time: number, state: Float64Array, out: Float64Array): void;
}

/**
 * Advances `state` in place from `time` to `time + step`. An embedded pair returns its estimate of each component's
 * error, and the step size then adapts to it. The caller may change `state` between steps.
 */
export type Stepper = (state: Float64Array, time: number, step: number) => Float64Array | void;

export interface Integrator {
  /** The global error is O(step^order). */
  readonly order: number;
  /** Allocates the work space for one system. */
  stepper(system: OdeSystem): Stepper;
  /** Cloneable data from which a worker builds the integrator again. Without it, rays stay on one thread. */
  readonly portable?: unknown;
}
