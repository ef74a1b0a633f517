// Joins the results of `run --shard`, one snapshot at a time: shots take their places, and anything else is added up.
import fs from 'node:fs';
import path from 'node:path';
import {
  CancelledError,
  InputError,
  joinParameters,
  joinWarnings,
  LimitError,
  type NumberArray,
  type Result,
  type RunOptions,
  showRanges,
  worstErrors,
} from '@frozenwave/core';
import { fingerprintOf, openResult, type OpenedResult, type StoredRun } from '@frozenwave/node';
import { MOST_SHARDS, shardNumbers } from './ranges.js';

const hasRun = (folder: string): boolean => fs.existsSync(path.join(folder, 'run.json'));

const integratorOf = (runs: readonly StoredRun[]): string | undefined =>
  runs.find(({ settings }) => settings.integrator)?.settings.integrator;

/** The shard in a folder, or else those in the folders inside it. */
async function shardsIn(folder: string): Promise<OpenedResult[]> {
  const isFolder = fs.existsSync(folder) && fs.statSync(folder).isDirectory();
  const inner = isFolder
    ? fs
        .readdirSync(folder)
        .map((name) => path.join(folder, name))
        .filter(hasRun)
    : [];
  if (inner.length === 0) {
    const stored = await openResult(folder);
    if (stored.record.settings.shard) return [stored];
    throw new InputError(folder, 'holds a whole run, not a shard. Name the folders that `run --shard` wrote.');
  }
  // An earlier merge may lie among its shards, or above them.
  const found: OpenedResult[] = [];
  for (const each of hasRun(folder) ? [folder, ...inner] : inner) found.push(await openResult(each));
  const shards = found.filter(({ record }) => record.settings.shard);
  if (shards.length > 0) return shards;
  throw new InputError(folder, 'holds whole runs, not shards. Name the folders that `run --shard` wrote.');
}

/** The first place at which two values differ. */
function firstDifference(a: unknown, b: unknown, key: string): string | undefined {
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return a === b ? undefined : key;
  for (const name of new Set([...Object.keys(a), ...Object.keys(b)])) {
    const found = firstDifference(
      Reflect.get(a, name),
      Reflect.get(b, name),
      Array.isArray(a) ? `${key}[${name}]` : `${key}.${name}`,
    );
    if (found) return found;
  }
  return undefined;
}

function describeDifference(a: StoredRun, b: StoredRun): string {
  const settings = [a, b].map((run) => ({ ...run.settings, shard: undefined, threads: undefined }));
  const key = firstDifference(a.problem, b.problem, '') ?? firstDifference(settings[0], settings[1], '');
  if (key) return `\`${key.slice(1)}\` differs`;
  const file = firstDifference(a.dataFiles, b.dataFiles, '');
  return file
    ? `the content of "${file.slice(1)}" differs`
    : `releases ${a.frozenwave} and ${b.frozenwave} of frozenwave wrote them`;
}

/** The shards in these folders, in order. Throws unless they are whole, and are each shard of one problem once. */
export async function openShards(folders: readonly string[]): Promise<OpenedResult[]> {
  const shards: OpenedResult[] = [];
  for (const folder of folders) for (const shard of await shardsIn(folder)) shards.push(shard);
  if (shards.length === 0) throw new InputError('shards', 'are missing. Name the folders that `run --shard` wrote.');
  const [first] = shards;
  const integrator = integratorOf(shards.map(({ record }) => record));
  const fingerprint = await fingerprintOf(first.record, integrator);
  const count = first.record.settings.shard?.count ?? 1;
  if (count > MOST_SHARDS)
    throw new LimitError(first.folder, `is one of ${count} shards, past the limit of ${MOST_SHARDS}. Use fewer.`);

  const byNumber = new Map<number, OpenedResult>();
  for (const shard of shards) {
    const { folder, record } = shard;
    const { index = 0, count: own = 1 } = record.settings.shard ?? {};
    if ((await fingerprintOf(record, integrator)) !== fingerprint)
      throw new InputError(
        folder,
        `is from another problem than "${first.folder}": ${describeDifference(record, first.record)}. Run it again.`,
      );
    if (own !== count)
      throw new InputError(
        folder,
        `is one of ${own} shards, but "${first.folder}" is one of ${count}. Merge the shards of one division.`,
      );
    const twin = byNumber.get(index + 1);
    if (twin)
      throw new InputError(
        folder,
        `repeats shard ${index + 1}/${count}, which "${twin.folder}" holds too. Give each shard once.`,
      );
    byNumber.set(index + 1, shard);
  }
  const missing = shardNumbers(count).filter((number) => !byNumber.has(number));
  if (missing.length > 0)
    throw new InputError(
      'shards',
      `${showRanges(missing)} of ${count} ${missing.length === 1 ? 'is' : 'are'} missing. Compute ${missing.length === 1 ? 'it' : 'them'} with \`run --shard\`, or \`submit\` again.`,
    );
  return shardNumbers(count).flatMap((number) => byNumber.get(number) ?? []);
}

async function pause(signal?: AbortSignal): Promise<void> {
  await new Promise(setImmediate);
  if (signal?.aborted) throw new CancelledError('The merge was cancelled.');
}

/** In the order of the shards, so that the rounding does not depend on how they were named. */
async function sumOf<T extends NumberArray | undefined>(
  shards: readonly OpenedResult[],
  read: (shard: OpenedResult) => Promise<T>,
  signal?: AbortSignal,
): Promise<T> {
  const sum = await read(shards[0]);
  for (const shard of shards.slice(1)) {
    await pause(signal);
    const [total, values] = [sum?.values ?? [], (await read(shard))?.values ?? []];
    for (let i = 0; i < values.length; i++) total[i] += values[i];
  }
  return sum;
}

function mergedRecord(runs: readonly StoredRun[], seconds: number): StoredRun {
  const timings: Record<string, number> = { merge: seconds };
  for (const run of runs)
    for (const [stage, time] of Object.entries(run.timings)) timings[stage] = (timings[stage] ?? 0) + time;
  timings.total += seconds;
  const own = runs.map(({ parameters, timings, threadsUsed }) => ({ parameters, timings, threadsUsed }));
  const shots = runs[0].shots && runs.flatMap((run) => run.shots ?? []).sort((a, b) => a.index - b.index);
  return {
    ...runs[0],
    settings: { ...runs[0].settings, integrator: integratorOf(runs), shard: undefined, threads: undefined },
    shots,
    parameters: shots
      ? {
          ...runs.map((run) => run.parameters).reduce(joinParameters),
          shards: own.map(({ timings, threadsUsed }) => ({ timings, threadsUsed })),
        }
      : { ...worstErrors(runs.map((run) => run.parameters)), shards: own },
    threadsUsed: runs.reduce((total, run) => total + run.threadsUsed, 0),
    timings,
    warnings: joinWarnings(runs.flatMap((run) => run.warnings)),
  };
}

type MergeOptions = Required<RunOptions>;

/** Copies the shots of a survey in their order. Each shard holds every Nth. */
async function copyShots(
  shards: readonly OpenedResult[],
  { onSnapshot, onGather, signal }: MergeOptions,
): Promise<void> {
  const count = shards.reduce((total, { record }) => total + (record.shots?.length ?? 0), 0);
  for (let shot = 0; shot < count; shot++) {
    const [shard, place] = [shards[shot % shards.length], Math.floor(shot / shards.length)];
    if (shard.record.shots?.[place]?.index !== shot)
      throw new InputError(shard.folder, `lacks shot ${shot + 1}, which belongs to this shard. Run it again.`);
    await pause(signal);
    for (const index of shard.record.times.keys()) await onSnapshot({ ...(await shard.snapshot(index, place)), shot });
    const gather = await shard.gather(place);
    if (gather) await onGather({ ...gather, shot });
  }
}

/** Joins what `openShards` gave. Snapshots and gathers are handed over, so that two are in memory at a time. */
export async function mergeShards(shards: readonly OpenedResult[], options: MergeOptions): Promise<Result> {
  const began = performance.now();
  const runs = shards.map(({ record }) => record);
  let traces;
  if (runs[0].shots) await copyShots(shards, options);
  else {
    for (const index of runs[0].times.keys())
      await options.onSnapshot(await sumOf(shards, (shard) => shard.snapshot(index), options.signal));
    traces = await sumOf(shards, (shard) => shard.traces(), options.signal);
  }
  return { snapshots: [], traces, record: mergedRecord(runs, (performance.now() - began) / 1000) };
}
