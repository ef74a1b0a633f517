// Traces and snapshots from the stored rays of a fan. assembly/arrivals.ts gives the formula.
import { boundsOf, concatenate, evaluateAt, type Grid, gridPoints, type Points, wasmMemory } from '@frozenwave/core';
import { ADDED, AMPLITUDE, CORRECTION, NODE } from '../../assembly/lib/node-layout.js';
import { type Fan, pointsInFrame } from '../launch/fan.js';
import type { SourceSpectrum } from '../launch/spectrum.js';
import { type FanKernel, fanKernel, type FanNodes } from '../propagate/fan.js';
import { stepsByCell } from './fan-cells.js';
import { imagePoints } from './images.js';
import { fillSignalTable } from './signal-table.js';

/** Some points, each wanted at `samples` times that are `interval` apart. */
export interface View {
  readonly points: Points | Grid;
  readonly start: number;
  readonly interval: number;
  readonly samples: number;
}

/** The field is infinite at a source. Points within this many radians of it take its value at one radian. */
const ON_THE_SOURCE = 1e-4;

/** For each bin, its weight and that of the correction: 1 / omega in units of the mean, damped where b / omega is not small. */
function weightTable(
  { weights, firstBin, period, damping, meanFrequency }: SourceSpectrum,
  sizeOfB: number,
): Float64Array {
  const table = new Float64Array(2 * weights.length);
  for (let bin = 0; 2 * bin < weights.length; bin++) {
    const [re, im, frequency] = [weights[2 * bin], weights[2 * bin + 1], (2 * Math.PI * (firstBin + bin)) / period];
    const squared = frequency ** 2 + damping ** 2;
    const scale = meanFrequency / (squared * (1 + (sizeOfB ** 2 / squared) ** 2));
    table[4 * bin] = re;
    table[4 * bin + 1] = im;
    table[4 * bin + 2] = scale * (re * frequency + im * damping);
    table[4 * bin + 3] = scale * (im * frequency - re * damping);
  }
  return table;
}

function kernelPoints(
  { frame }: Fan,
  given: Points,
  amplitudes: Float64Array,
  sign: number,
  radian: number,
): Float64Array {
  const points = pointsInFrame(frame, given, 4);
  for (let point = 0, at = 0; point < given.count; point++, at += 4) {
    if (points[at] ** 2 + points[at + 1] ** 2 + points[at + 2] ** 2 < (ON_THE_SOURCE * radian) ** 2)
      points[at] = frame.origin.length > 1 ? radian : ON_THE_SOURCE * radian;
    points[at + 3] = amplitudes[point] > 0 ? (sign * amplitudes[point]) / (frame.amplitude * frame.volume) : 0;
  }
  return points;
}

/**
 * The nodes of one component of a system. Its amplitude is a f, and in place of t b stands what adds to that over omega t:
 * a (f t b - Lap f / (2 (aperture - i))).
 */
function componentPaths(
  { aperture, step, steps }: Fan,
  { paths, vectors }: FanNodes,
  component: number,
  meanFrequency: number,
): Float64Array {
  const [out, each] = [paths.slice(), vectors.length / (paths.length / NODE)];
  const [nearRe, nearIm] = [aperture, 1].map((part) => -part / (2 * (aperture * aperture + 1)));
  for (let node = 0, at = 0, from = 4 * component; at < out.length; node++, at += NODE, from += each) {
    const [aRe, aIm] = [paths[at + AMPLITUDE], paths[at + AMPLITUDE + 1]];
    const [bRe, bIm] = [paths[at + CORRECTION], paths[at + CORRECTION + 1]];
    const [fRe, fIm, bendRe, bendIm] = [vectors[from], vectors[from + 1], vectors[from + 2], vectors[from + 3]];
    // Where b is not small it says nothing, so it is damped.
    const radians = Math.max(1, meanFrequency * step * (node % (steps + 1)));
    const damping = 1 / (1 + ((bRe * bRe + bIm * bIm) / radians ** 2) ** 2);
    const re = damping * (fRe * bRe - fIm * bIm) + nearRe * bendRe - nearIm * bendIm;
    const im = damping * (fRe * bIm + fIm * bRe) + nearRe * bendIm + nearIm * bendRe;
    out[at + AMPLITUDE] = aRe * fRe - aIm * fIm;
    out[at + AMPLITUDE + 1] = aRe * fIm + aIm * fRe;
    out[at + CORRECTION] = aRe * re - aIm * im;
    out[at + CORRECTION + 1] = aRe * im + aIm * re;
  }
  return out;
}

type SummedFan = Fan & { readonly order: number; readonly sizeOfB: number };

/** The real values of each view, of shape [components, points, samples]. `sizeOfB` is the typical |b|. */
export function observeFan(
  fan: SummedFan,
  nodes: FanNodes,
  spectrum: SourceSpectrum,
  views: readonly View[],
): Float64Array[] {
  const { system } = fan.branch;
  if (!system) return observePaths(fan, nodes.paths, spectrum, views, fan.order - 1);
  const parts = Array.from({ length: system.components }, (_, component) =>
    observePaths(fan, componentPaths(fan, nodes, component, spectrum.meanFrequency), spectrum, views, ADDED),
  );
  return views.map((_, view) => concatenate(parts.map((values) => values[view])));
}

/** `correction` says what the nodes hold as that. */
function observePaths(
  fan: SummedFan,
  paths: Float64Array,
  spectrum: SourceSpectrum,
  views: readonly View[],
  correction: number,
): Float64Array[] {
  const { period, damping, firstBin, onset, end, reach, decay, tail, meanFrequency } = spectrum;
  const [table, bins] = [weightTable(spectrum, fan.sizeOfB), spectrum.weights.length / 2];
  const [rays, memory] = [paths.length / (NODE * (fan.steps + 1)), wasmMemory()];
  const observe = ({ points, start, interval, samples }: View, kernel: FanKernel): Float64Array => {
    const given = 'count' in points ? points : gridPoints(points);
    const [{ count }, amplitudes] = [given, evaluateAt(fan.branch.amplitude, given)];
    const size = samples > 1 ? Math.round(period / interval) : 1;
    const [unity, sums, out] = [16 * size, 32 * (bins + 2 + size), 8 * count * samples].map((bytes) =>
      memory.allocate(bytes),
    );
    memory.view(out, count * samples).fill(0);
    kernel.setView(start, interval, samples, size, unity, sums, out);
    const [from, until] = [start - end - tail, start + (samples - 1) * interval - onset + tail];
    for (const cell of stepsByCell(fan, kernel, { rays, target: boundsOf(given)!, from, until, reach })) {
      const images = kernelPoints(fan, imagePoints(cell.image, given), amplitudes, cell.image.sign, 1 / meanFrequency);
      const levels = 2 + Math.ceil(Math.log2(count));
      memory.scoped(() => {
        const [found, list] = [memory.allocate(48 * cell.count), memory.allocate(4 * cell.count * levels)];
        kernel.sumArrivals(memory.put(images), count, cell.steps, cell.count, found, list);
      });
    }
    return memory.view(out, count * samples).slice();
  };
  return memory.scoped(() => {
    const kernel = fanKernel(fan, rays, memory.put(paths));
    const weights = memory.put(table);
    const window = [onset - tail, end + tail, onset, period, damping, meanFrequency];
    kernel.setSpectrum(reach, decay, ...window, firstBin, firstBin + bins, correction, weights);
    kernel.setSignalTable(0, 0, 0, 0);
    const times = views.flatMap(({ start, samples }) => (samples === 1 ? [start] : []));
    // Arrivals come from whole steps, within the fan's own time.
    const [from, until] = [
      Math.max(-end - tail, -Math.max(...times)),
      Math.min(tail - onset, fan.step * fan.steps - Math.min(...times)),
    ];
    if (from < until) fillSignalTable(kernel, spectrum, weights, from - fan.step, until + fan.step);
    return views.map((view) => memory.scoped(() => observe(view, kernel)));
  });
}
