// b, the first term that a fan leaves out, along some of its rays: b = T - C, as assembly/fan-correction.ts defines them.
import { type AxisMirror, jetRows, type Points, wasmMemory } from '@frozenwave/core';
import { wasm } from '../generated/fan-correction.js';
import { type Fan, type FanRay, fromFrame, launchRays } from '../launch/fan.js';
import { carryAcross, clearOfPlanes, isBesideKink, nodesAfterKinks } from './fan-reflections.js';
import { mirrorsOfKinks } from './paths.js';
import { stencilOf } from './stencil.js';

type CorrectionExports = Record<'setStencils' | 'surround' | 'correct', (...numbersAndAddresses: number[]) => void>;

/** The stencil's offset in time, in steps. That in angle is the same fraction of the whole time. */
const OFFSET = 1 / 32;
/** The test Gaussian has the width of a beam of this aperture at the end, so that T' is smooth over a step. */
const TEST_APERTURE = 0.25;
/** T starts from three nodes so many offsets apart. */
const START_GAP = 4;
/** Bytes for the kernel's series, with room to spare. */
const ARENA_BYTES = 2 ** 18;
/** Rays in one call: their stencils fill a bundle or two. */
const STENCILS = 16;

/**
 * For each ray T', and then C for the variants from `wanted[2 ray]` up to `wanted[2 ray + 1]`. The others are NaN. Times
 * must ascend.
 */
type Terms = (time: number, wanted: Float64Array) => Float64Array;

/** Sets the terms of each of `count` stencils that lies across a plane to Infinity. */
function markCrossings(
  terms: Float64Array,
  { count: all, coordinates }: Points,
  count: number,
  mirror: AxisMirror,
): void {
  const [first, each] = [mirror.axis * all, terms.length / count];
  for (let ray = 0; ray < count; ray++) {
    let [low, high] = [Infinity, -Infinity];
    for (let at = first + ray; at < first + all; at += count) {
      if (coordinates[at] < low) low = coordinates[at];
      if (coordinates[at] > high) high = coordinates[at];
    }
    if (low < high && mirror.cellOf(low) !== mirror.cellOf(high)) terms.fill(Infinity, ray * each, (ray + 1) * each);
  }
}

/** Launches a stencil round each ray. Its work space lies in the caller's scope of the memory. */
function stencilTerms(fan: Fan, list: readonly FanRay[], variants: readonly number[]): Terms {
  const { branch, frame, step, steps } = fan;
  const [d, count, directions] = [frame.origin.length, list.length, list.map(({ direction }) => direction)];
  const mirrors = mirrorsOfKinks(branch);
  const [timeOffset, angleOffset, sharpness] = [OFFSET * step, OFFSET / steps, 1 / (TEST_APERTURE * step * steps)];
  const stencil = stencilOf(frame.origin.map(() => 1));
  const { rays, densities } = launchRays(
    fan,
    stencil[0].flatMap(() => directions),
    stencil
      .slice(0, -1)
      .map((shifts) => Float64Array.from(shifts.flatMap((shift) => list.map(() => angleOffset * shift)))),
  );
  const { state, stride } = rays;
  // The points of the stencil that are later in time get a head start. Its centre is then one offset ahead of the clock.
  const starts = [0, 1, 2].map((offsets) => (rays.advance(offsets * timeOffset, { step }), state.slice()));
  for (let at = 0; at < state.length; at += count)
    state.set(starts[1 + stencil[d - 1][(at % stride) / count]].subarray(at, at + count), at);
  rays.time = 0;

  // Off the surface: a stencil in x, and then +- along each axis of p.
  const moves = stencil[0].map((_, point) => stencil.map((axis) => axis[point]));
  const none = frame.origin.map(() => 0);
  const away = [
    ...moves.map((move) => [...fromFrame(frame, move, 0).map((part) => part * timeOffset), ...none]),
    ...moves
      .slice(1, 1 + 2 * d)
      .map((move) => [...none, ...fromFrame(frame, move, d).map((part) => part * angleOffset)]),
  ];
  const all = stride + away.length * count;
  const points = { count: all, coordinates: new Float64Array(2 * d * all) };
  const centres = { count, coordinates: new Float64Array(d * count) };
  const [jets, amplitudes] = [new Float64Array(jetRows(2 * d, 2) * all), new Float64Array(jetRows(d, 2) * count)];
  const [memory, length] = [wasmMemory(), 2 * count * (1 + variants.length)];
  const kernel = memory.kernel<CorrectionExports>(wasm);
  const offSurface = away[0].flatMap((_, row) => away.map((point) => point[row]));
  const [movesAt, variantsAt, axes, inverse, densitiesAt] = [
    offSurface,
    variants,
    frame.axes,
    frame.inverse,
    densities,
  ].map((values) => memory.put(values));
  const [stateAt, pointsAt, jetsAt, amplitudesAt] = [state, points.coordinates, jets, amplitudes].map(
    ({ byteLength }) => memory.allocate(byteLength),
  );
  const [wantedAt, work, out] = [
    memory.allocate(16 * count),
    memory.allocate(ARENA_BYTES),
    memory.allocate(8 * length),
  ];

  return (time, wanted) => {
    rays.advance(time - timeOffset, { step });
    memory.f64.set(state, stateAt / 8);
    kernel.setStencils(d, count, sharpness, angleOffset, timeOffset, axes, inverse);
    kernel.surround(stateAt, movesAt, pointsAt);
    points.coordinates.set(memory.view(pointsAt, 2 * d * all));
    for (let axis = 0; axis < d; axis++)
      centres.coordinates.set(state.subarray(axis * stride, axis * stride + count), axis * count);
    branch.hamiltonian.evaluate(points, 2, jets);
    branch.amplitude.evaluate(centres, 2, amplitudes);
    memory.f64.set(jets, jetsAt / 8);
    memory.f64.set(amplitudes, amplitudesAt / 8);
    memory.f64.set(wanted, wantedAt / 8);
    kernel.correct(time, variants.length, variantsAt, wantedAt, densitiesAt, stateAt, jetsAt, amplitudesAt, work, out);
    const terms = memory.view(out, length).slice();
    for (const mirror of mirrors) markCrossings(terms, points, count, mirror);
    return terms;
  };
}

/** The terms at three early times, `gap` apart, and at each node after the source. */
interface TermsAlong {
  readonly early: readonly Float64Array[];
  readonly nodes: readonly Float64Array[];
  readonly gap: number;
  readonly step: number;
}

/** t b at the early time n = 0, 1, 2 if T(0) were 0. T' stands at `at`, and is a parabola through the early times. */
function earlyTimesB({ early, gap }: TermsAlong, at: number, variant: number, n: number): number {
  const [r1, r2, r3] = [early[0][at], early[1][at], early[2][at]];
  const risen =
    n === 0 ? (23 * r1 - 16 * r2 + 5 * r3) / 12 : n === 1 ? (7 * r1 - 2 * r2 + r3) / 3 : (9 * r1 + 3 * r3) / 4;
  return (n + 1) * gap * (gap * risen - early[n][at + 2 + 2 * variant]);
}

/** Writes T at each node, from T' at `at` in the terms. `rates` is work space. */
function transport(along: TermsAlong, at: number, rates: Float64Array, out: Float64Array): void {
  const { early, nodes, gap, step } = along;
  // At aperture 0 the fan is ray theory, whose b has no constant term at the source, by reciprocity. That fixes T(0).
  out[0] =
    (5 * earlyTimesB(along, at, 0, 0) - 8 * earlyTimesB(along, at, 0, 1) + 3 * earlyTimesB(along, at, 0, 2)) /
    (2 * gap);
  rates[0] = 3 * (early[0][at] - early[1][at]) + early[2][at];
  for (let n = 0; n < nodes.length; n++) rates[n + 1] = nodes[n][at] === Infinity ? rates[n] : nodes[n][at];
  for (let n = 1; n <= nodes.length; n++) {
    // The integral of the cubic through the four nearest nodes.
    const [end, inward] = [n === 1 ? 0 : n, n === 1 ? 1 : -1];
    const sum =
      n === 1 || n === nodes.length
        ? 9 * rates[end] + 19 * rates[end + inward] - 5 * rates[end + 2 * inward] + rates[end + 3 * inward]
        : 13 * (rates[n - 1] + rates[n]) - rates[n - 2] - rates[n + 1];
    out[n] = out[n - 1] + (step / 24) * sum;
  }
}

/** Writes t b = t (T - C) at each node. Near the source it is a parabola through the early times. */
function timesB(
  along: TermsAlong,
  at: number,
  variant: number,
  transported: Float64Array,
  kinks: readonly number[],
  out: Float64Array,
): void {
  const { nodes, gap, step } = along;
  const third = earlyTimesB(along, at, variant, 2);
  out[0] = 3 * (earlyTimesB(along, at, variant, 0) - earlyTimesB(along, at, variant, 1)) + third;
  for (let n = 1; n < out.length; n++) out[n] = n * step * (transported[n] - nodes[n - 1][at + 2 + 2 * variant]);
  carryAcross(out, kinks, ((third - out[0]) * step) / (3 * gap));
}

/** Copies values to every other place of `out`. NaN becomes 0. */
function interleave(values: Float64Array, out: Float64Array, first: number): void {
  for (let n = 0; n < values.length; n++) out[first + 2 * n] = values[n] || 0;
}

/** Writes t b for each ray and node to `out`, a list for each of `apertures`. */
function correctBundle(fan: Fan, list: readonly FanRay[], apertures: readonly number[], out: Float64Array[]): void {
  const [{ step, steps }, count, variants] = [fan, list.length, [0, ...apertures]];
  // C is needed only at the nodes from which b is interpolated, and round the reflections.
  const windows = list.map(({ window = [0, Infinity] }) => [window[0] - 2 * step, window[1] + 2 * step]);
  const last = Math.min(steps, Math.max(3, ...windows.map(([, until]) => Math.floor(until / step))));
  const termsAt = stencilTerms(fan, list, variants);
  const gap = START_GAP * OFFSET * step;
  const clear = clearOfPlanes(fan, 4 * gap);
  const earlyTermsAt = clear ? stencilTerms(clear, list, variants) : termsAt;
  const kinks = nodesAfterKinks(fan, list, last);
  const wanted = new Float64Array(2 * count);
  const wantedAt = (node: number): Float64Array => {
    for (let ray = 0; ray < count; ray++) {
      const isSeen = node * step >= windows[ray][0] && node * step <= windows[ray][1];
      wanted[2 * ray] = node > 0 ? 1 : 0;
      wanted[2 * ray + 1] = isSeen || isBesideKink(node, kinks[ray]) ? variants.length : 1;
    }
    return wanted;
  };
  const early = [1, 2, 3].map((n) => earlyTermsAt(n * gap, wantedAt(0)));
  const nodes = Array.from({ length: last }, (_, before) => termsAt((before + 1) * step, wantedAt(before + 1)));

  const along = { early, nodes, gap, step };
  const [transported, values] = [new Float64Array(last + 1), new Float64Array(last + 1)];
  for (let lane = 0; lane < 2 * count; lane++) {
    const [ray, part] = [lane >> 1, lane % 2];
    const at = 2 * ray * (1 + variants.length) + part;
    transport(along, at, values, transported);
    for (let variant = 1; variant < variants.length; variant++) {
      timesB(along, at, variant, transported, kinks[ray], values);
      interleave(values, out[variant - 1], 2 * ray * (steps + 1) + part);
    }
  }
}

/** For each of `apertures`, the complex t b at every node of every ray; 0 outside its window, and where it is lost. */
export function fanCorrections(fan: Fan, list: readonly FanRay[], apertures: readonly number[]): Float64Array[] {
  const length = 2 * (fan.steps + 1);
  const out = apertures.map(() => new Float64Array(length * list.length));
  for (let first = 0; first < list.length; first += STENCILS) {
    const parts = out.map((values) => values.subarray(first * length));
    wasmMemory().scoped(() => correctBundle(fan, list.slice(first, first + STENCILS), apertures, parts));
  }
  return out;
}
