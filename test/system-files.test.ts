// Systems on disk and through the built command: stored results, exports, shards and studies.
import fs from 'node:fs';
import path from 'node:path';
import { componentFileNames, componentOf, gatherOf, type Result } from '@frozenwave/core';
import { exportFiles, readArray } from '@frozenwave/io';
import { loadProblem, openResult } from '@frozenwave/node';
import { solve } from 'frozenwave';
import { expect, test } from 'vitest';
import { frozenwave, ROOT, userFolder } from './support/command.js';
import { onGrid, relativeError } from './support/fields.js';
import planeWaves from './support/plane-waves.js';

const FIXTURE = path.join(ROOT, 'test/fixtures/version-2');
const PLUGIN = `--plugin=${path.join(ROOT, 'test/support/plane-waves.js')}`;

const load = async (folder: string): Promise<Result> => (await openResult(folder)).load();
const numbersOf = ({ snapshots, traces }: Result): number[] =>
  [...snapshots, traces!].flatMap(({ values }) => [...values]);

function ok(folder: string, ...words: string[]): string {
  const { status, stdout, stderr } = frozenwave(folder, ...words);
  expect(status, stderr).toBe(0);
  return stdout;
}

async function exported(format: string, { record, snapshots, traces }: Result): Promise<Record<string, Buffer>> {
  const files: Record<string, Buffer> = {};
  const snapshot = (index: number, shot = 0) => snapshots[shot * record.times.length + index];
  for await (const { name, chunks } of exportFiles([format], { record, traces, snapshot })) {
    files[name] = Buffer.alloc(0);
    for await (const chunk of chunks) files[name] = Buffer.concat([files[name], Buffer.from(chunk)]);
  }
  return files;
}

test('a stored result with components opens, and holds the closed form', async () => {
  const result = await load(`${FIXTURE}/system`);
  const { grid, times, receivers } = result.record;
  const exact = ([x, z]: readonly number[], t: number): number[] => {
    const [p, s] = [2, 1].map((speed) => (Math.cos(x + 2 * z) * Math.cos(speed * Math.sqrt(5) * t)) / 5);
    return [p + 4 * s, 2 * p - 2 * s];
  };
  const wanted = [
    ...times.flatMap((t) => onGrid(grid!, (point) => exact(point, t))),
    ...receivers!.points.flatMap((point) => [0, 0.25, 0.5, 0.75, 1].flatMap((t) => exact(point, t))),
  ];
  expect(relativeError(numbersOf(result), wanted)).toBeLessThan(1e-13);
  expect(result.record).toMatchObject({ formatVersion: 2, components: ['x', 'z'] });
  expect([result.snapshots[1].shape, result.traces!.shape]).toEqual([
    [4, 3, 2],
    [3, 5, 2],
  ]);
});

test.each(['system', 'system-survey'])('the problem of the stored %s gives its numbers again', async (name) => {
  const { problem } = await loadProblem(`${FIXTURE}/${name}.yaml`);
  expect((await loadProblem(`${FIXTURE}/${name}`)).problem).toEqual(problem);
  const again = await solve(problem, { plugins: [planeWaves], method: 'plane-waves' });
  expect(relativeError(numbersOf(again), numbersOf(await load(`${FIXTURE}/${name}`)))).toBeLessThan(1e-13);
});

test.each([
  ['"formatVersion": 2', '"formatVersion": 1', 'belongs to format version 2'],
  ['"components": [', '"components": ["w", ', 'is cut short'],
])('a record whose %s became %s is refused', async (old, changed, message) => {
  const folder = userFolder();
  fs.cpSync(`${FIXTURE}/system`, folder, { recursive: true });
  fs.writeFileSync(`${folder}/run.json`, fs.readFileSync(`${folder}/run.json`, 'utf8').replace(old, changed));
  await expect(openResult(folder)).rejects.toThrow(message);
});

test('CSV keeps every component, SEG-Y has a file for each, and VTK a vector', async () => {
  const survey = await load(`${FIXTURE}/system-survey`);
  const traces = gatherOf(survey.traces!, 1);
  const [field, table] = ['field.csv', 'traces.csv'].map(async (name) =>
    String((await exported('csv', survey))[name])
      .trim()
      .split('\n'),
  );
  expect([(await field)[0], (await field).at(-1)]).toEqual([
    'shot,t,x,y,u_x,u_y',
    `2,2,3,2,${survey.snapshots[1].values.slice(-2).join()}`,
  ]);
  expect((await table)[0]).toMatch(/^shot,t,receiver_1_x,receiver_1_y,receiver_2_x,/);
  expect((await table).at(-1)).toBe([2, 2, ...[8, 9, 18, 19, 28, 29].map((at) => traces.values[at])].join());

  const segy = await exported('segy', survey);
  expect(Object.keys(segy)).toEqual(['traces-x.sgy', 'traces-y.sgy']);
  for (const [component, bytes] of Object.values(segy).entries())
    expect((await readArray(bytes, { file: 'traces.sgy', shape: [6, 5] })).values).toEqual(
      componentOf(survey.traces!, component).values.map(Math.fround),
    );

  const image = (await exported('vtk', survey))['shot-00002-field.vti'];
  expect(String(image)).toMatch(/Vectors="u">\n<DataArray type="Float64" Name="u" NumberOfComponents="3"/);
  const start = image.indexOf('"raw">\n_') + 16;
  const secondPoint = [3, 4, 5].map((at) => image.readDoubleLE(start + 8 * at));
  expect(secondPoint).toEqual([...survey.snapshots[1].values.slice(6, 8), 0]);
});

test("a plugin's names for its components stay text, and make plain file names", async () => {
  const result = await load(`${FIXTURE}/system`);
  const named = { ...result, record: { ...result.record, components: ['../up', '"><a,b'] } };
  expect(Object.keys(await exported('segy', named))).toEqual(['traces-1__up.sgy', 'traces-2__a_b.sgy']);
  expect(String((await exported('csv', named))['field.csv'])).toMatch(/^t,x,z,u_..\/up,"u_""><a,b"\n/);
  expect(String((await exported('vtk', named))['field-00000.vti'])).toContain('Name="u_&#34;&#62;&#60;a,b"');
  expect(
    [
      ['Ex', 'Ey'],
      ['e', 'E'],
    ].map(componentFileNames),
  ).toEqual([
    ['Ex', 'Ey'],
    ['1_e', '2_E'],
  ]);
});

test.each([
  ['shots', 'system-survey', []],
  ['sources and data', 'system', ['--set=sources=[{at: [1, 1], force: [90, 0], wavelet: {frequency: 2}}]']],
])('shards of %s merge into the whole', async (_, name, more) => {
  const folder = userFolder();
  const run = ['run', `${FIXTURE}/${name}.yaml`, PLUGIN, '--method=plane-waves', '--no-plot', ...more];
  for (const shard of [1, 2]) ok(folder, ...run, `--shard=${shard}/2`, `--out=shards/${shard}`);
  ok(folder, 'merge', 'shards', '--no-plot', '--export=segy');
  const merged = await load(`${folder}/out`);
  const whole = await solve(merged.record.problem, { plugins: [planeWaves], method: 'plane-waves' });
  expect(relativeError(numbersOf(merged), numbersOf(whole))).toBeLessThan(1e-14);
  expect([merged.record.components, merged.traces!.shape]).toEqual([whole.record.components, whole.traces!.shape]);
  expect(fs.existsSync(`${folder}/out/traces-x.sgy`)).toBe(true);
});

test('compare draws each component against a stored result, and converge varies a force', () => {
  const folder = userFolder();
  const study = [`${FIXTURE}/system-survey.yaml`, PLUGIN, '--repeats=0', '--json'];
  const { rows } = JSON.parse(
    ok(folder, 'compare', ...study, '--methods=plane-waves,gbm', `--reference=${FIXTURE}/system-survey`),
  );
  expect(rows[0].errors.traces.relative).toBeLessThan(1e-13);
  expect(rows[1].failure).toMatch(/is a system/);
  expect(
    fs
      .readdirSync(`${folder}/out`)
      .filter((name) => name.endsWith('.png'))
      .sort(),
  ).toEqual(['fields-magnitude', 'fields-x', 'fields-y', 'traces-x', 'traces-y'].map((name) => `compare-${name}.png`));
  const varied = ['--method=plane-waves', '--reference=plane-waves', '--vary=shots.force[0]=1,2', '--no-plot'];
  expect(JSON.parse(ok(folder, 'converge', ...study, ...varied)).rows).toMatchObject([
    { value: 1, errors: { field: { max: 0 } } },
    { value: 2, errors: { field: { max: 0 } } },
  ]);
});

test('inspect finds vp, vs and density in one log, with water on top', () => {
  const folder = userFolder({
    'well.csv': 'depth,Vp,Vs,rho\n0,1500,0,1000\n200,1500,0,1000\n200,2200,900,2100\n900,3400,1900,2500\n',
    'p.yaml': `{ equation: elastic, medium: { vp: &log { file: well.csv }, vs: *log, density: *log },
      sources: [{ at: [0, 50], moment: [[1, 0], [0, 1]], wavelet: { frequency: 9 } }],
      receivers: { points: [[300, 800]], step: 0.01, until: 1 } }`,
  });
  const { models } = JSON.parse(ok(folder, 'inspect', 'p.yaml', '--json', '--no-plot'));
  expect(models.map(({ range }: { range: number[] }) => range.map((value) => Math.round(value / 50) * 50))).toEqual([
    [1500, 3400],
    [0, 1900],
    [1000, 2500],
  ]);
});
