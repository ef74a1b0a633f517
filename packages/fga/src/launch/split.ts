// From u and u_t to packets: one for each branch and, for broadband data, each octave.
import {
  type BandSamples,
  type Box,
  boxCentre,
  boxSides,
  componentsOf,
  evaluateAt,
  gridPoints,
  gridSpacing,
  type Points,
  pointsFrom,
  type Problem,
  product,
  rangeOf,
} from '@frozenwave/core';
import { splitWkb } from '@frozenwave/rays';
import type { Setting } from '../plan/plan.js';
import { BUDGET, LONG_WAVE_RADIANS, WEAK_PACKETS } from '../plan/tuning.js';
import { filteredBox, highestPassed, isBroad, moveMean, octaveCut, splitOctave } from './bands.js';
import { hasOperator, type LongWaves } from './long-waves.js';
import {
  cellCentres,
  checkSampleCount,
  energiesOf,
  gridFor,
  MOST_SAMPLES,
  normOf,
  type Packet,
  profileOf,
} from './packet.js';
import { modesOf, speedsAt } from './system.js';

interface DataSetting extends Setting {
  /** When the data hold. */
  readonly time: number;
}

const MOST_BANDS = 24;
/** The split divides u_t by the speed, and would blow up a filter's tails where that is so many times lower than at the data. */
const MOST_SLOWING = 8;

/** Data, as packets for the rays and a rest for a direct solve. */
export interface Split {
  readonly packets: readonly Packet[];
  readonly longWaves?: LongWaves;
  /** The fraction of their norm that a free surface leaves, if their images nearly cancel them. */
  readonly remainder?: number;
}

export const normOfSplit = ({ packets, longWaves, remainder = 1 }: Split): number =>
  remainder * Math.hypot(longWaves?.norm ?? 0, ...packets.map(({ norm }) => norm));

/** Very long waves have large branches that cancel, but the field can never be larger than this. */
const mostNorm = ({ u, ut, grid }: BandSamples, { problem, time }: DataSetting): number =>
  normOf(u, grid) + (problem.duration - time) * normOf(ut, grid);

function branchesOf(data: BandSamples, setting: DataSetting): Packet[] {
  const { problem, options, context, time } = setting;
  const [{ grid, carrier }, { equation, real }] = [data, problem];
  const wkb = options.split === 'wkb' && problem.initial?.wkb;
  const parts = wkb
    ? splitWkb(equation, wkb, gridPoints(grid), data).amplitudes
    : equation.split(data, context.tolerance);
  const branches = real ? modesOf(equation) : equation.branches;
  const kept = branches
    .map((branch) => parts[equation.branches.indexOf(branch)])
    .map((part) => (real ? part.map((value) => 2 * value) : part));
  const most = mostNorm(data, setting);
  const norms = kept.map((values) => Math.min(most, normOf(values, grid) / (real ? Math.SQRT2 : 1)));
  return kept.flatMap((values, index) => {
    if (!(norms[index] > BUDGET.packet * context.tolerance * Math.hypot(...norms))) return [];
    const field = { grid, carrier, values };
    return [{ ...field, branch: branches[index], time, norm: norms[index], profile: profileOf(field) }];
  });
}

const strongest = (packets: readonly Packet[]): Packet => packets.reduce((a, b) => (b.norm > a.norm ? b : a));

/** The speed of the fastest mode, at points throughout a box. */
function speedsIn(box: Box, { equation, dimension }: Problem): number[] {
  const points = gridPoints({ ...box, points: box.min.map(() => [513, 49, 17][dimension - 1]) });
  const [first, ...others] = modesOf(equation).map((mode) => speedsAt(mode, points));
  return [...first].map((speed, i) => others.reduce((most, other) => Math.max(most, other[i]), speed));
}

const holdsMean = ({ grid, carrier }: BandSamples): boolean =>
  gridSpacing(grid).every((spacing, axis) => Math.abs(carrier[axis]) * spacing <= Math.PI);

/** What the split cannot carry: the mean of u_t, whose frequency is 0, grows into a field of up to this norm. */
function normOfMean(data: BandSamples, { problem, time }: DataSetting): number {
  const { grid, ut } = data;
  if (!holdsMean(data)) return 0;
  const sum = componentsOf(ut, problem.components?.length ?? 1).flatMap((values) => {
    const parts = [0, 0];
    for (let i = 0; i < values.length; i++) parts[i % 2] += values[i];
    return parts;
  });
  return (problem.duration - time) * Math.hypot(...sum) * Math.sqrt(product(gridSpacing(grid)) / product(grid.points));
}

/** Packets and long waves that add up to the data. `whole` are the data's branches, if they are at hand. */
export function packetsOf(data: BandSamples, setting: DataSetting, whole = branchesOf(data, setting)): Split {
  const { problem, options, context, time } = setting;
  const singular = problem.equation.branches[0].homogeneous && options.split !== 'wkb';
  const bands = options.bands ?? (options.width ? 1 : MOST_BANDS);
  if (!singular || whole.length === 0) return { packets: whole };
  const total = normOfSplit({ packets: whole });
  const negligible = BUDGET.packet * context.tolerance * total;
  const occupied = filteredBox(strongest(whole).profile, Infinity, 1);
  const [slowest, fastest] = rangeOf(speedsIn(occupied, problem));
  const range = fastest * (problem.duration - time) + Math.max(...boxSides(occupied));
  const long = hasOperator(problem.equation) ? LONG_WAVE_RADIANS[problem.dimension - 1] / range : 0;

  const { amplitude } = problem.equation.branches[0];
  const [typical] = evaluateAt(amplitude, pointsFrom([boxCentre(occupied)]));
  const meanWeights = (points: Points): Float64Array =>
    evaluateAt(amplitude, points).map((m) => (m > typical / MOST_SLOWING ? (typical / m) ** 2 : 1));

  const packets: Packet[] = [];
  let [rest, branches] = [data, whole];
  for (let band = 1; band < bands && branches.length > 0; band++) {
    const { profile } = strongest(branches);
    const relative = Math.min(WEAK_PACKETS.loosest, (context.tolerance * total) / normOfSplit({ packets: branches }));
    if (!isBroad(profile, relative) && normOfMean(rest, setting) < negligible) break;
    const [cut, level] = [Math.max(long, octaveCut(profile)), BUDGET.packet * relative];
    const box = filteredBox(profile, cut, level);
    if (!speedsIn(box, problem).every((speed) => speed > slowest / MOST_SLOWING)) break;
    const { high, low } = splitOctave(rest, box, cut, level);
    // Only on a line does the mean hold a finite part of the field.
    if (problem.dimension === 1 && holdsMean(rest)) moveMean({ high, low }, meanWeights, boxCentre(box), cut);
    packets.push(...branchesOf(high, setting));
    [rest, branches] = [low, branchesOf(low, setting)];
    const norm = Math.min(
      mostNorm(low, setting),
      Math.hypot(normOfSplit({ packets: branches }), normOfMean(low, setting)),
    );
    if (norm < negligible) return { packets };
    if (cut === long)
      return { packets, longWaves: { data: low, time, norm, highestWavenumber: highestPassed(cut, level) } };
  }
  return {
    packets: [
      ...packets,
      ...branches.map((packet, index) => (index ? packet : { ...packet, missing: normOfMean(rest, setting) })),
    ],
  };
}

/** Throws if the medium is invalid anywhere that the data are more than negligible. */
function checkMediumUnder({ grid, u, ut }: BandSamples, problem: Problem, tolerance: number): void {
  const points = gridPoints(grid);
  const [ofU, ofUt] = [u, ut].map((values) => energiesOf(values, grid));
  const [leastU, leastUt] = [ofU, ofUt].map((energies) => tolerance ** 2 * rangeOf(energies)[1]);
  const strong: number[] = [];
  for (let i = 0; i < points.count; i++) if (ofU[i] > leastU || ofUt[i] > leastUt) strong.push(i);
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
export function splitInitialData(run: Setting): Split {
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
    if (refinements === 2 || product(points) === product(grid.points) || product(points) > MOST_SAMPLES / 8) {
      const { packets, longWaves } = packetsOf(data, setting, branches);
      return { packets: packets.map((packet) => ({ ...packet, initial: true })), longWaves };
    }
    grid = cellCentres(box, points);
  }
}
