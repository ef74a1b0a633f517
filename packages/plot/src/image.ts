import { interpolateGreys, interpolateMagma, interpolateRdBu, interpolateViridis } from 'd3-scale-chromatic';
import { encode } from 'fast-png';
import { BOX, LANCZOS, type PixelAxis, resample, resampleWave, TENT } from './resample.js';
import { makeScale, rangeOf, type Scale, widened } from './scale.js';
import { type Drawing, element, evenPixels, INK, text, textWidth, uprightText } from './svg.js';
import type { Image, Palette, Range } from './types.js';

/** Image pixels for each CSS pixel. Frames lie on even CSS pixels, so a PNG at this zoom copies images as they are. */
const PIXEL_DENSITY = 1.5;

/** One more index is for values that are not finite. An odd number gives zero a colour of its own. */
const LEVELS = 255;
const HOLE_COLOUR = [0, 200, 80];

const PALETTES: Record<Palette, (share: number) => string> = {
  diverging: (share) => interpolateRdBu(1 - share),
  magnitude: interpolateMagma,
  medium: interpolateViridis,
  grey: (share) => interpolateGreys(0.05 + 0.5 * share),
};

/** d3 gives `#rrggbb` or `rgb(r, g, b)`. */
function channels(colour: string): number[] {
  if (colour.startsWith('#')) return [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
  return (colour.match(/\d+/g) ?? []).map(Number);
}

function pngAddress(levels: Uint8Array, width: number, name: Palette): string {
  const colours = Array.from({ length: LEVELS }, (_, level) => channels(PALETTES[name](level / (LEVELS - 1))));
  const png = encode({
    data: levels,
    width,
    height: levels.length / width,
    channels: 1,
    palette: [...colours, HOLE_COLOUR],
  });
  let binary = '';
  for (let at = 0; at < png.length; at += 8192) binary += String.fromCharCode(...png.subarray(at, at + 8192));
  return `data:image/png;base64,${btoa(binary)}`;
}

function colourRange(values: ArrayLike<number>, palette: Palette, given?: Range): Range {
  const [low, high] = given ?? rangeOf([values]) ?? [0, 0];
  const largest = Math.max(-low, high) || 1;
  if (palette === 'magnitude') return [Math.max(0, given?.[0] ?? 0), largest];
  return palette === 'diverging' && !given ? [-largest, largest] : widened([low, high], 0);
}

/** Colour levels in the order of a PNG's pixels: row by row. */
function levelsOf(values: Float64Array, across: number, [low, high]: Range): Uint8Array {
  const levels = new Uint8Array(values.length);
  const down = values.length / across;
  for (let i = 0; i < across; i++) {
    for (let j = 0; j < down; j++) {
      const share = (values[i * down + j] - low) / (high - low);
      levels[j * across + i] = Number.isFinite(share)
        ? Math.round((LEVELS - 1) * Math.min(1, Math.max(0, share)))
        : LEVELS;
    }
  }
  return levels;
}

function colourBar(palette: Palette, range: Range, label: string, height: number): Drawing {
  const { ticks } = makeScale({}, range, height, true);
  const ramp = Uint8Array.from({ length: LEVELS }, (_, row) => LEVELS - 1 - row);
  const bar = { x: 12, width: 14, height };
  const end = 34 + Math.max(0, ...ticks.map((tick) => textWidth(tick.label)));
  const svg = [
    element('image', { ...bar, preserveAspectRatio: 'none', href: pngAddress(ramp, 1, palette) }),
    element('rect', { ...bar, fill: 'none', stroke: INK }),
    ...ticks.map(({ position }) => element('line', { x1: 26, x2: 30, y1: position, y2: position, stroke: INK })),
    ...ticks.map((tick) => text(tick.label, 33, tick.position + 4, { 'text-anchor': 'start' })),
    uprightText(label, end + 14, height / 2),
  ];
  return { width: end + 20, height, svg: svg.join('') };
}

/** The CSS pixels of the frame that the image covers along one axis, and the image pixels in them. */
function cover(
  { extent, shape }: Image,
  axis: number,
  { position, length }: Scale,
): PixelAxis & { start: number; size: number } {
  const [from, to] = [position(extent.min[axis]), position(extent.max[axis])];
  const cell = shape[axis] > 1 ? (to - from) / (shape[axis] - 1) : Infinity;
  const snap = (place: number): number => evenPixels(Math.min(length, Math.max(0, place)));
  const start = snap(Math.min(from, to) - Math.abs(cell) / 2);
  const size = Math.max(2, snap(Math.max(from, to) + Math.abs(cell) / 2) - start);
  const step = 1 / (PIXEL_DENSITY * cell);
  return { start, size, count: PIXEL_DENSITY * size, first: (start - from) / cell + step / 2, step };
}

/** An image's markup on these linear scales, and its colour bar. */
export function drawImage(image: Image, scales: readonly Scale[]): { svg: string; bar: Drawing } {
  const pixels = scales.map((scale, axis) => cover(image, axis, scale));
  const { palette: asked = 'diverging', label = '' } = image;
  const kernel = asked === 'diverging' ? LANCZOS : TENT;
  const kernels = [image.separateColumns ? BOX : kernel, kernel];
  const { values, envelope } =
    asked === 'diverging'
      ? resampleWave(image, pixels, kernels)
      : { values: resample(image, pixels, kernels), envelope: false };
  const palette = envelope ? 'magnitude' : asked;
  const range = colourRange(image.values, palette, image.range);
  const [across, down] = pixels;
  const svg = element('image', {
    x: across.start,
    y: down.start,
    width: across.size,
    height: down.size,
    href: pngAddress(levelsOf(values, across.count, range), across.count, palette),
  });
  const caption = envelope ? `envelope${label && ` of ${label}`}` : label;
  return { svg, bar: colourBar(palette, range, caption, scales[1].length) };
}
