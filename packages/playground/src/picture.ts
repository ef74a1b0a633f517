// Values to pixels: the field glows over a dim map of the medium.
import type { NumberArray } from '@frozenwave/core';
import { interpolateInferno } from 'd3-scale-chromatic';
import type { Scene } from './scene.js';

export type Part = 'modulus' | 'real';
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

let inferno: Colour[] | undefined;

/** One part of a field at the scene's points, in C order. */
export function partOf({ values, complex }: NumberArray, scene: Scene, part: Part): Float64Array {
  const [columns, rows = 1] = scene.points;
  const [across, down = 0] = scene.strides;
  const out = new Float64Array(columns * rows);
  for (let i = 0; i < columns; i++) {
    for (let j = 0; j < rows; j++) {
      const at = (scene.first + i * across + j * down) * (complex ? 2 : 1);
      const imaginary = complex ? values[at + 1] : 0;
      out[i * rows + j] = part === 'real' ? values[at] : Math.sqrt(values[at] ** 2 + imaginary ** 2);
    }
  }
  return out;
}

/** The least and the greatest finite value. */
export function spanOf(values: Float64Array): [number, number] {
  const span: [number, number] = [Infinity, -Infinity];
  for (const value of values) {
    if (!Number.isFinite(value)) continue;
    if (value < span[0]) span[0] = value;
    if (value > span[1]) span[1] = value;
  }
  return span;
}

/** Writes the opaque colour of a field value (-1 to 1) over a shade of the medium (0 to 1). */
function paint(pixels: Uint8ClampedArray, at: number, value: number, shade: number, part: Part): void {
  inferno ??= Array.from({ length: LEVELS }, (_, level) => {
    const hex = interpolateInferno(0.12 + (0.88 * level) / (LEVELS - 1));
    return [1, 3, 5].map((start) => parseInt(hex.slice(start, start + 2), 16));
  });
  const size = Math.min(1, Math.abs(value));
  const glow = part === 'real' ? (value > 0 ? WARM : COOL) : inferno[Math.round(size * (LEVELS - 1))];
  const cover = part === 'real' ? size ** 0.75 : Math.min(1, 7 * size);
  for (let channel = 0; channel < 3; channel++) {
    const ground = NIGHT[channel] + shade * (DUSK[channel] - NIGHT[channel]);
    pixels[at + channel] = ground + cover * (glow[channel] - ground);
  }
  pixels[at + 3] = 255;
}

/** One pixel for each point of a plane scene. */
export function planeImage(scene: Scene, values: Float64Array | undefined, peak: number, part: Part): ImageData {
  const [columns, rows] = scene.points;
  const image = new ImageData(columns, rows);
  const medium = scene.medium?.values;
  const [low, high] = medium ? spanOf(medium) : [0, 0];
  for (let i = 0; i < columns; i++) {
    for (let j = 0; j < rows; j++) {
      const point = i * rows + j;
      const shade = medium ? Math.round((BANDS * (medium[point] - low)) / (high - low)) / BANDS || 0 : 0;
      const pixel = (scene.downward ? j : rows - 1 - j) * columns + i;
      paint(image.data, 4 * pixel, values ? values[point] / peak : 0, shade, part);
    }
  }
  return image;
}

export function colourBar(part: Part): ImageData {
  const image = new ImageData(LEVELS, 1);
  for (let level = 0; level < LEVELS; level++) {
    const share = level / (LEVELS - 1);
    paint(image.data, 4 * level, part === 'real' ? 2 * share - 1 : share, 0, part);
  }
  return image;
}
