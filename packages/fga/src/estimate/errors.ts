import {
  type Branch,
  brief,
  ComputationError,
  type EstimatedErrors,
  type Problem,
  type RunContext,
} from '@frozenwave/core';
import { secondsOfPlan } from '../plan/cost.js';
import type { FanPlan } from '../plan/fan.js';
import { type Asymptotics, type LegPlan, ownErrorOf, projectedError, type Wave } from '../plan/plan.js';
import { BUDGET, ERROR_OF_CUTOFF, HOPELESS, NOTABLE_ERROR, TYPICAL_FRACTION } from '../plan/tuning.js';
import type { LegOutcome } from '../propagate/leg.js';
import type { Energies } from './energies.js';
import { LateErrors } from './late-errors.js';
import { leastSmoothing } from './smoothing.js';
import { diagnose, type ErrorParts, NOTABLE_REFLECTION, refusal, shortfalls } from './warnings.js';

/** The estimate for the Gaussians near k = 0 is a bound, and their aliases cancel to about this fraction of it. */
const SINGULAR_FRACTION = 0.5;

/** The true error is seldom more than this many times the estimate. */
const ESTIMATE_DOUBT = 3;

/** A part of the wave, with the way to estimate its error again in another medium. */
export interface Suspect {
  readonly branch: Branch;
  readonly asymptotic: Asymptotics;
  readonly retry: (branch: Branch) => Pick<Asymptotics, 'error' | 'strongestReflection'>;
}

/** Adds up the estimates of error over a run's legs and fans, warns of them, and stops a run that makes no sense. */
export class ErrorEstimate {
  private readonly squares: ErrorParts = {
    asymptotic: 0,
    reflection: 0,
    conversion: 0,
    cutoff: 0,
    lattice: 0,
    timeStep: 0,
    lost: 0,
    longWaves: 0,
  };
  /** What no plan may depend on, since each shard sees its own: the Gaussians near k = 0. */
  private singular = 0;
  private readonly late = new LateErrors();
  /** Whether every lattice was as fine as its pilots asked for. Then aliases come from detail that they missed. */
  private resolved = true;
  /** The part with the largest error of FGA's own, and the strongest reflection of any. */
  private worst?: Suspect & { readonly size: number };
  private strongestReflection = 0;
  /** The part on which smoothing is tried: the first to start, even if it is a fan that the lattice took the place of. */
  private first?: Suspect;
  /** The largest error, relative to the whole, that any part was planned for. */
  private allowed: number;
  /** The squared norm of all that has started on a lattice, and the fraction of its root that the latest origin has. */
  private latticeEnergy = 0;
  originNorm = 1;
  private readonly fans: { plan: Omit<FanPlan, 'rays'>; energy: number; suspect: Suspect }[] = [];

  constructor(
    private readonly problem: Problem,
    private readonly context: RunContext,
  ) {
    this.allowed = context.tolerance;
  }

  /** The estimate so far of the error that no tolerance removes. */
  get ownError(): number {
    return Math.sqrt(this.squares.asymptotic + this.squares.reflection + this.squares.conversion);
  }

  /** Call before the legs of initial data, or of a group of sources. Errors are relative to all the origins together. */
  addOrigin(norm: number): void {
    this.latticeEnergy += norm * norm;
    this.originNorm = norm / Math.sqrt(this.latticeEnergy) || 0;
    const earlier = 1 - this.originNorm ** 2;
    for (const name of Object.keys(this.squares) as (keyof ErrorParts)[]) this.squares[name] *= earlier;
    this.singular *= earlier;
    this.late.scale(earlier);
  }

  /** `error` is relative to the origin. */
  addLongWaves(error: number): void {
    this.squares.longWaves += (this.originNorm * error) ** 2;
  }

  /** The asymptotic errors of a wave's legs add up in phase, and so do those of their steps. */
  addPlan(plan: LegPlan, wave: Wave, suspect?: Suspect): void {
    const [{ squares }, norm] = [this, this.originNorm * wave.relativeNorm];
    const inPhase = (before: number, more: number): number =>
      norm ** 2 * (Math.min(2, before + more) ** 2 - Math.min(2, before) ** 2);
    this.allowed = Math.max(
      this.allowed,
      norm * plan.tolerance * Math.sqrt((this.problem.duration - wave.began) / (plan.end - plan.start) || 1),
    );
    this.resolved &&= plan.resolved === true;
    const entry = this.problem.dimension - 1;
    squares.cutoff += (norm * plan.cutoff * TYPICAL_FRACTION.cutoff[entry] * ERROR_OF_CUTOFF[entry]) ** 2;
    squares.lattice += (norm * TYPICAL_FRACTION.aliases[entry] * (plan.cornerError ?? 0)) ** 2;
    const timeStep = inPhase(wave.stepErrorSoFar, plan.timeStepError);
    squares.timeStep += timeStep;
    if (!suspect) return;
    const { error, reflection, conversion } = suspect.asymptotic;
    const ahead = inPhase(wave.errorSoFar + error, projectedError(plan, wave, this.problem) - wave.errorSoFar - error);
    squares.asymptotic += inPhase(wave.errorSoFar, error);
    this.late.addLeg(plan, { asymptotic: inPhase(wave.errorSoFar, error), timeStep });
    squares.reflection += (norm * reflection) ** 2;
    squares.conversion += (norm * (conversion?.size ?? 0)) ** 2;
    this.note(suspect, norm);
    const { mediumScale, wavelength } = suspect.asymptotic;
    const crawls = mediumScale < wavelength && secondsOfPlan(this.problem, plan) > HOPELESS.seconds;
    this.stopIfHopeless(Math.sqrt(squares.asymptotic + ahead), undefined, crawls ? NOTABLE_ERROR : undefined);
  }

  addOutcome(wave: Wave, { energies }: LegOutcome): void {
    const worst = (fraction: (sums: Energies) => number): number =>
      (this.originNorm * wave.relativeNorm) ** 2 * Math.max(0, ...energies.map((sums) => fraction(sums) || 0));
    // Where the pilots missed something, the worst case is the likely one.
    const aliases = worst(({ aliased, total }) => aliased / total);
    const asPlanned = Math.min(aliases, (BUDGET.lattice * this.allowed) ** 2);
    this.squares.lattice += aliases - (1 - TYPICAL_FRACTION.aliases[this.problem.dimension - 1] ** 2) * asPlanned;
    this.squares.lost += worst(({ lost, atStart }) => lost / atStart);
    this.singular += worst(({ singular, total }) => singular / total);
    if (this.context.shard.count > 1) return;
    const surprised = this.resolved && Math.sqrt(this.squares.lattice) > Math.max(NOTABLE_ERROR, 2 * this.allowed);
    this.stopIfHopeless(undefined, undefined, surprised ? NOTABLE_ERROR : undefined);
  }

  /** A leg must keep the norm of u / m. `ratio` is that at its end over that at its start; a change is error. */
  checkNorm(wave: Wave, ratio: number): void {
    const change = this.originNorm * wave.relativeNorm * (ratio - 1);
    this.squares.asymptotic = Math.max(this.squares.asymptotic, Math.max(0, change) ** 2);
    this.stopIfHopeless();
  }

  /** Call before a fan is summed. */
  checkFan(suspect: Suspect): void {
    if (this.problem.sources.length > 1 || this.problem.components) return;
    this.note(suspect, 1);
    this.stopIfHopeless(suspect.asymptotic.error, suspect.asymptotic.reflection);
  }

  /** `energy` is that of the fan's outputs. */
  addFan({ rays: _rays, ...plan }: FanPlan, energy: number, suspect: Suspect): void {
    this.resolved = false;
    this.fans.push({ plan, energy, suspect });
  }

  declineFan(suspect: Suspect): void {
    this.first ??= suspect;
    this.strongestReflection = Math.max(this.strongestReflection, suspect.asymptotic.strongestReflection);
  }

  /** Warns, and gives the estimates. `traces` are those of the run, if it has any. */
  close(traces?: Float64Array): EstimatedErrors {
    const { context, squares, problem } = this;
    // The energy of a fan would pass for the lattice's.
    if (traces && problem.times.length === 0 && this.fans.length === 0) {
      const unseen = this.late.unseenIn(traces, problem.receivers!);
      for (const name of ['asymptotic', 'timeStep'] as const) squares[name] = Math.max(0, squares[name] - unseen[name]);
    }
    squares.asymptotic += this.singular * SINGULAR_FRACTION ** 2;
    const total = this.fans.reduce((sum, { energy }) => sum + energy, 0);
    for (const { plan, energy, suspect } of this.fans) {
      const fraction = energy / total || 1 / this.fans.length;
      squares.asymptotic += fraction * plan.asymptotic.error ** 2;
      squares.reflection += fraction * plan.asymptotic.reflection ** 2;
      squares.conversion += fraction * (plan.asymptotic.conversion?.size ?? 0) ** 2;
      squares.lattice += fraction * plan.quadratureError ** 2;
      squares.timeStep += fraction * plan.timeStepError ** 2;
      squares.cutoff += fraction * plan.cutoffError ** 2;
      this.allowed = Math.max(this.allowed, plan.tolerance);
      this.note(suspect, Math.sqrt(fraction));
    }
    if (context.shard.count === 1) this.stopIfHopeless();
    const errors = this.errors();
    const cause = this.diagnosis(errors.asymptotic, errors.reflection);
    if (cause) context.warn(cause.code, cause.message);
    const causes = shortfalls(this.problem, context, errors, this.allowed, this.resolved);
    if (causes.length > 0)
      context.warn('tolerance', `The tolerance ${brief(context.tolerance)} was not met: ${causes.join('; ')}.`);
    else if (
      !cause &&
      errors.total > Math.max(NOTABLE_ERROR / ESTIMATE_DOUBT, context.tolerance) &&
      context.shard.count === 1
    )
      context.warn(
        'tolerance',
        `The tolerance ${brief(context.tolerance)} was not met: FGA's own error is about ${brief(this.ownError)}, and the whole error about ${brief(errors.total)}.`,
      );
    const { conversion, ...ofScalar } = errors;
    return this.problem.components ? { ...ofScalar, conversion } : ofScalar;
  }

  private note(suspect: Suspect, norm: number): void {
    const { strongestReflection } = suspect.asymptotic;
    const size = norm * ownErrorOf(suspect.asymptotic);
    this.first ??= suspect;
    this.strongestReflection = Math.max(this.strongestReflection, norm * strongestReflection);
    if (size >= (this.worst?.size ?? 0)) this.worst = { ...suspect, size };
  }

  private errors(): ErrorParts & { total: number } {
    const parts = Object.entries(this.squares).map(([name, square]) => [name, Math.sqrt(square)] as const);
    return {
      ...(Object.fromEntries(parts) as ErrorParts),
      total: Math.hypot(...parts.map(([, error]) => error)),
    };
  }

  private diagnosis(error: number, reflection: number): ReturnType<typeof diagnose> {
    const { worst, problem, strongestReflection } = this;
    if (!worst) return undefined;
    const own = {
      ...worst.asymptotic,
      error,
      reflection,
      strongestReflection,
      kinks: (error * worst.asymptotic.kinks) / worst.asymptotic.error,
      conversion: worst.asymptotic.conversion && {
        ...worst.asymptotic.conversion,
        size: Math.sqrt(this.squares.conversion),
      },
      planes: (error * worst.asymptotic.planes) / worst.asymptotic.error,
    };
    const { branch, asymptotic, retry } = this.first!;
    const works = (smoothed: Branch): boolean => {
      const after = retry(smoothed);
      return after.error < NOTABLE_ERROR / ESTIMATE_DOUBT / 2 && after.strongestReflection < NOTABLE_REFLECTION / 2;
    };
    return diagnose(problem, this.context.tolerance, own, () =>
      leastSmoothing(problem, branch, asymptotic.wavelength, works),
    );
  }

  /** The errors of FGA's own may be given, where they are foreseen to be larger than so far. */
  private stopIfHopeless(
    asymptotic = Math.sqrt(this.squares.asymptotic),
    reflection = Math.sqrt(this.squares.reflection),
    limit: number = HOPELESS.stop,
  ): void {
    const { problem, context } = this;
    const errors = this.errors();
    const [own, numerical] = [
      Math.hypot(asymptotic, reflection, errors.conversion),
      Math.hypot(errors.lattice, errors.timeStep, errors.lost),
    ];
    if (context.force || Math.hypot(own, numerical) <= Math.max(limit, 2 * context.tolerance)) return;
    const cause = this.diagnosis(asymptotic, reflection)?.message;
    const numerics = `The numerics fail: ${shortfalls(this.problem, context, errors, this.allowed, this.resolved).join('; ')}.`;
    throw new ComputationError(refusal(problem, Math.hypot(own, numerical), cause ?? numerics));
  }
}
