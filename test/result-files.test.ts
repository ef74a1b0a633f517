// Files from end to end, through the built command.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { evaluateAt, type FileSource, pointsFrom, Solver } from '@frozenwave/core';
import { equations } from '@frozenwave/equations';
import { files, readModelFile } from '@frozenwave/io';
import { media } from '@frozenwave/media';
import { loadProblem, nodeFiles, openResult, saveResult } from '@frozenwave/node';
import { solve } from 'frozenwave';
import { expect, test } from 'vitest';
import { COMMAND, frozenwave, ROOT, userFolder } from './support/command.js';
import { npyFile, pack, segyFile, suFile } from './support/data-files.js';

const FIXTURE = path.join(ROOT, 'test/fixtures/version-1');

/** The fixture's closed form: the integral of its Ricker wavelet, over 2c. */
function exactWave(x: number, t: number): number {
  const late = t - Math.abs(x) / 2000 - 0.0015;
  return (late * Math.exp(-((Math.PI * 1000 * late) ** 2))) / 4000;
}

async function expectFixtureWave(folder: string): Promise<void> {
  const { snapshots, traces } = await (await openResult(folder)).load();
  const found = [...snapshots.flatMap(({ values }) => [...values]), ...traces!.values];
  const exact = [
    ...[0.003, 0.0035].flatMap((t) => Array.from({ length: 9 }, (_, i) => exactWave(i - 4, t))),
    ...[-2.2, 2.7].flatMap((x) => Array.from({ length: 7 }, (_, i) => exactWave(x, i * 0.0005))),
  ];
  expect(found).toHaveLength(exact.length);
  expect(Math.hypot(...found.map((value, i) => value - exact[i])) / Math.hypot(...exact)).toBeLessThan(2e-3);
}

test('a result of format version 1 opens, and it and its problem file run again', async () => {
  await expectFixtureWave(`${FIXTURE}/result`);
  expect((await loadProblem(`${FIXTURE}/result`)).problem).toEqual(
    (await loadProblem(`${FIXTURE}/problem.yaml`)).problem,
  );
  const folder = userFolder();
  expect(frozenwave(folder, 'run', `${FIXTURE}/result/run.json`, '--no-plot').status).toBe(0);
  await expectFixtureWave(`${folder}/out`);
});

test('models and initial data of every kind reach the solver in its axes and units', async () => {
  const speed = (x: number, z: number): number => 1500 + 2 * x + 5 * z;
  const rows = Array.from({ length: 30 }, (_, i) => Array.from({ length: 25 }, (_, j) => speed(10 * i, 4 * j)));
  const byDepth = rows[0].map((_, j) => rows.map((row) => row[j] / 1000));
  const folder = userFolder({
    'V.SGY': segyFile(rows, '<f4', 5),
    'v.csv': byDepth.map((row) => row.join(';').replaceAll('.', ',')).join('\r\n'),
    'well.txt': `depth vp\n0 ${speed(145, 0)}\n7 ${speed(145, 7)}\n96 ${speed(145, 96)}`,
    'u.npy': npyFile(
      [30, 25],
      '<c8',
      pack(
        rows.flat().flatMap((value) => [value, 1]),
        '<c8',
      ),
    ),
  });
  const solver = new Solver([equations(), media(), files(), nodeFiles(folder)]);
  const prepare = (model: Record<string, unknown>) =>
    solver.prepare({
      medium: { speed: model },
      initial: { type: 'field', u: { file: 'u.npy', spacing: [10, 4] } },
      times: [0],
      grid: { min: [0, 0], max: [1, 1], points: [2, 2] },
    });
  const spacing = [10, 4];
  for (const model of [
    { file: 'V.SGY', spacing },
    { file: 'v.csv', spacing, axes: ['z', 'x'], scale: 1000 },
    { file: 'well.txt' },
  ]) {
    const problem = await prepare(model);
    expect(evaluateAt(problem.medium.speed, pointsFrom([[145, 47]]))[0]).toBeCloseTo(speed(145, 47), 3);
    expect(problem.real).toBe(false);
  }
  await expect(prepare({ file: 'V.SGY' })).rejects.toThrow(/^medium.speed.spacing: is missing/);
  await expect(prepare({ flie: 'V.SGY', spacing })).rejects.toThrow('Did you mean "file"?');
});

const listing = (folder: string): string[] => fs.readdirSync(folder).sort();
const RUN = ['run', 'problem.yaml', '--method=fd', '--out=result', '--no-plot', '--quiet'];

function earlierResult(extra: Record<string, string> = {}): string {
  const folder = userFolder(extra);
  fs.cpSync(FIXTURE, folder, { recursive: true });
  return folder;
}

test.skipIf(process.platform === 'win32')(
  'a write that the system refuses leaves the earlier result whole',
  async () => {
    const folder = earlierResult();
    const words = ['-c', 'ulimit -f 8; exec "$@"', 'sh', process.execPath, COMMAND, ...RUN, '--set=grid.points=[2001]'];
    const { status, stderr } = spawnSync('sh', words, { cwd: folder, encoding: 'utf8' });
    expect([status, stderr]).toEqual([1, expect.stringContaining('Earlier results there are intact')]);
    expect(listing(`${folder}/result`)).toEqual(listing(`${FIXTURE}/result`));
    await expectFixtureWave(`${folder}/result`);
  },
);

test.skipIf(process.platform === 'win32').each(['SIGINT', 'SIGKILL'] as const)(
  '%s leaves the earlier result whole',
  async (signal) => {
    const stall = `export default { name: 'stall', methods: [{ name: 'stall', wavefield: 'any', create: () => ({
    async *propagate(problem, { pause }) {
      yield { type: 'snapshot', index: 0 };
      console.log('stalled');
      for (;;) await new Promise((resolve) => setTimeout(resolve, 50)).then(pause);
    } }) }], reconstructors: [{ name: 'none', wavefield: 'any', create: () => ({}) }] };`;
    const folder = earlierResult({ 'stall.js': stall });
    const child = spawn(process.execPath, [COMMAND, ...RUN, '--plugin=./stall.js', '--method=stall'], { cwd: folder });
    await once(child.stdout, 'data');
    child.kill(signal);
    await once(child, 'exit');
    await expectFixtureWave(`${folder}/result`);
    if (signal === 'SIGKILL') expect(frozenwave(folder, ...RUN).status).toBe(0);
    expect(listing(`${folder}/result`)).toEqual(listing(`${FIXTURE}/result`));
  },
);

/** Loads a model through a source that holds a long file, and tells whether more than its start was asked for. */
async function loadLong(content: Uint8Array, description: object): Promise<{ whole: boolean; message?: string }> {
  let whole = false;
  const read: FileSource['read'] = async (_name, _key, vet) => {
    await vet?.(content.subarray(0, 2 ** 16), content.length);
    whole = true;
    return content;
  };
  const message = await readModelFile({ read }, { file: 'model', ...description }, { key: 'model' }).then(
    () => undefined,
    (error: Error) => error.message,
  );
  return { whole, message };
}

const TRACES = Array.from({ length: 200 }, (_, x) => Array.from({ length: 150 }, (__, z) => 1500 + x + z));
const RAW = pack(TRACES.flat(), '<f4');

test.each([
  ['raw', RAW, {}],
  ['raw after a header', Buffer.concat([Buffer.alloc(16), RAW]), { skipBytes: 16 }],
  ['npy', npyFile([200, 150], '<f4', RAW), {}],
  ['SU', suFile(TRACES, '<f4'), { format: 'su' }],
  ['SEG-Y', segyFile(TRACES, '>f4', 5, ['more text']), { file: 'model.sgy' }],
])('a long file of %s is refused by its start if it is cut short or does not fit `shape`', async (_, content, keys) => {
  expect(await loadLong(content, { ...keys, shape: [200, 150] })).toEqual({ whole: true, message: undefined });
  expect(await loadLong(content, { ...keys, shape: [200, 151] })).toEqual({
    whole: false,
    message: expect.stringContaining('`shape` [200, 151]'),
  });
  expect(await loadLong(content.subarray(0, -8), { ...keys, shape: [200, 150] })).toEqual({
    whole: false,
    message: expect.stringContaining('cut short'),
  });
});

test('SEG-Y whose text headers outrun the start of the file is still read', async () => {
  const headers = [...Array<string>(24).fill('text'), '((SEG: EndText))'];
  for (const count of [25, -1])
    expect(await loadLong(segyFile(TRACES, '>f4', 5, headers, count), {})).toEqual({ whole: true, message: undefined });
});

test('saveResult records the folder that the problem was solved from', async () => {
  const [{ problem }, out] = [await loadProblem(path.join(FIXTURE, 'problem.yaml')), path.join(userFolder(), 'out')];
  const { record } = await saveResult(await solve(problem, { folder: FIXTURE, method: 'spectral' }), out);
  expect(record.baseFolder.absolute).toBe(FIXTURE);
  expect(Object.keys(record.dataFiles).toSorted()).toEqual(['receivers.csv', 'speed.txt']);
});
