// A problem with planes as one without: the mirrored medium, and the images of the data and of the sources.
// One plane on an axis doubles space. Two make it periodic, over two cells if they are alike, and over four if not.
import {
  AxisMirror,
  type Boundary,
  type Box,
  boxSides,
  depthInside,
  hull,
  type InitialData,
  type Problem,
  type Wavelet,
} from '@frozenwave/core';
import type { WaveBounds } from '../bounds/bounds.js';
import { type Image, imageBox, imagePoint, type MirroredData } from './images.js';
import { sampleMirrored } from './mirrored.js';

/** A box that ends within this fraction of its side from a plane reaches it. */
const TOUCHING = 1e-9;

/** One period of an axis. */
export interface Period {
  readonly from: number;
  readonly length: number;
}

function negated(wavelet: Wavelet): Wavelet {
  return {
    value: (time) => -wavelet.value(time),
    span: (tolerance) => wavelet.span(tolerance),
    highestFrequency: (tolerance) => wavelet.highestFrequency(tolerance),
  };
}

export class Unfolding {
  /** The problem with the planes alone that matter: those that the wave can reach and be seen from. */
  readonly folded: Problem;
  /** The interior lies in the middle of each. */
  readonly periods: readonly (Period | undefined)[];
  private readonly images: readonly Image[];

  /** `problem` is `mirrored`, and `bounds` are its own. */
  constructor(problem: Problem, { box }: WaveBounds) {
    const sides = boxSides(box);
    const planes = (problem.boundaries ?? []).filter(
      (plane) => depthInside(plane, box[plane.side][plane.axis]) <= TOUCHING * sides[plane.axis],
    );
    this.folded = { ...problem, boundaries: planes };
    const mirrors = sides.map((_, axis) => new AxisMirror(planes, axis));
    this.periods = mirrors.map(({ low, high, cells }) =>
      high - low < Infinity
        ? { from: low - ((cells.length - 1) * (high - low)) / 2, length: cells.length * (high - low) }
        : undefined,
    );
    this.images = mirrors.reduce<Image[]>(
      (outer, mirror) =>
        outer.flatMap(({ axes, sign }) =>
          mirror.cells
            .map((cell) => mirror.imageIn(cell))
            .map((along) => ({ axes: [...axes, along], sign: sign * along.sign })),
        ),
      [{ axes: [], sign: 1 }],
    );
  }

  get problem(): Problem {
    const { folded, images } = this;
    const { initial, sources, boundaries = [] } = folded;
    return {
      ...folded,
      boundaries: undefined,
      initial: initial && this.withImages(initial, boundaries),
      sources: sources.flatMap(({ at, wavelet }) =>
        images.map((image) => ({ at: imagePoint(image, at), wavelet: image.sign > 0 ? wavelet : negated(wavelet) })),
      ),
    };
  }

  /** A box and its images. Along a periodic axis, one period. */
  box(box: Box): Box {
    return overPeriods(hull(this.images.map((image) => imageBox(image, box))), this.periods);
  }

  /** The same, with no end along a periodic axis. */
  endless(box: Box): Box {
    const { min, max } = this.box(box);
    return {
      min: min.map((low, axis) => (this.periods[axis] ? -Infinity : low)),
      max: max.map((high, axis) => (this.periods[axis] ? Infinity : high)),
    };
  }

  bounds(bounds: WaveBounds): WaveBounds {
    const window: WaveBounds['window'] = (from, to) => {
      const own = bounds.window(from, to);
      return own && this.box(own);
    };
    return { ...bounds, box: this.box(bounds.box), start: this.box(bounds.start), window };
  }

  private withImages(original: InitialData, boundaries: readonly Boundary[]): MirroredData {
    const turns = this.images.map(({ axes, sign }) => ({ sign, axes: axes.map((along) => ({ ...along, shift: 0 })) }));
    const mirroredBand = (band: Box): Box => hull(turns.map((turn) => imageBox(turn, band)));
    return {
      original,
      boundaries,
      mirroredBand,
      mirroredBox: (box) => this.box(box),
      support: this.box(original.support),
      real: original.real,
      band: (tolerance) => mirroredBand(original.band(tolerance)),
      sample: (grid) => sampleMirrored(original, boundaries, grid),
    };
  }
}

/** The box with one whole period along each periodic axis. */
export function overPeriods({ min, max }: Box, periods: readonly (Period | undefined)[]): Box {
  return {
    min: min.map((low, axis) => periods[axis]?.from ?? low),
    max: max.map((high, axis) => (periods[axis] ? periods[axis].from + periods[axis].length : high)),
  };
}
