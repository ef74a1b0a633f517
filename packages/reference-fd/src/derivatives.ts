// Differences as passes of the kernel, with the absorbing layers.
// In a layer each derivative D along its axis becomes D + memory, where memory <- decay memory + (decay - 1) D.
// That stretches the axis by 1 + damping / (i omega), which reflects nothing at any angle or frequency.
import type { MeshMedium } from './medium/sampling.js';
import { type StencilPass, tapsAlong } from './passes.js';
import type { Layer } from './plan/layers.js';
import type { Plan } from './plan/plan.js';
import type { Block, Field, StoredField, Workspace } from './workspace.js';

/** The passes that overwrite `before` with the next step, in stages that run one after another. Both hold a field for each component. */
export type StepPasses = (now: readonly Field[], before: readonly Field[]) => StencilPass[][];

interface Memory {
  readonly block: Block;
  readonly field: Field;
  readonly decay: Field;
  readonly uptake: Field;
}

export class Derivatives {
  /** The layers' memories, which belong to the state. */
  readonly memories: StoredField[] = [];
  readonly zero: Field;
  readonly one: Field;
  /** The factor of each difference along an axis. */
  readonly courant: readonly number[];

  constructor(
    readonly space: Workspace,
    readonly plan: Plan,
    { unit, density }: MeshMedium,
  ) {
    [this.zero, this.one] = [0, 1].map((value) => space.constant(density.length, value));
    this.courant = density.map((value) => value * plan.clock.law.step * Math.sqrt(unit));
  }

  /** gain times the stretched derivative of `input`: `into` stores it in `out`, and `onto` adds it. */
  along(axis: number, weights: readonly number[], kind: 'forward' | 'backward' | 'centred') {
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

  stretch(derivative: Field, memories: readonly Memory[]): StencilPass[] {
    return memories.flatMap(({ block, field, decay, uptake }) => [
      { block, out: field, keep: decay, gain: uptake, input: derivative },
      { block, out: derivative, keep: this.one, gain: this.one, input: field },
    ]);
  }

  /** The memory of a derivative that is taken `offset` cells after the nodes. */
  memory(layer: Layer, offset: number): Memory {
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
