// What the pictures show, against closed forms; and the flags and the movies, through the command.
import fs from 'node:fs';
import path from 'node:path';
import { crc32, inflateSync } from 'node:zlib';
import { type Grid, gridPoints, joinComponents, pointAt, type ProblemInput, type Snapshot } from '@frozenwave/core';
import {
  fieldFigure,
  fieldMovie,
  type Figure,
  figureSvg,
  type Panel,
  methodColour,
  raysFigure,
  showValue,
  traceModes,
  tracesFigure,
} from '@frozenwave/plot';
import { comparisonReport, type Convergence, convergenceReport, reportHtml } from '@frozenwave/study';
import { describe, expect, it } from 'vitest';
import { standardSolver } from '../packages/frozenwave/src/parts/solver.js';
import { frozenwave, userFolder } from './support/command.js';

const solver = standardSolver([]);
const square = (count: number): Grid => ({ min: [-1, -1], max: [1, 1], points: [count, count] });
const axisNames = ['x', 'y'];

function sampled(grid: Grid, f: (...x: number[]) => number, time = 0): Snapshot {
  const points = gridPoints(grid);
  const values = Float64Array.from({ length: points.count }, (_, index) => f(...pointAt(points, index)));
  return { shape: grid.points, complex: false, values, index: 0, time };
}

const textsOf = (svg: string): string[] => [...svg.matchAll(/>([^<]+)<\/text>/g)].map(([, text]) => text);
const peakOf = ({ image }: Panel): number =>
  Array.from(image!.values).reduce((most, value) => Math.max(most, Math.abs(value)), 0);
const misfit = (got: ArrayLike<number>, wanted: ArrayLike<number>): number =>
  Array.from(got).reduce((most, value, at) => Math.max(most, Math.abs(value - wanted[at])), 0);
const bell = (x: number, y: number, z = 0): number => Math.exp(-12 * (x * x + y * y + z * z));

describe('snapshots', () => {
  const packet = (k: number, grid: Grid): ProblemInput => ({
    medium: { speed: '1 + 0.2*x' },
    initial: {
      type: 'field',
      u: `exp(-12*(x^2 + y^2)) * cos(${k}*x)`,
      support: { min: [-1.2, -1.2], max: [1.2, 1.2] },
    },
    times: [0],
    grid,
  });

  it.each([
    [8, 'u'],
    [2.2, 'envelope of u'],
    [0.8, 'envelope of u'],
  ])('with %f points to a wavelength show "%s"', async (points, label) => {
    const grid = square(101);
    const k = (2 * Math.PI) / (0.02 * points);
    const wave = sampled(grid, (x, y) => bell(x, y) * Math.cos(k * x));
    const { panels, notes } = fieldFigure(
      [wave],
      { grid, axisNames },
      { scene: await solver.prepare(packet(k, grid)) },
    );
    expect(panels[0].image!.label).toBe(label);
    expect(notes).toHaveLength(label === 'u' ? 0 : 1);
    expect(misfit(panels[0].image!.values, (label === 'u' ? wave : sampled(grid, bell)).values)).toBeLessThan(0.012);
  });

  it('give the envelope of an oblique wave in decibels, within a zoom', () => {
    const grid = square(161);
    const wave = sampled(grid, (x, y) => 5 * bell(x, y) * Math.cos(90 * x + 70 * y));
    const { image, x } = fieldFigure(
      [wave],
      { grid, axisNames },
      { decibels: 30, zoom: { x: [0, 0.5], y: [-0.25, 0.25] } },
    ).panels[0];
    const wanted = sampled({ min: [0, -0.25], max: [0.5, 0.25], points: [41, 41] }, (a, b) =>
      Math.max(-30, 20 * Math.log10(bell(a, b))),
    );
    expect([x.range, image!.range, image!.unit, image!.shape]).toEqual([[0, 0.5], [-30, 0], 'dB', [41, 41]]);
    expect(misfit(image!.values, wanted.values)).toBeLessThan(0.1);
  });

  it('lie over the medium, which need not be defined beyond a plane, with the sources and receivers', async () => {
    const problem: ProblemInput = {
      units: { length: 'm', time: 's' },
      medium: { speed: '1500 + sqrt(z + 0.001)' },
      boundaries: [{ z: 0, side: 'min', type: 'free' }],
      sources: [{ at: [0.01, 0.02], wavelet: { type: 'ricker', frequency: 1e4 } }],
      receivers: {
        points: [
          [0.03, 0.01],
          [9, 9],
        ],
        step: 1e-5,
        until: 1e-3,
      },
      times: [2e-6],
      grid: { min: [0, -0.01], max: [0.04, 0.035], points: [9, 10] },
    };
    const [scene, layout] = [await solver.prepare(problem), { ...(await solver.layout(problem)), problem }];
    const figure = fieldFigure([sampled(layout.grid!, bell, 2e-6)], layout, { scene });
    const [{ backdrop, series, areas }] = figure.panels;
    expect(backdrop!.range.toSorted((a, b) => a - b)).toEqual(
      [0.001, 0.036].map((z) => expect.closeTo(1500 + Math.sqrt(z), 9)),
    );
    expect(Array.from(backdrop!.values).every(Number.isFinite)).toBe(true);
    expect(series).toMatchObject([
      { label: 'free surface' },
      { x: [0.03], y: [0.01] },
      { label: 'source', x: [0.01], y: [0.02] },
    ]);
    expect(areas).toMatchObject([{ y: [0, 0, -0.01, -0.01] }]);
    expect(textsOf(figureSvg(figure))).toEqual(expect.arrayContaining(['t = 2 µs', 'x (mm)', 'z (mm)', '40']));
    expect(raysFigure(scene, []).panels[0].series!.map(({ label }) => label)).toContain('free surface');
  });

  it('write values in the unit that suits them', () => {
    const shown = [
      showValue(2e-6, 's'),
      showValue(2e-6),
      showValue(0.25, 's'),
      showValue(5e4, 'm'),
      showValue(3e5, 'ft'),
      showValue(0),
    ];
    expect(shown).toEqual(['2 µs', '2×10⁻⁶', '0.25 s', '50 km', '3×10⁵ ft', '0']);
  });
});

describe('elastic waves', () => {
  /** The gradient of a packet is a P wave, and the curl of one along the last axis an S wave. */
  function waves(grid: Grid, k: number, [p, s]: readonly number[]): Snapshot {
    const potential = ([x, y, z]: number[]): number => bell(x, y, z) * Math.sin(k * (0.8 * x + 0.6 * y));
    const slope = (at: number[], axis: number): number =>
      (potential(at.with(axis, at[axis] + 1e-6)) - potential(at.with(axis, at[axis] - 1e-6))) / (2e-6 * k);
    const parts = grid.points.map((_, axis) =>
      sampled(grid, (...at) => p * slope(at, axis) + s * [slope(at, 1), -slope(at, 0), 0][axis]),
    );
    return { ...joinComponents(parts), index: 0, time: 1 };
  }
  const layoutOf = (grid: Grid) => {
    const names = ['x', 'y', 'z'].slice(0, grid.points.length);
    return { grid, axisNames: names, components: names, problem: { equation: 'elastic' } };
  };

  it.each([
    [square(81), 60],
    [{ min: [-1, -1, -1], max: [1, 1, 1], points: [41, 41, 41] }, 30],
  ])('are parted into P and S', (grid, k) => {
    for (const sizes of [
      [1, 0],
      [0, 1],
    ]) {
      const { panels } = fieldFigure([waves(grid, k, sizes)], layoutOf(grid), { show: ['P', 'S'] });
      const [p, s] = [panels[0], panels[panels.length / 2]];
      const [strong, weak] = sizes[0] ? [p, s] : [s, p];
      expect(peakOf(strong) / k).toBeCloseTo(1, 0.8);
      expect(peakOf(weak) / k).toBeLessThan(2e-3);
      expect(weak.image!.range![1]).toBe(strong.image!.range![1] / 10);
    }
  });

  it('are compared part by part, even if the error is as fine as the grid', () => {
    const truth = waves(square(41), 20, [1, 1]);
    const rough = { ...truth, values: truth.values.map((value, at) => value + 1e-3 * (-1) ** (at >> 1)) };
    const { problem, ...layout } = layoutOf(square(41));
    const exhibits = [
      { name: 'truth', snapshot: truth },
      { name: 'rough', snapshot: rough },
    ];
    const fields = { layout: { ...layout, times: [1] }, exhibits };
    const { figures } = comparisonReport({ problem, reference: { name: 'truth', warnings: [] }, rows: [], fields });
    expect(figures.map(({ name }) => name)).toEqual(['x', 'y', 'magnitude', 'P', 'S'].map((name) => `fields-${name}`));
    const [own, error, reference] = figures[0].figure.panels;
    expect([own.image!.range, peakOf(error)]).toEqual([reference.image!.range, expect.closeTo(1e-3, 12)]);
  });

  it('have rays for P and for S', async () => {
    const scene = await solver.prepare({
      equation: 'elastic',
      medium: { vp: 3, vs: 1.5, density: 1 },
      sources: [{ at: [0, 0], force: [1, 0], wavelet: { type: 'ricker', frequency: 9 } }],
      times: [1],
      grid: square(3),
    });
    const { series } = raysFigure(scene, traceModes(scene, { count: 8, steps: 2 })).panels[0];
    expect(series!.slice(0, 2).map(({ label, x }) => [label, x[2]])).toEqual([
      ['P rays', expect.closeTo(3, 9)],
      ['S rays', expect.closeTo(1.5, 9)],
    ]);
  });

  it('show each component and the magnitude, and say when the grid is too coarse for P and S', () => {
    const titles = ['x component', 'y component', 'magnitude', 'P part', 'S part'];
    const fine = fieldFigure([waves(square(81), 60, [1, 0])], layoutOf(square(81)));
    expect(fine.panels.map(({ title }) => title)).toEqual(titles);
    expect(fine.panels.slice(0, 3).map(peakOf)).toEqual([0.8, 0.6, 1].map((size) => expect.closeTo(size, 6)));
    const coarse = [[waves(square(43), 60, [1, 0])], layoutOf(square(43))] as const;
    const { panels, notes } = fieldFigure(...coarse);
    expect(panels.map(({ title }) => title)).toEqual(titles.slice(0, 3));
    expect(notes).toEqual([
      'P and S cannot be separated: the grid has about 2.7 points to a wavelength along x, and needs 3.',
    ]);
    expect(() => fieldFigure(...coarse, { show: ['S'] })).toThrow(/cannot be separated.*Raise grid.points/);
  });
});

describe('traces', () => {
  const receivers = { points: [0, 10, 20, 30, 40].map((x) => [x, 0]), step: 0.5, samples: 5 };
  const traces = {
    shape: [5, 5],
    complex: false,
    values: Float64Array.from({ length: 25 }, (_, at) => [0, -1, 1, 0, 0][at % 5] * (1 + Math.floor(at / 5))),
  };

  it('swing about their receivers, with the positive lobes filled from the crossings', () => {
    const [{ areas }] = tracesFigure(
      traces,
      { axisNames, receivers },
      { wiggle: true, gain: { balance: true, factor: 0.5 } },
    ).panels;
    expect([...Array.from(areas![0].x).slice(4, 8), ...Array.from(areas![0].y).slice(4, 8)]).toEqual([
      10,
      16,
      10,
      NaN,
      0.75,
      1,
      1.5,
      NaN,
    ]);
  });

  it("take a gain in time, and keep the proportions of a system's components", () => {
    const system = joinComponents([traces, { ...traces, values: traces.values.map((value) => 0.75 * value) }]);
    const { panels } = tracesFigure(
      system,
      { axisNames, receivers, components: axisNames },
      { gain: { timePower: 2, balance: true } },
    );
    expect(panels.map(({ image }) => Array.from(image!.values).slice(6, 8))).toEqual(
      [
        [-0.2, 0.8],
        [-0.15, 0.6],
        [0.25, 1],
      ].map((pair) => pair.map((value) => expect.closeTo(value, 12))),
    );
  });
});

describe('layout', () => {
  /** The boxes of an SVG's texts, with each letter taken as 0.6 of the size wide. */
  function textBoxes(svg: string): { text: string; x: number[]; y: number[] }[] {
    const origins = [[0, 0]];
    return [...svg.matchAll(/<g transform="translate\((\S+) (\S+)\)">|<\/g>|<text([^>]*)>([^<]*)/g)].flatMap(
      ([tag, dx, dy, keys, text]) => {
        const [left, top] = origins.at(-1)!;
        if (tag === '</g>') origins.pop();
        else if (dx) origins.push([left + Number(dx), top + Number(dy)]);
        if (!text) return [];
        const read = (key: string): string | undefined => new RegExp(` ${key}="([^"]*)"`).exec(keys)?.[1];
        const size = Number(read('font-size') ?? 12);
        const length = 0.6 * size * text.length;
        const turned = /\((\S+) (\S+)\)/.exec(read('transform') ?? '');
        const [x, y] = [left + Number(turned?.[1] ?? read('x')), top + Number(turned?.[2] ?? read('y'))];
        if (turned) return [{ text, x: [x - 0.8 * size, x], y: [y - length / 2, y + length / 2] }];
        const start = x - length * { start: 0, middle: 0.5, end: 1 }[read('text-anchor') as 'end'];
        return [{ text, x: [start, start + length], y: [y - 0.8 * size, y] }];
      },
    );
  }

  it.each<Pick<Figure, 'size'>>([{}, { size: [700, 500] }, { size: [900] }])(
    'keeps long labels apart, with %j',
    (sized) => {
      const image = (scale: number) => ({
        values: [0, scale, 0, 0],
        shape: [2, 2],
        extent: { min: [-12_345, 0], max: [-12_340, 90] },
        label: 'the envelope of a long name',
      });
      const panels = [1, 3e-7, 45_678, 0.002].map((scale) => ({
        title: 'a title that is wider than its panel is',
        x: { label: 'x' },
        y: { label: 'depth' },
        image: image(scale),
        equalAspect: true,
      }));
      const svg = figureSvg({
        title: 'all',
        panels,
        notes: ['word '.repeat(60)],
        ...sized,
      });
      const boxes = textBoxes(svg);
      const meet = (a: number[], b: number[]): boolean => a[0] < b[1] && b[0] < a[1];
      expect(boxes.length).toBeGreaterThan(30);
      expect(
        boxes.flatMap((a, i) =>
          boxes.slice(0, i).flatMap((b) => (meet(a.x, b.x) && meet(a.y, b.y) ? [[a.text, b.text]] : [])),
        ),
      ).toEqual([]);
      const [, width, height] = /viewBox="0 0 (\S+) (\S+)"/.exec(svg)!.map(Number);
      expect(boxes.filter(({ x, y }) => x[0] < 0 || x[1] > width || y[0] < 0 || y[1] > height)).toEqual([]);
    },
  );
});

it('a report leads with a figure, keeps the colour of each method, and gives each cause of warnings once', () => {
  const rows = ['spectral', 'gbm'].flatMap((method) =>
    [1, 2, 4].map((value) => ({
      method,
      value,
      label: String(value),
      seconds: value,
      errors: { field: { max: value, l2: value, relative: value } },
      warnings: method === 'gbm' ? [{ code: 'spread', message: `Beams spread ${value} times.` }] : [],
    })),
  );
  const orders = ['spectral', 'gbm'].map((method) => ({ method, relative: 1 }));
  const report = convergenceReport({
    problem: {},
    key: 'k',
    reference: { name: 'fd', warnings: [] },
    rows,
    orders,
  } as Convergence);
  for (const { figure } of report.figures)
    expect(figure.panels[0].series!.map(({ colour }) => colour)).toEqual(['spectral', 'gbm'].map(methodColour));
  expect(report.warnings).toEqual(['gbm, k = 1: Beams spread 1 times. (Likewise for gbm, k = 2; gbm, k = 4.)']);
  expect(reportHtml(report).match(/<figure|<table|>Warnings/g)).toEqual([
    '<figure',
    '<table',
    '<table',
    '<figure',
    '>Warnings',
  ]);
});

describe('movies', () => {
  it('keep one scale, which a single bright frame does not set', async () => {
    const [grid, heights] = [square(9), [0, 50, 1.1, 1, 0.8]];
    const movie = await fieldMovie({
      record: { grid, axisNames, complex: false, times: [0, 1e-6, 2e-6, 3e-6, 4e-6], problem: {} },
      snapshot: (index) => sampled(grid, (x, y) => heights[index] * bell(x, y)),
    });
    const frames = await Promise.all(heights.map(async (_, index) => textsOf(await movie.frame(index))));
    expect(frames.map(([title]) => title)).toEqual(['0.0', '1.0', '2.0', '3.0', '4.0'].map((time) => `t = ${time} µs`));
    for (const texts of frames) expect(texts.slice(1)).toEqual(frames[0].slice(1));
    expect(frames[0].slice(-2)).toEqual(['2', 'u, clipped']);
  });

  const PROBLEM = `medium: { speed: { file: c.txt, spacing: 1 } }
initial: { amplitude: exp(-40*(x-0.6)^2), phase: 60*x, support: { min: [0], max: [1.2] } }
times: { from: 0, to: 0.6, count: 3 }
grid: { min: [0], max: [2], points: [201] }
`;
  const project = (): string => userFolder({ 'p.yaml': PROBLEM, 'c.txt': '1\n1.05\n1.1\n1.15\n' });
  const RUN = ['run', 'p.yaml', '--quiet', '--threads', '1', '--tolerance', '0.01'];

  it('are written as GIF and as PNG, in the size and at the pace that are asked for', () => {
    const folder = project();
    expect(frozenwave(folder, ...RUN, '--no-plot', '--movie', '--size', '401x203', '--fps', '5')).toMatchObject({
      status: 0,
      stderr: '',
    });
    const gif = fs.readFileSync(path.join(folder, 'out/movie.gif'));
    expect([gif.toString('latin1', 0, 6), gif.readUInt16LE(6), gif.readUInt16LE(8), gif.at(-1)]).toEqual([
      'GIF89a',
      401,
      203,
      0x3b,
    ]);
    const controls = ['21f904041400', '21f904051400'].map((block) => gif.toString('hex').split(block).length - 1);
    expect(controls).toEqual([1, 2]);

    fs.appendFileSync(path.join(folder, 'c.txt'), '1.2\n');
    const { stderr } = frozenwave(folder, 'plot', 'out', '--movie', 'png', '--size', '401x203', '--out', 'again');
    expect(stderr).toMatch(/^warning: the pictures leave out the medium.*"c.txt" has changed[^\n]*\n$/);
    const png = fs.readFileSync(path.join(folder, 'again/movie.png'));
    const chunks: { type: string; data: Buffer }[] = [];
    for (let at = 8, end; at < png.length; at = end + 4) {
      end = at + 8 + png.readUInt32BE(at);
      expect(png.readUInt32BE(end)).toBe(crc32(png.subarray(at + 4, end)));
      chunks.push({ type: png.toString('latin1', at + 4, at + 8), data: png.subarray(at + 8, end) });
    }
    expect(chunks.map(({ type }) => type).join(' ')).toBe('IHDR acTL fcTL IDAT fcTL fdAT fcTL fdAT IEND');
    expect(chunks.filter(({ type }) => type[0] === 'f').map(({ data }) => data.readUInt32BE(0))).toEqual([
      0, 1, 2, 3, 4,
    ]);
    expect(inflateSync(chunks[7].data.subarray(4))).toHaveLength(203 * (1 + 4 * 401));
  });

  it.each([
    [['--movie', '--set', 'times=[1]'], /--movie: needs two snapshots/],
    [['--zoom', 'x=5:6'], /--zoom: lies outside the result, whose x runs from 0 to 2/],
    [['--zoom', '0:1'], /--zoom: cannot read "0:1". Write it like/],
    [['--limits', '1,-1'], /--limits: runs from 1 to -1/],
    [['--show', 'P'], /--show: is for systems/],
  ])('refuse %j before the solve', (flags, message) => {
    const folder = project();
    expect(frozenwave(folder, ...RUN, ...flags)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
    expect(fs.existsSync(path.join(folder, 'out'))).toBe(false);
  });
});
