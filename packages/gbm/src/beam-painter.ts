// Adds beams to a grid or to points. Along the last axis a beam is exp(quadratic), so each value follows from the last
// by two complex products. Every beam is taken as 3-D: the leading axes that it lacks have one point, at its centre.
import { type ComplexArray, type Grid, gridSpacing, type Points } from '@frozenwave/core';
import { beamRecordLength, type BeamSum } from './beam-sum.js';

/** Rounding grows as the square of a recurrence's length, so it starts afresh after this many points. */
const RUN = 256;

/** One beam at a time, in 3-D. */
class Beam {
  readonly centre = new Float64Array(3);
  readonly wavenumber = new Float64Array(3);
  /** Re M and Im M, row by row. */
  readonly curvature = new Float64Array(9);
  readonly tightness = Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1);
  size = 0;
  angle = 0;
  /** It is negligible where x.Im M x exceeds this. */
  reach = 0;

  constructor(
    private readonly sum: BeamSum,
    private readonly floor: number,
  ) {}

  load(index: number): void {
    const { dimension: d, records } = this.sum;
    let at = index * beamRecordLength(d);
    for (let i = 3 - d; i < 3; i++) this.centre[i] = records[at++];
    for (let i = 3 - d; i < 3; i++) this.wavenumber[i] = records[at++];
    for (let i = 3 - d; i < 3; i++) {
      for (let j = 3 - d; j < 3; j++) {
        this.curvature[3 * i + j] = records[at++];
        this.tightness[3 * i + j] = records[at++];
      }
    }
    this.size = Math.sqrt(records[at] ** 2 + records[at + 1] ** 2);
    this.angle = Math.atan2(records[at + 1], records[at]);
    this.reach = 2 * Math.log(this.size / this.floor);
  }

  phase(x: number, y: number, z: number): number {
    const k = this.wavenumber;
    return this.angle + k[0] * x + k[1] * y + k[2] * z + quadratic(this.curvature, x, y, z) / 2;
  }
}

function quadratic(m: Float64Array, x: number, y: number, z: number): number {
  return x * (m[0] * x + 2 * (m[1] * y + m[2] * z)) + y * (m[4] * y + 2 * m[5] * z) + m[8] * z * z;
}

/** The size below which a beam is cut off: well under the tolerance's fraction of a typical beam. */
export function negligibleSize({ dimension, count, records }: BeamSum, tolerance: number): number {
  const length = beamRecordLength(dimension);
  let sum = 0;
  for (let end = length; end <= count * length; end += length) sum += Math.hypot(records[end - 2], records[end - 1]);
  return (tolerance * sum) / (10 * count);
}

/** A grid in 3-D, and the indices along an axis that lie within a distance of a place. */
class Canvas {
  readonly min: number[];
  readonly step: number[];
  readonly points: number[];

  constructor(grid: Grid) {
    const padded = (values: readonly number[], filler: number): number[] => [filler, filler, ...values].slice(-3);
    this.min = padded(grid.min, 0);
    this.points = padded(grid.points, 1);
    this.step = padded(gridSpacing(grid), 0);
  }

  /** NaN if `half` is, so that a loop from it does nothing. */
  first(axis: number, middle: number, half: number): number {
    if (this.points[axis] === 1) return Math.abs(middle - this.min[axis]) <= half ? 0 : NaN;
    return Math.max(0, Math.ceil((middle - half - this.min[axis]) / this.step[axis]));
  }

  last(axis: number, middle: number, half: number): number {
    if (this.points[axis] === 1) return 0;
    return Math.min(this.points[axis] - 1, Math.floor((middle + half - this.min[axis]) / this.step[axis]));
  }
}

function paintBeam(beam: Beam, canvas: Canvas, out: ComplexArray): void {
  const { centre, curvature: r, tightness: g, wavenumber } = beam;
  const { min, step, points } = canvas;
  const h = step[2];
  // Completing the squares from the last axis back gives the exact extent of the ellipsoid along each line.
  const yy = g[4] - (g[5] * g[5]) / g[8];
  const xy = g[1] - (g[2] * g[5]) / g[8];
  const xx = g[0] - (g[2] * g[2]) / g[8] - (xy * xy) / yy;
  const turnRe = Math.exp(-g[8] * h * h) * Math.cos(r[8] * h * h);
  const turnIm = Math.exp(-g[8] * h * h) * Math.sin(r[8] * h * h);

  const halfX = Math.sqrt(beam.reach / xx);
  for (let i = canvas.first(0, centre[0], halfX), lastI = canvas.last(0, centre[0], halfX); i <= lastI; i++) {
    const x = min[0] + i * step[0] - centre[0];
    const leftX = beam.reach - xx * x * x;
    const middleY = centre[1] - (xy * x) / yy;
    const halfY = Math.sqrt(leftX / yy);
    for (let j = canvas.first(1, middleY, halfY), lastJ = canvas.last(1, middleY, halfY); j <= lastJ; j++) {
      const y = min[1] + j * step[1] - centre[1];
      const middleZ = centre[2] - (g[2] * x + g[5] * y) / g[8];
      const halfZ = Math.sqrt((leftX - yy * (y + (xy * x) / yy) ** 2) / g[8]);
      const last = canvas.last(2, middleZ, halfZ);
      for (let first = canvas.first(2, middleZ, halfZ); first <= last; first += RUN) {
        const z = min[2] + first * h - centre[2];
        const size = beam.size * Math.exp(-quadratic(g, x, y, z) / 2);
        const angle = beam.phase(x, y, z);
        const growth = Math.exp(-h * (g[2] * x + g[5] * y + g[8] * (z + h / 2)));
        const advance = h * (wavenumber[2] + r[2] * x + r[5] * y + r[8] * (z + h / 2));
        let re = size * Math.cos(angle);
        let im = size * Math.sin(angle);
        let ratioRe = growth * Math.cos(advance);
        let ratioIm = growth * Math.sin(advance);
        const start = 2 * ((i * points[1] + j) * points[2] + first);
        const end = (start + 2 * Math.min(RUN, last - first + 1)) | 0;
        for (let at = start | 0; at < end; at += 2) {
          out[at] += re;
          out[at + 1] += im;
          const nextRe = re * ratioRe - im * ratioIm;
          im = re * ratioIm + im * ratioRe;
          re = nextRe;
          const nextRatioRe = ratioRe * turnRe - ratioIm * turnIm;
          ratioIm = ratioRe * turnIm + ratioIm * turnRe;
          ratioRe = nextRatioRe;
        }
      }
    }
  }
}

export function paintOnGrid(sum: BeamSum, floor: number, grid: Grid, out: ComplexArray): void {
  const [beam, canvas] = [new Beam(sum, floor), new Canvas(grid)];
  for (let index = 0; index < sum.count; index++) {
    beam.load(index);
    paintBeam(beam, canvas, out);
  }
}

export function paintAtPoints(sum: BeamSum, floor: number, { count, coordinates }: Points, out: ComplexArray): void {
  const beam = new Beam(sum, floor);
  const padded = new Float64Array(3 * count);
  padded.set(coordinates, padded.length - coordinates.length);
  for (let index = 0; index < sum.count; index++) {
    beam.load(index);
    for (let i = 0; i < count; i++) {
      const x = padded[i] - beam.centre[0];
      const y = padded[count + i] - beam.centre[1];
      const z = padded[2 * count + i] - beam.centre[2];
      const decay = quadratic(beam.tightness, x, y, z);
      if (!(decay <= beam.reach)) continue;
      const size = beam.size * Math.exp(-decay / 2);
      const angle = beam.phase(x, y, z);
      out[2 * i] += size * Math.cos(angle);
      out[2 * i + 1] += size * Math.sin(angle);
    }
  }
}

/** About how many values painting takes: each beam's box, from the diagonal of Im M, cut to the grid. */
export function paintingCost(sum: BeamSum, floor: number, grid: Grid): number {
  const [beam, canvas] = [new Beam(sum, floor), new Canvas(grid)];
  let cost = 0;
  for (let index = 0; index < sum.count; index++) {
    beam.load(index);
    let values = 1;
    for (let axis = 0; axis < 3; axis++) {
      const [middle, half] = [beam.centre[axis], Math.sqrt(beam.reach / beam.tightness[4 * axis])];
      values *= Math.max(0, canvas.last(axis, middle, half) - canvas.first(axis, middle, half) + 1);
    }
    cost += values || 0;
  }
  return cost;
}
