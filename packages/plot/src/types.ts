import type { Box } from '@frozenwave/core';

export type Range = readonly [low: number, high: number];

export interface Axis {
  readonly label: string;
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
}

/** `diverging` is for waves and is centred on zero; `magnitude` starts at zero; the others span the values. */
export type Palette = 'diverging' | 'magnitude' | 'medium' | 'grey';

/** Values on a grid, drawn in colour with a colour bar. Its axes are linear. */
export interface Image {
  /** In C order: the index along y runs fastest. */
  readonly values: ArrayLike<number>;
  readonly shape: readonly number[];
  /** Where the first and the last samples lie. */
  readonly extent: Box;
  readonly label?: string;
  readonly palette?: Palette;
  readonly range?: Range;
  /** Draws each x as a band of its own, as for traces, and does not interpolate between them. */
  readonly separateColumns?: boolean;
}

export interface Panel {
  readonly title?: string;
  readonly x: Axis;
  readonly y: Axis;
  readonly image?: Image;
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
}
