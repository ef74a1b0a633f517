// The receivers on the mesh, for one component.
import type { ComplexArray, Receivers, WorkContext } from '@frozenwave/core';
import { tapsAt } from '@frozenwave/direct';
import { type Footprint, footprintAt, gather, kernelsFor } from './footprint.js';
import type { Plan } from './plan/plan.js';
import type { Window } from './time/clock.js';
import { traceMaker } from './time/warp.js';
import type { Field, Workspace } from './workspace.js';

export class TraceRecorder {
  readonly ticks: Window;
  private readonly footprints: readonly Footprint[];
  private readonly series: readonly ComplexArray[];

  constructor(
    private readonly space: Workspace,
    private readonly plan: Plan,
    private readonly receivers: Receivers,
    { strides }: Field,
    shifted: readonly number[],
  ) {
    const { mesh, clock, occupancy, tolerance } = plan;
    this.ticks = [clock.window(0)[0], clock.window(receivers.step * (receivers.samples - 1))[1]];
    this.footprints = tapsAt(
      mesh.gridOf(mesh.whole, shifted),
      receivers.points,
      kernelsFor(occupancy, tolerance),
      mesh.contacts,
    ).map((taps) => footprintAt(taps, strides));
    this.series = this.footprints.map(() => new Float64Array(2 * (this.ticks[1] - this.ticks[0] + 1)));
  }

  observe(parts: readonly Field[], tick: number): void {
    if (tick > this.ticks[1]) return;
    const at = 2 * (tick - this.ticks[0]);
    for (const [part, { origin }] of parts.entries())
      for (let receiver = 0; receiver < this.series.length; receiver++)
        this.series[receiver][at + part] += gather(this.space.values, origin, this.footprints[receiver]);
  }

  async traces(scale: number, context: WorkContext): Promise<ComplexArray> {
    const length = 2 * this.receivers.samples;
    const traces = new Float64Array(length * this.series.length);
    const makeTrace = traceMaker(this.plan.clock, this.ticks, this.receivers);
    for (const [receiver, series] of this.series.entries()) {
      makeTrace(series, traces.subarray(receiver * length, (receiver + 1) * length));
      await context.pause();
    }
    for (let i = 0; i < traces.length; i++) traces[i] *= scale;
    return traces;
  }
}
