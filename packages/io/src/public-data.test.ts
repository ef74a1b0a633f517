// Files that other programs wrote, with the values that those programs read from them.
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { readArray, readModel } from './read.js';

const DATA = fileURLToPath(new URL('../../../../shared/data/', import.meta.url));
const present = fs.existsSync(DATA);
if (!present) console.warn('Skipping the tests of public data files: ../shared/data is absent.');

const bytes = (file: string) => fs.readFileSync(DATA + file);
const json = (file: string): Record<string, any> => (present ? JSON.parse(bytes(file).toString()) : {});
const array = (file: string, options = {}) => readArray(bytes(file), { file, ...options });
const sum = (values: Float64Array) => values.reduce((a, b) => a + b);

describe.skipIf(!present)('public data files (skipped without ../shared/data)', () => {
  test('Marmousi', async () => {
    const file = 'velocity/marmhard.dat';
    const warnings: string[] = [];
    const read = (shape: number[]) =>
      readModel(bytes(file), { file, shape, spacing: 24 }, { key: 'speed', warn: (code) => warnings.push(code) });
    const model = await read([384, 122]);
    expect(model).toMatchObject({ format: 'text', range: [1500, 5500], extent: { min: [0, 0], max: [9192, 2904] } });
    expect(sum(model.values) / model.values.length).toBeCloseTo(2825.545, 3);
    expect(warnings).toEqual([]);
    await read([122, 384]);
    expect(warnings).toEqual(['axis-order']);
  });

  test.each(Object.entries(json('segy/segyio/expected.json')))('segyio: %s', async (name, expected) => {
    // The format must come from the content alone.
    const { values, shape } = await readArray(bytes(`segy/segyio/${name}`), { file: 'model' });
    expect(shape).toEqual(expected.traces === 1 ? [expected.samples] : [expected.traces, expected.samples]);
    expect([Math.min(...values), Math.max(...values), values.at(-1)]).toEqual([
      expected.min,
      expected.max,
      expected.last,
    ]);
    expect(sum(values)).toBeCloseTo(expected.sum, 6);
    expect([...values.subarray(expected.trace0_index, expected.trace0_index + 3)]).toEqual(expected.trace0_values);
  });

  const obspy = present ? fs.readdirSync(`${DATA}segy/obspy`).filter((name) => !name.endsWith('.npy')) : [];
  test.each(obspy)('ObsPy: %s', async (name) => {
    const expected = await array(`segy/obspy/${name.replace('.su_', '.sgy_')}.npy`);
    expect((await array(`segy/obspy/${name}`)).values).toEqual(expected.values);
  });

  test.each([
    ['ak135.tvel', 5800, 11262.2],
    ['prem.nd', 5800, 11262.2],
  ])('the Earth model %s', async (name, top, centre) => {
    const file = `earth1d/${name}`;
    const options = { file, valueColumn: 2, scale: 1000, depthScale: 1000 };
    const { values, extent, spacing } = await readModel(bytes(file), options, { key: 'speed', dimension: 2 });
    expect(extent!.max[1]).toBeCloseTo(6371e3, 3);
    expect(values[0]).toBeCloseTo(top, 9);
    expect(values.at(-1)).toBeCloseTo(centre, 6);
    // The speed falls from 13.7 to 8 km/s at the top of the core.
    const at = (depth: number) => values[Math.round(depth / spacing![1])];
    expect(Math.abs(at(2889e3) - 13690)).toBeLessThan(40);
    expect(Math.abs(at(2894e3) - 8035)).toBeLessThan(40);
    await expect(readModel(bytes(file), { file, smooth: 1, depthColumn: 1 }, { key: 'speed' })).rejects.toThrow(
      /valueColumn/,
    );
  });

  test('the NetCDF model PNW10-S', async () => {
    const file = 'netcdf/emc-jnp-PNW10-S_kmps.nc';
    const warnings: string[] = [];
    const read = (options = {}) =>
      readModel(bytes(file), { file, ...options }, { key: 'speed', warn: (code) => warnings.push(code) });
    const { shape, spacing, origin, range, values } = await read();
    const near = (list: number[], digits: number) => list.map((value) => expect.closeTo(value, digits));
    expect([shape, warnings]).toEqual([[53, 109, 41], ['units']]);
    expect([spacing, origin]).toEqual([near([0.1, 0.1, 2.5], 12), near([-124.2, 38.2, 0], 12)]);
    expect(range).toEqual(near([1.802, 4.638], 3));
    // Its longitudes fall, and its depths run slowest: this is netCDF4's vs[3, 20, 42].
    expect(values[(10 * 109 + 20) * 41 + 3]).toBeCloseTo(3.2479999, 6);
    expect((await read({ coordinateScale: [80, 111, 1] })).spacing).toEqual(near([8, 11.1, 2.5], 12));
    expect(warnings).toHaveLength(1);
  });

  test('npyz', async () => {
    const expected = Array.from({ length: 24 }, (_, i) => Math.floor(i / 4) + 1);
    for (const order of 'cf')
      expect(await array(`npy/npyz/${order}-order.npy`)).toMatchObject({
        shape: [2, 3, 4],
        values: Float64Array.from(expected),
      });
    expect([...(await array('npy/npyz/plain.npy')).values]).toEqual([1, 3.5, -6, 2.3]);
    await expect(array('npy/npyz/structured.npy')).rejects.toThrow(/record array/);
    for (const name of ['compressed', 'uncompressed']) {
      const file = `npy/npyz/${name}.npz`;
      expect([...(await array(file, { array: 'ints' })).values]).toEqual([1, 2, 3, 4]);
      expect(await array(file, { array: 'floats' })).toMatchObject({ shape: [2, 1], values: Float64Array.of(1, 2) });
      await expect(array(file)).rejects.toThrow(/2 arrays: ints, floats/);
    }
  });

  const records = json('npy/npyjs/records.json');
  const npyjs = present ? fs.readdirSync(`${DATA}npy/npyjs`).filter((name) => name.endsWith('.npy')) : [];
  test.each(npyjs)('npyjs: %s', async (name) => {
    const { shape, values, complex } = await array(`npy/npyjs/${name}`);
    expect([shape.join('x'), complex]).toEqual([name.split('-')[0], name.includes('complex')]);
    expect([...values.subarray(-5)]).toEqual(records[`./data/${name.slice(0, -4)}`]);
  });
});
