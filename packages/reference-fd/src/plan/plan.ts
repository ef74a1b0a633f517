// Chooses the mesh, the precision and the time step, and estimates the cost, before anything large is allocated.
import {
  brief,
  gridPoints,
  InputError,
  type Problem,
  type RunContext,
  type SpatialOperator,
  UnsupportedError,
} from '@frozenwave/core';
import { localSymbol, operatorOf, rangeOf, sampleOperator, type Survey, surveyProblem } from '@frozenwave/evolution';
import { kernelsFor } from '../footprint.js';
import type { FdOptions } from '../options.js';
import { discreteWavenumber, type Stencil } from '../stencil.js';
import { Clock } from '../time/clock.js';
import type { Block } from '../workspace.js';
import { costOf } from './cost.js';
import { Mesh } from './mesh.js';
import { type OperatorShape, shapeOf } from './operator-shape.js';
import { chooseRegion } from './region.js';
import { aliasedShare, phaseErrorOf, widestAngle } from './spacing.js';

/** What is known before a mesh is laid. */
export interface Outline {
  readonly problem: Problem;
  readonly options: FdOptions;
  readonly tolerance: number;
  readonly operator: SpatialOperator;
  readonly shape: OperatorShape;
  readonly stencil: Stencil;
  readonly survey: Survey;
  /** The greatest weight, stiffness and product of the two on a coarse look at the region. */
  readonly typical: { readonly weight: number; readonly stiffness: number; readonly symbol: number };
}

export interface Plan extends Outline {
  readonly mesh: Mesh;
  /** The highest wavenumber along each axis, as a share of pi / spacing. */
  readonly occupancy: readonly number[];
  /** The nodes that hold the initial data, and those from which snapshots are interpolated. */
  readonly start?: Block;
  readonly seen?: Block;
  /** An estimate, until the medium has been sampled on the mesh. */
  readonly clock: Clock;
}

// Shares of the tolerance.
const PHASE_SHARE = 0.5;
const ALIAS_SHARE = 0.5;
const LEAPFROG_SHARE = 0.4;
const ROUNDING_SHARE = 0.15;
const FILTER_SHARE = 0.02;
/** The time step, as a share of the stability limit. */
const COURANT = 0.97;
/** A rough medium refines the mesh only while the run stays within these seconds, or this multiple of its cost. */
const [REFINED_SECONDS, REFINED_FACTOR] = [10, 4];

/** Nothing, if the problem has no wave. */
export function outlineOf(problem: Problem, options: FdOptions, tolerance: number): Outline | undefined {
  const operator = operatorOf(problem);
  if (problem.equation.timeOrder === 1 && (options.scheme === 'leapfrog' || options.timeStep !== undefined))
    throw new UnsupportedError(
      options.timeStep === undefined ? 'fd.scheme' : 'fd.timeStep',
      'an equation of first order in time is solved by a Chebyshev expansion, which has no time step. Leave this out.',
    );
  const shape = shapeOf(operator, problem.dimension);
  // A matched layer can be unstable where the stiffness couples the axes, so such a medium is padded instead.
  const survey = surveyProblem(shape.couplings.length > 0 ? { ...problem, domain: undefined } : problem, tolerance);
  if (!survey) return undefined;
  const samples = sampleOperator(operator, gridPoints({ ...survey.box, points: survey.box.min.map(() => 17) }));
  const [weight, stiffness, symbol] = [samples.weight, samples.stiffness[0][0], localSymbol(samples).largest].map(
    (values) => rangeOf(values)[1] || 1,
  );
  const stencil = { order: options.order, staggered: !shape.diagonal };
  return { problem, options, tolerance, operator, shape, stencil, survey, typical: { weight, stiffness, symbol } };
}

/** The range of the eigenvalues of L that the wave excites, from `shift` up. */
export function levelsOf({ problem, survey }: Outline, shift = survey.lowestFrequency): number {
  return problem.equation.timeOrder === 2 ? survey.frequency ** 2 : survey.frequency - shift;
}

/** The phase error of plain leapfrog is frequency duration (frequency step)^2 / 24. */
export function leapfrogError({ survey, problem }: Outline, step: number): number {
  const frequency = (survey.frequency * survey.wavenumberAt(0.1)) / survey.wavenumber;
  return ((frequency * problem.duration + 2) * (frequency * step) ** 2) / 24;
}

/** The clock for a discrete operator whose eigenvalues lie between `shift` and `shift + spread`. */
export function clockFor(outline: Outline, spread: number, shift: number): Clock {
  const { problem, options, tolerance } = outline;
  const corrected = options.scheme === 'chebyshev';
  const accurate = corrected ? Infinity : Math.sqrt((LEAPFROG_SHARE * tolerance) / leapfrogError(outline, 1));
  const step = options.timeStep ?? Math.min(accurate, (COURANT * 2) / Math.sqrt(spread));
  const law = { timeOrder: problem.equation.timeOrder, corrected, step, shift };
  return Clock.cheapest(
    law,
    levelsOf(outline, shift),
    problem.duration,
    problem.times.length,
    FILTER_SHARE * tolerance,
  );
}

/** Rounded coefficients shift every phase, and rounded sums add noise that the slow modes gather. */
function float32Error(outline: Outline, clock: Clock): number {
  const steps = clock.window(outline.problem.duration)[1] * clock.stride;
  const angle = clock.law.step * Math.sqrt(levelsOf(outline));
  return 6e-8 * (steps * angle + (4 * Math.sqrt(steps)) / angle + 1 / angle ** 2);
}

function planWith(outline: Outline, spacing: readonly number[]): Plan {
  const { problem, options, tolerance, survey, stencil, shape, typical } = outline;
  const nyquist = discreteWavenumber(stencil, Math.PI);
  const secondOrder = problem.equation.timeOrder === 2;
  const symbol = secondOrder ? survey.fastest ** 2 : typical.symbol;
  const spread = spacing.reduce(
    (sum, step) => sum + symbol * (nyquist / step) ** 2,
    secondOrder ? 0 : levelsOf(outline),
  );
  const clock = clockFor(outline, spread, survey.lowestFrequency);
  const single = float32Error(outline, clock) <= ROUNDING_SHARE * tolerance;
  const precision = options.precision === 'auto' ? (single ? 'float32' : 'float64') : options.precision;

  const occupancy = spacing.map((step, axis) => Math.min(0.85, (survey.wavenumbers[axis] * step) / Math.PI));
  const margins = kernelsFor(occupancy, tolerance).map(({ radius }) => radius);
  const mayShrink = !problem.domain && shape.couplings.length === 0;
  const region = chooseRegion({ ...outline, spacing, layerCells: options.layerCells }, mayShrink);
  const mesh = new Mesh(region, spacing, margins, problem.grid?.min ?? region.box.min, precision);
  const seen = problem.grid && problem.times.length > 0 ? mesh.around(problem.grid, margins) : undefined;
  const start = problem.initial && mesh.around(survey.start, margins);
  return { ...outline, mesh, occupancy, start, seen: seen && mesh.sweepable(seen), clock };
}

function forcedSpacing({ problem, options }: Outline): number[] | undefined {
  const { spacing } = options;
  if (typeof spacing === 'number') return Array.from({ length: problem.dimension }, () => spacing);
  if (spacing && spacing.length !== problem.dimension)
    throw new InputError('fd.spacing', `has ${spacing.length} entries, but the problem has ${problem.dimension} axes.`);
  return spacing;
}

/** Aliased coefficients scatter at random, so their effect grows like the root of the number of cells crossed. */
function aliasErrorOf(outline: Outline, spacing: readonly number[]): number {
  const { operator, survey } = outline;
  const wavenumber = survey.wavenumberAt(0.5);
  const radians = 1 + (2 * Math.PI * survey.wavelengths * wavenumber) / survey.wavenumber;
  const share = aliasedShare(operator, survey.box, spacing, levelsOf(outline));
  return share * Math.sqrt(radians * wavenumber * Math.max(...spacing));
}

/** Refines the mesh until it resolves the medium too, if that is affordable. */
function resolveMedium(outline: Outline, coarsest: readonly number[], { warn }: RunContext, forced: boolean): Plan {
  const { tolerance, options } = outline;
  let plan = planWith(outline, coarsest);
  const { seconds } = costOf(plan);
  let error = aliasErrorOf(outline, coarsest);
  for (let spacing = coarsest; !forced && error > ALIAS_SHARE * tolerance;) {
    spacing = spacing.map((step) => step / 1.25);
    const finer = planWith(outline, spacing);
    const cost = costOf(finer);
    const allowed = Math.min(Math.max(REFINED_SECONDS, REFINED_FACTOR * seconds), 3600 * options.maxHours);
    if (cost.seconds > allowed || cost.bytes > 0.5e9 * options.maxGigabytes) break;
    [plan, error] = [finer, aliasErrorOf(outline, spacing)];
  }
  if (error > tolerance)
    warn(
      'rough-medium',
      `The medium has jumps or details that a mesh of spacing ${brief(Math.max(...plan.mesh.spacing))} does not resolve, ` +
        `which may cause an error near ${brief(Math.min(1, error))}. Smooth the medium, or set a finer fd.spacing.`,
    );
  return plan;
}

export function planRun(outline: Outline, context: RunContext): Plan {
  const { survey, stencil, shape, tolerance } = outline;
  const errorAt = phaseErrorOf(survey, stencil, shape.couplings.length > 0, tolerance);
  const angle = widestAngle(errorAt, PHASE_SHARE * tolerance);
  const needed = survey.wavenumbers.map((wavenumber) => angle / wavenumber);
  const forced = forcedSpacing(outline);
  const forcedAngle = forced ? Math.max(...forced.map((step, axis) => step * survey.wavenumbers[axis])) : 0;
  if (forcedAngle > angle && (forcedAngle > Math.PI || errorAt(forcedAngle) > tolerance))
    context.warn(
      'coarse-mesh',
      `fd.spacing gives ${brief((2 * Math.PI) / forcedAngle)} points a wavelength for the shortest waves, but order ` +
        `${stencil.order} needs ${brief((2 * Math.PI) / angle)} over ${brief(survey.wavelengths)} wavelengths: the error may reach ` +
        `${brief(Math.min(2, errorAt(forcedAngle)))}. Set it to ${brief(Math.min(...needed))} or less, or leave it out.`,
    );
  return resolveMedium(outline, forced ?? needed, context, forced !== undefined);
}
