// The field of a fan, in the source's frame. A ray arrives at the point x at each time t at which P.(x - Q) = 0, with
//   a chi(T) (1 + b / omega) exp(i omega tau),   tau = t (1 + i T / (2 k)),   T = |x - Q|^2 / t^2,
// where k is the aperture. In a constant medium tau runs along Sommerfeld's contour as the ray turns away from x, and
//   chi = 1 - i T / (2 (k - i))   in 3-D, and that over sqrt(1 + T / (4 k (k - i))) in 2-D,
// is the contour's own measure. So there the sum is exact, however near the source.
import { complex, get, inverse, minus, plus, real, scaled, set, times } from '../../core/assembly/lib/complex';
import { exp, phasor } from '../../core/assembly/lib/elementary';
import { transform } from './lib/fft';
import { ADDED, AMPLITUDE, CORRECTION, NODE, POSITION, RATE, SLOWNESS } from './lib/node-layout';
import { aperture, d, dot, firstTime, nodeCount, paths, step } from './parts/fan';
import { isInSignalTable, signalAt } from './parts/signal-table';
export { passBalls, setBalls } from './parts/balls';
export { farthest, setSearch, sortSteps } from './parts/cells';
export { fillSignalRow, setSignalTable } from './parts/signal-table';
export { setFan, storeNodes, storePlanningNodes } from './parts/fan';

/** Points that share one list of ray segments. */
const LEAF = 8;
/** A point is three coordinates, and the factor m(x) / m(source), with the sign of its image. */
const POINT_BYTES: usize = 32;
const ARRIVAL_BYTES: usize = 48;

// See `setSpectrum`.
let reach = 0.0, decay = 0.0, lead = 0.0, lag = 0.0, onset = 0.0, period = 0.0, damping = 0.0, meanFrequency = 0.0;
let firstBin = 0, endBin = 0, corrected = 0;
let weights: usize = 0;
/** 1 / meanFrequency, 1 / (2 k) and 1 / (k - i). */
let overMean = 0.0, halfOverAperture = 0.0, overShifted = f64x2(0, 0);
// See `setView`.
let startTime = 0.0, sampleStep = 0.0, samples = 0, length = 0;
let roots: usize = 0, sums: usize = 0, arrivals: usize = 0, allPoints: usize = 0, values: usize = 0;

@inline function re(z: v128): f64 { return f64x2.extract_lane(z, 0); }
@inline function im(z: v128): f64 { return f64x2.extract_lane(z, 1); }
@inline function complexExp(z: v128): v128 { return f64x2.mul(exp(f64x2.splat(re(z))), phasor(im(z))); }
/** exp(z) - 1, to 1e-4 of itself for the |z| < 0.57 of a damped b. */
@inline function expLessOne(z: v128): v128 {
  const square = times(z, z), high = plus(plus(complex(1.0 / 24), scaled(z, 1.0 / 120)), scaled(square, 1.0 / 720));
  return plus(z, times(square, plus(plus(complex(0.5), scaled(z, 1.0 / 6)), times(square, high))));
}
/** exp(i omega tau) */
@inline function delay(omega: v128, tau: v128): v128 { return complexExp(times(complex(-im(omega), re(omega)), tau)); }

/**
 * Arrivals count up to Im tau = `mostDelay`, and up to omega Im tau = `mostDecay`. Each reaches from `before` to `after`
 * its time. The wavelet starts at `start`. Bin n has omega = 2 pi n / `span` + i `shift`, and two weights: for a, and for a b.
 */
export function setSpectrum(
  mostDelay: f64, mostDecay: f64, before: f64, after: f64, start: f64, span: f64, shift: f64, mean: f64,
  first: i32, end: i32, correction: i32, table: usize,
): void {
  reach = mostDelay; decay = mostDecay; lead = before; lag = after; onset = start; period = span; damping = shift; meanFrequency = mean;
  firstBin = first; endBin = end; corrected = correction; weights = table;
  overMean = 1 / mean; halfOverAperture = 0.5 / aperture; overShifted = inverse(complex(aperture, -1));
}

/** P.(x - Q) at a node, and its rate of change. */
@inline function ahead(node: usize, point: usize, rate: bool): f64 {
  const from = rate ? SLOWNESS + RATE : SLOWNESS;
  return real(node, from) * (real(point, 0) - real(node, POSITION)) + real(node, from + 1) * (real(point, 1) - real(node, POSITION + 1)) +
    real(node, from + 2) * (real(point, 2) - real(node, POSITION + 2)) - (rate ? 1 : 0);
}

/** A cubic through the four nodes from `node` on, at the fraction s of the middle step. */
@inline function lagrange(node: usize, s: f64): v128 {
  const outer = s * (s - 1) * (1.0 / 6), inner = ((s + 1) * (s - 2)) / 2;
  return plus(
    plus(scaled(v128.load(node), outer * (2 - s)), scaled(v128.load(node + 8 * NODE), inner * (s - 1))),
    plus(scaled(v128.load(node + 16 * NODE), -inner * s), scaled(v128.load(node + 24 * NODE), outer * (s + 1))),
  );
}

/** Writes tau, a chi, and that times exp(b / mean frequency) - 1, if the ray arrives in the step from this node. */
@inline function arrive(index: i32, point: usize, out: usize): bool {
  const node = paths + <usize>index * 8 * NODE, next = node + 8 * NODE;
  const before = ahead(node, point, false), after = ahead(next, point, false);
  if (!(before > 0 && after <= 0)) return false;
  // One step of Newton's method on the cubic. The phase is stationary there, so that is enough.
  const guess = before / (before - after), first = step * ahead(node, point, true) + before - after, last = step * ahead(next, point, true) + before - after;
  const bulge = first * (1 - guess) - last * guess;
  const newton = guess - (guess * (1 - guess) * bulge) / (after - before + (1 - 2 * guess) * bulge - guess * (1 - guess) * (first + last));
  const s = newton >= 0 && newton <= 1 ? newton : guess, r = 1 - s;
  const toEnd = s * s * (1 + 2 * r), byFirst = step * s * r * r, byLast = -step * s * s * r;
  const count = <i32>(<u32>index % <u32>nodeCount), time = firstTime + (count + s) * step, overTime = 1 / time;
  let squared = 0.0, phase = time;
  for (let axis = 0; axis < d; axis++) {
    const from = complex(real(node, POSITION + axis), real(node, SLOWNESS + axis)), to = complex(real(next, POSITION + axis), real(next, SLOWNESS + axis));
    const rates = plus(scaled(complex(real(node, POSITION + RATE + axis), real(node, SLOWNESS + RATE + axis)), byFirst), scaled(complex(real(next, POSITION + RATE + axis), real(next, SLOWNESS + RATE + axis)), byLast));
    const here = plus(plus(from, scaled(minus(to, from), toEnd)), rates), offset = real(point, axis) - re(here);
    squared += offset * offset;
    phase += offset * im(here);
  }
  const tangent = d == 1 ? 0 : squared * overTime * overTime, width = time * tangent * halfOverAperture;
  if (!(width < reach)) return false;

  const start = max(0, min(count - 1, nodeCount - 4)), nodes = node - <usize>(count - start) * 8 * NODE, place = s + (count - start - 1);
  const turned = scaled(overShifted, tangent);
  let chi = complex(1 + im(turned) / 2, -re(turned) / 2);
  if (d == 2) {
    const z = plus(complex(1), scaled(turned, halfOverAperture / 2)), size = Math.sqrt(re(z) * re(z) + im(z) * im(z));
    chi = times(chi, scaled(complex(re(z) + size, -im(z)), 1 / (size * Math.sqrt(2 * (re(z) + size)))));
  }
  let amplitude = times(lagrange(nodes + 8 * AMPLITUDE, place), chi);
  if (corrected == ADDED) {
    const added = times(scaled(lagrange(nodes + 8 * CORRECTION, place), overTime * overMean), chi);
    set(out, 2, added);
    // The sum divides by a, which is 0 at a node of the pattern.
    if (re(amplitude) == 0 && im(amplitude) == 0) amplitude = scaled(added, f64.EPSILON);
    if (re(amplitude) == 0 && im(amplitude) == 0) return false;
  } else if (corrected) {
    // Where b is not small it says nothing, so it is damped.
    const b = scaled(lagrange(nodes + 8 * CORRECTION, place), overTime * overMean), size = re(b) * re(b) + im(b) * im(b);
    set(out, 2, times(amplitude, expLessOne(scaled(b, 1 / (1 + size * size)))));
  }
  set(out, 0, complex(phase, width));
  set(out, 1, amplitude);
  return re(amplitude) == re(amplitude);
}

/** In a constant medium the sum at z = omega |x| is a multiple of this: exp(iz) / z, or Hankel's H0(z) by its series. */
function constantMedium(z: v128): v128 {
  if (d == 3) return times(delay(z, complex(1)), inverse(z));
  const square = scaled(times(z, z), -0.25);
  let term = complex(1), bessel = term, rest = complex(0), harmonic = 0.0;
  for (let n = 1; n < 24; n++) {
    term = scaled(times(term, square), 1.0 / (n * n));
    harmonic += 1.0 / n;
    bessel = plus(bessel, term);
    rest = plus(rest, scaled(term, harmonic));
  }
  const eulerGamma = 0.5772156649015329;
  return minus(times(bessel, complex(0.5 * Math.log((re(z) * re(z) + im(z) * im(z)) / 4) + eulerGamma, Math.atan2(im(z), re(z)) - Math.PI / 2)), rest);
}

/** Adds the arrivals' terms to `bins` bins, `gap` apart from `omega` on. Each bin has a sum for a, and one for a b. */
@inline function addArrivals(withB: bool, end: usize, omega: v128, gap: f64, bins: i32, out: usize): void {
  for (let arrival = arrivals; arrival < end; arrival += ARRIVAL_BYTES) {
    const tau = minus(get(arrival, 0), complex(startTime)), ratio = delay(complex(gap), tau), twice = times(ratio, ratio);
    const a = get(arrival, 1), b = withB ? times(get(arrival, 2), inverse(a)) : a;
    let even = times(a, delay(omega, tau)), odd = times(even, ratio);
    const last = out + (<usize>max<f64>(0, min<f64>(bins, (decay / im(tau) - re(omega)) / gap + 1)) << 5);
    for (let at = out; at < last; at += 64, even = times(even, twice), odd = times(odd, twice)) {
      set(at, 0, plus(get(at, 0), even));
      set(at, 2, plus(get(at, 2), odd));
      if (withB) { set(at, 1, plus(get(at, 1), times(even, b))); set(at, 3, plus(get(at, 3), times(odd, b))); }
    }
  }
}

function sumSpectrum(end: usize, omega: v128, gap: f64, bins: i32, out: usize): void {
  memory.fill(out, 0, <usize>(bins + 1) << 5);
  if (corrected) addArrivals(true, end, omega, gap, bins, out);
  else addArrivals(false, end, omega, gap, bins, out);
}

const AT_FLOOR = memory.data(64, 16);

/** The frequency below which the beams are wider than the fan: omega |x| = 3 k. */
@inline function floorAt(distance: f64): f64 { return d > 1 ? (3 * aperture) / distance : 0; }

/**
 * Below the floor the spectrum goes on as in a constant medium. Writes that over the beams' `sums`, or with `asChange`,
 * what it changes in them.
 */
function continueBelowFloor(end: usize, distance: f64, first: i32, bins: i32, gap: f64, asChange: bool): void {
  const floor = complex(floorAt(distance), damping), kept = asChange ? -1.0 : 0.0;
  sumSpectrum(end, floor, gap, 1, AT_FLOOR);
  const scale = times(get(AT_FLOOR, 0), inverse(times(constantMedium(scaled(floor, distance)), delay(floor, complex(-startTime)))));
  for (let bin = 0; bin < bins && (first + bin) * gap < re(floor); bin++) {
    const omega = complex((first + bin) * gap, damping), continued = times(constantMedium(scaled(omega, distance)), delay(omega, complex(-startTime)));
    set(sums, 2 * bin, plus(times(scale, continued), scaled(get(sums, 2 * bin), kept)));
    set(sums, 2 * bin + 1, scaled(get(sums, 2 * bin + 1), kept));
  }
}

/** A bin's `sums` times the weights of the spectrum's bin n. */
@inline function weighted(bin: i32, n: i32): v128 {
  const weight = weights + (<usize>(n - firstBin) << 5);
  return plus(times(get(sums, 2 * bin), get(weight, 0)), times(get(sums, 2 * bin + 1), get(weight, 1)));
}

/** A snapshot's value at this distance from the source, from the table. */
function tabulatedValue(end: usize, distance: f64): f64 {
  let sum = complex(0);
  for (let arrival = arrivals; arrival < end; arrival += ARRIVAL_BYTES)
    sum = plus(sum, signalAt(minus(get(arrival, 0), complex(startTime)), get(arrival, 1), get(arrival, 2), corrected != 0));
  const gap = (2 * Math.PI) / period, low = <i32>min<f64>(endBin, Math.ceil(floorAt(distance) / gap)) - firstBin;
  if (low <= 0) return re(sum);
  sumSpectrum(end, complex(firstBin * gap, damping), gap, low, sums);
  continueBelowFloor(end, distance, firstBin, low, gap, true);
  for (let bin = 0; bin < low; bin++) sum = plus(sum, weighted(bin, firstBin + bin));
  return re(sum);
}

/** The wave gets to no point of the view whose travel time is longer than this. */
@inline function longestTravel(): f64 {
  return startTime + (samples - 1) * sampleStep + Math.PI / meanFrequency - onset;
}

/** Adds to the samples of one point, from its arrivals up to `end`. */
function observe(point: usize, end: usize): void {
  let bounds = f64x2.splat(Infinity), causal = Infinity;
  for (let arrival = arrivals; arrival < end; arrival += ARRIVAL_BYTES) {
    const time = real(arrival, 0), sum = time + real(arrival, 1);
    bounds = f64x2.pmin(bounds, complex(time, -time));
    if (sum < causal) causal = sum;
  }
  // Re tau + Im tau is never less than the travel time, and equals it on the ray through the point. Before that, the
  // other arrivals would only cancel.
  if (!(onset < startTime + (samples - 1) * sampleStep && causal < longestTravel())) return;
  const earliest = re(bounds), latest = -im(bounds);
  const from = <i32>Math.ceil(max<f64>(0, (earliest + lead - startTime) / sampleStep)), to = <i32>Math.floor(min<f64>(samples - 1, (latest + lag - startTime) / sampleStep));
  if (to < from) return;
  const out = values + ((point - allPoints) / POINT_BYTES) * (<usize>samples << 3), distance = Math.sqrt(dot(point, point));
  if (samples == 1 && isInSignalTable(earliest - startTime, latest - startTime))
    return store<f64>(out, real(out, 0) + real(point, 3) * tabulatedValue(end, distance));

  // Every nth bin is enough, as long as the period keeps the copies of the signal off those samples.
  const needed = max(latest + lag - startTime - from * sampleStep, startTime + to * sampleStep - earliest - lead);
  let every = 1;
  while (2 * every * needed <= period && (samples == 1 || 2 * every < length)) every *= 2;
  const first = (firstBin + every - 1) / every, bins = (endBin + every - 1) / every - first, gap = (2 * Math.PI * every) / period;
  if (bins <= 0) return;
  sumSpectrum(end, complex(first * gap, damping), gap, bins, sums);
  if (first * gap < floorAt(distance)) continueBelowFloor(end, distance, first, bins, gap, false);

  const size = samples == 1 ? 1 : length / every, folded = sums + (<usize>(endBin - firstBin + 2) << 5);
  memory.fill(folded, 0, <usize>size << 4);
  for (let bin = 0; bin < bins; bin++) {
    const at = (first + bin) & (size - 1);
    set(folded, at, plus(get(folded, at), weighted(bin, (first + bin) * every)));
  }
  const signal = transform(folded, folded + (<usize>size << 4), size, 16, roots, length), growth = Math.exp(damping * sampleStep);
  for (let sample = from, scale = every * real(point, 3) * Math.exp(damping * sampleStep * from); sample <= to; sample++, scale *= growth)
    store<f64>(out + (<usize>sample << 3), real(out, sample) + scale * re(get(signal, sample & (size - 1))));
}

const BOX = memory.data(48, 16);

/** How much `ahead` differs between the centre of BOX and its corners. */
@inline function leeway(node: usize): f64 {
  return real(BOX, 3) * abs(real(node, SLOWNESS)) + real(BOX, 4) * abs(real(node, SLOWNESS + 1)) + real(BOX, 5) * abs(real(node, SLOWNESS + 2));
}

/** Whether the step from this node, its ray's `count`th, may arrive anywhere in BOX, which holds a centre and half the sides. */
@inline function reachesBox(index: i32, count: i32): bool {
  const node = paths + <usize>index * 8 * NODE, next = node + 8 * NODE;
  if (!(ahead(node, BOX, false) + leeway(node) > 0 && ahead(next, BOX, false) <= leeway(next))) return false;
  let squared = 0.0;
  for (let axis = 0; axis < d; axis++) {
    const from = real(node, POSITION + axis), to = real(next, POSITION + axis), chord = to - from;
    // A cubic strays from its chord by less than this.
    const bulge = (abs(step * real(node, POSITION + RATE + axis) - chord) + abs(step * real(next, POSITION + RATE + axis) - chord)) / 4;
    const gap = abs(real(BOX, axis) - (from + to) / 2) - real(BOX, 3 + axis) - abs(chord) / 2 - bulge;
    squared += (gap * (gap + abs(gap))) / 2;
  }
  return squared <= 2 * aperture * reach * (firstTime + (count + 1) * step);
}

/** Halves the points, and keeps for each half those of the steps from `list` to `end` that may reach its box. */
function descend(points: usize, count: i32, list: usize, end: usize): void {
  for (let axis = 0; axis < 3; axis++) {
    let low = Infinity, high = -Infinity;
    for (let point = 0; point < count; point++) { low = min(low, real(points, 4 * point + axis)); high = max(high, real(points, 4 * point + axis)); }
    store<f64>(BOX + 8 * axis, (low + high) / 2);
    store<f64>(BOX + 8 * axis, (high - low) / 2, 24);
  }
  let kept = end, soonest = nodeCount;
  for (let at = list; at < end; at += 4) {
    const count = <i32>(load<u32>(at) % <u32>nodeCount);
    if (!reachesBox(load<i32>(at), count)) continue;
    soonest = min(soonest, count);
    store<i32>(kept, load<i32>(at));
    kept += 4;
  }
  if (kept == end || soonest * step > longestTravel()) return;
  if (count > LEAF) {
    descend(points, count / 2, end, kept);
    descend(points + <usize>(count / 2) * POINT_BYTES, count - count / 2, end, kept);
    return;
  }
  for (let point = points; point < points + <usize>count * POINT_BYTES; point += POINT_BYTES) {
    let found = arrivals;
    for (let at = end; at < kept; at += 4) if (arrive(load<i32>(at), point, found)) found += ARRIVAL_BYTES;
    observe(point, found);
  }
}

/**
 * `out` has `count` samples for each point, `interval` apart from `start` on. The spectrum's period has `size` intervals,
 * and `unity` as many roots of unity.
 */
export function setView(start: f64, interval: f64, count: i32, size: i32, unity: usize, spectrum: usize, out: usize): void {
  startTime = start; sampleStep = interval; samples = count; length = size; roots = unity; sums = spectrum; values = out;
  for (let n = 0; n < size; n++) set(roots, n, phasor((-2 * Math.PI * n) / size));
}

/** Adds the arrivals of some steps to the view. `found` has room for one from each, and `list` for all at each level of the halving. */
export function sumArrivals(points: usize, pointCount: i32, steps: usize, stepCount: i32, found: usize, list: usize): void {
  allPoints = points; arrivals = found;
  memory.copy(list, steps, <usize>stepCount << 2);
  descend(points, pointCount, list, list + (<usize>stepCount << 2));
}
