// The box to mesh, and what stands at each of its faces: a plane of the problem, a wall that no observer can see, or an absorbing layer.
import { type Box, boxSides, depthInside, type Grid, gridPoints, gridSpacing, hull, product } from '@frozenwave/core';
import { sampleOperator, type WaveBounds } from '@frozenwave/direct';
import { BUDGET } from './budget.js';
import { type End, ENDS, outward } from './faces.js';
import { type Layer, layerAt, type SpacedSetup } from './layers.js';
import { levelsOf, type Setup } from './setup.js';

export interface Region {
  readonly box: Box;
  readonly layers: readonly Layer[];
}

/** A cell of a layer costs about as much as this many plain ones. */
const LAYER_COST = 2;
/** The search for a flat medium looks at every third node, or at this many if that is fewer. */
const MOST_SAMPLES = 2 ** 22;
const BATCH = 2 ** 14;

/** A mesh with more nodes than this between the start and the observers is refused in any case. */
const HOPELESS_NODES = 2 ** 30;

/** The search is costly, and one set of bounds may serve several spacings. */
const variedBoxes = new WeakMap<WaveBounds, Box>();

/** For each plane of a grid across each axis: whether the medium changes from it to the next one. */
function changesAlong(setup: SpacedSetup, grid: Grid): Uint8Array[] {
  const { operator, bounds, tolerance } = setup;
  const changes = grid.points.map((count) => new Uint8Array(count));
  const total = product(grid.points);
  const plane = total / grid.points[0];
  const levels = levelsOf(setup);
  // Changes this small, even if they all add up, shift no phase by enough to count.
  const slight = (BUDGET.reflection * tolerance) / (1 + 2 * Math.PI * bounds.wavelengths) / Math.max(...grid.points);
  const batch = plane * Math.ceil(BATCH / plane);
  for (let first = 0; first < total; first += batch) {
    const count = Math.min(batch + plane, total - first);
    const { weight, stiffness, potential } = sampleOperator(operator, gridPoints(grid, first, count));
    for (const values of [weight, ...stiffness.flat(), ...(potential ? [potential] : [])]) {
      changes.forEach((flags, axis) => {
        const stride = product(grid.points.slice(axis + 1));
        for (let i = 0; i + stride < count; i++) {
          if (
            Math.abs(values[i + stride] - values[i]) <=
            slight * (values === potential ? levels : Math.abs(values[i]))
          )
            continue;
          const index = Math.floor((first + i) / stride) % flags.length;
          if (index < flags.length - 1) flags[index] = 1;
        }
      });
    }
  }
  return changes;
}

/** Beyond each face of this box the medium no longer changes in the outward direction, so nothing returns from there. */
function variedBox(setup: SpacedSetup, box: Box): Box {
  const wanted = boxSides(box).map((side, axis) => side / (3 * setup.spacing[axis]));
  const thinning = Math.max(1, product(wanted) / MOST_SAMPLES) ** (1 / wanted.length);
  const grid = { ...box, points: wanted.map((count) => Math.ceil(count / thinning) + 2) };
  const steps = gridSpacing(grid);
  const changes = changesAlong(setup, grid);
  return {
    min: changes.map((flags, axis) => (flags.includes(1) ? box.min[axis] + flags.indexOf(1) * steps[axis] : Infinity)),
    max: changes.map((flags, axis) =>
      flags.includes(1) ? box.min[axis] + (flags.lastIndexOf(1) + 1) * steps[axis] : -Infinity,
    ),
  };
}

/** Whether the medium goes on changing just beyond a face of the box. */
function changesBeyond(setup: SpacedSetup, box: Box, axis: number, end: End): boolean {
  const ends = [box[end][axis], box[end][axis] + (outward(end) * boxSides(box)[axis]) / 4];
  const beyond = { min: box.min.with(axis, Math.min(...ends)), max: box.max.with(axis, Math.max(...ends)) };
  return changesAlong(setup, { ...beyond, points: box.min.map(() => 17) })[axis].includes(1);
}

/** Without a `domain`, layers also stand in for the parts of the bounding box from which nothing returns. */
export function chooseRegion(given: Setup, spacing: readonly number[]): Region {
  const setup = { ...given, spacing };
  const { problem, bounds, shape, options } = setup;
  const { start, observed } = bounds;
  const core = hull([start, observed]);
  const nodes = product(
    spacing.map(
      (step, axis) =>
        (Math.min(core.max[axis], bounds.box.max[axis]) - Math.max(core.min[axis], bounds.box.min[axis])) / step,
    ),
  );
  const mayShrink = !problem.domain && shape.couplings.length === 0 && nodes < HOPELESS_NODES;
  const box = { min: [...bounds.box.min], max: [...bounds.box.max] };
  const layers: Layer[] = [];
  for (const end of ENDS) {
    spacing.forEach((step, axis) => {
      const plane = problem.boundaries?.find((one) => one.axis === axis && one.side === end);
      if (plane && depthInside(plane, box[end][axis]) < step) return;
      const beyond = (inner: Box, place = box[end][axis]): number => outward(end) * (place - inner[end][axis]);
      const layerFor = (place: number): Layer => {
        const moved = { ...bounds.box, [end]: bounds.box[end].with(axis, place) };
        return layerAt(setup, moved, axis, end, Math.max(0, beyond(start, place) + beyond(observed, place)));
      };
      const worthALayer = (inner: Box): boolean =>
        beyond(inner) > 0 && beyond(inner) > LAYER_COST * layerFor(inner[end][axis]).cells * step;

      if (mayShrink && worthALayer(core)) {
        if (!variedBoxes.has(bounds)) variedBoxes.set(bounds, variedBox(setup, bounds.box));
        const needed = hull([core, variedBoxes.get(bounds)!]);
        if (worthALayer(needed)) {
          box[end][axis] = needed[end][axis];
          layers.push(layerFor(box[end][axis]));
          return;
        }
      }
      if (!bounds.absorbing[end][axis]) return;
      const layer = layerFor(box[end][axis]);
      const margin = (1.1 * bounds.fastest * problem.duration - beyond(start) - beyond(observed)) / 2;
      if (!problem.domain)
        layers.push({ ...layer, cutsMedium: !!plane || changesBeyond(setup, bounds.box, axis, end) });
      // The margin holds only if the wave is no faster out there.
      else if (
        margin > layer.cells * step ||
        options.layerCells !== undefined ||
        changesBeyond(setup, bounds.box, axis, end)
      )
        layers.push(layer);
      else box[end][axis] += outward(end) * Math.max(0, margin);
    });
  }
  return { box, layers };
}
