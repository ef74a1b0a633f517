import {
  brief,
  ComputationError,
  type Emission,
  type Equation,
  type Problem,
  type Propagator,
  type Receivers,
  type RunContext,
  UnsupportedError,
} from '@frozenwave/core';
import { unfoldBranch } from '@frozenwave/rays';
import { BEAM_SUM, beamRecordLength, type BeamSum } from './beam-sum.js';
import { Beams, errorRateOf, type Stepping } from './beams.js';
import { total } from './envelopes.js';
import { errorsOf, forecastOf } from './forecast.js';
import { imagesOf } from './images.js';
import type { GbmOptions } from './options.js';
import { type FullPlan, type Plan, Planner } from './plan.js';
import { summariseData } from './summary.js';

const NO_BEAMS: FullPlan = { launches: [], beams: 0, timeStep: Infinity, errors: {}, widest: 0 };

/** All the beams of a run, moving forward in time. */
class BeamTracer {
  /** The greatest fraction of the norm that was lost. */
  lost = 0;
  private readonly batches: Beams[];
  private readonly stepping: Stepping;
  private records: Float64Array;

  constructor(
    { launches, timeStep }: Plan,
    private readonly problem: Problem,
    private readonly context: RunContext,
  ) {
    const { shard, integrator, tolerance } = context;
    const own = launches.filter((_, index) => index % shard.count === shard.index);
    this.batches = own.map((launch) => new Beams(launch, integrator));
    this.stepping = {
      timeStep,
      errorRate: errorRateOf({ tolerance, duration: problem.duration }),
      afterStep: (beams) => beams.checkMedium(problem),
    };
    this.records = new Float64Array(total(own.map(({ rays }) => rays.count)) * beamRecordLength(problem.dimension));
    for (const beams of this.batches) beams.checkMedium(problem);
  }

  /** The wavefield at `time`, valid until the next call. */
  async at(time: number, progress: (fraction: number) => void): Promise<BeamSum> {
    const { dimension } = this.problem;
    const length = beamRecordLength(dimension);
    let [count, lost] = [0, 0];
    for (const [index, beams] of this.batches.entries()) {
      await this.advance(beams, time);
      const records = beams.records();
      const images = imagesOf(beams, records, this.context.tolerance);
      for (let beam = 0; beam < beams.count; beam++) {
        if (Number.isFinite(total(records.subarray(beam * length, (beam + 1) * length))))
          for (const record of images(beam)) this.store(record, length * count++);
        else lost += beams.launch.energyFractions[beam];
      }
      progress((index + 1) / this.batches.length);
    }
    this.judgeLoss(Math.sqrt(lost), time);
    return { kind: BEAM_SUM, dimension, count, records: this.records.subarray(0, count * length) };
  }

  private store(record: Float64Array, at: number): void {
    if (at === this.records.length) {
      const full = this.records;
      (this.records = new Float64Array(2 * at)).set(full);
    }
    this.records.set(record, at);
  }

  private async advance(beams: Beams, time: number): Promise<void> {
    const { stepping, context } = this;
    await beams.travel(time, stepping, context);
    if (beams.largestTurn > 2.5)
      context.warn(
        'root-branch',
        `One step of ${brief(stepping.timeStep)} turned a beam's determinant by ${brief(beams.largestTurn)} radians, ` +
          'so its amplitude may have the wrong sign. Lower gbm.timeStep.',
      );
  }

  private judgeLoss(fraction: number, time: number): void {
    this.lost = Math.max(this.lost, fraction);
    if (fraction <= this.context.tolerance) return;
    const message =
      `Beams that carry ${brief(100 * fraction)} % of the norm were lost by t = ${brief(time)}: their rays ran to ` +
      'infinity, or met a point where the phase or the medium has no derivative. Shorten the run, or choose another method.';
    if (fraction > 0.5 && !this.context.force) throw new ComputationError(message);
    this.context.warn('lost-beams', message);
  }
}

/** Gathers the field at the receivers, a sample at a time. */
class Recorder {
  readonly values: Float64Array;
  private sample = 0;

  constructor(private readonly receivers: Receivers) {
    this.values = new Float64Array(2 * receivers.points.count * receivers.samples);
  }

  get due(): number {
    return this.sample < this.receivers.samples ? this.sample * this.receivers.step : Infinity;
  }

  async take(wavefield: BeamSum, context: RunContext): Promise<void> {
    const { points, samples } = this.receivers;
    const seen = new Float64Array(2 * points.count);
    await context.reconstructor.addAtPoints(wavefield, points, seen, context);
    seen.forEach((value, i) => (this.values[2 * ((i >> 1) * samples + this.sample) + (i & 1)] = value));
    this.sample++;
  }
}

/** Makes a new planner at each call; nothing, if the data are zero. */
function plannersFor(problem: Problem, options: GbmOptions, context: RunContext): (() => Planner) | undefined {
  const { initial, equation, boundaries } = problem;
  if (!initial?.wkb)
    throw new UnsupportedError(
      'initial',
      'Gaussian beams start from an amplitude and a phase. Give the data with `type: wkb`, or choose another method.',
    );
  const branches = equation.branches.map((branch) => unfoldBranch(branch, boundaries));
  const wave = { equation: Object.create(equation, { branches: { value: branches } }) as Equation, wkb: initial.wkb };
  const summary = summariseData(wave, initial.support, context.tolerance);
  if (summary) return () => new Planner(problem, wave, summary, options, context);
  context.warn('zero-data', 'The amplitude is zero wherever it was probed. If it is narrow, shrink initial.support.');
  return undefined;
}

export function beamPropagator(options: GbmOptions): Propagator {
  return {
    async forecast(problem, context) {
      const planner = plannersFor(problem, options, context);
      if (!planner) return { seconds: 0, error: 0 };
      // Beams seldom meet a tolerance, and only then is a whole plan worth its time.
      const first = await planner().screen();
      const outlook = errorsOf(first).total > context.tolerance ? first : await planner().plan();
      return { seconds: forecastOf(outlook, problem, context).seconds, error: errorsOf(outlook).total };
    },
    async *propagate(problem, context): AsyncIterable<Emission> {
      const { times, receivers } = problem;
      const plan = (await plannersFor(problem, options, context)?.().plan()) ?? NO_BEAMS;
      const { seconds, work } = forecastOf(plan, problem, context);
      context.expect?.(seconds);
      const tracer = new BeamTracer(plan, problem, context);
      const recorder = receivers && new Recorder(receivers);
      const stops = times.length + (receivers?.samples ?? 0);
      for (let stop = 0, index = 0; stop < stops; stop++) {
        const time = Math.min(times[index] ?? Infinity, recorder?.due ?? Infinity);
        const progress = (fraction: number): void => context.progress((stop + fraction / 2) / stops);
        progress(0);
        const wavefield = await context.timed('rays', () => tracer.at(time, progress));
        if (time === times[index]) {
          yield { type: 'wavefield', index, wavefield };
          yield { type: 'snapshot', index: index++ };
        } else await context.timed('receivers', () => recorder?.take(wavefield, context));
      }
      context.record({ work, estimatedErrors: errorsOf(plan, tracer.lost) });
      if (recorder) yield { type: 'traces', values: recorder.values };
    },
  };
}
