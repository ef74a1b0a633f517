// Which line names the columns of a table, and how it divides into names.
import { type Separator, splitCells } from './dialect.js';
import { knownNames, wholeNames } from './names.js';

/** Wider tables are matrices, whose columns nobody picks by a known name. */
export const MOST_NAMES = 256;
const TITLE_WORD =
  /^(?:model|profile|data|table|list|file|survey|positions|coordinates|locations|versus|against|of|for|and|the|.*:|\d+(?::\d+)*)$/i;
/** Such as "Station A". */
const TITLE_LINE = /^\s*(?:station|shot|receiver) [a-w]\s*$/i;
/** The spaces inside a name: before its unit, within brackets, and in the usual names of several words. */
const INNER_SPACES =
  / (?=[([])|(?<=[([][^()[\]]{1,40}) (?=[^()[\]]{0,40}[)\]])|(?<=\b(?:sound|wave|shear)) (?=speed|vel)|(?<=speed|velocity) (?=of sound)|(?<=(?:speed|velocity) of) (?=sound)|(?<=\b[xyz]) (?=pos|coord)/gi;

/** The columns that a header has to name. */
export interface Columns {
  /** The first that holds numbers and may have a name, and the one after the last. */
  readonly first: number;
  readonly needed: number;
  readonly width: number;
}

/** A header need not be written as its rows are: NumPy puts "# z,x" over rows with spaces. */
function* splittings(line: string, separator: Separator): Generator<string[]> {
  const words = (text: string): string[] => splitCells(text.replace(INNER_SPACES, '\u2009'), ' ');
  for (const text of new Set([line.replace(/^\s*(?:columns?|fields|variables|format)\s*[:=]/i, ''), line])) {
    if (separator !== ' ') yield splitCells(text, separator);
    const spaced = words(text).map((cell) => cell.replaceAll('\u2009', ' '));
    const isTitle = spaced.some((cell) => TITLE_WORD.test(cell)) || TITLE_LINE.test(text);
    const others = [',', ';', '\t', '|'] as const;
    const ways = [
      ...others
        .filter((mark) => mark !== separator && text.includes(mark))
        .map((mark) => splitCells(text.trim(), mark)),
      splitCells(text.trim().replace(/ {2,}/g, '\t'), '\t'),
      ...(isTitle || separator === ' ' ? [] : [spaced]),
    ];
    // Any title divides in one of these ways, so it takes known names to make it a header.
    yield* ways.filter((cells) => cells.length <= MOST_NAMES && knownNames(cells) > 1);
    if (separator === ' ' && !isTitle) yield spaced;
  }
}

/** The line as a name for each column, if it divides so. */
export function namesIn(line: string, separator: Separator, { first, needed, width }: Columns): string[] | undefined {
  const ways = [...splittings(line, separator)];
  const fitting = ways.find((cells) => cells.length >= needed && cells.slice(width).every((cell) => cell === ''));
  if (fitting || width > MOST_NAMES) return fitting;
  // R gives no name to the column of row names, and the words of a label may have one name or several.
  const shifted = ways
    .filter((cells) => first > 0 && (separator === ' ' || cells.length < needed))
    .map((cells) => [...Array<string>(first).fill(''), ...cells.slice(first - needed)]);
  // The last columns may be empty in every row.
  const longer = ways.filter((cells) => separator !== ' ' && cells.length > width);
  return [...shifted, ...longer].find((names) => knownNames(names.slice(first, needed)) === needed - first);
}

/** The lines that divide into names: first the one with the most known names, or else the nearest to the rows. */
export function headersAmong(nearestFirst: readonly string[], separator: Separator, columns: Columns): string[][] {
  // A line of units has known names too, such as C and s, but only short ones. A note has them only in part.
  const score = (names: string[]): number =>
    names.length > MOST_NAMES
      ? 0
      : knownNames(names) + 2 * wholeNames(names.filter((name) => /\p{L}{2}|^[xyz]$/iu.test(name)));
  return nearestFirst
    .flatMap((line) => {
      const names = namesIn(line, separator, columns);
      return names ? [{ names, score: score(names) }] : [];
    })
    .sort((a, b) => b.score - a.score)
    .map(({ names }) => names);
}
