// Finds the rows of numbers in a text, among titles, comments, blank rows and lines of words.
import { LIMITS } from '@frozenwave/core';
import type { DataFile } from '../model/data-file.js';
import { decodeText } from './decode.js';
import {
  DECIMAL_REMEDY,
  type DecimalMark,
  decimalMarkOf,
  numberOf,
  sampleOf,
  type Separator,
  separatorOf,
  splitCells,
} from './dialect.js';
import { plainRows } from './plain-table.js';
import type { Rows } from './table.js';

/** How many numbers the caller expects in a row, where the text leaves that open. */
export type Expectation = 'one' | 'several' | 'unknown';

/** A spreadsheet's errors begin with # as comments do. */
const SHEET_ERROR = '#(?:N/A|(?:VALUE|REF|NUM|NULL|DIV/0)!|NAME\\?)';
const COMMENT_LINE = new RegExp(`^[\\s"]*(?!${SHEET_ERROR})(?:[#%!*>]|//|; +[a-z])[#%!*]*`, 'i');
const COMMENT_TAIL = new RegExp(`(?<=[\\s\\d])(?!${SHEET_ERROR})(?:#|//|(?<=\\s)[%!]\\s*[a-z])`, 'i');
const MISSING = new RegExp(`^(?:[-+]?(?:nan|inf|infinity)|n/?a|null|none|nil|missing|[-?.]|${SHEET_ERROR})$`, 'i');
const TOTAL = /^(?:totals?|sum|mean|average)\b/i;
const MOST_HEADERS = 8;

/** Text that is meant as text, and is neither a slip in a number nor the mark of a missing one. */
const isWord = (cell: string): boolean => /^[^\d\u2212\u2013+.,-]|^[-+.]{2}/.test(cell) && !MISSING.test(cell);

/** A line without its comment, and without the brackets of a printed array. */
function dataPart(line: string): string {
  if (COMMENT_LINE.test(line)) return '';
  const unquoted = line.lastIndexOf('"') + 1;
  const tail = /[#/%!]/.test(line) ? line.slice(unquoted).search(COMMENT_TAIL) : -1;
  const bare = tail < 0 ? line : line.slice(0, unquoted + tail);
  return /[a-df-z]/i.test(bare) ? bare : bare.replace(/[[\]]/g, '');
}

/**
 * In lines such as "1500,5" the comma may separate two numbers or belong to one. It belongs to one if some lines have
 * none or a number begins as only a fraction does; otherwise the caller's expectation decides.
 */
function commaIsInsideNumbers(lines: readonly string[], expect: Expectation, file: DataFile): boolean {
  const numeric = lines.filter((line) => /^\s*[-+\u2212]?\d/.test(line)).map((line) => line.trim());
  if (
    numeric.length === 0 ||
    numeric.some((line) => Number.isNaN(numberOf(line, ',')) && Number.isNaN(numberOf(line, '.')))
  )
    return false;
  if (file.options.decimal === ',' || expect === 'one') return true;
  if (expect === 'several' || lines.some((line) => /^\s*"?[a-z][^,]*,"?[a-z]/i.test(line))) return false;
  if (numeric.some((line) => !line.includes(',') || /^-0,|,0\d/.test(line))) return true;
  if (file.options.decimal === '.') return false;
  return file.fail(
    `has lines such as "${numeric[0]}", which may hold two numbers or one with a decimal comma. ${DECIMAL_REMEDY}`,
  );
}

/** Column names, with a unit such as "(km/s)" kept beside its name where spaces separate the cells. */
function headerCells(line: string, separator: Separator): string[] {
  const text = line.slice(0, 1e5).replace(COMMENT_LINE, '');
  if (separator !== ' ') return splitCells(text, separator);
  return splitCells(text.replace(/(?<=\S) (?=[([])/g, ''), ' ');
}

/** Which columns hold numbers, by the pattern that most lines have; the later one in a tie, as titles come first. */
function commonPattern(lines: readonly string[], separator: Separator, decimal: DecimalMark): boolean[] {
  const counts = new Map<string, number>();
  let [best, most] = ['', 0];
  for (const line of sampleOf(lines)) {
    const cells = splitCells(line, separator);
    const pattern = cells.map((cell) => (Number.isNaN(numberOf(cell, decimal)) ? 't' : 'n')).join('');
    if (!pattern.includes('n')) continue;
    const count = (counts.get(pattern) ?? 0) + (pattern.includes('t') ? 1 : 1.01);
    counts.set(pattern, count);
    if (count >= most) [best, most] = [pattern, count];
  }
  return Array.from(best, (kind) => kind === 'n');
}

/**
 * What a line is, beside the common pattern. A `row` has numbers and no misplaced word; `faulty` looks like a row with
 * a slip in it; `mixed` has numbers among words, as a title may; `words` is a title, a header or a layer's name.
 */
type Kind = 'blank' | 'row' | 'faulty' | 'mixed' | 'words';

function kindOf(
  cells: readonly string[],
  numbers: readonly number[],
  pattern: readonly boolean[],
  separator: Separator,
): Kind {
  const filled = cells.filter((cell) => cell !== '');
  if (filled.length === 0) return 'blank';
  const misplaced = cells.filter((cell, column) => pattern[column] && isWord(cell));
  const placed = numbers.filter((value, column) => pattern[column] && !Number.isNaN(value)).length;
  const fits = cells.length === pattern.length;
  if (placed === 0) {
    const broken = cells.some((cell, column) => pattern[column] && cell !== '' && !isWord(cell));
    if (broken && fits && misplaced.length === 0)
      return filled.every((cell) => !/\d/.test(cell) && (cell === '-' || isWord(cell))) ? 'mixed' : 'faulty';
    return fits && pattern.length > 1 && numbers.some((value) => !Number.isNaN(value)) ? 'mixed' : 'words';
  }
  // pandas heads a bare array with an empty corner, then 0, 1, 2, ...
  const numbered =
    pattern[0] && cells.length > 2 && cells.every((cell, column) => cell === (column ? String(column - 1) : ''));
  if (numbered || TOTAL.test(filled[0])) return 'mixed';
  if (misplaced.length === 0) return pattern.length === 1 && filled.some(isWord) ? 'mixed' : 'row';
  const slip = separator !== ' ' || placed > misplaced.length || misplaced.some((cell) => /\d/.test(cell));
  return fits && slip ? 'faulty' : 'mixed';
}

/** The first and last lines of the table: its outermost rows, with the faulty ones next to them. */
function edgesOf(count: number, kind: (index: number) => Kind): [first: number, last: number] {
  const edge = (start: number, inward: number): number => {
    let found = start;
    while (found >= 0 && found < count && kind(found) !== 'row') found += inward;
    for (let index = found - inward; index >= 0 && index < count; index -= inward) {
      if (kind(index) === 'faulty') found = index;
      else if (kind(index) !== 'blank') break;
    }
    return found;
  };
  return [edge(0, 1), edge(count - 1, -1)];
}

function generalRows(all: readonly string[], expect: Expectation, file: DataFile): Rows {
  const data = all.map(dataPart);
  let separator = separatorOf(data);
  if (separator === ',' && commaIsInsideNumbers(data, expect, file)) separator = ' ';
  const decimal = decimalMarkOf(data, separator, file);
  const pattern = commonPattern(data, separator, decimal);
  const parse = (index: number): [string[], number[]] => {
    const cells = splitCells(data[index], separator);
    return [cells, cells.map((cell) => numberOf(cell, decimal))];
  };
  // Above the first row and below the last, lines with words in them are titles and notes. Between, they are faults.
  const [first, last] = edgesOf(data.length, (index) => kindOf(...parse(index), pattern, separator));

  let values = new Float64Array(1024);
  const [ends, lines]: number[][] = [[], []];
  for (let index = first, count = 0; index <= last; index++) {
    const [cells, numbers] = parse(index);
    const kind = kindOf(cells, numbers, pattern, separator);
    // In a single column, a word may well stand for a missing value.
    if (kind === 'blank' || (kind === 'words' && pattern.length > 1)) continue;
    file.limitPoints(count + numbers.length);
    if (count + numbers.length > values.length) {
      const larger = new Float64Array(2 * (count + numbers.length));
      larger.set(values);
      values = larger;
    }
    values.set(numbers, count);
    ends.push((count += numbers.length));
    lines.push(index + 1);
  }
  const above = all.slice(0, first).filter((line) => /[^\s,;|"-]/.test(line));
  return {
    values: values.subarray(0, ends.at(-1) ?? 0),
    ends: Int32Array.from(ends),
    lines: Int32Array.from(lines),
    headers: above
      .slice(-MOST_HEADERS)
      .reverse()
      .map((line) => headerCells(line, separator)),
    cellsOf: (row) => parse(lines[row] - 1)[0],
  };
}

export function readRows(bytes: Uint8Array, expect: (lines: number) => Expectation, file: DataFile): Rows {
  file.limit(bytes.length, LIMITS.textFileBytes, 'bytes of text');
  const { skipRows = 0, decimal } = file.options;
  let rows = skipRows === 0 && decimal !== ',' ? plainRows(bytes) : undefined;
  if (!rows) {
    const lines = decodeText(bytes)
      .split('\n', LIMITS.textLines + 1)
      .fill('', 0, skipRows);
    file.limit(lines.length, LIMITS.textLines, 'lines or more');
    rows = generalRows(lines, expect(lines.filter((line) => /^\s*[-+\u2212]?\d/.test(line)).length), file);
  }
  return rows.ends.length > 0 ? rows : file.fail('has no rows of numbers. Check the file, or set `format`.');
}
