import { describe, expect, test } from 'vitest';
import { plain, utf8 } from '../../../../test/support/data-files.js';
import { readArray } from '../read.js';

const read = (text: string | Uint8Array, options = {}) =>
  readArray(typeof text === 'string' ? utf8(text) : text, { file: 'model.dat', ...options }, 'key');

describe('a text matrix', () => {
  const MATRIX = { shape: [2, 3], values: [1500, 1600.5, -17, 2500, 2600.25, 0.5] };
  const SPACED = '1500 1600.5 -17\n2500 2600.25 0.5\n';

  test.each([
    SPACED,
    '  1500.  1.6005e3 -17\r\n\r\n+2500 2.60025D+03 .5',
    '1500,1600.5,-17\r2500,2600.25,0.5\r',
    '1500, 1600.5, -17,\n2500, 2600.25, 0.5,\n',
    '1500;1600,5;-17\n;;\n2500;2600,25;0,5\n',
    '1500 1600,5 \u221217\n2500 2600,25 0,5\n',
    '1 500\t1 600,5\t-17\n2 500\t2 600,25\t0,5\n',
    '1.500;1.600,5;-17\n2.500;2.600,25;0,5\n',
    '"1,500","1,600.5",-17\n"2,500","2,600.25",0.5\n',
    '| a | b | c |\n|---|---|---|\n| 1500 | 1600.5 | -17 |\n| 2500 | 2600.25 | 0.5 |\n',
    `\ufeffModel 2 of 3, 24 m\n# 1 2 3\n% note\n${SPACED}Source: survey 2024\n`,
    '1500 1600.5 -17 # row 1\nmantle\n2500 2600.25 0.5 ! row 2\n',
    'sep=;\nz1;z2;z3\n1500;1600.5;-17\n2500;2600.25;0.5\n',
    ',0,1,2\n0,1500,1600.5,-17\n1,2500,2600.25,0.5\n',
    '[[1500, 1600.5, -17],\n [2500, 2600.25, 0.5]]',
    'west,1500,1600.5,-17\neast,2500,2600.25,0.5\n',
    '#1,1500,1600.5,-17\nMean,2500,2600.25,0.5\n',
  ])('%j', async (text) => expect(plain(await read(text))).toEqual(MATRIX));

  test('in UTF-16, with or without a mark, and in a legacy code page', async () => {
    for (const mark of ['\ufeff', '']) {
      expect(plain(await read(Buffer.from(mark + SPACED, 'utf16le')))).toEqual(MATRIX);
      expect(plain(await read(Buffer.from(mark + SPACED, 'utf16le').swap16()))).toEqual(MATRIX);
    }
    expect(plain(await read(Buffer.from(`mod\xe8le\n${SPACED}`, 'latin1')))).toEqual(MATRIX);
  });

  test.each([
    '1500\n1600.5\n-17\n2500\n2600.25\n0.5\n',
    'speed\n1500,0\n1600,5\n-17,0\n2500,0\n2600,25\n0,5',
    '1500 1600.5 -17 2500\n2600.25 0.5\n',
    '# speed\n１５００\n1600.5\n-17\n2500\n2600.25\n0.5\n',
  ])('a run of values with a shape: %j', async (text) =>
    expect(plain(await read(text, { shape: [2, 3] }))).toEqual(MATRIX),
  );

  test('long, with a blank line after each row', async () => {
    expect((await read(`title\n${'1,2.5\n\n'.repeat(199)}`)).shape).toEqual([199, 2]);
  });

  test('long, where one line settles the decimal mark or leaves it open', async () => {
    const around = (line: string) => `${'15\t16\n'.repeat(3001)}${line}\n${'15\t16\n'.repeat(3000)}`;
    expect((await read(around('15,5\t16'))).values[6002]).toBe(15.5);
    await expect(read(around('1,500\t16'))).rejects.toThrow(/"1,500" on line 3002/);
  });

  test('wide, with a slip in its last row', async () => {
    const row = '1500.25,'.repeat(9000).slice(0, -1);
    expect((await read(`a,${row}\n#b,${row}\n`)).shape).toEqual([2, 9000]);
    await expect(read(`${row}\n${row}\n${row.replace('1500', 'x')}`)).rejects.toThrow(/line 3, column 1/);
  });

  test('every spelling of a number is rounded as JavaScript rounds it', async () => {
    const values = Array.from({ length: 3000 }, (_, i) => Math.sin(i) * 10 ** ((i % 61) - 30));
    const cells = values.map((value, i) => (i % 2 ? value.toExponential(i % 19) : value.toPrecision(1 + (i % 21))));
    for (const letter of 'eD')
      expect(plain(await read(cells.join('\n').replaceAll('e', letter))).values).toEqual(cells.map(Number));
  });

  test('with a row for each depth', async () => {
    expect(plain(await read('1500 2500\n1600.5 2600.25\n-17 0.5', { axes: ['z', 'x'] }))).toEqual(MATRIX);
  });

  test.each([
    ['1 2 3\n4 5\n7 8 9', /2 cells on line 2/],
    ['1,2,3\n4,,6\n7,8,9', /line 2, column 2: the value is missing/],
    ['1\t2\t3\n4\t\t6\n7\t8\t9', /line 2, column 2/],
    ['1\t2\t\n\t5\t6\n', /line 1, column 3/],
    ['1 2 3\nNaN NaN NaN\n7 8 9', /line 2, column 1: "NaN"/],
    ['1 2 NaN\n4 5 NaN\n', /line 1, column 3: "NaN"/],
    ['1,2,3\n#N/A,5,6\n7,8,9', /line 2, column 1/],
    ['15O0 2 3\n4 5 6\n7 8 9', /line 1, column 1: "15O0"/],
    ['1 2 3\n4 5 6\n7 8 x', /line 3, column 3/],
    ['1\n2\noops\n4', /line 3/],
    ['1,500\t1,600\n2,500\t2,600', /may be 1500 or 1.5/],
    ['1.500;1.600\n2.500;2.600', /may be 1.5 or 1500/],
    ['1500,5\n1600,5\n', /two numbers or one/],
    ['0,1,2\n15,16,17\n25,26,27', /skipRows: 1/],
    ['depth,speed\nabout 0,1500\n10,1510\n20,1520', /line 2, column 1: "about 0"/],
    ['0,1500\n10,1510\n20,unknown', /line 3, column 2/],
    ['1\n2\nabout 3\n4', /line 3/],
    ['1 2\n10² 3\n4 5', /line 2, column 1/],
    ['speed\n""\n1600\n1700', /line 2, column 1: the value is missing/],
    ['only words', /no rows of numbers/],
  ])('%j is refused', (text, message) => expect(read(text)).rejects.toThrow(message));

  test('options settle what is ambiguous', async () => {
    expect(plain(await read('1,500\t1,600', { decimal: ',' })).values).toEqual([1.5, 1.6]);
    expect(plain(await read('1,500\t1,600', { decimal: '.' })).values).toEqual([1500, 1600]);
    expect(plain(await read('1500,5\n1600,5', { decimal: ',' })).values).toEqual([1500.5, 1600.5]);
    expect(plain(await read('0,1,2\n15,16,17\n25,26,27', { skipRows: 1, skipColumns: 1 })).values).toEqual([
      16, 17, 26, 27,
    ]);
    expect(plain(await read('t,w\n0,5\n1,7', { valueColumn: 'W', scale: 2 })).values).toEqual([10, 14]);
  });
});
