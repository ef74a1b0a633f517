import {
  type Box,
  boxCentre,
  boxSides,
  type Branch,
  componentsOf,
  concatenate,
  evaluateAt,
  growBox,
  product,
  type RunContext,
} from '@frozenwave/core';
import { type GaussianSum, recordLength } from '@frozenwave/gaussians';
import { unpackRecords } from '../observe/records.js';
import type { LegPlan } from '../plan/plan.js';
import { BUDGET } from '../plan/tuning.js';
import { deviationsTo } from './gabor.js';
import type { Launch } from './lattice.js';
import { checkSampleCount, Distribution, gridFor, normOf, type Packet, profileOf } from './packet.js';

/** A wave that needs more samples than this goes on in two halves. */
const MOST_SAMPLES_A_PACKET = 2 ** 22;

function filtered(sum: GaussianSum, keep: (at: number) => boolean): GaussianSum {
  const length = recordLength(sum.dimension);
  const records = new Float64Array(sum.records.length);
  let filled = 0;
  for (let at = 0; at < sum.records.length; at += length) {
    if (!keep(at)) continue;
    for (let i = 0; i < length; i++) records[filled++] = sum.records[at + i];
  }
  return { ...sum, count: filled / length, records: records.subarray(0, filled) };
}

/** The range of each component of (Q, K) that leaves out `fraction` of the conserved energy, |weight / m|^2, on either side. */
function boundsOf({ records, dimension, width }: GaussianSum, { amplitude }: Branch, fraction: number): Box {
  const length = recordLength(dimension);
  const { start, energies: squares } = unpackRecords(records, dimension);
  const m = evaluateAt(amplitude, {
    count: start.count,
    coordinates: start.coordinates.subarray(0, dimension * start.count),
  });
  const ranges = Array.from({ length: 2 * dimension }, (_, row) => {
    // Bins half a width wide, in a map: rays may lie anywhere.
    const bin = row < dimension ? width / 2 : 0.5 / width;
    const energies = new Map<number, number>();
    for (let at = 0; at < records.length; at += length) {
      const index = Math.round((records[at + row] - records[row]) / bin);
      energies.set(index, (energies.get(index) ?? 0) + squares[at / length] / m[at / length] ** 2);
    }
    const indices = Float64Array.from(energies.keys()).sort();
    const [low, high] = new Distribution(
      indices,
      indices.map((index) => energies.get(index)!),
    ).range(fraction);
    return [records[row] + (low - 0.5) * bin, records[row] + (high + 0.5) * bin];
  });
  return { min: ranges.map(([low]) => low), max: ranges.map(([, high]) => high) };
}

/** Sums Gaussians, given for each component, to the packets from which the next leg starts. */
export async function resum(
  components: readonly GaussianSum[],
  launch: Launch,
  plan: LegPlan,
  context: RunContext,
): Promise<Packet[]> {
  const count = components.reduce((total, sum) => total + sum.count, 0);
  if (count === 0) return [];
  const all = { ...components[0], count, records: concatenate(components.map(({ records }) => records)) };
  const [{ branch }, { end: time, tolerance }] = [launch, plan];
  const { dimension: d, width } = all;
  const bounds = boundsOf(all, branch, (BUDGET.tail * tolerance) ** 2);
  // Gaussians beyond the band would alias into it.
  const sums = components.map((sum) =>
    filtered(sum, (at) =>
      bounds.min.every((low, row) => sum.records[at + row] >= low && sum.records[at + row] <= bounds.max[row]),
    ),
  );
  // The outermost Gaussians are at the level of the tolerance already, unless the wave was cut in halves.
  const margin = 0.75 * deviationsTo(tolerance);
  const box = growBox({ min: bounds.min.slice(0, d), max: bounds.max.slice(0, d) }, margin * width);
  const band = growBox({ min: bounds.min.slice(d), max: bounds.max.slice(d) }, margin / width);
  const grid = gridFor(box, band);

  const sides = boxSides(box);
  const axis = sides.indexOf(Math.max(...sides));
  if (product(grid.points) > MOST_SAMPLES_A_PACKET && sides[axis] > 8 * margin * width) {
    const middle = boxCentre(box)[axis];
    const half = (below: boolean): Promise<Packet[]> =>
      resum(
        sums.map((sum) => filtered(sum, (at) => sum.records[at + axis] < middle === below)),
        launch,
        plan,
        context,
      );
    return [...(await half(true)), ...(await half(false))];
  }
  checkSampleCount(grid.points, 'fga.legs');
  const field = { grid, carrier: boxCentre(band), values: new Float64Array(2 * sums.length * product(grid.points)) };
  for (const [component, values] of componentsOf(field.values, sums.length).entries())
    await context.reconstructor.addOnGrid(sums[component], grid, values, { ...context, tolerance });
  const norm = normOf(field.values, grid);
  return norm > 0 ? [{ ...field, branch, time, norm, profile: profileOf(field) }] : [];
}
