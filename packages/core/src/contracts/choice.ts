import type { Forecast } from './method.js';

/** A method that may be chosen for the problem in hand. */
export interface Candidate {
  readonly name: string;
  /**
   * For the whole problem, with all its shots. It rejects with the method's refusal, or once `signal` has fired.
   * Absent if the method makes no forecasts. Several may be under way at once: they take turns on the calling thread.
   */
  forecast?(this: void, signal: AbortSignal): Promise<Forecast>;
}

export interface ChoiceContext {
  readonly tolerance: number;
  /** Other processes make this choice too, so it must not depend on how long anything takes. */
  readonly repeatable: boolean;
  /** Forecasts that are not done after this many seconds are not wanted. */
  readonly seconds: number;
}

/** What one method answered: its forecast, or why it was passed over. */
export type Answer = { readonly method: string } & (
  | { readonly forecast: Forecast; readonly passedOver?: undefined }
  | { readonly forecast?: undefined; readonly passedOver: string }
);

export interface Choice {
  readonly method: string;
  /** Why, as a sentence. */
  readonly reason: string;
  readonly answers: readonly Answer[];
}

/** Picks one of the candidates, or throws if none can take the problem. */
export type Chooser = (candidates: readonly Candidate[], context: ChoiceContext) => Promise<Choice>;
