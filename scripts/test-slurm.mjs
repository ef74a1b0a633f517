// Tests `submit` and `merge` against a real Slurm, which it installs from Debian's packages and starts in namespaces of
// its own: the daemons see only a private loopback, and end with this script. It needs root, and a build.
import assert from 'node:assert/strict';
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { asRoot, installDebianPackages } from './debian.mjs';

const COMMAND = fileURLToPath(new URL('../dist/cli.js', import.meta.url));
const TOLERANCE = 1e-3;
const PROBLEM = `
epsilon: 1/128
medium:
  speed: 1 - 0.2 * exp(-((x - 0.4)^2 + y^2) / 0.1)
initial:
  type: wkb
  amplitude: exp(-(x^2 + y^2) / 0.02)
  phase: x
  support: { min: [-0.5, -0.5], max: [0.5, 0.5] }
times: [0.2, 0.4]
grid: { min: [-0.3, -0.5], max: [0.9, 0.5], points: [61, 51] }
`;
const SURVEY = `
medium: { speed: 1 + 0.1 * z }
shots:
  line: { from: [0, 0], to: [1, 0], count: 3 }
  wavelet: { type: ricker, frequency: 10 }
receivers:
  line: { from: [0, 1], to: [1, 1], count: 5 }
  step: 0.01
  until: 1.6
`;
// Keeps task 2 waiting while the file `hold` exists, so that it is killed in mid-run however fast the machine is.
const HOLD = `
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
if (process.env.SLURM_ARRAY_TASK_ID === '2') {
  fs.writeFileSync('started', '');
  while (fs.existsSync('hold')) await sleep(200);
}
export default { name: 'hold' };
`;

const run = (command, ...words) => execFileSync(command, words, { encoding: 'utf8', timeout: 90_000 });
const frozenwave = (...words) => run(process.execPath, COMMAND, ...words);
const queue = () => run('squeue', '--noheader', '--array', '--format=%i %T %r').trim();

async function until(what, test) {
  for (const end = Date.now() + 90_000; !test(); await sleep(500))
    assert(Date.now() < end, `Gave up waiting until ${what}.`);
}

async function startSlurm(folder) {
  run('ip', 'link', 'set', 'lo', 'up');
  // With 127.0.0.1 alone, address look-up finds no configured interface.
  run('ip', 'address', 'add', '127.0.0.2/8', 'dev', 'lo');
  const at = (name) => path.join(folder, name);
  const host = os.hostname().split('.')[0];
  const settings = [
    ['ClusterName=test', `SlurmctldHost=${host}(127.0.0.1)`, 'SlurmUser=root', `AuthInfo=socket=${at('munge.socket')}`],
    [
      'ProctrackType=proctrack/linuxproc',
      'TaskPlugin=task/none',
      'SlurmdParameters=config_overrides',
      'MpiDefault=none',
    ],
    [
      'SelectType=select/cons_tres',
      'SelectTypeParameters=CR_CPU',
      'SchedulerParameters=batch_sched_delay=0,sched_interval=1',
    ],
    [`StateSaveLocation=${at('state')}`, `SlurmdSpoolDir=${at('spool')}`, 'MailProg=/bin/true', 'ReturnToService=2'],
    [`SlurmctldPidFile=${at('slurmctld.pid')}`, `SlurmdPidFile=${at('slurmd.pid')}`],
    [`SlurmctldLogFile=${at('slurmctld.log')}`, `SlurmdLogFile=${at('slurmd.log')}`],
    [`NodeName=${host} NodeAddr=127.0.0.1 CPUs=2`, 'PartitionName=test Nodes=ALL Default=YES State=UP'],
  ];
  for (const name of Object.keys(process.env))
    if (/^(SLURM|SBATCH|SQUEUE|SCANCEL)_/.test(name)) delete process.env[name];
  fs.writeFileSync((process.env.SLURM_CONF = at('slurm.conf')), `${settings.flat().join('\n')}\n`);
  fs.writeFileSync(at('munge.key'), randomBytes(128), { mode: 0o600 });
  for (const name of ['state', 'spool']) fs.mkdirSync(at(name));

  const start = (command, ...words) => spawn(command, words, { stdio: 'ignore' }).unref();
  const mungeFiles = ['key', 'pid', 'seed', 'log'].map((kind) => `--${kind}-file=${at(`munge.${kind}`)}`);
  start('munged', '--foreground', `--socket=${at('munge.socket')}`, ...mungeFiles);
  await until('munge listens', () => fs.existsSync(at('munge.socket')));
  start('slurmctld', '-D');
  start('slurmd', '-D');
  await until(
    'the node is idle',
    () => spawnSync('sinfo', ['-h', '-o', '%T'], { encoding: 'utf8' }).stdout.trim() === 'idle',
  );
}

function fieldError(folder, reference) {
  const [got, wanted] = [folder, reference].map(
    (each) => new Float64Array(new Uint8Array(fs.readFileSync(`${each}/field.npy`).subarray(128)).buffer),
  );
  assert.equal(got.length, wanted.length);
  return Math.hypot(...got.map((value, i) => value - wanted[i])) / Math.hypot(...wanted);
}

async function testSubmit(folder) {
  fs.mkdirSync(folder);
  process.chdir(folder);
  const [problem, out] = [`the "lens" it's.yaml`, `out $(touch mistake) 100%j 'a'`];
  for (const [name, text] of Object.entries({ [problem]: PROBLEM, 'hold.mjs': HOLD, hold: '' }))
    fs.writeFileSync(name, text);
  const words = [
    'submit',
    problem,
    '--shards=3',
    '--out',
    out,
    `--tolerance=${TOLERANCE}`,
    '--plugin=./hold.mjs',
    '--no-plot',
    '--json',
  ];
  // With these defaults of the user's, squeue would show ended tasks, or hide running ones.
  const submit = (defaults = 'SQUEUE_STATES=all', ...flags) =>
    JSON.parse(
      run(
        'env',
        defaults,
        process.execPath,
        COMMAND,
        ...words,
        ...flags,
        '--',
        '--partition=test',
        '--comment',
        "it's passed on",
      ),
    );
  const shard = (number) => path.join(out, 'shards-3', String(number), 'run.json');

  const first = submit();
  assert.deepEqual(first.sent, [1, 2, 3]);
  await until('only task 2 is unfinished', () => [shard(1), shard(3), 'started'].every((file) => fs.existsSync(file)));
  assert.match(run('scontrol', 'show', 'job', `${first.array.id}_2`), /Comment=it's passed on/);
  const meanwhile = submit('SQUEUE_PARTITION=other');
  assert.deepEqual([meanwhile.queued, meanwhile.sent, meanwhile.merge], [[2], [], undefined]);

  // A lost shard is sent again, and with room for only one it waits for the first array.
  fs.rmSync(path.dirname(shard(3)), { recursive: true });
  await until('task 3 has left the queue', () => !queue().includes(`${first.array.id}_3`));
  const crowded = submit(undefined, '--max-running=1');
  assert.deepEqual(crowded.sent, [3]);
  await until('it waits', () => queue().includes(`${crowded.array.id}_3 PENDING Dependency`));

  run('scancel', '--batch', '--signal=KILL', `${first.array.id}_2`);
  await until('the queue is empty', () => queue() === '');
  assert(
    !fs.existsSync(shard(2)) && !fs.existsSync(path.join(out, 'run.json')),
    'A result appeared without its second shard.',
  );
  console.log('Task 2 was killed, and nothing was merged.');

  const written = fs.statSync(shard(1)).mtimeMs;
  fs.rmSync('hold');
  const second = submit();
  assert.deepEqual([second.finished, second.sent], [[1, 3], [2]]);
  await until('the queue is empty again', () => queue() === '');
  assert.equal(fs.statSync(shard(1)).mtimeMs, written);
  assert(submit().complete, 'The merged result is missing.');
  assert.match(fs.readFileSync(path.join(out, 'shards-3', 'merge.log'), 'utf8'), /Merged 3 shards/);
  assert(!fs.existsSync('mistake'), 'A path was run as a command.');

  frozenwave('run', problem, '--out=whole', `--tolerance=${TOLERANCE}`, '--no-plot', '--quiet');
  const error = fieldError(out, 'whole');
  console.log(
    `Only task 2 was sent again. The merged field differs from that of one process by ${error.toExponential(1)}.`,
  );
  assert(error <= TOLERANCE);
}

/** Each task takes whole shots, so the merged gathers are those of one process, bit for bit. */
async function testSurvey() {
  fs.writeFileSync('survey.yaml', SURVEY);
  const words = ['survey.yaml', `--tolerance=${TOLERANCE}`, '--no-plot'];
  frozenwave('submit', ...words, '--shards=2', '--out=survey', '--', '--partition=test');
  await until('the survey has left the queue', () => queue() === '');
  frozenwave('run', ...words, '--out=survey-whole', '--quiet');
  const shotsOf = (shard) => JSON.parse(fs.readFileSync(`survey/shards-2/${shard}/run.json`, 'utf8')).shots.length;
  assert.deepEqual([1, 2].map(shotsOf), [2, 1]);
  assert(fs.readFileSync('survey/traces.npy').equals(fs.readFileSync('survey-whole/traces.npy')));
  console.log('A survey was divided by shots, and merged into the gathers of one process.');
}

function printLogs(folder) {
  for (const name of fs
    .readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.log')))
    console.error(`--- ${name}\n${fs.readFileSync(path.join(folder, name), 'utf8').slice(-1500)}`);
}

if (process.argv[2] === '--inside') {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'frozenwave-slurm-'));
  process.env.PATH += ':/usr/sbin';
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));
  process.on('exit', () => fs.rmSync(folder, { recursive: true, maxRetries: 5 }));
  // munged wants its socket's folder open to all.
  fs.chmodSync(folder, 0o755);
  try {
    await startSlurm(folder);
    await testSubmit(path.join(folder, "user's files"));
    await testSurvey();
  } catch (error) {
    printLogs(folder);
    throw error;
  }
} else {
  assert(fs.existsSync(COMMAND), 'Build first: npm run build');
  installDebianPackages(['slurmctld', 'slurmd', 'slurm-client', 'munge', 'iproute2']);
  const namespaces = ['--net', '--pid', '--mount-proc', '--fork', '--kill-child'];
  process.exitCode =
    asRoot('unshare', ...namespaces, process.execPath, fileURLToPath(import.meta.url), '--inside') ?? 1;
}
