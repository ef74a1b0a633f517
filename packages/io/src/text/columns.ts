// Chooses columns by their names. What is in doubt is refused with the list of columns, or else told.
import type { DataFile } from '../model/data-file.js';
import { MOST_NAMES } from './header.js';
import { hintsIn, isUnread, type Match, matchName, type Quantity, quantitiesOf } from './names.js';
import type { Table } from './table.js';

export type NamedColumn = Match & { readonly column: number };

/** The columns of numbers that have the surest name for a quantity. `owner` prefers `rec_x` to `src_x`, or the reverse. */
export function columnsNamed({ names, numeric }: Table, quantity: Quantity, owner?: Match['owner']): NamedColumn[] {
  const matches = names.flatMap((name, column) => {
    const match = matchName(name, quantity);
    // A column in which no cell could be read is taken if it is the only one, so that its first cell is named.
    return match ? [{ ...match, column }] : [];
  });
  const doubt = ({ rank, owner: own, column }: NamedColumn): number =>
    rank + (owner && own && own !== owner ? 10 : 0) + (numeric.includes(column) ? 0 : 100);
  const least = Math.min(...matches.map(doubt));
  return matches.filter((match) => doubt(match) === least && (least < 100 || match.rank === 0));
}

/** The columns of numbers that are neither taken, nor labels, nor the index of a data frame. */
export function spareColumns(table: Table, taken: readonly (number | undefined)[]): number[] {
  const { names, numeric } = table;
  const isLabel = (column: number): boolean =>
    table.rows.pattern[column] === false ||
    (names[column] === '' ? table.isIndex(column) : matchName(names[column] ?? '', 'label') !== undefined);
  return [...numeric.subarray(0, MOST_NAMES)].filter((column) => !taken.includes(column) && !isLabel(column));
}

/** Whether the column's name says that it holds something else. `allowed` are the quantities that would do. */
export function isOther({ names }: Table, column: number, allowed: readonly Quantity[]): boolean {
  const name = names[column] ?? '';
  const whole = quantitiesOf(name);
  const quantities = whole.length > 0 ? whole : hintsIn(name);
  return isUnread(name) || (quantities.length > 0 && !quantities.some((quantity) => allowed.includes(quantity)));
}

/** Tells that a column is taken for its place alone, if the table has names and this one is not known as `role`. */
export function tellGuess({ names }: Table, column: number, role: string, remedy: string, file: DataFile): void {
  if (names[column])
    file.warn('column-guess', `has no column named as ${role}, so "${names[column]}" is taken. ${remedy}`);
}
