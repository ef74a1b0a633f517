import { hessianRow, jetRows, type Points, type SmoothFunction, WasmKernel } from '@frozenwave/core';
import { BATCH, head, inBatches } from '../batches.js';
import { wasm } from '../generated/spline.js';
import { originals, type PortableSpline } from '../portable.js';

interface SplineExports {
  evaluate(
    dimension: number,
    order: number,
    count: number,
    axes: number,
    nodes: number,
    from: number,
    to: number,
  ): void;
}

/** The rows of the kernel's 3-D jet, as derivatives along its slots u, v, w. */
const SLOT_DERIVATIVES = [[], [0], [1], [2], [0, 0], [0, 1], [0, 2], [1, 1], [1, 2], [2, 2]];

/** Loads a spline into a kernel of its own, where it stays. Axes with one node are left out: it is constant along them. */
function residentSpline({ origin, spacing, shape, coefficients }: PortableSpline): SmoothFunction['evaluate'] {
  const arity = shape.length;
  const active = shape.flatMap((length, axis) => (length > 1 ? [axis] : []));
  const slots = [0, 1, 2].map((slot) => active[slot - 3 + active.length] ?? -1);
  const targetRows = SLOT_DERIVATIVES.map((derivative) => {
    const [i, j] = derivative.map((slot) => slots[slot]);
    return derivative.length === 0 ? 0 : i < 0 ? -1 : derivative.length === 1 ? 1 + i : hessianRow(arity, i, j);
  });

  const kernel = new WasmKernel<SplineExports>(wasm);
  const [axesAt, sourcesAt, targetsAt, pointsAt, jetAt, nodesAt] = [
    96,
    4 * 3,
    4 * 10,
    8 * BATCH * arity,
    8 * BATCH * jetRows(arity, 2),
    coefficients.byteLength,
  ].map((bytes) => kernel.allocate(bytes));
  const { f64, i32 } = kernel;
  f64.set(coefficients, nodesAt / 8);
  for (let slot = 2, bytes = 8; slots[slot] >= 0; bytes *= shape[slots[slot--]]) {
    const axis = slots[slot];
    f64.set([origin[axis], 1 / spacing[axis], shape[axis] - 3 - 2 ** -20], axesAt / 8 + 4 * slot);
    i32[axesAt / 4 + 8 * slot + 6] = bytes;
  }

  return function evaluate(points: Points, order, out): void {
    const { count, coordinates } = points;
    const rows = jetRows(arity, order);
    if (count > BATCH) return inBatches(points, arity, rows, out, (part, values) => evaluate(part, order, values));
    for (let slot = 0; slot < 3; slot++) i32[sourcesAt / 4 + slot] = pointsAt + 8 * count * slots[slot];
    for (let row = 0; row < 10; row++) i32[targetsAt / 4 + row] = jetAt + 8 * count * targetRows[row];
    f64.set(head(coordinates, arity * count), pointsAt / 8);
    const jet = f64.subarray(jetAt / 8, jetAt / 8 + rows * count);
    if (active.length < arity) jet.fill(0);
    kernel.exports.evaluate(active.length, Math.min(order, 1), count, axesAt, nodesAt, sourcesAt, targetsAt);
    out.set(jet);
  };
}

export function splineFromData(data: PortableSpline): SmoothFunction {
  let resident: SmoothFunction['evaluate'] | undefined;
  const spline: SmoothFunction = {
    arity: data.shape.length,
    evaluate: (points, order, out) => (resident ??= residentSpline(data))(points, order, out),
    portable: data,
  };
  originals.set(data, spline);
  return spline;
}
