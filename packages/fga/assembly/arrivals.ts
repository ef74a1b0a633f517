// The field of a fan, in the source's frame. A ray arrives at the point x at each time t at which P.(x - Q) = 0, with
//   a chi(T) (1 + b / omega) exp(i omega tau),   tau = t (1 + i T / (2 k)),   T = |x - Q|^2 / t^2,
// where k is the aperture. In a constant medium tau runs along Sommerfeld's contour as the ray turns away from x, and
//   chi = 1 - i T / (2 (k - i))   in 3-D, and that over sqrt(1 + T / (4 k (k - i))) in 2-D,
// is the contour's own measure. So there the sum is exact, however near the source.
import { complex, get, inverse, minus, plus, real, scaled, set, times } from '../../core/assembly/lib/complex';
import { exp, phasor } from '../../core/assembly/lib/elementary';
import { transform } from './lib/fft';
import { ADDED, AMPLITUDE, CORRECTION, NODE, POSITION, RATE, SLOWNESS } from './lib/node-layout';
import { aperture, d, firstTime, nodeCount, paths, step } from './parts/fan';
export { passBalls, setBalls } from './parts/balls';
export { farthest, setSearch, sortSteps } from './parts/cells';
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
// See `setView`.
let startTime = 0.0, sampleStep = 0.0, samples = 0, length = 0;
let roots: usize = 0, sums: usize = 0, arrivals: usize = 0, allPoints: usize = 0, values: usize = 0;

@inline function re(z: v128): f64 { return f64x2.extract_lane(z, 0); }
@inline function im(z: v128): f64 { return f64x2.extract_lane(z, 1); }
@inline function complexExp(z: v128): v128 { return f64x2.mul(exp(f64x2.splat(re(z))), phasor(im(z))); }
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
}

/** P.(x - Q) at a node, and its rate of change. */
@inline function ahead(node: usize, point: usize, rate: bool): f64 {
  const from = rate ? SLOWNESS + RATE : SLOWNESS;
  return real(node, from) * (real(point, 0) - real(node, POSITION)) + real(node, from + 1) * (real(point, 1) - real(node, POSITION + 1)) +
    real(node, from + 2) * (real(point, 2) - real(node, POSITION + 2)) - (rate ? 1 : 0);
}

/** A cubic through the four nodes from `node` on, at the fraction s of the middle step. */
@inline function lagrange(node: usize, s: f64): v128 {
  const outer = (s * (s - 1)) / 6, inner = ((s + 1) * (s - 2)) / 2;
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
  const count = index % nodeCount, time = firstTime + (count + s) * step;
  let squared = 0.0, phase = time;
  for (let axis = 0; axis < d; axis++) {
    const from = complex(real(node, POSITION + axis), real(node, SLOWNESS + axis)), to = complex(real(next, POSITION + axis), real(next, SLOWNESS + axis));
    const rates = plus(scaled(complex(real(node, POSITION + RATE + axis), real(node, SLOWNESS + RATE + axis)), byFirst), scaled(complex(real(next, POSITION + RATE + axis), real(next, SLOWNESS + RATE + axis)), byLast));
    const here = plus(plus(from, scaled(minus(to, from), toEnd)), rates), offset = real(point, axis) - re(here);
    squared += offset * offset;
    phase += offset * im(here);
  }
  const tangent = d == 1 ? 0 : squared / (time * time), width = (time * tangent) / (2 * aperture);
  if (!(width < reach)) return false;

  const start = max(0, min(count - 1, nodeCount - 4)), nodes = node - <usize>(count - start) * 8 * NODE, place = s + (count - start - 1);
  const turned = scaled(complex(aperture, 1), tangent / (aperture * aperture + 1));
  let chi = complex(1 + im(turned) / 2, -re(turned) / 2);
  if (d == 2) {
    const z = plus(complex(1), scaled(turned, 0.25 / aperture)), size = Math.sqrt(re(z) * re(z) + im(z) * im(z));
    chi = times(chi, scaled(complex(re(z) + size, -im(z)), 1 / (size * Math.sqrt(2 * (re(z) + size)))));
  }
  let amplitude = times(lagrange(nodes + 8 * AMPLITUDE, place), chi);
  if (corrected == ADDED) {
    const added = times(scaled(lagrange(nodes + 8 * CORRECTION, place), 1 / (time * meanFrequency)), chi);
    set(out, 2, added);
    // The sum divides by a, which is 0 at a node of the pattern.
    if (re(amplitude) == 0 && im(amplitude) == 0) amplitude = scaled(added, f64.EPSILON);
    if (re(amplitude) == 0 && im(amplitude) == 0) return false;
  } else if (corrected) {
    // Where b is not small it says nothing, so it is damped.
    const b = scaled(lagrange(nodes + 8 * CORRECTION, place), 1 / (time * meanFrequency)), size = re(b) * re(b) + im(b) * im(b);
    set(out, 2, times(amplitude, minus(complexExp(scaled(b, 1 / (1 + size * size))), complex(1))));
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

/** Adds to the samples of one point, from its arrivals up to `end`. */
function observe(point: usize, end: usize): void {
  let earliest = Infinity, latest = -Infinity, causal = Infinity;
  for (let arrival = arrivals; arrival < end; arrival += ARRIVAL_BYTES) {
    earliest = min(earliest, real(arrival, 0));
    latest = max(latest, real(arrival, 0));
    causal = min(causal, real(arrival, 0) + real(arrival, 1));
  }
  // Re tau + Im tau is never less than the travel time, and equals it on the ray through the point. Before that, the
  // other arrivals would only cancel.
  const lastTime = startTime + (samples - 1) * sampleStep;
  if (!(onset < lastTime && causal + onset < lastTime + Math.PI / meanFrequency)) return;
  const from = <i32>Math.ceil(max<f64>(0, (earliest + lead - startTime) / sampleStep)), to = <i32>Math.floor(min<f64>(samples - 1, (latest + lag - startTime) / sampleStep));
  if (to < from) return;
  // Every nth bin is enough, as long as the period keeps the copies of the signal off those samples.
  const needed = max(latest + lag - startTime - from * sampleStep, startTime + to * sampleStep - earliest - lead);
  let every = 1;
  while (2 * every * needed <= period && (samples == 1 || 2 * every < length)) every *= 2;
  const first = (firstBin + every - 1) / every, bins = (endBin + every - 1) / every - first, gap = (2 * Math.PI * every) / period;
  if (bins <= 0) return;
  sumSpectrum(end, complex(first * gap, damping), gap, bins, sums);

  // Below omega |x| = 3 k the beams are wider than the fan. There the spectrum goes on as in a constant medium.
  const distance = Math.sqrt(real(point, 0) ** 2 + real(point, 1) ** 2 + real(point, 2) ** 2), floor = complex((3 * aperture) / distance, damping);
  if (d > 1 && first * gap < re(floor)) {
    sumSpectrum(end, floor, gap, 1, AT_FLOOR);
    const scale = times(get(AT_FLOOR, 0), inverse(times(constantMedium(scaled(floor, distance)), delay(floor, complex(-startTime)))));
    for (let bin = 0; bin < bins && (first + bin) * gap < re(floor); bin++) {
      const omega = complex((first + bin) * gap, damping);
      set(sums, 2 * bin, times(scale, times(constantMedium(scaled(omega, distance)), delay(omega, complex(-startTime)))));
      set(sums, 2 * bin + 1, complex(0));
    }
  }

  const size = samples == 1 ? 1 : length / every, folded = sums + (<usize>(endBin - firstBin + 2) << 5);
  memory.fill(folded, 0, <usize>size << 4);
  for (let bin = 0; bin < bins; bin++) {
    const weight = weights + (<usize>((first + bin) * every - firstBin) << 5), at = (first + bin) & (size - 1);
    set(folded, at, plus(get(folded, at), plus(times(get(sums, 2 * bin), get(weight, 0)), times(get(sums, 2 * bin + 1), get(weight, 1)))));
  }
  const signal = transform(folded, folded + (<usize>size << 4), size, 16, roots, length), growth = Math.exp(damping * sampleStep);
  const out = values + ((point - allPoints) / POINT_BYTES) * (<usize>samples << 3);
  for (let sample = from, scale = every * real(point, 3) * Math.exp(damping * sampleStep * from); sample <= to; sample++, scale *= growth)
    store<f64>(out + (<usize>sample << 3), real(out, sample) + scale * re(get(signal, sample & (size - 1))));
}

const BOX = memory.data(48, 16);

/** Whether the step from this node may arrive anywhere in BOX, which holds a centre and half the sides. */
@inline function reachesBox(index: i32): bool {
  const node = paths + <usize>index * 8 * NODE, next = node + 8 * NODE;
  let before = ahead(node, BOX, false), after = ahead(next, BOX, false), squared = 0.0;
  for (let axis = 0; axis < d; axis++) {
    const half = real(BOX, 3 + axis), from = real(node, POSITION + axis), to = real(next, POSITION + axis);
    before += half * abs(real(node, SLOWNESS + axis));
    after -= half * abs(real(next, SLOWNESS + axis));
    // A cubic strays from its chord by less than this.
    const bulge = (step / 4) * (abs(real(node, POSITION + RATE + axis) - (to - from) / step) + abs(real(next, POSITION + RATE + axis) - (to - from) / step));
    const gap = abs(real(BOX, axis) - (from + to) / 2) - half - abs(to - from) / 2 - bulge;
    squared += gap > 0 ? gap * gap : 0;
  }
  return before > 0 && after <= 0 && squared <= 2 * aperture * reach * (firstTime + ((index % nodeCount) + 1) * step);
}

/** Halves the points, and keeps for each half those of the steps from `list` to `end` that may reach its box. */
function descend(points: usize, count: i32, list: usize, end: usize): void {
  for (let axis = 0; axis < 3; axis++) {
    let low = Infinity, high = -Infinity;
    for (let point = 0; point < count; point++) { low = min(low, real(points, 4 * point + axis)); high = max(high, real(points, 4 * point + axis)); }
    store<f64>(BOX + 8 * axis, (low + high) / 2);
    store<f64>(BOX + 8 * axis, (high - low) / 2, 24);
  }
  let kept = end;
  for (let at = list; at < end; at += 4) if (reachesBox(load<i32>(at))) { store<i32>(kept, load<i32>(at)); kept += 4; }
  if (kept == end) return;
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
