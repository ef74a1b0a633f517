import { LimitError } from '@frozenwave/core';
import { gzipSync, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { npyFile, pack, plain, segyFile, suFile } from '../../../../test/support/data-files.js';
import { readArray, readModel } from '../read.js';

const read = (bytes: Uint8Array, options = {}) => readArray(bytes, { file: 'model', ...options }, 'key');
const ROWS = [
  [15, 16, 17],
  [25, 26, 127],
];
const MATRIX = { shape: [2, 3], values: ROWS.flat() };

describe('.npy and .npz', () => {
  const types = ['f4', 'f8', 'i1', 'i2', 'i4', 'i8', 'u1', 'u2', 'u4', 'u8'].flatMap((type) => [
    `<${type}`,
    `>${type}`,
  ]);
  test.each(types)('%s in C and Fortran order', async (type) => {
    expect(plain(await read(npyFile([2, 3], type, pack(MATRIX.values, type))))).toEqual(MATRIX);
    expect(plain(await read(npyFile([2, 3], type, pack([15, 25, 16, 26, 17, 127], type), true)))).toEqual(MATRIX);
  });

  test('half, extended, quadruple and complex numbers', async () => {
    const values = async (type: string, hex: string) => [
      ...(await read(npyFile([2], type, Buffer.from(hex, 'hex')))).values,
    ];
    expect(await values('>f2', 'c2000001')).toEqual([-3, 2 ** -24]);
    expect(await values('<f16', `00000000000080bb09c0aaaaaaaaaaaa${'0'.repeat(32)}`)).toEqual([-1500, 0]);
    expect(await values('<f16', `000000000000000000000000007709c0${'0'.repeat(32)}`)).toEqual([-1500, 0]);
    const complex = await read(npyFile([2, 2], '>c8', pack([1, -1, 3, -3, 2, -2, 4, -4], '>c8'), true));
    expect(complex).toEqual({ shape: [2, 2], complex: true, values: Float64Array.of(1, -1, 2, -2, 3, -3, 4, -4) });
  });

  const npy = npyFile([2, 3], '<f4', pack(MATRIX.values, '<f4'));
  test('archives', async () => {
    for (const level of [0, 6] as const)
      expect(plain(await read(zipSync({ 'vp.npy': npy }, { level })))).toEqual(MATRIX);
    expect(plain(await read(gzipSync(npy)))).toEqual(MATRIX);
    await expect(read(zipSync({ 'vp.npy': npy, 'rho.npy': npy }), { array: 'rh' })).rejects.toThrow(
      'Did you mean "rho"?',
    );
    await expect(read(zipSync({ 'xl/workbook.xml': npy }))).rejects.toThrow(/CSV/);
  });

  test('gzip with several members, empty ones too, and zeros after them', async () => {
    const members = [npy.subarray(0, 30), Buffer.alloc(0), npy.subarray(30), Buffer.alloc(0)].map((part) =>
      gzipSync(part, { filename: 'v' }),
    );
    for (const parts of [
      members.slice(0, 3),
      members,
      [...members, Buffer.alloc(512)],
      [gzipSync(npy), Buffer.alloc(512)],
    ])
      expect(plain(await read(Buffer.concat(parts)))).toEqual(MATRIX);
  });

  test('gzip that is cut inside a member, or has a wrong checksum in any, is refused', async () => {
    const [first, second] = ['1\n2\n', '3\n4\n'].map((text) => gzipSync(Buffer.from(text), { mtime: 0 }));
    const whole = Buffer.concat([first, second]);
    expect(plain(await read(whole)).values).toEqual([1, 2, 3, 4]);
    // The last three bytes are zeros themselves.
    for (let length = first.length + 1; length < whole.length - 3; length++)
      for (const zeros of [0, 64])
        await expect(read(Buffer.concat([whole.subarray(0, length), Buffer.alloc(zeros)]))).rejects.toThrow(/damaged/);
    for (const at of [first.length - 8, whole.length - 8])
      await expect(read(whole.map((byte, i) => (i === at ? byte ^ 1 : byte)))).rejects.toThrow(/damaged/);
  });

  test('gzip with members across the pieces in which it is unpacked', async () => {
    const values = Array.from({ length: 40_000 }, (_, i) => Math.sin(i));
    const members = Array.from({ length: 4000 }, (_, i) => gzipSync(pack(values.slice(10 * i, 10 * i + 10), '<f8')));
    expect(plain(await read(Buffer.concat(members), { dtype: 'float64', shape: [40_000] })).values).toEqual(values);
  });

  test('a long gzip file is held against `shape` before it is unpacked', async () => {
    const packed = gzipSync(new Uint8Array(2 ** 24 + 8), { level: 1 });
    expect((await read(packed, { shape: [2 ** 22 + 2] })).values).toHaveLength(2 ** 22 + 2);
    // With a wrong checksum, unpacking it all would end in another message.
    packed[packed.length - 8] ^= 1;
    await expect(read(packed, { shape: [1000] })).rejects.toThrow('`shape` [1000] of float32 needs 4000');
  });

  test('sizes past the limits are refused before anything is allocated', async () => {
    await expect(read(npyFile([1e5, 1e5], '<f8', Buffer.alloc(8)))).rejects.toThrow(LimitError);
    await expect(read(Buffer.alloc(8), { shape: [1e5, 1e5] })).rejects.toThrow(LimitError);
    const claiming = (size: number) => {
      const zip = Buffer.from(zipSync({ 'a.npy': new Uint8Array(1e6) }));
      zip.writeUInt32LE(size, zip.indexOf('PK\x01\x02') + 24);
      return zip;
    };
    await expect(read(claiming(4e9))).rejects.toThrow(LimitError);
    const bomb = zipSync({ 'a.npy': npyFile([3e4, 3e4], '|u1', Buffer.alloc(1e5)) });
    await expect(read(bomb)).rejects.toThrow(LimitError);
    await expect(read(claiming(100))).rejects.toThrow(/damaged/);
  });

  test('a stated shape must agree with the file', async () => {
    await expect(read(npy, { shape: [3, 2] })).rejects.toThrow(/axes: \[z, x\]/);
    await expect(read(npy.subarray(0, -4))).rejects.toThrow(/cut short/);
    await expect(read(npy, { byteOrder: 'big' })).rejects.toThrow(/does not apply/);
  });
});

describe('raw binary', () => {
  const speeds = Array.from({ length: 600 }, (_, i) => 1500 + 7 * (i % 30) + Math.floor(i / 30));

  test('is little-endian float32 unless told', async () => {
    expect(plain(await read(pack(MATRIX.values, '<f4'), { shape: [2, 3] }))).toEqual(MATRIX);
    const told = { shape: [2, 3], dtype: 'int16', byteOrder: 'big', skipBytes: 3 };
    expect(plain(await read(Buffer.concat([Buffer.from('abc'), pack(MATRIX.values, '>i2')]), told))).toEqual(MATRIX);
  });

  test('takes any order of the axes', async () => {
    const values = Array.from({ length: 24 }, (_, i) => i);
    const { shape, values: got } = await read(pack(values, '<f4'), { shape: [2, 3, 4], axes: ['y', 'z', 'x'] });
    expect(shape).toEqual([2, 3, 4]);
    expect([...got]).toEqual(values.map((i) => (i % 12) * 2 + Math.floor(i / 12)));
    await expect(read(pack(values, '<f4'), { shape: [4, 6], axes: 'xx' })).rejects.toThrow(/each once/);
  });

  test.each([
    ['>f4', 'float32', 0],
    ['>f4', 'float32', 0.123456],
    ['>f8', 'float64', 0.123456],
    ['>i2', 'int16', 0],
  ])('%s with the wrong byte order is noticed', async (type, dtype, fraction) => {
    const values = speeds.map((speed) => speed * (1 + fraction));
    await expect(read(pack(values, type), { shape: [20, 30], dtype })).rejects.toThrow(/byteOrder: big/);
    expect((await read(pack(values, type.replace('>', '<')), { shape: [20, 30], dtype })).values[599]).toBeCloseTo(
      values[599],
      3,
    );
  });

  test('a size that does not fit names the likely cause', async () => {
    await expect(read(pack(speeds, '<f8'), { shape: [20, 30] })).rejects.toThrow(/4800 bytes.*needs 2400.*float64/);
    await expect(read(pack(speeds, '<f4'), { shape: [20, 31] })).rejects.toThrow(/cut short/);
  });

  test.each([NaN, Infinity, -9999, -999.25, 1e30])('%d is a hole', async (hole) => {
    await expect(read(pack(speeds.with(64, hole), '<f4'), { shape: [20, 30] })).rejects.toThrow(
      /holes: 1 of its 600.*\[2, 4\]/,
    );
  });

  test('zeros that smoothing would hide are refused', async () => {
    const options = { file: 'v.bin', shape: [20, 30], spacing: 1, smooth: 2 };
    await expect(readModel(pack(speeds.with(5, 0), '<f4'), options, { key: 'key', positive: true })).rejects.toThrow(
      /above zero.*\[0, 5\]/,
    );
  });
});

describe('SEG-Y and SU', () => {
  const codes = { i4: 2, i2: 3, f4: 5, f8: 6, i3: 7, i1: 8, i8: 9, u4: 10, u2: 11, u8: 12, u3: 15, u1: 16 };
  test.each(Object.entries(codes))('%s in both byte orders', async (type, code) => {
    for (const order of '<>') expect(plain(await read(segyFile(ROWS, order + type, code)))).toEqual(MATRIX);
  });

  test('IBM numbers, unnormalised too', async () => {
    expect([...(await read(segyFile([[0xc276a000, 0x435dc000, 0x4405dc00]], '>u4', 1))).values]).toEqual([
      -118.625, 1500, 1500,
    ]);
  });

  test('extended text headers, counted or not', async () => {
    const texts = ['one', '((SEG: EndText))'];
    for (const count of [2, -1]) expect(plain(await read(segyFile(ROWS, '>f4', 5, texts, count)))).toEqual(MATRIX);
  });

  interface Revision2 {
    /** The extra headers of each trace, and whether the first of them says so. */
    extra?: number[];
    counted?: boolean;
    gap?: number;
    trailers?: number;
    /** The length in each trace's header. */
    lengths?: number[];
    /** More fields of the binary header: the offset from 0, the type and the value. */
    fields?: [number, string, number][];
  }
  function revision2(
    order: string,
    { extra = [0, 0], counted, gap = 0, trailers = 0, lengths, fields = [] }: Revision2,
  ): Buffer {
    const header = segyFile(ROWS, `${order}f4`, 5).subarray(0, 3600);
    const stated: typeof fields = [
      [3500, 'u1', 2],
      [3506, 'i4', Math.max(...extra)],
      [3520, 'u8', gap && 3600 + gap],
      [3528, 'i4', trailers],
    ];
    for (const [at, type, value] of [...stated, ...fields]) header.set(pack([value], order + type), at);
    const traces = ROWS.flatMap((row, index) => {
      const [trace, blocks] = [suFile([row], `${order}f4`), Buffer.alloc(240 * extra[index])];
      if (lengths) trace.set(pack([lengths[index]], `${order}u2`), 114);
      if (counted) blocks.set(pack([extra[index]], `${order}u2`), 156);
      return [trace.subarray(0, 240), blocks, trace.subarray(240)];
    });
    return Buffer.concat([header, Buffer.alloc(gap, 7), ...traces, Buffer.alloc(3200 * trailers, ' ')]);
  }

  test.each<Revision2>([
    { extra: [1, 1] },
    { extra: [1, 3], counted: true },
    {
      extra: [2, 2],
      fields: [
        [3501, 'u1', 1],
        [3506, 'i2', 2],
        [3508, 'i2', 9],
      ],
    },
    { trailers: 2 },
    { trailers: 2, fields: [[3528, 'i4', -1]] },
    {
      trailers: 1,
      fields: [
        [3528, 'i4', -1],
        [3512, 'u8', 2],
      ],
    },
    { fields: [[3528, 'i4', -1]] },
    // A gap of just one trace's length.
    { gap: 252, lengths: [0x707, 0x707] },
    { lengths: [0, 99], fields: [[3502, 'i2', 1]] },
    {
      extra: [1, 1],
      gap: 100,
      trailers: 1,
      lengths: [5, 6],
      fields: [
        [3502, 'i2', 1],
        [3220, 'u2', 0],
        [3268, 'u4', 3],
      ],
    },
  ])('revision 2: %j', async (layout) => {
    for (const order of '<>') expect(plain(await read(revision2(order, layout)))).toEqual(MATRIX);
  });

  test('revision 2 that is cut, uneven, short of traces or swapped in pairs', async () => {
    const refusal = (bytes: Buffer) => expect(read(bytes, { file: 'v.sgy' })).rejects;
    await refusal(revision2('>', { extra: [1, 1], trailers: 1 }).subarray(0, -4)).toThrow(/cut short/);
    await refusal(revision2('>', { trailers: 1, lengths: [3, 4] })).toThrow(/differ in length/);
    await refusal(revision2('<', { fields: [[3296, 'u4', 0x03040102]] })).toThrow(/in pairs/);
    const warnings: string[] = [];
    await readArray(revision2('>', { fields: [[3512, 'u8', 3]] }), { file: 'v' }, 'key', (code) => warnings.push(code));
    expect(warnings).toEqual(['trace-count']);
  });

  test('a header that lies about the format', async () => {
    for (const order of '<>')
      for (const code of [0, 1, 3])
        expect(plain(await read(segyFile(ROWS, `${order}f4`, code), { dtype: 'float32' }))).toEqual(MATRIX);
    await expect(read(segyFile(ROWS, '>f4', 3), { file: 'V.SGY' })).rejects.toThrow(/dtype/);
    const warnings: string[] = [];
    await readArray(segyFile([[1500, 2100, 3000]], '>f4', 1), { file: 'v' }, 'key', (code) => warnings.push(code));
    expect(warnings).toEqual(['sample-format']);
  });

  test('SU, also when the trace length reads the same both ways', async () => {
    const trace = Array.from({ length: 257 }, (_, i) => 1500 + i);
    for (const type of ['<f4', '>f4'])
      expect([...(await read(suFile([trace, trace], type))).values]).toEqual([...trace, ...trace]);
  });

  test('traces fill a 3-D shape, and a cut file is refused', async () => {
    const file = segyFile([...ROWS, ...ROWS], '>f4', 5);
    expect((await read(file, { shape: [2, 2, 3] })).shape).toEqual([2, 2, 3]);
    await expect(read(file, { shape: [2, 6] })).rejects.toThrow(/does not match/);
    await expect(read(file.subarray(0, -5), { file: 'v.segy' })).rejects.toThrow(/cut short/);
  });
});
