// Surveys on disk and through the built command: stored results, exports, shards, pictures and studies.
import fs from 'node:fs';
import path from 'node:path';
import { type ProblemInput, shotLayout } from '@frozenwave/core';
import { loadProblem, openResult, ResultWriter, saveResult } from '@frozenwave/node';
import { solve } from 'frozenwave';
import { expect, onTestFinished, test } from 'vitest';
import { frozenwave, ROOT, userFolder } from './support/command.js';
import { relativeError } from './support/fields.js';

const FIXTURE = path.join(ROOT, 'test/fixtures/version-2');
const SOURCES = [-1, 0, 0.5];

/** The fixture's closed form, at a distance from the source: the integral of its Ricker wavelet, over 2c. */
function exactWave(distance: number, t: number): number {
  const late = t - Math.abs(distance) / 2000 - 0.0015;
  return (late * Math.exp(-((Math.PI * 1000 * late) ** 2))) / 4000;
}

async function expectFixtureShots(folder: string, indices = [0, 1, 2]): Promise<void> {
  const stored = await openResult(folder);
  const { record, snapshots, traces } = await stored.load();
  expect(record.shots).toMatchObject(indices.map((index) => ({ index, at: [SOURCES[index]] })));
  expect([record.formatVersion, traces!.shape]).toEqual([2, [indices.length, 2, 7]]);
  const gather = [-2.2, 2.7].flatMap((offset) => Array.from({ length: 7 }, (_, i) => exactWave(offset, i * 0.0005)));
  expect(
    relativeError(
      traces!.values,
      indices.flatMap(() => gather),
    ),
  ).toBeLessThan(2e-3);
  for (const [shot, source] of indices.map((index) => SOURCES[index]).entries()) {
    expect(shotLayout(record, shot).receivers!.points.flat()).toEqual(
      [source - 2.2, source + 2.7].map((x) => expect.closeTo(x, 12)),
    );
    expect((await stored.gather(shot))!.values).toEqual(traces!.values.subarray(14 * shot, 14 * shot + 14));
    for (const [index, t] of [0.003, 0.0035].entries()) {
      const { values } = await stored.snapshot(index, shot);
      expect(values).toEqual(snapshots[2 * shot + index].values);
      expect(
        relativeError(
          values,
          values.map((_, i) => exactWave(i - 4 - source, t)),
        ),
      ).toBeLessThan(2e-3);
    }
  }
  await expect(stored.gather(indices.length)).rejects.toThrow(/there is no shot/);
}

const ok = (folder: string, ...words: string[]): string => {
  const { status, stdout, stderr } = frozenwave(folder, ...words);
  expect(status, stderr).toBe(0);
  return stdout + stderr;
};

test('results of format version 2 open, and they and their problem files run again', async () => {
  await expectFixtureShots(`${FIXTURE}/result`);
  await expectFixtureShots(`${FIXTURE}/listed-shard`, [0, 2]);
  expect((await loadProblem(`${FIXTURE}/result`)).problem).toEqual(
    (await loadProblem(`${FIXTURE}/problem.yaml`)).problem,
  );
  const folder = userFolder();
  expect(ok(folder, 'run', `${FIXTURE}/result`, '--no-plot')).toContain('Solved 3 shots with spectral');
  await expectFixtureShots(`${folder}/out`);
});

test('a survey in memory is saved as a streamed one is, and one with gathers missing is not', async () => {
  const folder = userFolder();
  const result = await (await openResult(`${FIXTURE}/result`)).load();
  await saveResult(result, folder);
  for (const name of ['field.npy', 'traces.npy'])
    expect(fs.readFileSync(`${folder}/${name}`)).toEqual(fs.readFileSync(`${FIXTURE}/result/${name}`));
  const writer = await ResultWriter.open(folder);
  onTestFinished(() => writer.discard());
  await expect(writer.commit({ ...result, traces: undefined })).rejects.toThrow(/0 of its 3 gathers.*onGather/);
});

test('shards take whole shots, and merge into the very result of one process', async () => {
  const folder = userFolder();
  const job = [`${FIXTURE}/listed.yaml`, '--method=fd', '--tolerance=1e-2'];
  ok(folder, 'run', ...job, '--no-plot', '--export=segy', '--out=whole');
  for (const n of [1, 2]) ok(folder, 'run', ...job, '--no-plot', `--shard=${n}/2`, `--out=out/shards-2/${n}`);
  expect(ok(folder, 'submit', ...job, '--shards=2', '--dry-run')).toMatch(/Finished already: shards 1-2/);
  expect(frozenwave(folder, 'submit', ...job, '--shards=4', '--dry-run')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/has 3 for 4 shards/),
  });
  ok(folder, 'merge', 'out/shards-2', '--no-plot', '--export=segy');
  for (const name of ['field.npy', 'traces.npy', 'traces.sgy'])
    expect(fs.readFileSync(`${folder}/out/${name}`).equals(fs.readFileSync(`${folder}/whole/${name}`)), name).toBe(
      true,
    );
  const [{ record: merged }, { record: whole }] = await Promise.all(
    ['out', 'whole'].map((name) => openResult(`${folder}/${name}`)),
  );
  expect([merged.shots, merged.warnings, merged.settings]).toEqual([whole.shots, whole.warnings, whole.settings]);
  expect({ ...merged.parameters, shards: undefined }).toEqual(whole.parameters);
});

test("the exports have each shot's number, geometry and values", async () => {
  const problem: ProblemInput = {
    medium: { speed: 1500 },
    shots: {
      points: [
        [10, 20],
        [30, 25],
        [50, 30],
      ],
      wavelet: { frequency: 25 },
    },
    receivers: {
      points: [
        [-40, -5],
        [60.25, 0],
      ],
      relative: true,
      step: 0.01,
      until: 0.12,
    },
    times: [0.1, 0.12],
    grid: { min: [100, 0], max: [110, 10], points: [2, 2] },
  };
  const folder = userFolder({ 'p.json': JSON.stringify(problem) });
  ok(folder, 'run', 'p.json', '--method=fd', '--tolerance=0.1', '--shard=1/2', '--export=segy,csv,vtk', '--no-plot');
  const { traces, snapshots, record } = await (await openResult(`${folder}/out`)).load();
  const read = (name: string): Buffer => fs.readFileSync(`${folder}/out/${name}`);

  const segy = read('traces.sgy');
  const starts = [0, 1, 2, 3].map((trace) => 3600 + trace * (240 + 4 * 13));
  const field = (byte: number, scale = 1): number[] =>
    starts.map((start) => segy.readInt32BE(start + byte - 1) / scale);
  expect([segy.length, segy.readInt16BE(3212), segy.readInt16BE(3600 + 70)]).toEqual([3600 + 4 * 292, 2, -10_000]);
  expect([1, 9, 13, 17, 37].map((byte) => field(byte))).toEqual([
    [1, 2, 3, 4],
    [1, 1, 3, 3],
    [1, 2, 1, 2],
    [1, 1, 3, 3],
    [-40, 60, -40, 60],
  ]);
  expect([73, 49, 81, 41].map((byte) => field(byte, 1e4))).toEqual([
    [10, 10, 50, 50],
    [20, 20, 30, 30],
    [-30, 70.25, 10, 110.25],
    [-15, -20, -25, -30],
  ]);
  expect(starts.map((start) => segy.readFloatBE(start + 240 + 4 * 9))).toEqual(
    [0, 1, 2, 3].map((trace) => Math.fround(traces!.values[13 * trace + 9])),
  );

  const rows = (name: string): string[] => read(name).toString().trim().split('\n');
  expect([rows('traces.csv')[0], rows('traces.csv')[23]]).toEqual([
    'shot,t,receiver_1,receiver_2',
    `3,0.09,${traces!.values[35]},${traces!.values[48]}`,
  ]);
  expect([rows('field.csv')[0], rows('field.csv')[16]]).toEqual([
    'shot,t,x,y,u',
    `3,0.12,110,10,${snapshots[3].values[3]}`,
  ]);
  expect(record.files.filter(({ name }) => name.endsWith('.vti'))).toHaveLength(4);
  expect(read('shot-00003-field.pvd').toString()).toContain('file="shot-00003-field-00001.vti"');
  expect(read('shot-00003-field-00001.vti').includes(Buffer.from(snapshots[3].values.buffer, 0, 8))).toBe(true);
});

test('pictures show the shots that are asked for, under their numbers', () => {
  const folder = userFolder();
  const titles = (name: string, ...flags: string[]): string[] => {
    ok(folder, 'plot', `${FIXTURE}/listed-shard`, '--format=svg', '--out=.', ...flags);
    return [...new Set(fs.readFileSync(`${folder}/${name}.svg`, 'utf8').match(/(?<=>)shot \d/g))];
  };
  expect([titles('traces'), titles('field', '--shots=3')]).toEqual([['shot 1', 'shot 3'], ['shot 3']]);
  expect(frozenwave(folder, 'plot', `${FIXTURE}/listed-shard`, '--shots=2', '--out=.').stderr).toContain(
    'holds shots 1,3',
  );
});

test('studies measure all shots, against a method, a result or an array', async () => {
  const folder = userFolder();
  const study = (...words: string[]) =>
    JSON.parse(frozenwave(folder, ...words, '--methods=fd', '--repeats=0', '--json').stdout);
  const { problem } = await loadProblem(`${FIXTURE}/listed.yaml`);
  const { traces } = await solve(problem, { method: 'fd', tolerance: 0.1 });
  const error = relativeError(traces!.values, (await (await openResult(`${FIXTURE}/result`)).traces())!.values);
  const compare = (reference: string) =>
    study('compare', `${FIXTURE}/listed.yaml`, '--tolerance=0.1', `--reference=${FIXTURE}/${reference}`).rows[0].errors;
  expect(compare('result').traces.relative / error).toBeCloseTo(1, 6);
  expect(compare('result/traces.npy').traces.relative / error).toBeCloseTo(1, 6);
  expect(compare('result/field.npy').snapshots).toHaveLength(6);
  expect(JSON.stringify(study('converge', `${FIXTURE}/listed.yaml`, '--vary=tolerance=0.1,0.01'))).not.toContain(
    'failure',
  );
  const moved = ['--set=shots[1].sources[0].at=[0.1]', `--reference=${FIXTURE}/result`];
  expect(frozenwave(folder, 'compare', `${FIXTURE}/listed.yaml`, ...moved).stderr).toContain(
    'was run with other shots',
  );
});
