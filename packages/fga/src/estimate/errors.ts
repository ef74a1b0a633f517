import { type Problem, type RunContext } from '@frozenwave/core';
import type { Launch } from '../launch/lattice.js';
import type { FanPlan } from '../plan/fan.js';
import type { Asymptotics, LegPlan } from '../plan/plan.js';
import { ERROR_OF_CUTOFF, HOPELESS } from '../plan/tuning.js';
import type { LegOutcome } from '../propagate/leg.js';
import type { Energies } from './energies.js';
import { warnOfOwnError, warnOfTolerance } from './warnings.js';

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
  /** The largest error, relative to the whole, that any leg was allowed. */
  private allowed = 0;
  /** The squared norm of all that has started on a lattice, and the fraction of its root that the latest origin has. */
  private latticeEnergy = 0;
  private originNorm = 1;
  private readonly fans: { plan: Omit<FanPlan, 'rays'>; rays: number; energy: number }[] = [];
  private launchEstimates?: { fan: number; lattice: number };

  constructor(
    private readonly problem: Problem,
    private readonly context: RunContext,
  ) {}

  /** The estimate so far of the error that no tolerance removes. */
  get ownError(): number {
    return Math.sqrt(this.squares.asymptotic + this.squares.reflection);
  }

  /** Call before the legs of initial data, or of a group of sources. Errors are relative to all the origins together. */
  addOrigin(norm: number): void {
    this.latticeEnergy += norm * norm;
    this.originNorm = norm / Math.sqrt(this.latticeEnergy) || 0;
    const earlier = 1 - this.originNorm ** 2;
    for (const name of Object.keys(this.squares) as (keyof typeof this.squares)[]) this.squares[name] *= earlier;
    this.singular *= earlier;
    this.allowed *= Math.sqrt(earlier);
  }

  /** `energy` is that of the fan's outputs. */
  addFan({ rays, ...plan }: FanPlan, energy: number, latticeError?: number): void {
    this.fans.push({ plan, rays: rays.length, energy });
    if (latticeError !== undefined) this.declineFan(plan.asymptotic.error, latticeError);
  }

  /** Notes the two estimates from which the launch was chosen. */
  declineFan(fan: number, lattice: number): void {
    this.launchEstimates ??= { fan, lattice };
  }

  addPlan({ asymptotic, timeStepError, tolerance, cutoff }: LegPlan, normInOrigin: number): void {
    const [{ squares }, relativeNorm] = [this, this.originNorm * normInOrigin];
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

  addOutcome(launch: Launch, plan: LegPlan, normInOrigin: number, { count, energies }: LegOutcome): void {
    const relativeNorm = this.originNorm * normInOrigin;
    const worst = (fraction: (sums: Energies) => number): number =>
      relativeNorm ** 2 * Math.max(0, ...energies.map((sums) => fraction(sums) || 0));
    this.squares.lattice += worst(({ aliased, total }) => aliased / total);
    this.squares.lost += worst(({ lost, atStart }) => lost / atStart);
    this.singular += worst(({ singular, total }) => singular / total);
    this.gaussians += count;

    const { start, end, width, cutoff, timeStep, asymptotic } = plan;
    const chosen = { width, latticeSteps: launch.steps, checkerboard: launch.checkerboard, cutoff, timeStep };
    if (relativeNorm > this.main.relativeNorm * (1 + 1e-3) && this.legs.every((leg) => leg.start === start))
      this.main = { relativeNorm, chosen };
    const place = { start, end, branch: this.problem.equation.branches.indexOf(launch.branch), share: relativeNorm };
    if (this.legs.length < MOST_LEGS_LISTED)
      this.legs.push({ ...place, ...chosen, gaussians: count, asymptoticError: asymptotic?.error });
  }

  close(): void {
    const { context, problem, gaussians } = this;
    this.squares.asymptotic += this.singular * SINGULAR_FRACTION ** 2;
    const launch = [this.fans.length > 0 && 'fan', this.legs.length > 0 && 'lattice'].filter(Boolean).join(' and ');
    context.record({ launch: launch || 'none', launchEstimates: this.launchEstimates, ...this.addFanErrors() });
    const estimatedErrors = this.errors();
    context.record({
      ...this.main.chosen,
      gaussians: this.fans.reduce((sum, { rays }) => sum + rays, gaussians),
      estimatedErrors,
      legs: this.legs,
    });
    if (this.worst) warnOfOwnError(problem, context, estimatedErrors, this.worst.asymptotic);
    warnOfTolerance(context, estimatedErrors, this.allowed);
  }

  /** Adds the fans' errors, each weighed by the energy of its outputs, and gives the parameters of the strongest. */
  private addFanErrors(): Record<string, unknown> {
    const { fans, squares } = this;
    if (fans.length === 0) return {};
    const total = fans.reduce((sum, { energy }) => sum + energy, 0);
    for (const { plan, energy } of fans) {
      const [{ asymptotic }, fraction] = [plan, energy / total || 1 / fans.length];
      squares.asymptotic += fraction * asymptotic.error ** 2;
      squares.reflection += fraction * asymptotic.reflection ** 2;
      squares.lattice += fraction * plan.quadratureError ** 2;
      squares.timeStep += fraction * plan.timeStepError ** 2;
      this.allowed = Math.max(this.allowed, Math.sqrt(fraction) * plan.tolerance);
      const size = Math.sqrt(fraction) * Math.hypot(asymptotic.error, asymptotic.reflection);
      if (size >= (this.worst?.size ?? 0)) this.worst = { size, asymptotic };
    }
    const { plan, rays } = fans.reduce((a, b) => (b.energy > a.energy ? b : a));
    const { order, aperture, spacing, step, steps } = plan;
    return { fan: { sources: fans.length, rays, order, aperture, spacing, timeStep: step, steps } };
  }

  private errors(): Record<string, number> {
    return Object.fromEntries(Object.entries(this.squares).map(([name, square]) => [name, Math.sqrt(square)]));
  }
}
