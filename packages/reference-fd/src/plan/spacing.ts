// The mesh spacing and the stencil's weights, from the phase that the wave loses on its way.
import { product } from '@frozenwave/core';
import { dispersionError, fittedStencil, mixedError, type Stencil } from '../stencil.js';
import { BUDGET } from './budget.js';
import type { Setup } from './setup.js';

/**
 * Fractions of pi / spacing. All of the wave but the tolerance stays below the first, so that a short sinc can
 * interpolate it, and the highest wavenumber stays below the second.
 */
const [FULLEST, FULLEST_TAIL] = [0.72, 0.9];
/** The medium is sorted into parts by its wavenumber, as a ratio to the highest. */
const WAVENUMBER_RATIOS = [1, 0.96, 0.9, 0.82, 0.7];
/** The error of a part of the spectrum whose phase is lost altogether: the root mean square of |1 - exp(i phase)|. */
const LOST_PHASE = Math.SQRT2;
/** The bands for which weights are fitted, in radians a cell. */
const BANDS = Array.from({ length: 28 }, (_, i) => (Math.PI * (i + 7)) / 40);

/** A slice of the wave's spectrum: its fraction of the squared norm, and its highest wavenumber. */
export interface Slice {
  readonly weight: number;
  readonly wavenumber: number;
}

export function slicesOf({ bounds, tolerance }: Setup): Slice[] {
  const slices: Slice[] = [];
  for (let tail = 1; tail > tolerance / 10; tail /= Math.SQRT2)
    slices.push({ weight: tail ** 2 / 2, wavenumber: bounds.wavenumberAt(tail / Math.SQRT2) });
  return slices;
}

/** The root mean square of a function of the wavenumber, over the spectrum. */
export function meanOver(slices: readonly Slice[], f: (wavenumber: number) => number): number {
  return Math.sqrt(slices.reduce((sum, { weight, wavenumber }) => sum + weight * f(wavenumber) ** 2, 0));
}

/** The phase that the wave's highest wavenumber gathers. Even a wave that goes nowhere needs its second derivative right. */
export const radiansOf = ({ bounds }: Setup): number => 2 * Math.PI * bounds.wavelengths + 2;

/** The relative error of the field, for a stencil and the radians a cell of the highest wavenumber along an axis. */
export function phaseErrorOf(setup: Setup, axis: number): (stencil: Stencil, angle: number) => number {
  const [slices, radians, highest] = [slicesOf(setup), radiansOf(setup), setup.bounds.wavenumbers[axis]];
  const mixed = setup.shape.couplings.length > 0;
  // At worst the wave stays as long as it can where it is shortest, then where it is a little longer, and so on.
  const times = WAVENUMBER_RATIOS.map((_, i) => setup.bounds.timeAbove(WAVENUMBER_RATIOS[i + 1] ?? 0));
  times[times.length - 1] = 1;
  return (stencil, angle) =>
    meanOver(slices, (wavenumber) => {
      const top = Math.min(1, wavenumber / highest);
      let error = 0;
      for (let i = 0; i < times.length; i++) {
        const local = top * angle * WAVENUMBER_RATIOS[i];
        const worst = Math.max(dispersionError(stencil, local), mixed ? mixedError(stencil.order, local) : 0);
        error += (times[i] - (times[i - 1] ?? 0)) * worst;
      }
      return Math.min(LOST_PHASE, radians * top * error);
    });
}

/** Along each axis, the wavenumber up to which the field is interpolated faithfully. */
export function interpolatedWavenumbers({ bounds, tolerance }: Setup): number[] {
  return bounds.wavenumbers.map((highest) => Math.min(highest, bounds.wavenumberAt(tolerance)));
}

/** The greatest angle up to `most` whose error is within the budget, to 1 %. */
export function widestAngle(errorAt: (angle: number) => number, budget: number, most = FULLEST * Math.PI): number {
  if (errorAt(most) <= budget) return most;
  let angle = 1e-6;
  for (let factor = Math.sqrt(most / angle); factor > 1.005; factor = Math.sqrt(factor))
    if (errorAt(angle * factor) <= budget) angle *= factor;
  return angle;
}

/** The widest spacing along each axis that keeps the phase, and the stencil that allows it. */
export function widestSpacing(setup: Setup): { stencil: Stencil; spacing: number[] } {
  const { bounds, options, shape, stencil: taylor, tolerance } = setup;
  const interpolated = interpolatedWavenumbers(setup);
  const axes = bounds.wavenumbers.map((highest, axis) => ({
    highest,
    errorOf: phaseErrorOf(setup, axis),
    most: Math.PI * Math.min(FULLEST_TAIL, (FULLEST * highest) / interpolated[axis]),
  }));
  const spacingFor = (stencil: Stencil): number[] =>
    axes.map(
      ({ highest, errorOf, most }) =>
        widestAngle((angle) => errorOf(stencil, angle), BUDGET.phase * tolerance, most) / highest,
    );

  let best = { stencil: taylor, spacing: spacingFor(taylor) };
  // Whoever sets the mesh or the step studies the classical scheme. Mixed derivatives would spoil the gain.
  if (options.spacing !== undefined || options.timeStep !== undefined || shape.couplings.length > 0) return best;
  for (const band of taylor.order > 2 ? BANDS : []) {
    const stencil = fittedStencil(taylor.order, taylor.staggered, band);
    if (axes.some(({ errorOf }) => errorOf(stencil, 1e-3) > BUDGET.phase * tolerance)) break;
    const spacing = spacingFor(stencil);
    if (product(spacing) > product(best.spacing)) best = { stencil, spacing };
  }
  return best;
}
