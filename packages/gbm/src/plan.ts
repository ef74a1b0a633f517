// Chooses the beams, their width and spacing and the time step, records them, and warns of what they will miss.
import { boxSides, brief, gridPoints, type Points, pointsFrom, type Problem, type RunContext } from '@frozenwave/core';
import { total, type Wave } from './envelopes.js';
import { chooseLattice, fittedTightness, singleBeamMisfit } from './lattice.js';
import { type BeamShape, type Launch, launchBeams, roundBeams } from './launch.js';
import type { GbmOptions } from './options.js';
import { chooseTimeStep, type Condition, conditionsAt, type Flight } from './pilot.js';
import type { Survey } from './survey.js';

export interface Plan {
  readonly launches: readonly Launch[];
  readonly timeStep: number;
}

/** Rays that advance together: their work space stays in the cache. */
const BATCH = 128;
/** Asymptotic errors below this are the method's ordinary state, and draw no warning. */
const NOTABLE = 0.1;
const percent = (share: number): string => `${brief(100 * share)} %`;

/** The paper's scaling: epsilon is stated, and the data span about a unit of length, with k of about 1 / epsilon at most. */
function isNondimensional({ epsilon }: Problem, { grid, wavenumber }: Survey, homogeneous: boolean): boolean {
  const nearOne = (value: number): boolean => value > 0.1 && value < 10;
  return epsilon < 1 && boxSides(grid).every(nearOne) && (!homogeneous || nearOne(wavenumber * epsilon));
}

export class Planner {
  private readonly flight: Flight;
  private readonly homogeneous: boolean;
  /** A few of the times at which the user looks. */
  private readonly looks: readonly number[];

  constructor(
    private readonly problem: Problem,
    private readonly wave: Wave,
    private readonly survey: Survey,
    private readonly options: GbmOptions,
    private readonly context: RunContext,
  ) {
    const { duration, times, receivers } = problem;
    this.flight = { duration, integrator: context.integrator, tolerance: context.tolerance, pause: context.pause };
    this.homogeneous = wave.equation.branches.some((branch) => branch.homogeneous);
    this.looks = receivers || times.length > 8 ? [1, 2, 3, 4, 5, 6, 7, 8].map((i) => (duration * i) / 8) : times;
  }

  async plan(): Promise<Plan> {
    const { survey, context } = this;
    if (survey.stalled > NOTABLE / 4)
      context.warn(
        'low-frequency',
        `The phase has next to no gradient under ${percent(survey.stalled)} of the data (by norm), and Gaussian beams ` +
          'are wrong for that part. Choose a direct method if it matters.',
      );
    return (await this.wantsSingleBeam()) ? this.single() : this.sum(await this.width());
  }

  /** Heller's thawed Gaussian is exact in a quadratic Hamiltonian, where a sum would blur a narrow packet. */
  private async wantsSingleBeam(): Promise<boolean> {
    const { beams, width, spacing, mesh } = this.options;
    if (beams !== 'auto') return beams === 'single';
    if (this.homogeneous || [width, spacing, mesh].some((option) => option !== undefined)) return false;
    const tightness = fittedTightness(this.survey);
    if (singleBeamMisfit(this.wave, this.survey, tightness) > Math.max(this.context.tolerance, NOTABLE / 10))
      return false;
    const { worst } = await this.trial(pointsFrom([this.survey.centre]), { tightness, scale: 1 });
    return worst.bend < this.blur(await this.width());
  }

  private async single(): Promise<Plan> {
    const { survey, options } = this;
    const dimension = survey.centre.length;
    const fitted = options.width === undefined || options.width === 'auto';
    const tightness = fitted ? fittedTightness(survey) : roundBeams(dimension, await this.width()).tightness;
    const width = Math.max(...survey.centre.map((_, axis) => tightness[axis * (dimension + 1)] ** -0.5));
    const { launches, timeStep, worst } = await this.trial(pointsFrom([survey.centre]), { tightness, scale: 1 }, true);
    const misfit = singleBeamMisfit(this.wave, survey, tightness);
    if (misfit > Math.max(this.context.tolerance, NOTABLE / 10))
      this.context.warn(
        'initial-fit',
        `One beam of width ${brief(width)} misses the initial data by ${percent(misfit)}. Set gbm.beams to sum.`,
      );
    this.context.record({ form: 'single', centre: survey.centre });
    return this.finish({ launches, timeStep }, width, misfit, worst);
  }

  private async sum(width: number): Promise<Plan> {
    const { survey, wave, context } = this;
    const dimension = survey.centre.length;
    const { timeStep, worst } = await this.trial(survey.pilots, roundBeams(dimension, width), true);
    const { grid, spacing, quadratureError, misfit } = chooseLattice(
      wave,
      survey,
      { width, bend: worst.bend },
      this.options,
      context.tolerance,
    );
    if (quadratureError > context.tolerance)
      context.warn(
        'tolerance',
        `Beams ${brief(spacing)} apart sum with an error of ${brief(quadratureError)}, above the tolerance of ` +
          `${brief(context.tolerance)}. Lower gbm.spacing, and check that the amplitude dies away inside its support.`,
      );
    if (!(misfit <= NOTABLE))
      context.warn(
        'initial-fit',
        `Beams of width ${brief(width)} blur the envelope, which changes over ${brief(survey.detail)}: their sum misses ` +
          `the initial data by ${percent(misfit)}. ` +
          (this.widthRule() === 'auto' ? 'Choose another method.' : 'Set gbm.width to auto, or to a smaller length.'),
      );
    const launches = launchBeams(wave, gridPoints(grid), roundBeams(dimension, width, spacing), {
      negligible: context.tolerance / 10,
      batch: BATCH,
    });
    context.record({ form: 'sum', spacing, lattice: grid });
    return this.finish({ launches, timeStep }, width, misfit, worst);
  }

  private finish(plan: Plan, width: number, initialMisfit: number, worst: Condition): Plan {
    const spread = worst.width / width;
    const beams = total(plan.launches.map(({ rays }) => rays.count));
    this.context.record({ beams, width, timeStep: plan.timeStep, initialMisfit, spread, bend: worst.bend });
    if (worst.bend > (spread > 2 ? NOTABLE : 3 * NOTABLE))
      this.context.warn(
        'beam-spread',
        `By t = ${brief(worst.time)} the beams have spread from a width of ${brief(width)} to ${brief(worst.width)} ` +
          `(${brief(spread)} times), and rays at their flanks stray by ${brief(worst.bend)} of a width from where a beam ` +
          'puts them. The field is poor away from the central rays: frozen Gaussians do not spread.',
      );
    return plan;
  }

  /** Traces beams from these centres, and gives the step that they need and the worst condition that they reach. */
  private async trial(centres: Points, shape: BeamShape, final = false): Promise<Plan & { worst: Condition }> {
    const { wave, flight, options, context } = this;
    const launches = launchBeams(wave, centres, shape, { negligible: context.tolerance / 10, batch: BATCH });
    let timeStep = options.timeStep ?? flight.duration;
    if (options.timeStep === undefined && flight.duration > 0 && launches.length > 0) {
      const choice = await chooseTimeStep(launches, final ? flight : { ...flight, tolerance: 0.03 });
      ({ timeStep } = choice);
      if (final && choice.error > context.tolerance)
        context.warn(
          'tolerance',
          `Even with a step of ${brief(timeStep)} the rays err by ${brief(choice.error)}, above the tolerance of ` +
            `${brief(context.tolerance)}. Smooth the medium, or choose an integrator of higher order.`,
        );
    }
    const conditions = await conditionsAt(wave, launches, this.looks, timeStep, flight);
    return { launches, timeStep, worst: conditions.reduce((a, b) => (b.bend >= a.bend ? b : a)) };
  }

  private widthRule(): number | 'auto' | 'epsilon' {
    return this.options.width ?? (isNondimensional(this.problem, this.survey, this.homogeneous) ? 'epsilon' : 'auto');
  }

  /** About the relative error with which a sum of such beams gives the envelope. */
  private blur(width: number): number {
    return (0.25 * (1 + this.survey.centre.length) * width ** 2) / (this.survey.detail ** 2 + width ** 2);
  }

  private async width(): Promise<number> {
    const rule = this.widthRule();
    if (rule !== 'auto') return rule === 'epsilon' ? Math.sqrt(this.problem.epsilon) : rule;
    return this.survey.detail / 2;
  }
}
