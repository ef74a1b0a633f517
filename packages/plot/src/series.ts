import type { Scale } from './scale.js';
import { type Drawing, element, moved, rounded, text, textWidth } from './svg.js';
import type { Series } from './types.js';

/** Okabe and Ito's colours. */
const SCHEME = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000', '#888888'];
const LEGEND_ROW = 18;

type Point = readonly [x: number, y: number];

const colourOf = (series: Series, index: number): string => series.colour ?? SCHEME[index % SCHEME.length];

/** The unbroken runs of a series, in pixels. Of the points in one column, the extremes and the ends stand for all. */
function runsOf({ x, y }: Series, [across, down]: readonly Scale[], columnWidth: number): Point[][] {
  const runs: Point[][] = [[]];
  let column: Point[] = [];
  const flush = (): void => {
    const heights = column.map((point) => point[1]);
    const extremes = [Math.min, Math.max].map((pick) =>
      heights.indexOf(heights.reduce((a, b) => pick(a, b), heights[0])),
    );
    runs
      .at(-1)
      ?.push(...column.filter((_, index) => index === 0 || index === column.length - 1 || extremes.includes(index)));
    column = [];
  };
  for (let i = 0; i < x.length; i++) {
    const point: Point = [across.position(x[i]), down.position(y[i])];
    const gap = Number.isNaN(point[0] + point[1]);
    if (column.length > 0 && (gap || !(Math.abs(point[0] - column[0][0]) < columnWidth))) flush();
    if (!gap) column.push(point);
    else if (runs.at(-1)?.length) runs.push([]);
  }
  flush();
  return runs.filter((run) => run.length > 0);
}

function drawRuns(runs: readonly Point[][], style: Series['style'], colour: string): string {
  const marked = style === 'points' || style === 'line-points';
  const dots = marked ? runs.flat() : runs.filter((run) => run.length === 1).flat();
  const at = (point: Point): string => point.map(rounded).join(' ');
  const stroke = { fill: 'none', stroke: colour, 'stroke-linejoin': 'round' };
  const line = element('path', {
    d: runs.map((run) => `M${run.map(at).join('L')}`).join(''),
    ...stroke,
    'stroke-width': style === 'faint' ? 0.7 : 1.4,
    'stroke-opacity': style === 'faint' ? 0.6 : undefined,
    'stroke-dasharray': style === 'dashed' ? '6 4' : undefined,
  });
  const marks = element('path', {
    d: dots.map((point) => `M${at(point)}h0.01`).join(''),
    ...stroke,
    'stroke-linecap': 'round',
    'stroke-width': dots.length > 200 ? 3 : 7,
  });
  return (style === 'points' || runs.length === 0 ? '' : line) + (dots.length === 0 ? '' : marks);
}

export function drawSeries(list: readonly Series[], scales: readonly Scale[]): string {
  const draw = (series: Series, index: number): string =>
    drawRuns(runsOf(series, scales, series.style?.includes('points') ? 0 : 0.5), series.style, colourOf(series, index));
  return list.map(draw).join('');
}

/** The labelled series, in rows no wider than `width`. */
export function drawLegend(list: readonly Series[], width: number): Drawing {
  let [x, y, svg] = [0, 0, ''];
  for (const [index, series] of list.entries()) {
    if (series.label === undefined) continue;
    const length = 30 + textWidth(series.label);
    if (x > 0 && x + length > width) [x, y] = [0, y + LEGEND_ROW];
    const sample = (series.style === 'points' ? [12] : [2, 22]).map((at): Point => [at, 9]);
    const label = text(series.label, 30, 13, { 'text-anchor': 'start' });
    svg += moved(x, y, drawRuns([sample], series.style, colourOf(series, index)) + label);
    x += length + 14;
  }
  return { width, height: svg === '' ? 0 : y + LEGEND_ROW, svg };
}
