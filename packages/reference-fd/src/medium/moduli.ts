// A solid on the staggered mesh, scaled to order one. Normal stresses lie on the nodes, a displacement half a cell on
// along its own axis, and a shear stress half a cell on along both of its axes.
import type { Points, WorkContext } from '@frozenwave/core';
import { isFluid, isUniform, plannedSpeed, sampleSolid, type SolidSamples } from '@frozenwave/direct';
import { CellSpeeds } from '../active-region.js';
import type { Plan } from '../plan/plan.js';
import { discreteWavenumber } from '../stencil.js';
import { type Block, type Field, forEachRow, offsetOf, type Workspace } from '../workspace.js';
import { type Layering, layeredAverages, massLayering, moduliOf, normalLayering, shearLayering } from './backus.js';
import { type Roughness, roughnessOf } from './roughness.js';
import { continuedOutside, LEAST_WEIGHT, type MeshMedium, planeRuns, scalesOf, SPEED_CAP } from './sampling.js';

export interface Moduli extends MeshMedium {
  /** One over the density, for each component. */
  readonly buoyancy: readonly Field[];
  /** The symmetric matrix that turns normal strains into normal stresses. */
  readonly normal: readonly (readonly Field[])[];
  /** The shear modulus of each pair of axes, the lower axis first. */
  readonly shear: readonly { readonly axes: readonly number[]; readonly modulus: Field }[];
}

type Fields = Omit<Moduli, 'shift' | 'spread' | 'roughOrder'>;

/** The greatest of Gershgorin's bounds on the eigenvalues, over the nodes. It is sharp in a uniform solid. */
function eigenvalueBound(space: Workspace, { mesh, stencil }: Plan, { density, buoyancy, normal, shear }: Fields) {
  const { values } = space;
  const nyquist = discreteWavenumber(stencil, Math.PI);
  const sums = new Float64Array(mesh.whole.count[density.length - 1]);
  let top = 0;
  buoyancy.forEach((weight, a) => {
    // Each stress that pulls on this component: the axis of its difference, where that starts, and its strains' size.
    const pulls = [
      ...normal[a].map((field, b) => ({ field, axis: a, ahead: 1, size: density[b] })),
      ...shear
        .filter(({ axes }) => axes.includes(a))
        .map(({ axes: [i, j], modulus }) => ({
          field: modulus,
          axis: i + j - a,
          ahead: 0,
          size: density[i] + density[j],
        })),
    ];
    forEachRow(mesh.whole, (index) => {
      sums.fill(0);
      for (const { field, axis, ahead, size } of pulls) {
        const [row, stride] = [offsetOf(field, index), field.strides[axis]];
        stencil.weights.forEach((tap, r) => {
          const [after, before] = [row + (ahead + r) * stride, row + (ahead - r - 1) * stride];
          const factor = nyquist * size * density[axis] * Math.abs(tap);
          for (let i = 0; i < sums.length; i++)
            sums[i] += factor * (Math.abs(values[after + i]) + Math.abs(values[before + i]));
        });
      }
      const row = offsetOf(weight, index);
      for (let i = 0; i < sums.length; i++) top = Math.max(top, values[row + i] * sums[i]);
    });
  });
  return top;
}

/** Writes point values to the fields, or with `roughness`, values that are averaged beside its jumps. Tells if any S wave is slower than planned. */
async function fill(space: Workspace, plan: Plan, fields: Fields, context: WorkContext, roughness?: Roughness) {
  const { problem, mesh, typical, bounds } = plan;
  const solid = problem.equation.elastic!;
  const sample = (points: Points): SolidSamples =>
    continuedOutside(
      mesh,
      points,
      (places) => sampleSolid(solid, places),
      ({ density, vp, vs }) => [density, vp, vs],
    );
  const write = async (
    layering: Layering,
    targets: readonly Field[],
    pointValues: (samples: SolidSamples, block: Block) => Float64Array[],
    scaled = (value: number, _vp: number): number => value / typical.stiffness,
  ): Promise<void> => {
    const average = roughness && (await layeredAverages(plan, layering, sample, roughness, context));
    for (const [block, points, before] of planeRuns(mesh, layering.shifted)) {
      const samples = sample(points);
      const rows = pointValues(samples, block);
      average?.(samples, rows, before);
      rows.forEach((row, entry) => {
        for (let i = 0; i < row.length; i++) row[i] = scaled(row[i], samples.vp[i]);
        space.write(targets[entry], block, row);
      });
      await context.pause();
    }
  };

  let soft = false;
  const pairs = fields.normal.flatMap((row, a) => row.slice(a).map((_, offset) => [a, a + offset]));
  const distinct = roughness ? pairs : pairs.slice(0, 2);
  await write(
    normalLayering(distinct),
    distinct.map(([a, b]) => fields.normal[a][b]),
    ({ vp, vs, density }, block) => {
      fields.speeds.add(
        block,
        vp.map((speed) => speed ** 2),
      );
      soft ||= vs.some((speed, i) => speed > 0 && (isFluid(vp[i], speed) || speed < plannedSpeed(solid, vp[i], speed)));
      const lambda = (): Float64Array => density.map((value, i) => value * (vp[i] ** 2 - 2 * vs[i] ** 2));
      return distinct.map(([a, b]) => (a === b ? moduliOf(density, vp) : lambda()));
    },
  );
  for (const { axes, modulus } of fields.shear)
    await write(shearLayering(axes[0], axes[1]), [modulus], ({ density, vs }) => [moduliOf(density, vs)]);
  const buoyancyOf = (density: number, vp: number): number => {
    const value = Math.min(1, ((SPEED_CAP * bounds.fastest) / vp) ** 2) / (density * typical.weight);
    return density > 0 && value > LEAST_WEIGHT ? value : 0;
  };
  for (const [axis, field] of fields.buoyancy.entries())
    await write(massLayering(axis), [field], ({ density }) => [density.slice()], buoyancyOf);
  return soft;
}

export async function sampleModuli(space: Workspace, plan: Plan, context: WorkContext): Promise<Moduli> {
  const { mesh, stencil, operator } = plan;
  const axes = [...mesh.spacing.keys()];
  const padded = (): Field => space.field(mesh.whole, stencil.order / 2);
  // Point values are isotropic, so two fields hold the whole matrix.
  const [along, across] = [padded(), padded()];
  const fields = {
    ...scalesOf(plan),
    speeds: new CellSpeeds(plan),
    buoyancy: axes.map(() => space.field(mesh.whole)),
    normal: axes.map((a) => axes.map((b) => (a === b ? along : across))),
    shear: axes.flatMap((a) => axes.slice(a + 1).map((b) => ({ axes: [a, b], modulus: padded() }))),
  };
  const soft = await fill(space, plan, fields, context);

  const { values } = space;
  const sampled = [fields.buoyancy[0], along, fields.shear[0].modulus].map((field) => ({ values, field }));
  const roughness = isUniform(operator) ? undefined : roughnessOf(plan, sampled);
  const hasJumps = roughness !== undefined && roughness.jumps.length > 0;
  if (hasJumps) {
    const { normal } = fields;
    for (const a of axes) for (const b of axes.slice(a)) if (a + b > 1) normal[a][b] = normal[b][a] = padded();
    await fill(space, plan, fields, context, roughness);
  }
  const roughOrder = hasJumps || soft ? 1 : roughness?.matters ? 2 : undefined;
  return { ...fields, roughOrder, shift: 0, spread: fields.unit * eigenvalueBound(space, plan, fields) };
}
