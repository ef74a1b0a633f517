// Adds Gaussians to a box of samples, as outer products of 1-D factors. Lengths are in widths.
// A record holds (q, k) for each axis, the weight, and the radius twice, all in float64.
// Along an axis of points x the factor is exp(i k (x - q) - (x - q)^2 / 2).
// Along an axis of modes m it is the Fourier transform about x0: exp(i m (x0 - q) - (m - k)^2 / 2).
import { times } from '../../../core/assembly/lib/complex';
import { phasor } from '../../../core/assembly/lib/elementary';
import { add, BLOCK, COMPLEX, mul, splat, storeComplex, timesI } from './lanes';

/** The caller sets the first five members. */
@unmanaged class Axis {
  origin: f64;
  step: f64;
  /** NaN along an axis of points. */
  x0: f64;
  size: i32;
  /** Room for size + BLOCK complex numbers. */
  factor: usize;
  /** exp(-step^2) */
  decay: f64;
  inverseStep: f64;
  /** The current Gaussian's centre as an index, and the indices that it reaches. */
  centre: f64;
  first: i32;
  last: i32;
}

/** The recurrence starts afresh this often, since its rounding error grows with the square of its length. */
const RUN = 64;

/** Writes (real + i imaginary) times the factor, from index `first` on, and zeros after it. False if it reaches no sample. */
export function setFactor(axis: Axis, q: f64, k: f64, radius: f64, real: f64, imaginary: f64): bool {
  const modes = !isNaN(axis.x0);
  const step = axis.step;
  const centre = ((modes ? k : q) - axis.origin) * axis.inverseStep;
  const first = max(0, <i32>ceil(centre - radius * axis.inverseStep));
  const last = min(axis.size - 1, <i32>floor(centre + radius * axis.inverseStep));
  if (first > last) return false;
  axis.centre = centre;
  axis.first = first;
  axis.last = last;

  const slope = modes ? axis.x0 - q : k;
  const turn = phasor(slope * step);
  const decay = f64x2.splat(axis.decay);
  let address = axis.factor;
  for (let start = first; start <= last; start += RUN) {
    const offset = (<f64>start - centre) * step;
    const height = f64x2.splat(Math.exp(-0.5 * offset * offset));
    let value = times(f64x2.mul(f64x2(real, imaginary), height), phasor(slope * (modes ? k + offset : offset)));
    let ratio = f64x2.mul(turn, f64x2.splat(Math.exp(-step * (offset + 0.5 * step))));
    for (const end = address + COMPLEX * <usize>min(RUN, last + 1 - start); address < end; address += COMPLEX) {
      storeComplex(address, value);
      value = times(value, ratio);
      ratio = f64x2.mul(ratio, decay);
    }
  }
  v128.store(address, f64x2.splat(0));
  v128.store(address, f64x2.splat(0), 16);
  return true;
}

/**
 * Adds the complex number at `scale` times the product of two factors, within a disc, one block of columns at a time.
 * The last block may run past its row, where it adds zeros.
 */
export function addDisc(plane: usize, rows: Axis, columns: Axis, scale: usize, squaredRadius: f64): void {
  const real = splat(scale, 0);
  const imaginary = splat(scale, 1);
  const pitch = COMPLEX * <usize>columns.size;
  let factor = columns.factor;
  for (let column = columns.first; column <= columns.last; column += BLOCK, factor += 32) {
    const middle = <f64>column + 0.5 * <f64>(BLOCK - 1);
    const gap = abs(middle - columns.centre) - 0.5 * <f64>(BLOCK - 1);
    const distance = 0.5 * (gap + abs(gap)) * columns.step;
    const left = squaredRadius - distance * distance;
    if (left < 0) continue;
    const half = sqrt(left) * rows.inverseStep;
    const first = max(rows.first, <i32>ceil(rows.centre - half));
    const last = min(rows.last, <i32>floor(rows.centre + half));
    if (first > last) continue;

    const a = add(mul(real, v128.load(factor)), mul(imaginary, timesI(v128.load(factor))));
    const b = add(mul(real, v128.load(factor, 16)), mul(imaginary, timesI(v128.load(factor, 16))));
    const ia = timesI(a);
    const ib = timesI(b);
    let target = plane + pitch * <usize>first + COMPLEX * <usize>column;
    let source = rows.factor + COMPLEX * <usize>(first - rows.first);
    const end = source + COMPLEX * <usize>(last + 1 - first);
    do {
      const re = splat(source, 0);
      const im = splat(source, 1);
      v128.store(target, add(v128.load(target), add(mul(re, a), mul(im, ia))));
      v128.store(target, add(v128.load(target, 16), add(mul(re, b), mul(im, ib))), 16);
      target += pitch;
      source += COMPLEX;
    } while (source < end);
  }
}

const AXIS_BYTES: usize = 64;

/** `axes` holds three, of which the last `dimension` count. The box is in C order, with 32 spare bytes after it. */
export function addGaussians(dimension: i32, records: usize, count: i32, axes: usize, box: usize): void {
  for (let slot: usize = 0; slot < 3; slot++) {
    const axis = changetype<Axis>(axes + AXIS_BYTES * slot);
    axis.decay = Math.exp(-axis.step * axis.step);
    axis.inverseStep = 1 / axis.step;
    setFactor(axis, 0, 0, 0, 1, 0); // An axis that does not count keeps this factor, a single 1.
  }
  const planes = changetype<Axis>(axes);
  const rows = changetype<Axis>(axes + AXIS_BYTES);
  const columns = changetype<Axis>(axes + 2 * AXIS_BYTES);
  const planeBytes = COMPLEX * <usize>(rows.size * columns.size);
  for (let n = 0; n < count; n++) {
    const weight = records + <usize>(16 * (n * (dimension + 2) + dimension));
    const radius = load<f64>(weight, 16);
    if (!setFactor(columns, load<f64>(weight - 16), load<f64>(weight - 8), radius, load<f64>(weight), load<f64>(weight, 8))) continue;
    if (dimension > 1 && !setFactor(rows, load<f64>(weight - 32), load<f64>(weight - 24), radius, 1, 0)) continue;
    if (dimension > 2 && !setFactor(planes, load<f64>(weight - 48), load<f64>(weight - 40), radius, 1, 0)) continue;
    for (let plane = planes.first; plane <= planes.last; plane++) {
      const offset = (<f64>plane - planes.centre) * planes.step;
      const scale = planes.factor + COMPLEX * <usize>(plane - planes.first);
      addDisc(box + planeBytes * <usize>plane, rows, columns, scale, radius * radius - offset * offset);
    }
  }
}
