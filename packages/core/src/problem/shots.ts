// The experiments of a problem: its shots, or else the one that its `sources` and `initial` make.
import type { Boundary } from '../contracts/boundary.js';
import type { Source } from '../contracts/initial-data.js';
import { InputError } from '../errors.js';
import { LIMITS } from '../limits.js';
import type { Physics } from './physics.js';
import { buildSpread, type Spread } from './observation.js';
import { checkLimit, formsIn, meanOf, type Point, POSITION_FORMS } from './positions.js';
import type { CheckedInput, CheckedReceivers, CheckedSource } from './schema.js';
import { buildArray, type SourceArray, waveletBuilder } from './sources.js';

export interface Shot {
  /** The mean position of its sources; empty if it has none. */
  readonly at: Point;
  sources(): Source[];
  /** Shots that give no receivers of their own have the same object. */
  readonly spread?: Spread;
}

interface ListedShot {
  readonly sources: readonly CheckedSource[];
  readonly receivers?: CheckedReceivers;
}

/** The last time at which a wavelet is read. A negative delay reads it ahead. */
function waveletsEnd(listed: readonly ListedShot[], { receivers }: CheckedInput, times: readonly number[]): number {
  const ends = listed.map((shot) => shot.receivers?.until ?? receivers?.until ?? 0);
  const delays = listed.flatMap(({ sources }) => sources.flatMap((source) => source.delays ?? []));
  return ends.reduce((a, b) => Math.max(a, b), times.at(-1) ?? 0) - delays.reduce((a, b) => Math.min(a, b), 0);
}

/** A shot's own keys take the place of the problem's, and its positions that of any form of them. */
function ownReceivers(own: CheckedReceivers, common: CheckedReceivers = {}): CheckedReceivers {
  const replaced: readonly string[] = formsIn(own).length > 0 ? POSITION_FORMS : [];
  const kept = Object.entries(common).filter(([name]) => !replaced.includes(name));
  return Object.fromEntries([...kept, ...Object.entries(own)].filter(([, value]) => value !== undefined));
}

/** The traces of all shots make one array. */
function checkAlike(shots: readonly Shot[]): void {
  const describe = ({ spread }: Shot): string =>
    spread ? `${spread.points.length} receivers with ${spread.samples} samples, ${spread.step} apart` : 'no receivers';
  const odd = shots.findIndex((shot) => describe(shot) !== describe(shots[0]));
  if (odd >= 0)
    throw new InputError(
      `shots[${odd}].receivers`,
      `this shot has ${describe(shots[odd])}, but shots[0] has ${describe(shots[0])}. Their traces make one array, so give them the same number, \`step\` and \`until\`.`,
    );
}

function firing(arrays: readonly SourceArray[]): Omit<Shot, 'spread'> {
  const positions = arrays.flatMap((array) => array.positions);
  return {
    at: positions.length > 0 ? meanOf(positions) : [],
    sources: () => arrays.flatMap((array) => array.elements().filter((source) => source !== undefined)),
  };
}

export async function buildShots(
  input: CheckedInput,
  times: readonly number[],
  physics: Physics,
  boundaries: readonly Boundary[],
): Promise<Shot[]> {
  const { shots: given, receivers } = input;
  const listed: ListedShot[] = Array.isArray(given) ? given : [{ sources: given ? [given] : input.sources }];
  if (listed[0].sources.length > 0 && physics.equation.timeOrder !== 2)
    throw new InputError(
      given ? 'shots' : 'sources',
      `the equation "${physics.equationName}" is of first order in time, and takes none. Use \`initial\`.`,
    );
  if (listed[0].sources.length === 0 && receivers?.relative)
    throw new InputError('receivers.relative', 'moves the receivers with a shot, and there is none. Leave it out.');
  const waveletOf = waveletBuilder(physics, waveletsEnd(listed, input, times));
  const spreadOf = (own: CheckedReceivers, key: string): Promise<Spread> =>
    buildSpread(own, { ...physics.context, key });
  const needsCommon = listed.some((shot) => !shot.receivers);
  const common = receivers && needsCommon ? await spreadOf(receivers, 'receivers') : undefined;

  if (given && !Array.isArray(given)) {
    const silent = given.weights?.indexOf(0) ?? -1;
    if (silent >= 0) throw new InputError(`shots.weights[${silent}]`, 'is 0, so that shot is silent. Remove it.');
    const elements = (await buildArray(given, 'shots', physics, waveletOf, boundaries)).elements();
    return elements.flatMap((source) => (source ? { at: source.at, sources: () => [source], spread: common } : []));
  }

  const shots: Shot[] = [];
  let [sourceCount, receiverCount] = [0, 0];
  for (const [index, shot] of listed.entries()) {
    const prefix = given ? `shots[${index}].` : '';
    const arrays: SourceArray[] = [];
    await physics.context.pause?.();
    for (const [place, source] of shot.sources.entries()) {
      arrays.push(await buildArray(source, `${prefix}sources[${place}]`, physics, waveletOf, boundaries));
      sourceCount += arrays[place].positions.length;
      checkLimit(sourceCount, LIMITS.sources, given ? 'shots' : 'sources', 'sources or more');
    }
    const own = shot.receivers && (await spreadOf(ownReceivers(shot.receivers, receivers), `${prefix}receivers`));
    receiverCount += own?.points.length ?? 0;
    checkLimit(receiverCount, LIMITS.receivers, 'shots', "receivers or more of the shots' own");
    shots.push({ ...firing(arrays), spread: own ?? common });
  }
  checkAlike(shots);
  return shots;
}
