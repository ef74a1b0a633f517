import { interpolateGreys, interpolateMagma, interpolateRdBu, interpolateViridis } from 'd3-scale-chromatic';
import { encode } from 'fast-png';
import { reduceImage, reduceWave, type Samples } from './reduce.js';
import { makeScale, rangeOf, type Scale, widened } from './scale.js';
import { type Drawing, element, INK, text, textWidth, uprightText } from './svg.js';
import type { Image, Palette, Range } from './types.js';

/** Image samples for each CSS pixel. */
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

/** Colour levels in the order of the pixels: row by row from the top left. */
function levelsOf(
  { values, shape: [across, down] }: Samples,
  [low, high]: Range,
  flips: readonly boolean[],
): Uint8Array {
  const levels = new Uint8Array(across * down);
  for (let i = 0; i < across; i++) {
    for (let j = 0; j < down; j++) {
      const share = (values[i * down + j] - low) / (high - low);
      const pixel = (flips[1] ? down - 1 - j : j) * across + (flips[0] ? across - 1 - i : i);
      levels[pixel] = Number.isFinite(share) ? Math.round((LEVELS - 1) * Math.min(1, Math.max(0, share))) : LEVELS;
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

/** An image's markup on these scales, and its colour bar. Each sample lies at the centre of its cell. */
export function drawImage(image: Image, scales: readonly Scale[], height: number): { svg: string; bar: Drawing } {
  const [[left, right], [top, bottom]] = scales.map(({ position }, axis) => {
    const [low, high] = [image.extent.min[axis], image.extent.max[axis]];
    const half = image.shape[axis] > 1 ? (high - low) / (2 * (image.shape[axis] - 1)) : Math.abs(high) || 1;
    return [position(low - half), position(high + half)];
  });
  const size = [Math.abs(right - left), Math.abs(bottom - top)];
  const pixels = size.map((length) => PIXEL_DENSITY * length);
  const asked = image.palette ?? 'diverging';
  const samples =
    asked === 'diverging' ? reduceWave(image, pixels) : { ...reduceImage(image, pixels), envelope: false };
  const palette = samples.envelope ? 'magnitude' : asked;
  const range = colourRange(image.values, palette, image.range);
  const svg = element('image', {
    x: Math.min(left, right),
    y: Math.min(top, bottom),
    width: size[0],
    height: size[1],
    preserveAspectRatio: 'none',
    href: pngAddress(levelsOf(samples, range, [left > right, top > bottom]), samples.shape[0], palette),
  });
  const label = `${samples.envelope ? 'envelope of ' : ''}${image.label ?? 'the values'}`;
  return { svg, bar: colourBar(palette, range, samples.envelope ? label : (image.label ?? ''), height) };
}
