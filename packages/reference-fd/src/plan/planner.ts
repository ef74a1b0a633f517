// Chooses the mesh before anything large is allocated.
import { brief, briefPoint, hull, InputError, pointAt } from '@frozenwave/core';
import { type DirectContext, TAPER_END, warnOfFrozenMedium, warnOfSlopingFaces } from '@frozenwave/direct';
import { kernelsFor } from '../footprint.js';
import { WORKSPACE_BYTES } from '../workspace.js';
import { BUDGET } from './budget.js';
import { contactsNear } from './contacts.js';
import { costOf } from './cost.js';
import { echoLeft } from './layers.js';
import { Mesh } from './mesh.js';
import { fittedSpacing, ghostCells, LEAST_CELLS } from './planes.js';
import { closeSources, footprintOf, sharpened, taperAngle } from './near-sources.js';
import type { Plan } from './plan.js';
import { chooseRegion } from './region.js';
import { type Setup, withoutFastParts } from './setup.js';
import { interpolatedWavenumbers, phaseErrorOf, widestSpacing } from './spacing.js';
import { estimatedClock, precisionFor } from './stepping.js';

/** A mesh is refined past the wave's own needs only while the run stays within these seconds, or this multiple. */
const [REFINED_SECONDS, REFINED_FACTOR] = [15, 16];
/** Fast parts of the medium are cut off only if a run with them takes these seconds, and this multiple. */
const [FAST_SECONDS, FAST_FACTOR] = [30, 5];
/** A layer with this fraction of its cells begins to echo. */
const THIN_LAYER = 0.6;
/** A sinc this many cells from a jump takes about a hundredth of it, with a sign that changes from mesh to mesh. */
const CONTACT_CELLS = 3;

function planWith(setup: Setup, wanted: readonly number[], leastCells = LEAST_CELLS): Plan {
  const { problem, tolerance, bounds } = setup;
  const spacing = fittedSpacing(setup, wanted, leastCells);
  const widest = Math.max(...spacing);
  const radii = (fractions: readonly number[]): number[] =>
    kernelsFor(fractions, tolerance).map(({ radius }) => radius);
  const filled = interpolatedWavenumbers(setup).map((k, axis) => Math.min(0.85, (k * spacing[axis]) / Math.PI));
  const close = closeSources(setup, widest, Math.max(...radii(filled)));
  const angle = close.length > 0 ? taperAngle(setup) : 0;
  const tapered = close.flatMap((emitter) => sharpened(setup, emitter, angle, widest) ?? []);
  const blurred = close.filter((emitter) => !sharpened(setup, emitter, angle, widest));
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
    problem.boundaries ?? [],
    ghostCells(setup.stencil),
    setup.contacts,
  );
  const seen = problem.grid && problem.times.length > 0 ? mesh.around(problem.grid, margins) : undefined;
  const start = problem.initial && mesh.around(bounds.start, margins);
  return { ...setup, mesh, occupancy, start, seen: seen && mesh.sweepable(seen), tapered, blurred, clock };
}

/** The plan for the wave alone, or with the user's spacing. `warning` and `error` say if that spacing is too coarse. */
function firstPlan(setup: Setup): { plan: Plan; warning?: string; error?: number } {
  const { problem, options, bounds, tolerance } = setup;
  const { stencil, spacing: needed } = widestSpacing(setup);
  const { spacing } = options;
  if (spacing === undefined) return { plan: planWith({ ...setup, stencil }, needed) };

  const forced = typeof spacing === 'number' ? needed.map(() => spacing) : spacing;
  if (forced.length !== problem.dimension)
    throw new InputError('fd.spacing', `has ${forced.length} entries, but the problem has ${problem.dimension} axes.`);
  const plan = planWith(setup, forced);
  const excess = forced.map((step, axis) => step / needed[axis]);
  const worst = excess.indexOf(Math.max(...excess));
  const [given, angle] = [forced[worst], needed[worst]].map((step) => step * bounds.wavenumbers[worst]);
  const error = phaseErrorOf(setup, worst)(stencil, given);
  if (given <= Math.PI && error <= tolerance) return { plan };
  const warning =
    `fd.spacing gives ${brief((2 * Math.PI) / given)} points a wavelength for the shortest waves, but order ` +
    `${stencil.order} needs ${brief((2 * Math.PI) / angle)} over ${brief(bounds.wavelengths)} wavelengths: the error ` +
    `may reach ${brief(Math.min(2, error))}. Set it to ${brief(Math.min(...needed))} or less, or leave it out.`;
  return { plan, warning, error };
}

/** The plan on a mesh that is `factor` times as fine. */
export function refined(plan: Plan, factor: number): Plan {
  return planWith(
    plan,
    plan.mesh.spacing.map((step) => step / factor),
    1,
  );
}

/** Whether a refinement of the first plan is affordable. `slowdown` is how much longer than estimated its steps run. */
export function isAffordable(finer: Plan, first: Plan, slowdown = 1): boolean {
  const { maxHours, maxGigabytes } = first.options;
  const allowed = Math.min(
    Math.max(REFINED_SECONDS, REFINED_FACTOR * slowdown * costOf(first).seconds),
    3600 * maxHours,
  );
  const { seconds, bytes, meshBytes } = costOf(finer);
  return slowdown * seconds <= allowed && bytes <= 0.5e9 * maxGigabytes && meshBytes <= WORKSPACE_BYTES / 2;
}

export function keepsPhase(plan: Plan): boolean {
  const { mesh, bounds, stencil, tolerance } = plan;
  return mesh.spacing.every(
    (step, axis) => phaseErrorOf(plan, axis)(stencil, step * bounds.wavenumbers[axis]) <= BUDGET.phase * tolerance,
  );
}

/** The plan for the wave, refined for the near fields of sources if that is affordable. */
export function planRun(setup: Setup, context: DirectContext): Plan {
  let first = firstPlan(setup);
  const { seconds } = costOf(first.plan);
  const slow = seconds > FAST_SECONDS && withoutFastParts(setup);
  const other = slow && firstPlan(slow);
  if (other && FAST_FACTOR * costOf(other.plan).seconds < seconds) first = other;
  if (first.warning) context.warn('coarse-mesh', first.warning, first.error);

  const { plan } = first;
  const highest = plan.blurred.reduce((most, { wavenumber }) => Math.max(most, wavenumber), 0);
  if (highest === 0 || setup.options.spacing !== undefined) return plan;
  const finer = refined(plan, Math.max(1, (TAPER_END * highest * Math.max(...plan.mesh.spacing)) / taperAngle(plan)));
  return isAffordable(finer, plan) ? finer : plan;
}

/** Beside a contact that the mesh does not follow, a point feels both sides. A finer mesh may well not show that. */
function warnOfContacts({ problem, mesh }: Plan, context: DirectContext): void {
  const { equation, sources, receivers } = problem;
  const { elastic } = equation;
  if (!elastic || elastic.vs.constant !== undefined) return;
  const places = sources.map(({ at }) => at);
  for (let i = 0; receivers && i < receivers.points.count; i++) places.push(pointAt(receivers.points, i));
  const reach = mesh.spacing.map((step) => CONTACT_CELLS * step);
  const isFollowed = (at: readonly number[], axis: number): boolean =>
    mesh.contacts[axis].some((place) => Math.abs(place - at[axis]) <= reach[axis]);
  const mixed = places.find((at) => contactsNear(elastic, at, reach).some((axis) => !isFollowed(at, axis)));
  if (mixed)
    context.warn(
      'near-contact',
      `The source or receiver at ${briefPoint(mixed)} lies within ${brief(Math.max(...reach))} of a contact of a fluid ` +
        'and a solid that is not flat along the mesh. The displacement along it jumps there, and the mesh mixes the two ' +
        'sides. Set a finer fd.spacing, or move the point away.',
    );
}

/** Warns of what the mesh on which the result was found leaves out. */
export function warnOfMesh(plan: Plan, context: DirectContext): void {
  const thin = plan.mesh.layers.find(({ cells, needed }) => cells < THIN_LAYER * needed);
  if (thin)
    context.warn(
      'thin-layers',
      `fd.layerCells is ${thin.cells}, but on this mesh the tolerance needs about ${thin.needed}, so the absorbing ` +
        'layers may echo. Raise it, or leave it out.',
    );
  if (plan.blurred.length > 0)
    context.warn(
      'near-source',
      `The source at ${briefPoint(plan.blurred[0].at)} is seen from within some ten cells of ${brief(Math.max(...plan.mesh.spacing))} while it acts. ` +
        'The mesh blurs its field there by several per cent. Set a finer fd.spacing, or look from further away.',
    );
  warnOfSlopingFaces(plan.problem, plan.bounds, (face) => echoLeft(plan.mesh.layers, plan.mesh.spacing, face), context);
  warnOfContacts(plan, context);
  warnOfFrozenMedium(plan.problem, plan.tapered, 'A finer fd.spacing reduces that.', context);
}
