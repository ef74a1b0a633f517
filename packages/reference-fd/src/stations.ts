// The sources and the receivers on the mesh.
import {
  type ComplexArray,
  fft,
  nextPowerOfTwo,
  pointsFrom,
  product,
  type Receivers,
  type Taps,
  type WorkContext,
} from '@frozenwave/core';
import { deltaFilter, deltaSpectrum, type Emitter, sampleOperator, tapsAt } from '@frozenwave/direct';
import { type Footprint, footprintAt, gather, kernelsFor } from './footprint.js';
import { type Delta, withImages } from './ghosts.js';
import type { Coefficients } from './medium/coefficients.js';
import { BUDGET } from './plan/budget.js';
import { footprintOf } from './plan/near-sources.js';
import type { Plan } from './plan/plan.js';
import type { Window } from './time/clock.js';
import { forcingsOf, traceMaker } from './time/warp.js';
import { type Block, denseLayout, type Field, forEachRow, offsetOf, type Workspace } from './workspace.js';

function sincDelta(taps: readonly Taps[]): Delta {
  const values = taps.reduce(
    (outer, { weights }) =>
      new Float64Array(outer.length * weights.length).map(
        (_, i) => outer[Math.floor(i / weights.length)] * weights[i % weights.length],
      ),
    Float64Array.of(1),
  );
  return { block: { first: taps.map(({ first }) => first), count: taps.map(({ weights }) => weights.length) }, values };
}

function taperedDelta({ mesh, tolerance }: Plan, emitter: Emitter): Delta {
  const block = mesh.covering(footprintOf(emitter));
  const count = block.count.map(nextPowerOfTwo);
  const delta = deltaSpectrum(emitter, mesh.gridOf({ ...block, count }), deltaFilter(BUDGET.nearField * tolerance));
  fft(delta, count, true);

  const [layout, cell] = [denseLayout({ ...block, count }), product(mesh.spacing)];
  const values = new Float64Array(product(block.count));
  forEachRow(block, (index, before) => {
    const row = offsetOf(layout, index);
    for (let i = 0; i < block.count[count.length - 1]; i++) values[before + i] = cell * delta[2 * (row + i)];
  });
  return { block, values };
}

export class Sources {
  /** A bound on the field that they can build up. */
  readonly bound: number;
  private readonly deltas: readonly Delta[];
  private readonly forcings: readonly Float64Array[];
  private readonly lead: number;
  /** step^2 over the volume of a cell: what a unit of forcing adds to the field in one step. */
  private readonly impulse: number;

  constructor(
    private readonly space: Workspace,
    plan: Plan,
    { weight }: Coefficients,
  ) {
    const { problem, operator, typical, mesh, clock, occupancy, tolerance } = plan;
    const places = pointsFrom(problem.sources.map(({ at }) => at));
    const tapered = new Map(plan.tapered.map((emitter) => [emitter.at, emitter]));
    const weights = places.count > 0 ? sampleOperator(operator, places).weight : [];
    this.deltas = tapsAt(mesh.grid, places, kernelsFor(occupancy, tolerance)).map((taps, source) => {
      const emitter = tapered.get(problem.sources[source].at);
      const { block, values } = withImages(mesh, emitter ? taperedDelta(plan, emitter) : sincDelta(taps));
      // It is delta / weight that is spread over the nodes. That stays right beside a jump, and keeps reciprocity.
      const [length, factor] = [block.count[taps.length - 1], typical.weight / weights[source]];
      forEachRow(block, (index, before) => {
        const row = offsetOf(weight, index);
        for (let i = 0; i < length; i++) values[before + i] *= factor * space.values[row + i];
      });
      return { block, values };
    });
    this.forcings = forcingsOf(
      problem.sources.map(({ wavelet }) => wavelet),
      clock,
      problem.duration,
    );
    this.lead = clock.lead;
    this.impulse = clock.law.step ** 2 / product(mesh.spacing);
    const total = this.forcings.reduce((all, forcing) => forcing.reduce((sum, value) => sum + Math.abs(value), all), 0);
    this.bound = this.impulse * total * (clock.reach + problem.duration / clock.law.step);
  }

  /** The blocks of the sources that still act at `step`, or will. */
  blocksFrom(step: number): Block[] {
    return this.deltas.filter((_, source) => step + this.lead < this.forcings[source].length).map(({ block }) => block);
  }

  /** Adds the forcing of `step`, over `scale`, to the field of the step after it. */
  force(field: Field, step: number, scale: number): void {
    this.forcings.forEach((forcing, source) => {
      const amount = forcing[step + this.lead];
      const { block, values } = this.deltas[source];
      if (amount) this.space.addTo(field, block, values, (amount * this.impulse) / scale);
    });
  }
}

export class TraceRecorder {
  readonly ticks: Window;
  private readonly footprints: readonly Footprint[];
  private readonly series: readonly ComplexArray[];

  constructor(
    private readonly space: Workspace,
    private readonly plan: Plan,
    private readonly receivers: Receivers,
    { strides }: Field,
  ) {
    const { mesh, clock, occupancy, tolerance } = plan;
    this.ticks = [clock.window(0)[0], clock.window(receivers.step * (receivers.samples - 1))[1]];
    this.footprints = tapsAt(mesh.grid, receivers.points, kernelsFor(occupancy, tolerance)).map((taps) =>
      footprintAt(taps, strides),
    );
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
