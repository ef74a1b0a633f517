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

/** The most shards of one problem. */
export const MOST_SHARDS = 100_000;

/** 1 to `count`: shards are counted from 1 wherever a user sees them. */
export const shardNumbers = (count: number): number[] => Array.from({ length: count }, (_, index) => index + 1);
