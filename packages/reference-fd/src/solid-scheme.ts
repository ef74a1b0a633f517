// One leapfrog step of a solid's displacement: strains, stresses, and their divergence. The divergence is minus the
// transpose of the strain, so the scheme keeps its energy and is reciprocal.
import type { Derivatives, StepPasses } from './derivatives.js';
import type { Moduli } from './medium/moduli.js';
import { slipPasses } from './slip.js';

/** Allocates the work fields of one real displacement. */
export function solidStep(derivatives: Derivatives, { buoyancy, normal, shear }: Moduli): StepPasses {
  const { space, plan, zero, one } = derivatives;
  const { order, weights } = plan.stencil;
  const block = plan.mesh.whole;
  const along = (axis: number, kind: 'forward' | 'backward') => derivatives.along(axis, weights, kind);
  const axes = buoyancy.map((_, axis) => ({
    strain: space.field(block),
    stress: space.field(block, order / 2),
    gradient: along(axis, 'backward'),
    divergence: along(axis, 'forward'),
  }));
  // A shear stress has two sides: each component, with its differences along the other's axis.
  const sides = shear.flatMap(({ axes: pair, modulus }) => {
    const stress = space.field(block, order / 2);
    return pair.map((component, side) => ({
      component,
      side,
      modulus,
      stress,
      gradient: along(pair[1 - side], 'forward'),
      divergence: along(pair[1 - side], 'backward'),
      slip: slipPasses(derivatives, { axis: pair[1 - side], modulus, stress, buoyancy: buoyancy[component] }),
    }));
  });
  const plain: StepPasses = (now, before) => [
    [],
    [
      ...axes.flatMap(({ strain, gradient }, a) => gradient.into(strain, one, now[a])),
      ...axes.flatMap(({ stress }, a) =>
        axes.map(({ strain }, b) => ({
          block,
          out: stress,
          keep: b > 0 ? one : zero,
          gain: normal[a][b],
          input: strain,
        })),
      ),
      ...sides.flatMap(({ component, side, modulus, stress, gradient }) =>
        (side === 0 ? gradient.into : gradient.onto)(stress, modulus, now[component]),
      ),
    ],
    axes.flatMap((own, a) => [
      { block, out: before[a], keep: zero, gain: zero, input: now[a], centre: 0 },
      ...[own, ...sides.filter(({ component }) => component === a)].flatMap(({ stress, divergence }) =>
        divergence.onto(before[a], buoyancy[a], stress),
      ),
    ]),
    [],
  ];
  return (now, before) =>
    plain(now, before).map((passes, stage) => [
      ...passes,
      ...sides.flatMap(({ slip, component }) => slip(now[component], before[component])[stage] ?? []),
    ]);
}
