// Whether the medium has detail that the mesh may not resolve. The n-th difference over 2^n multiplies a variation of
// q radians a cell by sin^n(q / 2), so the greatest differences on the mesh bound the variation at each q.
import { boxSides, type Grid, gridPoints, gridSpacing, growBox } from '@frozenwave/core';
import { entryOf, holds, type OperatorSamples, pointBox, roughestPoints, sampleOperator } from '@frozenwave/direct';
import { BUDGET } from '../plan/budget.js';
import type { Plan } from '../plan/plan.js';
import { levelsOf } from '../plan/setup.js';
import { meanOver, radiansOf, slicesOf } from '../plan/spacing.js';
import { binomial, dispersionError } from '../stencil.js';
import { type Block, denseLayout, type Field, forEachRow, offsetOf } from '../workspace.js';
import { ONE_SIDED, type SurfaceKink, surfaceKinks } from './surface-kinks.js';

/** A coefficient on a block, by default the whole mesh. It varies relative to `scale`, or else to its own value. */
export interface Sampled {
  readonly values: Float32Array | Float64Array;
  readonly field: Field;
  readonly scale?: number;
  readonly block?: Block;
}

export interface Roughness {
  /** Whether the detail may cause more error than its budget. Only a second mesh can then tell. */
  readonly matters: boolean;
  /** Points beside jumps, kinks, and whatever else is too fine for point values. */
  readonly jumps: readonly (readonly number[])[];
  /** The relative height of a jump with the greatest differences that were found. */
  readonly height: number;
  /** A relative variation that is too small to count. */
  readonly negligible: number;
}

const ORDERS = [4, 8, 16];
const DIFFERENCES = ORDERS.map((order) =>
  Float64Array.from({ length: order + 1 }, (_, i) => ((-1) ** i * binomial(order, i)) / 2 ** order),
);
/** The variations that are looked at, in radians a cell. The wave follows slower ones, as the planner assumes. */
const RATES = [0.3, 0.45, 0.65, 0.9, 1.2, 1.6, 2, 2.5, Math.PI];
/** The 16th difference of a jump is 0.5 of its 4th, and that of a kink 0.4; of a sine with 3.2 nodes a period, this. */
const JUMP_RATIO = 0.1;
const FOURTH_OF_A_JUMP = 3 / 16;
/** A forecast looks along this many lines of the mesh for each other axis, by dimension. */
const PROBED_LINES = [1, 24, 6];
/** What lies between the nodes is sought on lines that are this much finer: so many along each axis, by dimension. */
const [FINER, LINES_ACROSS, MOST_LINE_POINTS] = [[32, 6, 6], [1, 12, 4], 2 ** 18];

/**
 * The error that a small relative variation of each rate causes, for each unit of it. It gives the wave k the sidebands
 * k +- q, of relative size k / 2q, on which the stencil errs. Near the mesh's limit it may be an alias of finer detail.
 */
function sensitivities(plan: Plan): number[] {
  const { mesh, stencil, bounds } = plan;
  const slices = slicesOf(plan);
  const step = Math.max(...mesh.spacing.map((length, axis) => length * bounds.wavenumbers[axis])) / bounds.wavenumber;
  // Aliases scatter at random, so their effect grows like the root of the path.
  const path = Math.sqrt(radiansOf(plan));
  return RATES.map((q) =>
    meanOver(slices, (wavenumber) => {
      const k = wavenumber * step;
      const sideband = Math.min(1, ((k / q) ** 2 / 2) * dispersionError(stencil, k + q));
      return sideband + (q >= Math.min(Math.PI, 2 * (Math.PI - k)) ? k * path : 0);
    }),
  );
}

/** Visits each node of the block whose 4th difference along the axis passes `least`, with all three differences. They leave out harmless kinks. */
function forEachRoughNode(
  { values, field, scale }: Sampled,
  whole: Block,
  axis: number,
  least: number,
  kinks: readonly SurfaceKink[],
  visit: (index: number[], differences: Float64Array) => void,
): void {
  const reach = ORDERS[ORDERS.length - 1] / 2;
  const block = { first: whole.first.with(axis, reach), count: whole.count.with(axis, whole.count[axis] - 2 * reach) };
  if (block.count[axis] <= 0) return;
  const [stride, last] = [field.strides[axis], block.count.length - 1];
  const [differences, line] = [new Float64Array(ORDERS.length), new Float64Array(2 * reach + 1)];
  forEachRow(block, (index) => {
    for (let i = 0, at = offsetOf(field, index); i < block.count[last]; i++, at++) {
      const near = values[at - stride] + values[at + stride];
      const fourth = (values[at - 2 * stride] + values[at + 2 * stride] - 4 * near + 6 * values[at]) / 16;
      const size = scale ?? values[at];
      if (!(Math.abs(fourth) > least * size && size > 0)) continue;
      for (let tap = 0; tap < line.length; tap++) line[tap] = values[at + (tap - reach) * stride];
      for (const { node, inward, isHarmless } of kinks) {
        const offset = node - index[axis] - (axis === last ? i : 0);
        if (Math.abs(offset) >= reach) continue;
        const slope = ONE_SIDED.reduce((sum, tap, r) => sum + tap * values[at + (offset + inward * r) * stride], 0);
        if (!isHarmless(Math.abs(slope) / size)) continue;
        for (let tap = 0; tap < line.length; tap++) line[tap] -= slope * Math.abs(tap - reach - offset);
      }
      for (let n = 0; n < ORDERS.length; n++) {
        const taps = DIFFERENCES[n];
        let sum = 0;
        for (let tap = 0; tap < taps.length; tap++) sum += taps[tap] * line[reach + tap - ORDERS[n] / 2];
        differences[n] = Math.min(1, Math.abs(sum) / size);
      }
      visit(index.with(last, index[last] + i), differences);
    }
  });
}

/** Evenly spread lines along an axis of the region. */
function linesAlong({ mesh }: Plan, axis: number): Grid {
  // With its ends on nodes, a line has a point on each plane.
  const box = mesh.planes.length > 0 ? mesh.gridOf(mesh.covering(mesh.region.box)) : mesh.region.box;
  const sides = boxSides(box);
  const [step, across] = [mesh.spacing[axis] / FINER[sides.length - 1], LINES_ACROSS[sides.length - 1]];
  const insets = sides.map((side, other) => (other === axis ? -2 * mesh.spacing[axis] : side / across / 2));
  const along = Math.min(MOST_LINE_POINTS, Math.ceil((sides[axis] - 2 * insets[axis]) / step - 1e-6) + 1);
  return {
    min: box.min.map((low, other) => low + insets[other]),
    max: box.max.map((high, other) => high - insets[other]),
    points: sides.map((side, other) => (other === axis ? along : side > 0 ? across : 1)),
  };
}

/** The stiffness that a wave feels along an axis. In a solid it feels those of both speeds. */
function feltAlong({ problem }: Plan, stiffness: OperatorSamples['stiffness'], axis: number): Float64Array[] {
  return (problem.equation.elastic ? [0, 1] : [axis]).map((entry) => entryOf(stiffness, entry, entry));
}

/** A gridded model has no detail below its spacing or its smoothing. */
function mayHideDetail({ problem, mesh }: Plan): boolean {
  return Object.values(problem.medium).some(
    ({ constant, model }) =>
      constant === undefined &&
      mesh.spacing.some((step, axis) => !model || step > Math.max(model.smooth, model.spacing[axis])),
  );
}

export function roughnessOf(plan: Plan, coefficients: readonly Sampled[]): Roughness {
  const { mesh, bounds, operator, tolerance } = plan;
  const budget = BUDGET.roughness * tolerance;
  const factors = sensitivities(plan);
  const rounding = mesh.precision === 'float32' ? 1e-7 : 1e-14;
  const gains = ORDERS.map((order) => RATES.map((q) => Math.sin(q / 2) ** order));
  const least = Math.max(rounding, Math.min(...factors.map((factor, i) => (budget * gains[0][i]) / factor)));
  const negligible = Math.max(rounding, budget / factors[RATES.length - 1]);

  const greatest = ORDERS.map(() => 0);
  const jumps: number[][] = [];
  let unresolved = 0;
  const pointOf = (grid: Grid, spacing: readonly number[], index: readonly number[]): number[] =>
    index.map((node, axis) => grid.min[axis] + node * spacing[axis]);
  const addJump = (point: number[], size: number): void => {
    if (size <= negligible || !bounds.reaches(point)) return;
    unresolved = Math.max(unresolved, size);
    jumps.push(point);
  };

  const inner = growBox(
    mesh.region.box,
    mesh.spacing.map((step) => 2 * step),
  );
  for (const axis of mesh.spacing.keys()) {
    const kinks = surfaceKinks(plan, mesh.grid, axis);
    for (const coefficient of coefficients)
      forEachRoughNode(coefficient, coefficient.block ?? mesh.whole, axis, least, kinks, (index, differences) => {
        const isJump = differences[2] > Math.max(negligible, JUMP_RATIO * differences[0]);
        if (!isJump && differences.every((size, n) => size <= greatest[n])) return;
        const point = pointOf(mesh.grid, mesh.spacing, index);
        if (!holds(inner, pointBox(point)) || !bounds.reaches(point)) return;
        differences.forEach((size, n) => (greatest[n] = Math.max(greatest[n], size)));
        if (isJump) addJump(point, differences[2]);
      });
    if (!mayHideDetail(plan)) continue;

    const lines = linesAlong(plan, axis);
    const [block, spacing] = [{ first: lines.points.map(() => 0), count: lines.points }, gridSpacing(lines)];
    const { weight, stiffness, potential } = sampleOperator(operator, gridPoints(lines));
    // On the lines, a variation with the period of the mesh is the slowest that the nodes can miss altogether.
    const gain = Math.sin(Math.min(Math.PI / 2, (Math.PI * spacing[axis]) / mesh.spacing[axis])) ** 4;
    for (const values of [weight, ...feltAlong(plan, stiffness, axis), ...(potential ? [potential] : [])]) {
      const sampled = { values, field: denseLayout(block), scale: values === potential ? levelsOf(plan) : undefined };
      forEachRoughNode(
        sampled,
        block,
        axis,
        Math.max(1e-14, negligible * gain),
        surfaceKinks(plan, lines, axis),
        (index, [fourth, eighth]) => {
          if (eighth > (gain * fourth) / 2) addJump(pointOf(lines, spacing, index), Math.min(1, fourth / gain));
        },
      );
    }
  }

  const errors = factors.map((factor, i) => {
    const size = Math.min(1, ...greatest.map((difference, n) => difference / gains[n][i]));
    // A sideband scatters back into the wave, so its error adds up as a phase.
    return size * factor * (1 + (size * radiansOf(plan)) / 2);
  });
  const hasJumps = unresolved > JUMP_RATIO * greatest[0];
  const height = Math.min(1, Math.max(unresolved, greatest[0]) / FOURTH_OF_A_JUMP);
  return { height, matters: hasJumps || Math.max(...errors) > budget, jumps: hasJumps ? jumps : [], negligible };
}

/** As `roughnessOf`, from some lines of the mesh alone: evenly spread ones, and those through its roughest points. */
export function probeRoughness(plan: Plan): Roughness {
  const { mesh, operator, bounds } = plan;
  const { count } = mesh.whole;
  const roughest = roughestPoints(mesh.region.box, (points) => sampleOperator(operator, points), bounds.wavenumber).map(
    (point) => point.map((x, axis) => Math.round((x - mesh.grid.min[axis]) / mesh.spacing[axis])),
  );
  const sampled = count.flatMap((_, axis) => {
    const across = count.map((nodes, other) => (other === axis ? 1 : Math.min(nodes, PROBED_LINES[count.length - 1])));
    const lines = [...roughest];
    forEachRow({ first: [...across, 1].map(() => 0), count: [...across, 1] }, (place) =>
      lines.push(count.map((nodes, other) => Math.floor(((place[other] + 0.5) * nodes) / across[other]))),
    );
    return lines.flatMap((node) => {
      const block = { first: node.with(axis, 0), count: count.map((nodes, other) => (other === axis ? nodes : 1)) };
      const { weight, stiffness, potential } = sampleOperator(operator, gridPoints(mesh.gridOf(block)));
      const line = { block, field: denseLayout(block) };
      const own: Sampled[] = [weight, ...feltAlong(plan, stiffness, axis)].map((values) => ({ ...line, values }));
      return potential ? [...own, { ...line, values: potential, scale: levelsOf(plan) }] : own;
    });
  });
  return roughnessOf(plan, sampled);
}
