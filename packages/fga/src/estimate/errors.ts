import { type Problem, rangeOf, type RunContext } from '@frozenwave/core';
import type { Launch } from '../launch/lattice.js';
import type { Outputs } from '../observe/outputs.js';
import type { Asymptotics, LegPlan } from '../plan/plan.js';
import { ERROR_OF_CUTOFF, HOPELESS } from '../plan/tuning.js';
import type { LegOutcome } from '../propagate/leg.js';
import type { Energies } from './energies.js';
import { warnIfFaint, warnOfOwnError, warnOfTolerance } from './warnings.js';

/** The estimate for the Gaussians near k = 0 is a bound, and their aliases cancel to about this fraction of it. */
const SINGULAR_FRACTION = 0.5;
const MOST_LEGS_LISTED = 200;

/** Adds up the estimates of error over a run's legs, and records them with what was chosen. */
export class ErrorEstimate {
  private readonly legs: Record<string, unknown>[] = [];
  private readonly squares = { asymptotic: 0, reflection: 0, cutoff: 0, lattice: 0, timeStep: 0, lost: 0 };
  /** The strongest first leg, and the leg with the largest error of FGA's own. */
  private main = { relativeNorm: -1, chosen: {} };
  private worst?: { size: number; asymptotic: Asymptotics };
  /** The squared error of the Gaussians near k = 0. Each shard sees its own, so no plan may depend on it. */
  private singular = 0;
  private gaussians = 0;
  /** The most of the wave's norm that any snapshot shows, and the largest weight below which a leg dropped Gaussians. */
  private inView = 0;
  private noise = 0;
  /** The largest error, relative to the whole, that any leg was allowed. */
  private allowed = 0;

  constructor(
    private readonly problem: Problem,
    private readonly context: RunContext,
  ) {}

  /** The estimate so far of the error that no tolerance removes. */
  get ownError(): number {
    return Math.sqrt(this.squares.asymptotic + this.squares.reflection);
  }

  addPlan({ asymptotic, timeStepError, tolerance, cutoff }: LegPlan, relativeNorm: number): void {
    const { squares } = this;
    this.allowed = Math.max(this.allowed, tolerance * relativeNorm);
    squares.cutoff += (relativeNorm * cutoff * ERROR_OF_CUTOFF[this.problem.dimension - 1]) ** 2;
    squares.timeStep += (relativeNorm * timeStepError) ** 2;
    if (!asymptotic) return;
    squares.asymptotic += (relativeNorm * asymptotic.error) ** 2;
    squares.reflection += (relativeNorm * asymptotic.reflection) ** 2;
    const size = relativeNorm * Math.hypot(asymptotic.error, asymptotic.reflection);
    if (size >= (this.worst?.size ?? 0)) this.worst = { size, asymptotic };
    // Only bad news is told before the figures are final.
    if (this.ownError > HOPELESS.error)
      warnOfOwnError(this.problem, this.context, this.errors(), this.worst!.asymptotic);
  }

  addOutcome(launch: Launch, plan: LegPlan, relativeNorm: number, { count, energies, snapshots }: LegOutcome): void {
    const worst = (fraction: (sums: Energies) => number, list = energies): number =>
      relativeNorm ** 2 * Math.max(0, ...list.map((sums) => fraction(sums) || 0));
    this.squares.lattice += worst(({ aliased, total }) => aliased / total);
    this.squares.lost += worst(({ lost, atStart }) => lost / atStart);
    this.singular += worst(({ singular, total }) => singular / total);
    const shown = worst(({ inView, total }) => inView / total, energies.slice(0, snapshots));
    this.inView = Math.max(this.inView, Math.sqrt(shown));
    this.noise = Math.max(this.noise, Math.sqrt(plan.threshold) * launch.cell);
    this.gaussians += count;

    const { start, end, width, cutoff, timeStep, asymptotic } = plan;
    const chosen = { width, latticeSteps: launch.steps, checkerboard: launch.checkerboard, cutoff, timeStep };
    if (relativeNorm > this.main.relativeNorm * (1 + 1e-3) && this.legs.every((leg) => leg.start === start))
      this.main = { relativeNorm, chosen };
    const place = { start, end, branch: this.problem.equation.branches.indexOf(launch.branch), share: relativeNorm };
    if (this.legs.length < MOST_LEGS_LISTED)
      this.legs.push({ ...place, ...chosen, gaussians: count, asymptoticError: asymptotic?.error });
  }

  close({ snapshots, traces, patched }: Outputs): void {
    const { context, problem, gaussians } = this;
    this.squares.asymptotic += this.singular * SINGULAR_FRACTION ** 2;
    const estimatedErrors = this.errors();
    context.record({ ...this.main.chosen, gaussians, estimatedErrors, legs: this.legs });
    if (this.worst) warnOfOwnError(problem, context, estimatedErrors, this.worst.asymptotic);
    warnOfTolerance(context, estimatedErrors, this.allowed);
    const judged = snapshots.length > 0 && snapshots.length === problem.times.length && gaussians > 0 && !patched;
    const peak = traces ? Math.max(...rangeOf(traces).map(Math.abs)) : Infinity;
    if (context.shard.count === 1) warnIfFaint(context, judged ? this.inView : 1, peak, this.noise);
  }

  private errors(): Record<string, number> {
    return Object.fromEntries(Object.entries(this.squares).map(([name, square]) => [name, Math.sqrt(square)]));
  }
}
