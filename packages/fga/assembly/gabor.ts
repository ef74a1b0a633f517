// The Gabor transform of src/launch/gabor.ts: one windowed FFT for each centre, axis by axis, pruned on the way.

import { get, real, scaled, set, times } from '../../core/assembly/lib/complex';
import { phasor } from '../../core/assembly/lib/elementary';
import { addScaled, transform } from './lib/fft';

@inline function energyOf(values: usize, bytes: usize): f64 {
  let sum = f64x2.splat(0);
  for (let at: usize = 0; at < bytes; at += 16) {
    const z = v128.load(values + at);
    sum = f64x2.add(sum, f64x2.mul(z, z));
  }
  return f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1);
}

/** The lattice along one axis, with its tables and work space. */
@unmanaged
class Axis {
  origin: f64;
  spacing: f64;
  firstCentre: f64;
  stepQ: f64;
  stepK: f64;
  /** The energy that a row needs after this axis. */
  floor: f64;
  samples: i32;
  /** The bytes of one row of the block that this axis transforms. */
  rowBytes: usize;
  centres: i32;
  /** The length of the FFT, and the lowest wavenumber of its modes in steps, less one half. */
  length: i32;
  lowest: i32;
  /** The samples in a window. */
  span: i32;
  windows: usize;
  roots: usize;
  x: usize;
  y: usize;
  /** The centre and the wavenumber that are being worked on. */
  q: f64;
  k: f64;
}

const axes = memory.data(3 * offsetof<Axis>() + 64, 16);
let dimension = 0;
let width = 0.0;
let reach = 0.0;
let cell = 0.0;
let checkerboard = false;
let out: usize = 0;
let room = 0;
let count = 0;

@inline function axisAt(index: i32): Axis {
  return changetype<Axis>(axes + <usize>index * ((offsetof<Axis>() + 15) & ~15));
}

export function setLattice(d: i32, gaussianWidth: f64, windowReach: f64, cellFactor: f64, evenOnly: bool): void {
  dimension = d;
  width = gaussianWidth;
  reach = windowReach;
  cell = cellFactor;
  checkerboard = evenOnly;
}

/** The first sample under the window round this centre. Every window has `span` samples, so it is moved inward at the ends. */
export function firstSample(index: i32, centre: i32): i32 {
  const axis = axisAt(index);
  const first = Math.ceil((axis.firstCentre + centre * axis.stepQ - reach * width - axis.origin) / axis.spacing);
  return <i32>Math.max(0, Math.min(first, axis.samples - axis.span));
}

/** Fills in the tables. A window has the Gaussian, the quadrature weight, and the shift of k by half a step. */
export function setAxis(
  index: i32, origin: f64, spacing: f64, firstCentre: f64, stepQ: f64, floor: f64, samples: i32, columns: i32,
  centres: i32, length: i32, lowest: i32, span: i32, windows: usize, roots: usize, x: usize, y: usize,
): void {
  const axis = axisAt(index);
  axis.origin = origin;
  axis.spacing = spacing;
  axis.firstCentre = firstCentre;
  axis.stepQ = stepQ;
  axis.stepK = (2 * Math.PI) / (length * spacing);
  axis.floor = floor;
  axis.samples = samples;
  axis.rowBytes = <usize>columns << 4;
  axis.centres = centres;
  axis.length = length;
  axis.lowest = lowest;
  axis.span = span;
  axis.windows = windows;
  axis.roots = roots;
  axis.x = x;
  axis.y = y;
  for (let i = 0; i < length; i++) set(roots, i, phasor((-2 * Math.PI * i) / length));
  const shift = phasor(-Math.PI / length);
  for (let centre = 0; centre < centres; centre++) {
    const first = firstSample(index, centre);
    let factor = scaled(phasor((-Math.PI * first) / length), spacing);
    for (let j = 0; j < span; j++, factor = times(factor, shift)) {
      const offset = (origin + (first + j) * spacing - firstCentre - centre * stepQ) / width;
      set(windows, centre * span + j, scaled(factor, Math.exp(-0.5 * offset * offset)));
    }
  }
}

function emit(psi: v128): void {
  if (count++ >= room) return;
  let phase = 0.0;
  for (let index = 0; index < dimension; index++) {
    const axis = axisAt(index);
    store<f64>(out + (<usize>index << 3), axis.q);
    store<f64>(out + (<usize>(dimension + index) << 3), axis.k);
    phase += axis.k * (axis.q - axis.origin);
  }
  out += <usize>dimension << 4;
  v128.store(out, times(psi, scaled(phasor(phase), cell)));
  out += 16;
}

/** Transforms the rows under one window, and follows up each mode that is strong enough and, if there is a list, wanted. */
function descend(index: i32, centre: i32, rows: usize, parity: i32, wanted: usize): void {
  const axis = axisAt(index);
  const length = axis.length;
  const rowBytes = axis.rowBytes;
  memory.fill(axis.x, 0, <usize>length * rowBytes);
  for (let j = 0, fold = firstSample(index, centre) % length; j < axis.span; j++, fold = fold + 1 == length ? 0 : fold + 1)
    addScaled(axis.x + <usize>fold * rowBytes, rows + <usize>j * rowBytes, get(axis.windows, centre * axis.span + j), rowBytes);
  if (energyOf(axis.x, <usize>length * rowBytes) * length < axis.floor) return;

  const modes = transform(axis.x, axis.y, length, rowBytes, axis.roots, length);
  axis.q = axis.firstCentre + centre * axis.stepQ;
  for (let i = 0; i < length; i++) {
    const order = axis.lowest + i;
    const row = modes + <usize>(((order % length) + length) % length) * rowBytes;
    if ((wanted != 0 && real(wanted, i) == 0) || energyOf(row, rowBytes) < axis.floor) continue;
    axis.k = (order + 0.5) * axis.stepK;
    const sum = parity + centre + order;
    if (index == dimension - 1) {
      if (!checkerboard || sum % 2 == 0) emit(v128.load(row));
      continue;
    }
    const next = axisAt(index + 1);
    for (let inner = 0; inner < next.centres; inner++)
      descend(index + 1, inner, row + <usize>firstSample(index + 1, inner) * next.rowBytes, sum, 0);
  }
}

/** Writes the records of one centre of the first axis, as many as there is room for, and returns how many there are. */
export function slab(centre: i32, rows: usize, wanted: usize, records: usize, capacity: i32): i32 {
  out = records;
  room = capacity;
  count = 0;
  descend(0, centre, rows, 0, wanted);
  return count;
}
