// Lists of points, such as receivers.
import { LIMITS } from '@frozenwave/core';
import type { DataFile } from '../model/data-file.js';
import { columnsNamed, isOther, type NamedColumn, spareColumns, tellGuess } from './columns.js';
import { hintsIn, isUnread, matchName, splitUnit, wordsOf } from './names.js';
import { readRows } from './rows.js';
import { Table } from './table.js';

const AXES = ['x', 'y', 'depth'] as const;
const PLACES = [...AXES, 'elevation'] as const;
const AXIS_NAMES = [['x'], ['x', 'z'], ['x', 'y', 'z']];
/** The rank of longitude and latitude among the names of their axes. */
const DEGREES_RANK = 2;

/** A column for each of x, y and z, where there is one. */
type Axes = (number | undefined)[];

/** Names that differ only in their axis, such as `mic_x` and `mic_z`. With several such sets, none is chosen. */
function axesOfOneSet({ names }: Table): Axes | undefined {
  const sets = new Map<string, Axes>();
  names.forEach((name, column) => {
    const words = isUnread(name) ? [] : wordsOf(splitUnit(name)[0]);
    const axes = words.map((word) => AXES.findIndex((axis) => matchName(word, axis)?.rank === 0));
    const rest = words.filter((_, index) => axes[index] < 0);
    if (rest.length !== words.length - 1) return;
    const set = sets.get(rest.join()) ?? [undefined, undefined, undefined];
    sets.set(rest.join(), set.with(Math.max(...axes), column));
  });
  const [found, other] = [...sets.values()].filter((set) => set.filter((column) => column !== undefined).length > 1);
  return other ? undefined : found;
}

function namedAxes(table: Table, file: DataFile): { axes: Axes; elevation?: number } {
  const owner = /receivers[^.]*(\.file)?$/.test(file.key) || !/source|shot/.test(file.key) ? 'receiver' : 'source';
  const firing = table.names.find((name) => /^(?:delay|weight|amplitude)s?$/.test(wordsOf(name)[0] ?? ''));
  if (firing && owner === 'source')
    file.warn(
      'unread-column',
      `has "${firing}", but only positions are read. Give \`delays\` and \`weights\` in the problem.`,
    );
  const [x, y, depth, elevation] = PLACES.map((axis) => columnsNamed(table, axis, owner));
  const found: NamedColumn[][] = [x, y, depth.length > 0 ? depth : elevation];
  if (found.some((columns) => columns.length > 1))
    file.fail(`has ${table.describe()}, and more than one for an axis. Keep only one of each.`);
  if ([x, y].some(([match]) => match?.rank === DEGREES_RANK))
    file.warn('degrees', 'has longitudes or latitudes, which are read as lengths along x and y. Project them first.');
  const axes = found.map(([match]) => match?.column);
  const set = axes.filter((column) => column !== undefined).length < 2 ? axesOfOneSet(table) : undefined;
  return { axes: set?.map((column, axis) => column ?? axes[axis]) ?? axes, elevation: elevation[0]?.column };
}

/** A survey in a plane often comes with all three coordinates, the spare one being 0. */
function withoutSpareAxis(
  named: number[],
  elevation: number | undefined,
  dimension: number,
  table: Table,
  file: DataFile,
): number[] {
  const used = named.filter((column, axis) => axis === 0 || table.column(column).some((value) => value !== 0));
  if (used.length === dimension) return used;
  if (used.length < dimension) return named.slice(0, dimension);
  if (used.length > dimension + 1 || used.at(-1) !== elevation)
    file.fail(
      `has ${named.length} coordinates for each point, but the problem is ${dimension}-D. Remove the spare column.`,
    );
  file.warn(
    'column-guess',
    `has elevations, which are left out since the problem is ${dimension}-D. Remove the spare column.`,
  );
  return used.slice(0, -1);
}

/** The axes that have no name take the other columns in their order, if there are just as many. */
function withUnnamedAxes([x, y, z]: Axes, dimension: number, table: Table, file: DataFile): number[] {
  const axes = [[x], [x ?? (z === undefined ? undefined : y), z ?? y], [x, y, z]][dimension - 1];
  const spare = spareColumns(table, axes).filter((column) => !isOther(table, column, PLACES));
  const names = AXIS_NAMES[dimension - 1];
  const remedy = `Give one for each axis, or a header that calls the coordinates ${names.join(', ')}.`;
  const refuse = (): never => file.fail(`has ${table.describe()}, but the problem is ${dimension}-D. ${remedy}`);
  if (spare.length !== axes.filter((column) => column === undefined).length) {
    // A column in which no cell could be read is the likelier fault: name that cell.
    if (table.numeric.length < dimension && table.width === dimension)
      for (let column = 0; column < dimension; column++) table.column(column);
    refuse();
  }
  const order = hintsIn(table.names.length > 0 ? '' : table.rows.heading).map((hint) =>
    PLACES.findIndex((place) => place === hint),
  );
  if (order.some((place, index) => place >= 0 && place < order[index - 1]))
    file.warn(
      'column-guess',
      `has a heading that does not divide into names, so its columns are taken as ${names.join(', ')}. ${remedy}`,
    );
  return axes.map((named, axis) => {
    if (named !== undefined) return named;
    const column = spare.shift()!;
    if (isOther(table, column, axis === 0 ? ['x'] : axis === dimension - 1 ? PLACES.slice(1) : ['y'])) refuse();
    tellGuess(table, column, names[axis], `If that is right, call it ${names[axis]}.`, file);
    return column;
  });
}

/** Takes the columns called x, y and z, in any order and among others; or else all the columns of numbers. */
export async function readPointList(bytes: Uint8Array, dimension: number, file: DataFile): Promise<number[][]> {
  const table = new Table(await readRows(bytes, () => (dimension === 1 ? 'unknown' : 'several'), file), file);
  file.limit(table.height, LIMITS.receivers, 'points');
  const { axes, elevation } = namedAxes(table, file);
  let columns = axes.filter((column) => column !== undefined);
  if (columns.length > dimension) columns = withoutSpareAxis(columns, elevation, dimension, table, file);
  if (columns.length < dimension) columns = withUnnamedAxes(axes, dimension, table, file);
  const coordinates = columns.map((column) => table.column(column));
  if (elevation === columns.at(-1) && coordinates[dimension - 1].some((value) => value !== 0))
    file.warn(
      'elevation',
      `has "${table.names[elevation!]}", which is read as the last coordinate with the sign that it has. In a model that axis points down: ` +
        'give depths, or call the column z.',
    );
  return Array.from({ length: table.height }, (_, row) => coordinates.map((values) => values[row]));
}
