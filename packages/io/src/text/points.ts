// Lists of points, such as receivers.
import { LIMITS } from '@frozenwave/core';
import type { DataFile } from '../model/data-file.js';
import { readRows } from './rows.js';
import { Table } from './table.js';

const AXIS_NAMES = [/(^| )([gr]?x|easting|range)( |$)/, /(^| )([gr]?y|northing)( |$)/, /(^| )([gr]?z|depth)( |$)/];

/** The columns that a header calls x, y and z, if it names enough of them. */
function namedColumns(table: Table, dimension: number, file: DataFile): number[] | undefined {
  const found = AXIS_NAMES.map((pattern) => table.named((name) => pattern.test(name)));
  if (found.some((columns) => columns.length > 1))
    file.fail(`has ${table.describe()}, and more than one for an axis. Keep only one of each.`);
  const named = found.flat();
  if (named.length === dimension) return named;
  if (named.length > dimension) {
    // A survey in a plane often comes with all three coordinates, the spare one being 0.
    const used = named.filter((column, axis) => axis === 0 || table.column(column).some((value) => value !== 0));
    if (used.length === dimension) return used;
    if (used.length < dimension) return named.slice(0, dimension);
    file.fail(
      `has ${named.length} coordinates for each point, but the problem is ${dimension}-D. Remove the spare column.`,
    );
  }
  // One name still fixes the order: "depth, offset" is z, then x.
  const others = table.numeric.filter((column) => !named.includes(column));
  if (dimension !== 2 || named.length !== 1 || others.length !== 1) return undefined;
  return found[0].length === 1 ? [named[0], others[0]] : [others[0], named[0]];
}

/** Takes the columns called x, y and z, in any order and among others; or else all the columns of numbers. */
export function readPointList(bytes: Uint8Array, dimension: number, file: DataFile): number[][] {
  const table = new Table(
    readRows(bytes, () => (dimension === 1 ? 'unknown' : 'several'), file),
    file,
  );
  file.limit(table.height, LIMITS.receivers, 'points');
  const labels = table.named((name) =>
    /^(id|no|nr|number|index|name|station|receiver|channel|shot|source|element)$/.test(name),
  );
  const columns = namedColumns(table, dimension, file) ?? table.numeric.filter((column) => !labels.includes(column));
  if (columns.length !== dimension) {
    // A column in which no cell could be read is the likelier fault: name that cell.
    if (columns.length < dimension && table.width === dimension)
      for (let column = 0; column < dimension; column++) table.column(column);
    file.fail(
      `has ${table.describe()}, but the problem is ${dimension}-D. Give one for each axis, ` +
        `or a header that calls the coordinates ${['x', 'x and z', 'x, y and z'][dimension - 1]}.`,
    );
  }
  const coordinates = columns.map((column) => table.column(column));
  return Array.from({ length: table.height }, (_, row) => coordinates.map((values) => values[row]));
}
