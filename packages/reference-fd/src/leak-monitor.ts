// Where the planner itself has cut off a part of the medium that could send waves back, the run measures what goes there.
import { brief, briefPoint } from '@frozenwave/core';
import type { DirectContext } from '@frozenwave/direct';
import type { Plan } from './plan/plan.js';
import { type Block, type Field, forEachRow, offsetOf, type Workspace } from './workspace.js';

/** It looks at the faces once in so many steps, and at the whole mesh once in so many looks. */
const [EVERY_STEPS, EVERY_LOOKS] = [4, 16];

export class LeakMonitor {
  /** The nodes just inside each such layer, and how many cells a wave can move between two looks. */
  private readonly faces: readonly { block: Block; cells: number }[];
  private leaked = 0;
  private held = 0;

  constructor(
    private readonly space: Workspace,
    private readonly plan: Plan,
  ) {
    const { mesh, bounds, clock } = plan;
    const { first, count } = mesh.whole;
    this.faces = mesh.layers
      .filter(({ cutsMedium }) => cutsMedium)
      .map(({ axis, end, cells }) => ({
        block: { first: first.with(axis, end === 'min' ? cells : count[axis] - 1 - cells), count: count.with(axis, 1) },
        cells: (EVERY_STEPS * clock.law.step * bounds.fastest) / mesh.spacing[axis],
      }));
  }

  /** Takes each step once. Later steps cannot send anything back in time. */
  observe(parts: readonly Field[], step: number): void {
    const { mesh, problem, clock } = this.plan;
    if (this.faces.length === 0 || step % EVERY_STEPS !== 0) return;
    if (step > problem.duration * clock.pace(problem.equation.timeOrder === 2 ? 0 : Math.PI / 2)) return;
    for (const { block, cells } of this.faces) this.leaked += cells * this.squares(parts, block);
    if (step % (EVERY_STEPS * EVERY_LOOKS) === 0) this.held = Math.max(this.held, this.squares(parts, mesh.whole));
  }

  report(context: DirectContext): void {
    const fraction = Math.min(1, Math.sqrt(this.leaked / this.held));
    if (!(fraction > this.plan.tolerance)) return;
    const { min, max } = this.plan.mesh.region.box;
    context.warn(
      'unbounded-speed',
      `The speed grows so fast that the medium was used only from ${briefPoint(min)} to ${briefPoint(max)}. Up to ` +
        `${brief(fraction)} of the wave left that box, and what the rest of the medium would send back is lost. ` +
        'Choose the box with `domain`.',
      fraction,
    );
  }

  private squares(parts: readonly Field[], block: Block): number {
    const { values } = this.space;
    const length = block.count[block.count.length - 1];
    let sum = 0;
    for (const field of parts) {
      forEachRow(block, (index) => {
        for (let at = offsetOf(field, index), end = at + length; at < end; at++) sum += values[at] * values[at];
      });
    }
    return sum;
  }
}
