// Sends the shards that are neither finished nor in the queue as one job array, and a merge that waits for them.
import fs from 'node:fs';
import path from 'node:path';
import { InputError, LimitError, messageOf, showRanges } from '@frozenwave/core';
import { fingerprintOf, openResult, ResultWriter } from '@frozenwave/node';
import { MOST_SHARDS, shardNumbers } from './ranges.js';
import {
  activeTasks,
  type BatchJob,
  clustersAreSet,
  commandLine,
  type JobHandle,
  logOptions,
  quote,
  sbatch,
  takeOption,
} from './slurm.js';

interface SubmitRequest {
  readonly shards: number;
  /** Where the merged result goes. The shards and the logs go into `shards-N` inside it. */
  readonly out: string;
  /** `fingerprintOf` the run. */
  readonly fingerprint: string;
  readonly integrator?: string;
  /** The words that start frozenwave. */
  readonly command: readonly string[];
  /** What follows `run`, and `merge`, apart from the shards and the folders. */
  readonly runArguments: readonly string[];
  readonly mergeArguments: readonly string[];
  /** Passed on to sbatch for both jobs, and then for the merge alone. */
  readonly schedulerOptions: readonly string[];
  readonly mergeSchedulerOptions: readonly string[];
  /** At most this many shards run at once. */
  readonly maxRunning?: number;
  readonly dryRun?: boolean;
}

export interface Submission {
  /** The folder of the shards and their logs. */
  readonly folder: string;
  /** Whether the merged result is there already. */
  readonly complete: boolean;
  /** Shards, counted from 1. */
  readonly finished: readonly number[];
  readonly queued: readonly number[];
  readonly sent: readonly number[];
  /** The jobs that were sent, or in a dry run would be. */
  readonly array?: BatchJob & Partial<JobHandle>;
  readonly merge?: BatchJob & Partial<JobHandle>;
}

/** A line of the ledger, from which a later `submit` knows which jobs in the queue are this folder's. */
interface SentJob extends JobHandle {
  readonly kind: 'array' | 'merge';
  readonly fingerprint: string;
}

const LEDGER = 'jobs.jsonl';

function readLedger(folder: string): SentJob[] {
  const file = path.join(folder, LEDGER);
  const lines = fs.existsSync(file) ? fs.readFileSync(file, 'utf8').split('\n') : [];
  return lines.flatMap((line) => {
    try {
      return [JSON.parse(line) as SentJob];
    } catch {
      return [];
    }
  });
}

interface ActiveJob extends SentJob {
  readonly tasks: readonly number[];
  /** Whether an array was sent after it. A merge knows nothing of such an array. */
  readonly outdated: boolean;
}

function jobsInQueue(folder: string, { fingerprint, dryRun }: SubmitRequest): ActiveJob[] {
  const ledger = readLedger(folder);
  const lastArray = ledger.findLastIndex(({ kind }) => kind === 'array');
  let queues;
  try {
    queues = new Map([...new Set(ledger.map((job) => job.cluster))].map((cluster) => [cluster, activeTasks(cluster)]));
  } catch (error) {
    // A dry run works where Slurm is not installed.
    if (dryRun && error instanceof InputError) return [];
    throw error;
  }
  const active = ledger
    .map((job, index) => ({ ...job, tasks: queues.get(job.cluster)?.get(job.id) ?? [], outdated: index < lastArray }))
    .filter(({ tasks }) => tasks.length > 0);
  const foreign = active.filter((job) => job.fingerprint !== fingerprint).map(({ id }) => id);
  if (foreign.length > 0)
    throw new InputError(
      'out',
      `jobs of another problem still write to "${folder}". Choose another folder, or end them: scancel ${foreign.join(' ')}`,
    );
  return active;
}

/** Whether the folder holds, whole, this run or the given shard of it. */
async function holds(
  folder: string,
  { fingerprint, integrator }: SubmitRequest,
  number?: number,
  count?: number,
): Promise<boolean> {
  try {
    const { record } = await openResult(folder);
    const { shard } = record.settings;
    return (
      (shard && shard.index + 1) === number &&
      shard?.count === count &&
      (await fingerprintOf(record, integrator)) === fingerprint
    );
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

const script = (line: string): string => `#!/bin/sh\nset -eu\ncd ${quote(process.cwd())}\nexec ${line}\n`;

/** The jobs that a new one is tied to. Slurm knows a job's number only on its own cluster, so the new one goes there. */
interface Ties {
  readonly jobs: readonly JobHandle[];
  readonly conditions: readonly string[];
}

/** The user's options, with the cluster of the ties in place of their choice, and with both sets of conditions. */
function tiedOptions(given: readonly string[], { jobs, conditions }: Ties): string[] {
  if (jobs.length === 0) return [...given];
  const [{ cluster }] = jobs;
  const options = [...takeOption(given, 'clusters').rest, ...(cluster ? [`--clusters=${cluster}`] : [])];
  if (conditions.length === 0) return options;
  const { value, rest } = takeOption(options, 'dependency');
  if (value?.includes('?'))
    throw new InputError(
      '--dependency',
      'has conditions joined by "?", to which Slurm cannot add those of `submit`. Join them by commas, or wait for the earlier jobs.',
    );
  return [...rest, `--dependency=${[...(value ? [value] : []), ...conditions].join(',')}`];
}

function arrayJob(request: SubmitRequest, folder: string, numbers: readonly number[], ties: Ties): BatchJob {
  const { command, runArguments, shards, maxRunning, schedulerOptions } = request;
  // A later --threads, the user's own, takes the place of this one.
  const words = [
    commandLine([...command, 'run']),
    '--threads "${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-1}}"',
    `--shard "$SLURM_ARRAY_TASK_ID/${shards}"`,
    `--out ${quote(folder)}/"$SLURM_ARRAY_TASK_ID" --no-plot`,
    commandLine(runArguments),
  ];
  const tasks = `--array=${showRanges(numbers)}${maxRunning ? `%${maxRunning}` : ''}`;
  return {
    options: [
      '--parsable',
      '--job-name=frozenwave',
      ...logOptions(folder, 'shard-%a.log'),
      ...tiedOptions(schedulerOptions, ties),
      tasks,
    ],
    script: script(words.join(' \\\n  ')),
  };
}

function mergeJob(request: SubmitRequest, folder: string, ties: Ties): BatchJob {
  const { command, mergeArguments, schedulerOptions, mergeSchedulerOptions, out } = request;
  const waits = ties.conditions.length > 0;
  // The shards wait for what the user's common conditions name, so a merge that waits for them need not.
  const common = waits ? takeOption(schedulerOptions, 'dependency').rest : schedulerOptions;
  const options = tiedOptions([...common, ...mergeSchedulerOptions], ties);
  const defaults = ['--parsable', '--job-name=frozenwave-merge', ...logOptions(folder, 'merge.log')];
  return {
    options: [...defaults, ...options, ...(waits ? ['--kill-on-invalid-dep=yes'] : [])],
    script: script(commandLine([...command, 'merge', folder, '--out', path.resolve(out), ...mergeArguments])),
  };
}

function checkRequest({ shards, schedulerOptions, mergeSchedulerOptions }: SubmitRequest): void {
  if (shards > MOST_SHARDS)
    throw new LimitError('--shards', `is ${shards}, past the limit of ${MOST_SHARDS}. Use fewer.`);
  const all = [...schedulerOptions, ...mergeSchedulerOptions];
  const taken = takeOption(all, 'array').word ?? takeOption(all, 'wrap').word;
  if (taken)
    throw new InputError(
      taken,
      'cannot be passed on to sbatch: `submit` sets the array and the script. See --shards and --max-running.',
    );
}

async function prepareFolder(folder: string): Promise<void> {
  await (await ResultWriter.open(folder)).discard();
  fs.mkdirSync(folder, { recursive: true });
}

export async function submitShards(request: SubmitRequest): Promise<Submission> {
  checkRequest(request);
  const { shards, fingerprint, dryRun, maxRunning = Infinity } = request;
  const folder = path.resolve(request.out, `shards-${shards}`);
  // The queue comes first: a task that ends between the two looks is then seen twice, and not missed.
  const active = jobsInQueue(folder, request);
  const arrays = active.filter(({ kind }) => kind === 'array');
  const inQueue = new Set(arrays.flatMap(({ tasks }) => tasks));
  const [finished, queued, sent]: number[][] = [[], [], []];
  for (const number of shardNumbers(shards)) {
    if (await holds(path.join(folder, String(number)), request, number, shards)) finished.push(number);
    else (inQueue.has(number) ? queued : sent).push(number);
  }
  if (await holds(request.out, request)) return { folder, complete: true, finished, queued, sent: [] };
  const state = { folder, complete: false, finished, queued, sent };
  if (sent.length === 0 && active.some(({ kind, outdated }) => kind === 'merge' && !outdated)) return state;
  if (new Set(arrays.map(({ cluster }) => cluster)).size > 1)
    throw new InputError(
      'out',
      `shards of "${folder}" are in the queues of several clusters, and no merge can wait for them all. Submit again when they have ended.`,
    );

  if (!dryRun) await prepareFolder(folder);
  const send = (kind: SentJob['kind'], job: BatchJob, { jobs }: Ties): BatchJob & Partial<JobHandle> => {
    if (dryRun) return job;
    const handle = sbatch(job, jobs.length > 0);
    fs.appendFileSync(path.join(folder, LEDGER), `${JSON.stringify({ ...handle, kind, fingerprint })}\n`);
    return { ...job, ...handle };
  };
  // An earlier array may have lost a task that is now sent again, so its success is no condition.
  const earlier = arrays.map(({ id }) => `afterany:${id}`);
  // Slurm limits the tasks of each array by itself: if two together could pass the limit, the new one waits.
  const crowded = arrays.reduce((count, { tasks }) => count + tasks.length, sent.length) > maxRunning;
  const arrayTies = { jobs: arrays, conditions: crowded ? earlier : [] };
  const array = sent.length > 0 ? send('array', arrayJob(request, folder, sent, arrayTies), arrayTies) : undefined;
  const undecided = dryRun && (takeOption(request.schedulerOptions, 'clusters').word !== undefined || clustersAreSet());
  const fresh = array ? [{ id: array.id ?? 'ARRAY_JOB', cluster: undecided ? 'ARRAY_CLUSTER' : array.cluster }] : [];
  const mergeTies = {
    jobs: [...arrays, ...fresh],
    conditions: [...fresh.map(({ id }) => `afterok:${id}`), ...earlier],
  };
  try {
    return { ...state, array, merge: send('merge', mergeJob(request, folder, mergeTies), mergeTies) };
  } catch (error) {
    if (array && error instanceof Error)
      error.message = `${messageOf(error)}\nThe shards were sent as job ${array.id}. Submit again to send only the merge.`;
    throw error;
  }
}
