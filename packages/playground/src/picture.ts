// Values to pixels: the field glows over a dim map of the medium.
import type { NumberArray } from '@frozenwave/core';
import { aliasedSquaredEnvelope, partValues, quantityOf, rangeOf, squaredEnvelope } from '@frozenwave/plot';
import { interpolateInferno } from 'd3-scale-chromatic';
import type { Scene } from './scene.js';

export type Part = 'envelope' | 'real';
type Colour = readonly number[];

export const NIGHT: Colour = [10, 16, 30];
const DUSK: Colour = [52, 70, 98];
const [WARM, COOL]: Colour[] = [
  [255, 176, 74],
  [84, 200, 255],
];
const LEVELS = 256;
/** The medium is drawn in bands, whose edges are its contours. */
const BANDS = 12;

/** The numbers of one plot, at the scene's points in C order. */
export interface Shown {
  readonly values: Float64Array;
  /** Whether they swing both ways. */
  readonly signed: boolean;
  readonly peak: number;
}

/** `quantity` is one of the scene's, or empty for a scalar field. */
export function shownOf(field: NumberArray, scene: Scene, name: string, part: Part): Shown {
  const { points, strides, first, layout, aliased, times } = scene;
  const [[columns, rows = 1], [across, down = 0]] = [points, strides];
  const quantity = quantityOf(name || undefined, layout, {});
  const signed = part === 'real' && !aliased && !quantity.vector;
  const gather = (read: (flat: number) => number): Float64Array =>
    new Float64Array(columns * rows).map((_, at) => read(first + Math.floor(at / rows) * across + (at % rows) * down));
  const envelopeOf = (real: Float64Array): Float64Array => {
    if (times.length > 0) return (aliased ? aliasedSquaredEnvelope : squaredEnvelope)(real, points);
    for (let start = 0; start < real.length; start += rows)
      real.set(squaredEnvelope(real.subarray(start, start + rows), [rows]), start);
    return real;
  };
  const asked = signed ? 'real' : part === 'real' && !aliased ? 'modulus' : 'envelope';
  const values = partValues(quantity.channels(field), field.complex, asked, gather, envelopeOf);
  const [low, high] = rangeOf([values]) ?? [0, 0];
  return { values, signed, peak: Math.max(-low, high) || 1 };
}

let inferno: Colour[] | undefined;

/** The colour of a field's value, from -1 to 1. A weak wave is transparent, so that the medium and the rays show. */
function glow(value: number, signed: boolean): Colour {
  inferno ??= Array.from({ length: LEVELS }, (_, level) => {
    const hex = interpolateInferno(0.12 + (0.88 * level) / (LEVELS - 1));
    return [1, 3, 5].map((start) => parseInt(hex.slice(start, start + 2), 16));
  });
  const size = Math.min(1, Math.abs(value)) || 0;
  const [red, green, blue] = signed ? (value > 0 ? WARM : COOL) : inferno[Math.round(size * (LEVELS - 1))];
  return [red, green, blue, 255 * (signed ? size ** 0.75 : Math.min(1, 7 * size))];
}

/** One pixel for each point of a plane. */
function canvasOf(
  { points: [columns, rows], downward }: Pick<Scene, 'points' | 'downward'>,
  colourAt: (point: number) => Colour,
): HTMLCanvasElement {
  const image = new ImageData(columns, rows);
  for (let i = 0; i < columns; i++) {
    for (let j = 0; j < rows; j++) {
      const [colour, at] = [colourAt(i * rows + j), 4 * ((downward ? j : rows - 1 - j) * columns + i)];
      for (let channel = 0; channel < 4; channel++) image.data[at + channel] = colour[channel];
    }
  }
  const canvas = Object.assign(document.createElement('canvas'), { width: columns, height: rows });
  canvas.getContext('2d')?.putImageData(image, 0, 0);
  return canvas;
}

/** Zooming draws the same images again. */
const images = new WeakMap<Shown | Scene, HTMLCanvasElement>();

function cached(key: Shown | Scene, make: () => HTMLCanvasElement): HTMLCanvasElement {
  return images.get(key) ?? images.set(key, make()).get(key)!;
}

export function mediumImage(scene: Scene, values: Float64Array): HTMLCanvasElement {
  return cached(scene, () => {
    const [low, high] = rangeOf([values]) ?? [0, 0];
    const bands = Array.from({ length: BANDS + 1 }, (_, band) => [
      ...NIGHT.map((dark, channel) => dark + (band / BANDS) * (DUSK[channel] - dark)),
      255,
    ]);
    return canvasOf(scene, (point) => bands[Math.round((BANDS * (values[point] - low)) / (high - low))] ?? bands[0]);
  });
}

export function fieldImage(scene: Scene, shown: Shown): HTMLCanvasElement {
  return cached(shown, () => canvasOf(scene, (point) => glow(shown.values[point] / shown.peak, shown.signed)));
}

export function colourBar(signed: boolean): HTMLCanvasElement {
  const valueAt = (level: number): number => (signed ? (2 * level) / (LEVELS - 1) - 1 : level / (LEVELS - 1));
  return canvasOf({ points: [LEVELS, 1], downward: true }, (level) => glow(valueAt(level), signed));
}
