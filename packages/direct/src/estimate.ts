// A direct solver plans for the tolerance, and warns of all that it cannot resolve. Its error is the sum of the two.
import type { EstimatedErrors, RunContext } from '@frozenwave/core';

export interface Warner {
  readonly tolerance: number;
  /** `error` is the relative error that the cause adds. Without it, the run has no estimate of its error. */
  warn(this: void, code: string, message: string, error?: number): void;
}

export type DirectContext = Omit<RunContext, 'warn'> & Warner;

/** What a forecast takes an error to be of which only the cause is known. */
const UNKNOWN_ERROR = 0.05;

export class ErrorEstimate {
  /** The run's context. The errors of its warnings count here. */
  readonly context: DirectContext;
  private readonly parts: Record<string, number>;
  private known = true;

  /** `planned` is the fraction of the tolerance that the solver's plan may use. */
  constructor(context: RunContext, planned: number) {
    this.parts = { mesh: planned * context.tolerance };
    const warn: Warner['warn'] = (code, message, error) => {
      if (error === undefined) this.known = false;
      else if (error > 0) this.add(code, error);
      context.warn(code, message);
    };
    this.context = Object.create(context, { warn: { value: warn } }) as DirectContext;
  }

  /** The greatest error under each name counts. */
  add(name: string, error: number): void {
    this.parts[name] = Math.max(this.parts[name] ?? 0, Math.min(2, error));
  }

  get expected(): number {
    return Math.hypot(...Object.values(this.parts), this.known ? 0 : UNKNOWN_ERROR);
  }

  /** For the record of the run. */
  get parameters(): { estimatedErrors?: EstimatedErrors } {
    return this.known ? { estimatedErrors: { ...this.parts, total: this.expected } } : {};
  }
}
