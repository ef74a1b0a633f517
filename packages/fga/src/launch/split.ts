// From u and u_t to packets: one for each branch and, for broadband data, each octave.
import {
  type BandSamples,
  type Box,
  type Branch,
  type ComplexArray,
  boxCentre,
  boxSides,
  evaluateAt,
  gridPoints,
  gridSpacing,
  type Problem,
  product,
} from '@frozenwave/core';
import { splitWkb } from '@frozenwave/rays';
import type { Setting } from '../plan/plan.js';
import { BUDGET } from '../plan/tuning.js';
import { filteredBox, isBroad, octaveCut, splitOctave } from './bands.js';
import { errorInPlace, splitInPlace } from './long-waves.js';
import { cellCentres, checkSampleCount, gridFor, MOST_SAMPLES, normOf, type Packet, profileOf } from './packet.js';

interface DataSetting extends Setting {
  /** When the data hold. */
  readonly time: number;
}

const MOST_BANDS = 24;
/** The split divides u_t by the speed, and would blow up a filter's tails where that is so many times lower than at the data. */
const MOST_SLOWING = 8;
/** Waves that turn by less than this many radians in the run may be held in place. */
const MOST_TURN_IN_PLACE = 1;

function branchesOf(data: BandSamples, setting: DataSetting): Packet[] {
  const {
    problem,
    options,
    context: { tolerance },
  } = setting;
  const wkb = options.split === 'wkb' && problem.initial?.wkb;
  const parts = wkb
    ? splitWkb(problem.equation, wkb, gridPoints(data.grid), data).amplitudes
    : problem.equation.split(data, tolerance);
  return packetsOn({ branches: problem.equation.branches, parts }, data, setting);
}

function packetsOn(
  { branches, parts }: { branches: readonly Branch[]; parts: readonly ComplexArray[] },
  data: BandSamples,
  { problem, context: { tolerance }, time }: DataSetting,
): Packet[] {
  // With real data the second branch is the conjugate of the first.
  const [{ grid, carrier }, { real }] = [data, problem];
  // Very long waves have large branches that cancel: the field can never be larger than this.
  const most = normOf(data.u, grid) + (problem.duration - time) * normOf(data.ut, grid);
  const kept = real ? [parts[0].map((value) => 2 * value)] : parts;
  const norms = kept.map((values) => Math.min(most, normOf(values, grid) / (real ? Math.SQRT2 : 1)));
  return kept.flatMap((values, index) => {
    if (!(norms[index] > BUDGET.packet * tolerance * Math.hypot(...norms))) return [];
    const field = { grid, carrier, values };
    return [{ ...field, branch: branches[index], time, norm: norms[index], profile: profileOf(field) }];
  });
}

const strongest = (packets: readonly Packet[]): Packet => packets.reduce((a, b) => (b.norm > a.norm ? b : a));

/** The frequency of the wavenumber 1 along the first axis, at points throughout a box. */
function speedsIn(box: Box, { equation, dimension }: Problem): number[] {
  const { count, coordinates } = gridPoints({ ...box, points: box.min.map(() => [513, 49, 17][dimension - 1]) });
  const rows = new Float64Array(2 * dimension * count).fill(1, dimension * count, (dimension + 1) * count);
  rows.set(coordinates);
  return [...evaluateAt(equation.branches[0].hamiltonian, { count, coordinates: rows })];
}

function lacking(packets: readonly Packet[], missing: number): Packet[] {
  return packets.map((packet, index) => (index === 0 ? { ...packet, missing } : packet));
}

/** What the split cannot carry: the mean of u_t, whose frequency is 0, grows into a field of up to this norm. */
function normOfMean({ grid, carrier, ut }: BandSamples, { problem, time }: DataSetting): number {
  if (gridSpacing(grid).some((spacing, axis) => Math.abs(carrier[axis]) * spacing > Math.PI)) return 0;
  const sum = [0, 0];
  for (let i = 0; i < ut.length; i++) sum[i % 2] += ut[i];
  return (problem.duration - time) * Math.hypot(...sum) * Math.sqrt(product(gridSpacing(grid)) / product(grid.points));
}

/** Packets that add up to the data. `whole` are the data's branches, if they are at hand. */
export function packetsOf(data: BandSamples, setting: DataSetting, whole = branchesOf(data, setting)): Packet[] {
  const {
    problem,
    options,
    context: { tolerance },
  } = setting;
  const singular = problem.equation.branches[0].homogeneous && options.split !== 'wkb';
  const bands = options.bands ?? (options.width ? 1 : MOST_BANDS);
  if (!singular || whole.length === 0) return whole;
  const total = Math.hypot(...whole.map(({ norm }) => norm));
  const negligible = BUDGET.packet * tolerance * total;
  const slowest = Math.min(...speedsIn(filteredBox(strongest(whole).profile, Infinity, 1), problem));

  const packets: Packet[] = [];
  let [rest, branches] = [data, whole];
  for (let band = 1; band < bands && branches.length > 0; band++) {
    const { profile } = strongest(branches);
    const relative = Math.min(0.3, (tolerance * total) / Math.hypot(...branches.map(({ norm }) => norm)));
    if (!isBroad(profile, relative) && normOfMean(rest, setting) < negligible) break;
    const cut = octaveCut(profile);
    const box = filteredBox(profile, cut, BUDGET.packet * relative);
    const speeds = speedsIn(box, problem);
    if (!speeds.every((speed) => speed > slowest / MOST_SLOWING)) break;
    const { high, low } = splitOctave(rest, box, cut, BUDGET.packet * relative);
    packets.push(...branchesOf(high, setting));

    const [least, most] = [Math.min(...speeds), Math.max(...speeds)];
    const left = problem.duration - setting.time;
    const [turn, missing] = [cut * most * left, errorInPlace(low, cut * most, left)];
    // Rays do worse than holding the wave in place once the speed varies this much over its length.
    const worthIt = missing < negligible || turn ** 2 < 1 - least / most;
    if (problem.equation.timeOrder === 2 && turn < MOST_TURN_IN_PLACE && worthIt)
      return [...packets, ...lacking(packetsOn(splitInPlace(low, (cut * most) / 2), low, setting), missing)];
    [rest, branches] = [low, branchesOf(low, setting)];
    // What is left hardly changes in the run.
    if (turn * normOf(low.u, low.grid) + left * normOf(low.ut, low.grid) < negligible) break;
  }
  return [...packets, ...lacking(branches, normOfMean(rest, setting))];
}

/** Throws if the medium is invalid anywhere that the data are more than negligible. */
function checkMediumUnder({ grid, u, ut }: BandSamples, problem: Problem, tolerance: number): void {
  const points = gridPoints(grid);
  const [mostU, mostUt] = [u, ut].map(
    (values) => tolerance * values.reduce((most, value) => Math.max(most, Math.abs(value)), 0),
  );
  const strong: number[] = [];
  for (let i = 0; i < points.count; i++)
    if (Math.abs(u[2 * i]) + Math.abs(u[2 * i + 1]) > mostU || Math.abs(ut[2 * i]) + Math.abs(ut[2 * i + 1]) > mostUt)
      strong.push(i);
  const coordinates = new Float64Array(strong.length * problem.dimension);
  for (let axis = 0; axis < problem.dimension; axis++)
    strong.forEach(
      (index, i) => (coordinates[axis * strong.length + i] = points.coordinates[axis * points.count + index]),
    );
  if (strong.length > 0) problem.checkMedium({ count: strong.length, coordinates });
}

/** Whether more than `level` of the packets' norm lies in the outer tenth of the grid's band along an axis. */
function fillsBand(packets: readonly Packet[], axis: number, level: number): boolean {
  const outer = packets.map(({ profile, norm, carrier }) => {
    const { places } = profile.spectrum[axis];
    const edge = 0.45 * (places[places.length - 1] - places[0]);
    return norm * Math.sqrt(profile.spectrum[axis].mean((k) => (Math.abs(k - carrier[axis]) > edge ? 1 : 0)));
  });
  return Math.hypot(...outer) > level * Math.hypot(...packets.map(({ norm }) => norm));
}

/** Samples the initial data, as coarsely as their band allows, and splits them into packets. */
export function splitInitialData(run: Setting): Packet[] {
  const [setting, initial, { tolerance }] = [{ ...run, time: 0 }, run.problem.initial!, run.context];
  const margins = boxSides(initial.support).map((side) => side / 32);
  const box = {
    min: initial.support.min.map((low, axis) => low - margins[axis]),
    max: initial.support.max.map((high, axis) => high + margins[axis]),
  };
  const band = initial.band(BUDGET.tail * tolerance);
  const carrier = boxCentre(band);
  let grid = gridFor(box, band);
  for (let refinements = 0; ; refinements++) {
    checkSampleCount(grid.points, 'initial');
    const data = { grid, carrier, ...initial.sample(grid) };
    checkMediumUnder(data, setting.problem, tolerance);
    const branches = branchesOf(data, setting);
    // The split multiplies by functions of the medium, which widens the band.
    const points = grid.points.map((count, axis) => (fillsBand(branches, axis, 0.2 * tolerance) ? 2 * count : count));
    if (refinements === 2 || product(points) === product(grid.points) || product(points) > MOST_SAMPLES / 8)
      return packetsOf(data, setting, branches).map((packet) => ({ ...packet, initial: true }));
    grid = cellCentres(box, points);
  }
}
