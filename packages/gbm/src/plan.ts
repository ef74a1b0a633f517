// Chooses the beams, their width and spacing and the time step, records them, and warns of what they will miss.
import {
  boxSides,
  brief,
  type Grid,
  gridPoints,
  type Points,
  pointsFrom,
  type Problem,
  product,
  type RunContext,
} from '@frozenwave/core';
import { aliasingError } from './aliasing.js';
import type { Beams } from './beams.js';
import { total, type Wave } from './envelopes.js';
import { chooseBeamGrid, fittedTightness, type BeamGrid, singleBeamMisfit } from './beam-grid.js';
import { type BeamShape, type Launch, launchBeams, roundBeams } from './launch.js';
import type { GbmOptions } from './options.js';
import { chooseTimeStep, type Condition, conditionsAt, type BeamRun } from './pilot.js';
import { remainderError } from './remainder.js';
import type { DataSummary } from './summary.js';

export interface Plan {
  readonly launches: readonly Launch[];
  readonly timeStep: number;
}

/** What the time and the error of a run follow from. */
export interface Outlook {
  readonly beams: number;
  readonly timeStep: number;
  /** The parts of the expected error. */
  readonly errors: Readonly<Record<string, number>>;
  /** The greatest width of the beams, as a mean over the data. */
  readonly widest: number;
}

export type FullPlan = Plan & Outlook;

/** Rays that advance together: their work space stays in the cache. */
const BATCH = 128;
/** Asymptotic errors below this are the method's ordinary state, and draw no warning. */
const NOTABLE = 0.1;
/** In a sum, most of what each beam's bend costs cancels with its neighbours'. This much is left, as measured. */
const ERROR_OF_A_BEND = 0.05;
/** Any beam of a homogeneous branch errs by about this over k times the length of the envelope. */
const ERROR_OF_A_WAVELENGTH = 0.5;
/** Beams have spread once they are this many times as wide as they began. */
const SPREAD = 2;
/** The automatic width keeps the data's box to this many cubes of that side, by dimension. */
const AFFORDABLE_BEAMS = [4e3, 1e4, 3e4];
/** Past this bend the beams have failed, with a warning, and no lattice would mend them. */
const FAILED = 3;
/** A first look traces the pilots in this many steps. If they are too few, it overrates the error. */
const SCREENING_STEPS = 192;
/** Steps of one beam, summed over a lattice: about a second's work. */
const MOST_CHECKING_STEPS = 1e6;
const percent = (fraction: number): string => `${brief(100 * fraction)} %`;

/** The paper's scaling: epsilon is stated, and the data span about a unit of length, with k of about 1 / epsilon at most. */
function isNondimensional({ epsilon }: Problem, { grid, wavenumber }: DataSummary, homogeneous: boolean): boolean {
  const nearOne = (value: number): boolean => value > 0.1 && value < 10;
  return epsilon < 1 && boxSides(grid).every(nearOne) && (!homogeneous || nearOne(wavenumber * epsilon));
}

export class Planner {
  private readonly run: BeamRun;
  private readonly homogeneous: boolean;
  /** A few of the times at which the user looks. */
  private readonly checkTimes: readonly number[];
  private bestWidth?: number;
  private stepError = 0;
  private screening = false;

  constructor(
    private readonly problem: Problem,
    private readonly wave: Wave,
    private readonly summary: DataSummary,
    private readonly options: GbmOptions,
    private readonly context: RunContext,
  ) {
    const { duration, times, receivers } = problem;
    this.run = {
      duration,
      integrator: context.integrator,
      tolerance: context.tolerance,
      pause: () => context.pause(),
    };
    this.homogeneous = wave.equation.branches.some((branch) => branch.homogeneous);
    this.checkTimes = receivers || times.length > 8 ? [1, 2, 3, 4, 5, 6, 7, 8].map((i) => (duration * i) / 8) : times;
  }

  async plan(): Promise<FullPlan> {
    const { summary, context } = this;
    if (summary.stalled > NOTABLE / 4)
      context.warn(
        'low-frequency',
        `The phase has almost no gradient under ${percent(summary.stalled)} of the data (by norm), and Gaussian beams ` +
          'are wrong for that part. Choose a direct method if it matters.',
      );
    return (await this.wantsSingleBeam()) ? this.single() : this.sum(await this.width());
  }

  /** A first look, at a small fixed cost: it seeks no time step and lays no lattice. The planner then makes no plan. */
  async screen(): Promise<Outlook> {
    this.screening = true;
    if (await this.wantsSingleBeam()) return this.single();
    const { pilots, grid } = this.summary;
    const width = await this.width();
    const { launches, timeStep, worst } = await this.trial(pilots, roundBeams(grid.min.length, width));
    const remainder = await remainderError(launches, true, { timeStep }, this.run);
    const found = { misfit: this.blur(width), remainder, lattice: 0 };
    const beams = product(boxSides(grid).map((side) => side / width));
    return { ...this.finish({ launches, timeStep }, width, worst, found), beams };
  }

  /** Heller's thawed Gaussian is exact in a quadratic Hamiltonian, where a sum would blur a narrow packet. */
  private async wantsSingleBeam(): Promise<boolean> {
    const { beams, width, spacing, mesh } = this.options;
    if (beams !== 'auto') return beams === 'single';
    if (this.homogeneous || [width, spacing, mesh].some((option) => option !== undefined)) return false;
    const tightness = fittedTightness(this.summary);
    if (singleBeamMisfit(this.wave, this.summary, tightness) > Math.max(this.context.tolerance, NOTABLE / 10))
      return false;
    const { worst } = await this.trial(pointsFrom([this.summary.centre]), { tightness, scale: 1 });
    return worst.bend < this.blur(await this.width());
  }

  private async single(): Promise<FullPlan> {
    const { summary, options } = this;
    const dimension = summary.centre.length;
    const fitted = options.width === undefined || options.width === 'auto';
    const tightness = fitted ? fittedTightness(summary) : roundBeams(dimension, await this.width()).tightness;
    const width = Math.max(...summary.centre.map((_, axis) => tightness[axis * (dimension + 1)] ** -0.5));
    const { launches, timeStep, worst } = await this.trial(pointsFrom([summary.centre]), { tightness, scale: 1 }, true);
    const misfit = singleBeamMisfit(this.wave, summary, tightness);
    if (misfit > Math.max(this.context.tolerance, NOTABLE / 10))
      this.context.warn(
        'initial-fit',
        `One beam of width ${brief(width)} misses the initial data by ${percent(misfit)}. Set gbm.beams to sum.`,
      );
    this.context.record({ form: 'single', centre: summary.centre });
    const remainder = await remainderError(launches, false, { timeStep }, this.run);
    return this.finish({ launches, timeStep }, width, worst, { misfit, remainder, lattice: 0 });
  }

  private async sum(width: number): Promise<FullPlan> {
    const { summary, wave, context } = this;
    const dimension = summary.centre.length;
    const { launches: pilots, timeStep, worst } = await this.trial(summary.pilots, roundBeams(dimension, width), true);
    const launchesOn = (lattice: Grid, spacing: number): Launch[] =>
      this.launch(gridPoints(lattice), roundBeams(dimension, width, spacing));
    // Aliasing does not depend on how accurate the rays are, so long steps do.
    const longStep = this.timeStep(pilots, false);
    const laterError = async (lattices: readonly Grid[], spacing: number): Promise<number> => {
      if (worst.bend > FAILED || (product(lattices[0].points) * worst.time) / longStep > MOST_CHECKING_STEPS) return 0;
      const launches = lattices.map((lattice) => launchesOn(lattice, spacing));
      return aliasingError(launches, longStep, { ...this.run, duration: worst.time });
    };
    const prospect = { width, bend: worst.bend, laterError };
    const lattice = await chooseBeamGrid(wave, summary, prospect, this.options, context.tolerance);
    this.judgeGrid(lattice, width);
    const { grid, spacing, misfit } = lattice;
    context.record({ form: 'sum', spacing, lattice: grid });
    const remainder = await remainderError(pilots, true, { timeStep }, this.run);
    const found = { misfit, remainder, lattice: lattice.quadratureError };
    return this.finish({ launches: launchesOn(grid, spacing), timeStep }, width, worst, found);
  }

  private judgeGrid({ spacing, quadratureError, misfit }: BeamGrid, width: number): void {
    const { summary, context } = this;
    if (quadratureError > context.tolerance)
      context.warn(
        'tolerance',
        `Beams ${brief(spacing)} apart sum with an error of ${brief(quadratureError)}, above the tolerance of ` +
          `${brief(context.tolerance)}. Lower gbm.spacing, and check that the amplitude dies away inside its support.`,
      );
    if (!(misfit <= NOTABLE))
      context.warn(
        'initial-fit',
        `Beams of width ${brief(width)} blur the envelope, which changes over ${brief(summary.detail)}: their sum misses ` +
          `the initial data by ${percent(misfit)}. ` +
          (this.widthRule() === 'auto' ? 'Choose another method.' : 'Set gbm.width to auto, or to a smaller length.') +
          (this.options.mesh ? ' Check too that gbm.mesh covers the data.' : ''),
      );
  }

  private launch(centres: Points, shape: BeamShape): Launch[] {
    return launchBeams(this.wave, centres, shape, { negligible: this.context.tolerance / 10, batch: BATCH });
  }

  private finish(
    plan: Plan,
    width: number,
    worst: Condition,
    found: Record<'misfit' | 'remainder' | 'lattice', number>,
  ): FullPlan {
    const { misfit: initialMisfit, remainder, lattice } = found;
    const { wavenumber, detail, stalled } = this.summary;
    const spread = worst.width / width;
    const beams = total(plan.launches.map(({ rays }) => rays.count));
    this.context.record({ beams, width, timeStep: plan.timeStep, initialMisfit, spread, bend: worst.bend });
    const stray = `rays at their flanks stray by ${brief(worst.bend)} of a width from where a beam puts them`;
    const expect = 'Expect errors of several per cent or more.';
    if (worst.bend > (spread > SPREAD ? NOTABLE : 3 * NOTABLE))
      this.context.warn(
        'beam-spread',
        spread > SPREAD
          ? `By t = ${brief(worst.time)} the beams have spread from a width of ${brief(width)} to ${brief(worst.width)} ` +
              `(${brief(spread)} times), and ${stray}. ${expect} Frozen Gaussians do not spread.`
          : `The medium or the wavefront curves too much across beams of width ${brief(width)}: by t = ` +
              `${brief(worst.time)}, ${stray}. ${expect} Choose another method.`,
      );
    else if (remainder > 3 * NOTABLE)
      this.context.warn(
        'beam-medium',
        `The medium changes across beams of width ${brief(Math.max(width, worst.width))} in ways that they cannot follow, ` +
          `so the error may reach ${percent(Math.min(1, remainder))}. Choose another method.`,
      );
    const errors = {
      initialFit: initialMisfit,
      remainder,
      bend: ERROR_OF_A_BEND * worst.bend,
      lowFrequency: this.homogeneous ? Math.hypot(stalled, ERROR_OF_A_WAVELENGTH / (wavenumber * detail)) : 0,
      lattice,
      timeStep: this.stepError,
    };
    return { ...plan, beams, errors, widest: Math.max(width, worst.width) };
  }

  /** Traces beams from these centres, and gives the step that they need and the worst condition that they reach. */
  private async trial(centres: Points, shape: BeamShape, final = false): Promise<Plan & { worst: Condition }> {
    const { wave, run } = this;
    const launches = this.launch(centres, shape);
    const timeStep = this.timeStep(launches, final);
    const afterStep = final && !this.screening ? (beams: Beams): void => beams.checkMedium(this.problem) : undefined;
    const conditions = await conditionsAt(wave, launches, this.checkTimes, { timeStep, afterStep }, run);
    return { launches, timeStep, worst: conditions.reduce((a, b) => (b.bend >= a.bend ? b : a)) };
  }

  /** A step that is not `final` need only show the beams' condition. */
  private timeStep(launches: readonly Launch[], final: boolean): number {
    const { run, context } = this;
    const given = this.options.timeStep;
    if (run.duration === 0 || launches.length === 0) return given ?? 1;
    if (this.screening) return given ?? run.duration / SCREENING_STEPS;
    if (!final) return chooseTimeStep(launches, { ...run, tolerance: 0.3 }).timeStep;
    const { timeStep, error } = chooseTimeStep(launches, run, given);
    this.stepError = error;
    if (error > context.tolerance)
      context.warn(
        'tolerance',
        `With a step of ${brief(timeStep)} the rays are off by ${brief(error)}, above the tolerance of ${brief(context.tolerance)}. ` +
          (given ? 'Lower gbm.timeStep.' : 'Smooth the medium, or choose an integrator of higher order.'),
      );
    return timeStep;
  }

  private widthRule(): number | 'auto' | 'epsilon' {
    return this.options.width ?? (isNondimensional(this.problem, this.summary, this.homogeneous) ? 'epsilon' : 'auto');
  }

  /** About the relative error with which a sum of such beams gives the envelope. */
  private blur(width: number): number {
    return (0.25 * (1 + this.summary.centre.length) * width ** 2) / (this.summary.detail ** 2 + width ** 2);
  }

  private async width(): Promise<number> {
    const rule = this.widthRule();
    if (rule !== 'auto') return rule === 'epsilon' ? Math.sqrt(this.problem.epsilon) : rule;
    return (this.bestWidth ??= await this.balancedWidth());
  }

  /** Wide beams blur the data, and narrow ones spread and bend: narrows them for as long as the two together fall. */
  private async balancedWidth(): Promise<number> {
    const { detail, grid, pilots, wavenumber } = this.summary;
    const dimension = grid.min.length;
    const affordable = (product(boxSides(grid)) / AFFORDABLE_BEAMS[dimension - 1]) ** (1 / dimension);
    // Any beam errs by about 1 / (k detail), so that a blur far below this gains nothing.
    const enough = Math.max(this.context.tolerance / 2, this.homogeneous ? 0.05 / (wavenumber * detail) : 0);
    let best = { width: Math.max(detail, affordable), error: Infinity };
    for (let { width } = best; width >= affordable; width /= Math.SQRT2) {
      const { worst } = await this.trial(pilots, roundBeams(dimension, width));
      const error = this.blur(width) + ERROR_OF_A_BEND * worst.bend;
      if (error < best.error) best = { width, error };
      if (error > 1.2 * best.error || this.blur(width) < enough) break;
    }
    return best.width;
  }
}
