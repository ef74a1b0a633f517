// `merge` and `submit` without Slurm. scripts/test-slurm.mjs has the real one.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { mergeShards, openShards } from '@frozenwave/cluster';
import type { ProblemInput, Settings, Snapshot } from '@frozenwave/core';
import { openResult, saveResult } from 'frozenwave/node';
import { createSolver } from 'frozenwave';
import { expect, test } from 'vitest';
import { COMMAND, frozenwave, userFolder } from './support/command.js';

const LOOK = { times: [0.3, 0.6], grid: { min: [-1], max: [1], points: [101] } };
const PACKET = {
  ...LOOK,
  epsilon: 1 / 128,
  medium: { speed: '1 + 0.1 * sin(x)' },
  initial: { type: 'wkb', amplitude: 'exp(-100 * x^2)', phase: 'x', support: { min: [-0.5], max: [0.5] } },
};
const SHOTS = {
  ...LOOK,
  medium: { speed: { file: 'speed.txt', spacing: 1, origin: [-1] } },
  sources: [-0.2, 0, 0.3].map((x) => ({ at: [x], wavelet: { type: 'ricker', frequency: 8, delay: 0.2 } })),
  receivers: { points: [[0.1], [-0.3]], step: 0.01, until: 0.6 },
};

const solve = (folder: string, problem: ProblemInput, settings: Settings) =>
  createSolver({ folder }).solve(problem, settings);

async function saveShard(folder: string, name: string, problem: ProblemInput, settings: Settings): Promise<string> {
  await saveResult(await solve(folder, problem, settings), `${folder}/${name}`);
  return `${folder}/${name}`;
}

const distance = (a: Float64Array, b: Float64Array): number =>
  Math.hypot(...a.map((value, i) => value - b[i])) / Math.hypot(...b);

test.each([
  ['Gaussians', PACKET, 'fga'],
  ['sources', SHOTS, 'fd'],
])('shards of the %s add up to the whole', async (_, problem, method) => {
  const folder = userFolder({ 'speed.txt': '1\n1.1\n1.2' });
  for (const index of [0, 1, 2])
    await saveShard(folder, `parts/${index}`, problem, { method, threads: index + 1, shard: { index, count: 3 } });
  const whole = await solve(folder, problem, { method });
  const snapshots: Snapshot[] = [];
  const shards = await openShards([`${folder}/parts`]);
  const { traces, record } = await mergeShards(shards, {
    onSnapshot: (snapshot) => void snapshots.push(snapshot),
    onGather() {},
    signal: new AbortController().signal,
  });
  for (const { index, values } of whole.snapshots) expect(distance(snapshots[index].values, values)).toBeLessThan(1e-3);
  if (whole.traces) expect(distance(traces!.values, whole.traces.values)).toBeLessThan(1e-3);
  expect(distance((await shards[0].snapshot(1)).values, whole.snapshots[1].values)).toBeGreaterThan(0.1);
  expect(record.settings).toEqual(whole.record.settings);
});

test('merge refuses shards that are missing, repeated, cut short or from another problem', async () => {
  const folder = userFolder({ 'speed.txt': '1\n1.1\n1.2' });
  const shard = (name: string, index: number, problem = {}, settings = {}) =>
    saveShard(
      folder,
      name,
      { ...SHOTS, ...problem },
      { method: 'fd', tolerance: 0.1, shard: { index, count: 2 }, ...settings },
    );
  const [first, second] = [await shard('1', 0), await shard('2', 1)];
  const refusal = (other: string) => expect(openShards([first, other])).rejects;
  await expect(openShards([first])).rejects.toThrow('2 of 2 is missing');
  await refusal(first).toThrow('repeats shard 1/2');
  await refusal(await shard('x', 1, { times: [0.3, 0.61] })).toThrow('`times[1]` differs');
  await refusal(await shard('x', 1, {}, { tolerance: 0.2 })).toThrow('`tolerance` differs');
  await refusal(await shard('x', 1, {}, { shard: { index: 1, count: 3 } })).toThrow('one of 3 shards');
  await refusal(await shard('x', 1, {}, { shard: undefined })).toThrow('a whole run');
  fs.writeFileSync(`${folder}/speed.txt`, '1\n1.1\n1.3');
  await refusal(await shard('x', 1)).toThrow('the content of "speed.txt" differs');
  expect(frozenwave(folder, 'merge', '1', '2', '--out=2')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('would be lost'),
  });
  fs.truncateSync(`${second}/traces.npy`, 200);
  await refusal(second).toThrow('cut short');
});

test.skipIf(process.platform === 'win32')(
  'a dry run sends only what is missing, and its scripts keep odd names as text',
  async () => {
    const [problem, out] = [`-it's a "$(touch mistake)".json`, 'out `touch mistake`\n%a'];
    const folder = userFolder({ [problem]: JSON.stringify(PACKET) });
    const words = [
      'submit',
      `./${problem}`,
      '--shards=3',
      '--out',
      out,
      '--set',
      'medium.speed=1 + 0.1 * sin(x)',
      '--no-plot',
      '--dry-run',
    ];
    const plan = () => JSON.parse(frozenwave(folder, ...words, '--json', '--', '--partition=long', '-c', '4').stdout);
    const execute = (script: string, task = '') =>
      expect(spawnSync('sh', { input: script, env: { ...process.env, SLURM_ARRAY_TASK_ID: task } }).status).toBe(0);

    expect(frozenwave(folder, ...words).stdout).toMatch(/--array=1-3[^]*--dependency=afterok:/);
    expect(fs.existsSync(`${folder}/${out}`)).toBe(false);
    for (const index of [0, 2])
      await saveShard(folder, `${out}/shards-3/${index + 1}`, PACKET, { shard: { index, count: 3 } });
    await saveShard(folder, `${out}/shards-3/2`, PACKET, { tolerance: 0.1, shard: { index: 1, count: 3 } });
    const { finished, array, merge } = plan();
    expect([finished, array.options.slice(-4)]).toEqual([
      [1, 3],
      ['--partition=long', '-c', '4', '--array=2'],
    ]);
    execute(array.script, '2');
    execute(merge.script);
    expect(plan().complete).toBe(true);
    expect(fs.existsSync(`${folder}/mistake`)).toBe(false);
    const merged = await (await openResult(`${folder}/${out}`)).snapshot(1);
    expect(distance(merged.values, (await solve(folder, PACKET, {})).snapshots[1].values)).toBeLessThan(1e-3);
  },
);

test('submit finds faults before it sends anything', () => {
  const folder = userFolder({ 'p.json': JSON.stringify(PACKET) });
  const submit = (...words: string[]) =>
    spawnSync(process.execPath, [COMMAND, 'submit', 'p.json', '--shards=2', ...words], {
      cwd: folder,
      env: { PATH: folder },
      encoding: 'utf8',
    });
  expect(submit('--method=fd')).toMatchObject({ status: 2, stderr: expect.stringContaining('whole sources') });
  expect(submit()).toMatchObject({ status: 2, stderr: expect.stringContaining('sbatch: is not on the PATH') });
});
