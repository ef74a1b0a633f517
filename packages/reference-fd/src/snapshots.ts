// A snapshot is a weighted sum of the steps in its window. Windows overlap, so a few sums are open at once; if more
// would be, the later snapshots wait for another batch, which goes over those steps again. Memory stays bounded.
import type { ComplexArray } from '@frozenwave/core';
import type { MeshField } from './mesh-field.js';
import { type Phase, writePhase } from './passes.js';
import { sumsOf } from './plan/cost.js';
import type { Plan } from './plan/plan.js';
import type { Stepper } from './stepper.js';
import type { Team } from './team.js';
import type { Window } from './time/clock.js';
import type { Block, Field, StoredField, Workspace } from './workspace.js';

/** The snapshots from `first` up to `end`, and the ticks that they need. */
export interface Batch {
  readonly first: number;
  readonly end: number;
  readonly ticks: Window;
}

interface Sum {
  readonly parts: readonly StoredField[];
  /** The real part of the weight, its imaginary part, and minus that. */
  readonly gains: readonly Field[];
  /** One for each time level. */
  readonly phases: readonly Phase[];
  weights?: ComplexArray;
}

export function batchesOf(windows: readonly Window[], sums: number): Batch[] {
  const batches: Batch[] = [];
  for (let first = 0, end = 0; first < windows.length; first = end) {
    while (end < windows.length && (end - first < sums || windows[end][0] > Math.max(0, windows[end - sums][1]))) end++;
    batches.push({ first, end, ticks: [windows[first][0], windows[end - 1][1]] });
  }
  return batches;
}

export class Snapshots {
  readonly batches: readonly Batch[];
  private readonly windows: readonly Window[];
  private readonly sums: readonly Sum[];
  private completed = 0;

  constructor(
    private readonly space: Workspace,
    private readonly team: Team,
    private readonly stepper: Stepper,
    private readonly plan: Plan,
    private readonly block: Block,
  ) {
    this.windows = plan.problem.times.map((time) => plan.clock.window(time));
    this.sums = Array.from({ length: sumsOf(plan) }, () => this.newSum());
    this.batches = batchesOf(this.windows, this.sums.length);
  }

  /** Adds the stepper's field, as that of `tick`, to the batch's snapshots that need it. */
  async observe(tick: number, { end }: Batch): Promise<void> {
    const { space, windows, plan } = this;
    for (let index = this.completed; index < end && windows[index][0] <= tick; index++) {
      const sum = this.sums[index % this.sums.length];
      if (!sum.weights) {
        sum.weights = plan.clock.weights(plan.problem.times[index]);
        for (const part of sum.parts) space.view(part).fill(0);
      }
      const at = 2 * (tick - windows[index][0]);
      [sum.weights[at], sum.weights[at + 1], -sum.weights[at + 1]].forEach((gain, i) =>
        space.setConstant(sum.gains[i], gain),
      );
      await this.team.run(sum.phases[this.stepper.parity]);
    }
  }

  /** The batch's snapshots whose windows end by `tick`, each with a part for each of the stepper's fields. */
  *finished(tick: number, { end }: Batch): Iterable<{ index: number; parts: MeshField['parts'] }> {
    for (; this.completed < end && this.windows[this.completed][1] <= tick; this.completed++) {
      const sum = this.sums[this.completed % this.sums.length];
      const parts = sum.parts.map((part) => this.space.view(part));
      yield { index: this.completed, parts };
      sum.weights = undefined;
    }
  }

  private newSum(): Sum {
    const { space, block, stepper } = this;
    const [keep, ...gains] = [1, 0, 0, 0].map((value) => space.constant(block.count.length, value));
    const parts = stepper.now.map(() => space.field(block));
    const complexWeights = this.plan.clock.law.timeOrder === 1;
    const phases = stepper.levels.map((level) =>
      writePhase(
        space,
        parts.flatMap((out, part) => [
          { block, out, keep, gain: gains[0], input: level[part] },
          ...(complexWeights ? [{ block, out, keep, gain: gains[2 - part], input: level[1 - part] }] : []),
        ]),
      ),
    );
    return { parts, gains, phases };
  }
}
