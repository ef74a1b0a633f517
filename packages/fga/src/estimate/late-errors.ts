// Errors that arise after the wave has passed the receivers are not in their traces.
import type { Problem } from '@frozenwave/core';
import type { LegPlan } from '../plan/plan.js';

/** Squared errors. */
interface Parts {
  asymptotic: number;
  timeStep: number;
}

export class LateErrors {
  private readonly arising: (Parts & { readonly time: number })[] = [];

  /** `added` is what the leg adds to the run's. The error of its steps grows in proportion to the time. */
  addLeg({ start, end, growth = [] }: LegPlan, added: Parts): void {
    growth.slice(1).forEach((to, index) => {
      const from = growth[index];
      this.arising.push({
        time: start + (from.time + to.time) / 2,
        asymptotic: added.asymptotic * (from.toCome - to.toCome),
        timeStep: (added.timeStep * (to.time ** 2 - from.time ** 2)) / (end - start) ** 2 || 0,
      });
    });
  }

  scale(factor: number): void {
    for (const parts of this.arising) {
      parts.asymptotic *= factor;
      parts.timeStep *= factor;
    }
  }

  /** Each error counts here by the fraction of the complex `traces`' energy that came before it. */
  unseenIn(traces: Float64Array, { step, samples }: NonNullable<Problem['receivers']>): Parts {
    const unseen = { asymptotic: 0, timeStep: 0 };
    if (this.arising.length === 0) return unseen;
    const before = new Float64Array(samples + 1);
    for (let i = 0; i < traces.length; i++) before[1 + ((i >> 1) % samples)] += traces[i] * traces[i];
    for (let sample = 0; sample < samples; sample++) before[sample + 1] += before[sample];
    for (const { time, asymptotic, timeStep } of this.arising) {
      const fraction = before[Math.min(samples, Math.ceil(time / step))] / before[samples] || 0;
      unseen.asymptotic += fraction * asymptotic;
      unseen.timeStep += fraction * timeStep;
    }
    return unseen;
  }
}
