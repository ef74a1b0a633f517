// The medium beneath a picture: shades of grey, with contours where it is smooth.
import { coverImage, coverOf, LEVELS, rasterImage } from './raster.js';
import { resample, TENT } from './resample.js';
import { largestOf, type Scale } from './scale.js';
import { type Drawing, element, INK, text, textWidth } from './svg.js';
import type { Backdrop } from './types.js';
import { multipleFor, plainNumber } from './units.js';

/** The shares of the grey palette that the darkest shade takes, and that a contour adds. */
const [DARKEST, CONTOUR] = [0.5, 0.3];
const CONTOURS = 6;
/** Contours that would ink more than this share of the pixels are clutter, and the shades then say enough. */
const MOST_INK = 0.04;
const KEY_WIDTH = 70;

/** For each pixel, how much of it lies on a contour: the distance to one is the gap in value over the slope. */
function contourInk(shares: Float64Array, down: number, halfWidth: number): Float64Array {
  const ink = new Float64Array(shares.length);
  for (let at = down; at < shares.length - down; at++) {
    if (at % down === 0 || (at + 1) % down === 0) continue;
    const [dx, dy] = [shares[at + down] - shares[at - down], shares[at + 1] - shares[at - 1]];
    const gap = Math.abs(((shares[at] * CONTOURS) % 1) - 0.5) / CONTOURS;
    ink[at] = Math.min(1, Math.max(0, halfWidth + 0.5 - (2 * gap) / Math.sqrt(dx * dx + dy * dy))) || 0;
  }
  return ink;
}

/** The frames of a movie share one backdrop. */
const drawn = new WeakMap<Backdrop, { key: string; svg: string }>();

export function drawBackdrop(backdrop: Backdrop, scales: readonly Scale[], density: number): string {
  const pixels = coverOf(backdrop, scales, density);
  const [key, earlier] = [JSON.stringify(pixels), drawn.get(backdrop)];
  if (earlier?.key === key) return earlier.svg;
  const [light, dark] = backdrop.range;
  const shares = resample(backdrop, pixels, [TENT, TENT]).map((value) => Math.min(1, (value - light) / (dark - light)));
  const ink = contourInk(shares, pixels[1].count, density / 3);
  const contoured = backdrop.shape[1] > 1 && ink.reduce((sum, value) => sum + value) < MOST_INK * ink.length;
  const shades = shares.map((share, at) => DARKEST * share + (contoured ? CONTOUR * ink[at] : 0) || 0);
  const svg = coverImage(shades, pixels, 'grey');
  drawn.set(backdrop, { key, svg });
  return svg;
}

/** Its entry in a legend: `speed (m/s) 1500 [shades] 2200`. */
export function backdropKey({ label, unit: given, range }: Backdrop): Drawing {
  const { factor, unit } = multipleFor(largestOf(range), given);
  const digits = Math.min(12, Math.max(3, 2 + Math.ceil(Math.log10(largestOf(range) / Math.abs(range[1] - range[0])))));
  const [low, high] = [Math.min(...range), Math.max(...range)].map((end) => plainNumber(end / factor, digits));
  const lead = `${label}${unit && ` (${unit})`}: ${low}`;
  const bar = { x: textWidth(lead) + 4, y: 4, width: KEY_WIDTH, height: 10 };
  const ramp = Float64Array.from({ length: LEVELS }, (_, level) => (DARKEST * level) / (LEVELS - 1));
  const svg = [
    text(lead, bar.x - 4, 13, { 'text-anchor': 'end' }),
    rasterImage(range[0] < range[1] ? ramp : ramp.reverse(), LEVELS, 'grey', bar),
    element('rect', { ...bar, fill: 'none', stroke: INK, 'stroke-width': 0.6 }),
    text(high, bar.x + KEY_WIDTH + 4, 13, { 'text-anchor': 'start' }),
  ];
  return { width: bar.x + KEY_WIDTH + 4 + textWidth(high), height: 18, svg: svg.join('') };
}
