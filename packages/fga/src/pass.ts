import { type Emission, type Problem, type RunContext, type Source } from '@frozenwave/core';
import { BUDGET, errorWorthNoWork } from './budget.js';
import { type LegOrder, runLeg } from './leg.js';
import type { FgaOptions } from './options.js';
import { packetsOf, packetsOfInitialData } from './packets/from-data.js';
import { packetsOfGaussians } from './packets/from-gaussians.js';
import type { Packet } from './packets/packet.js';
import type { Journey, Setting } from './plan/journey.js';
import type { LegPlan } from './plan/leg-plan.js';
import { planOnMesh } from './plan/mesh-planner.js';
import { planLeg } from './plan/planner.js';
import type { LegContext, Report } from './report.js';

/** A part of the progress bar. */
type Span = readonly [from: number, to: number];

const partOf = ([from, to]: Span, start: number, end: number): Span => [
  from + start * (to - from),
  from + end * (to - from),
];

/** A wave from one origin, on its way. */
interface Wave extends Omit<Journey, 'runError'> {
  /** Whether it answers for the outputs at the very time that it starts. */
  readonly fromStart: boolean;
}

/** Computes some of the snapshots, and the traces if asked to, by following every wave from its origin. */
export class Pass {
  private readonly setting: Setting;
  private readonly traces?: Float64Array;
  /** The last time that this pass needs. */
  private readonly until: number;

  constructor(
    private readonly problem: Problem,
    private readonly options: FgaOptions,
    private readonly context: RunContext,
    private readonly report: Report,
    private readonly snapshots: readonly number[],
    withTraces: boolean,
  ) {
    const { receivers, times, duration } = problem;
    this.setting = {
      problem,
      options,
      integrator: context.integrator,
      expect: (seconds) => context.workers.expect(seconds / context.shard.count),
    };
    this.traces =
      withTraces && receivers ? new Float64Array(2 * receivers.points.count * receivers.samples) : undefined;
    this.until = this.traces ? duration : times[snapshots[snapshots.length - 1]];
  }

  async *run(span: Span): AsyncGenerator<Emission> {
    const { problem, options, context } = this;
    const origins = problem.sources.length + (problem.initial ? 1 : 0);
    const spanOf = (origin: number): Span => partOf(span, origin / origins, (origin + 1) / origins);
    if (options.mesh) yield* this.fromMesh(span);
    else if (problem.initial) {
      const setting = { problem, options, tolerance: context.tolerance, time: 0, real: problem.real };
      const packets = await context.timed('split', () => packetsOfInitialData(problem.initial!, setting));
      yield* this.fromPackets(packets, true, spanOf(0));
    }
    for (const [index, source] of problem.sources.entries())
      yield* this.fromSource(source, spanOf(origins - problem.sources.length + index));

    if (this.traces) {
      this.report.heard(this.traces);
      yield { type: 'traces', values: this.traces };
    }
    for (const index of this.snapshots) yield { type: 'snapshot', index };
  }

  private async *fromMesh(span: Span): AsyncGenerator<Emission> {
    const plans = await this.context.timed('decompose', () => planOnMesh(this.setting, this.context.tolerance));
    for (const [index, { branch, plan }] of plans.entries())
      yield* this.fly(
        plan,
        { start: 0, branch, share: 1 },
        true,
        partOf(span, index / plans.length, (index + 1) / plans.length),
      );
  }

  /** A short direct solve covers the time while the wavelet lasts; FGA takes the free wave from there. */
  private async *fromSource(source: Source, span: Span): AsyncGenerator<Emission> {
    const { problem, options, context } = this;
    const { fireSource } = await import('@frozenwave/spectral-solver');
    const leads = context.shard.index === 0;
    const times = leads ? this.snapshots.map((index) => problem.times[index]) : [];
    const firing = fireSource(
      { ...problem, times, receivers: leads && this.traces ? problem.receivers : undefined },
      source,
      context,
    );
    for (;;) {
      const step = await context.timed('sources', () => firing.next());
      if (!step.done) {
        this.report.sawSource();
        yield { type: 'patch', index: this.snapshots[step.value.index], patch: step.value };
        continue;
      }
      const { time, samples, traces } = step.value;
      if (traces) {
        this.report.heard(traces);
        yield { type: 'traces', values: traces };
      }
      if (!samples || time >= this.until) return;
      const setting = { problem, options, tolerance: context.tolerance, time, real: problem.real };
      return yield* this.fromPackets(await context.timed('split', () => packetsOf(samples, setting)), false, span);
    }
  }

  /** Weak packets get a looser relative tolerance: the work grows only as a power of its logarithm. */
  private async *fromPackets(all: readonly Packet[], fromStart: boolean, span: Span): AsyncGenerator<Emission> {
    const { tolerance } = this.context;
    const total = Math.hypot(...all.map(({ norm }) => norm));
    const packets = all.filter(({ norm }) => norm > BUDGET.packet * tolerance * total).sort((a, b) => b.norm - a.norm);
    const sum = packets.reduce((sofar, { norm }) => sofar + norm, 0);
    const portions = packets.reduce((sofar, { norm }) => sofar + norm ** 0.3, 0);
    let done = 0;
    for (const packet of packets) {
      if (packet.norm < errorWorthNoWork(this.report.ownError) * packets[0].norm) break;
      const relative = Math.min(0.3, ((tolerance * total) / packet.norm) * Math.sqrt(packet.norm ** 0.3 / portions));
      const wave = { began: packet.time, tolerance: relative, share: packet.norm / total, errorSoFar: 0, fromStart };
      yield* this.follow(packet, wave, partOf(span, done / sum, (done += packet.norm) / sum));
    }
  }

  /** Flies a packet for one leg, and what comes of it for the rest. */
  private async *follow(packet: Packet, wave: Wave, span: Span): AsyncGenerator<Emission> {
    const { context, until } = this;
    await context.pause();
    const plan = await context.timed('pilots', () =>
      planLeg(packet, this.setting, { ...wave, runError: this.report.ownError }),
    );
    const fraction = plan.end < until ? (plan.end - packet.time) / (until - packet.time) : 1;
    const place = {
      start: packet.time,
      branch: this.problem.equation.branches.indexOf(packet.branch),
      share: wave.share,
    };
    if (plan.end >= until) return yield* this.fly(plan, place, wave.fromStart, span);

    const next: Packet[] = [];
    yield* this.fly(plan, place, wave.fromStart, partOf(span, 0, fraction), async (sum) => {
      next.push(
        ...(await context.timed('resum', () =>
          packetsOfGaussians(sum, packet.branch, plan.end, { ...context, tolerance: plan.tolerance }),
        )),
      );
    });
    const total = Math.hypot(...next.map(({ norm }) => norm));
    const errorSoFar = Math.hypot(wave.errorSoFar, plan.asymptotic?.error ?? 0, plan.asymptotic?.reflection ?? 0);
    for (const [index, part] of next.entries()) {
      const onward = {
        ...wave,
        share: (wave.share * part.norm) / total,
        errorSoFar,
        fromStart: false,
        lastDuration: plan.end - packet.time,
      };
      yield* this.follow(
        part,
        onward,
        partOf(partOf(span, fraction, 1), index / next.length, (index + 1) / next.length),
      );
    }
  }

  private async *fly(
    plan: LegPlan,
    place: LegContext,
    fromStart: boolean,
    span: Span,
    handOver?: LegOrder['handOver'],
  ): AsyncGenerator<Emission> {
    const { problem, context, report } = this;
    const { start } = place;
    report.planned(plan, place);

    // The next leg needs the whole wave. Every shard flies it, and they take turns at the outputs.
    const repeated = handOver !== undefined && context.shard.count > 1;
    if (repeated) report.repeatsLeg();
    const mine = (turn: number): boolean => !repeated || turn % context.shard.count === context.shard.index;
    const within = (time: number): boolean => (fromStart || time > start) && time <= plan.end;
    const order: LegOrder = {
      start,
      snapshots: this.snapshots.filter((index) => within(problem.times[index]) && mine(index)),
      samples: mine(0) ? this.samplesBetween(fromStart ? -Infinity : start, plan.end) : undefined,
      shard: repeated ? { index: 0, count: 1 } : context.shard,
      handOver,
      progress: (fraction) => context.progress(partOf(span, 0, fraction)[1]),
    };
    if (order.snapshots.length === 0 && !order.samples && !handOver) return;
    report.flown(plan, place, yield* runLeg(plan, order, problem, context), order.snapshots.length);
  }

  /** The trace samples after `start` and up to `end`. */
  private samplesBetween(start: number, end: number): LegOrder['samples'] {
    if (!this.traces) return undefined;
    const { step, samples } = this.problem.receivers!;
    const upTo = (time: number): number => Math.max(0, Math.min(samples, Math.floor(time / step + 1e-9) + 1));
    const [first, count] = [upTo(start), upTo(end) - upTo(start)];
    return count > 0 ? { first, count, traces: this.traces } : undefined;
  }
}
