// Finds the rows of numbers in a text, among titles, comments, blank rows and lines of words, in one pass.
// A line that has the table's numbers is a row. One that is passed over, and might have been meant as a row, is told.
import { LIMITS } from '@frozenwave/core';
import type { DataFile } from '../model/data-file.js';
import {
  COMMENT_LINE,
  dataPart,
  type Dialect,
  hasTableNumbers,
  type Line,
  parseLine,
  resemblesRow,
  TOTAL,
} from './cells.js';
import { detectDialect } from './detect.js';
import type { Expectation } from './dialect.js';
import { Doubts } from './doubts.js';
import { headersAmong, MOST_NAMES, namesIn } from './header.js';
import { Lines } from './lines.js';
import { isUnread, knownNames, matchName, quantitiesOf, wholeNames } from './names.js';
import { PlainLineReader } from './plain-line.js';
import { RowStore } from './row-store.js';
import type { Rows } from './table.js';
import { isSummary } from './totals.js';

/** How many of the lines above the table may name its columns. */
const MOST_HEADERS = 8;
/** Up to this many rows above the header are facts about the file, such as "origin,0,0". */
const MOST_PREAMBLE_ROWS = 5;
/** Only a line of plain numbers can be longer: any other becomes a string for each cell. */
const LONGEST_OTHER_LINE = 2 ** 24;
const UNIT = /^[([]|^(?:[kcm]?m|ft|m?s|met(?:er|re)s?)(?:$|\/)/i;

class RowFinder {
  private readonly store: RowStore;
  /** The rows that are sure. Those after them are notes, unless a sound row follows. */
  private kept = 0;
  /** Whether only rows, sound or faulty, stand between the last sound one and here. */
  private unbroken = false;
  private readonly above: string[] = [];
  /** What the header's columns stand for. */
  private header?: string;
  /** A header below the first rows, until a row follows it. */
  private lateHeader?: { text: string; offset: number; meaning: string };
  private readonly passedOver = new Doubts();
  /** Lines that are passed over if they turn out to lie outside the table, and those that a header would explain. */
  private readonly outside = new Doubts();
  private readonly titles = new Doubts();
  /** Rows whose label starts as a comment does, or is that of a total. */
  private readonly oddLabels = new Doubts();

  constructor(
    private readonly lines: Lines,
    private dialect: Dialect,
    private readonly file: DataFile,
  ) {
    this.store = new RowStore(lines, file);
  }

  async read(): Promise<Rows> {
    const { lines, store, dialect, file, above } = this;
    const plain = new PlainLineReader(lines, dialect.separator, dialect.decimal);
    while (lines.advance()) {
      if (lines.end > lines.start) {
        if (this.lateHeader === undefined && plain.read(store)) this.keepRow();
        else this.readOtherLine();
      }
      if (lines.pauseIsDue()) await file.pause();
    }
    store.truncate(this.kept);
    if (store.height === 0) file.fail('has no rows of numbers. Check the file, or set `format`.');
    file.limitPoints(store.count);
    if (this.lateHeader) this.passedOver.add(this.lateHeader.offset);
    this.settleTotals();
    this.tell();
    return {
      values: store.values.subarray(0, store.count),
      ends: store.ends.subarray(0, store.height),
      headers: (columns) => headersAmong(above.toReversed(), dialect.separator, columns),
      heading: above.at(-1) ?? '',
      pattern: this.dialect.pattern,
      lineOf: (row) => lines.numberAt(store.offsets[row]),
      cellsOf: (row) => this.cellsOf(row),
    };
  }

  private cellsOf(row: number): readonly string[] {
    return parseLine(dataPart(this.lines.textAt(this.store.offsets[row], LONGEST_OTHER_LINE)), this.dialect).cells;
  }

  /** Ends a sound row. Lines with words between two such rows stay, as faults to name if their cells are wanted. */
  private keepRow(): void {
    this.store.endRow();
    if (this.outside.count > 0) this.outside.clear();
    [this.kept, this.unbroken] = [this.store.height, true];
  }

  private readOtherLine(): void {
    const { lines, dialect, store } = this;
    store.truncate();
    if (lines.end - lines.start > LONGEST_OTHER_LINE)
      this.file.fail(
        `has a line of ${lines.end - lines.start} bytes, line ${lines.numberAt(lines.start)}, with something other than plain numbers in it. Remove that, or break the line.`,
      );
    const text = lines.text();
    const line = parseLine(dataPart(text), dialect);
    const mark = COMMENT_LINE.exec(text)?.[0];
    if (lines.joined && this.splitJoined(text, line)) return;
    if (mark !== undefined && !this.isMarkedLabel(mark, text, line)) return this.readComment(text.slice(mark.length));
    if (line.kind === 'blank') return;
    if (line.kind === 'row') {
      if (this.lateHeader) this.takeLateHeader(this.lateHeader);
      for (const value of line.numbers) store.addCell(value);
      return this.keepRow();
    }
    const header = this.readHeader(text, false);
    if (!header && this.mightBeRow(text, line)) {
      const stored = line.kind !== 'words' || dialect.width === 1;
      (this.kept === 0 && line.kind !== 'faulty' ? this.titles : stored ? this.outside : this.passedOver).add(
        lines.start,
      );
    }
    if (this.kept === 0 && line.kind !== 'faulty') {
      // Faulty lines belong to the table only if they touch it.
      this.titles.take(this.outside);
      if (header) this.titles.clear();
      return store.truncate(0);
    }
    this.unbroken &&= line.kind === 'faulty';
    // In a single column, a word may well stand for a missing value.
    if (header || (line.kind === 'words' && dialect.width > 1)) return;
    for (const value of line.numbers) store.addCell(value);
    if (this.unbroken) this.keepRow();
    else store.endRow();
  }

  /** Two stray quotes may enclose rows. They are split again if that makes no row, and told if it does. */
  private splitJoined(text: string, line: Line): boolean {
    const { lines, dialect } = this;
    const inside = text.split(/\r\n?|\n/).filter((part) => hasTableNumbers(parseLine(part, dialect), dialect)).length;
    if (line.kind === 'row' && !COMMENT_LINE.test(text)) {
      if (inside > 1) this.passedOver.add(lines.start);
      return false;
    }
    if (inside === 0 || (inside === 1 && hasTableNumbers(line, dialect))) return false;
    lines.seek(lines.start);
    lines.advance(false);
    this.readOtherLine();
    return true;
  }

  /** In a table with labels, "#4" and "*R2" are labels. "# " starts a comment even there. */
  private isMarkedLabel(mark: string, text: string, line: Line): boolean {
    if (this.dialect.pattern[0] || line.kind !== 'row' || !hasTableNumbers(line, this.dialect)) return false;
    if (/["*>;]/.test(mark)) return true;
    if (!/^\S/.test(text.slice(mark.length))) return false;
    this.oddLabels.add(this.lines.start);
    return true;
  }

  private readComment(rest: string): void {
    const { dialect } = this;
    const line = parseLine(dataPart(rest), dialect);
    const wasRow = line.kind === 'row' && hasTableNumbers(line, dialect);
    const labelled = !dialect.pattern[0] && /^\S/.test(rest) && resemblesRow(rest, dialect);
    if (wasRow || labelled) this.passedOver.add(this.lines.start);
    else if (this.readHeader(rest, true) && this.kept === 0) this.titles.clear();
  }

  /** Notes a line that may name the columns. True if it does so with known names. */
  private readHeader(text: string, comment: boolean): boolean {
    const { pattern, width, separator } = this.dialect;
    const { above, lines } = this;
    if (this.kept === 0 && /[^\s,;|"=-]/.test(text) && above.push(text.slice(0, 1e5)) > MOST_HEADERS) above.shift();
    // Among the rows, a comment matters only if it contradicts the header.
    if (width > MOST_NAMES || (comment && this.kept > 0 && this.header === undefined)) return false;
    const columns = { first: pattern.indexOf(true), needed: pattern.length, width };
    const all = namesIn(text, separator, columns) ?? [];
    const numbered = pattern[0] && pattern.length > 2 && matchName(all[0] ?? '', 'label') !== undefined;
    const names = all.filter((_, column) => pattern[column] && !(numbered && column === 0));
    // Below the first row, a note may well mention a depth and a speed: a header has nothing else in its names.
    const known = this.kept === 0 ? knownNames(names) : wholeNames(names);
    if (names.every(isUnread) || known < Math.min(names.length, 2)) return false;
    // The labels are mostly numbers, but the header says what they are.
    if (numbered && this.kept === 0) this.dialect = { ...this.dialect, pattern: pattern.with(0, false) };
    const meaning = names.map((name) => quantitiesOf(name).join('+')).join();
    if (this.kept === 0) this.header = meaning;
    else if (this.header === undefined) this.lateHeader ??= { text, offset: lines.start, meaning };
    else if (meaning !== this.header && !above.includes(text))
      this.file.fail(
        `has a second header, with other columns, on line ${lines.numberAt(lines.start)}. Keep one table in the file.`,
      );
    return true;
  }

  private takeLateHeader({ text, offset, meaning }: NonNullable<RowFinder['lateHeader']>): void {
    const { store } = this;
    this.lateHeader = undefined;
    if (store.height > MOST_PREAMBLE_ROWS) return this.passedOver.add(offset);
    for (const start of store.offsets.subarray(0, this.kept)) this.passedOver.add(start);
    this.oddLabels.clear();
    store.truncate(0);
    this.above.push(text);
    this.header = meaning;
  }

  private mightBeRow(text: string, { kind, cells }: Line): boolean {
    const { pattern, separator } = this.dialect;
    if (this.kept > 0 && this.above.includes(text)) return false;
    if (kind === 'faulty' || resemblesRow(text, this.dialect)) return true;
    // A row whose numbers are all missing, as in "R2,,", or are words.
    if (pattern.length < 2 || cells.length < pattern.length || cells.some((cell) => UNIT.test(cell))) return false;
    if (this.kept === 0 && this.header === undefined) return false;
    return separator === ' ' ? cells.length === pattern.length : pattern[0] ? cells[1] !== '' : cells[0] !== '';
  }

  /** Last rows called Total or Mean are no data if they hold their columns' sums or means. */
  private settleTotals(): void {
    const { store } = this;
    if (this.dialect.pattern[0]) return;
    const { height } = store;
    const labelOf = (row: number): string =>
      this.cellsOf(row).slice(0, this.dialect.pattern.indexOf(true)).join(' ').trim();
    let rows = height;
    while (rows > 1 && TOTAL.test(labelOf(rows - 1))) rows--;
    for (let row = height - 1; row >= rows; row--) {
      const dropped = row === store.height - 1 && isSummary(store, row, rows);
      (dropped ? this.passedOver : this.oddLabels).add(store.offsets[row]);
      if (dropped) store.truncate(row);
    }
  }

  private tell(): void {
    const { lines, file, passedOver, oddLabels } = this;
    passedOver.take(this.outside);
    passedOver.take(this.titles);
    passedOver.tell(
      'skipped-lines',
      (phrase) => `is read without ${phrase} that might be data. Correct or remove each such line.`,
      lines,
      file,
    );
    if (oddLabels.count < this.store.height)
      oddLabels.tell(
        'odd-labels',
        (phrase) =>
          `is read with ${phrase} whose label is like that of a comment or a total. To leave a line out, start it with "# ".`,
        lines,
        file,
      );
  }
}

export async function readRows(
  bytes: Uint8Array,
  expect: (lines: number) => Expectation,
  file: DataFile,
): Promise<Rows> {
  file.limit(bytes.length, LIMITS.textFileBytes, 'bytes of text');
  const lines = new Lines(bytes);
  const rewind = (): void => {
    lines.seek(0);
    for (let left = file.options.skipRows ?? 0; left > 0 && lines.advance(false);) left--;
  };
  rewind();
  const dialect = await detectDialect(lines, expect, file);
  rewind();
  return new RowFinder(lines, dialect, file).read();
}
