import { convertIndexedToRgb, decode } from 'fast-png';
import { describe, expect, it } from 'vitest';
import { type Grid, gridPoints, type NumberArray, pointAt } from '@frozenwave/core';
import {
  fieldFigure,
  fieldPanels,
  type Figure,
  figureSvg,
  modelPanels,
  snapshotsToDraw,
  tracesFigure,
} from './index.js';
import { LANCZOS, resampleWave } from './resample.js';
import { makeScale } from './scale.js';

function sampled(grid: Grid, f: (...x: number[]) => number): NumberArray {
  const points = gridPoints(grid);
  const values = Float64Array.from({ length: points.count }, (_, index) => f(...pointAt(points, index)));
  return { shape: grid.points, complex: false, values };
}

const textsOf = (figure: Figure): string[] =>
  [...figureSvg(figure).matchAll(/>([^<]+)<\/text>/g)].map(([, text]) => text);

/** Where the first image of a figure is darkest, as shares of its width and height from the top left. */
function darkestSpot(figure: Figure): number[] {
  const png = decode(Buffer.from(/base64,([^"]+)/.exec(figureSvg(figure))![1], 'base64'));
  const rgb = convertIndexedToRgb(png);
  const darkness = Array.from(
    { length: png.width * png.height },
    (_, i) => rgb[4 * i + 3] * (765 - rgb[4 * i] - rgb[4 * i + 1] - rgb[4 * i + 2]),
  );
  const most = darkness.reduce((a, b) => Math.max(a, b));
  const spots = darkness.flatMap((value, i) => (value === most ? [i] : []));
  const mean = (place: (i: number) => number): number =>
    spots.reduce((sum, i) => sum + place(i) + 0.5, 0) / spots.length;
  return [mean((i) => i % png.width) / png.width, mean((i) => Math.floor(i / png.width)) / png.height];
}

describe('images', () => {
  const bump = (x: number, y: number): number => Math.exp(-20 * ((x - 1.5) ** 2 + (y - 0.2) ** 2));

  it.each([
    ['y', 41, 0.8],
    ['z', 41, 0.2],
    ['z', 1201, 0.2],
  ])('put a bump in its place, with %s on %i points', (name, count, down) => {
    const grid = { min: [0, 0], max: [2, 1], points: [count, 101] };
    const spot = darkestSpot({
      panels: fieldPanels(sampled(grid, bump), { grid, axisNames: ['x', name] }, { part: 'modulus' }),
    });
    expect(spot[0]).toBeCloseTo(0.75, 2);
    expect(spot[1]).toBeCloseTo(down, 2);
  });

  const reduced = (period: number) => {
    const values = Float64Array.from({ length: 4000 }, (_, i) => Math.cos((2 * Math.PI * i) / period));
    const pixels = [
      { count: 360, first: 200, step: 10 },
      { count: 1, first: 0, step: 0 },
    ];
    return resampleWave({ values, shape: [4000, 1] }, pixels, [LANCZOS, LANCZOS]);
  };

  it('keep a wave that the pixels resolve', () => {
    const { values, envelope } = reduced(90);
    expect(envelope).toBe(false);
    values.forEach((value, pixel) =>
      expect(Math.abs(value - Math.cos((2 * Math.PI * (200 + 10 * pixel)) / 90))).toBeLessThan(0.02),
    );
  });

  it.each([3.3, 9.7, 10.4, 19])('show the flat envelope, and no fringes, of a wave of %f samples', (period) => {
    const { values, envelope } = reduced(period);
    expect(envelope).toBe(true);
    for (const value of values) expect(Math.abs(value - 1)).toBeLessThan(0.01);
  });

  it('slice a 3-D field through its peak, and draw a grid that is one plane as one image', () => {
    const f = (x: number, y: number, z: number): number => bump(x, y) * Math.exp(-((z - 3) ** 2));
    const axisNames = ['x', 'y', 'z'];
    const grid = { min: [0, 0, 0], max: [2, 1, 4], points: [9, 6, 5] };
    const panels = fieldPanels(sampled(grid, f), { grid, axisNames });
    expect(panels.map(({ title, x, y }) => [title, x.label, y.label])).toEqual([
      ['z = 3', 'x', 'y'],
      ['y = 0.2', 'x', 'z'],
      ['x = 1.5', 'y', 'z'],
    ]);
    const plane = { min: [0, 0.2, 0], max: [2, 0.2, 4], points: [9, 1, 5] };
    const [only, ...more] = fieldPanels(sampled(plane, f), { grid: plane, axisNames });
    expect(more).toEqual([]);
    Array.from(only.image!.values).forEach((value, i) => expect(value).toBeCloseTo(panels[1].image!.values[i], 14));
  });
});

describe('figures', () => {
  it("keep the user's text as text", () => {
    const label = '</text><script>"\u0007';
    const svg = figureSvg({
      title: label,
      panels: [{ title: label, x: { label }, y: { label }, series: [{ x: [1], y: [1], label, colour: label }] }],
    });
    expect(svg).not.toContain('<script');
    expect(svg).not.toContain('\u0007');
  });

  it.each([[[1]], [[7]], [[1, 1]], [[4, 3]], [[2, 2, 2]]])('draw silence on %j points', (points) => {
    const grid = { min: points.map(() => 1), max: points.map((count) => count), points };
    const layout = { grid, axisNames: ['x', 'y', 'z'].slice(0, points.length) };
    const field = sampled(grid, () => 0);
    for (const figure of [
      fieldFigure([{ ...field, index: 0, time: 0 }], layout),
      { panels: modelPanels(field.values, layout, 'speed') },
    ])
      expect(figureSvg(figure).replace(/base64,[^"]+/g, '')).not.toMatch(/NaN|Infinity|undefined/);
  });

  it('keep the spikes of a long curve, and leave gaps where a log axis has no place', () => {
    const x = Float64Array.from({ length: 100_000 }, (_, i) => i);
    const y = x.map((i) => (i === 54_321 ? 100 : i === 70_000 ? 0 : 1));
    const svg = figureSvg({
      panels: [{ x: { label: 'x' }, y: { label: 'y', log: true, range: [1, 100] }, series: [{ x, y }] }],
    });
    const path = /<svg width[^>]*><path d="([^"]+)"/.exec(svg)![1];
    expect(path.match(/M/g)).toHaveLength(2);
    expect(path.match(/ 0L/g)).toHaveLength(1);
    expect(path.length).toBeLessThan(60_000);
  });

  it('label log axes by decades, and small numbers by their exponent', () => {
    const labels = (log: boolean, low: number, high: number): string[] =>
      makeScale({ log }, [low, high], 250, true).ticks.map(({ label }) => label);
    expect(labels(true, 5e-6, 2e-3)).toEqual(['10⁻⁵', '10⁻⁴', '10⁻³']);
    expect(labels(true, 0.9, 6)).toEqual(['1', '2', '5']);
    expect(labels(false, -1e-9, 1e-9)).toEqual(['−1', '−0.5', '0', '0.5', '1']);
    expect(makeScale({ label: 'u' }, [-1e-9, 1e-9], 250, true).caption).toBe('u (×10⁻⁹)');
  });

  it('place a gather along its line, or by number if the receivers are uneven', () => {
    const gather = (depths: number[]): Figure =>
      tracesFigure(
        { shape: [5, 3], complex: false, values: new Float64Array(15).fill(1) },
        { axisNames: ['x', 'z'], receivers: { points: depths.map((z) => [7, z]), step: 0.5, samples: 3 } },
      );
    expect(textsOf(gather([50, 40, 30, 20, 10]))).toContain('receiver z');
    expect(textsOf(gather([10, 20, 45, 40, 50]))).toContain('receiver number');
  });

  it('leave out a long silence before the arrivals of a few traces', () => {
    const startOf = (onset: number): number => {
      const values = new Float64Array(2000).fill(1, 990, 1000).fill(1e-6, 1000 + onset);
      const receivers = { points: [[0], [1]], step: 0.5, samples: 1000 };
      const { panels } = tracesFigure({ shape: [2, 1000], complex: false, values }, { axisNames: ['x'], receivers });
      return panels[0].series![0].x[0];
    };
    expect([startOf(500), startOf(920), startOf(1000)]).toEqual([0, 450, 493.5]);
  });

  it('choose snapshots from the first to the last', () => {
    const grid = { min: [0, 0], max: [1, 1], points: [9, 9] };
    expect(snapshotsToDraw({ grid, times: Array.from({ length: 101 }, (_, i) => i) })).toEqual([
      0, 20, 40, 60, 80, 100,
    ]);
    expect(snapshotsToDraw({ times: [] })).toEqual([]);
  });
});
