// One leapfrog step of one real scalar field, as passes of the kernel: first those for the fluxes, then the update.
import type { Derivatives, StepPasses } from './derivatives.js';
import type { Coefficients } from './medium/coefficients.js';
import { type Tap, tapsAlong } from './passes.js';
import { firstDifference, fluxOf } from './stencil.js';
import type { Field } from './workspace.js';

/** Rounds the weights so that the stencil still gives zero for a constant. Any remainder would act as a potential. */
function balanced(taps: readonly Tap[], round: (value: number) => number): { taps: Tap[]; centre: number } {
  const exact = -2 * taps.reduce((sum, { weight }) => sum + weight, 0);
  const centre = round(exact);
  let owed = (exact - centre) / 2;
  const rounded = new Map<Tap, number>();
  for (const tap of taps.toSorted((a, b) => Math.abs(b.weight) - Math.abs(a.weight))) {
    const weight = round(tap.weight + owed);
    owed += tap.weight - weight;
    rounded.set(tap, weight);
  }
  return { taps: taps.map((tap) => ({ ...tap, weight: rounded.get(tap)! })), centre };
}

export class Scheme {
  /** -step^2 times the potential. */
  private readonly spring: Field;

  constructor(
    private readonly derivatives: Derivatives,
    private readonly coefficients: Coefficients,
  ) {
    const { space, plan, zero } = derivatives;
    const { unit, potential } = coefficients;
    const { step } = plan.clock.law;
    if (potential) space.change(potential, plan.mesh.whole, (value) => -value * unit * step * step);
    this.spring = potential ?? zero;
  }

  /** Allocates the work fields of one real field. */
  part(): StepPasses {
    const { diagonal } = this.derivatives.plan.shape;
    return diagonal ? this.centred(diagonal) : this.staggered();
  }

  /** A constant stiffness: one fused pass. The layers split the same stencil into a flux and its two-point difference. */
  private centred(diagonal: readonly number[]): StepPasses {
    const { derivatives } = this;
    const { space, zero, one, plan } = derivatives;
    const { weight } = this.coefficients;
    const factors = diagonal.map((value, axis) => (value / plan.typical.stiffness) * derivatives.courant[axis] ** 2);
    const laplacian = balanced(
      factors.flatMap((factor, axis) => tapsAlong(axis, plan.stencil.weights, 'centred', factor)),
      space.precision === 'float32' ? Math.fround : (value) => value,
    );
    const layers = plan.mesh.layers.map((layer) => {
      const [inner, outer] = [derivatives.memory(layer, 0.5), derivatives.memory(layer, 0)];
      const weights = laplacian.taps.filter(({ axis }) => axis === layer.axis).map((tap) => tap.weight);
      const [toFlux, toNodes] = [
        tapsAlong(layer.axis, fluxOf(weights), 'forward'),
        tapsAlong(layer.axis, [1], 'backward'),
      ];
      return { block: inner.block, inner, outer, toFlux, toNodes, flux: space.field(inner.block, 1) };
    });
    return ([now], [before]) => [
      layers.flatMap(({ block, inner, flux, toFlux }) => [
        { block, out: flux, keep: zero, gain: one, input: now, taps: toFlux },
        ...derivatives.stretch(flux, [inner]),
      ]),
      [
        { block: plan.mesh.whole, out: before, keep: this.spring, gain: weight, input: now, ...laplacian },
        ...layers.flatMap(({ block, inner, outer, flux, toNodes }) => [
          { block, out: outer.field, keep: outer.decay, gain: outer.uptake, input: flux, taps: toNodes },
          { block, out: before, keep: one, gain: weight, input: outer.field },
          { block, out: before, keep: one, gain: weight, input: inner.field, taps: toNodes },
        ]),
      ],
    ];
  }

  /** Any stiffness, in conservative form: fluxes between the nodes, and centred differences for the couplings. */
  private staggered(): StepPasses {
    const { derivatives } = this;
    const { space, zero, one, plan } = derivatives;
    const { weight, diagonal, couplings } = this.coefficients;
    const { order, weights } = plan.stencil;
    const block = plan.mesh.whole;
    const work = (): Field => space.field(block, order / 2);
    const axes = diagonal.map((stiffness, axis) => ({
      stiffness,
      flux: work(),
      gradient: derivatives.along(axis, weights, 'forward'),
      divergence: derivatives.along(axis, weights, 'backward'),
    }));
    const crossed = (couplings.length > 0 ? diagonal : []).map((_, axis) => ({
      slope: space.field(block),
      flux: work(),
      gradient: derivatives.along(axis, firstDifference(order), 'centred'),
      divergence: derivatives.along(axis, firstDifference(order), 'centred'),
    }));
    const crossFluxes = plan.shape.couplings
      .flatMap(([a, b], pair) => [
        { out: crossed[a].flux, gain: couplings[pair], input: crossed[b].slope },
        { out: crossed[b].flux, gain: couplings[pair], input: crossed[a].slope },
      ])
      .map((pass, index, all) => ({
        ...pass,
        block,
        keep: all.findIndex(({ out }) => out === pass.out) < index ? one : zero,
      }));
    return ([now], [before]) => [
      [
        ...axes.flatMap(({ flux, stiffness, gradient }) => gradient.into(flux, stiffness, now)),
        ...crossed.flatMap(({ slope, gradient }) => gradient.into(slope, one, now)),
        ...crossFluxes,
      ],
      [
        { block, out: before, keep: this.spring, gain: zero, input: now, centre: 0 },
        ...[...axes, ...crossed].flatMap(({ flux, divergence }) => divergence.onto(before, weight, flux)),
      ],
    ];
  }
}
