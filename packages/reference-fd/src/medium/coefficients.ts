// The coefficients of L on the mesh, scaled to order one so that float32 holds them in any units.
import { type Points, type WorkContext } from '@frozenwave/core';
import { entryOf, isUniform, localSymbol, type OperatorSamples, sampleOperator } from '@frozenwave/direct';
import { CellSpeeds } from '../active-region.js';
import type { Plan } from '../plan/plan.js';
import { levelsOf } from '../plan/setup.js';
import { discreteWavenumber, firstDifference } from '../stencil.js';
import { type Block, type Field, forEachRow, offsetOf, type Workspace } from '../workspace.js';
import { CellAverages, type Quantities } from './averaging.js';
import { type Roughness, roughnessOf, type Sampled } from './roughness.js';
import {
  continuedOutside,
  LEAST_WEIGHT,
  type MeshMedium,
  planeRuns,
  reciprocals,
  scalesOf,
  SPEED_CAP,
} from './sampling.js';

/** L = unit (-weight div(stiffness grad) + potential) + shift. */
export interface Coefficients extends MeshMedium {
  readonly weight: Field;
  readonly potential?: Field;
  /** Unless the stiffness is constant: its diagonal, half a cell on along each axis, and its couplings at the nodes. */
  readonly diagonal: readonly Field[];
  readonly couplings: readonly Field[];
}

type Fields = Omit<Coefficients, 'shift' | 'spread' | 'roughOrder'>;

function sampleMedium({ operator, mesh }: Plan, points: Points): OperatorSamples {
  return continuedOutside(
    mesh,
    points,
    (places) => sampleOperator(operator, places),
    ({ weight, stiffness, potential }) => [weight, ...stiffness.flat(), potential ?? weight],
  );
}

function* batchesOf(plan: Plan, shifted: readonly number[] = []): Iterable<[Block, OperatorSamples, number]> {
  for (const [block, points, before] of planeRuns(plan.mesh, shifted))
    yield [block, sampleMedium(plan, points), before];
}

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
    plan.mesh.gridOf(plan.mesh.whole, [axis]),
    quantities,
    negligible,
    context,
  );
  return (stiffness: Float64Array, before: number): void => {
    for (let i = 0, node = before; i < stiffness.length; i++, node++) {
      const [plain, inverse] = [averages.at(0, node, stiffness[i]), averages.at(1, node, 1 / stiffness[i])];
      if (plain === stiffness[i]) continue;
      const across = averages.normalAt(node)?.[axis] ?? 1;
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
    for (const [block, { stiffness }, before] of batchesOf(plan, [axis])) {
      if (average) average(entryOf(stiffness, axis, axis), before);
      space.write(field, block, scaled(entryOf(stiffness, axis, axis)));
      await context.pause();
    }
  }
}

export async function sampleCoefficients(space: Workspace, plan: Plan, context: WorkContext): Promise<Coefficients> {
  const { problem, mesh, stencil, shape, bounds, operator } = plan;
  const { unit, density } = scalesOf(plan);
  const fields = {
    unit,
    density,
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
