// Runs the recurrence, and shows each tick to the snapshots and the receivers.
import { type Emission, type FieldPair, rangeOf } from '@frozenwave/core';
import { type DirectContext, Recorder as NearFields, sampleMirrored } from '@frozenwave/direct';
import { LeakMonitor } from './leak-monitor.js';
import type { Coefficients } from './medium/coefficients.js';
import type { Moduli } from './medium/moduli.js';
import { MESH_FIELD, type MeshField } from './mesh-field.js';
import { BUDGET } from './plan/budget.js';
import type { Plan } from './plan/plan.js';
import { staggeringOf } from './plan/setup.js';
import { type Batch, Snapshots } from './snapshots.js';
import { Sources } from './sources.js';
import { TraceRecorder } from './traces.js';
import { type State, Stepper } from './stepper.js';
import type { Team } from './team.js';
import type { Workspace } from './workspace.js';

const CHECK_EVERY_STEPS = 64;

const largest = (values: Float64Array): number => Math.max(...rangeOf(values).map(Math.abs));

export class TimeLoop {
  /** The steps of all batches. */
  readonly steps: number;
  private readonly stepper: Stepper;
  private readonly snapshots?: Snapshots;
  /** This and the next two have an entry for each component. */
  private readonly recorders?: readonly TraceRecorder[];
  private readonly nearFields: readonly NearFields[];
  private readonly data?: readonly FieldPair[];
  private readonly sources: Sources;
  private readonly leaks: LeakMonitor;
  /** The mesh holds the field divided by this. */
  private readonly scale: number;
  private readonly batches: readonly Batch[];
  /** The state at the first tick of the next batch. */
  private checkpoint?: State;
  /** The receivers and the monitor of leaks have seen the ticks up to this one. */
  private recorded = -Infinity;
  private stepsDone = 0;

  constructor(
    space: Workspace,
    team: Team,
    private readonly plan: Plan,
    coefficients: Coefficients | Moduli,
    private readonly context: DirectContext,
    private readonly progress: DirectContext['progress'],
  ) {
    const { problem, clock, mesh, start, seen } = plan;
    this.stepper = new Stepper(space, team, plan, coefficients);
    this.snapshots = seen && new Snapshots(space, team, this.stepper, plan, seen);
    const { receivers, initial } = problem;
    const staggering = staggeringOf(plan);
    this.recorders =
      receivers && staggering.map((shifted) => new TraceRecorder(space, plan, receivers, this.stepper.now[0], shifted));
    this.sources = new Sources(space, plan, 'shear' in coefficients ? coefficients.buoyancy : [coefficients.weight]);
    this.nearFields = staggering.map(
      (_, component) => new NearFields(problem, plan.tapered, BUDGET.nearField * plan.tolerance, component),
    );
    this.leaks = new LeakMonitor(space, plan);
    this.data =
      start &&
      initial &&
      (initial.components ?? [initial]).map((own, component) =>
        sampleMirrored(own, problem.boundaries ?? [], mesh.gridOf(start, staggering[component])),
      );
    const longest = problem.duration + clock.law.step;
    const sizes = this.data?.map(({ u, ut }) => largest(u) + longest * largest(ut)) ?? [];
    this.scale = this.sources.bound + Math.max(0, ...sizes) || 1;

    // The receivers go with the first batch from its start, and with the last one to their end.
    const batches = this.snapshots?.batches ?? [{ first: 0, end: 0, ticks: [0, 0] as const }];
    const [earliest, latest] = this.recorders?.[0].ticks ?? [Infinity, 0];
    this.batches = batches.map(({ first, end, ticks }, index) => ({
      first,
      end,
      ticks: [
        index === 0 ? Math.min(0, earliest, ticks[0]) : ticks[0],
        index === batches.length - 1 ? Math.max(latest, ticks[1]) : ticks[1],
      ],
    }));
    this.steps = this.batches.reduce((sum, batch) => {
      const backward = this.data ? Math.max(0, -batch.ticks[0]) : 0;
      return sum + (backward + batch.ticks[1]) * clock.stride - this.firstStep(batch);
    }, 0);
  }

  get sweptFraction(): number {
    return this.stepper.region.sweptFraction;
  }

  async *run(): AsyncIterable<Emission> {
    for (const [index, batch] of this.batches.entries()) {
      await this.runBackward(batch);
      yield* this.runForward(batch, this.batches[index + 1]?.ticks[0]);
    }
    const { recorders = [], context } = this;
    this.leaks.report(context);
    for (const [component, recorder] of recorders.entries()) {
      const nearFields = this.nearFields[component];
      yield { type: 'traces', values: await recorder.traces(this.scale, context), component };
      nearFields.take(Infinity);
      await nearFields.finish(context);
      yield { type: 'traces', values: nearFields.traces!, component };
    }
  }

  private *emit(tick: number, batch: Batch): Iterable<Emission> {
    const { plan, scale } = this;
    const { problem, occupancy } = plan;
    for (const { index, parts: all } of this.snapshots?.finished(tick, batch) ?? []) {
      this.stepper.checkBounded(problem.times[index]);
      for (const [component, shifted] of staggeringOf(plan).entries()) {
        const [mesh, parts] = [plan.mesh.gridOf(plan.seen!, shifted), this.partsOf(component, all)];
        const near = this.nearFields[component].nearFieldsAt(problem.times[index]);
        const wavefield: MeshField = {
          kind: MESH_FIELD,
          mesh,
          parts,
          scale,
          occupancy,
          near,
          breaks: plan.mesh.contacts,
        };
        yield { type: 'wavefield', index, wavefield, component };
      }
      yield { type: 'snapshot', index };
    }
  }

  /** One component's entries of a list that has one for each of the stepper's fields. */
  private partsOf<T>(component: number, all: readonly T[]): T[] {
    return all.filter((_, index) => index % this.nearFields.length === component);
  }

  /** Filtered sources begin before step 0. */
  private firstStep({ ticks }: Batch): number {
    const { clock, problem } = this.plan;
    return ticks[0] > 0 ? ticks[0] * clock.stride : problem.sources.length > 0 ? -clock.lead : 0;
  }

  private async loadData(direction: 1 | -1): Promise<void> {
    const { data, plan } = this;
    if (data && plan.start) await this.stepper.start(data, plan.start, this.scale, direction);
    else this.stepper.clear();
  }

  /** The windows of early times reach before step 0, so the initial data also run a little way into the past. */
  private async runBackward(batch: Batch): Promise<void> {
    if (!this.data || batch.ticks[0] >= 0) return;
    await this.loadData(-1);
    for (let tick = -1; tick >= batch.ticks[0]; tick--) {
      for (let i = 0; i < this.plan.clock.stride; i++) await this.advance(0);
      await this.observe(tick, batch);
    }
  }

  private async *runForward(batch: Batch, nextStart?: number): AsyncIterable<Emission> {
    const { stepper, scale } = this;
    const { stride } = this.plan.clock;
    const first = this.firstStep(batch);
    let dataAtZero: State | undefined;
    if (first <= 0) await this.loadData(1);
    if (first < 0 && this.data) dataAtZero = stepper.save();
    if (first !== 0) stepper.clear();
    if (first > 0 && this.checkpoint) stepper.add(this.checkpoint);
    this.checkpoint = undefined;

    for (let step = first; ; step++) {
      if (step === 0 && dataAtZero) stepper.add(dataAtZero);
      if (step > this.recorded * stride) this.leaks.observe(stepper.now, step);
      if (step % stride === 0) {
        const tick = step / stride;
        if (tick > 0 && tick === nextStart) this.checkpoint = stepper.save();
        await this.observe(tick, batch);
        yield* this.emit(tick, batch);
        if (tick === batch.ticks[1]) break;
      }
      stepper.region.moveTo(step, () => this.sources.blocksFrom(step));
      await this.advance(step);
      this.sources.force(stepper.now, step, scale);
    }
    this.recorded = batch.ticks[1];
  }

  private async observe(tick: number, batch: Batch): Promise<void> {
    if (tick > this.recorded)
      this.recorders?.forEach((recorder, component) =>
        recorder.observe(this.partsOf(component, this.stepper.now), tick),
      );
    await this.snapshots?.observe(tick, batch);
  }

  private async advance(step: number): Promise<void> {
    const { clock, problem } = this.plan;
    await this.stepper.step();
    this.progress(++this.stepsDone / (this.steps + 1));
    if (this.stepsDone % CHECK_EVERY_STEPS === 0)
      this.stepper.checkBounded(
        (problem.duration * Math.max(0, step)) / (clock.window(problem.duration)[1] * clock.stride),
      );
  }
}
