// `submit` against stand-ins for sbatch and squeue, which are all that its PATH holds.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { loadProblem, openResult } from '@frozenwave/node';
import { describe, expect, test } from 'vitest';
import { COMMAND, ROOT, userFolder } from './support/command.js';
import { relativeError } from './support/fields.js';

const PROBLEM = {
  medium: { speed: 1 },
  sources: [0, 0.1, 0.2, 0.3].map((x) => ({ at: [x], wavelet: { frequency: 8 } })),
  receivers: { points: [[0.5]], step: 0.01, until: 0.6 },
};

interface Job {
  id: number;
  cluster: string;
  options: string[];
  script: string;
  /** The state of each task; a plain job has the one task N/A. */
  tasks: Record<string, string>;
}

/** Both read Slurm's variables as the real commands do. Of several clusters, sbatch takes each in turn. */
const PRELUDE = `#!${process.execPath}
import fs from 'node:fs';
const { env } = process;
const options = process.argv.slice(2);
const option = (name) => options.findLast((word) => word.startsWith('--' + name + '='))?.split('=')[1];
const jobs = JSON.parse(fs.readFileSync('jobs.json', 'utf8'));
`;
const SBATCH = `${PRELUDE}
const array = option('array') ?? env.SBATCH_ARRAY_INX;
if (!array && env.REFUSE_MERGE) throw 'QOSMaxSubmitJobPerUserLimit';
const short = options.includes('-M') ? options[options.indexOf('-M') + 1] : undefined;
const clusters = (option('clusters') ?? short ?? env.SBATCH_CLUSTERS ?? env.SLURM_CLUSTERS)?.split(',');
const [id, cluster] = [100 + jobs.length, clusters?.[jobs.length % clusters.length] ?? ''];
for (const number of option('dependency')?.match(/1\\d\\d/g) ?? [])
  if (!jobs.some((job) => job.id == number && job.cluster === cluster)) throw 'Job dependency problem';
const range = ([first, last = first]) => Array.from({ length: last - first + 1 }, (_, i) => Number(first) + i);
const tasks = array ? array.split('%')[0].split(',').flatMap((run) => range(run.split('-'))) : ['N/A'];
jobs.push({ id, cluster, options, script: fs.readFileSync(0, 'utf8'), tasks: Object.fromEntries(tasks.map((task) => [task, 'PENDING'])) });
fs.writeFileSync('jobs.json', JSON.stringify(jobs));
console.log(cluster ? id + ';' + cluster : id);
`;
const SQUEUE = `${PRELUDE}
const states = (env.SQUEUE_STATES ?? 'PENDING,RUNNING,COMPLETING').split(',');
const cluster = option('clusters') ?? env.SLURM_CLUSTERS ?? '';
if (cluster) console.log('CLUSTER: ' + cluster);
for (const job of env.SQUEUE_PARTITION || env.SQUEUE_NAMES ? [] : jobs)
  for (const [task, state] of Object.entries(job.tasks))
    if (job.cluster === cluster && (states[0] === 'all' || states.includes(state))) console.log(job.id, task, state);
`;

function site() {
  const folder = userFolder({
    'p.json': JSON.stringify(PROBLEM),
    'jobs.json': '[]',
    'bin/sbatch': SBATCH,
    'bin/squeue': SQUEUE,
  });
  for (const name of ['sbatch', 'squeue']) fs.chmodSync(`${folder}/bin/${name}`, 0o755);
  const run = (command: string, words: string[], env = {}, input = '') =>
    spawnSync(command, words, { cwd: folder, env: { PATH: `${folder}/bin`, ...env }, input, encoding: 'utf8' });
  const jobs = (): Job[] => JSON.parse(fs.readFileSync(`${folder}/jobs.json`, 'utf8'));
  const attempt = (words: string[], env = {}) =>
    run(process.execPath, [COMMAND, 'submit', 'p.json', '--shards=4', ...words], env);
  return {
    folder,
    run,
    jobs,
    attempt,
    submit: (words: string[] = [], env = {}) => {
      const { stdout, stderr } = attempt(['--json', ...words], env);
      expect(stderr).toBe('');
      return JSON.parse(stdout);
    },
    setTasks: (id: number, tasks: Job['tasks']) => {
      const changed = jobs().map((job) => (job.id === id ? { ...job, tasks: { ...job.tasks, ...tasks } } : job));
      fs.writeFileSync(`${folder}/jobs.json`, JSON.stringify(changed));
    },
  };
}

describe.skipIf(process.platform === 'win32')('submit', () => {
  test.each([
    { SQUEUE_STATES: 'all' },
    { SQUEUE_STATES: 'PENDING', SQUEUE_PARTITION: 'other', SQUEUE_NAMES: 'other' },
    { SLURM_CLUSTERS: 'other', SBATCH_ARRAY_INX: '1-9' },
  ])('sends just the failed shard again, with %j', (env) => {
    const { submit, setTasks, jobs } = site();
    submit();
    setTasks(100, { 1: 'RUNNING', 2: 'FAILED' });
    expect(submit([], env)).toMatchObject({ queued: [1, 3, 4], sent: [2] });
    expect(jobs().slice(2)).toMatchObject([{ cluster: '' }, { cluster: '', tasks: { 'N/A': 'PENDING' } }]);
  });

  test.each([
    [['--', '--clusters=a,b,c'], {}],
    [['--merge-option=--clusters=b', '--', '-M', 'a,b,c'], {}],
    [[], { SBATCH_CLUSTERS: 'a,b,c' }],
  ])("keeps every job on the first array's cluster, with %j and %j", (words, env) => {
    const { submit, setTasks, jobs } = site();
    submit(words, env);
    setTasks(100, { 2: 'TIMEOUT' });
    expect(submit(words, env).sent).toEqual([2]);
    expect(jobs().map(({ cluster }) => cluster)).toEqual(['a', 'a', 'a', 'a']);
  });

  test('sends a merge that was refused, although an older one is pending', () => {
    const { submit, attempt, setTasks } = site();
    submit();
    setTasks(100, { 2: 'FAILED' });
    expect(attempt([], { REFUSE_MERGE: '1' })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('sent as job 102'),
    });
    const { sent, merge } = submit();
    expect([sent, merge.options]).toEqual([[], expect.arrayContaining(['--dependency=afterany:100,afterany:102'])]);
    expect(submit().merge).toBeUndefined();
  });

  test("holds --max-running across arrays, and keeps the user's own conditions", () => {
    const { submit, setTasks } = site();
    const words = ['--max-running=2', '--', '-d', 'afterok:7'];
    submit(words);
    setTasks(100, { 1: 'FAILED', 2: 'RUNNING', 3: 'RUNNING' });
    expect(submit(words).array.options.slice(-2)).toEqual(['--dependency=afterok:7,afterany:100', '--array=1%2']);
    setTasks(102, { 1: 'FAILED' });
    expect(submit(['--max-running=4']).array.options.join()).not.toContain('dependency');
  });

  test('a dry run prints a script that hands sbatch the whole of each job', () => {
    const { submit, attempt, run, jobs, folder } = site();
    const words = ['--dry-run', '--out', 'a\nEND_OF_JOB\nEND_OF_JOB_\n>mistake\n'];
    expect(run('/bin/sh', [], {}, attempt(words).stdout.replace('ARRAY_JOB', '100')).status).toBe(0);
    const { array, merge } = submit(words);
    expect(jobs().map(({ script }) => script)).toEqual([array.script, merge.script]);
    expect(fs.existsSync(`${folder}/mistake`)).toBe(false);
  });

  test('sends a system whose jobs make its result, and nothing for a method that refuses it', async () => {
    const { submit, attempt, run, jobs, folder } = site();
    const fixture = `${ROOT}/test/fixtures/version-2/system-survey`;
    fs.writeFileSync(`${folder}/p.json`, JSON.stringify((await loadProblem(fixture)).problem));
    const words = ['--shards=2', `--plugin=${ROOT}/test/support/plane-waves.js`, '--no-plot'];
    expect(attempt([...words, '--method=gbm'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('is a system'),
    });
    expect(jobs()).toEqual([]);
    const { array, merge } = submit([...words, '--method=plane-waves']);
    for (const [script, task] of [[array.script, '1'], [array.script, '2'], [merge.script]])
      expect(run('/bin/sh', [], { SLURM_ARRAY_TASK_ID: task }, script).status).toBe(0);
    const [got, wanted] = await Promise.all(
      [`${folder}/out`, fixture].map(async (place) => (await (await openResult(place)).traces())!),
    );
    expect(got.shape).toEqual([2, 3, 5, 2]);
    expect(relativeError(got.values, wanted.values)).toBeLessThan(1e-13);
  });

  test('refuses an array of the user, however it is spelt', () => {
    for (const option of ['-a1-3', '--arr=1-3'])
      expect(site().attempt(['--', option])).toMatchObject({
        status: 2,
        stderr: expect.stringContaining('cannot be passed on'),
      });
  });
});
