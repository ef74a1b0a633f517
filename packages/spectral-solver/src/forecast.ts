// What a run will cost, and what it will miss of the medium. Its meshes follow the wave, which is not known before the
// run, so the work is bracketed: by a wave that stays as compact as it starts, and by one that fills its bounds.
// A packet's work lies near the geometric mean of the two, and a source's wave does fill its bounds.
import { boxSides, type Problem, product, secondsFor } from '@frozenwave/core';
import { type Cost, type WaveBounds } from '@frozenwave/direct';
import { BUDGET } from './budget.js';
import { cube } from './dispersion.js';
import type { Extent } from './mesh.js';
import { finestFor, planSlab, SECONDS_PER_TERM, type Setting } from './plan.js';
import { BYTES_PER_POINT, missedDetail } from './planner.js';

/** Seconds on one core for each count of work. */
const RATES = { runs: 0.15, compact: 6.6e-8, between: 7.3e-8, sources: 3.7e-7, outputs: 2.2e-7, traces: 5e-6 };
const TIME_SLICES = 8;

export interface Outlook extends Cost {
  /** The fraction of the wave that is scattered by detail which no mesh will resolve. */
  readonly missed: number;
  /** For the record, from which the rates are fitted. */
  readonly work: Record<keyof typeof RATES, number>;
}

export type Bounds = Pick<WaveBounds, 'box' | 'start' | 'fastest' | 'wavenumberAt' | 'window'>;

/** `start` is the extent of the initial data. */
export function outlookOf(
  problem: Problem,
  setting: Setting,
  bounds: Bounds,
  start: Extent | undefined,
  tolerance: number,
): Outlook {
  const { duration, times, grid, receivers, equation } = problem;
  const { medium } = setting;
  const wavenumber = bounds.wavenumberAt(tolerance);
  const slice = duration / TIME_SLICES;
  const fields = (setting.layout === 'pair' ? 2 : 1) * medium.work;
  const roughness = medium.uniform ? [] : medium.roughnessIn(bounds.box, wavenumber, cube(bounds.box, wavenumber));
  const detail = bounds.box.min.map((_, axis) => roughness[axis]?.wavenumberAt(BUDGET.unresolved * tolerance) ?? 0);

  let [points, filling, missed] = [[1], 0, 0];
  for (let index = 0; index < TIME_SLICES; index++) {
    const sides = boxSides(bounds.window((index + 0.5) * slice, (index + 1) * slice) ?? bounds.start);
    const finest = finestFor(setting, sides);
    const wanted = detail.map((q) => wavenumber + q / 2);
    const band = wanted.map((k, axis) => (setting.spacing ? Math.PI / setting.spacing : Math.min(k, finest[axis])));
    if (band.some((k, axis) => k < wanted[axis])) missed = Math.max(missed, missedDetail(roughness, band, wavenumber));
    const mesh = sides.map((side, axis) => Math.ceil((side * band[axis]) / Math.PI) + 1);
    const rate =
      (bounds.fastest * Math.max(...band) * (Math.max(...band) / wavenumber) ** (2 - equation.timeOrder)) / 2;
    filling += fields * product(mesh) * rate * slice;
    if (product(mesh) > product(points)) points = mesh;
  }

  const slack = { box: 0, band: 0, speed: 1 };
  const first = start && planSlab(setting, { time: 0, longest: duration, extent: start, detail, slack });
  const compact = first ? ((first.seconds / SECONDS_PER_TERM) * duration) / first.step || 0 : 0;
  const driven = setting.emitters.length > 0;
  if (first && !driven) points = [...first.grid.points];
  // In a constant medium a scalar wave keeps its band, and with no receivers it takes no terms.
  const spreads = !driven && !medium.diagonal;
  const work = {
    runs: 1,
    compact,
    between: spreads ? Math.sqrt(compact * filling) : 0,
    sources: driven ? filling : 0,
    outputs: grid ? medium.components * times.length * (product(grid.points) + product(points)) : 0,
    traces: receivers ? receivers.samples * (medium.components * receivers.points.count + 50) : 0,
  };
  return {
    points,
    bytes: BYTES_PER_POINT * medium.components * product(points),
    seconds: secondsFor(work, RATES),
    missed,
    work,
  };
}
