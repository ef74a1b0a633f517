import type { Box } from '@frozenwave/core';

export type Range = readonly [low: number, high: number];

export interface Axis {
  readonly label: string;
  /** An SI unit gets the prefix that suits the range: `s` may be written as µs. */
  readonly unit?: string;
  readonly log?: boolean;
  /** Rising to the left or downward, as a depth does. */
  readonly reversed?: boolean;
  /** By default, that of the data. */
  readonly range?: Range;
}

/** A curve or a set of points. A value that is not finite, or not positive on a log axis, leaves a gap. */
export interface Series {
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
  /** Its name in the legend. */
  readonly label?: string;
  readonly style?: 'line' | 'dashed' | 'points' | 'line-points' | 'faint';
  /** Any CSS colour. By default, the next of a scheme that colour-blind readers can tell apart. */
  readonly colour?: string;
  /** The shape of its points; a circle by default. */
  readonly marker?: 'circle' | 'square' | 'diamond' | 'triangle' | 'star';
}

/** Filled polygons, with NaN between one and the next. */
export interface Area {
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
  readonly colour: string;
}

/** `diverging` is for waves and is centred on zero; `magnitude` starts at zero by default; the others span the values. */
export type Palette = 'diverging' | 'magnitude' | 'medium' | 'grey';

/** Values on a grid, drawn in colour with a colour bar. Its axes are linear. */
export interface Image {
  /** In C order: the index along y runs fastest. */
  readonly values: ArrayLike<number>;
  readonly shape: readonly number[];
  /** Where the first and the last samples lie. */
  readonly extent: Box;
  readonly label?: string;
  readonly unit?: string;
  readonly palette?: Palette;
  readonly range?: Range;
  /** Draws each x as a band of its own, as for traces, and does not interpolate between them. */
  readonly separateColumns?: boolean;
  /** Whether a wave gives way to its envelope. By default it does if it is too fine for the pixels. */
  readonly envelope?: boolean;
}

/** A medium in shades of grey, from white at `range[0]` to the darkest at `range[1]`, which may be the lower. */
export interface Backdrop extends Pick<Image, 'values' | 'shape' | 'extent' | 'unit'> {
  readonly label: string;
  readonly range: Range;
}

export interface Panel {
  readonly title?: string;
  readonly x: Axis;
  readonly y: Axis;
  /** These four are drawn in this order. */
  readonly backdrop?: Backdrop;
  readonly image?: Image;
  readonly areas?: readonly Area[];
  readonly series?: readonly Series[];
  /** Gives both axes one scale, unless the panel would then be a sliver. */
  readonly equalAspect?: boolean;
}

export interface Figure {
  readonly title?: string;
  readonly panels: readonly Panel[];
  /** Up to three by default. */
  readonly columns?: number;
  /** The room for each panel's data, in CSS pixels. */
  readonly panelWidth?: number;
  readonly panelHeight?: number;
  /** Sentences beneath the panels. */
  readonly notes?: readonly string[];
  /** The whole picture's width, and perhaps its height, in the pixels of a PNG. The panels grow or shrink to fit. */
  readonly size?: readonly [width: number, height?: number];
  /** Pixels to the inch, 144 by default. The text is 9 points high. */
  readonly dpi?: number;
}
