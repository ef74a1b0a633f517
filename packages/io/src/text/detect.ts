// Finds the dialect of a text from a sample of its lines, taken all through it so that a preamble does not outvote the data.
import type { DataFile } from '../model/data-file.js';
import { COMMENT_LINE, dataPart, type Dialect, joinLabel } from './cells.js';
import { commaIsInsideNumbers, decimalMarkOf, type Expectation, numberOf, separatorOf, splitCells } from './dialect.js';
import type { Lines } from './lines.js';

/** A sample has at most this many lines, and is thinned to this many bytes while it has more than a few. */
const [MOST_LINES, MOST_BYTES, FEWEST_LINES] = [256, 2 ** 17, 8];
const LONGEST_LINE = 2 ** 15;
/** With no more lines than this beside those that start as comments do, the latter may be the table. */
const MOST_TITLES = 8;

const [DIGIT, COMMA, POINT, MARK, PADDING] = [1, 2, 4, 8, 16];
const CLASSES = new Uint8Array(256);
for (const [characters, flag] of Object.entries({
  '0123456789': DIGIT,
  ',': COMMA,
  '.': POINT,
  '#%!*>/': MARK,
  ' \t"': PADDING,
}))
  for (const character of characters) CLASSES[character.charCodeAt(0)] = flag;

/** Evenly spread lines out of a number that is not known in advance. */
class Sample {
  offsets: number[] = [];
  count = 0;
  private stride = 1;
  private untilNext = 0;
  private bytes = 0;

  offer({ start, end }: Lines): void {
    this.count++;
    if (this.untilNext-- > 0) return;
    const size = this.offsets.push(start);
    this.bytes += end - start;
    if (size > MOST_LINES || (this.bytes > MOST_BYTES && size > FEWEST_LINES)) {
      this.offsets = this.offsets.filter((_, index) => index % 2 === 0);
      [this.stride, this.bytes] = [2 * this.stride, this.bytes / 2];
    }
    this.untilNext = this.stride - 1;
  }
}

/** The classes of the current line's characters. It has `MARK` only if it starts as a comment does. */
function classesOf({ bytes, start, end }: Lines): number {
  const last = Math.min(end, start + LONGEST_LINE);
  let [at, found] = [start, 0];
  while (at < last && CLASSES[bytes[at]] === PADDING) at++;
  const mark = CLASSES[bytes[at]] & MARK;
  for (; at < last; at++) found |= CLASSES[bytes[at]];
  return (found & ~MARK) | mark;
}

/** Lines with commas and points have samples of their own, since one of them may settle the decimal mark. */
async function sampleLines(lines: Lines, file: DataFile) {
  const [plain, marked, commas, points, headers] = Array.from({ length: 5 }, () => new Sample());
  const offer = (found: number): void => {
    if (found & DIGIT) (found & MARK ? marked : plain).offer(lines);
    if (found & MARK) return;
    if (found & COMMA) (found & DIGIT ? commas : headers).offer(lines);
    if (found & POINT && found & DIGIT) points.offer(lines);
  };
  while (lines.advance()) {
    offer(classesOf(lines));
    if (lines.pauseIsDue()) await file.pause();
  }
  return { plain, marked, punctuated: [commas, points, headers].flatMap(({ offsets }) => offsets) };
}

/** The pattern that most lines have; the later one in a tie, as titles come first. */
function commonPattern(
  sample: readonly string[],
  { separator, decimal }: Pick<Dialect, 'separator' | 'decimal'>,
): Pick<Dialect, 'pattern' | 'width'> {
  const kindsOf = (cells: string[]): string =>
    cells.map((cell) => (Number.isNaN(numberOf(cell, decimal)) ? 't' : 'n')).join('');
  const votes = new Map<string, { count: number; shortest: string }>();
  let best = { count: 0, shortest: '' };
  for (const line of sample) {
    const cells = splitCells(line, separator);
    const kinds = kindsOf(cells);
    if (!kinds.includes('n')) continue;
    // Labels and notes differ in their number of words.
    const key = kindsOf(joinLabel(cells, separator, 1)).replace(/t+$/, 't');
    const vote = votes.get(key) ?? { count: 0, shortest: kinds };
    votes.set(key, vote);
    vote.count += key.includes('t') ? 1 : 1.01;
    if (kinds.indexOf('n') < vote.shortest.indexOf('n')) vote.shortest = kinds;
    if (vote.count >= best.count) best = vote;
  }
  const kinds = best.shortest;
  return { pattern: Array.from(kinds.replace(/t+$/, ''), (kind) => kind === 'n'), width: kinds.length };
}

/** `expect` is given the number of lines with digits. */
export async function detectDialect(
  lines: Lines,
  expect: (lines: number) => Expectation,
  file: DataFile,
): Promise<Dialect> {
  const { plain, marked, punctuated } = await sampleLines(lines, file);
  const textAt = (offset: number): string => {
    const text = lines.textAt(offset, LONGEST_LINE);
    return dataPart(lines.end - offset > LONGEST_LINE ? text.replace(/[^\s;|,:]{0,100}$/, '').slice(0, -1) : text);
  };
  const dialectOf = (offsets: readonly number[]): Dialect => {
    const all = [...new Set([...offsets, ...punctuated])].sort((a, b) => a - b);
    const [sample, texts] = [offsets.map(textAt), all.map(textAt)];
    let separator = separatorOf(sample);
    if (separator === ',' && commaIsInsideNumbers(texts, expect(plain.count), file)) separator = ' ';
    const decimal = decimalMarkOf(texts, separator, (index) => lines.numberAt(all[index]), file);
    return { separator, decimal, ...commonPattern(sample, { separator, decimal }) };
  };
  const usual = dialectOf(plain.offsets.filter((offset) => !COMMENT_LINE.test(lines.textAt(offset, 100))));
  if (plain.count > MOST_TITLES) return usual;
  // Labels such as #1, #2, ...
  const labelled = marked.offsets.filter((offset) => /^\s*(?:["*>]|[#%!/]+[^\s#%!/])/.test(lines.textAt(offset, 100)));
  if (labelled.length < Math.max(1, plain.count)) return usual;
  const other = dialectOf([...plain.offsets, ...labelled].sort((a, b) => a - b));
  const numbers = ({ pattern }: Dialect): number => pattern.filter(Boolean).length;
  return numbers(other) > numbers(usual) ? other : usual;
}
