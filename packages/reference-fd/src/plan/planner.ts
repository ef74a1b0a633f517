// Chooses the mesh before anything large is allocated.
import { brief, briefPoint, hull, InputError, type RunContext } from '@frozenwave/core';
import { isUniform, TAPER_END } from '@frozenwave/direct';
import { kernelsFor } from '../footprint.js';
import { BUDGET } from './budget.js';
import { costOf } from './cost.js';
import { Mesh } from './mesh.js';
import { closeSources, footprintOf, frozenError, sharpened, taperAngle } from './near-sources.js';
import type { Plan } from './plan.js';
import { chooseRegion } from './region.js';
import { levelsOf, type Setup, withoutFastParts } from './setup.js';
import { aliasedFraction, phaseErrorOf, widestAngle } from './spacing.js';
import { estimatedClock, precisionFor } from './stepping.js';

/** A mesh is refined past the wave's own needs only while the run stays within these seconds, or this multiple. */
const [REFINED_SECONDS, REFINED_FACTOR] = [5, 8];
/** Fast parts of the medium are cut off only if a run with them takes these seconds, and this multiple. */
const [FAST_SECONDS, FAST_FACTOR] = [30, 5];

function planWith(setup: Setup, spacing: readonly number[]): Plan {
  const { problem, tolerance, bounds } = setup;
  const widest = Math.max(...spacing);
  const radii = (fractions: readonly number[]): number[] =>
    kernelsFor(fractions, tolerance).map(({ radius }) => radius);
  const filled = spacing.map((step, axis) => Math.min(0.85, (bounds.wavenumbers[axis] * step) / Math.PI));
  const close = closeSources(setup, widest, Math.max(...radii(filled)));
  const angle = close.length > 0 ? taperAngle(setup) : 0;
  const tapered = close.flatMap((emitter) => sharpened(emitter, angle, widest) ?? []);
  const blurred = close.filter((emitter) => !sharpened(emitter, angle, widest));
  const occupancy = filled.map((fraction) => Math.max(fraction, tapered.length > 0 ? angle / Math.PI : 0));

  const clock = estimatedClock(setup, spacing);
  const margins = radii(occupancy);
  const region = chooseRegion(setup, spacing);
  const box = hull([region.box, ...tapered.map(footprintOf)]);
  const mesh = new Mesh(
    { ...region, box },
    spacing,
    margins,
    problem.grid?.min ?? region.box.min,
    precisionFor(setup, clock, region.layers.length > 0),
  );
  const seen = problem.grid && problem.times.length > 0 ? mesh.around(problem.grid, margins) : undefined;
  const start = problem.initial && mesh.around(bounds.start, margins);
  return { ...setup, mesh, occupancy, start, seen: seen && mesh.sweepable(seen), tapered, blurred, clock };
}

/** The plan for the wave alone, or with the user's spacing. `warning` says if that spacing is too coarse. */
function firstPlan(setup: Setup): { plan: Plan; warning?: string } {
  const { problem, options, bounds, stencil, shape, tolerance } = setup;
  const axes = bounds.wavenumbers.map((wavenumber, axis) => {
    const errorAt = phaseErrorOf(bounds, stencil, shape.couplings.length > 0, tolerance, axis);
    return { wavenumber, errorAt, angle: widestAngle(errorAt, BUDGET.phase * tolerance) };
  });
  const needed = axes.map(({ angle, wavenumber }) => angle / wavenumber);
  const { spacing } = options;
  if (spacing === undefined) return { plan: planWith(setup, needed) };

  const forced = typeof spacing === 'number' ? needed.map(() => spacing) : spacing;
  if (forced.length !== problem.dimension)
    throw new InputError('fd.spacing', `has ${forced.length} entries, but the problem has ${problem.dimension} axes.`);
  const plan = planWith(setup, forced);
  const excess = forced.map((step, axis) => step / needed[axis]);
  const worst = excess.indexOf(Math.max(...excess));
  const { wavenumber, errorAt, angle } = axes[worst];
  const given = forced[worst] * wavenumber;
  if (given <= Math.PI && errorAt(given) <= tolerance) return { plan };
  const warning =
    `fd.spacing gives ${brief((2 * Math.PI) / given)} points a wavelength for the shortest waves, but order ` +
    `${stencil.order} needs ${brief((2 * Math.PI) / angle)} over ${brief(bounds.wavelengths)} wavelengths: the error ` +
    `may reach ${brief(Math.min(2, errorAt(given)))}. Set it to ${brief(Math.min(...needed))} or less, or leave it out.`;
  return { plan, warning };
}

/** Aliased coefficients scatter at random, so their effect grows like the root of the number of cells crossed. */
function aliasErrorOf(plan: Plan): number {
  const { operator, bounds, mesh } = plan;
  if (isUniform(operator)) return 0;
  const wavenumber = bounds.wavenumberAt(0.5);
  const radians = 1 + (2 * Math.PI * bounds.wavelengths * wavenumber) / bounds.wavenumber;
  const fraction = aliasedFraction(operator, mesh.region.box, mesh.spacing, levelsOf(plan));
  return fraction * Math.sqrt(radians * wavenumber * Math.max(...mesh.spacing));
}

/** Refines the mesh for the near fields of sources and for a rough medium, as far as that is affordable. */
function refined(first: Plan): { plan: Plan; aliasError: number } {
  const { options, tolerance } = first;
  const allowed = Math.min(Math.max(REFINED_SECONDS, REFINED_FACTOR * costOf(first).seconds), 3600 * options.maxHours);
  let plan = first;
  const refine = (factor: number): boolean => {
    if (options.spacing !== undefined) return false;
    const finer = planWith(
      first,
      plan.mesh.spacing.map((step) => step / factor),
    );
    const { seconds, bytes } = costOf(finer);
    const affordable = seconds <= allowed && bytes <= 0.5e9 * options.maxGigabytes;
    if (affordable) plan = finer;
    return affordable;
  };

  const highest = first.blurred.reduce((most, { wavenumber }) => Math.max(most, wavenumber), 0);
  if (highest > 0) refine((TAPER_END * highest * Math.max(...first.mesh.spacing)) / taperAngle(first));
  let aliasError = aliasErrorOf(plan);
  while (aliasError > BUDGET.aliasing * tolerance && refine(1.25)) aliasError = aliasErrorOf(plan);
  return { plan, aliasError };
}

export function planRun(setup: Setup, context: RunContext): Plan {
  let first = firstPlan(setup);
  const { seconds } = costOf(first.plan);
  const slow = seconds > FAST_SECONDS && withoutFastParts(setup);
  const other = slow && firstPlan(slow);
  if (other && FAST_FACTOR * costOf(other.plan).seconds < seconds) first = other;
  if (first.warning) context.warn('coarse-mesh', first.warning);

  const { plan, aliasError } = refined(first.plan);
  const spacing = brief(Math.max(...plan.mesh.spacing));
  if (aliasError > plan.tolerance)
    context.warn(
      'rough-medium',
      `The medium has jumps or details that a mesh of spacing ${spacing} does not resolve, which may cause an error ` +
        `near ${brief(Math.min(1, aliasError))}. Smooth the medium, or set a finer fd.spacing.`,
    );
  if (plan.blurred.length > 0)
    context.warn(
      'near-source',
      `The source at ${briefPoint(plan.blurred[0].at)} is seen from within some ten cells of ${spacing} while it acts. ` +
        'The mesh blurs its field there by several per cent. Set a finer fd.spacing, or look from further away.',
    );
  const strained = plan.tapered.find((emitter) => frozenError(plan, emitter) > plan.tolerance);
  if (strained)
    context.warn(
      'near-source',
      `The medium varies around the source at ${briefPoint(strained.at)}. Within ${brief(strained.footprint / 4)} of it, ` +
        `while it acts, the field may be off by ${brief(frozenError(plan, strained))}. A finer fd.spacing reduces that.`,
    );
  return plan;
}
