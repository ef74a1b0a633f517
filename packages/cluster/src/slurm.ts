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

/** Slurm expands % in the name of a log. A backslash turns that off, and then the tasks share one file. */
export function logOptions(folder: string, pattern: string): string[] {
  const name = folder.includes('\\')
    ? `${folder.replaceAll('\\', '\\\\')}/all.log`
    : `${folder.replaceAll('%', '%%')}/${pattern}`;
  return [`--output=${name}`, '--open-mode=append'];
}

function call(command: string, words: readonly string[], input = ''): string {
  const { error, status, stdout, stderr } = spawnSync(command, words, { input, encoding: 'utf8', maxBuffer: 2 ** 28 });
  if ((error as NodeJS.ErrnoException | undefined)?.code === 'ENOENT')
    throw new InputError(
      command,
      'is not on the PATH. Submit from a login node of the cluster, or see the jobs with --dry-run.',
    );
  if (status !== 0)
    throw new ComputationError(`${command} failed: ${stderr?.trim() || (error?.message ?? `exit ${status}`)}`);
  return stdout;
}

export function sbatch({ options, script }: BatchJob): JobHandle {
  const output = call('sbatch', options, script);
  const [, id, cluster] = /^(?:Submitted batch job )?(\d+)(?:;(\S+))?\s*$/m.exec(output) ?? [];
  if (id === undefined)
    throw new ComputationError(
      `sbatch gave no job number: "${output.trim()}". Look at the queue before you submit again.`,
    );
  return { id, cluster };
}

/** What is waiting or running of the user's: for each job, its array tasks (NaN for a plain job). */
export function activeTasks(cluster?: string): Map<string, number[]> {
  const options = ['--noheader', '--all', '--array', `--user=${os.userInfo().uid}`, '--format=%F %K %T'];
  const active = new Map<string, number[]>();
  for (const line of call('squeue', cluster ? [...options, `--clusters=${cluster}`] : options).split('\n')) {
    const [id, task, state] = line.trim().split(/\s+/);
    // A task that is completing has ended, whether well or not.
    if (!state || state === 'COMPLETING') continue;
    if (!active.has(id)) active.set(id, []);
    active.get(id)?.push(Number(task));
  }
  return active;
}
