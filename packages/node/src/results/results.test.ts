import fs from 'node:fs';
import path from 'node:path';
import { ComputationError, InputError, LimitError, type ProblemInput, type Result } from '@frozenwave/core';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { userFolder } from '../../../../test/support/command.js';
import { FolderFiles } from '../files.js';
import { loadProblem } from '../load-problem.js';
import { openResult } from './open.js';
import { addToResult, saveResult } from './save.js';
import { ResultWriter } from './writer.js';

afterEach(() => vi.restoreAllMocks());

/** Every number of it is `value` plus its index. */
function sampleResult(
  value: number,
  { traces = false, problem = {} }: { traces?: boolean; problem?: ProblemInput } = {},
): Result {
  const array = (shape: number[], start: number) => ({
    shape,
    complex: true,
    values: Float64Array.from({ length: 12 }, (_, i) => start + i),
  });
  const times = [0.5, 1];
  return {
    snapshots: times.map((time, index) => ({ index, time, ...array([2, 3], value + 12 * index) })),
    traces: traces ? array([1, 6], value) : undefined,
    record: {
      formatVersion: 1,
      problem,
      settings: { method: 'fd', tolerance: 1 / value },
      plugins: [],
      axisNames: ['x', 'z'],
      grid: { min: [0, 0], max: [1, 2], points: [2, 3] },
      times,
      receivers: traces ? { points: [[0, 1]], step: 0.25, samples: 6 } : undefined,
      complex: true,
      parameters: {},
      threadsUsed: 1,
      timings: { total: 1 },
      warnings: [],
    },
  };
}

const newOut = (files = {}): string => path.join(userFolder(files), 'out');
const list = (folder: string): string[] => fs.readdirSync(folder).sort();
const contents = (folder: string) =>
  list(folder).map((name) => [name, fs.readFileSync(path.join(folder, name), 'hex')]);
const failure = (code: string) => Object.assign(new Error(code), { code });

describe('a result folder', () => {
  test('opens again with the same numbers and its axes', async () => {
    const [out, result] = [newOut(), sampleResult(10, { traces: true })];
    await saveResult(result, out);
    expect(list(out)).toEqual(['field.npy', 'run.json', 'traces.npy']);
    const stored = await openResult(out);
    expect(await stored.load()).toMatchObject(result);
    expect(stored.record.axes.field?.[2]).toEqual({ name: 'z', count: 3, min: 0, max: 2 });
    await expect(stored.snapshot(2)).rejects.toThrow('no snapshot 2');
    await saveResult(sampleResult(20), out);
    await expect(stored.snapshot(0)).rejects.toThrow('has changed');
  });

  test("loses the earlier run's files, and none of the user's", async () => {
    const out = newOut({
      'out/notes.txt': 'notes',
      'out/field.npy': 'mine',
      'out/run.json': '{"files":[{"name":"notes.txt"}]}',
    });
    expect((await saveResult(sampleResult(10, { traces: true }), out)).setAside).toEqual([
      'field.npy.bak',
      'run.json.bak',
    ]);
    await addToResult(out, 'traces.png', 'picture');
    await addToResult(out, 'traces.png', 'again');
    await saveResult(sampleResult(20), out);
    expect(list(out)).toEqual(['field.npy', 'field.npy.bak', 'notes.txt', 'run.json', 'run.json.bak']);
    expect(fs.readFileSync(path.join(out, 'field.npy.bak'), 'utf8')).toBe('mine');
  });

  test('reaches nothing outside itself, whatever run.json lists', async () => {
    const out = newOut({ 'keep.txt': '', 'out/run.json': '{"frozenwave":"1","files":[{"name":"../keep.txt"}]}' });
    await saveResult(sampleResult(10), out);
    expect(list(path.dirname(out))).toContain('keep.txt');
    await expect(addToResult(out, '../keep.txt', '')).rejects.toThrow(InputError);
  });

  test('that cannot be written is refused at the start, and one that is given up leaves no trace', async () => {
    const out = newOut({ file: '' });
    await expect(ResultWriter.open(path.join(out, '../file/out'))).rejects.toThrow(/^out: .*is a file/);
    const writer = await ResultWriter.open(path.join(out, 'deep'));
    await writer.addSnapshot(sampleResult(10).snapshots[0]);
    await expect(writer.commit({ ...sampleResult(10), snapshots: [] })).rejects.toThrow('1 of its 2 snapshots');
    await writer.discard();
    expect(fs.existsSync(out)).toBe(false);
  });

  test.each(['writeSync', 'writeFileSync', 'renameSync'] as const)(
    'stays whole when any call of %s fails',
    async (name) => {
      const out = newOut();
      await saveResult(sampleResult(10, { traces: true }), out);
      const before = contents(out);
      const original: any = fs[name];
      for (let failing = 0; ; failing++) {
        let calls = 0;
        const spy = vi.spyOn(fs, name).mockImplementation((...args: any[]) => {
          if (calls++ === failing) throw failure('ENOSPC');
          return original(...args);
        });
        const error = await saveResult(sampleResult(20), out).then(
          () => undefined,
          (caught: Error) => caught,
        );
        spy.mockRestore();
        if (!error) return expect(failing).toBeGreaterThan(1);
        expect(error instanceof ComputationError || error instanceof InputError).toBe(true);
        expect(error.message).toContain('the disk is full');
        expect(contents(out)).toEqual(before);
      }
    },
  );

  test('holds one whole run after a kill at any step', async () => {
    const out = newOut();
    await saveResult(sampleResult(10, { traces: true }), out);
    const states: string[] = [];
    const { renameSync } = fs;
    const spy = vi.spyOn(fs, 'renameSync').mockImplementation((from, to) => {
      renameSync(from, to);
      states.push(`${out}-${states.length}`);
      fs.cpSync(out, states.at(-1)!, { recursive: true });
    });
    await saveResult(sampleResult(20), out);
    spy.mockRestore();
    vi.spyOn(process, 'kill').mockImplementation(() => {
      throw failure('ESRCH');
    });
    const found = [];
    for (const state of states) {
      const { record, snapshots, traces } = await (await openResult(state)).load();
      const value = snapshots[0].values[0];
      expect([record.settings.tolerance, traces?.values[0]]).toEqual([1 / value, value === 10 ? 10 : undefined]);
      await (await ResultWriter.open(state)).discard();
      expect(list(state)).toEqual(['field.npy', 'run.json', ...(traces ? ['traces.npy'] : [])]);
      found.push(value);
    }
    expect(found).toEqual([10, 20, 20, 20, 20, 20]);
  });

  test.each([
    ['field.npy', (bytes: Buffer) => bytes.subarray(0, -8), 'cut short'],
    ['traces.npy', (bytes: Buffer) => Buffer.from(bytes).fill(0, 0, 128), 'changed or replaced'],
    ['run.json', (bytes: Buffer) => bytes.subarray(0, 100), 'damaged'],
    ['run.json', (bytes: Buffer) => bytes.toString().replace('"formatVersion": 1', '"formatVersion": 3'), 'Upgrade'],
    ['run.json', (bytes: Buffer) => bytes.toString().replace('"times"', '"time"'), 'times'],
  ])('with a damaged %s is refused', async (name, damage, message) => {
    const out = newOut();
    await saveResult(sampleResult(10, { traces: true }), out);
    fs.writeFileSync(path.join(out, name), damage(fs.readFileSync(path.join(out, name))));
    await expect(openResult(out)).rejects.toThrow(message);
  });
});

describe('run.json', () => {
  test('gives the problem again after the project has moved, and notices a changed data file', async () => {
    const project = userFolder({ 'before/models/v.txt': '1 2' });
    const problem = { medium: { speed: { file: 'v.txt', spacing: 1 } } };
    await saveResult(
      { ...sampleResult(10, { problem }), baseFolder: `${project}/before/models` },
      `${project}/before/out`,
    );
    fs.renameSync(`${project}/before`, `${project}/after`);
    const settings = { method: 'fd', tolerance: 0.1 };
    const baseFolder = path.join(project, 'after/models');
    expect(await loadProblem(`${project}/after/out/run.json`)).toEqual({
      problem,
      settings,
      baseFolder,
      plugins: [],
      warnings: [],
    });
    fs.writeFileSync(`${baseFolder}/v.txt`, '1 3');
    expect((await loadProblem(`${project}/after/out`)).warnings).toMatchObject([{ code: 'changed-file' }]);
  });

  test('keeps typed arrays, also through a copy, and names a function that cannot come back', async () => {
    const out = newOut();
    await saveResult(sampleResult(10, { problem: { medium: { speed: { values: Float32Array.of(1, 2.5) } } } }), out);
    await saveResult(await (await openResult(out)).load(), `${out}-copy`);
    expect((await loadProblem(`${out}-copy`)).problem).toEqual({
      medium: { speed: { values: Float64Array.of(1, 2.5) } },
    });
    await saveResult(sampleResult(10, { problem: { medium: { speed: (x) => 1 + x } } }), out);
    expect(JSON.stringify((await openResult(out)).record.problem)).toContain('1 + x');
    await expect(loadProblem(out)).rejects.toThrow(/^medium.speed: was a JavaScript function/);
  });
});

test('data files: paths, kinds and sizes', async () => {
  const folder = userFolder({ 'models/Speed.txt': 'abc', huge: '' });
  const files = new FolderFiles(folder);
  expect(String(await files.read('models\\Speed.txt', 'key'))).toBe('abc');
  expect(Object.values(await files.digests({}))).toEqual([
    'ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad',
  ]);
  await expect(files.read('models/Sped.txt', 'key')).rejects.toThrow(/^key: .*Did you mean "Speed.txt"/);
  await expect(files.read('models', 'key')).rejects.toThrow('is a folder');
  if (process.platform !== 'win32') await expect(files.read('/dev/zero', 'key')).rejects.toThrow('a device');
  fs.truncateSync(path.join(folder, 'huge'), 2 ** 31);
  await expect(files.read('huge', 'key')).rejects.toThrow(LimitError);
  await expect(loadProblem(path.join(folder, 'huge'))).rejects.toThrow(LimitError);
});
