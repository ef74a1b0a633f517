/** Counts up to this size, which is above every limit on input, are told from their neighbours in a message. */
const LARGEST_COUNT = 1e10;

/** A number for a message, to about three significant digits. A count keeps all of its digits. */
export function brief(value: number): string {
  const size = Math.abs(value);
  if (value !== 0 && Number.isFinite(value) && (size < 1e-3 || size >= 1e6)) {
    const short = value.toExponential(1);
    return Number.isInteger(value) && size < LARGEST_COUNT && Number(short) !== value ? String(value) : short;
  }
  return String(Number(value.toPrecision(size >= 1000 ? 6 : 3)));
}

/** An estimated error, to two digits. */
export function roughError(error: number): string {
  return error < 1 ? error.toExponential(1) : '1 or more';
}

/** An expected time, to two digits, in a unit that suits it. */
export function roughTime(seconds: number): string {
  const [size, unit] = seconds < 120 ? [1, 's'] : seconds < 7200 ? [60, 'min'] : [3600, 'h'];
  return `${Number((seconds / size).toPrecision(2))} ${unit}`;
}

export function showForecast({ seconds, error }: { seconds: number; error: number }): string {
  return `about ${roughTime(seconds)} for an error of ${roughError(error)}`;
}

export function briefPoint(point: readonly number[]): string {
  return `(${point.map(brief).join(', ')})`;
}

/** Edits (insert, delete, replace, swap neighbours) from one word to the other. */
function editDistance(a: string, b: string): number {
  const table = Array.from({ length: a.length + 1 }, (_, i) => Array.from({ length: b.length + 1 }, (_, j) => i + j));
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      table[i][j] = Math.min(
        table[i - 1][j] + 1,
        table[i][j - 1] + 1,
        table[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1),
        swapped ? table[i - 2][j - 2] + 1 : Infinity,
      );
    }
  }
  return table[a.length][b.length];
}

/** The remedy for an unknown word: the nearest of the known ones, or else all of them. */
export function suggest(word: string, known: readonly string[]): string {
  if (known.length === 0) return 'There are none to choose from.';
  const typed = word.slice(0, 64).toLowerCase();
  const distances = known.map((candidate) => editDistance(typed, candidate.toLowerCase()));
  const least = Math.min(...distances);
  const near = least < typed.length && least <= Math.max(1, Math.floor(typed.length / 3));
  return near ? `Did you mean "${known[distances.indexOf(least)]}"?` : `Choose from: ${known.join(', ')}.`;
}

/** Rising whole numbers in short, as Slurm takes them: 1-3,7. */
export function showRanges(numbers: readonly number[]): string {
  const runs: [first: number, last: number][] = [];
  for (const number of numbers) {
    const run = runs.at(-1);
    if (run?.[1] === number - 1) run[1] = number;
    else runs.push([number, number]);
  }
  return runs.map(([first, last]) => (first === last ? first : `${first}-${last}`)).join(',');
}
