import { coverImage, coverOf, LEVELS, rasterImage } from './raster.js';
import { BOX, LANCZOS, resample, resampleWave, TENT } from './resample.js';
import { largestOf, makeScale, rangeOf, type Scale, widened } from './scale.js';
import { type Drawing, element, INK, text, textWidth, uprightText } from './svg.js';
import type { Image, Palette, Range } from './types.js';

function colourRange({ values, range, palette: asked = 'diverging' }: Image, palette: Palette): Range {
  if (range && palette === asked) return widened(range, 0);
  const found = range ?? rangeOf([values]) ?? [0, 0];
  const largest = largestOf(found) || 1;
  if (palette === 'magnitude') return [0, largest];
  return palette === 'diverging' ? [-largest, largest] : widened(found, 0);
}

/** Turns values into shares of the palette, in place. The diverging one keeps its middle for zero, whatever the range. */
function toShares(values: Float64Array, palette: Palette, range: Range): Float64Array {
  const [low, high] = range;
  const [from, to] = palette === 'diverging' ? [-largestOf(range), largestOf(range)] : range;
  for (let i = 0; i < values.length; i++)
    values[i] = Number.isFinite(values[i]) ? (Math.min(high, Math.max(low, values[i])) - from) / (to - from) : NaN;
  return values;
}

/** Two bars with one `meaning` differ at most in their height. */
export type ColourBar = Drawing & { readonly meaning: string };

function colourBar(palette: Palette, range: Range, axis: Pick<Image, 'label' | 'unit'>, height: number): ColourBar {
  const { ticks, caption } = makeScale(axis, range, height, true);
  const ramp = Float64Array.from(
    { length: LEVELS },
    (_, row) => range[1] - ((range[1] - range[0]) * row) / (LEVELS - 1),
  );
  const bar = { x: 12, y: 0, width: 14, height };
  const end = 34 + Math.max(0, ...ticks.map((tick) => textWidth(tick.label)));
  const svg = [
    rasterImage(toShares(ramp, palette, range), 1, palette, bar),
    element('rect', { ...bar, fill: 'none', stroke: INK }),
    ...ticks.map(({ position }) => element('line', { x1: 26, x2: 30, y1: position, y2: position, stroke: INK })),
    ...ticks.map((tick) => text(tick.label, 33, tick.position + 4, { 'text-anchor': 'start' })),
    uprightText(caption, end + 16, height / 2, height + 16),
  ];
  return { width: end + 24, height, svg: svg.join(''), meaning: JSON.stringify([palette, range, caption]) };
}

/** An image's markup on these linear scales, its colour bar, and whether a wave gave way to its envelope. */
export function drawImage(
  image: Image,
  scales: readonly Scale[],
  density: number,
): { svg: string; bar: ColourBar; envelope: boolean } {
  const pixels = coverOf(image, scales, density);
  const { palette: asked = 'diverging', label = '', unit } = image;
  const kernel = asked === 'diverging' ? LANCZOS : TENT;
  const kernels = [image.separateColumns ? BOX : kernel, kernel];
  const { values, envelope } =
    asked === 'diverging'
      ? resampleWave(image, pixels, kernels, image.envelope)
      : { values: resample(image, pixels, kernels), envelope: false };
  const palette = envelope ? 'magnitude' : asked;
  const range = colourRange(image, palette);
  const caption = envelope ? `envelope${label && ` of ${label}`}` : label;
  return {
    svg: coverImage(toShares(values, palette, range), pixels, palette),
    bar: colourBar(palette, range, { label: caption, unit }, scales[1].length),
    envelope,
  };
}
