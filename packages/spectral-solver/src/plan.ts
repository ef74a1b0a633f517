// Chooses the next slab of time and its mesh. The box holds all that the wave can reach within the slab, so that
// nothing wraps round, and the band all that refraction and scattering can make of its wavenumbers.
import { type Box, boxCentre, boxSides, gridFrom, growBox, hull, nextFftLength, product } from '@frozenwave/core';
import { type Emitter, intersect, overPeriods, type Period, pointBox, reachOf, TAPER_END } from '@frozenwave/direct';
import { centred, cube, type Dispersion } from './dispersion.js';
import type { MeshMedium } from './medium.js';
import { type Extent, type Layout, type PeriodicMesh, symmetric } from './mesh.js';

/** What stays the same over a run. */
export interface Setting {
  readonly layout: Layout;
  readonly medium: MeshMedium;
  readonly hasReceivers: boolean;
  readonly emitters: readonly Emitter[];
  /** Refraction never takes |k| past this. */
  readonly wavenumber: number;
  /** A mesh resolves no more than this, however rough the medium or the data, unless it is a small one. */
  readonly finest: number;
  /** A spacing that the user has forced. */
  readonly spacing?: number;
  /** Along an axis that has one, every mesh spans just this period. */
  readonly periods: readonly (Period | undefined)[];
}

/** What the next slab starts from. */
export interface SlabStart {
  readonly time: number;
  /** The longest slab that may be taken. */
  readonly longest: number;
  readonly extent?: Extent;
  /** The wavenumbers of the medium's detail along each axis. */
  readonly detail: readonly number[];
  /** How much wider than predicted to make the box and the band, as fractions of their sides; and a factor on squared speeds. */
  readonly slack: { readonly box: number; readonly band: number; readonly speed: number };
}

export interface SlabPlan extends PeriodicMesh {
  readonly step: number;
  readonly emitters: readonly Emitter[];
  /** The wavenumbers that the slab evolves truly. Outside `inner`, the field should stay negligible. */
  readonly band: Box;
  readonly inner: Box;
  readonly radius: number;
  /** The highest |k| of the wave itself, without the room for scattering. */
  readonly wavenumber: number;
  /** The highest component of k along any axis, likewise. */
  readonly needed: number;
  /** The greatest coefficient of |k|^2 in the symbol that was predicted. */
  readonly largest: number;
  /** Whether the band was cut short at the finest mesh allowed. */
  readonly limited: boolean;
  readonly seconds: number;
}

/** By dimension: a side with up to this many points is small, and may resolve any wavenumber. */
const SMALL_SIDE = [2048, 256, 48];
/** The guards at the edges of the box and of the band: a fraction of the side, and some cells or modes more. */
const GUARD_FRACTION = 0.02;
const GUARD_CELLS = 2;
/** Past this multiple of the highest wavenumber that refraction can give, modes do not travel. */
const MOVING_TAIL = 1.5;
const STEP_RATIO = 1.25;
/** Slabs are tried from this many radians of the wave upward, and up to a length that bounds the memory for series. */
const FEWEST_RADIANS = 4;
const MOST_TERMS = 2000;
/** After a source's first slab, the next ones cost about this many times as much: they carry its wave too. */
const LATER_SOURCE_SLABS = 3;

/** The cost model, in seconds: one Chebyshev term and one change of mesh for each point, and the planning of a slab. */
export const SECONDS_PER_TERM = 1.2e-7;
const SECONDS_PER_REMESH = 1.2e-6;
const SECONDS_PER_SLAB = 5e-3;

/** Where the wave can be by the end of the step, in space and in wavenumber, if the medium is as given. */
function predict(
  setting: Setting,
  { extent, time }: SlabStart,
  emitters: readonly Emitter[],
  medium: Dispersion,
  step: number,
) {
  const boxes: Box[] = [];
  const bands: Box[] = [];
  // `radius` is the highest |k| on the mesh; `wavenumber` leaves out the evanescent tails at sources and at detail of the medium.
  let [wavenumber, radius] = [0, 0];
  if (extent) {
    const after = medium.refracted(extent, step, setting.wavenumber);
    radius = after.wavenumber;
    wavenumber = Math.min(radius, setting.wavenumber);
    const moving = Math.min(radius, MOVING_TAIL * wavenumber);
    const band = intersect(after.band, cube(after.band, moving)) ?? after.band;
    const velocity = medium.velocities(band, moving);
    boxes.push({
      min: extent.support.min.map((x, axis) => x + step * velocity.min[axis]),
      max: extent.support.max.map((x, axis) => x + step * velocity.max[axis]),
    });
    bands.push(after.band);
  }
  for (const { at, from, footprint, wavenumber: radiated } of emitters) {
    const travel = Math.sqrt(medium.largest) * (time + step - Math.max(time, from));
    boxes.push(growBox(pointBox(at), Math.max(footprint, travel)));
    const after = medium.refracted({ band: cube(pointBox(at), radiated), radius: radiated }, step, setting.wavenumber);
    wavenumber = Math.max(wavenumber, after.wavenumber);
    radius = Math.max(radius, wavenumber, TAPER_END * radiated);
  }
  if (emitters.length > 0) bands.push(cube(boxes[0], radius));
  return { box: overPeriods(hull(boxes), setting.periods), band: hull(bands), wavenumber, radius };
}

/** The highest wavenumber that a mesh with these sides may resolve along each axis. */
export function finestFor({ finest }: Setting, sides: readonly number[]): number[] {
  return sides.map((side) => Math.max(finest, (Math.PI * SMALL_SIDE[sides.length - 1]) / side));
}

/** The mesh for a box and a band. Points to spare make it finer, which costs no more terms. */
function layMesh(setting: Setting, start: SlabStart, predicted: ReturnType<typeof predict>, real: boolean) {
  const { periods } = setting;
  const { detail, slack } = start;
  const { wavenumber, radius } = predicted;
  const sides = boxSides(predicted.box).map((side) => side * (1 + 2 * GUARD_FRACTION + slack.box));
  // Detail of wavenumber q scatters k to k + q. A band that holds every direction need only keep that from aliasing back.
  const everyDirection = centred(detail.map((q) => Math.max(radius, wavenumber + q / 2)));
  let inner = intersect(growBox(predicted.band, detail), everyDirection) ?? predicted.band;
  const extra = boxSides(inner).map((width) => (slack.band * width) / 2);
  inner = growBox(inner, extra);
  const finest = finestFor(setting, sides);
  const limited = reachOf(inner).some((k, axis) => k > finest[axis]);
  if (limited) inner = intersect(inner, centred(finest)) ?? inner;
  if (real) inner = symmetric(inner);
  const guards = boxSides(inner).map(
    (width, axis) => GUARD_FRACTION * width + (GUARD_CELLS * 2 * Math.PI) / sides[axis],
  );

  const forced = setting.spacing;
  const band = forced ? cube(inner, Math.PI / forced) : growBox(inner, guards);
  const coarsest = boxSides(band).map((width) => (2 * Math.PI) / width);
  const lengths = sides.map((side, axis) => periods[axis]?.length ?? side + 2 * GUARD_CELLS * coarsest[axis]);
  const points = lengths.map((length, axis) => nextFftLength(length / coarsest[axis]));
  const spacing = lengths.map((length, axis) => (forced && !periods[axis] ? forced : length / points[axis]));
  const origin = boxCentre(predicted.box).map((centre, axis) => centre - ((points[axis] - 1) * spacing[axis]) / 2);
  return {
    grid: gridFrom(origin, spacing, points),
    carrier: boxCentre(band),
    wraps: periods.map((period) => period !== undefined),
    band,
    inner: growBox(
      inner,
      guards.map((guard) => guard / 2),
    ),
    radius: forced
      ? Infinity
      : Math.max(radius, wavenumber + Math.max(...detail)) + Math.max(...extra) + Math.max(...guards),
    limited,
  };
}

/** The number of Chebyshev terms, roughly. */
function termsFor(layout: Layout, medium: Dispersion, band: Box, radius: number, step: number): number {
  const radians = turnOver(layout, ...medium.eigenvaluesOnMesh(band, radius), step);
  return radians + 4.5 * Math.cbrt(radians) + 2;
}

/** How fast the propagator over `step` turns with the angle of the Chebyshev nodes between these eigenvalues. */
export function turnOver(layout: Layout, low: number, high: number, step: number): number {
  if (layout === 'single') return (step * (high - low)) / 2;
  return (step * (low > 0 ? Math.sqrt(high) - Math.sqrt(low) : Math.sqrt(high - low))) / 2;
}

function planStep(setting: Setting, start: SlabStart, step: number, guess: Dispersion) {
  const { layout } = setting;
  const { uniform, diagonal, work, components } = setting.medium;
  const { time, extent } = start;
  const emitters = setting.emitters.filter(({ from, to }) => from <= time + step && to > time);
  let medium = guess;
  let predicted = predict(setting, start, emitters, medium, step);
  let settled = uniform;
  for (let looks = 0; looks < 3 && !settled; looks++) {
    const seen = predicted.box;
    medium = setting.medium.dispersionIn(seen, extent?.radius ?? predicted.wavenumber, start.slack.speed);
    predicted = predict(setting, start, emitters, medium, step);
    settled = boxSides(predicted.box).every((side, axis) => side <= boxSides(seen)[axis] * (1 + GUARD_FRACTION));
  }
  const mesh = layMesh(setting, start, predicted, layout === 'packed' || emitters.length > 0);
  const direct = diagonal && !setting.hasReceivers && emitters.length === 0;
  const terms = direct ? 3 : termsFor(layout, medium, mesh.band, mesh.radius, step);
  const fields = (extent ? (layout === 'pair' ? 2 : 1) : 0) + Math.min(4, Math.ceil(emitters.length / 2));
  const perPoint = terms * SECONDS_PER_TERM * work + components * SECONDS_PER_REMESH;
  const seconds = SECONDS_PER_SLAB + fields * perPoint * product(mesh.grid.points);
  const { wavenumber, band } = predicted;
  const needed = Math.max(...reachOf(band));
  const plan: SlabPlan = { ...mesh, step, emitters, wavenumber, needed, largest: medium.largest, seconds };
  return { plan, medium, acceptable: settled && terms <= MOST_TERMS };
}

/** The slab that costs the least for each unit of time: a long one needs a large mesh, and a short one many changes. */
export function planSlab(setting: Setting, start: SlabStart): SlabPlan {
  const { extent, time } = start;
  const starting = setting.emitters.filter(({ from, to }) => from <= time && to > time);
  const firstEnd = starting.reduce((latest, { to }) => Math.max(latest, to), time);
  const longest = extent ? start.longest : Math.min(start.longest, firstEnd - time);
  const box = hull([
    ...(extent ? [extent.support] : []),
    ...starting.map(({ at, footprint }) => growBox(pointBox(at), footprint)),
  ]);
  const wavenumber = starting.reduce((most, emitter) => Math.max(most, emitter.wavenumber), extent?.radius ?? 0);
  let medium = setting.medium.dispersionIn(box, wavenumber, 1);
  const band = extent && starting.length === 0 ? extent.band : cube(box, wavenumber);
  const rate = turnOver(setting.layout, ...medium.eigenvalues(band, wavenumber), 1);

  let best: SlabPlan | undefined;
  let leastTotal = Infinity;
  for (
    let pieces = Math.max(1, Math.ceil((longest * rate) / FEWEST_RADIANS));
    pieces >= 1;
    pieces = Math.floor(pieces / STEP_RATIO)
  ) {
    const trial = planStep(setting, start, longest / pieces, medium);
    const total = (1 + (pieces - 1) * (extent ? 1 : LATER_SOURCE_SLABS)) * trial.plan.seconds;
    if (best && (!trial.acceptable || total > 2.5 * leastTotal)) break;
    if (!best || total < leastTotal) [best, leastTotal] = [trial.plan, total];
    medium = trial.medium;
  }
  return best!;
}
