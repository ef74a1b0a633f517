// How a text table is written: what separates its cells, and which mark is the decimal one.
import type { DataFile } from '../model/data-file.js';

/** A space stands for any run of white space. */
export type Separator = '\t' | ';' | '|' | ',' | ':' | ' ';
export type DecimalMark = '.' | ',';

const SEPARATORS: readonly Separator[] = ['\t', ';', '|', ',', ':', ' '];
const SAMPLED_LINES = 200;
const SAMPLED_CHARACTERS = 1000;
const LONGEST_NUMBER = 100;

export const DECIMAL_REMEDY =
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

const isNumber = (cell: string): boolean => !Number.isNaN(numberOf(cell, '.')) || !Number.isNaN(numberOf(cell, ','));

function splitQuoted(line: string, separator: Separator): string[] {
  const cells = [''];
  let quoted = false;
  for (const character of line) {
    const splits = separator === ' ' ? character === ' ' || character === '\t' : character === separator;
    if (character === '"') quoted = !quoted;
    else if (quoted || !splits) cells[cells.length - 1] += character;
    else if (separator !== ' ' || cells.at(-1) !== '') cells.push('');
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

/** Lines with digits, from all through the file, so that a long preamble does not outvote the data. */
export function sampleOf(lines: readonly string[]): string[] {
  const candidates = lines.filter((line) => /\d/.test(line));
  const step = Math.ceil(candidates.length / SAMPLED_LINES);
  return candidates.filter((_, index) => index % step === 0);
}

/** The first separator, in order of how surely it is one, that leaves about as many whole numbers as any. */
export function separatorOf(lines: readonly string[]): Separator {
  const sample = sampleOf(lines).map((line) => line.slice(0, SAMPLED_CHARACTERS));
  const present = SEPARATORS.filter(
    (mark) => mark === ' ' || 2 * sample.filter((line) => splitCells(line, mark).length > 1).length > sample.length,
  );
  const shares = present.map((mark) => numericShare(sample, mark));
  return present[shares.findIndex((share) => share >= 0.9 * Math.max(...shares))];
}

/** The decimal mark, from the cells that can be read in only one way. */
export function decimalMarkOf(lines: readonly string[], separator: Separator, file: DataFile): DecimalMark {
  if (file.options.decimal) return file.options.decimal;
  if (separator !== ';' && !lines.some((line) => line.includes(separator === ',' ? '"' : ','))) return '.';
  const votes = { '.': 0, ',': 0 };
  let doubt: { line: number; cell: string } | undefined;
  for (const [index, line] of lines.entries()) {
    for (const cell of splitCells(line, separator)) {
      const [point, comma] = [numberOf(cell, '.'), numberOf(cell, ',')];
      if (Object.is(point, comma)) continue;
      if (Number.isNaN(point) || Number.isNaN(comma)) votes[Number.isNaN(point) ? ',' : '.']++;
      // Semicolons separate cells where the comma is the decimal mark, and there a point may group thousands.
      else if (cell.includes(',') !== (separator === ';')) doubt ??= { line: index + 1, cell };
      else if (separator === ';') votes[','] += 1e-9;
    }
    if (votes['.'] + votes[','] > 100) break;
  }
  if (doubt && votes['.'] + votes[','] === 0)
    file.fail(
      `has "${doubt.cell}" on line ${doubt.line}, which may be ${numberOf(doubt.cell, '.')} or ${numberOf(doubt.cell, ',')}. ` +
        DECIMAL_REMEDY,
    );
  return votes[','] > votes['.'] ? ',' : '.';
}
