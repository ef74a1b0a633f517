// Talks to Slurm. Options go to its commands as arguments and scripts on standard input: no shell reads either here.
import { spawnSync } from 'node:child_process';
import os from 'node:os';
import { ComputationError, InputError } from '@frozenwave/core';

/** One call of sbatch. */
export interface BatchJob {
  readonly options: readonly string[];
  readonly script: string;
}

/** A job that Slurm took. `cluster` is present if it went to another than the local one. */
export interface JobHandle {
  readonly id: string;
  readonly cluster?: string;
}

/** Text as one word of a POSIX shell. */
export const quote = (text: string): string =>
  /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;

export const commandLine = (words: readonly string[]): string => words.map(quote).join(' ');

/** The job as a shell command. Its script may hold any line, so the mark that ends it is one that it lacks. */
export function shellCommand({ options, script }: BatchJob): string {
  let mark = 'END_OF_JOB';
  while (script.includes(mark)) mark += '_';
  return `${commandLine(['sbatch', ...options])} <<'${mark}'\n${script}${mark}`;
}

/** Slurm expands % in the name of a log. A backslash turns that off, and then the tasks share one file. */
export function logOptions(folder: string, pattern: string): string[] {
  const name = folder.includes('\\')
    ? `${folder.replaceAll('\\', '\\\\')}/all.log`
    : `${folder.replaceAll('%', '%%')}/${pattern}`;
  return [`--output=${name}`, '--open-mode=append'];
}

/** Options of sbatch that `submit` has to read. Slurm takes any start of a long name that is not ambiguous. */
const SPELLINGS = {
  array: /^(?:-a|--ar(?:r|ra|ray)?(?:=|$))/,
  wrap: /^--wr(?:a|ap)?(?:=|$)/,
  clusters: /^(?:-M|--clusters?(?:=|$))/,
  dependency: /^(?:-d|--dep[a-z]*(?:=|$))/,
};

/** The last value that the options give for `name`, the word that gives it, and the other options. */
export function takeOption(
  options: readonly string[],
  name: keyof typeof SPELLINGS,
): { value?: string; word?: string; rest: string[] } {
  const rest = [];
  let value, word;
  for (let index = 0; index < options.length; index++) {
    const start = SPELLINGS[name].exec(options[index])?.[0];
    if (start === undefined) rest.push(options[index]);
    else {
      word = options[index];
      value = word === start && !start.endsWith('=') ? options[++index] : word.slice(start.length);
    }
  }
  return { value, word, rest };
}

/** Slurm takes these variables as `--clusters`. */
const CLUSTER_VARIABLES = /^(?:SLURM|SBATCH)_CLUSTERS$/;

export const clustersAreSet = (): boolean =>
  Object.entries(process.env).some(([name, value]) => value && CLUSTER_VARIABLES.test(name));

/** `ignored` tells the variables of the user's environment that the command must not see. */
function call(command: string, words: readonly string[], ignored: (name: string) => boolean, input = ''): string {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !ignored(name)));
  const { error, status, stdout, stderr } = spawnSync(command, words, {
    input,
    env,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  if ((error as NodeJS.ErrnoException | undefined)?.code === 'ENOENT')
    throw new InputError(
      command,
      'is not on the PATH. Submit from a login node of the cluster, or see the jobs with --dry-run.',
    );
  if (status !== 0)
    throw new ComputationError(`${command} failed: ${stderr?.trim() || (error?.message ?? `exit ${status}`)}`);
  return stdout;
}

/** With `pinned`, only the options say to which cluster the job goes. */
export function sbatch({ options, script }: BatchJob, pinned: boolean): JobHandle {
  // The first would make an array of the merge.
  const ignored = (name: string): boolean => name === 'SBATCH_ARRAY_INX' || (pinned && CLUSTER_VARIABLES.test(name));
  const output = call('sbatch', options, ignored, script);
  const [, id, cluster] = /^(?:Submitted batch job )?(\d+)(?:;(\S+))?\s*$/m.exec(output) ?? [];
  if (id === undefined)
    throw new ComputationError(
      `sbatch gave no job number: "${output.trim()}". Look at the queue before you submit again.`,
    );
  return { id, cluster };
}

/** A task that is completing has ended too, whether well or not. */
const ENDED =
  /^(?:COMPLET(?:ING|ED)|FAILED|CANCELLED|TIMEOUT|DEADLINE|OUT_OF_MEMORY|(?:NODE|BOOT)_FAIL|PREEMPTED|REVOKED)$/;

/** What is waiting or running of the user's: for each job, its array tasks (NaN for a plain job). */
export function activeTasks(cluster?: string): Map<string, number[]> {
  const options = ['--noheader', '--all', '--array', `--user=${os.userInfo().uid}`, '--format=%F %K %T'];
  const active = new Map<string, number[]>();
  if (cluster) options.push(`--clusters=${cluster}`);
  // The user's defaults for squeue would hide jobs, show ended ones, or ask another cluster.
  const ignored = (name: string): boolean => name.startsWith('SQUEUE_') || CLUSTER_VARIABLES.test(name);
  for (const line of call('squeue', options, ignored).split('\n')) {
    const [id, task, state] = line.trim().split(/\s+/);
    if (!state || ENDED.test(state)) continue;
    if (!active.has(id)) active.set(id, []);
    active.get(id)?.push(Number(task));
  }
  return active;
}
