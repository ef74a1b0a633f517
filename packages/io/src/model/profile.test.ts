import { expect, test } from 'vitest';
import { npyFile, pack, utf8 } from '../../../../test/support/data-files.js';
import { readModel } from '../read.js';
import type { Model } from './model.js';

let warnings: string[] = [];
const read = (text: string, options = {}, key = 'medium.speed') => {
  warnings = [];
  const warn = (code: string) => warnings.push(code);
  return readModel(utf8(text), { file: 'profile.txt', ...options }, { key, dimension: 2, warn });
};

function worstError({ values, origin, spacing }: Model, exact: (depth: number) => number): number {
  return Math.max(...values.map((value, i) => Math.abs(value - exact(origin[1] + i * spacing![1]))));
}

test("Munk's profile on uneven depths converges at third order or better", async () => {
  const munk = (z: number, eta = (z - 1300) / 650) => 1500 * (1 + 0.00737 * (eta - 1 + Math.exp(-eta)));
  const error = async (count: number) => {
    const depths = Array.from({ length: count + 1 }, (_, i) => 5000 * (0.3 * (i / count) + 0.7 * (i / count) ** 2));
    return worstError(await read(depths.map((z) => `${z} ${munk(z)}`).join('\n')), munk);
  };
  const [coarse, fine] = [await error(20), await error(40)];
  expect(coarse).toBeLessThan(0.02);
  expect(Math.log2(coarse / fine)).toBeGreaterThan(2.7);
});

test('a sharp thermocline does not overshoot', async () => {
  const { values } = await read('0 1540\n50 1540\n52 1500\n400 1490\n1000 1490');
  expect([Math.min(...values), Math.max(...values)]).toEqual([1490, 1540]);
});

test('a repeated depth is a jump, and each layer keeps its own gradient', async () => {
  const model = await read('0 2\n10 3\nmoho\n10 6\n13 6.6\n30 10', { scale: 1000, depthScale: 1000 });
  expect(model).toMatchObject({ profile: true, shape: [1, model.values.length], origin: [0, 0] });
  expect(worstError(model, (z) => (z < 10000 - 1e-6 ? 2000 + z / 10 : 4000 + z / 5))).toBeLessThan(1e-8);
});

test.each([
  ['depth,speed\n100,1500\n300,1700', {}],
  ['300 1700\n100 1500', {}],
  ['Cast 7\nT (C);Sound speed (m/s);Depth (m)\n9;1500;100\n4;1700;300', {}],
  ['a b c\n1500 9 100\n1700 4 300', { depthColumn: 'c', valueColumn: 1 }],
  ['-100 1500\n-300 1700', { depthScale: -1 }],
  ['0 1500\n200 1700', { origin: 100 }],
])('%j with %j', async (text, options) => {
  const model = await read(text, options);
  expect([model.extent!.min[1], model.extent!.max[1]]).toEqual([100, 300]);
  expect(worstError(model, (z) => 1400 + z)).toBeLessThan(1e-9);
});

test('each coefficient finds its own column, and a matrix of two columns will do', async () => {
  expect((await read('z vp rho\n0 5 2\n1 6 3', {}, 'medium.density')).range).toEqual([2, 3]);
  await expect(read('z vp vs\n0 5 2\n1 6 3', {}, 'medium.potential')).rejects.toThrow(/valueColumn/);
  const npy = npyFile([2, 2], '<f8', pack([0, 5, 1, 6], '<f8'));
  expect((await readModel(npy, { file: 'p.npy', depthColumn: 1 }, { key: 'speed' })).range).toEqual([5, 6]);
});

test('with a spacing and no header, two columns are a matrix, and that is said', async () => {
  const model = await read('5 1500\n50 1490\n900 1510', { spacing: 10 });
  expect([model.shape, warnings]).toEqual([[3, 2], ['profile']]);
});

test('linear interpolation on request', async () => {
  const model = await read('0 1\n1 3\n4 0', { interpolation: 'linear' });
  expect(worstError(model, (z) => Math.min(1 + 2 * z, 4 - z))).toBeLessThan(1e-12);
});

test.each([
  ['0 1500\n200 1510\n100 1520\n300 1530', {}, /depth 100 on line 3, after 200/],
  ['depth speed\n0 1500\n1 1510', { valueColumn: 'sped' }, /Did you mean "speed"/],
  ['0 1500\n10 -999\n20 1510', {}, /holes/],
  ['1500 0\n1499 100\n1550 200\n1600 300', {}, /depth 1499 on line 2/],
  ['x,z,vp\n0,0,15\n0,1,16\n1,0,17\n1,1,18', {}, /same depths at several places/],
  ['x,z,vp\n0,0,15\n1,0,16\n0,1,17\n1,1,18', {}, /same depths at several places/],
  ['depth,speed\n0,15\n1,16\nspeed,depth\n17,2', {}, /second header.*line 4/],
  ['5 1500\n5 1600', {}, /only one depth/],
])('%j is refused', (text, options, message) => expect(read(text, options)).rejects.toThrow(message));

const cast = (header: string, separator = ',') =>
  `${header}\n${[
    [100, 18.5, 35, 1500],
    [300, 4.3, 34, 1700],
  ]
    .map((row) => row.join(separator))
    .join('\n')}`;

test.each([
  ...[
    'SoundVelocity',
    'SOUND_SPEED',
    'soundspeed',
    'Sound Vel. [Chen-Millero m/s]',
    'speed_of_sound_m_s',
    'svCM',
    'SVEL',
    'c',
    'C (m/s)',
    'Vp_ms',
    'velocity m s-1',
    'Célérité',
    'P-wave velocity',
  ].map((name) => cast(`depth_m,temp_C,salinity,${name}`)),
  ...['DEPTH', 'Depth (salt water)', 'depSM', 'depthMeters', 'z_m', 'Tiefe'].map((name) => cast(`${name},T,S,speed`)),
  cast('depth,C,v,sv'),
  cast('depth,max_depth,speed_error,speed'),
  cast('depth,T,S,sv\nm,C,psu,m/s'),
  cast('Depth (m) Temp (deg C) Salinity Sound speed (m/s)', ' '),
  cast('Depth  Water temp  Salinity  Sound speed', ' '),
  cast('# depth,temp,sal,speed', ' '),
  cast('# Columns: depth temp sal speed', '\t'),
  'Speed from the probe, depth from a gauge\nz,c\n100,1500\n300,1700\n# Speed is smoothed, depth is not',
  'Velocity model\n100 1500\n300 1700',
  'Sound speed Depth\n1500 100\n1700 300',
  '"speed" "depth"\n"1" 1500 100\n"2" 1700 300',
  ',depth,value\n0,100,1500\n1,300,1700',
])('the names in %j', async (text) => {
  const { range, extent } = await read(text);
  expect([range, extent!.min[1], extent!.max[1], warnings]).toEqual([[1500, 1700], 100, 300, []]);
});

test.each([
  cast('depth,temp_C,salinity,oxygen'),
  cast('depth,temp,salinity,C'),
  cast('depth,a,b,C (mS/cm)'),
  cast('depth,w,u,v'),
  cast('depth,V,S,Sound'),
  'depth,pressure\n0,1\n9,10',
  cast('depth,temp,direction,speed'),
  cast('depth,temp,sal,wind_speed'),
  cast('depth,temp,sv,sound speed'),
  cast('depth,z,sal,speed'),
  cast('pressure,temp,sal,speed'),
  'depth,temp_C\n0,18\n9,4',
  'depth,density\n0,1025\n9,1026',
  'temp,speed\n4,1480\n18,1510',
])('a column in doubt is refused with the list: %j', (text) =>
  expect(read(text)).rejects.toThrow(`(${text.split('\n')[0].replaceAll(',', ', ')})`),
);

test.each([
  ['depth,C', 'column-guess'],
  ['depth,foo', 'column-guess'],
  ['pressure,speed', 'column-guess'],
  ['elevation,speed', 'column-guess'],
  ['depth_ft,speed (m/s)', 'units'],
  ['Depth [m],Vp [km/s]', 'units'],
])('%j is read, and told of', async (header, code) => {
  expect([(await read(`${header}\n0,1500\n9,1700`)).range, warnings]).toEqual([[1500, 1700], [code]]);
});

test.each([
  ['bobs', (i: number) => i / 10 + 0.6 * Math.sin(i / 2), ''],
  ['bobs on its way up', (i: number) => 100 - i / 10 + 0.6 * Math.sin(i / 2), ''],
  ['goes down and up', (i: number) => 100 - Math.abs(i - 500.3) / 5, 'depth speed\n'],
])('a cast that %s is sorted and averaged', async (_, depthOf, header) => {
  const exact = (z: number) => 1500 - z / 5;
  const rows = (noise: number) =>
    Array.from({ length: 1000 }, (_row, i) => `${depthOf(i)} ${exact(depthOf(i)) + noise * (-1) ** i}`);
  const clean = await read(`depth speed\n${rows(0).join('\n')}`);
  expect(worstError(clean, exact)).toBeLessThan(1e-9);
  expect(clean.extent!.max[1] - clean.extent!.min[1]).toBeGreaterThan(98);
  const { values, origin, spacing } = await read(header + rows(0.1).join('\n'));
  const misses = values.map((value, i) => value - exact(origin[1] + i * spacing![1]));
  expect(Math.hypot(...misses) / Math.sqrt(misses.length)).toBeLessThan(0.03);
  expect(warnings).toEqual(['raw-cast']);
});
