// The sources on the mesh.
import { fft, nextPowerOfTwo, pointsFrom, product, rangeOf, type Source, type Taps } from '@frozenwave/core';
import { deltaFilter, deltaSpectrum, type Emitter, sampleOperator, tapsAt } from '@frozenwave/direct';
import { kernelsFor } from './footprint.js';
import { type Delta, withImages } from './ghosts.js';
import { BUDGET } from './plan/budget.js';
import { footprintOf } from './plan/near-sources.js';
import type { Plan } from './plan/plan.js';
import { forcingsOf } from './time/warp.js';
import { type Block, denseLayout, type Field, forEachRow, offsetOf, type Workspace } from './workspace.js';

/** A source adds its wavelet times `factor` times these values to the force on one component. */
interface Term extends Delta {
  readonly component: number;
  readonly factor: number;
}

function sincDelta(taps: readonly Taps[]): Delta {
  const values = taps.reduce(
    (outer, { weights }) =>
      new Float64Array(outer.length * weights.length).map(
        (_, i) => outer[Math.floor(i / weights.length)] * weights[i % weights.length],
      ),
    Float64Array.of(1),
  );
  return { block: { first: taps.map(({ first }) => first), count: taps.map(({ weights }) => weights.length) }, values };
}

function taperedDelta({ mesh, tolerance }: Plan, emitter: Emitter, shifted: readonly number[]): Delta {
  const block = mesh.covering(footprintOf(emitter));
  const count = block.count.map(nextPowerOfTwo);
  const delta = deltaSpectrum(
    emitter,
    mesh.gridOf({ ...block, count }, shifted),
    deltaFilter(BUDGET.nearField * tolerance),
  );
  fft(delta, count, true);

  const [layout, cell] = [denseLayout({ ...block, count }), product(mesh.spacing)];
  const values = new Float64Array(product(block.count));
  forEachRow(block, (index, before) => {
    const row = offsetOf(layout, index);
    for (let i = 0; i < block.count[count.length - 1]; i++) values[before + i] = cell * delta[2 * (row + i)];
  });
  return { block, values };
}

/** The scheme's own difference along an axis, to half a cell after the nodes (`forward`) or back from there. */
function differenceOf({ block, values }: Delta, axis: number, weights: readonly number[], forward: boolean): Delta {
  const [radius, length] = [weights.length, block.count[axis]];
  const [first, count] = [block.first[axis] - radius + Number(!forward), length + 2 * radius - 1];
  const inner = product(block.count.slice(axis + 1));
  const sums = new Float64Array((values.length / length) * count);
  values.forEach((value, from) => {
    const at = from + Math.floor(from / (length * inner)) * (count - length) * inner + radius * inner;
    for (let r = 0; r < radius; r++) {
      sums[at - (r + 1) * inner] += weights[r] * value;
      sums[at + r * inner] -= weights[r] * value;
    }
  });
  return { block: { first: block.first.with(axis, first), count: block.count.with(axis, count) }, values: sums };
}

/** A moment is a stress at a point. Taking the scheme's divergence of it keeps an explosion free of S waves. */
function termsOf(plan: Plan, { at, force = [], moment = [] }: Source, emitter?: Emitter): Term[] {
  const { problem, operator, mesh, stencil, occupancy, tolerance } = plan;
  const { contacts } = mesh;
  const place = pointsFrom([at]);
  const kernels = kernelsFor(occupancy, tolerance);
  const cellsToContacts = (axis: number, x: number): number =>
    Math.min(...contacts[axis].map((contact) => Math.abs(contact - x))) / mesh.spacing[axis];
  const deltaAt = (...shifted: number[]): Delta => {
    if (emitter) return taperedDelta(plan, emitter, shifted);
    const grid = mesh.gridOf(mesh.whole, shifted);
    const [taps] = tapsAt(grid, place, kernels, contacts);
    // A contact with a fluid bears no shear stress.
    for (const axis of shifted.length > 1 ? shifted : []) {
      const { first, weights } = taps[axis];
      for (let i = 0; i < weights.length; i++)
        if (cellsToContacts(axis, grid.min[axis] + (first + i) * mesh.spacing[axis]) < 1 / 4) weights[i] = 0;
    }
    return sincDelta(taps);
  };
  // It is delta / weight that is spread over the nodes. That stays right beside a jump, and keeps reciprocity.
  if (!problem.components)
    return [{ ...deltaAt(), component: 0, factor: 1 / sampleOperator(operator, place).weight[0] }];
  const terms = force.flatMap((factor, component) => (factor ? { ...deltaAt(component), component, factor } : []));
  moment.forEach((row, a) =>
    row.forEach((entry, b) => {
      if (entry === 0) return;
      const slips = a !== b && cellsToContacts(b, at[b]) < stencil.order / 4;
      const slope = differenceOf(a === b ? deltaAt() : deltaAt(a, b), b, slips ? [1] : stencil.weights, a === b);
      terms.push({ ...slope, component: a, factor: -entry / mesh.spacing[b] });
    }),
  );
  return terms;
}

export class Sources {
  /** A bound on the field that they can build up. */
  readonly bound: number;
  /** For each source. Their factors give what a unit of forcing adds to the field in one step. */
  private readonly terms: readonly (readonly Term[])[];
  private readonly forcings: readonly Float64Array[];
  private readonly lead: number;

  /** `weights` are one over the mass of each component. */
  constructor(
    private readonly space: Workspace,
    plan: Plan,
    weights: readonly Field[],
  ) {
    const { problem, typical, mesh, clock } = plan;
    const tapered = new Map(plan.tapered.map((emitter) => [emitter.at, emitter]));
    const impulse = (typical.weight * clock.law.step ** 2) / product(mesh.spacing);
    this.terms = problem.sources.map((source) =>
      termsOf(plan, source, tapered.get(source.at)).map((term) => {
        const { block, values } = withImages(mesh, term);
        const length = block.count[block.count.length - 1];
        forEachRow(block, (index, before) => {
          const row = offsetOf(weights[term.component], index);
          for (let i = 0; i < length; i++) values[before + i] *= space.values[row + i];
        });
        return { ...term, block, values, factor: impulse * term.factor };
      }),
    );
    this.forcings = forcingsOf(
      problem.sources.map(({ wavelet }) => wavelet),
      clock,
      problem.duration,
    );
    this.lead = clock.lead;
    const total = this.forcings.reduce((all, forcing, source) => {
      const sizes = this.terms[source].map(
        ({ values, factor }) => Math.abs(factor) * Math.max(...rangeOf(values).map(Math.abs)),
      );
      return all + Math.max(0, ...sizes) * forcing.reduce((sum, value) => sum + Math.abs(value), 0);
    }, 0);
    this.bound = total * (clock.reach + problem.duration / clock.law.step);
  }

  /** The blocks of the sources that still act at `step`, or will. */
  blocksFrom(step: number): Block[] {
    const acting = this.terms.filter((_, source) => step + this.lead < this.forcings[source].length);
    return acting.flat().map(({ block }) => block);
  }

  /** Adds the forcing of `step`, over `scale`, to each component's field of the step after it. */
  force(fields: readonly Field[], step: number, scale: number): void {
    this.forcings.forEach((forcing, source) => {
      const amount = forcing[step + this.lead];
      if (!amount) return;
      for (const { component, block, values, factor } of this.terms[source])
        this.space.addTo(fields[component], block, values, (amount * factor) / scale);
    });
  }
}
