// Rows of text as a table: columns by name or number, and faults named by their line.
import { suggest } from '@frozenwave/core';
import type { DataFile, StoredArray } from '../model/data-file.js';

export interface Rows {
  /** Every cell, row after row; NaN where it is not a number. */
  readonly values: Float64Array;
  /** Where each row ends in `values`. */
  readonly ends: Int32Array;
  /** The line of each row, counted from 1. */
  readonly lines: Int32Array;
  /** The cells of the lines above the first row, nearest first: any of them may name the columns. */
  readonly headers: readonly (readonly string[])[];
  /** A row's cells as they were written, if any of them is not a number. */
  cellsOf(row: number): readonly string[];
}

/** A column's name without its case, its punctuation and a unit in brackets. */
const plainName = (name: string): string =>
  name
    .slice(0, 200)
    .toLowerCase()
    .replace(/[([].*/, '')
    .replace(/[^\p{L}\d]+/gu, ' ')
    .trim();

export class Table {
  readonly height: number;
  /** The longest row's length. */
  readonly width: number;
  /** The columns that hold numbers: neither labels nor empty. */
  readonly numeric: readonly number[];
  /** The lines above the data that have a cell for each of those columns, nearest first. */
  private readonly headers: readonly (readonly string[])[];

  constructor(
    private readonly rows: Rows,
    private readonly file: DataFile,
  ) {
    const { values, ends } = rows;
    // One value a line is the longest kind of table, and needs no scan.
    const single = values.length === ends.length;
    const holdsNumber: boolean[] = single ? [true] : [];
    for (let row = 0, at = 0; !single && row < ends.length; row++)
      for (let column = 0; at < ends[row]; at++, column++) holdsNumber[column] ||= !Number.isNaN(values[at]);
    this.height = ends.length;
    this.width = holdsNumber.length;
    this.numeric = holdsNumber.flatMap((holds, column) => (holds ? [column] : []));
    const needed = (this.numeric.at(-1) ?? 0) + 1;
    this.headers = rows.headers.filter(
      (cells) => cells.length >= needed && cells.slice(this.width).every((cell) => cell === ''),
    );
  }

  line(row: number): number {
    return this.rows.lines[row];
  }

  /** The columns whose name passes the test, in the nearest header that has any. */
  named(test: (name: string) => boolean): number[] {
    const matches = this.headers.map((cells) =>
      cells.flatMap((cell, column) => (test(plainName(cell)) ? [column] : [])),
    );
    return matches.find((columns) => columns.length > 0) ?? [];
  }

  /** The column that the option `key` names, or numbers from 1. */
  choose(choice: string | number, key: string): number {
    const [first, second] = [
      this.headers
        .map((cells) => cells.flatMap((cell, column) => (cell === choice ? [column] : [])))
        .find((found) => found.length > 0),
      this.named((name) => name === plainName(String(choice))),
    ];
    const found = typeof choice === 'number' ? [choice - 1] : (first ?? second);
    if (found.length === 1 && found[0] < this.width) return found[0];
    if (found.length > 1)
      this.file.fail(`has ${found.length} columns called "${choice}". Give \`${key}\` as a number.`);
    const names = this.headers[0]?.slice(0, 30);
    const remedy =
      typeof choice === 'string' && names ? suggest(choice, names) : `Give a number from 1 to ${this.width}.`;
    return this.file.fail(`has no column ${JSON.stringify(choice)} for \`${key}\`. ${remedy}`);
  }

  describe(): string {
    const names = this.headers[0]
      ?.filter((name) => name !== '')
      .slice(0, 12)
      .join(', ');
    return `${this.numeric.length} column${this.numeric.length === 1 ? '' : 's'} of numbers${names ? ` (${names})` : ''}`;
  }

  /** Fails at the first cell that is missing or is not a number. */
  column(column: number): Float64Array {
    this.checkRectangular();
    return Float64Array.from({ length: this.height }, (_, row) => this.cell(row, column));
  }

  /** Whether the column counts the rows, as the index of a data frame does. */
  isIndex(column: number): boolean {
    const start = this.rows.values[column];
    return (
      (start === 0 || start === 1) &&
      this.rows.ends.every((_, row) => this.rows.values[this.start(row) + column] === start + row)
    );
  }

  /** All the numbers: a matrix, or a run of values if `shape` is stated and the lines differ in length. */
  matrix(): StoredArray {
    const { values, ends } = this.rows;
    const { shape, skipColumns } = this.file.options;
    const from = skipColumns ?? (this.isIndex(0) && this.headers[0]?.[0] === '' ? 1 : 0);
    const ragged = values.length !== this.height * this.width;
    const whole = from === 0 && !values.includes(NaN);
    if (whole && ragged && shape) return { complex: false, values };
    this.checkRectangular();
    const labelled = this.numeric[0] > 0 || skipColumns !== undefined;
    const corner = labelled ? false : Number.isNaN(values[0]) && this.rows.cellsOf(0)[0] === '';
    if (corner)
      this.file.fail(
        `has an empty first cell on line ${this.line(0)}. If that row and column are labels, set \`skipRows: ${this.line(0)}\` and \`skipColumns: 1\`.`,
      );
    this.checkNumberedHeader(from);

    const [first, last] = [Math.max(from, this.numeric[0] ?? 0), this.numeric.at(-1) ?? 0];
    const width = last - first + 1;
    if (width < 1) this.file.fail(`has no columns after the first ${from}. Correct \`skipColumns\`.`);
    this.checkNoLostColumn(first, last);
    let kept = values;
    if (!whole || ragged) {
      kept = new Float64Array(ends.length * width);
      for (let i = 0; i < kept.length; i++) kept[i] = this.cell(Math.floor(i / width), first + (i % width));
    }
    return { shape: width === 1 ? [this.height] : [this.height, width], rows: 'lines', complex: false, values: kept };
  }

  private start(row: number): number {
    return row === 0 ? 0 : this.rows.ends[row - 1];
  }

  private cell(row: number, column: number): number {
    const at = this.start(row) + column;
    const value = at < this.rows.ends[row] ? this.rows.values[at] : NaN;
    if (Number.isFinite(value)) return value;
    const text = Number.isNaN(value) ? this.rows.cellsOf(row)[column] : String(value);
    const fault = text ? `"${text.slice(0, 40)}" is not a finite number` : 'the value is missing';
    return this.file.fail(
      `has a hole on line ${this.line(row)}, column ${column + 1}: ${fault}. Fill it in, or start the line with # if it is a note.`,
    );
  }

  /** A short or long row may have lost or gained a cell anywhere, so that the rest stand in the wrong columns. */
  private checkRectangular(): void {
    const { values, ends } = this.rows;
    if (values.length === this.height * this.width) return;
    const lengths = Array.from(ends, (end, row) => end - this.start(row));
    const usual = lengths.toSorted((a, b) => a - b)[lengths.length >> 1];
    const model = lengths.indexOf(usual);
    const spare = (row: number): Float64Array =>
      lengths[row] > usual
        ? values.subarray(this.start(row) + usual, ends[row])
        : values.subarray(this.start(model) + lengths[row], ends[model]);
    const odd = lengths.findIndex((length, row) => length !== usual && !spare(row).every(Number.isNaN));
    if (odd >= 0)
      this.file.fail(
        `has ${lengths[odd]} cell${lengths[odd] === 1 ? '' : 's'} on line ${this.line(odd)}, where most lines have ${usual}. ` +
          'Fill in or remove a value, or start the line with # if it is a note.',
      );
  }

  /** pandas names the columns of a bare array 0, 1, 2, ... */
  private checkNumberedHeader(from: number): void {
    if (this.file.options.skipRows !== undefined || this.headers.length > 0 || this.width - from < 3 || this.height < 3)
      return;
    if (this.rows.values.subarray(from, this.rows.ends[0]).every((value, column) => value === column))
      this.file.fail(
        `starts with 0, 1, 2, ... on line ${this.line(0)}. If those number the columns, set \`skipRows: ${this.line(0)}\`; if they are values, \`skipRows: 0\`.`,
      );
  }

  /** A column at the edge that is all NaN or slips is a hole, not a column of labels. */
  private checkNoLostColumn(first: number, last: number): void {
    if (first === 0 && last === this.width - 1) return;
    const skipped = this.file.options.skipColumns ?? 0;
    const lost = this.rows
      .cellsOf(0)
      .findIndex(
        (cell, column) =>
          column >= skipped && !this.numeric.includes(column) && /^([-+]?(nan|inf)|n\/?a$|#|[-+.]?\d)/i.test(cell),
      );
    if (lost >= 0) this.cell(0, lost);
  }
}
