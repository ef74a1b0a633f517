// A source's field is singular while it acts, and no mesh holds it within some cells. Where an observer is that near,
// the source becomes a delta that tapers off within the mesh's band, and the rest is added in closed form.
import { type Box, growBox, pointAt, pointsFrom } from '@frozenwave/core';
import { deltaFilter, type Emitter, emittersOf, localSymbol, sampleOperator, TAPER_END } from '@frozenwave/direct';
import { dispersionError } from '../stencil.js';
import { BUDGET } from './budget.js';
import type { Setup } from './setup.js';
import { widestAngle } from './spacing.js';

/** Of the sinc's radius: how far from a source the plain treatment is off. */
const SPOILT = 1.25;

export const footprintOf = ({ at, footprint }: Emitter): Box => growBox({ min: at, max: at }, footprint);

/** The sources that an observer sees, while they act, from too near for a mesh with this spacing and sinc radius. */
export function closeSources(setup: Setup, spacing: number, radius: number): Emitter[] {
  const { problem, operator, stencil, tolerance } = setup;
  const { sources, receivers, grid, times } = problem;
  const reach = spacing * Math.max(SPOILT * radius, 0.5 * tolerance ** (-1 / stencil.order));
  const points = Array.from({ length: receivers?.points.count ?? 0 }, (_, i) => pointAt(receivers!.points, i));
  const touches = (at: readonly number[], min: readonly number[], max = min): boolean =>
    at.every((x, axis) => x > min[axis] - reach && x < max[axis] + reach);
  return emittersOf(sources, (places) => sampleOperator(operator, places), BUDGET.nearField * tolerance).filter(
    ({ at, from, to }) =>
      points.some((point) => touches(at, point)) ||
      (grid && touches(at, grid.min, grid.max) && times.some((time) => from < time && time < to)),
  );
}

/** The radians a cell up to which the stencil is right enough for the tapered delta. */
export function taperAngle({ stencil, tolerance }: Setup): number {
  const filter = deltaFilter(BUDGET.nearField * tolerance);
  const ratios = Array.from({ length: 11 }, (_, i) => 1 + ((TAPER_END - 1) * i) / 10);
  const errorAt = (angle: number): number =>
    0.1 * Math.max(...ratios.map((ratio) => filter(ratio) * dispersionError(stencil, (angle * ratio) / TAPER_END)));
  return widestAngle(errorAt, BUDGET.nearField * tolerance);
}

/** The source with the sharpest taper that this spacing holds; nothing if that would cut into what it radiates. */
export function sharpened(emitter: Emitter, angle: number, spacing: number): Emitter | undefined {
  const gain = angle / (TAPER_END * emitter.wavenumber * spacing);
  if (gain < 1 - 1e-9) return undefined;
  const { frequency, wavenumber, footprint } = emitter;
  return { ...emitter, frequency: frequency * gain, wavenumber: wavenumber * gain, footprint: footprint / gain };
}

/** The closed form freezes the medium at the source. A fit to the error that this leaves in the near field. */
export function frozenError({ operator }: Setup, { at, wavenumber }: Emitter): number {
  const around = at.map((x, axis) => at.with(axis, x + 1 / wavenumber));
  const samples = sampleOperator(operator, pointsFrom([at, ...around]));
  const change = (values: Float64Array): number => Math.hypot(...values.map((value) => value / values[0] - 1));
  return 0.03 * change(localSymbol(samples).largest) + 0.3 * change(samples.stiffness[0][0]);
}
