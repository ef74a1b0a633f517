import { memoryFiles, Solver, TOKENS } from '@frozenwave/core';
import { describe, expect, test } from 'vitest';
import { pack, utf8 } from '../../../../test/support/data-files.js';
import { files, readModelFile } from '../plugin.js';
import { readArray, readModel } from '../read.js';

const VALUES = [1500, 1600, 1700, 2500, 2600, 2700];
const HEADER = `3.1\tsfspike\tdata:\tuser@host\n\n\tn1=99\n\tin="old"\n\tdata_format="native_float"\n\n3.1\tsfput\n\tn1=3 d1=4 o1=-8\n\tn2=2 d2=12.5\n`;
const MODEL = { format: 'rsf', shape: [2, 3], spacing: [12.5, 4], origin: [0, -8], values: Float64Array.from(VALUES) };

const packed = (keys: string, samples: Uint8Array = pack(VALUES, '<f4')): Uint8Array =>
  Buffer.concat([utf8(`${HEADER}${keys} in="stdin"\n\f\f\x04`), samples]);
const read = (bytes: Uint8Array, dimension?: number) => readModel(bytes, { file: 'v' }, { key: 'speed', dimension });
const solverWith = (named: Parameters<typeof memoryFiles>[0]): Solver => new Solver([memoryFiles(named), files()]);

describe('RSF', () => {
  test.each([
    ['', pack(VALUES, '<f4')],
    ['data_format=xdr_short', pack(VALUES, '>i2')],
    ['data_format="native_double" n3=1', pack(VALUES, '<f8')],
    ['data_format=ascii_float', utf8('1500 1600 1700 2500\n2600 2.7e3\n')],
    ['label1=Time label2="Distance along the line"\n# d1=7\n', pack(VALUES, '<f4')],
    ['o1=0 d1=-4', pack([1700, 1600, 1500, 2700, 2600, 2500], '<f4')],
    [
      'n1=2 d1=12.5 o1=0 label1=X n2=3 d2=4 o2=-8 label2="Depth (m)"',
      pack([1500, 2500, 1600, 2600, 1700, 2700], '<f4'),
    ],
    ['n2=1 n3=2 d3=12.5', pack(VALUES, '<f4')],
  ])('reads %j', async (keys, samples) => expect(await read(packed(keys, samples))).toMatchObject(MODEL));

  test('takes n1, n2 and n3 for z, x and y', async () => {
    expect(await read(packed('n1=1 n2=3 n3=2 d3=7'), 3)).toMatchObject({
      shape: [3, 2, 1],
      spacing: [12.5, 7, expect.any(Number)],
      values: Float64Array.of(1500, 2500, 1600, 2600, 1700, 2700),
    });
  });

  test('takes one axis as a depth profile in 2-D, and as times for a wavelet', async () => {
    const list = packed('n1=6 n2=1');
    expect(await read(list, 2)).toMatchObject({ profile: true, origin: [0, -8], range: [1500, 2700] });
    const reader = solverWith({ 'w.rsf': list }).container.resolve(TOKENS.dataReader);
    expect(await reader.series!({ file: 'w.rsf', timeScale: 0.5 }, 'wavelet')).toMatchObject({ start: -4, step: 2 });
  });

  test('reads complex samples', async () => {
    const array = await readArray(packed('n2=1 data_format=native_complex'), { file: 'u.rsf' });
    expect(array).toMatchObject({ shape: [3], complex: true, values: MODEL.values });
  });

  test.each([
    ['/data/v.rsf@', '/data/v.rsf@'],
    ['/gone/v.rsf@', 'models/v.rsf@'],
    ['./bin/v@', 'models/./bin/v@'],
  ])('finds the samples of in=%s in %s', async (named, place) => {
    const header = { 'models/v.rsf': `${HEADER}in="${named}"\r\n` };
    const open = (solver: Solver) =>
      readModelFile(solver.container.resolve(TOKENS.files), { file: 'models/v.rsf' }, { key: 'speed' });
    expect(await open(solverWith({ ...header, [place]: pack(VALUES, '<f4') }))).toMatchObject(MODEL);
    await expect(open(solverWith(header))).rejects.toThrow(`has its samples in "${named}"`);
  });

  test.each([
    ['n2=3', /24 bytes of samples.*need 36. It was cut short/],
    ['n2=1', /need 12. Correct its header/],
    ['d1=12,5', /d1=12,5, which is no number/],
    ['n1=1.5', /no count/],
    ['n3=1e9', /past the limit/],
    ['data_format=native_quad', /unknown data_format/],
  ])('refuses %s', (keys, message) => expect(read(packed(keys))).rejects.toThrow(message));
});
