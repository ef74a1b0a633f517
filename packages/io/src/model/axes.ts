// Which of the problem's axes each of a file's axes is, where the file names them.
import type { NumberArray } from '@frozenwave/core';
import type { DataFile, Direction, Labels, StoredArray, StoredAxis } from './data-file.js';
import { arrange, axisNamesIn, permuteAxes, statedAxes } from './layout.js';

const NAMES: Readonly<Record<Direction, RegExp>> = {
  x: /^(n?x|lon|longitude|easting|range|distance|lateral|offset)$/,
  y: /^(n?y|lat|latitude|northing)$/,
  z: /^(n?z|depth|elevation|height|altitude)$/,
  t: /^(n?t|time)$/,
};

/** The direction that a name such as `Depth (km)` or `x_m` stands for. */
export function directionOf(name = ''): Direction | undefined {
  const bare = name.toLowerCase().replace(/\s*[([].*|[ _](k?m|ft|s|axis|coords?)$/, '');
  return (Object.keys(NAMES) as Direction[]).find((direction) => NAMES[direction].test(bare));
}

export type SizedAxis = StoredAxis & { readonly length: number };

const isLong = ({ length }: SizedAxis): boolean => length > 1;
const isPlaced = ({ coordinates, step }: StoredAxis): boolean => coordinates !== undefined || step !== undefined;

/** One of the unattached axes for each long axis, x first; or none, if they do not pair off. */
function partnersOf(axes: readonly SizedAxis[], { unattached }: Labels): readonly StoredAxis[] {
  const spatial = unattached.filter(({ direction }) => direction !== 't');
  const count = axes.filter(isLong).length;
  if (count !== 1) return spatial.length === count ? spatial : [];
  // A cast may list its position and its time beside its depths.
  const lists = unattached.filter(({ coordinates }) => coordinates);
  const only = lists.find(({ direction }) => direction === 'z') ?? lists[0];
  return only ? [only] : unattached.length === 1 ? unattached : [];
}

/** The file's axes in the problem's order: those whose direction is known take its place, and the others fill in. */
function impliedOrder(axes: readonly SizedAxis[], partners: readonly StoredAxis[], file: DataFile): number[] {
  const byLength = (length: number): Direction | undefined => {
    const fitting = partners.filter((partner) => partner.length === length);
    return fitting.length === 1 ? fitting[0].direction : undefined;
  };
  const named = axes.map(({ direction, length }) => direction ?? byLength(length));
  const alike = axes.filter(
    ({ length }, axis) => !named[axis] && partners.some((partner) => partner.length === length),
  );
  if (alike.length > 1)
    file.warn(
      'axis-order',
      'has axes of one length, so its coordinates do not tell which is which. The first is taken as x: set `axes` to say.',
    );
  const last = axes.length - 1;
  const order: (number | undefined)[] = axes.map(() => undefined);
  for (const directions of [named, axes.map(({ usual }) => usual)]) {
    const places = { x: 0, y: last === 1 && directions.includes('z') ? 0 : 1, z: last, t: -1 };
    directions.forEach((direction, axis) => {
      const place =
        direction && directions.lastIndexOf(direction) === directions.indexOf(direction) ? places[direction] : -1;
      if (place >= 0 && place <= last && !order.includes(axis)) order[place] ??= axis;
    });
  }
  const others = [...axes.keys()].filter((axis) => !order.includes(axis));
  return order.map((axis) => axis ?? others.shift()!);
}

/** The array in the problem's order, and what the file says of each of its axes. */
export function arrangeLabelled(
  stored: StoredArray,
  file: DataFile,
  dimension?: number,
): { array: NumberArray; axes?: SizedAxis[] } {
  const { labels, complex, values } = stored;
  if (!labels) return { array: arrange(stored, file, dimension) };
  const stated = axisNamesIn(file);
  const rank = dimension ?? file.options.shape?.length ?? stated?.length ?? 1;
  const kept = stored.shape!.map((length, axis): SizedAxis => ({ ...labels.axes[axis], length }));
  // A slice of a volume, or one time of many, has axes of length 1. Those that are not of space go first.
  const spare = (axis: SizedAxis): boolean => !isLong(axis) && (axis.direction ?? 't') === 't';
  while (kept.length > rank && !kept.every(isLong))
    kept.splice(kept.some(spare) ? kept.findIndex(spare) : kept.findIndex((axis) => !isLong(axis)), 1);

  const partners = partnersOf(kept, labels);
  const own = { shape: kept.map(({ length }) => length), complex, values };
  const places = stated?.length === kept.length ? statedAxes(kept.length, file) : [...kept.keys()];
  const order = stated ? places.map((_, place) => places.indexOf(place)) : impliedOrder(kept, partners, file);
  const array = arrange(stated ? own : permuteAxes(own, order), file, Math.max(rank, kept.length));

  const long = order.map((axis) => kept[axis]).filter(isLong);
  // `shape` has folded the values, and the file's coordinates are no longer theirs.
  if (long.map(({ length }) => length).join() !== array.shape.filter((length) => length > 1).join()) return { array };
  const paired = long.map((axis, index) => {
    const partner = partners.at(index);
    const fits = partner && (partner.length ?? axis.length) === axis.length;
    return fits && !isPlaced(axis) ? { ...partner, start: partner.start ?? axis.start, length: axis.length } : axis;
  });
  return { array, axes: array.shape.map((length) => (length > 1 ? paired.shift()! : { length })) };
}
