// Traces, from Gaussians that are interpolated by cubics between the integrator's steps.
import { boundsOf, type Box, componentsOf, pointAt, type Receivers, wasmMemory } from '@frozenwave/core';
import { wasm } from '../generated/receivers.js';
import { deviationsTo } from '../launch/gabor.js';
import type { ModeBranch } from '../launch/system.js';
import type { LegPlan } from '../plan/plan.js';
import type { GaussianBundle, Knot } from '../propagate/bundle.js';
import { hermiteFactors } from '../propagate/hermite.js';
import type { VectorTransport } from '../propagate/transport.js';
import { type CellImage, CellSearch } from './images.js';
import type { LegOutputs } from './outputs.js';
import type { Gaussians } from './records.js';

type Samples = NonNullable<LegOutputs['samples']>;

/** The trace samples that fall into one leg. */
export interface TraceWindow {
  /** The receivers as the kernel takes them, and their box. */
  readonly table: Float64Array;
  readonly extent: Box;
  /** The time of the first sample, counted from the start of the leg. */
  readonly start: number;
  readonly step: number;
  readonly samples: number;
  /** A Gaussian counts where it is stronger than this. */
  readonly faintest: number;
}

interface ReceiverExports {
  readonly addStep: (...addressesAndSizes: number[]) => number;
}

/** Samples in one call of the kernel: few enough that a Gaussian's path stays in the cache. */
const SAMPLES_A_CALL = 256;
/** Gaussians are cut off this far below the weakest of them, so that their tails add less error than the cut-off. */
const TAIL = 1 / 4;

export function traceWindowOf({ points, step }: Receivers, samples: Samples, plan: LegPlan, cell: number): TraceWindow {
  const list = Array.from({ length: points.count }, (_, index) => pointAt(points, index));
  const gapAt = (index: number): number[] => list[index].map((value, axis) => value - list[index - 1][axis]);
  const table = list.flatMap((point, index) => {
    const even =
      index > 1 && gapAt(index).every((gap, axis) => Math.abs(gap - gapAt(index - 1)[axis]) < 1e-11 * plan.width);
    return [...point, even ? Math.exp(-((Math.hypot(...gapAt(index)) / plan.width) ** 2)) : 0];
  });
  const start = Math.max(0, samples.first * step - plan.start);
  const faintest = TAIL * Math.sqrt(plan.threshold) * cell;
  return { table: Float64Array.from(table), extent: boundsOf(points)!, start, step, samples: samples.count, faintest };
}

/** Adds the samples of one window to the whole traces. */
export function addTraces(part: Float64Array, { first, count, traces }: Samples, samplesInAll: number): void {
  for (let from = 0, to = 2 * first; from < part.length; to += 2 * (samplesInAll - count))
    for (let i = 0; i < 2 * count; i++) traces[to++] += part[from++];
}

/** A knot with its amplitudes times these weights. Only a system's have `rates`; a scalar's knot is changed in place. */
function weighted(knot: Knot, weights: Float64Array, rates?: Float64Array): Knot {
  const [values, slopes] = rates ? [knot.values.slice(), knot.slopes.slice()] : [knot.values, knot.slopes];
  const stride = weights.length / 2;
  for (let ray = 0, im = values.length - stride; ray < stride; ray++, im++) {
    const re = im - stride;
    for (let rows = values, turn = 0; turn < 2; turn++, rows = slopes) {
      const real = rows[re] * weights[ray] - rows[im] * weights[stride + ray];
      rows[im] = rows[re] * weights[stride + ray] + rows[im] * weights[ray];
      rows[re] = real;
    }
    if (!rates) continue;
    slopes[re] += knot.values[re] * rates[ray] - knot.values[im] * rates[stride + ray];
    slopes[im] += knot.values[re] * rates[stride + ray] + knot.values[im] * rates[ray];
  }
  return { time: knot.time, values, slopes };
}

export class TraceRecorder {
  /** Complex, of shape [components, receivers, samples]. */
  readonly traces: Float64Array;
  private readonly parts: Float64Array[];
  private readonly search: CellSearch;

  constructor(
    private readonly window: TraceWindow,
    private readonly dimension: number,
    private readonly width: number,
    { unfolding, system }: ModeBranch,
  ) {
    this.search = new CellSearch(unfolding?.mirrors ?? [], window.extent);
    const components = system?.components ?? 1;
    this.traces = new Float64Array((2 * components * window.table.length * window.samples) / (dimension + 1));
    this.parts = componentsOf(this.traces, components);
  }

  /** Starts to record a bundle with these weights, which `turning` may change. Call what it returns after each step. */
  follow(
    bundle: GaussianBundle,
    { weights, energies }: Gaussians,
    duration: number,
    turning?: VectorTransport,
  ): (time: number) => void {
    const { start, step, samples } = this.window;
    const radii = new Float64Array(bundle.rays.stride).fill(NaN).fill(0, 0, bundle.rays.count);
    const knotsAt = (time: number): Knot[] => {
      const knot = bundle.knot(time);
      this.setRadii(knot, energies, radii);
      const rates = turning && componentsOf(turning.rateOf(weights), this.parts.length);
      return componentsOf(weights, this.parts.length).map((own, component) => weighted(knot, own, rates?.[component]));
    };
    let [last, next] = [knotsAt(0), 0];
    return (time) => {
      const now = knotsAt(time);
      // The last step takes in the samples that rounding leaves just past the end.
      const end = time === duration ? samples : Math.min(samples, Math.floor((time - start) / step) + 1);
      for (const image of end > next ? this.cellsPassed(last[0], now[0], radii) : [])
        this.parts.forEach((traces, i) =>
          this.record(this.folded(last[i], image), this.folded(now[i], image), radii, next, end, traces),
        );
      [last, next] = [now, Math.max(next, end)];
    };
  }

  /** The radius within which each Gaussian counts: NaN once it is lost. */
  private setRadii({ values, slopes }: Knot, energies: Float64Array, radii: Float64Array): void {
    for (let ray = 0, im = values.length - radii.length; ray < energies.length; ray++, im++) {
      const re = im - radii.length;
      const size = Math.sqrt(energies[ray] * (values[re] * values[re] + values[im] * values[im]));
      const alive = Number.isFinite(radii[ray] + size + slopes[re] + slopes[im]);
      radii[ray] = alive ? this.width * deviationsTo(this.window.faintest / size) : NaN;
    }
  }

  /** The cells in which some Gaussian comes near the box of the receivers during the step. A cubic lies within its Bezier points. */
  private cellsPassed(last: Knot, now: Knot, radii: Float64Array): Set<CellImage> {
    const { dimension, search } = this;
    const [min, max, third] = [new Float64Array(dimension), new Float64Array(dimension), (now.time - last.time) / 3];
    const found = new Set<CellImage>();
    const add = (image: CellImage): void => void found.add(image);
    for (let ray = 0; ray < radii.length && found.size < search.mostCells; ray++) {
      for (let axis = 0, at = ray; axis < dimension; axis++, at += radii.length) {
        const [a, d] = [last.values[at], now.values[at]];
        const [b, c] = [a + third * last.slopes[at], d - third * now.slopes[at]];
        min[axis] = Math.min(a, b, c, d) - radii[ray];
        max[axis] = Math.max(a, b, c, d) + radii[ray];
      }
      search.visit(min, max, add);
    }
    return found;
  }

  /** The Gaussians of a knot as the interior sees them from that cell. */
  private folded(knot: Knot, { axes, sign }: CellImage): Knot {
    if (axes.length === 0) return knot;
    const d = this.dimension;
    const stride = knot.values.length / (2 * d + 3);
    const [values, slopes] = [knot.values, knot.slopes].map((rows) => {
      const image = rows.slice();
      for (let at = (2 * d + 1) * stride; at < image.length; at++) image[at] *= sign;
      for (const { axis, flip, shift } of axes) {
        for (let at = axis * stride; at < (axis + 1) * stride; at++) {
          image[at] = flip * (rows === knot.values ? image[at] - shift : image[at]);
          image[at + d * stride] *= flip;
        }
      }
      return image;
    });
    return { time: knot.time, values, slopes };
  }

  /** Adds the samples from `next` up to `end`, which lie between the two knots. */
  private record(last: Knot, now: Knot, radii: Float64Array, next: number, end: number, traces: Float64Array): void {
    const { dimension, width } = this;
    const { table, start, step, samples } = this.window;
    const [stride, count, span] = [radii.length, table.length / (dimension + 1), now.time - last.time];
    // In one call a Gaussian should travel about two widths, so that distant receivers can be passed over.
    const speed = Math.hypot(...Array.from({ length: dimension }, (_, axis) => now.slopes[axis * stride]));
    const chunk = Math.min(SAMPLES_A_CALL, 2 * Math.ceil(width / (speed * step)) || 2);
    const memory = wasmMemory();
    const { addStep } = memory.kernel<ReceiverExports>(wasm);
    memory.scoped(() => {
      const size = now.values.length;
      const lengths = [4 * size, 4 * chunk, (size / stride + 4) * chunk, 2 * count * chunk];
      const [ends, basis, work, out] = lengths.map((length) => memory.allocate(8 * length));
      const [reach, receivers] = [memory.put(radii), memory.put(table)];
      const { f64 } = memory;
      [last.values, last.slopes, now.values, now.slopes].forEach((rows, index) =>
        f64.set(rows, ends / 8 + index * size),
      );
      for (let first = next; first < end; first += chunk) {
        const taken = Math.min(chunk, end - first);
        const even = taken + (taken % 2);
        for (let sample = 0; sample < even; sample++) {
          const fraction = span > 0 ? (start + (first + sample) * step - last.time) / span : 1;
          const factors = hermiteFactors(Math.min(1, fraction), span);
          for (let row = 0; row < 4; row++) f64[basis / 8 + row * even + sample] = factors[row];
        }
        memory.view(out, 2 * count * even).fill(0);
        if (!addStep(dimension, stride, ends, reach, width, basis, even, receivers, count, work, out)) continue;
        for (let receiver = 0; receiver < count; receiver++) {
          const from = out / 8 + 2 * receiver * even;
          const to = 2 * (receiver * samples + first);
          for (let sample = 0; sample < taken; sample++) {
            traces[to + 2 * sample] += f64[from + sample];
            traces[to + 2 * sample + 1] += f64[from + even + sample];
          }
        }
      }
    });
  }
}
