import { hessianRow, jetRows, type SmoothFunction, type WasmMemory, wasmMemory } from '@frozenwave/core';
import { HEADER_BYTES, SLOTS } from '../../assembly/parts/spline-layout.js';
import { inBatches } from '../batches.js';
import { wasm } from '../generated/spline.js';
import { isPortable, originals, type PortableSpline } from '../portable.js';

type Evaluate = (order: number, count: number, header: number, points: number, out: number) => void;

/** Writes the jet at `count` points; `points` and `out` are addresses. */
type JetWriter = (count: number, points: number, order: 0 | 1 | 2, out: number) => void;

/** The rows of the kernel's 3-D jet, as derivatives along its slots u, v, w. */
const SLOT_DERIVATIVES = [[], [0], [1], [2], [0, 0], [0, 1], [0, 2], [1, 1], [1, 2], [2, 2]];

const loaded = new WeakMap<PortableSpline, { readonly memory: WasmMemory; readonly write: JetWriter }>();

/** Loads a spline into memory, where it stays. Axes with one node are left out: it is constant along them. */
function load(data: PortableSpline): { memory: WasmMemory; write: JetWriter } {
  const known = loaded.get(data);
  if (known) return known;
  const { origin, spacing, shape, coefficients } = data;
  const arity = shape.length;
  const active = shape.flatMap((length, axis) => (length > 1 ? [axis] : []));
  const slots = [0, 1, 2].map((slot) => active[slot - 3 + active.length] ?? -1);
  const memory = wasmMemory(coefficients.byteLength);
  const before = HEADER_BYTES + SLOTS * (4 + 8 * 6 ** active.length);
  const { start } = memory.keep(before + coefficients.byteLength, data);
  const { f64, i32 } = memory;
  i32.fill(0, start / 4, (start + HEADER_BYTES) / 4 + SLOTS);
  for (let slot = 2, bytes = 8; slots[slot] >= 0; bytes *= shape[slots[slot--]]) {
    const axis = slots[slot];
    f64.set([origin[axis], 1 / spacing[axis], shape[axis] - 3 - 2 ** -20], start / 8 + 4 * slot);
    i32.set([bytes, axis], start / 4 + 8 * slot + 6);
  }
  SLOT_DERIVATIVES.forEach((derivative, index) => {
    const [i = -1, j] = derivative.map((slot) => slots[slot]);
    i32[start / 4 + 24 + index] = j === undefined ? 1 + i : hessianRow(arity, i, j);
  });
  f64.set(coefficients, (start + before) / 8);

  const evaluate = memory.kernel<Record<string, Evaluate>>(wasm)[`evaluate${active.length}`];
  const write: JetWriter = (count, points, order, out) => {
    if (active.length < arity) memory.view(out, count * jetRows(arity, order)).fill(0);
    evaluate(order, count, start, points, out);
  };
  return loaded.set(data, { memory, write }).get(data)!;
}

/** For a model that lies in this thread's memory: its evaluation there. */
export function splineInMemory({ portable }: SmoothFunction): JetWriter | undefined {
  const spline = isPortable(portable) && portable.kind === 'frozenwave.spline' ? load(portable) : undefined;
  return spline?.memory === wasmMemory() ? spline.write : undefined;
}

export function splineFromData(data: PortableSpline): SmoothFunction {
  const arity = data.shape.length;
  const spline: SmoothFunction = {
    arity,
    evaluate(points, order, out) {
      const { memory, write } = load(data);
      inBatches(memory, points, arity, jetRows(arity, order), out, (count, input, jet) =>
        write(count, input, order, jet),
      );
    },
    portable: data,
  };
  originals.set(data, spline);
  return spline;
}
