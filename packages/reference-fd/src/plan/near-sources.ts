// A source's field is singular while it acts, and no mesh holds it within some cells. Where an observer is that near,
// the source becomes a delta that tapers off within the mesh's band, and the rest is added in closed form.
import { type Box, growBox } from '@frozenwave/core';
import {
  deltaFilter,
  type Emitter,
  emittersOf,
  isSeenWithin,
  sampleOperator,
  solidEmitters,
  TAPER_END,
} from '@frozenwave/direct';
import { dispersionError } from '../stencil.js';
import { BUDGET } from './budget.js';
import { contactsNear } from './contacts.js';
import type { Setup } from './setup.js';
import { widestAngle } from './spacing.js';

/** Of the sinc's radius: how far from a source the plain treatment is off. */
const SPOILT = 1.25;

export const footprintOf = ({ at, footprint }: Emitter): Box => growBox({ min: at, max: at }, footprint);

export function emittersIn({ problem, operator, tolerance }: Setup): Emitter[] {
  const [{ elastic }, fraction] = [problem.equation, BUDGET.nearField * tolerance];
  if (elastic) return solidEmitters(elastic, problem.sources, fraction);
  return emittersOf(problem.sources, (places) => sampleOperator(operator, places), fraction);
}

/** The sources that an observer sees, while they act, from too near for a mesh with this spacing and sinc radius. */
export function closeSources(setup: Setup, spacing: number, radius: number): Emitter[] {
  const { problem, stencil, tolerance } = setup;
  const reach = spacing * Math.max(SPOILT * radius, 0.5 * tolerance ** (-1 / stencil.order));
  return emittersIn(setup).filter((emitter) => isSeenWithin(problem, emitter, reach));
}

/** The radians a cell up to which the stencil is right enough for the tapered delta. */
export function taperAngle({ stencil, tolerance }: Setup): number {
  const filter = deltaFilter(BUDGET.nearField * tolerance);
  const ratios = Array.from({ length: 11 }, (_, i) => 1 + ((TAPER_END - 1) * i) / 10);
  const errorAt = (angle: number): number =>
    0.1 * Math.max(...ratios.map((ratio) => filter(ratio) * dispersionError(stencil, (angle * ratio) / TAPER_END)));
  return widestAngle(errorAt, BUDGET.nearField * tolerance);
}

/**
 * The source with the sharpest taper that this spacing holds. Nothing, if that would cut into what it radiates, or if
 * the inner half of its delta would reach across a contact of a fluid and a solid.
 */
export function sharpened({ problem }: Setup, emitter: Emitter, angle: number, spacing: number): Emitter | undefined {
  const gain = angle / (TAPER_END * emitter.wavenumber * spacing);
  if (gain < 1 - 1e-9) return undefined;
  const { at, frequency, wavenumber, footprint } = emitter;
  const [{ elastic }, reach] = [problem.equation, at.map(() => footprint / gain / 2)];
  if (elastic && contactsNear(elastic, at, reach).length > 0) return undefined;
  return { ...emitter, frequency: frequency * gain, wavenumber: wavenumber * gain, footprint: footprint / gain };
}
