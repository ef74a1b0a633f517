// One line of text as cells, and what kind of line it is beside the table's usual rows.
import { type DecimalMark, isNumber, numberOf, type Separator, splitCells } from './dialect.js';

export interface Dialect {
  readonly separator: Separator;
  readonly decimal: DecimalMark;
  /** Which columns hold numbers in most rows, up to the last that does. */
  readonly pattern: readonly boolean[];
  /** The cells of such a row, with any notes at its end. */
  readonly width: number;
}

/**
 * A `row` has numbers and no misplaced word; `faulty` looks like a row with a slip in it; `mixed` has numbers among
 * words, as a title may; `words` is a title, a header or a layer's name.
 */
type Kind = 'blank' | 'row' | 'faulty' | 'mixed' | 'words';

export interface Line {
  readonly kind: Kind;
  readonly cells: readonly string[];
  /** NaN where a cell is no number. */
  readonly numbers: readonly number[];
}

/** A spreadsheet's errors begin with # as comments do. */
const SHEET_ERROR = '#(?:N/A|(?:VALUE|REF|NUM|NULL|DIV/0)!|NAME\\?)';
export const COMMENT_LINE = new RegExp(`^[\\s"]*(?!${SHEET_ERROR})(?:[#%!*>]|//|;(?= +[a-z]))[#%!*]*`, 'i');
const A_NUMBER = '(?:^|[\\s,;|:])[-+\\u2212]?[\\d.,]{0,40}[\\d.](?:[ed][-+]?\\d{1,3})?';
/**
 * A comment at the end of a line follows a number: in "Well #4" the mark is part of a label. So it is at the start of
 * a cell, unless a space follows it.
 */
const COMMENT_TAIL = new RegExp(
  `(?=[#%!/])(?<=${A_NUMBER}(?: {0,80}|\\s{0,80}[,;|\\t]\\s{0,80}(?=[#%!/]{1,3}\\s)))(?!${SHEET_ERROR})(?:#|//|(?<=\\s)[%!]\\s*[a-z])`,
  'i',
);
const MISSING = new RegExp(`^(?:[-+]?(?:nan|inf|infinity)|n/?a|null|none|nil|missing|[-?.]|${SHEET_ERROR})$`, 'i');
/** A line with more numbers in their places than this is no title, whatever else it holds. */
const MOST_TITLE_NUMBERS = 8;
/** A row with a slip has at most this many words beside its labels. A line with more is a sentence. */
const SPARE_WORDS = 2;

/** Text that is meant as text, and is neither a slip in a number nor the mark of a missing one. */
const isWord = (cell: string): boolean =>
  /^[^\d\u2212\u2013\uff0b-\uff19+.,-]|^[-+.]{2}/.test(cell) && !MISSING.test(cell);

/** A line without a comment at its end, and without the brackets of a printed array. */
export function dataPart(line: string): string {
  const unquoted = line.lastIndexOf('"') + 1;
  const tail = /[#%!]|\/\//.test(line) ? line.slice(unquoted).search(COMMENT_TAIL) : -1;
  const bare = tail < 0 ? line : line.slice(0, unquoted + tail);
  return /[a-cf-z]/i.test(bare) ? bare : bare.replace(/[[\]]/g, '');
}

/** Where spaces separate the cells, a label may have several words. This leaves at most `most` cells of them. */
export function joinLabel(cells: string[], separator: Separator, most: number): string[] {
  const spare = separator === ' ' && most > 0 ? cells.findIndex((cell) => !isWord(cell)) - most : 0;
  return spare > 0 ? [cells.slice(0, spare + 1).join(' '), ...cells.slice(spare + 1)] : cells;
}

function kindOf(cells: readonly string[], numbers: readonly number[], { pattern, width, separator }: Dialect): Kind {
  const filled = cells.filter((cell) => cell !== '');
  if (filled.length === 0) return 'blank';
  const misplaced = cells.filter((cell, column) => pattern[column] && isWord(cell));
  const placed = numbers.filter((value, column) => pattern[column] && !Number.isNaN(value)).length;
  const fits = cells.length === pattern.length || cells.length === width;
  if (placed === 0) {
    const broken = cells.some((cell, column) => pattern[column] && cell !== '' && !isWord(cell));
    if (broken && fits && misplaced.length === 0)
      return filled.every((cell) => !/\d/.test(cell) && (cell === '-' || isWord(cell))) ? 'mixed' : 'faulty';
    return fits && width > 1 && numbers.some((value) => !Number.isNaN(value)) ? 'mixed' : 'words';
  }
  // pandas heads a bare array with an empty corner, then 0, 1, 2, ...
  if (pattern[0] && cells.length > 2 && cells.every((cell, column) => cell === (column ? String(column - 1) : '')))
    return 'mixed';
  // "2 receivers" is no value, and "Survey of 2024" no label with a short row.
  const prose =
    separator === ' ' && (width === 1 ? filled.some(isWord) : cells.length < pattern.length && cells[0].includes(' '));
  if (misplaced.length === 0) return prose ? 'mixed' : 'row';
  if (TOTAL.test(cells[0])) return 'mixed';
  const slip = separator !== ' ' || placed > misplaced.length || misplaced.some((cell) => /\d/.test(cell));
  return (fits && slip) || placed > MOST_TITLE_NUMBERS ? 'faulty' : 'mixed';
}

/** The whole label of a row that may sum up the others. */
export const TOTAL = /^(?:(?:grand |sub-?)?totals?|sum|mean|average|avg)\s?:?$/i;

export function parseLine(text: string, dialect: Dialect): Line {
  const { separator, pattern } = dialect;
  const labels = pattern.indexOf(true);
  const cells = joinLabel(splitCells(text, separator), separator, labels);
  // A label may have fewer words than the usual one, too.
  const words = separator === ' ' && labels > 1 ? cells.findIndex((cell) => !isWord(cell)) : 0;
  if (words > 0 && cells.length - words >= pattern.length - labels)
    cells.splice(words, 0, ...Array<string>(labels - words).fill(''));
  const numbers = cells.map((cell) => numberOf(cell, dialect.decimal));
  // In a single column, a spreadsheet writes an empty cell as two quotes.
  const kind = dialect.width === 1 && text === '""' ? 'faulty' : kindOf(cells, numbers, dialect);
  return { kind, cells, numbers };
}

/** Whether the line has a number wherever the table has one and, in a narrow table, none beyond. */
export const hasTableNumbers = ({ numbers }: Line, { pattern }: Dialect): boolean =>
  pattern.every((numeric, column) => !numeric || Number.isFinite(numbers[column])) &&
  (pattern.length > MOST_TITLE_NUMBERS || numbers.slice(pattern.length).every(Number.isNaN));

/** Whether a line that is no row could be meant as one, with a slip or with another separator. */
export function resemblesRow(text: string, { pattern }: Dialect): boolean {
  const wanted = pattern.filter(Boolean).length;
  const kinds = text.split(/[\s,;|"]+/).flatMap((token) => (token ? [isNumber(token) ? 'n' : 'w'] : []));
  const numbers = kinds.filter((kind) => kind === 'n').length;
  const words = kinds.length - numbers;
  return (
    (2 * numbers >= wanted && words <= pattern.length - wanted + SPARE_WORDS) ||
    (wanted > 1 && kinds.join('').includes('n'.repeat(Math.min(wanted, MOST_TITLE_NUMBERS))))
  );
}
