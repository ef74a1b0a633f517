// A `domain` stands for a medium that sends nothing back from outside. Where the medium still changes across a face,
// that is no medium at all: ending the change reflects |(k^2)'| / (8 k_n^3) of a wave, with k_n its wavenumber along the
// normal, and a gradient may turn whole rays back. So such a face is moved out of the wave's reach, or else warned of.
import {
  type Box,
  boxSides,
  brief,
  depthInside,
  gridPoints,
  InputError,
  type Problem,
  product,
} from '@frozenwave/core';
import type { Warner } from '../estimate.js';
import { isUniform, localSymbol, operatorOf, sampleOperator } from '../operator.js';
import { boundWave, type WaveBounds } from './bounds.js';

/** A face of the domain that a wave can reach and return from, and across which the medium changes. */
export interface SlopingFace {
  readonly axis: number;
  readonly end: 'min' | 'max';
  /** The rate at which the logarithm of k^2, and of the squared stiffness, changes outward. */
  readonly slope: number;
  /** k of a typical wave, and k_n on its flattest way from the start to an observer. */
  readonly wavenumber: number;
  readonly normalWavenumber: number;
  /** The relative size of its echo, if the change ended at once. */
  readonly echo: number;
  /** Whether the rays to the furthest observer turn outside. */
  readonly turnsOutside: boolean;
}

const FACE_POINTS = 33;
/** Half of the energy lies above the typical wavenumber. */
const TYPICAL_TAIL = Math.SQRT1_2;
/** The long waves of a pulse echo more than the typical one, which makes the whole this much larger. */
const LONG_WAVES = 2;
/** The part of the tolerance that an echo may take. */
const ECHO_BUDGET = 0.3;
/** What is left of an echo is known only roughly: it is warned of from this part of the tolerance, and enters no estimate. */
const WARNING_LEVEL = 0.5;
/** A domain is widened while the work stays within this multiple, or within so many radians of the wave in space and time: seconds, for fd. */
const [WORK_FACTOR, SMALL_WORK] = [4, 2e8];

function slopeAt(problem: Problem, bounds: WaveBounds, axis: number, end: 'min' | 'max'): SlopingFace | undefined {
  const { box, start, observed, lowestFrequency, frequency } = bounds;
  const outward = end === 'min' ? -1 : 1;
  const typical = bounds.wavenumberAt(TYPICAL_TAIL);
  const levels = problem.equation.timeOrder === 2 ? frequency ** 2 : frequency - lowestFrequency;
  const level = lowestFrequency + levels * (typical / bounds.wavenumber) ** 2;
  const [inner, outer] = [0, outward / typical].map((shift) => {
    const [min, max] = [box.min, box.max].map((corner) => corner.with(axis, box[end][axis] + shift));
    const points = min.map((_, other) => (other === axis ? 1 : FACE_POINTS));
    const samples = sampleOperator(operatorOf(problem), gridPoints({ min, max, points }));
    const { smallest, largest } = localSymbol(samples);
    const squares = [largest, smallest].flatMap((symbols) =>
      Array.from(symbols, (symbol, i) => (level - (samples.potential?.[i] ?? 0)) / symbol),
    );
    return { squares, stiffness: samples.stiffness[0][0] };
  });

  const gap = [start, observed].reduce((sum, own) => sum + Math.max(0, outward * (box[end][axis] - own[end][axis])), 0);
  const offsets = box.min.map((_, other) =>
    other === axis ? 0 : Math.max(observed.max[other] - start.min[other], start.max[other] - observed.min[other]),
  );
  // Only a source is known to send waves in all directions.
  const offset = problem.sources.length > 0 ? Math.min(Math.hypot(...offsets), bounds.fastest * problem.duration) : 0;
  const places = inner.squares.flatMap((square, i) => {
    const [k, point] = [Math.sqrt(square), i % inner.stiffness.length];
    const change = typical * Math.log(outer.squares[i] / square);
    const slope = Math.abs(change + 2 * typical * Math.log(outer.stiffness[point] / inner.stiffness[point]));
    if (!(k > 0 && slope < Infinity)) return [];
    // A ray has the curvature -change / 2. One that grazes is spread over a Fresnel zone.
    const cosine = offset > 0 ? gap / Math.hypot(gap, offset) + (change * offset) / 8 : 1;
    const normalWavenumber = Math.min(k, Math.max(k * cosine, offset > 0 ? Math.sqrt((Math.PI * k) / offset) : 0));
    const size = Math.max(slope, normalWavenumber < k ? Math.abs(change) : 0);
    const echo = Math.min(1, (LONG_WAVES * size * square) / (8 * normalWavenumber ** 3));
    return { slope, wavenumber: k, normalWavenumber, cosine, echo };
  });
  const weights = places.reduce((sum, { echo }) => sum + echo ** 2, 0);
  if (!(weights > 0)) return undefined;
  const mean = (name: keyof (typeof places)[number]): number =>
    places.reduce((sum, place) => sum + place.echo ** 2 * place[name], 0) / weights;
  const echo = Math.sqrt(weights / places.length);
  return {
    axis,
    end,
    echo,
    slope: mean('slope'),
    wavenumber: mean('wavenumber'),
    normalWavenumber: mean('normalWavenumber'),
    turnsOutside: mean('cosine') < 0,
  };
}

/** Those whose echo may matter. */
export function slopingFaces(problem: Problem, bounds: WaveBounds, tolerance: number): SlopingFace[] {
  const { domain, boundaries = [] } = problem;
  if (!domain || isUniform(operatorOf(problem))) return [];
  const isOpen = (axis: number, end: 'min' | 'max'): boolean =>
    bounds.absorbing[end][axis] &&
    !boundaries.some(
      (plane) => plane.axis === axis && plane.side === end && depthInside(plane, domain[end][axis]) <= 0,
    );
  return (['min', 'max'] as const)
    .flatMap((end) => domain.min.flatMap((_, axis) => (isOpen(axis, end) && slopeAt(problem, bounds, axis, end)) || []))
    .filter(({ echo }) => echo > ECHO_BUDGET * tolerance);
}

/** The box in which the wave matters with no domain; none if it has no bound, or if the medium is invalid there. */
function freeBox(problem: Problem, tolerance: number): Box | undefined {
  try {
    const { box, absorbing } = boundWave({ ...problem, domain: undefined }, tolerance)!;
    return [...absorbing.min, ...absorbing.max].includes(true) ? undefined : box;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function widen(problem: Problem, tolerance: number): Problem {
  const bounds = problem.domain && boundWave(problem, tolerance);
  const faces = bounds ? slopingFaces(problem, bounds, tolerance) : [];
  const free = faces.length > 0 && freeBox(problem, tolerance);
  if (!bounds || !free) return problem;
  const domain = { min: [...bounds.box.min], max: [...bounds.box.max] };
  // Rounding and the graph's cells must not leave the new face within reach.
  const slack = boxSides(free).map((side) => side / 20);
  for (const { axis, end } of faces)
    domain[end][axis] = Math[end](domain[end][axis], free[end][axis] + (end === 'min' ? -1 : 1) * slack[axis]);
  const wide = { ...problem, domain };
  const workOf = ({ box, wavenumber, fastest }: WaveBounds): number =>
    product([...boxSides(box), fastest * problem.duration].map((length) => 1 + length * wavenumber));
  return workOf(boundWave(wide, tolerance)!) <= Math.max(SMALL_WORK, WORK_FACTOR * workOf(bounds)) ? wide : problem;
}

/** One object for each problem, so that its bounds are found once. */
const known = new WeakMap<Problem, { readonly tolerance: number; readonly wide: Problem }>();

/** The problem with its sloping faces moved out of the wave's reach, if that is affordable. */
export function widened(problem: Problem, tolerance: number): Problem {
  if (known.get(problem)?.tolerance !== tolerance) known.set(problem, { tolerance, wide: widen(problem, tolerance) });
  return known.get(problem)!.wide;
}

/** `leftOf` gives the fraction of a face's echo that the solver's way of ending the medium leaves. */
export function warnOfSlopingFaces(
  problem: Problem,
  bounds: WaveBounds,
  leftOf: (face: SlopingFace) => number,
  context: Warner,
): void {
  for (const face of slopingFaces(problem, bounds, context.tolerance)) {
    const { axis, end, echo, turnsOutside } = face;
    const error = turnsOutside ? echo : echo * leftOf(face);
    if (error > WARNING_LEVEL * context.tolerance)
      context.warn(
        'domain-gradient',
        `The medium still changes across the face ${problem.axisNames[axis]} = ${brief(bounds.box[end][axis])} of the domain, ` +
          (turnsOutside ? 'and bends waves back from beyond it, which are lost' : 'and ending it there makes an echo') +
          `. The error may be ${brief(error)} or more. Enlarge \`domain\`, leave it out, or let the medium level off inside it.`,
      );
  }
}
