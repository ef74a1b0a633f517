// The coefficients of L on the mesh, scaled to order one so that float32 holds them in any units.
import { type Grid, gridPoints, type Points, product, type WorkContext } from '@frozenwave/core';
import { entryOf, isUniform, localSymbol, type OperatorSamples, sampleOperator } from '@frozenwave/direct';
import { CellSpeeds } from '../active-region.js';
import type { Plan } from '../plan/plan.js';
import { levelsOf } from '../plan/setup.js';
import { discreteWavenumber, firstDifference } from '../stencil.js';
import { type Block, type Field, forEachRow, offsetOf, type Workspace } from '../workspace.js';
import { CellAverages, type Quantities } from './averaging.js';
import { type Roughness, roughnessOf, type Sampled } from './roughness.js';

/** L = unit (-weight div(stiffness grad) + potential) + shift, with lengths in units of the least spacing. */
export interface Coefficients {
  readonly unit: number;
  readonly shift: number;
  /** A bound on the eigenvalues of L - shift. */
  readonly spread: number;
  /** One over the spacing along each axis. */
  readonly density: readonly number[];
  readonly weight: Field;
  readonly potential?: Field;
  /** Unless the stiffness is constant: its diagonal, half a cell on along each axis, and its couplings at the nodes. */
  readonly diagonal: readonly Field[];
  readonly couplings: readonly Field[];
  readonly speeds: CellSpeeds;
  /** If the medium has detail whose error only a second mesh can tell: the least order at which that error falls. */
  readonly roughOrder?: number;
}

type Fields = Omit<Coefficients, 'shift' | 'spread' | 'roughOrder'>;

const BATCH = 2 ** 15;
/** Only where no wave goes is a speed this many times the greatest that the wave meets. It is capped there, to keep the step long. */
const SPEED_CAP = 8;
/** A smaller weight moves nothing, and its products would be denormal. */
const LEAST_WEIGHT = 1e-14;

/** Outside the region, where the medium may well be undefined, it then continues by its values on the faces. */
function sampleMedium({ operator, mesh }: Plan, points: Points): OperatorSamples {
  const samples = sampleOperator(operator, points);
  if (!samples.weight.includes(0)) return samples;
  const { min, max } = mesh.region.box;
  const coordinates = points.coordinates.map((x, i) => {
    const axis = Math.floor(i / points.count);
    return Math.max(min[axis], Math.min(max[axis], x));
  });
  const listed = ({ weight, stiffness, potential }: OperatorSamples) => [
    ...stiffness.flat(),
    potential ?? weight,
    weight,
  ];
  const onFaces = listed(sampleOperator(operator, { count: points.count, coordinates }));
  const missing = samples.weight.map((value) => Number(value === 0));
  listed(samples).forEach((values, row) => missing.forEach((flag, i) => flag && (values[i] = onFaces[row][i])));
  return samples;
}

/** The nodes of a block, moved half a cell along `shifted` if that is given. */
function gridOf({ mesh }: Plan, { first, count }: Block, shifted?: number): Grid {
  return mesh.gridOf({ first: first.map((node, axis) => (axis === shifted ? node + 0.5 : node)), count });
}

/** The mesh in runs of whole planes, each with the number of nodes before it. */
function* batchesOf(plan: Plan, shifted?: number): Iterable<[Block, OperatorSamples, number]> {
  const { first, count } = plan.mesh.whole;
  const plane = product(count.slice(1));
  const planes = Math.ceil(BATCH / plane);
  for (let from = 0; from < count[0]; from += planes) {
    const block = { first: first.with(0, from), count: count.with(0, Math.min(planes, count[0] - from)) };
    yield [block, sampleMedium(plan, gridPoints(gridOf(plan, block, shifted))), from * plane];
  }
}

const reciprocals = (values: Float64Array): Float64Array => values.map((value) => (value > 0 ? 1 / value : 0));

/** What adds up over a cell is the mass 1 / weight, and the potential times that. */
async function averageWeights(plan: Plan, { jumps, negligible }: Roughness, context: WorkContext) {
  const levels = levelsOf(plan);
  const quantities: Quantities = (points) => {
    const { weight, potential } = sampleMedium(plan, points);
    const mass = reciprocals(weight);
    const loaded = potential && { values: mass.map((m, i) => m * potential[i]), scales: mass.map((m) => m * levels) };
    return [{ values: mass, scales: mass }, ...(loaded ? [loaded] : [])];
  };
  const averages = await CellAverages.around(jumps, plan.mesh.grid, quantities, negligible, context);
  return ({ weight, potential }: OperatorSamples, before: number): void => {
    for (let i = 0; i < weight.length; i++) {
      if (weight[i] === 0) continue;
      const mass = 1 / weight[i];
      weight[i] = 1 / averages.at(0, before + i, mass);
      if (potential) potential[i] = weight[i] * averages.at(1, before + i, mass * potential[i]);
    }
  };
}

/** Across a jump the stiffness acts by its harmonic mean, and along it by its plain mean (Backus). */
async function averageStiffness(plan: Plan, axis: number, { jumps, negligible }: Roughness, context: WorkContext) {
  const quantities: Quantities = (points) => {
    const stiffness = entryOf(sampleMedium(plan, points).stiffness, axis, axis);
    return [stiffness, reciprocals(stiffness)].map((values) => ({ values, scales: values }));
  };
  const averages = await CellAverages.around(
    jumps,
    gridOf(plan, plan.mesh.whole, axis),
    quantities,
    negligible,
    context,
  );
  const { spacing } = plan.mesh;
  return (stiffness: Float64Array, before: number): void => {
    for (let i = 0, node = before; i < stiffness.length; i++, node++) {
      const [plain, inverse] = [averages.at(0, node, stiffness[i]), averages.at(1, node, 1 / stiffness[i])];
      if (plain === stiffness[i]) continue;
      // The square of the normal's component along the axis.
      const slopes = averages.variations.map((along, other) => along[node] / spacing[other]);
      const across = slopes.some((slope) => slope > 0) ? (slopes[axis] / Math.hypot(...slopes)) ** 2 : 1;
      stiffness[i] = 1 / (across * inverse + (1 - across) / plain);
    }
  };
}

/** The greatest of Gershgorin's bounds on the eigenvalues, over the nodes, and the least potential. */
function eigenvalueBounds(space: Workspace, plan: Plan, fields: Fields) {
  const { mesh, stencil, shape, typical } = plan;
  const { density, weight, potential, diagonal, couplings } = fields;
  const { values } = space;
  const nyquist = discreteWavenumber(stencil, Math.PI);
  const staggered = stencil.weights.map(Math.abs);
  const centred = firstDifference(stencil.order).reduce((sum, tap) => sum + 2 * Math.abs(tap), 0);
  const fixed = shape.diagonal?.reduce(
    (sum, s, axis) => sum + (s / typical.stiffness) * (nyquist * density[axis]) ** 2,
    0,
  );
  const sums = new Float64Array(mesh.whole.count[density.length - 1]);
  let [top, bottom] = [-Infinity, Infinity];
  forEachRow(mesh.whole, (index) => {
    sums.fill(fixed ?? 0);
    const add = (row: number, factor: number): void => {
      for (let i = 0; i < sums.length; i++) sums[i] += factor * Math.abs(values[row + i]);
    };
    diagonal.forEach((field, axis) =>
      staggered.forEach((tap, r) => {
        for (const cells of [r, -r - 1])
          add(offsetOf(field, index) + cells * field.strides[axis], nyquist * tap * density[axis] ** 2);
      }),
    );
    shape.couplings.forEach(([a, b], pair) =>
      add(offsetOf(couplings[pair], index), 2 * centred ** 2 * density[a] * density[b]),
    );
    const [weights, potentials] = [offsetOf(weight, index), potential ? offsetOf(potential, index) : -1];
    for (let i = 0; i < sums.length; i++) {
      const level = potentials < 0 ? 0 : values[potentials + i];
      top = Math.max(top, values[weights + i] * sums[i] + level);
      bottom = Math.min(bottom, level);
    }
  });
  return { top, bottom };
}

/** Writes point values to the fields, or with `roughness`, values that are averaged beside its jumps. */
async function fill(space: Workspace, plan: Plan, fields: Fields, context: WorkContext, roughness?: Roughness) {
  const { problem, mesh, shape, typical, bounds } = plan;
  const fastest = problem.equation.timeOrder === 2 ? (SPEED_CAP * bounds.fastest) ** 2 : Infinity;
  // A potential further than this from the wave's own levels is a wall, or a pit that the mesh cannot resolve.
  const deepest = levelsOf(plan) + (problem.dimension * typical.symbol * Math.PI ** 2) / Math.min(...mesh.spacing) ** 2;
  const scaled = (values: Float64Array): Float64Array => values.map((value) => value / typical.stiffness);
  const averageWeight = roughness && (await averageWeights(plan, roughness, context));
  for (const [block, samples, before] of batchesOf(plan)) {
    const { largest } = localSymbol(samples);
    fields.speeds.add(block, largest);
    averageWeight?.(samples, before);
    const { weight, stiffness, potential } = samples;
    for (let i = 0; i < weight.length; i++) {
      weight[i] *= Math.min(1, fastest / largest[i]) / typical.weight;
      if (!(weight[i] > LEAST_WEIGHT)) weight[i] = 0;
      if (potential)
        potential[i] =
          weight[i] > 0
            ? Math.max(-deepest, Math.min(deepest, potential[i] - bounds.lowestFrequency)) / fields.unit
            : 0;
    }
    space.write(fields.weight, block, weight);
    if (fields.potential && potential) space.write(fields.potential, block, potential);
    shape.couplings.forEach(([a, b], pair) => space.write(fields.couplings[pair], block, scaled(stiffness[a][b])));
    await context.pause();
  }
  for (const [axis, field] of fields.diagonal.entries()) {
    // Averaging the diagonal alone could leave a matrix with couplings indefinite.
    const average =
      shape.couplings.length === 0 && roughness && (await averageStiffness(plan, axis, roughness, context));
    for (const [block, { stiffness }, before] of batchesOf(plan, axis)) {
      if (average) average(entryOf(stiffness, axis, axis), before);
      space.write(field, block, scaled(entryOf(stiffness, axis, axis)));
      await context.pause();
    }
  }
}

export async function sampleCoefficients(space: Workspace, plan: Plan, context: WorkContext): Promise<Coefficients> {
  const { problem, mesh, stencil, shape, typical, bounds, operator } = plan;
  const least = Math.min(...mesh.spacing);
  const unit = (typical.weight * typical.stiffness) / least ** 2;
  const fields = {
    unit,
    density: mesh.spacing.map((step) => least / step),
    weight: space.field(mesh.whole),
    potential: operator.potential && space.field(mesh.whole),
    diagonal: shape.diagonal ? [] : mesh.spacing.map(() => space.field(mesh.whole, stencil.order / 2)),
    couplings: shape.couplings.map(() => space.field(mesh.whole)),
    speeds: new CellSpeeds(plan),
  };
  await fill(space, plan, fields, context);

  const { values } = space;
  const sampled: Sampled[] = [fields.weight, ...fields.diagonal].map((field) => ({ values, field }));
  if (fields.potential) sampled.push({ values, field: fields.potential, scale: levelsOf(plan) / unit });
  const roughness = isUniform(operator) ? undefined : roughnessOf(plan, sampled);
  if (roughness && roughness.jumps.length > 0) await fill(space, plan, fields, context, roughness);

  const { top, bottom } = eigenvalueBounds(space, plan, fields);
  const floor = problem.equation.timeOrder === 2 ? 0 : bottom;
  if (fields.potential) space.change(fields.potential, mesh.whole, (value) => value - floor);
  // Where a jump of the stiffness is tilted, its average has couplings that the scheme leaves out.
  const roughOrder = roughness?.matters ? (roughness.jumps.length > 0 && !shape.diagonal ? 1 : 2) : undefined;
  return { ...fields, roughOrder, shift: bounds.lowestFrequency + unit * floor, spread: unit * (top - floor) };
}
