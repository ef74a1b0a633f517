// How thick and how strong an absorbing layer must be.
import { type Box, type Grid, gridPoints, rangeOf } from '@frozenwave/core';
import { localSymbol, sampleOperator, type SlopingFace } from '@frozenwave/direct';
import { BUDGET } from './budget.js';
import { type End, faceOf } from './faces.js';
import { levelsOf, type Setup } from './setup.js';

/** A perfectly matched layer: the damping grows like depth^power, and its integral over the depth is `strength`. */
export interface Layer {
  readonly axis: number;
  readonly end: End;
  readonly cells: number;
  /** The cells that the tolerance asks for, where the user has set `cells`. */
  readonly needed: number;
  readonly power: number;
  readonly strength: number;
  /** Whether the planner has put it in front of a medium that could send waves back. */
  readonly cutsMedium?: boolean;
}

export interface SpacedSetup extends Setup {
  readonly spacing: readonly number[];
}

/** A layer this thick, in radians of the wave, halves the echo of a gradient, which then falls like thickness^-3. */
const GENTLE_RADIANS = 21;
const MOST_GENTLE_CELLS = 400;
/** Past this change of the logarithm of k^2, further depth does not help. */
const GENTLE_CHANGE = 4;
/** Half of the energy lies above the typical wavenumber. */
const TYPICAL_TAIL = Math.SQRT1_2;

/**
 * Grazing waves are not absorbed within a Fresnel zone of the source, and evanescent ones not at all: only distance
 * weakens them. So the layer's far side must be this many wavelengths away for each digit of accuracy, however fine the
 * mesh, on a path of one wavelength. The distance grows like the fourth root of the path. A fit to surface shots.
 */
const WAVELENGTHS_PER_DIGIT = 0.12;

/** The least cosine of incidence that can matter, for the wave that leapfrog follows, whose speed is `speed`. */
function grazingCosine({ problem, operator, bounds }: SpacedSetup, across: number, speed: number): number {
  if (problem.dimension === 1 && !operator.potential) return 1;
  // A flatter wave cannot reach the layer and come back in time.
  const leapfrogTime = problem.equation.timeOrder === 2 ? 1 : 2 * Math.sqrt(bounds.frequency - bounds.lowestFrequency);
  return Math.min(1, across / (speed * leapfrogTime * problem.duration));
}

/**
 * A layer matches a medium that does not change outward. One that does seems to stop changing there, and that kink
 * reflects |(k^2)'| / (8 k^3), unless the damping sets in over several wavelengths. Gives the thickness that it needs.
 */
function thicknessForGradient(setup: SpacedSetup, face: Grid, axis: number): number {
  const { operator, bounds, spacing, tolerance } = setup;
  const level = bounds.lowestFrequency + levelsOf(setup) * (bounds.wavenumberAt(TYPICAL_TAIL) / bounds.wavenumber) ** 2;
  const [inner, outer] = [0, spacing[axis]].map((shift) => {
    const samples = sampleOperator(operator, gridPoints({ ...face, ...faceOf(face, axis, face.min[axis] + shift) }));
    const squares = localSymbol(samples).largest.map((symbol, i) => (level - (samples.potential?.[i] ?? 0)) / symbol);
    return { squares, stiffness: samples.stiffness[0][0] };
  });
  const needs = inner.squares.map((square, i) => {
    const change = Math.log(outer.squares[i] / square) + 2 * Math.log(outer.stiffness[i] / inner.stiffness[i]);
    const excess = Math.abs(change) / (8 * spacing[axis] * Math.sqrt(square) * BUDGET.gradient * tolerance) - 1;
    return excess > 0 && excess < Infinity ? (GENTLE_RADIANS * Math.cbrt(excess)) / Math.sqrt(square) : 0;
  });
  return Math.sqrt(needs.reduce((sum, need) => sum + need * need, 0) / needs.length);
}

/** The fraction of a gradient's echo that its layer leaves. A grazing wave echoes no more than one that meets it head on. */
export function echoLeft(layers: readonly Layer[], spacing: readonly number[], face: SlopingFace): number {
  const { axis, end, slope, wavenumber, normalWavenumber } = face;
  const depth = (layers.find((layer) => layer.axis === axis && layer.end === end)?.cells ?? 0) * spacing[axis];
  const radians = wavenumber * Math.min(depth, GENTLE_CHANGE / slope);
  return (normalWavenumber / wavenumber) ** 3 / (1 + (radians / GENTLE_RADIANS) ** 3);
}

/**
 * The layer returns exp(-2 cosine strength / speed) of a wave, at any frequency. The mesh reflects some more where
 * the damping is steep: the thickness is a fit to the solved reflection of the discrete layer, for orders 2 to 16.
 * `gap` is the way from the start to the layer and back to the observers.
 */
export function layerAt(setup: SpacedSetup, box: Box, axis: number, end: End, gap: number): Layer {
  const { operator, spacing, tolerance } = setup;
  const face = { ...faceOf(box, axis, box[end][axis]), points: spacing.map((_, other) => (other === axis ? 1 : 33)) };
  const { smallest, largest } = localSymbol(sampleOperator(operator, gridPoints(face)));
  const fastest = Math.sqrt(rangeOf(largest)[1]);
  const contrast = Math.min(30, fastest / Math.sqrt(rangeOf(smallest)[0])) || 1;
  const digits = Math.max(2, -Math.log10(BUDGET.reflection * tolerance));
  const { bounds, problem } = setup;
  const wavenumber = bounds.wavenumberAt(TYPICAL_TAIL);
  const wavelength = ((2 * Math.PI) / wavenumber) * (problem.equation.timeOrder === 2 ? fastest / bounds.slowest : 1);
  const path = 1 + (bounds.wavelengths * wavenumber) / bounds.wavenumber;
  const grazing = problem.dimension > 1 ? WAVELENGTHS_PER_DIGIT * digits * wavelength * path ** 0.25 - gap / 2 : 0;
  const cosine = grazingCosine(setup, gap + Math.max(20 * spacing[axis], grazing), fastest);
  const decades = Math.max(0.5, Math.log10(contrast / cosine));
  const fitted = 2 + digits * (3.6 + 3.2 * decades) * (1 + Math.max(0, digits - 4) / 20);
  const gentle = setup.problem.domain ? thicknessForGradient(setup, face, axis) / spacing[axis] : 0;
  const needed = Math.ceil(Math.max(fitted, grazing / spacing[axis], Math.min(MOST_GENTLE_CELLS, gentle)));
  return {
    axis,
    end,
    cells: setup.options.layerCells ?? needed,
    needed,
    power: Math.min(8, Math.max(3, Math.round(digits))),
    strength: (0.65 * Math.LN10 * digits * fastest) / cosine,
  };
}
