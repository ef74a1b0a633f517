// The sources and the receivers on the mesh.
import {
  type ComplexArray,
  fft,
  gridPoints,
  nextPowerOfTwo,
  pointsFrom,
  product,
  type Receivers,
  type Taps,
  type WorkContext,
} from '@frozenwave/core';
import { deltaFilter, deltaSpectrum, type Emitter, sampleOperator, tapsAt } from '@frozenwave/direct';
import { gather, kernelsFor, scatter } from './footprint.js';
import { BUDGET } from './plan/budget.js';
import { footprintOf } from './plan/near-sources.js';
import type { Plan } from './plan/plan.js';
import type { Window } from './time/clock.js';
import { forcingOf, traceMaker } from './time/warp.js';
import { denseLayout, type Field, forEachRow, offsetOf, type Workspace } from './workspace.js';

/** Adds an amount, spread over a source's nodes, to a field. */
type Injection = (field: Field, amount: number) => void;

/** The tapered delta. It follows the operator's weight, so that the near field does not feel the weight's gradient. */
function taperedInjection(space: Workspace, { mesh, operator, tolerance }: Plan, emitter: Emitter): Injection {
  const block = mesh.around(
    footprintOf(emitter),
    mesh.spacing.map(() => 0),
  )!;
  const count = block.count.map(nextPowerOfTwo);
  const delta = deltaSpectrum(emitter, mesh.gridOf({ ...block, count }), deltaFilter(BUDGET.nearField * tolerance));
  fft(delta, count, true);

  const layout = denseLayout({ ...block, count });
  const length = block.count[count.length - 1];
  const factor = product(mesh.spacing) / sampleOperator(operator, pointsFrom([emitter.at])).weight[0];
  const weights = sampleOperator(operator, gridPoints(mesh.gridOf(block))).weight;
  forEachRow(block, (index, before) => {
    const row = offsetOf(layout, index);
    for (let i = 0; i < length; i++) weights[before + i] *= factor * delta[2 * (row + i)];
  });
  return (field, amount) => {
    const { values } = space;
    forEachRow(block, (index, before) => {
      const row = offsetOf(field, index);
      for (let i = 0; i < length; i++) values[row + i] += amount * weights[before + i];
    });
  };
}

export class Sources {
  /** A bound on the field that they can build up. */
  readonly bound: number;
  private readonly injections: readonly Injection[];
  private readonly forcings: readonly Float64Array[];
  private readonly lead: number;
  /** step^2 over the volume of a cell: what a unit of forcing adds to the field in one step. */
  private readonly impulse: number;

  constructor(space: Workspace, plan: Plan) {
    const { problem, mesh, clock, occupancy, tolerance } = plan;
    const places = pointsFrom(problem.sources.map(({ at }) => at));
    const tapered = new Map(plan.tapered.map((emitter) => [emitter.at, emitter]));
    this.injections = tapsAt(mesh.grid, places, kernelsFor(occupancy, tolerance)).map((taps, source) => {
      const emitter = tapered.get(problem.sources[source].at);
      return emitter
        ? taperedInjection(space, plan, emitter)
        : (field, amount) => scatter(space.values, field, taps, amount);
    });
    this.forcings = problem.sources.map(({ wavelet }) => forcingOf(wavelet, clock, problem.duration));
    this.lead = clock.lead;
    this.impulse = clock.law.step ** 2 / product(mesh.spacing);
    const total = this.forcings.reduce((all, forcing) => forcing.reduce((sum, value) => sum + Math.abs(value), all), 0);
    this.bound = this.impulse * total * (clock.reach + problem.duration / clock.law.step);
  }

  /** Adds the forcing of `step`, over `scale`, to the field of the step after it. */
  force(field: Field, step: number, scale: number): void {
    this.forcings.forEach((forcing, source) => {
      const amount = forcing[step + this.lead];
      if (amount) this.injections[source](field, (amount * this.impulse) / scale);
    });
  }
}

export class TraceRecorder {
  readonly ticks: Window;
  private readonly taps: readonly Taps[][];
  private readonly series: readonly ComplexArray[];

  constructor(
    private readonly space: Workspace,
    private readonly plan: Plan,
    private readonly receivers: Receivers,
  ) {
    const { mesh, clock, occupancy, tolerance } = plan;
    this.ticks = [clock.window(0)[0], clock.window(receivers.step * (receivers.samples - 1))[1]];
    this.taps = tapsAt(mesh.grid, receivers.points, kernelsFor(occupancy, tolerance));
    this.series = this.taps.map(() => new Float64Array(2 * (this.ticks[1] - this.ticks[0] + 1)));
  }

  observe(parts: readonly Field[], tick: number): void {
    if (tick > this.ticks[1]) return;
    const at = 2 * (tick - this.ticks[0]);
    parts.forEach((field, part) =>
      this.taps.forEach(
        (taps, receiver) => (this.series[receiver][at + part] += gather(this.space.values, field, taps)),
      ),
    );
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
