import { brief, type Problem, type RunContext } from '@frozenwave/core';
import { errorOfCutoff, HOPELESS, NOTABLE_ERROR } from './budget.js';
import type { LegOutcome } from './leg.js';
import type { Asymptotics, LegPlan } from './plan/leg-plan.js';

const NOTABLE_REFLECTION = 0.01;
/** The lattice's estimate is a bound, which measured errors stay at least this far below. */
const LATTICE_SLACK = 1.5;
/** So is the estimate for the Gaussians near k = 0, whose ghosts largely cancel. */
const SINGULAR_SLACK = 2;
/** The cut-off leaves noise of a few of the weakest Gaussians. Traces must peak at this many to stand clear of it. */
const LEAST_SIGNAL = 20;
const MOST_LEGS_LISTED = 200;

/** One leg's place in the whole solution. */
export interface LegContext {
  readonly start: number;
  readonly branch: number;
  /** Its norm, relative to the whole. */
  readonly share: number;
}

function kinked(error: number): string {
  return (
    'The wave crosses a kink in the medium, such as `abs`, `min` and `max` make, and FGA misses the focusing there. ' +
    `Its error is roughly ${brief(Math.min(1, error))}. Round the kink over a few wavelengths, as sqrt(x^2 + a^2) does for abs(x), or use a direct method.`
  );
}

/** Adds up the estimates of error over a run's legs, records what was chosen, and warns. */
export class Report {
  private readonly legs: Record<string, unknown>[] = [];
  private readonly squares = { asymptotic: 0, reflection: 0, cutoff: 0, lattice: 0, timeStep: 0, lost: 0 };
  private main = { share: -1, chosen: {} };
  private worst?: { size: number; asymptotic: Asymptotics };
  /** The squared error of the Gaussians near k = 0. Each shard sees its own, so no plan may depend on it. */
  private singular = 0;
  private gaussians = 0;
  private seen = 0;
  /** The peak of the traces, and the largest weight below which a leg dropped Gaussians. */
  private loudest = 0;
  private noise = 0;
  /** The largest error, relative to the whole, that any leg was allowed. */
  private relaxed = 0;

  constructor(
    private readonly problem: Problem,
    private readonly context: RunContext,
    /** Whether it hears of every snapshot. */
    private readonly complete: boolean,
  ) {}

  /** The estimate so far of the error that no tolerance removes. */
  get ownError(): number {
    return Math.sqrt(this.squares.asymptotic + this.squares.reflection);
  }

  planned({ asymptotic, timeStepError, tolerance, cutoff }: LegPlan, { share }: LegContext): void {
    const { squares } = this;
    this.relaxed = Math.max(this.relaxed, tolerance * share);
    squares.cutoff += (share * cutoff * errorOfCutoff(this.problem.dimension)) ** 2;
    squares.timeStep += (share * timeStepError) ** 2;
    if (!asymptotic) return;
    squares.asymptotic += (share * asymptotic.error) ** 2;
    squares.reflection += (share * asymptotic.reflection) ** 2;
    const size = share * Math.hypot(asymptotic.error, asymptotic.reflection);
    if (size >= (this.worst?.size ?? 0)) this.worst = { size, asymptotic };
    // Only bad news is told before the figures are final.
    if (this.ownError > HOPELESS) this.judge();
  }

  private judge(): void {
    if (!this.worst) return;
    const { squares, context } = this;
    const { asymptotic } = this.worst;
    const [error, reflection] = [Math.sqrt(squares.asymptotic), Math.sqrt(squares.reflection)];
    const limit = Math.max(NOTABLE_ERROR, context.tolerance);
    if (
      reflection > Math.max(NOTABLE_REFLECTION, context.tolerance) ||
      (error > limit && asymptotic.mediumScale < asymptotic.wavelength && this.model())
    )
      context.warn('rough-medium', this.roughness(asymptotic, reflection));
    else if (error > limit && asymptotic.kinks > asymptotic.error / 2) context.warn('rough-medium', kinked(error));
    else if (error > limit) context.warn('low-frequency', this.lowFrequency(asymptotic, error));
  }

  flown(
    plan: LegPlan,
    { start, branch, share }: LegContext,
    { count, tallies, startEnergy }: LegOutcome,
    snapshots: number,
  ): void {
    const worst = (part: (tally: LegOutcome['tallies'][number]) => number): number =>
      Math.max(...tallies.map((tally) => part(tally) || 0));
    this.squares.lattice += share ** 2 * worst(({ ghosts, energy }) => ghosts / energy);
    this.squares.lost += share ** 2 * worst(({ lost }) => lost / startEnergy);
    for (const { inView, energy } of tallies.slice(0, snapshots))
      this.seen = Math.max(this.seen, share * Math.sqrt(inView / energy) || 0);
    this.gaussians += count;
    this.noise = Math.max(this.noise, plan.weakest);
    this.singular += share ** 2 * worst(({ singular, energy }) => singular / energy);

    const { motion, latticeSteps, checkerboard, cutoff } = plan;
    const chosen = { width: motion.width, latticeSteps, checkerboard, cutoff, timeStep: motion.step };
    if (share > this.main.share * 1.001 && this.legs.every((leg) => leg.start === start)) this.main = { share, chosen };
    if (this.legs.length < MOST_LEGS_LISTED)
      this.legs.push({
        start,
        end: plan.end,
        branch,
        share,
        ...chosen,
        gaussians: count,
        asymptoticError: plan.asymptotic?.error,
      });
  }

  /** The direct solve round a source has put part of the wave on the grid. */
  sawSource(): void {
    this.seen = 1;
  }

  heard(traces: Float64Array): void {
    this.loudest = traces.reduce((most, value) => Math.max(most, Math.abs(value)), this.loudest);
  }

  repeatsLeg(): void {
    this.context.warn(
      'repeated-work',
      'This wave is summed and decomposed again on its way, and every shard repeats all but its last leg. Set `legs` to 1 to share all the work, at some cost in accuracy.',
    );
  }

  close(): void {
    const { context, problem, seen } = this;
    const { tolerance } = context;
    this.squares.asymptotic += this.singular / SINGULAR_SLACK ** 2;
    const estimatedErrors = Object.fromEntries(
      Object.entries(this.squares).map(([name, square]) => [name, Math.sqrt(square)]),
    );
    context.record({ ...this.main.chosen, gaussians: this.gaussians, estimatedErrors, legs: this.legs });
    this.judge();

    const causes = this.shortfalls(estimatedErrors);
    if (causes.length > 0)
      context.warn('tolerance', `The tolerance ${brief(tolerance)} was not met: ${causes.join('; ')}.`);
    const watched = this.complete && problem.times.length > 0 && context.shard.count === 1;
    if (watched && this.gaussians > 0 && seen < Math.min(0.1, 10 * tolerance))
      context.warn(
        'faint',
        `The grid sees at most ${brief(seen)} of the wave's norm, and the tolerance ${brief(tolerance)} is relative to all of it. ` +
          'Move the grid, or lower the tolerance to resolve so faint a part.',
      );
    else if (problem.receivers && context.shard.count === 1 && this.loudest < LEAST_SIGNAL * this.noise)
      context.warn(
        'faint',
        `The traces peak at ${brief(this.loudest)}, which is lost in the noise: the tolerance ${brief(tolerance)} is relative to the whole wave. ` +
          'Move the receivers, record for longer, or lower the tolerance to resolve so faint a part.',
      );
  }

  private shortfalls({ cutoff, lattice, timeStep, lost }: Record<string, number>): string[] {
    const { tolerance, shard } = this.context;
    if (this.relaxed > 1.5 * tolerance)
      return [
        `FGA's own error, about ${brief(Math.min(1, this.ownError))}, is so much larger that the numerics were only taken to ${brief(this.relaxed)}`,
      ];
    // A shard may hold only the weak Gaussians, whose errors are larger and matter less.
    const limit = tolerance * (shard.count > 1 ? 10 : 1);
    return [
      lattice > LATTICE_SLACK * limit &&
        `the lattice is too coarse for the stretch of the rays (error up to ${brief(lattice)}), so lower \`latticeStep\`, or raise \`maxGaussians\` or \`legs\``,
      cutoff > tolerance && `too many Gaussians are dropped (error ${brief(cutoff)}), so lower \`cutoff\``,
      timeStep > tolerance &&
        `the time step is too long (error ${brief(timeStep)}), so lower \`timeStep\`, or smooth the medium`,
      lost > limit &&
        `Gaussians with ${brief(lost)} of the norm met an invalid medium or ran off to infinity, so define the medium on a wider region`,
    ].filter((cause) => cause !== false);
  }

  private model(): [name: string, smooth: number] | undefined {
    const found = Object.entries(this.problem.medium).find(([, coefficient]) => coefficient.model);
    return found && [found[0], found[1].model!.smooth];
  }

  private roughness({ wavelength, mediumScale }: Asymptotics, reflection: number): string {
    const model = this.model();
    const smooth = model && Number(Math.max(3 * wavelength, 1.5 * model[1]).toPrecision(2));
    return (
      `The medium is too rough for this wave: it varies over ${brief(mediumScale)}, and the wavelength is ${brief(wavelength)}. ` +
      `FGA carries no reflections (about ${brief(reflection)} of the wave here), and the field may be far off. ` +
      (model
        ? `Try \`smooth: ${smooth}\` in medium.${model[0]}`
        : `Smooth the medium over about ${brief(3 * wavelength)}`) +
      ', or use a direct method.'
    );
  }

  private lowFrequency({ wavelength, mediumScale }: Asymptotics, error: number): string {
    const scale = Number.isFinite(mediumScale) ? `, and the medium varies over ${brief(mediumScale)}` : '';
    return (
      `The wave is not high-frequency for this problem: it has wavelengths of ${brief(wavelength)}${scale}. ` +
      `FGA's own error, which no tolerance removes, is roughly ${brief(Math.min(1, error))} or more. ` +
      `Raise the frequency, ${this.model() ? 'raise `smooth`, ' : ''}or use a direct method.`
    );
  }
}
