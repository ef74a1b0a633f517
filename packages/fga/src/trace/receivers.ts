import { type Box, pointAt, type Points, WasmKernel } from '@frozenwave/core';
import { deviationsTo } from '../budget.js';
import { wasm } from '../generated/receivers.js';
import { type Flight, hermiteFactors, type Knot } from './flight.js';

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
  addStep(...addressesAndSizes: number[]): number;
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
  private readonly extent: Box;
  private weights: Float64Array = new Float64Array(0);
  private last: Knot;
  private now: Knot;
  /** The first sample that is still to do. */
  private next = 0;

  /** It adds to `traces`, which are complex and of shape [receivers, samples]. */
  constructor(
    private readonly flight: Flight,
    private readonly width: number,
    private readonly listening: Listening,
    private readonly traces: Float64Array,
  ) {
    const { stride, dimension } = flight.rays;
    this.reach = new Float64Array(stride);
    [this.last, this.now] = [flight.knot(0), flight.knot(0)];
    const along = Array.from({ length: dimension }, (_, axis) =>
      listening.table.filter((_value, i) => i % (dimension + 1) === axis).sort(),
    );
    this.extent = { min: along.map((list) => list[0]), max: along.map((list) => list[list.length - 1]) };
  }

  /** Call when the flight starts, with its Gaussians' interleaved weights. */
  begin(weights: Float64Array): void {
    this.weights = weights;
    this.next = 0;
    this.reach.fill(0);
    this.capture(0);
  }

  /** Call after each step. `final` takes in the samples that rounding leaves just past the end. */
  record(time: number, final: boolean): void {
    const { start, step, samples } = this.listening;
    [this.last, this.now] = [this.now, this.last];
    this.capture(time);
    const end = final ? samples : Math.min(samples, Math.floor((time - start) / step) + 1);
    if (end > this.next && this.inEarshot()) this.listenUpTo(end);
    this.next = Math.max(this.next, end);
  }

  /** Takes the flight's knot, with the weights in it. A lost ray gets a reach of NaN, and is never heard. */
  private capture(time: number): void {
    const { weights, reach } = this;
    const { stride, count } = this.flight.rays;
    const { node, slope } = this.flight.knot(time, this.now);
    const [re, im] = [node.length - 2 * stride, node.length - stride];
    for (const rows of [node, slope]) {
      for (let ray = 0; ray < count; ray++) {
        const real = rows[re + ray] * weights[2 * ray] - rows[im + ray] * weights[2 * ray + 1];
        rows[im + ray] = rows[re + ray] * weights[2 * ray + 1] + rows[im + ray] * weights[2 * ray];
        rows[re + ray] = real;
      }
    }
    for (let ray = 0; ray < stride; ray++) {
      const size = Math.sqrt(node[re + ray] * node[re + ray] + node[im + ray] * node[im + ray]);
      const alive = ray < count && Number.isFinite(reach[ray] + size + slope[re + ray] + slope[im + ray]);
      reach[ray] = alive ? this.width * deviationsTo(this.listening.faintest / size) : NaN;
    }
  }

  /** Whether any Gaussian comes near the box of the receivers during the step. A cubic lies within its Bezier points. */
  private inEarshot(): boolean {
    const { last, now, extent, reach } = this;
    const { stride, count, dimension } = this.flight.rays;
    const third = (now.time - last.time) / 3;
    for (let ray = 0; ray < count; ray++) {
      let near = true;
      for (let axis = 0, at = ray; near && axis < dimension; axis++, at += stride) {
        const [a, d] = [last.node[at], now.node[at]];
        const [b, c] = [a + third * last.slope[at], d - third * now.slope[at]];
        near =
          Math.max(a, b, c, d) + reach[ray] > extent.min[axis] && Math.min(a, b, c, d) - reach[ray] < extent.max[axis];
      }
      if (near) return true;
    }
    return false;
  }

  private listenUpTo(end: number): void {
    const { last, now, width, traces } = this;
    const { count: receiverCount, table, start, step, samples } = this.listening;
    const { stride, dimension } = this.flight.rays;
    // In one call a Gaussian should travel about two widths, so that distant receivers can be passed over.
    const speed = Math.hypot(...Array.from({ length: dimension }, (_, axis) => now.slope[axis * stride]));
    const chunk = Math.min(SAMPLES_A_CALL, 2 * Math.ceil(width / (speed * step)) || 2);
    const size = now.node.length;
    const active = (kernel ??= new WasmKernel(wasm));
    active.reset();
    const lengths = [4 * size, stride, 4 * chunk, table.length, (size / stride + 4) * chunk, 2 * receiverCount * chunk];
    const [ends, reach, basis, receivers, work, out] = lengths.map((length) => active.allocate(8 * length));
    const memory = active.f64;
    [last.node, last.slope, now.node, now.slope].forEach((rows, index) => memory.set(rows, ends / 8 + index * size));
    memory.set(this.reach, reach / 8);
    memory.set(table, receivers / 8);

    const span = now.time - last.time;
    for (let first = this.next; first < end; first += chunk) {
      const count = Math.min(chunk, end - first);
      const even = count + (count % 2);
      for (let sample = 0; sample < even; sample++) {
        const fraction = span > 0 ? (start + (first + sample) * step - last.time) / span : 1;
        const factors = hermiteFactors(Math.min(1, fraction), span);
        for (let row = 0; row < 4; row++) memory[basis / 8 + row * even + sample] = factors[row];
      }
      memory.fill(0, out / 8, out / 8 + 2 * receiverCount * even);
      if (
        !active.exports.addStep(dimension, stride, ends, reach, width, basis, even, receivers, receiverCount, work, out)
      )
        continue;
      for (let receiver = 0; receiver < receiverCount; receiver++) {
        const from = out / 8 + 2 * receiver * even;
        const to = 2 * (receiver * samples + first);
        for (let sample = 0; sample < count; sample++) {
          traces[to + 2 * sample] += memory[from + sample];
          traces[to + 2 * sample + 1] += memory[from + even + sample];
        }
      }
    }
  }
}
