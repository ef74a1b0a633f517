// Rows of text as a table: columns by name or number, and faults named by their line.
import { suggest } from '@frozenwave/core';
import type { DataFile, StoredArray } from '../model/data-file.js';
import { type Columns, MOST_NAMES } from './header.js';
import { knownNames, splitUnit, wordsOf } from './names.js';

export interface Rows {
  /** Every cell, row after row; NaN where it is not a number. */
  readonly values: Float64Array;
  /** Where each row ends in `values`. */
  readonly ends: Int32Array;
  /** The lines above the first row that divide into a name for each of these columns, likeliest first. */
  headers(columns: Columns): string[][];
  /** The nearest line above the first row, whether it divides so or not. */
  readonly heading: string;
  /** Which columns hold numbers in most rows, up to the last that does. */
  readonly pattern: readonly boolean[];
  /** A row's line, counted from 1. */
  lineOf(row: number): number;
  /** A row's cells as they were written. */
  cellsOf(row: number): readonly string[];
}

const LISTED_NAMES = 30;

/** A column's name without its case, its punctuation and a unit in brackets. */
const plainName = (name: string): string => wordsOf(splitUnit(name)[0]).join('');

export class Table {
  readonly height: number;
  /** The longest row's length. */
  readonly width: number;
  /** The columns that hold numbers: neither labels nor empty. */
  readonly numeric: Int32Array;
  /** The names of the columns, if a header has any that is known. */
  readonly names: readonly string[];
  private readonly headers: readonly (readonly string[])[];

  constructor(
    readonly rows: Rows,
    private readonly file: DataFile,
  ) {
    const { values, ends } = rows;
    this.height = ends.length;
    this.width = 0;
    for (let row = 0; row < ends.length; row++) this.width = Math.max(this.width, ends[row] - this.start(row));
    const holdsNumber = new Uint8Array(this.width);
    for (let row = 0, at = 0; row < ends.length; row++)
      for (let column = 0; at < ends[row]; at++, column++) if (!Number.isNaN(values[at])) holdsNumber[column] = 1;
    const numeric = new Int32Array(this.width);
    let count = 0;
    for (let column = 0; column < this.width; column++) if (holdsNumber[column]) numeric[count++] = column;
    this.numeric = numeric.subarray(0, count);
    const first = this.numeric[count > 1 && this.height > 1 && this.isIndex(0) ? 1 : 0] ?? 0;
    this.headers = rows.headers({ first, needed: (this.numeric.at(-1) ?? 0) + 1, width: this.width });
    const [names = []] = this.headers;
    this.names = names.length <= MOST_NAMES && knownNames(names) > 0 ? names : [];
  }

  line(row: number): number {
    return this.rows.lineOf(row);
  }

  /** The column that the option `key` names, or numbers from 1. */
  choose(choice: string | number, key: string): number {
    const named = (test: (name: string) => boolean): number[] | undefined =>
      this.headers
        .map((names) => names.flatMap((name, column) => (test(name) ? [column] : [])))
        .find((columns) => columns.length > 0);
    const found =
      typeof choice === 'number'
        ? [choice - 1]
        : (named((name) => name === choice) ?? named((name) => plainName(name) === plainName(choice)) ?? []);
    if (found.length === 1 && found[0] < this.width) return found[0];
    if (found.length > 1)
      this.file.fail(`has ${found.length} columns called "${choice}". Give \`${key}\` as a number.`);
    const names = this.headers[0]?.slice(0, LISTED_NAMES);
    const remedy =
      typeof choice === 'string' && names ? suggest(choice, names) : `Give a number from 1 to ${this.width}.`;
    return this.file.fail(`has no column ${JSON.stringify(choice)} for \`${key}\`. ${remedy}`);
  }

  describe(): string {
    const names = this.headers[0]
      ?.filter((name) => name !== '')
      .slice(0, LISTED_NAMES)
      .map((name) => name.slice(0, 40))
      .join(', ');
    return `${this.numeric.length} column${this.numeric.length === 1 ? '' : 's'} of numbers${names ? ` (${names})` : ''}`;
  }

  /** Fails at the first cell that is missing or is not a number. */
  column(column: number): Float64Array {
    this.checkRectangular();
    return new Float64Array(this.height).map((_, row) => this.cell(row, column));
  }

  /** Whether the column holds two different numbers. */
  varies(column: number): boolean {
    const { values, ends } = this.rows;
    return ends.some(
      (end, row) => this.start(row) + column < end && Math.abs(values[this.start(row) + column] - values[column]) > 0,
    );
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
    const corner = !labelled && this.width > 1 && Number.isNaN(values[0]) && this.rows.cellsOf(0)[0] === '';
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
    const lengths = ends.map((end, row) => end - this.start(row));
    const usual = lengths.toSorted()[lengths.length >> 1];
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
          column >= skipped &&
          (column < first || column > last) &&
          /^([-+]?(nan|inf)|n\/?a$|#[a-z]|[-+.]?\d)/i.test(cell),
      );
    if (lost >= 0) this.cell(0, lost);
  }
}
