// What images and backdrops share: the pixels that they cover, and their markup.
import { encode } from 'fast-png';
import { OPAQUE, PALETTES } from './colours.js';
import type { PixelAxis } from './resample.js';
import type { Scale } from './scale.js';
import { element, evenPixels } from './svg.js';
import type { Image, Palette } from './types.js';

/** One more index is for values that are not finite. An odd number gives zero a colour of its own. */
export const LEVELS = 255;
const HOLE_COLOUR = [0, 200, 80, OPAQUE];

/** Along one axis: the CSS pixels of the frame that are covered, and the image pixels in them. */
export type Cover = PixelAxis & { readonly start: number; readonly size: number };

/** `density` is the number of image pixels to a CSS pixel. */
export function coverOf(
  { extent, shape }: Pick<Image, 'extent' | 'shape'>,
  scales: readonly Scale[],
  density: number,
): Cover[] {
  return scales.map(({ position, length }, axis) => {
    const [from, to] = [position(extent.min[axis]), position(extent.max[axis])];
    const cell = shape[axis] > 1 ? (to - from) / (shape[axis] - 1) : Infinity;
    const snap = (place: number): number => evenPixels(Math.min(length, Math.max(0, place)));
    const start = snap(Math.min(from, to) - Math.abs(cell) / 2);
    const size = Math.max(2, snap(Math.max(from, to) + Math.abs(cell) / 2) - start);
    const count = Math.round(density * size);
    const step = size / (count * cell);
    return { start, size, count, first: (start - from) / cell + step / 2, step };
  });
}

/** Shares of a palette, in C order on `across` columns, as an image that fills the box. */
export function rasterImage(
  shares: Float64Array,
  across: number,
  palette: Palette,
  box: { x: number; y: number; width: number; height: number },
): string {
  const down = shares.length / across;
  const data = new Uint8Array(shares.length);
  for (let i = 0; i < across; i++) {
    for (let j = 0; j < down; j++) {
      const share = shares[i * down + j];
      data[j * across + i] = Number.isNaN(share) ? LEVELS : Math.round((LEVELS - 1) * Math.min(1, Math.max(0, share)));
    }
  }
  const colours = Array.from({ length: LEVELS }, (_, level) => PALETTES[palette](level / (LEVELS - 1)));
  const png = encode({ data, width: across, height: down, channels: 1, palette: [...colours, HOLE_COLOUR] });
  let binary = '';
  for (let at = 0; at < png.length; at += 8192) binary += String.fromCharCode(...png.subarray(at, at + 8192));
  return element('image', { ...box, preserveAspectRatio: 'none', href: `data:image/png;base64,${btoa(binary)}` });
}

export function coverImage(shares: Float64Array, [across, down]: readonly Cover[], palette: Palette): string {
  return rasterImage(shares, across.count, palette, {
    x: across.start,
    y: down.start,
    width: across.size,
    height: down.size,
  });
}
