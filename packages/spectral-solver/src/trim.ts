// Cuts off the part of a state that can no longer reach an observer. The cut sends out waves of its own, but they
// start outside the window too, and so are never seen.
import { type Box, boxSides, growBox } from '@frozenwave/core';
import { intersect, taper } from '@frozenwave/direct';
import type { EnergyDistribution, Extent } from './mesh.js';

/** The places tried for each end of a cut. */
const PLACES = 12;
/** A cut must save this fraction of the mesh along its axis. */
const LEAST_SAVING = 0.1;

export interface Trimmed {
  readonly extent: Extent;
  readonly mask: (axis: number, x: number) => number;
}

/** A taper from 1 at `from` to 0 at `to`, which widens the band by `widening` on each side. */
interface Cut {
  readonly from: number;
  readonly to: number;
  readonly depth: number;
  readonly widening: number;
}

/** The taper between the window's `edge` and the support's `tip` that leaves the fewest mesh points. */
function bestCut(
  distribution: EnergyDistribution,
  axis: number,
  [edge, tip]: number[],
  side: number,
  bandWidth: number,
  fraction: number,
) {
  const along = distribution.axes[axis];
  const cell = along[1] - along[0];
  const sums = new Float64Array(along.length + 1);
  distribution.inSpace[axis].forEach((mass, i) => (sums[i + 1] = sums[i] + mass));
  const sumTo = (x: number): number =>
    sums[Math.max(0, Math.min(along.length, Math.round((x - along[0]) / cell + 0.5)))];
  const place = (index: number): number => edge + ((tip - edge) * index) / PLACES;

  let best: Cut | undefined;
  let leastCost = (1 - LEAST_SAVING) * side * bandWidth;
  for (let last = 1; last < PLACES; last++) {
    for (let first = 0; first < last; first++) {
      const [from, to] = [place(first), place(last)];
      const mass = sumTo(Math.max(from, to) + cell) - sumTo(Math.min(from, to) - cell);
      const depth = Math.max(0, Math.log(Math.sqrt(mass) / fraction));
      const widening = (2 * depth) / Math.abs(to - from);
      const cost = (side - Math.abs(tip - to)) * (bandWidth + 2 * widening);
      if (cost < leastCost) [best, leastCost] = [{ from, to, depth, widening }, cost];
    }
  }
  return best;
}

/** Nothing, if none of the state lies in the window. */
export function trim(
  distribution: EnergyDistribution,
  extent: Extent,
  window: Box,
  fraction: number,
): Trimmed | undefined {
  const kept = intersect(extent.support, window);
  if (!kept) return undefined;
  const support = { min: [...extent.support.min], max: [...extent.support.max] };
  const widths = boxSides(extent.band);
  const cuts = widths.map((width, axis) =>
    (['min', 'max'] as const).flatMap((end) => {
      const ends = [kept[end][axis], support[end][axis]];
      const cut = ends[0] !== ends[1] && bestCut(distribution, axis, ends, boxSides(support)[axis], width, fraction);
      if (!cut) return [];
      support[end][axis] = cut.to;
      return [{ ...cut, step: taper(cut.depth) }];
    }),
  );
  const widenings = cuts.map((both) => Math.max(0, ...both.map(({ widening }) => widening)));
  return {
    extent: { support, band: growBox(extent.band, widenings), radius: extent.radius + Math.hypot(...widenings) },
    mask: (axis, x) => cuts[axis].reduce((factor, { from, to, step }) => factor * step((x - from) / (to - from)), 1),
  };
}
