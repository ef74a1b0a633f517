// Arrays of sources: their positions, and the delay and the weight of each element.
import type { Boundary } from '../contracts/boundary.js';
import type { Source, Wavelet } from '../contracts/initial-data.js';
import { InputError } from '../errors.js';
import { pointsFrom } from '../geometry.js';
import { instantiate } from '../plugins/registry.js';
import { brief, briefPoint } from '../text.js';
import { checkPositions } from './boundaries.js';
import type { Physics } from './physics.js';
import type { TypedInput } from './input.js';
import { buildMechanism } from './mechanism.js';
import { checkInsideModels } from './medium.js';
import { buildPositions, formsIn, meanOf, type Point } from './positions.js';
import { type CheckedSource, checkLength } from './schema.js';
import { frequencies, rayTimes, straightTimes } from './travel-times.js';

/** A cut at t = 0 that removes more than this of a wavelet, in relative L2 norm, gets a warning. */
export const NOTABLE_CUT = 1e-3;

export interface SourceArray {
  readonly positions: readonly Point[];
  /** One for each position, or undefined where the weight is 0. Focusing is left until it is called. */
  elements(): (Source | undefined)[];
}

export type WaveletBuilder = (given: TypedInput, key: string) => Promise<Wavelet>;

/** Builds wavelets that are needed up to the time `until`. Equal descriptions give the same object. */
export function waveletBuilder({ registry, context, options }: Physics, until: number): WaveletBuilder {
  const built = new Map<string, Wavelet>();
  const identities = new Map<unknown, number>();
  const comparable = (_name: string, value: unknown): unknown => {
    if (Array.isArray(value)) return value;
    if (Object(value) !== value) return `${typeof value} ${String(value)}`;
    if (Object.getPrototypeOf(value) === Object.prototype)
      return Object.fromEntries(Object.entries(value as object).sort(([a], [b]) => (a < b ? -1 : 1)));
    return identities.get(value) ?? identities.set(value, identities.size).size - 1;
  };
  return async ({ type, ...own }, key) => {
    const entry = registry.find('wavelets', type, `${key}.type`);
    const { name } = entry.provider;
    const description = JSON.stringify([name, own], comparable);
    const wavelet =
      built.get(description) ??
      (await instantiate(entry, { ...own, ...options[name] }, key, { ...context, key, until }, context.epsilon));
    built.set(description, wavelet);
    return wavelet;
  };
}

function shifted(wavelet: Wavelet, delay: number, weight: number): Wavelet {
  return {
    base: { wavelet, delay, weight },
    value: (time) => weight * wavelet.value(time - delay),
    span(tolerance) {
      const [start, end] = wavelet.span(tolerance);
      return [start + delay, end + delay];
    },
    highestFrequency: (tolerance) => wavelet.highestFrequency(tolerance),
  };
}

/** The delays with which all elements arrive at the focus together, or make a plane wave. The least is 0. */
function beamDelays(
  { focus, steer = [] }: CheckedSource,
  positions: readonly Point[],
  key: string,
  physics: Physics,
): number[] {
  const omega = physics.equation.branches[0].hamiltonian;
  let delays: number[];
  if (focus) {
    // By reciprocity, the rays may start from the focus.
    const times = rayTimes(omega, focus, positions);
    if (!times)
      physics.context.warn(
        'straight-focus',
        `${key}.focus: not every element has a ray to ${briefPoint(focus)} near the straight line, so the delays follow straight lines, and the focus may be blurred. Smooth the medium, or give \`delays\`.`,
      );
    delays = (times ?? straightTimes(omega, focus, positions)).map((time) => -time);
  } else {
    const [frequency] = frequencies(omega, meanOf(positions), [steer]);
    delays = positions.map((at) => at.reduce((sum, x, axis) => sum + x * steer[axis], 0) / frequency);
  }
  if (!delays.every(Number.isFinite))
    throw new InputError(
      key,
      'has no finite delays, as the medium is not valid on the way. Correct it, or give `delays`.',
    );
  const least = delays.reduce((a, b) => Math.min(a, b));
  return delays.map((delay) => delay - least);
}

function checkBeam(given: CheckedSource, key: string, { equation, context, checkMedium }: Physics): void {
  const ways = (['delays', 'focus', 'steer'] as const).filter((name) => given[name]);
  if (ways.length > 1) throw new InputError(key, `has both \`${ways[0]}\` and \`${ways[1]}\`. Give one.`);
  const [place, vector] = [`${key}.${ways[0]}`, given.focus ?? given.steer];
  if (!vector) return;
  checkLength(vector, context.dimension, place);
  if (given.steer?.every((entry) => entry === 0))
    throw new InputError(place, 'is zero. Give the direction of the beam.');
  if (!equation.branches[0].homogeneous)
    throw new InputError(place, 'needs waves whose speed is the same at every frequency. Give `delays` instead.');
  if (given.focus) checkMedium(pointsFrom([vector]));
}

/** Checks the source or the array that stands at `key`. */
export async function buildArray(
  given: CheckedSource,
  key: string,
  physics: Physics,
  waveletOf: WaveletBuilder,
  boundaries: readonly Boundary[],
): Promise<SourceArray> {
  const positions = await buildPositions(given, 'sources', { ...physics.context, key });
  const place = `${key}.${formsIn(given)[0]}`;
  checkPositions(boundaries, positions, 'source', place);
  for (const at of positions) checkInsideModels(physics.medium, at, place);
  physics.checkMedium(pointsFrom(positions));
  for (const name of ['delays', 'weights'] as const)
    if (given[name] && given[name].length !== positions.length)
      throw new InputError(
        `${key}.${name}`,
        `has ${given[name].length} entries, but there are ${positions.length} positions. Give one for each.`,
      );
  if (given.weights?.every((weight) => weight === 0))
    throw new InputError(`${key}.weights`, 'are all 0. Give another weight, or remove the source.');
  checkBeam(given, key, physics);
  const mechanism = buildMechanism(given, key, physics);

  const wavelet = await waveletOf(given.wavelet, `${key}.wavelet`);
  const lead = -(given.delays ?? []).reduce((a, b) => Math.min(a, b), 0);
  if (lead > 0 && wavelet.span(NOTABLE_CUT)[0] < lead)
    physics.context.warn(
      'wavelet-cut',
      `${key}.delays: with a delay of ${brief(-lead)}, part of the wavelet lies before t = 0, where the source starts, and is cut off. Add ${brief(lead)} to all the delays.`,
    );
  const isPlain = !(given.delays ?? given.weights ?? given.focus ?? given.steer);
  // A position that fires alone needs no `base`, and a method then sees one wavelet in every shot.
  const firesAlone = given.at !== undefined || key === 'shots';
  return {
    positions,
    elements() {
      const delays = (given.focus ?? given.steer) ? beamDelays(given, positions, key, physics) : given.delays;
      return positions.map((at, index) => {
        const weight = given.weights?.[index] ?? 1;
        if (weight === 0) return undefined;
        return {
          at,
          ...mechanism,
          wavelet: isPlain && firesAlone ? wavelet : shifted(wavelet, delays?.[index] ?? 0, weight),
        };
      });
    },
  };
}
