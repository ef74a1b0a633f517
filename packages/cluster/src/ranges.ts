/** The most shards of one problem. */
export const MOST_SHARDS = 100_000;

/** 1 to `count`: shards are counted from 1 wherever a user sees them. */
export const shardNumbers = (count: number): number[] => Array.from({ length: count }, (_, index) => index + 1);
