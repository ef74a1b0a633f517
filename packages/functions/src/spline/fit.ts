import {
  brief,
  LimitError,
  LIMITS,
  product,
  rangeOf,
  sharedFloat64,
  type SmoothFunction,
  wasmMemory,
} from '@frozenwave/core';
import { constantFunction } from '../formula/graph-function.js';
import { wasm } from '../generated/filter.js';
import { newId } from '../portable.js';
import { type JumpRule, limitNearJumps } from './jumps.js';
import { splineFromData } from './spline.js';

/** Finite samples in C order, with sample (0, 0) at `origin`. */
interface SplineSamples {
  readonly values: ArrayLike<number>;
  readonly shape: readonly number[];
  readonly spacing: readonly number[];
  readonly origin: readonly number[];
  /** The standard deviation of a Gaussian to convolve with, or 0. */
  readonly smooth: number;
  /** Whether it must stay above zero. */
  readonly positive?: boolean;
}

interface FilterExports {
  readonly filter: (...sizesAndAddresses: number[]) => void;
}

/** How far the Gaussian reaches, in standard deviations. */
const REACH = 6;
/** With this many nodes to a standard deviation the spline is within 1e-7 of the contrast, so more are dropped. */
const NODES_PER_DEVIATION = 5;
/** Nodes past the edge over which the interpolant's ringing, which falls as 0.43^n, dies away. */
const RINGING = 10;
/** Equal coefficients at each end, which make the spline constant from there on. */
const FLAT = 6;
/** A step of less than this fraction of the range of the samples is no jump. */
const LEAST_JUMP = 1e-3;
/** Smoothed by this many samples, a jump overshoots by under 1e-3 of itself, and is left to the interpolant. */
const SMOOTH_ENOUGH = 1;
/** Below this ratio of the greatest sample to the least, no overshoot of 12 % reaches zero. */
const RISKY_CONTRAST = 8;
/** Numbers that go through the kernel at once. */
const SLAB = 2 ** 16;

/** Where the nodes of one axis lie, counted in samples: at first, first + stride, ... */
interface AxisPlan {
  readonly length: number;
  readonly deviation: number;
  readonly radius: number;
  readonly first: number;
  readonly stride: number;
  readonly nodes: number;
}

function planAxis(length: number, deviation: number): AxisPlan {
  if (length === 1) return { length, deviation: 0, radius: 0, first: 0, stride: 1, nodes: 1 };
  const radius = Math.ceil(REACH * deviation - 1e-9);
  const stride = Math.max(1, Math.floor(deviation / NODES_PER_DEVIATION + 1e-9));
  const margin = Math.max(Math.ceil(radius / stride), RINGING) + FLAT;
  return {
    length,
    deviation,
    radius,
    first: -margin * stride,
    stride,
    nodes: Math.ceil((length - 1) / stride) + 1 + 2 * margin,
  };
}

function gaussianTaps({ radius, deviation }: AxisPlan): { taps: Float64Array; tails: Float64Array } {
  const taps = new Float64Array(2 * radius + 1);
  const tails = new Float64Array(2 * radius + 2);
  for (let j = 0; j < taps.length; j++) {
    taps[j] = j === radius ? 1 : Math.exp(-(((j - radius) / deviation) ** 2) / 2);
    tails[j + 1] = tails[j] + taps[j];
  }
  const total = tails[taps.length];
  return { taps: taps.map((tap) => tap / total), tails: tails.map((tail) => tail / total) };
}

/** Filters along the last axis, and makes it the first. */
function filterLastAxis(values: Float64Array, plan: AxisPlan, out: Float64Array): void {
  const { length, nodes, first, stride, radius } = plan;
  const lines = values.length / length;
  const slab = Math.min(lines, 8 * Math.ceil(SLAB / 8 / Math.max(length, nodes)));
  const { taps, tails } = gaussianTaps(plan);
  const sizes = [slab * length, 8 * length, 8 * nodes, slab * nodes].map((size) => 8 * size);
  const memory = wasmMemory(sizes.reduce((total, size) => total + size, 2 * taps.byteLength));
  const { filter } = memory.kernel<FilterExports>(wasm);
  memory.scoped(() => {
    const addresses = [memory.put(taps), memory.put(tails), ...sizes.map((size) => memory.allocate(size))];
    const [, , samples, , , filtered] = addresses;
    for (let line = 0; line < lines; line += slab) {
      const count = Math.min(slab, lines - line);
      memory.f64.set(values.subarray(line * length, (line + count) * length), samples / 8);
      filter(count, length, nodes, first, stride, radius, FLAT, ...addresses);
      for (let node = 0; node < nodes; node++)
        out.set(memory.view(filtered + 8 * count * node, count), node * lines + line);
    }
  });
}

/** Limits what `filterLastAxis` made of `values`. Tells whether they have a jump. */
function limitLastAxis(values: Float64Array, plan: AxisPlan, rule: JumpRule, out: Float64Array): boolean {
  const { length, nodes, first } = plan;
  const lines = values.length / length;
  const { taps } = gaussianTaps(plan);
  let found = false;
  for (let line = 0; line < lines; line++)
    limitNearJumps(values.subarray(line * length, (line + 1) * length), taps, rule, (place, coefficient) => {
      found = true;
      if (place >= first && place < first + nodes) out[(place - first) * lines + line] = coefficient;
    });
  return found;
}

function checkSize(plans: readonly AxisPlan[], key: string): void {
  const padded = product(plans.map(({ length, nodes }) => Math.max(length, nodes)));
  const longest = Math.max(...plans.map(({ length, radius }) => length + 2 * radius));
  if (padded > 1.5 * LIMITS.gridPoints || longest > LIMITS.gridPoints / 16)
    throw new LimitError(
      key,
      `needs ${brief(padded)} points with its margins, ${brief(longest)} along one axis, which is past the limit. ` +
        'Use a coarser model, or less `smooth`.',
    );
}

/**
 * The quintic B-spline through the samples, which continue by their edge values and are then smoothed.
 * It has four continuous derivatives everywhere, and is constant along an axis with one sample. Near a jump it passes
 * beside the samples instead, and then it nowhere leaves their range.
 */
export function splineFunction(samples: SplineSamples, key: string): SmoothFunction {
  const { values, shape, spacing, origin, smooth, positive = false } = samples;
  const plans = shape.map((length, axis) => planAxis(length, smooth / spacing[axis]));
  checkSize(plans, key);
  let coefficients = values instanceof Float64Array ? (values as Float64Array) : new Float64Array(values);
  const [least, greatest] = rangeOf(coefficients);
  if (least === greatest) return constantFunction(shape.length, least);

  const active = plans.filter((plan) => plan.length > 1);
  const rule = {
    least: LEAST_JUMP * (greatest - least),
    positive: positive && least > 0 && greatest > RISKY_CONTRAST * least,
  };
  let jumps = false;
  for (const plan of active.toReversed()) {
    const size = (coefficients.length / plan.length) * plan.nodes;
    const out = plan === active[0] ? sharedFloat64(size) : new Float64Array(size);
    filterLastAxis(coefficients, plan, out);
    if (plan.deviation < SMOOTH_ENOUGH && limitLastAxis(coefficients, plan, rule, out)) jumps = true;
    coefficients = out;
  }
  // A B-spline stays within the range of its coefficients.
  if (jumps || (rule.positive && rangeOf(coefficients)[0] < least / 2))
    for (let i = 0; i < coefficients.length; i++)
      coefficients[i] = Math.max(least, Math.min(greatest, coefficients[i]));
  return splineFromData({
    kind: 'frozenwave.spline',
    id: newId(),
    origin: plans.map(({ first }, axis) => origin[axis] + first * spacing[axis]),
    spacing: plans.map(({ stride }, axis) => stride * spacing[axis]),
    shape: plans.map(({ nodes }) => nodes),
    coefficients,
  });
}
