// b, the first term that a fan leaves out, along some of its rays: b = T - C, as assembly/fan-correction.ts defines them.
import { evaluateAt, wasmMemory } from '@frozenwave/core';
import { wasm } from '../generated/fan-correction.js';
import { type Fan, type FanRay, fromFrame, launchRays } from '../launch/fan.js';
import { carryAcross, clearOfPlanes, isBesideKink, nodesAfterKinks } from './fan-reflections.js';
import { mirrorsOfKinks } from './paths.js';
import { around, stencilOf } from './stencil.js';

interface CorrectionExports {
  readonly correct: (...numbersAndAddresses: number[]) => void;
}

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

/** For each ray T', and C for the range of variants that is `wanted`. The others are NaN. Times must ascend. */
type Terms = (time: number, wanted: (ray: number) => readonly [number, number]) => Float64Array;

/** Launches a stencil round each ray. The terms of one that lies across a plane are Infinity. */
function stencilTerms(fan: Fan, list: readonly FanRay[], variants: readonly number[]): Terms {
  const { branch, frame, step, steps } = fan;
  const [d, count, directions] = [frame.origin.length, list.length, list.map(({ direction }) => direction)];
  const mirrors = mirrorsOfKinks(branch);
  const [timeOffset, angleOffset] = [OFFSET * step, OFFSET / steps];
  const stencil = stencilOf(frame.origin.map(() => 1));
  const shift = (axis: number, ray: number): number => stencil[axis][Math.floor(ray / count)];
  const { rays, densities } = launchRays(
    fan,
    stencil[0].flatMap(() => directions),
    (angle, ray) => angleOffset * shift(angle, ray),
  );
  const { state, stride } = rays;
  // The points of the stencil that are later in time get a head start. Its centre is then one offset ahead of the clock.
  const starts = [0, 1, 2].map((offsets) => (rays.advance(offsets * timeOffset, { step }), state.slice()));
  state.forEach((_, i) => (state[i] = starts[1 + shift(d - 1, i % stride)][i]));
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
  const offSurface = away[0].map((_, row) => away.map((point) => point[row]));
  const all = stride + away.length * count;
  const points = { count: all, coordinates: new Float64Array(2 * d * all) };
  const memory = wasmMemory();
  const { correct } = memory.kernel<CorrectionExports>(wasm);

  return (time, wanted) => {
    rays.advance(time - timeOffset, { step });
    const near = around(offSurface, state, count, stride);
    for (let row = 0; row < 2 * d; row++) {
      points.coordinates.set(rays.row(row), row * all);
      points.coordinates.set(near.coordinates.subarray(row * near.count, (row + 1) * near.count), row * all + stride);
    }
    const jets = [
      evaluateAt(branch.hamiltonian, points, 2),
      evaluateAt(
        branch.amplitude,
        around(
          none.map(() => [0]),
          state,
          count,
          stride,
        ),
        2,
      ),
    ];
    const terms = memory.scoped(() => {
      const inputs = [
        variants,
        list.flatMap((_, ray) => wanted(ray)),
        frame.axes,
        frame.inverse,
        densities,
        state,
        ...jets,
      ].map((values) => memory.put(values));
      const length = 2 * count * (1 + variants.length);
      const [work, result] = [memory.allocate(ARENA_BYTES), memory.allocate(8 * length)];
      memory.view(result, length).fill(NaN);
      correct(
        d,
        count,
        time,
        1 / (TEST_APERTURE * step * steps),
        angleOffset,
        timeOffset,
        variants.length,
        ...inputs,
        work,
        result,
      );
      return memory.view(result, length).slice();
    });
    const each = terms.length / count;
    for (const mirror of mirrors) {
      const row = points.coordinates.subarray(mirror.axis * all, (mirror.axis + 1) * all);
      for (let at = count; at < all; at++)
        if (mirror.cellOf(row[at]) !== mirror.cellOf(row[at % count]))
          terms.fill(Infinity, (at % count) * each, ((at % count) + 1) * each);
    }
    return terms;
  };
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
  const isWanted = (ray: number, node: number): boolean =>
    (node * step >= windows[ray][0] && node * step <= windows[ray][1]) || isBesideKink(node, kinks[ray]);
  const early = [1, 2, 3].map((n) => earlyTermsAt(n * gap, (ray) => [0, isWanted(ray, 0) ? variants.length : 1]));
  const nodes = Array.from({ length: last }, (_, before) =>
    termsAt((before + 1) * step, (ray) => [1, isWanted(ray, before + 1) ? variants.length : 0]),
  );

  const series = apertures.map(() => new Float64Array(last + 1));
  const rates = new Float64Array(steps + 1);
  for (let lane = 0; lane < 2 * count; lane++) {
    const [ray, part] = [lane >> 1, lane % 2];
    const at = 2 * ray * (1 + variants.length) + part;
    // Near the source, T' and t b are parabolas through the early nodes.
    const [r1, r2, r3] = early.map((terms) => terms[at]);
    const risen = [(23 * r1 - 16 * r2 + 5 * r3) / 12, (7 * r1 - 2 * r2 + r3) / 3, (9 * r1 + 3 * r3) / 4];
    const timesB = (variant: number): number[] =>
      early.map((terms, n) => (n + 1) * gap * (gap * risen[n] - terms[at + 2 + 2 * variant]));
    // At aperture 0 the fan is ray theory, whose b has no constant term at the source, by reciprocity. That fixes T(0).
    const [b1, b2, b3] = timesB(0);
    let transported = (5 * b1 - 8 * b2 + 3 * b3) / (2 * gap);
    rates[0] = 3 * (r1 - r2) + r3;
    nodes.forEach((terms, node) => (rates[node + 1] = terms[at] === Infinity ? rates[node] : terms[at]));
    for (let n = 1; n <= last; n++) {
      // The integral of the cubic through the four nearest nodes.
      const [end, inward] = n === 1 ? [0, 1] : [n, -1];
      const oneSided =
        9 * rates[end] + 19 * rates[end + inward] - 5 * rates[end + 2 * inward] + rates[end + 3 * inward];
      transported +=
        (step / 24) * (n === 1 || n === last ? oneSided : 13 * (rates[n - 1] + rates[n]) - rates[n - 2] - rates[n + 1]);
      for (let variant = 0; variant < apertures.length; variant++)
        series[variant][n] = n * step * (transported - nodes[n - 1][at + 4 + 2 * variant]);
    }
    series.forEach((values, variant) => {
      const [first, second, third] = timesB(1 + variant);
      values[0] = 3 * (first - second) + third;
      carryAcross(values, kinks[ray], ((third - values[0]) * step) / (3 * gap));
      for (let n = 0; n <= last; n++) out[variant][2 * (ray * (steps + 1) + n) + part] = values[n] || 0;
    });
  }
}

/** For each of `apertures`, the complex t b at every node of every ray; 0 outside its window, and where it is lost. */
export function fanCorrections(fan: Fan, list: readonly FanRay[], apertures: readonly number[]): Float64Array[] {
  const length = 2 * (fan.steps + 1);
  const out = apertures.map(() => new Float64Array(length * list.length));
  for (let first = 0; first < list.length; first += STENCILS)
    correctBundle(
      fan,
      list.slice(first, first + STENCILS),
      apertures,
      out.map((values) => values.subarray(first * length)),
    );
  return out;
}
