import { SERIES_COLOURS } from './colours.js';
import type { Scale } from './scale.js';
import { element, rounded } from './svg.js';
import type { Area, Series } from './types.js';

type Point = readonly [x: number, y: number];

export const colourOf = (series: Series, index: number): string =>
  series.colour ?? SERIES_COLOURS[index % SERIES_COLOURS.length];

/** The unbroken runs of a series, in pixels. Of the points in one column, the extremes and the ends stand for all. */
function runsOf({ x, y }: Series | Area, [across, down]: readonly Scale[], columnWidth: number): Point[][] {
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

const at = (point: Point): string => point.map(rounded).join(' ');
const pathOf = (runs: readonly Point[][], end = ''): string =>
  runs.map((run) => `M${run.map(at).join('L')}${end}`).join('');

/** The distances of each marker's corners from its centre, evenly round it from the angle `first`, in turns. */
const MARKERS: Record<NonNullable<Series['marker']>, { radii: number[]; first: number }> = {
  circle: { radii: Array<number>(12).fill(4), first: 0 },
  square: { radii: [5, 5, 5, 5], first: 1 / 8 },
  diamond: { radii: [5, 5, 5, 5], first: 0 },
  triangle: { radii: [5, 5, 5], first: 1 / 4 },
  star: { radii: [8, 3.4, 8, 3.4, 8, 3.4, 8, 3.4, 8, 3.4], first: -1 / 4 },
};

const FEW_MARKERS = 24;

/** Many markers are drawn smaller, and one that would touch the one before it is left out. */
function drawMarkers(points: readonly Point[], marker: Series['marker'], colour: string): string {
  const { radii, first } = MARKERS[marker ?? 'circle'];
  const size = points.length > FEW_MARKERS ? 0.6 : 1;
  const apart: Point[] = [];
  for (const point of points) {
    const [x, y] = apart.at(-1) ?? [Infinity, 0];
    if (points.length <= FEW_MARKERS || Math.hypot(point[0] - x, point[1] - y) > 2.2 * size * radii[0])
      apart.push(point);
  }
  const outlines = apart.map(([x, y]) =>
    radii.map((radius, corner): Point => {
      const angle = 2 * Math.PI * (first + corner / radii.length);
      return [x + size * radius * Math.cos(angle), y + size * radius * Math.sin(angle)];
    }),
  );
  return element('path', { d: pathOf(outlines, 'Z'), fill: colour, stroke: '#fff', 'stroke-width': 0.5 });
}

const STROKES: Partial<Record<string, Record<string, number | string>>> = {
  faint: { 'stroke-width': 0.7, 'stroke-opacity': 0.7 },
  dashed: { 'stroke-dasharray': '6 4' },
};

/** Runs of points in pixels. */
export function drawRuns(runs: readonly Point[][], { style = 'line', marker }: Series, colour: string): string {
  const dots = (style.includes('points') ? runs : runs.filter((run) => run.length === 1)).flat();
  const stroke = { fill: 'none', stroke: colour, 'stroke-linejoin': 'round', 'stroke-width': 1.4, ...STROKES[style] };
  const line = style === 'points' || runs.length === 0 ? '' : element('path', { d: pathOf(runs), ...stroke });
  return line + (dots.length === 0 ? '' : drawMarkers(dots, marker, colour));
}

export function drawSeries(list: readonly Series[], scales: readonly Scale[]): string {
  const draw = (series: Series, index: number): string =>
    drawRuns(runsOf(series, scales, series.style?.includes('points') ? 0 : 0.5), series, colourOf(series, index));
  return list.map(draw).join('');
}

export function drawAreas(areas: readonly Area[], scales: readonly Scale[]): string {
  return areas.map((area) => element('path', { d: pathOf(runsOf(area, scales, 0), 'Z'), fill: area.colour })).join('');
}
