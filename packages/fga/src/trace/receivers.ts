import { pointAt, type Points, WasmKernel } from '@frozenwave/core';
import { deviationsTo } from '../budget.js';
import { wasm } from '../generated/receivers.js';
import { type Flight, hermiteFactors } from './flight.js';

/** The trace samples that fall into one leg. */
export interface Listening {
  readonly count: number;
  /** From `receiverTable`. */
  readonly table: Float64Array;
  /** The time of the first, counted from the start of the leg. */
  readonly start: number;
  readonly step: number;
  readonly samples: number;
  /** A Gaussian is heard where it is stronger than this. */
  readonly faintest: number;
}

interface ReceiverExports {
  addStep(...addressesAndSizes: number[]): void;
}

let kernel: WasmKernel<ReceiverExports> | undefined;

/** Samples in one call of the kernel: few enough that a Gaussian's path stays in the cache. */
const SAMPLES_A_CALL = 256;

/** The receivers as the kernel takes them: each with the factor of its recurrence, where they lie evenly in a row. */
export function receiverTable(points: Points, width: number): Float64Array {
  const list = Array.from({ length: points.count }, (_, index) => pointAt(points, index));
  return Float64Array.from(
    list.flatMap((point, index) => {
      if (index < 2) return [...point, 0];
      const gap = point.map((value, axis) => value - list[index - 1][axis]);
      const even = gap.every(
        (part, axis) => Math.abs(part - (list[index - 1][axis] - list[index - 2][axis])) < 1e-11 * width,
      );
      return [...point, even ? Math.exp(-((Math.hypot(...gap) / width) ** 2)) : 0];
    }),
  );
}

/** Records traces as Gaussians fly past, interpolating each between the integrator's steps. */
export class Recorder {
  private readonly reach: Float64Array;
  private last: { time: number; node: Float64Array; slope: Float64Array };
  private next = 0;

  /** `weights` are interleaved. It adds to `traces`, which are complex and of shape [receivers, samples]. */
  constructor(
    private readonly flight: Flight,
    private readonly weights: Float64Array,
    private readonly width: number,
    private readonly listening: Listening,
    private readonly traces: Float64Array,
  ) {
    this.reach = new Float64Array(flight.rays.stride);
    this.last = this.capture(0);
  }

  /** Call after each step. `final` takes in the samples that rounding leaves just past the end. */
  readonly record = (time: number, final: boolean): void => {
    const { start, step, samples } = this.listening;
    const now = this.capture(time);
    const end = final ? samples : Math.min(samples, Math.floor((time - start) / step) + 1);
    // In one call a Gaussian should travel about two widths, so that distant receivers can be passed over.
    const { stride, dimension } = this.flight.rays;
    const speed = Math.hypot(...Array.from({ length: dimension }, (_, axis) => now.slope[axis * stride]));
    const chunk = Math.min(SAMPLES_A_CALL, 2 * Math.ceil(this.width / (speed * step)) || 2);
    for (; this.next < end; this.next = Math.min(end, this.next + chunk))
      this.add(now, Math.min(chunk, end - this.next));
    this.last = now;
  };

  /** The flight's node and slope with the weights in them. A lost ray gets a reach of NaN, and is never heard. */
  private capture(time: number): Recorder['last'] {
    const { stride, count, dimension } = this.flight.rays;
    const node = this.flight.node();
    const slope = this.flight.slope(node);
    const re = (2 * dimension + 1) * stride;
    const im = re + stride;
    for (const rows of [node, slope]) {
      for (let ray = 0; ray < count; ray++) {
        const real = rows[re + ray] * this.weights[2 * ray] - rows[im + ray] * this.weights[2 * ray + 1];
        rows[im + ray] = rows[re + ray] * this.weights[2 * ray + 1] + rows[im + ray] * this.weights[2 * ray];
        rows[re + ray] = real;
      }
    }
    for (let ray = 0; ray < stride; ray++) {
      const size = Math.sqrt(node[re + ray] ** 2 + node[im + ray] ** 2);
      const alive =
        ray < count && !Number.isNaN(this.reach[ray]) && Number.isFinite(size + slope[re + ray] + slope[im + ray]);
      this.reach[ray] = alive ? this.width * deviationsTo(this.listening.faintest / size) : NaN;
    }
    return { time, node, slope };
  }

  private add(now: Recorder['last'], count: number): void {
    const { count: receiverCount, table, start, step, samples } = this.listening;
    const { stride, dimension } = this.flight.rays;
    const even = count + (count % 2);
    const size = now.node.length;
    kernel ??= new WasmKernel(wasm);
    kernel.reset();
    const lengths = [4 * size, stride, 4 * even, table.length, (size / stride + 4) * even, 2 * receiverCount * even];
    const [ends, reach, basis, receivers, work, out] = lengths.map((length) => kernel!.allocate(8 * length));
    const memory = kernel.f64;
    [this.last.node, this.last.slope, now.node, now.slope].forEach((rows, index) =>
      memory.set(rows, ends / 8 + index * size),
    );
    memory.set(this.reach, reach / 8);
    memory.set(table, receivers / 8);
    memory.fill(0, out / 8, out / 8 + 2 * receiverCount * even);
    const span = now.time - this.last.time;
    for (let sample = 0; sample < even; sample++) {
      const fraction = span > 0 ? (start + (this.next + sample) * step - this.last.time) / span : 1;
      hermiteFactors(Math.min(1, fraction), span).forEach(
        (factor, row) => (memory[basis / 8 + row * even + sample] = factor),
      );
    }
    kernel.exports.addStep(
      dimension,
      stride,
      ends,
      reach,
      this.width,
      basis,
      even,
      receivers,
      receiverCount,
      work,
      out,
    );

    for (let receiver = 0; receiver < receiverCount; receiver++) {
      const from = out / 8 + 2 * receiver * even;
      const to = 2 * (receiver * samples + this.next);
      for (let sample = 0; sample < count; sample++) {
        this.traces[to + 2 * sample] += memory[from + sample];
        this.traces[to + 2 * sample + 1] += memory[from + even + sample];
      }
    }
  }
}
