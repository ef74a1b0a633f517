// One leapfrog step of one real field, as passes of the kernel.
// In a layer each derivative D along its axis becomes D + memory, where memory <- decay memory + (decay - 1) D.
// That stretches the axis by 1 + damping / (i omega), which reflects nothing at any angle or frequency.
import type { Coefficients } from './medium/coefficients.js';
import { type StencilPass, type Tap, tapsAlong } from './passes.js';
import type { Layer } from './plan/layers.js';
import type { Plan } from './plan/plan.js';
import { firstDifference, fluxOf } from './stencil.js';
import type { Block, Field, StoredField, Workspace } from './workspace.js';

/** The passes that overwrite `before` with the next step: first those for the fluxes, then those for the update. */
export type StepPasses = (now: Field, before: Field) => [fluxes: StencilPass[], update: StencilPass[]];

interface Memory {
  readonly block: Block;
  readonly field: Field;
  readonly decay: Field;
  readonly uptake: Field;
}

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
  /** The layers' memories, which belong to the state. */
  readonly memories: StoredField[] = [];
  private readonly zero: Field;
  private readonly one: Field;
  /** -step^2 times the potential. */
  private readonly spring: Field;
  /** The factor of each difference along an axis. */
  private readonly courant: number[];

  constructor(
    private readonly space: Workspace,
    private readonly plan: Plan,
    private readonly coefficients: Coefficients,
  ) {
    const { unit, density, potential } = coefficients;
    const { step } = plan.clock.law;
    [this.zero, this.one] = [0, 1].map((value) => space.constant(density.length, value));
    this.courant = density.map((value) => value * step * Math.sqrt(unit));
    if (potential) space.change(potential, plan.mesh.whole, (value) => -value * unit * step * step);
    this.spring = potential ?? this.zero;
  }

  /** Allocates the work fields of one real field. */
  part(): StepPasses {
    const { diagonal } = this.plan.shape;
    return diagonal ? this.centred(diagonal) : this.staggered();
  }

  /** A constant stiffness: one fused pass. The layers split the same stencil into a flux and its two-point difference. */
  private centred(diagonal: readonly number[]): StepPasses {
    const { space, zero, one, plan } = this;
    const { weight } = this.coefficients;
    const factors = diagonal.map((value, axis) => (value / plan.typical.stiffness) * this.courant[axis] ** 2);
    const laplacian = balanced(
      factors.flatMap((factor, axis) => tapsAlong(axis, plan.stencil.weights, 'centred', factor)),
      space.precision === 'float32' ? Math.fround : (value) => value,
    );
    const layers = plan.mesh.layers.map((layer) => {
      const [inner, outer] = [this.memory(layer, 0.5), this.memory(layer, 0)];
      const weights = laplacian.taps.filter(({ axis }) => axis === layer.axis).map((tap) => tap.weight);
      const [toFlux, toNodes] = [
        tapsAlong(layer.axis, fluxOf(weights), 'forward'),
        tapsAlong(layer.axis, [1], 'backward'),
      ];
      return { block: inner.block, inner, outer, toFlux, toNodes, flux: space.field(inner.block, 1) };
    });
    return (now, before) => [
      layers.flatMap(({ block, inner, flux, toFlux }) => [
        { block, out: flux, keep: zero, gain: one, input: now, taps: toFlux },
        ...this.stretch(flux, [inner]),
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
    const { space, zero, one, plan } = this;
    const { weight, diagonal, couplings } = this.coefficients;
    const { order, weights } = plan.stencil;
    const block = plan.mesh.whole;
    const work = (): Field => space.field(block, order / 2);
    const axes = diagonal.map((stiffness, axis) => ({
      stiffness,
      flux: work(),
      gradient: this.derivative(axis, weights, 'forward'),
      divergence: this.derivative(axis, weights, 'backward'),
    }));
    const crossed = (couplings.length > 0 ? diagonal : []).map((_, axis) => ({
      slope: space.field(block),
      flux: work(),
      gradient: this.derivative(axis, firstDifference(order), 'centred'),
      divergence: this.derivative(axis, firstDifference(order), 'centred'),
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
    return (now, before) => [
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

  /** gain times the stretched derivative of `input`: `into` stores it in `out`, and `onto` adds it. */
  private derivative(axis: number, weights: readonly number[], kind: 'forward' | 'backward' | 'centred') {
    const { zero, one } = this;
    const { whole, layers } = this.plan.mesh;
    const taps = tapsAlong(axis, weights, kind, this.courant[axis]);
    const memories = layers
      .filter((layer) => layer.axis === axis)
      .map((layer) => this.memory(layer, kind === 'forward' ? 0.5 : 0));
    return {
      into: (out: Field, gain: Field, input: Field): StencilPass[] => [
        { block: whole, out, keep: zero, gain, input, taps },
        ...this.stretch(out, memories),
      ],
      onto: (out: Field, gain: Field, input: Field): StencilPass[] => [
        { block: whole, out, keep: one, gain, input, taps },
        ...memories.flatMap(({ block, field, decay, uptake }) => [
          { block, out: field, keep: decay, gain: uptake, input, taps },
          { block, out, keep: one, gain, input: field },
        ]),
      ],
    };
  }

  private stretch(derivative: Field, memories: readonly Memory[]): StencilPass[] {
    return memories.flatMap(({ block, field, decay, uptake }) => [
      { block, out: field, keep: decay, gain: uptake, input: derivative },
      { block, out: derivative, keep: this.one, gain: this.one, input: field },
    ]);
  }

  /** The memory of a derivative that is taken `offset` cells after the nodes. */
  private memory(layer: Layer, offset: number): Memory {
    const { space } = this;
    const { mesh, clock } = this.plan;
    const block = mesh.slabOf(layer);
    const round = space.precision === 'float32' ? Math.fround : (value: number) => value;
    const decayAt = (node: number): number => round(1 / (1 + clock.law.step * mesh.damping(layer, node + offset)));
    const field = space.field(block, 1);
    this.memories.push(field);
    const uptake = space.profile(block, layer.axis, (node) => decayAt(node) - 1);
    return { block, field, decay: space.profile(block, layer.axis, decayAt), uptake };
  }
}
