import type { RunContext } from '@frozenwave/core';

/** Planning can take seconds, so it yields between its trials. There it can be cancelled, or let other forecasts run. */
export type Planning<Plan> = Generator<void, Plan>;

export async function withPauses<Plan>(planning: Planning<Plan>, context: RunContext): Promise<Plan> {
  for (;;) {
    await context.pause();
    const { done, value } = planning.next();
    if (done) return value;
  }
}

export function atOnce<Plan>(planning: Planning<Plan>): Plan {
  for (;;) {
    const { done, value } = planning.next();
    if (done) return value;
  }
}
