// The medium that acts on long waves like a solid with a jump within a cell (Backus). With M = density vp^2 and < > the
// average: along the normal the stiffness is 1 / <1 / M>, it couples to the other strains by that times b = <lambda / M>,
// and the strains along the jump add the stiffness of a plate, <4 mu (1 - mu / M)> and that less 2 <mu>. Shear across
// the jump has 1 / <1 / mu>. A tilted jump takes these by the squares of its normal, which keeps them positive.
// A fluid slips along a solid. What acts along such a contact is therefore not averaged over it.
import { type Points, type WorkContext } from '@frozenwave/core';
import { isFluid, type SolidSamples } from '@frozenwave/direct';
import type { Plan } from '../plan/plan.js';
import { CellAverages, type Quantity } from './averaging.js';
import type { Roughness } from './roughness.js';
import { reciprocals } from './sampling.js';

/** The coefficients that lie at one place of the staggered mesh. */
export interface Layering {
  /** The axes along which that place is half a cell after the nodes. */
  readonly shifted: readonly number[];
  quantities(samples: SolidSamples): Quantity[];
  /** Changes the coefficients' point values, from the averaged quantities and the squared components of the normal. */
  combine(averages: readonly number[], normal: readonly number[], values: number[]): void;
}

const positive = (values: Float64Array, kinds?: Uint8Array): Quantity => ({ values, scales: values, kinds });
const fluidsOf = ({ vp, vs }: SolidSamples): Uint8Array => Uint8Array.from(vp, (p, i) => Number(isFluid(p, vs[i])));
export const moduliOf = (density: Float64Array, speed: Float64Array): Float64Array =>
  density.map((value, i) => value * speed[i] ** 2);

/** The density of one component. Two fluids slip along each other, and then it is 1 / density that adds up. */
export const massLayering = (axis: number): Layering => ({
  shifted: [axis],
  quantities(samples) {
    const [{ density }, kinds] = [samples, fluidsOf(samples)];
    const fluid = { values: Float64Array.from(kinds), scales: density.map(Math.sign), kinds };
    return [positive(density), positive(density, kinds), positive(reciprocals(density), kinds), fluid];
  },
  combine([across, along, inverse, fluid], normal, values) {
    values[0] = 1 / (normal[axis] / across + (1 - normal[axis]) * (fluid > 0.5 ? inverse : 1 / along));
  },
});

/** The shear modulus between two axes. */
export const shearLayering = (a: number, b: number): Layering => ({
  shifted: [a, b],
  quantities(samples) {
    const kinds = fluidsOf(samples);
    // A fluid's value is never used, and only has to be positive.
    const mu = moduliOf(
      samples.density,
      samples.vs.map((vs, i) => (kinds[i] ? samples.vp[i] : vs)),
    );
    const fluid = { values: Float64Array.from(kinds), scales: mu.map(Math.sign), kinds };
    return [positive(mu, kinds), positive(reciprocals(mu), kinds), fluid];
  },
  combine([plain, inverse, fluid], normal, values) {
    const across = normal[a] + normal[b];
    if (fluid < 0.5) values[0] = 1 / (across * inverse + (1 - across) / plain);
  },
});

/** The stiffness between the normal strains along each of these pairs of axes. */
export const normalLayering = (pairs: readonly (readonly number[])[]): Layering => ({
  shifted: [],
  quantities(samples) {
    const [M, mu, kinds] = [
      moduliOf(samples.density, samples.vp),
      moduliOf(samples.density, samples.vs),
      fluidsOf(samples),
    ];
    return [
      positive(reciprocals(M)),
      positive(M.map((value, i) => (value > 0 ? 1 - mu[i] / value : 0))),
      { values: M.map((value, i) => 1 - (2 * mu[i]) / value), scales: M.map(Math.sign), kinds },
      { values: M.map((value, i) => 4 * mu[i] * (1 - mu[i] / value)), scales: M, kinds },
      { values: mu, scales: M, kinds },
    ];
  },
  // The second quantity only tells the normal of a jump of vs alone.
  combine([compliance, , b, plate, mu], normal, values) {
    const own = Math.max(0, plate);
    const mixed = own - 2 * Math.max(0, Math.min(own, mu));
    pairs.forEach(([i, j], pair) => {
      values[pair] = normal.reduce((sum, share, n) => {
        const coupled = ((i === n ? 1 : b) * (j === n ? 1 : b)) / compliance;
        return sum + share * (coupled + (i === n || j === n ? 0 : i === j ? own : mixed));
      }, 0);
    });
  },
});

/** Gives the change of the coefficients on a run of planes, from point values to averages beside the jumps. */
export async function layeredAverages(
  { mesh }: Plan,
  layering: Layering,
  sample: (points: Points) => SolidSamples,
  { jumps, negligible }: Roughness,
  context: WorkContext,
): Promise<(samples: SolidSamples, coefficients: readonly Float64Array[], before: number) => void> {
  const grid = mesh.gridOf(mesh.whole, layering.shifted);
  const averages = await CellAverages.around(jumps, grid, (at) => layering.quantities(sample(at)), negligible, context);
  return (samples, coefficients, before) => {
    const quantities = layering.quantities(samples);
    for (let i = 0; i < samples.density.length; i++) {
      const normal = samples.density[i] > 0 && averages.normalAt(before + i);
      if (!normal) continue;
      const values = coefficients.map((row) => row[i]);
      const means = quantities.map((quantity, q) => averages.at(q, before + i, quantity.values[i]));
      layering.combine(means, normal, values);
      coefficients.forEach((row, entry) => (row[i] = values[entry]));
    }
  };
}
