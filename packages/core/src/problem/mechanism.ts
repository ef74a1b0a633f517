// How a point source pushes on a system: its force, and its moment tensor.
import type { Source } from '../contracts/initial-data.js';
import { InputError } from '../errors.js';
import { brief } from '../text.js';
import type { Physics } from './physics.js';
import { type CheckedSource, checkComponents, checkLength } from './schema.js';

type Mechanism = Pick<Source, 'force' | 'moment'>;
type GivenMoment = NonNullable<CheckedSource['moment']>;

/** Entries that mirror each other may differ by this fraction of the largest: the rounding of a turned tensor. */
const ASYMMETRY = 1e-9;

/** scalar (n s' + s n'), for the fault's normal n and its slip s. x is north, y east and z down (Aki and Richards). */
function doubleCouple(fault: Exclude<GivenMoment, unknown[]>): number[][] {
  const { sin, cos } = Math;
  const [strike, dip, rake] = [fault.strike, fault.dip, fault.rake].map((degrees) => (degrees * Math.PI) / 180);
  const alongStrike = [cos(strike), sin(strike), 0];
  const upDip = [cos(dip) * sin(strike), -cos(dip) * cos(strike), -sin(dip)];
  const normal = [-sin(dip) * sin(strike), sin(dip) * cos(strike), -cos(dip)];
  const slip = alongStrike.map((along, axis) => cos(rake) * along + sin(rake) * upDip[axis]);
  return normal.map((_, i) => normal.map((_, j) => fault.scalar * (normal[i] * slip[j] + slip[i] * normal[j])));
}

function buildMoment(given: GivenMoment, dimension: number, key: string): number[][] {
  if (!Array.isArray(given)) {
    if (dimension === 3) return doubleCouple(given);
    throw new InputError(key, 'has a strike, a dip and a rake, which need 3-D. Give its rows: [[xx, xz], [xz, zz]].');
  }
  checkLength(given, dimension, key);
  given.forEach((row, i) => checkLength(row, dimension, `${key}[${i}]`));
  const largest = Math.max(...given.flat().map(Math.abs));
  return given.map((row, i) =>
    row.map((entry, j) => {
      if (Math.abs(entry - given[j][i]) <= ASYMMETRY * largest) return (entry + given[j][i]) / 2;
      const [own, mirrored] =
        brief(entry) === brief(given[j][i]) ? [entry, given[j][i]] : [entry, given[j][i]].map((value) => brief(value));
      throw new InputError(
        `${key}[${i}][${j}]`,
        `is ${own}, but [${j}][${i}] is ${mirrored}. A moment tensor is symmetric: make them equal.`,
      );
    }),
  );
}

/** Checks the `force` and the `moment` of the source that stands at `key`. */
export function buildMechanism({ force, moment }: CheckedSource, key: string, physics: Physics): Mechanism {
  const { equation, equationName, context } = physics;
  const { components } = equation;
  if (!components) {
    if (!force && !moment) return {};
    throw new InputError(
      `${key}.${force ? 'force' : 'moment'}`,
      `needs a field with components, and that of the equation "${equationName}" is a scalar. Remove it, or use \`equation: elastic\`.`,
    );
  }
  if (moment && !equation.elastic)
    throw new InputError(
      `${key}.moment`,
      `needs a solid, and the equation "${equationName}" does not describe one. Give a \`force\`.`,
    );
  if (!force && !moment)
    throw new InputError(
      key,
      `has no direction, and the equation "${equationName}" is a system. Give a \`force\`, such as [${components.map((_, i) => (i === components.length - 1 ? 1 : 0)).join(', ')}]` +
        (equation.elastic ? ', or a `moment`; that of an explosion is a multiple of the identity.' : '.'),
    );
  if (force) checkComponents(force, components, `${key}.force`);
  const rows = moment && buildMoment(moment, context.dimension, `${key}.moment`);
  if ([force ?? [], ...(rows ?? [])].flat().every((entry) => entry === 0))
    throw new InputError(`${key}.${force ? 'force' : 'moment'}`, 'is zero. Give another, or remove the source.');
  return { ...(force && { force }), ...(rows && { moment: rows }) };
}
