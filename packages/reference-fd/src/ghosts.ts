// The nodes beyond a plane hold the mirror image of the field: odd across a free plane, and even across a rigid one.
// The stencils and the sincs then work up to the plane, at their full order.
import { AxisMirror, product } from '@frozenwave/core';
import { inThreeAxes } from './passes.js';
import type { Mesh } from './plan/mesh.js';
import type { Block, Field, Workspace } from './workspace.js';

/** A delta on a block of nodes, in C order. */
export interface Delta {
  readonly block: Block;
  readonly values: Float64Array;
}

/** Along one axis, node `to[i]` takes `signs[i]` times the value of node `from[i]`. */
interface Copies {
  readonly to: Int32Array;
  readonly from: Int32Array;
  readonly signs: Float64Array;
}

function copiesAlong({ planes, whole }: Mesh, axis: number): Copies {
  const [mirror, count] = [new AxisMirror(planes, axis), whole.count[axis] ?? 0];
  const to = Int32Array.from({ length: count }, (_, node) => node).filter(
    (node) => mirror.fold(node) !== node || mirror.signAt(node) === 0,
  );
  const from = to.map((node) => Math.max(0, Math.min(count - 1, mirror.fold(node))));
  const signs = Float64Array.from(to, (node, i) => (from[i] === mirror.fold(node) ? mirror.signAt(node) : 0));
  return { to, from, signs };
}

export class Ghosts {
  /** For planes, rows and columns. */
  private readonly copies: readonly Copies[];
  private readonly counts: readonly number[];

  constructor(
    private readonly space: Workspace,
    mesh: Mesh,
  ) {
    this.copies = inThreeAxes([...mesh.spacing.keys()], -1).map((axis) => copiesAlong(mesh, axis));
    this.counts = inThreeAxes(mesh.whole.count, 1);
  }

  /** Renews the ghosts of a field that has changed within the ranges `swept`. Corners follow from taking the axes in turn. */
  fill({ origin, strides }: Field, swept: Int32Array): void {
    const { values } = this.space;
    const [planeStride, rowStride] = inThreeAxes(strides, 0);
    const [[planes, rows, columns], [acrossPlanes, acrossRows, { to, from, signs }]] = [this.counts, this.copies];
    const copyRows = (copies: Copies, start: number, stride: number): void =>
      copies.signs.forEach((sign, ghost) => {
        const [target, source] = [start + copies.to[ghost] * stride, start + copies.from[ghost] * stride];
        for (let i = 0; i < columns; i++) values[target + i] = sign * values[source + i];
      });
    for (let plane = 0; plane < planes; plane++) {
      const [start, endRow] = [origin + plane * planeStride, swept[4 * plane + 1]];
      for (let row = swept[4 * plane]; row < endRow && to.length > 0; row++) {
        const at = start + row * rowStride;
        for (let i = 0; i < to.length; i++) values[at + to[i]] = signs[i] * values[at + from[i]];
      }
      if (endRow > 0 && acrossRows.to.length > 0) copyRows(acrossRows, start, rowStride);
    }
    for (let row = 0; row < rows && acrossPlanes.to.length > 0; row++)
      copyRows(acrossPlanes, origin + row * rowStride, planeStride);
  }
}

/** The sum of a delta and its images, on the nodes of the mesh. On a rigid plane a node is its own image. */
export function withImages(mesh: Mesh, delta: Delta): Delta {
  return mesh.whole.count.reduce(({ block, values }: Delta, nodes, axis) => {
    const [start, length] = [block.first[axis], block.count[axis]];
    if (start >= 0 && start + length <= nodes && !mesh.planes.some((plane) => plane.axis === axis))
      return { block, values };
    const mirror = new AxisMirror(mesh.planes, axis);
    const taps = new Map<number, number[]>();
    for (let node = start; node < start + length; node++)
      taps.set(mirror.fold(node), [...(taps.get(mirror.fold(node)) ?? []), node]);
    const targets = Array.from({ length: nodes }, (_, node) => node).filter((node) => taps.has(mirror.fold(node)));
    const [first, count] = [targets[0], targets[targets.length - 1] - targets[0] + 1];
    const [outer, inner] = [product(block.count.slice(0, axis)), product(block.count.slice(axis + 1))];
    const sums = new Float64Array(outer * count * inner);
    for (const target of targets) {
      const place = mirror.fold(target);
      for (const node of taps.get(place)!) {
        const factor = mirror.signAt(target) * mirror.signAt(node) * (mirror.planeAt(place) ? 2 : 1);
        for (let slab = 0; slab < outer; slab++) {
          const [to, from] = [(slab * count + target - first) * inner, (slab * length + node - start) * inner];
          for (let i = 0; i < inner; i++) sums[to + i] += factor * values[from + i];
        }
      }
    }
    return { block: { first: block.first.with(axis, first), count: block.count.with(axis, count) }, values: sums };
  }, delta);
}
