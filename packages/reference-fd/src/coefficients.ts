// The coefficients of L on the mesh, scaled to order one so that float32 holds them in any units.
import { gridPoints, type Points, product, type WorkContext } from '@frozenwave/core';
import { entryOf, localSymbol, type OperatorSamples, sampleOperator } from '@frozenwave/direct';
import type { Plan } from './plan/plan.js';
import { levelsOf } from './plan/setup.js';
import { discreteWavenumber, firstDifference, staggeredDifference } from './stencil.js';
import { type Block, type Field, forEachRow, offsetOf, type Workspace } from './workspace.js';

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
}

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

/** The mesh in runs of whole planes, moved half a cell along `shifted` if that is given. */
function* batchesOf(plan: Plan, shifted?: number): Iterable<[Block, OperatorSamples]> {
  const { first, count } = plan.mesh.whole;
  const planes = Math.ceil((BATCH * count[0]) / product(count));
  for (let from = 0; from < count[0]; from += planes) {
    const block = { first: first.with(0, from), count: count.with(0, Math.min(planes, count[0] - from)) };
    const moved = { ...block, first: block.first.map((node, axis) => (axis === shifted ? node + 0.5 : node)) };
    yield [block, sampleMedium(plan, gridPoints(plan.mesh.gridOf(moved)))];
  }
}

/** The greatest of Gershgorin's bounds on the eigenvalues, over the nodes, and the least potential. */
function eigenvalueBounds(space: Workspace, plan: Plan, fields: Omit<Coefficients, 'shift' | 'spread'>) {
  const { mesh, stencil, shape, typical } = plan;
  const { density, weight, potential, diagonal, couplings } = fields;
  const { values } = space;
  const nyquist = discreteWavenumber(stencil, Math.PI);
  const staggered = staggeredDifference(stencil.order).map(Math.abs);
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

export async function sampleCoefficients(space: Workspace, plan: Plan, context: WorkContext): Promise<Coefficients> {
  const { problem, mesh, stencil, shape, typical, bounds, operator } = plan;
  const least = Math.min(...mesh.spacing);
  const unit = (typical.weight * typical.stiffness) / least ** 2;
  const secondOrder = problem.equation.timeOrder === 2;
  const fields = {
    unit,
    density: mesh.spacing.map((step) => least / step),
    weight: space.field(mesh.whole),
    potential: operator.potential && space.field(mesh.whole),
    diagonal: shape.diagonal ? [] : mesh.spacing.map(() => space.field(mesh.whole, stencil.order / 2)),
    couplings: shape.couplings.map(() => space.field(mesh.whole)),
  };

  const fastest = secondOrder ? (SPEED_CAP * bounds.fastest) ** 2 : Infinity;
  // A potential further than this from the wave's own levels is a wall, or a pit that the mesh cannot resolve.
  const deepest = levelsOf(plan) + (problem.dimension * typical.symbol * Math.PI ** 2) / least ** 2;
  const base = secondOrder ? 0 : bounds.lowestFrequency;
  const scaled = (values: Float64Array): Float64Array => values.map((value) => value / typical.stiffness);
  for (const [block, samples] of batchesOf(plan)) {
    const { largest } = localSymbol(samples);
    const { weight, stiffness, potential } = samples;
    for (let i = 0; i < weight.length; i++) {
      weight[i] *= Math.min(1, fastest / largest[i]) / typical.weight;
      if (!(weight[i] > LEAST_WEIGHT)) weight[i] = 0;
      if (potential)
        potential[i] = weight[i] > 0 ? Math.max(-deepest, Math.min(deepest, potential[i] - base)) / unit : 0;
    }
    space.write(fields.weight, block, weight);
    if (fields.potential && potential) space.write(fields.potential, block, potential);
    shape.couplings.forEach(([a, b], pair) => space.write(fields.couplings[pair], block, scaled(stiffness[a][b])));
    await context.pause();
  }
  for (const [axis, field] of fields.diagonal.entries()) {
    for (const [block, { stiffness }] of batchesOf(plan, axis)) {
      space.write(field, block, scaled(entryOf(stiffness, axis, axis)));
      await context.pause();
    }
  }

  const { top, bottom } = eigenvalueBounds(space, plan, fields);
  const floor = secondOrder ? 0 : bottom;
  if (fields.potential) space.change(fields.potential, mesh.whole, (value) => value - floor);
  return { ...fields, shift: base + unit * floor, spread: unit * (top - floor) };
}
