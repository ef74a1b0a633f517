import { interpolateGreys, interpolateMagma, interpolateRdBu, interpolateViridis } from 'd3-scale-chromatic';
import type { Palette } from './types.js';

/** Okabe and Ito's colours, which colour-blind readers can tell apart. */
export const SERIES_COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000', '#888888'];
const METHODS = ['fga', 'gbm', 'fd', 'spectral'];

/** The colour of a method in every figure. That of a plugin's method follows from its name. */
export function methodColour(name: string): string {
  if (METHODS.includes(name)) return SERIES_COLOURS[METHODS.indexOf(name)];
  const sum = new TextEncoder().encode(name).reduce((total, byte) => total + byte, 0);
  return SERIES_COLOURS[METHODS.length + (sum % (SERIES_COLOURS.length - METHODS.length))];
}

/** d3 gives `#rrggbb` or `rgb(r, g, b)`. */
function channels(colour: string): number[] {
  if (colour.startsWith('#')) return [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
  return (colour.match(/\d+/g) ?? []).map(Number);
}

/** Below this share of the scale, a wave's colour fades to nothing. */
const FADE = 0.12;
/** The encoder drops opaque entries from a palette's list of opacities, which would shift the others. */
export const OPAQUE = 254;

/** The most transparent colour that looks like this one on white, so that a medium shows through a weak wave. */
function translucent(colour: string, strength: number): number[] {
  const ink = channels(colour).map((value) => (255 - value) * Math.min(1, strength / FADE));
  const opacity = Math.max(...ink);
  return [
    ...ink.map((value) => Math.round(255 - (255 * value) / (opacity || 1))),
    Math.min(OPAQUE, Math.round(opacity)),
  ];
}

/** Red, green, blue and opacity at a share of the scale. */
export const PALETTES: Record<Palette, (share: number) => number[]> = {
  diverging: (share) => translucent(interpolateRdBu(1 - share), Math.abs(2 * share - 1)),
  magnitude: (share) => translucent(interpolateMagma(1 - 0.92 * share), share),
  medium: (share) => [...channels(interpolateViridis(share)), OPAQUE],
  grey: (share) => [...channels(interpolateGreys(0.55 * share)), OPAQUE],
};
