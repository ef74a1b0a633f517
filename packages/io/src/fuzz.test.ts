// Cut and mangled files give a typed error or a sound result.
import { InputError, product } from '@frozenwave/core';
import fc from 'fast-check';
import { gzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { npyFile, pack, plain, segyFile, suFile, utf8 } from '../../../test/support/data-files.js';
import { encodeNpy } from './export/npy.js';
import { parseProblem } from './problem-file.js';
import { readArray, readModel, readPoints } from './read.js';

const SEEDED = { seed: 1968, numRuns: Number(process.env.FUZZ_RUNS ?? 200) };
const ROWS = [
  [1500, 1600, 1700],
  [2500, 2600, 2700],
];
const NPY = npyFile([2, 3], '<f4', pack(ROWS.flat(), '<f4'));

/** Changes, inserts and cuts bytes. `from` spares a prefix that nothing reads. */
function mangled(original: Uint8Array, from = 0): fc.Arbitrary<Uint8Array> {
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(...utf8('\0\n\t ,;.-"#09e[{:*&')), fc.constant(255));
  const edit = fc.tuple(
    fc.constantFrom('set', 'set', 'set', 'insert', 'drop', 'cut'),
    fc.noBias(fc.integer({ min: from, max: original.length - 1 })),
    byte,
  );
  return fc.array(edit, { minLength: 1, maxLength: 4 }).map((edits) => {
    const bytes = [...original];
    for (const [kind, at, value] of edits)
      bytes.splice(
        at,
        { set: 1, insert: 0, drop: 1, cut: Infinity }[kind],
        ...(kind === 'set' || kind === 'insert' ? [value] : []),
      );
    return Uint8Array.from(bytes);
  });
}

async function unlessRefused<T>(work: Promise<T>): Promise<T | undefined> {
  try {
    return await work;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

test.each([
  ['v.npy', NPY, {}, 0],
  ['v.sgy', segyFile(ROWS, '>f4', 5), {}, 3216],
  ['v.su', suFile(ROWS, '<f4'), {}, 0],
  ['v.bin', pack(ROWS.flat(), '<f4'), { shape: [2, 3] }, 0],
  ['v.txt', utf8('1500 1600 1700\n2500 2600 2700\n'), {}, 0],
  ['v.csv', Buffer.from('\ufeffTitle\r\n"a";b\r\n1,5;2\r\n3;4,5\r\n', 'utf16le'), {}, 0],
  ['profile', utf8('# z c\n0,1500\n10,1490\n10,1495\n40,1520\n'), { valueColumn: 'c' }, 0],
])('mangled %s', (file, original, options, from) =>
  fc.assert(
    fc.asyncProperty(mangled(original, from), async (bytes) => {
      const model = await unlessRefused(readModel(bytes, { file, ...options }, { key: 'key' }));
      if (model)
        expect([model.values.length, model.values.every(Number.isFinite)]).toEqual([product(model.shape), true]);
    }),
    SEEDED,
  ),
);

test.each([
  ['deflated', zipSync({ 'v.npy': NPY })],
  ['stored', zipSync({ 'v.npy': NPY }, { level: 0 })],
  ['gzipped', gzipSync(NPY)],
])('a mangled %s archive is refused or right', (_, original) =>
  fc.assert(
    fc.asyncProperty(mangled(original), async (bytes) => {
      const array = await unlessRefused(
        readArray(bytes, { file: 'v.npz', format: original[0] === 0x1f ? 'npy' : 'npz' }),
      );
      if (array) expect(plain(array)).toEqual({ shape: [2, 3], values: ROWS.flat() });
    }),
    SEEDED,
  ),
);

test('an .npy file that is cut anywhere is refused', async () => {
  for (let length = 0; length < NPY.length; length++)
    await expect(readArray(NPY.subarray(0, length), { file: 'v.npy' })).rejects.toThrow(InputError);
});

test('mangled lists of points', () =>
  fc.assert(
    fc.asyncProperty(mangled(utf8('name,x,z\nA,1.5,2\nB,3,4\nC,5,6\n')), async (bytes) => {
      for (const point of (await unlessRefused(readPoints(bytes, 'r.csv', 2))) ?? [])
        expect(point.map(Number.isFinite)).toEqual([true, true]);
    }),
    SEEDED,
  ));

test('mangled problem files', () =>
  fc.assert(
    fc.asyncProperty(
      mangled(utf8('a: &w { f: 1, "g": [2, 3] }\nb:\n  - { <<: *w }\n  - c: |\n      x\n')),
      async (bytes) => {
        const problem = await unlessRefused(parseProblem(bytes));
        if (problem) expect(Object.getPrototypeOf(problem)).toBe(Object.prototype);
      },
    ),
    SEEDED,
  ));

test('any matrix comes back exactly from .npy, and from text in any dialect', () => {
  const number = fc
    .oneof(
      fc.double({ min: -1e20, max: 1e20, noNaN: true }),
      fc.integer().map((n) => n / 1e4),
    )
    .map((value) => value + 0);
  const matrix = fc
    .integer({ min: 2, max: 5 })
    .chain((width) =>
      fc.array(fc.array(number, { minLength: width, maxLength: width }), { minLength: 2, maxLength: 5 }),
    );
  const dialect = fc.constantFrom(
    [' ', '.'],
    ['\t', '.'],
    [',', '.'],
    [', ', '.'],
    [';', '.'],
    [';', ','],
    [' ', ','],
    ['\t', ','],
  );
  return fc.assert(
    fc.asyncProperty(
      matrix,
      dialect,
      fc.constantFrom('', 'A title\n', '# 1 2\n\n'),
      async (rows, [separator, decimal], title) => {
        const expected = {
          shape: [rows.length, rows[0].length],
          complex: false,
          values: Float64Array.from(rows.flat()),
        };
        expect(await readArray(encodeNpy(expected), { file: 'v' })).toEqual(expected);
        const text =
          title +
          rows.map((row) => row.map((value) => String(value).replace('.', decimal)).join(separator)).join('\r\n');
        expect(await readArray(utf8(text), { file: 'v', decimal })).toEqual(expected);
      },
    ),
    SEEDED,
  );
});
