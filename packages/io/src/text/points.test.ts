import fc from 'fast-check';
import { expect, test } from 'vitest';
import { utf8 } from '../../../../test/support/data-files.js';
import { readPoints } from '../read.js';

async function read(text: string, dimension = 2, key = 'receivers.file') {
  const warnings: string[] = [];
  const points = await readPoints(utf8(text), 'list.csv', dimension, key, (code, message) =>
    warnings.push(`${code} ${message}`),
  );
  return { points, told: warnings.join('\n') };
}

const POINTS = [
  [100, 20.5],
  [250, 30],
];

test.each([
  '100 20.5\n250 30',
  '# x z\n100 20.5\n250 30',
  '# z,x\n20.5 100\n30 250',
  '# Source: survey\n100,20.5\n250,30',
  'Receiver positions\n100 20.5\n250 30',
  'Survey 2024\nx z\n100 20.5\n250 30',
  'Depth (m),X (m)\n20.5,100\n30,250',
  'depth [m]  offset [m]\n20.5 100\n30 250',
  'name;x;z\nR1;100;20,5\n"R;2";250;30',
  'id,rec_z,rec_x,gain\n1,20.5,100,3\n2,30,250,',
  'ReceiverDepth,GroupX,x_error\n20.5,100,1\n30,250,1',
  'sx,sz,gx,gz\n1,2,100,20.5\n1,2,250,30',
  'mic_z,mic_x,gain\n20.5,100,1\n30,250,1',
  'Northing_UTM33,Easting_UTM33\n20.5,100\n30,250',
  'z position x position\n20.5 100\n30 250',
  'name,x,z\n1,100,20.5\nSum Hill,250,30',
  'Northing_m,Easting_m\n20.5,100\n30,250',
  'x,y,z\n100,0,20.5\n250,0,30',
  'x,elevation,depth\n100,7,20.5\n250,8,30',
  'x,z\nm,m\n100,20.5\n250,30',
  'x,z\n100,20.5\nx,z\n250,30',
  'R01 100 20.5\nR02 250 30',
  'name z x\nMean High Water 20.5 100\nSum Hill 30 250',
  ',x,z\n0,100,20.5\n1,250,30',
  '#1,100,20.5\n#2,250,30',
  'Well #4,100,20.5 # first\n12" pipe,250,30, # second',
  '"a\nb",100,20.5\n"# ""c""\r\n7, d",250,30',
  '100,20.5,"a note\nof 2 lines"\n250,30,',
  '# a 5 " pipe\n100,20.5\n250,30\n# a 6 " pipe',
])('%j', async (text) => expect(await read(text)).toEqual({ points: POINTS, told: '' }));

test.each([
  ['Survey 2024\n100 20.5\n250 30', /skipped-lines .* 1 line \(line 1: "Survey 2024"\)/],
  ['100 20.5\n250 30\n2 receivers', /skipped-lines .*line 3/],
  ['100 20.5\n250 30\n400 unknown', /skipped-lines .*line 3/],
  ['100,20.5\n#150,25\n# 170,26\n250,30', /skipped-lines .* 2 lines \(lines 2, 3; the first is "#150,25"\)/],
  ['x,z\n100,20.5\n150;25\n250,30', /skipped-lines .*line 3/],
  ['name,x,z\nR0,,\nR1,100,20.5\nR2,tbd,tbd\nR3,250,30', /skipped-lines .*lines 2, 4/],
  ['R1,100,20.5\n# R2,150,25\nR3,250,30', /skipped-lines .*line 2/],
  ['x,z\n100,20.5\n250,30\nTotal,50.5', /skipped-lines .*line 4/],
  ['R1,100,20.5\nR2,250,30\nTotal,350,50.5\nMean,175,25.25', /skipped-lines .*lines 3, 4/],
  ['origin,0,0\nname,z,x\nR1,20.5,100\nR2,30,250', /skipped-lines .*line 1/],
  ['R1,100,20.5\n",150,25\n",250,30', /skipped-lines .*line 2/],
  ['2024-05-01\nspacing,24\nx,z\n-,-\n１００,20.5\n250,30', /skipped-lines .*line 4/],
  ['R1,100,20.5\nTotal,250,30', /odd-labels .*line 2/],
  ['R1,100,20.5\n#2,250,30', /odd-labels .*line 2/],
  ['elevation,x\n20.5,100\n30,250', /^elevation .*with the sign that it has/],
  ['x,y,elevation\n100,20.5,1\n250,30,2', /^column-guess .*left out/],
  ['foo,x\n20.5,100\n30,250', /^column-guess .*"foo"/],
  ['Depth in water Range from ship\n100 20.5\n250 30', /^column-guess .*heading/],
  ['id,x,z\n1,100,20.5\n#2,250,30', /^odd-labels/],
  ['lat,lon\n20.5,100\n30,250', /^degrees/],
])('%j is read, and told of', async (text, told) =>
  expect(await read(text)).toEqual({ points: POINTS, told: expect.stringMatching(told) }),
);

test('map coordinates keep their axes, and sources take their own columns', async () => {
  expect((await read('northing,easting,elevation\n2,1,3', 3)).points).toEqual([[1, 2, 3]]);
  expect((await read('N,E,Z\n2,1,3', 3)).points).toEqual([[1, 2, 3]]);
  expect((await read('sx,sz,gx,gz\n1,2,3,4', 2, 'shots.file')).points).toEqual([[1, 2]]);
  expect((await read('x,z,delay_s\n1,2,3', 2, 'sources[0].file')).told).toMatch(/"delay_s", but only positions/);
});

test('whole numbers with a comma between are two coordinates', async () => {
  expect((await read('100,200\n150,250')).points.flat()).toEqual([100, 200, 150, 250]);
});

test.each([
  ['1 100 20\n2 250 30', /3 columns of numbers, but the problem is 2-D/],
  ['x,y,z\n1,2,3\n4,5,6', /3 coordinates/],
  ['depth_below_surface,along_track\n1,2\n4,5', /depth_below_surface, along_track/],
  ['x,gain\n1,2\n4,5', /\(x, gain\)/],
  ['x,x_error\n1,2\n4,5', /\(x, x_error\)/],
  ['x,easting,z\n1,2,3', /more than one for an axis/],
  ['a_x,a_z,b_x,b_z\n1,2,3,4', /\(a_x, a_z, b_x, b_z\)/],
  ['x,z\n100,20\n250,\n300,40', /line 3, column 2/],
  ['R1,1O0,20\nR2,250,30\nR3,300,40', /line 1, column 2/],
  ['"a\nb",100,20\nR2,250,3O\nR3,300,40', /line 3, column 3/],
])('%j is refused', (text, message) => expect(read(text)).rejects.toThrow(message));

test('no label, in any column or dialect, makes a row vanish', () => {
  const label = fc.constantFrom(
    'R1',
    'Mean High Water',
    'Sum Hill',
    'Total Station',
    'Average',
    '*R2',
    '* R2',
    '#4',
    '%5',
    '!a',
    '>b',
    '//c',
    'Well #4',
    'R1#2',
    'A//B',
    'x',
    'depth',
    'Zürich',
    '12" pipe',
    'a\nb',
    'a, b; c',
    'a "b"',
  );
  const coordinate = fc.integer({ min: -4000, max: 4000 }).map((count) => count / 4);
  return fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(label, coordinate, coordinate), { minLength: 1, maxLength: 6 }),
      fc.constantFrom(',', ';', '\t', '|', ' '),
      fc.constantFrom('\n', '\r\n'),
      fc.nat(2),
      fc.boolean(),
      async (rows, separator, end, place, headed) => {
        const quoted = (text: string) =>
          /[\n,;"]/.test(text) || (separator === ' ' && (place > 0 || /[#*]/.test(text)))
            ? `"${text.replaceAll('"', '""')}"`
            : text;
        const lines = [...(headed ? [['name', 'x', 'z']] : []), ...rows].map(([name, ...numbers]) =>
          numbers
            .map(String)
            .toSpliced(place, 0, quoted(String(name)))
            .join(separator),
        );
        const { points, told } = await read(lines.join(end));
        const wanted = rows.map(([, x, z]) => [x, z]);
        // A last row may be the mean of the others by chance.
        expect(points).toEqual(/without.*Average/.test(told) ? wanted.slice(0, points.length) : wanted);
      },
    ),
    { seed: 1968, numRuns: Number(process.env.FUZZ_RUNS ?? 400) },
  );
});
