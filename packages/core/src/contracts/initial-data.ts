import type { Box, Grid, Points } from '../geometry.js';
import type { Boundary } from './boundary.js';
import type { SmoothFunction } from './medium.js';

/** Complex numbers, interleaved: re, im, re, im. */
export type ComplexArray = Float64Array;

/**
 * A field and its rate of change. `ut` is zero for an equation of first order in time.
 * The components of a system lie one after another.
 */
export interface FieldPair {
  readonly u: ComplexArray;
  readonly ut: ComplexArray;
}

/**
 * Plain point values of a field whose wavenumbers lie within pi / spacing of `carrier` along each axis.
 * The grid need not resolve the wavelength: a discrete Fourier mode stands for its alias nearest to the carrier.
 */
export interface BandSamples extends FieldPair {
  readonly grid: Grid;
  readonly carrier: readonly number[];
  /** Beyond these planes the medium is its own mirror image. */
  readonly boundaries?: readonly Boundary[];
}

/** u = amplitude exp(i phase) and u_t = rate exp(i phase), for methods that work on the phase itself. */
export interface WkbForm {
  /** In radians: S / epsilon. */
  readonly phase: SmoothFunction;
  /** The amplitude as `u` and the rate as `ut`; zero outside the support. */
  envelopes(points: Points): FieldPair;
}

/** The state at t = 0. */
export interface InitialData {
  /** The data are zero outside this box. */
  readonly support: Box;
  /** Whether u and u_t are both real. */
  readonly real: boolean;
  /** A box of wavenumbers outside which lies less than `tolerance` of the data, in relative L2 norm. */
  band(tolerance: number): Box;
  /** Point values on any grid, however coarse. */
  sample(grid: Grid): FieldPair;
  readonly wkb?: WkbForm;
  /** For a system: each component as scalar data. The other members then speak of all of them together. */
  readonly components?: readonly InitialData[];
}

/** The time function of a source. */
export interface Wavelet {
  value(time: number): number;
  /** The times between which lies all but `tolerance` of the wavelet, in relative L2 norm. It may start before 0. */
  span(tolerance: number): readonly [start: number, end: number];
  /** The angular frequency above which lies less than `tolerance` of the wavelet. */
  highestFrequency(tolerance: number): number;
  /** For an element of an array: value(t) = weight wavelet.value(t - delay), with one `wavelet` for all elements. */
  readonly base?: { readonly wavelet: Wavelet; readonly delay: number; readonly weight: number };
}

/**
 * Adds wavelet(t) delta(x - at) to u_tt, from t = 0 on. In a solid it has a `force`, a `moment` or both, and adds
 * wavelet(t) (force delta - moment . grad delta) to density u_tt.
 */
export interface Source {
  readonly at: readonly number[];
  readonly wavelet: Wavelet;
  readonly force?: readonly number[];
  /** By rows; symmetric. */
  readonly moment?: readonly (readonly number[])[];
}
