// The box to mesh, and what stands at each of its faces: a wall that no observer can see, or an absorbing layer.
import {
  type Box,
  boxSides,
  type Grid,
  gridPoints,
  gridSpacing,
  hull,
  type Problem,
  product,
  type SpatialOperator,
} from '@frozenwave/core';
import { localSymbol, rangeOf, sampleOperator, type Survey } from '@frozenwave/evolution';

export type End = 'min' | 'max';

/** A perfectly matched layer: the damping grows like depth^power, and its integral over the depth is `strength`. */
export interface Layer {
  readonly axis: number;
  readonly end: End;
  readonly cells: number;
  readonly power: number;
  readonly strength: number;
}

export interface Region {
  readonly box: Box;
  readonly layers: readonly Layer[];
}

interface Setting {
  readonly problem: Problem;
  readonly operator: SpatialOperator;
  readonly survey: Survey;
  readonly spacing: readonly number[];
  readonly tolerance: number;
  readonly layerCells?: number;
}

const ENDS = ['min', 'max'] as const;
/** Of the tolerance, the share that a layer may reflect. */
const REFLECTED_SHARE = 0.1;
/** A cell of a layer costs about as much as this many plain ones. */
const LAYER_COST = 2;
/** The search for a flat medium looks at every third node, or at this many if that is fewer. */
const MOST_SAMPLES = 2 ** 22;
const BATCH = 2 ** 14;

function observedBox({ grid, times, receivers }: Problem): Box {
  const boxes: Box[] = grid && times.length > 0 ? [grid] : [];
  if (receivers) {
    const { count, coordinates } = receivers.points;
    const ranges = Array.from({ length: coordinates.length / count }, (_, axis) =>
      rangeOf(coordinates.subarray(axis * count, (axis + 1) * count)),
    );
    boxes.push({ min: ranges.map(([low]) => low), max: ranges.map(([, high]) => high) });
  }
  return hull(boxes);
}

const outward = (end: End): number => (end === 'min' ? -1 : 1);

/** The least cosine of incidence that can matter, for the wave that leapfrog follows, whose speed is `speed`. */
function grazingCosine({ problem, operator, survey }: Setting, across: number, speed: number): number {
  if (problem.dimension === 1 && !operator.potential) return 1;
  // A flatter wave cannot reach the layer and come back in time.
  const leapfrogTime = problem.equation.timeOrder === 2 ? 1 : 2 * Math.sqrt(survey.frequency - survey.lowestFrequency);
  return Math.min(1, across / (speed * leapfrogTime * problem.duration));
}

/**
 * The layer returns exp(-2 cosine strength / speed) of a wave, at any frequency. The mesh reflects some more where
 * the damping is steep: the thickness is a fit to the solved reflection of the discrete layer, for orders 2 to 16.
 */
function layerAt(setting: Setting, box: Box, axis: number, end: End, gap: number): Layer {
  const { operator, spacing, tolerance } = setting;
  const face = {
    min: box.min.with(axis, box[end][axis]),
    max: box.max.with(axis, box[end][axis]),
    points: spacing.map((_, other) => (other === axis ? 1 : 65)),
  };
  const { smallest, largest } = localSymbol(sampleOperator(operator, gridPoints(face)));
  const fastest = Math.sqrt(rangeOf(largest)[1]);
  const contrast = Math.min(30, fastest / Math.sqrt(rangeOf(smallest)[0])) || 1;
  const digits = Math.max(2, -Math.log10(REFLECTED_SHARE * tolerance));
  const cosine = grazingCosine(setting, gap + 20 * spacing[axis], fastest);
  const decades = Math.max(0.5, Math.log10(contrast / cosine));
  return {
    axis,
    end,
    cells: setting.layerCells ?? Math.ceil(2 + digits * (3.6 + 3.2 * decades) * (1 + Math.max(0, digits - 4) / 20)),
    power: Math.min(8, Math.max(3, Math.round(digits))),
    strength: (0.65 * Math.LN10 * digits * fastest) / cosine,
  };
}

/** For each plane of a lattice across each axis: whether the medium changes from it to the next one. */
function changesAlong({ operator, survey, tolerance, problem }: Setting, lattice: Grid): Uint8Array[] {
  const changes = lattice.points.map((count) => new Uint8Array(count));
  const total = product(lattice.points);
  const plane = total / lattice.points[0];
  const levels = problem.equation.timeOrder === 2 ? survey.frequency ** 2 : survey.frequency - survey.lowestFrequency;
  // Changes this small, even if they all add up, shift no phase by a share of the tolerance that counts.
  const slight = (REFLECTED_SHARE * tolerance) / (1 + 2 * Math.PI * survey.wavelengths) / Math.max(...lattice.points);
  const batch = plane * Math.ceil(BATCH / plane);
  for (let first = 0; first < total; first += batch) {
    const count = Math.min(batch + plane, total - first);
    const { weight, stiffness, potential } = sampleOperator(operator, gridPoints(lattice, first, count));
    for (const values of [weight, ...stiffness.flat(), ...(potential ? [potential] : [])]) {
      changes.forEach((flags, axis) => {
        const stride = product(lattice.points.slice(axis + 1));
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
function variedBox(setting: Setting, box: Box): Box {
  const wanted = boxSides(box).map((side, axis) => side / (3 * setting.spacing[axis]));
  const thinning = Math.max(1, product(wanted) / MOST_SAMPLES) ** (1 / wanted.length);
  const lattice = { ...box, points: wanted.map((count) => Math.ceil(count / thinning) + 2) };
  const steps = gridSpacing(lattice);
  const changes = changesAlong(setting, lattice);
  return {
    min: changes.map((flags, axis) => (flags.includes(1) ? box.min[axis] + flags.indexOf(1) * steps[axis] : Infinity)),
    max: changes.map((flags, axis) =>
      flags.includes(1) ? box.min[axis] + (flags.lastIndexOf(1) + 1) * steps[axis] : -Infinity,
    ),
  };
}

/** `mayShrink` lets layers stand in for the parts of the survey's box from which nothing returns. */
export function chooseRegion(setting: Setting, mayShrink: boolean): Region {
  const { problem, survey, spacing } = setting;
  const observed = observedBox(problem);
  const core = hull([survey.start, observed]);
  const box = { min: [...survey.box.min], max: [...survey.box.max] };
  const layers: Layer[] = [];
  let varied: Box | undefined;
  for (const end of ENDS) {
    spacing.forEach((step, axis) => {
      const beyond = (inner: Box, place = box[end][axis]): number => outward(end) * (place - inner[end][axis]);
      const layerFor = (place: number): Layer => {
        const moved = { ...survey.box, [end]: survey.box[end].with(axis, place) };
        return layerAt(setting, moved, axis, end, Math.max(0, beyond(survey.start, place) + beyond(observed, place)));
      };
      const worth = (layer: Layer): number => LAYER_COST * layer.cells * step;

      if (survey.absorbing[end][axis]) {
        const layer = layerFor(box[end][axis]);
        const margin = (1.1 * survey.fastest * problem.duration - beyond(survey.start) - beyond(observed)) / 2;
        if (margin > worth(layer) / LAYER_COST || setting.layerCells !== undefined) layers.push(layer);
        else box[end][axis] += outward(end) * Math.max(0, margin);
      } else if (mayShrink && beyond(core) > worth(layerFor(core[end][axis]))) {
        const needed = hull([core, (varied ??= variedBox(setting, survey.box))]);
        const layer = layerFor(needed[end][axis]);
        if (beyond(needed) <= worth(layer)) return;
        box[end][axis] = needed[end][axis];
        layers.push(layer);
      }
    });
  }
  return { box, layers };
}
