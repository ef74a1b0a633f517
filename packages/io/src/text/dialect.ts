// How a text table is written: what separates its cells, and which mark is the decimal one.
import type { DataFile } from '../model/data-file.js';

/** A space stands for any run of white space. */
export type Separator = '\t' | ';' | '|' | ',' | ':' | ' ';
export type DecimalMark = '.' | ',';

const SEPARATORS: readonly Separator[] = ['\t', ';', '|', ',', ':', ' '];
const SAMPLED_CHARACTERS = 1000;
const LONGEST_NUMBER = 100;

const DECIMAL_REMEDY =
  'Set `decimal` to "." or "," beside `file`; in a list of receivers, write decimal points and no grouping.';

const PLAIN = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;
const GROUPED = { '.': /^[-+]?[1-9]\d{0,2}([,' ]\d{3})+(\.\d*)?$/, ',': /^[-+]?[1-9]\d{0,2}([.' ]\d{3})+(,\d*)?$/ };

/** The value of a cell, or NaN. It takes grouped thousands, Fortran's D exponent and typographic signs. */
export function numberOf(cell: string, decimal: DecimalMark): number {
  if (cell.length > LONGEST_NUMBER) return NaN;
  if (decimal === '.' && PLAIN.test(cell)) return Number(cell);
  let text = cell
    .replace(/[\u2212\u2013]/g, '-')
    .replace(/[\u00a0\u2009\u202f]/g, ' ')
    .replaceAll('\u2019', "'");
  // Full-width characters only: the same folding would turn 10² into 102.
  text = text.replace(/[\uff0b-\uff19]/g, (character) => character.normalize('NFKC'));
  text = text.replace(/(?<=[\d.])d(?=[-+\d])/i, 'e');
  if (GROUPED[decimal].test(text)) text = text.replace(decimal === '.' ? /[,' ]/g : /[.' ]/g, '');
  if (decimal === ',') text = text.includes('.') ? '' : text.replace(',', '.');
  return PLAIN.test(text) ? Number(text) : NaN;
}

export const isNumber = (cell: string): boolean =>
  !Number.isNaN(numberOf(cell, '.')) || !Number.isNaN(numberOf(cell, ','));

/** A quote opens a cell only at its start, and only if it is closed: the one in `12" pipe` is text. */
function splitQuoted(line: string, separator: Separator): string[] {
  const [pad, plain] = separator === ' ' ? ['', '[^ \\t]*'] : [' *=?', `[^${separator}]*`];
  const cell = new RegExp(
    `(?:${pad}"([^"]*(?:""[^"]*)*)")?(${plain})(${separator === ' ' ? '[ \\t]+' : `[${separator}]`})?`,
    'y',
  );
  const cells = [];
  for (let more = true; more;) {
    const [, quoted = '', rest, next] = cell.exec(line)!;
    cells.push(quoted.replaceAll('""', '"') + rest);
    more = next !== undefined;
  }
  return cells;
}

export function splitCells(line: string, separator: Separator): string[] {
  const text = separator === ' ' ? line.trim() : line;
  // A no-break space between digits groups thousands; anywhere else it is a space.
  const cells = text.includes('"')
    ? splitQuoted(text, separator)
    : text.split(separator === ' ' ? /(?:[ \t]|(?<!\d)\u00a0|\u00a0(?!\d{3}))+/ : separator);
  return cells.map((cell) => cell.trim());
}

/** The share of the characters that lie in numbers, when the lines are split so. */
function numericShare(lines: readonly string[], separator: Separator): number {
  let [numeric, all] = [0, 0];
  for (const line of lines) {
    const cells = splitCells(line, separator);
    for (const cell of cells) {
      const digits = cell.replace(/\D/g, '').length;
      all += digits;
      // A plain space groups thousands only in a line that this separator divides.
      if (isNumber(cell) && (cells.length > 1 || !cell.includes(' '))) numeric += digits;
    }
  }
  return numeric / (all || 1);
}

/** The first separator, in order of how surely it is one, that leaves about as many whole numbers as any. */
export function separatorOf(lines: readonly string[]): Separator {
  const sample = lines.map((line) => line.slice(0, SAMPLED_CHARACTERS));
  const present = SEPARATORS.filter(
    (mark) => mark === ' ' || 2 * sample.filter((line) => splitCells(line, mark).length > 1).length > sample.length,
  );
  const shares = present.map((mark) => numericShare(sample, mark));
  return present[shares.findIndex((share) => share >= 0.9 * Math.max(...shares))];
}

/** How many numbers the caller expects in a row, where the text leaves that open. */
export type Expectation = 'one' | 'several' | 'unknown';

/**
 * In lines such as "1500,5" the comma may separate two numbers or belong to one. It belongs to one if some lines have
 * none or a number begins as only a fraction does; otherwise the caller's expectation decides.
 */
export function commaIsInsideNumbers(lines: readonly string[], expect: Expectation, file: DataFile): boolean {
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

/** The decimal mark, from the cells that can be read in only one way. `lineOf` gives the number of one of the lines. */
export function decimalMarkOf(
  lines: readonly string[],
  separator: Separator,
  lineOf: (index: number) => number,
  file: DataFile,
): DecimalMark {
  if (file.options.decimal) return file.options.decimal;
  if (separator !== ';' && !lines.some((line) => line.includes(separator === ',' ? '"' : ','))) return '.';
  const votes = { '.': 0, ',': 0 };
  let doubt: { index: number; cell: string } | undefined;
  for (const [index, line] of lines.entries()) {
    for (const cell of splitCells(line, separator)) {
      const [point, comma] = [numberOf(cell, '.'), numberOf(cell, ',')];
      if (Object.is(point, comma)) continue;
      if (Number.isNaN(point) || Number.isNaN(comma)) votes[Number.isNaN(point) ? ',' : '.']++;
      // Semicolons separate cells where the comma is the decimal mark, and there a point may group thousands.
      else if (cell.includes(',') !== (separator === ';')) doubt ??= { index, cell };
      else if (separator === ';') votes[','] += 1e-9;
    }
    if (votes['.'] + votes[','] > 100) break;
  }
  if (doubt && votes['.'] + votes[','] === 0)
    file.fail(
      `has "${doubt.cell}" on line ${lineOf(doubt.index)}, which may be ${numberOf(doubt.cell, '.')} or ${numberOf(doubt.cell, ',')}. ` +
        DECIMAL_REMEDY,
    );
  return votes[','] > votes['.'] ? ',' : '.';
}
