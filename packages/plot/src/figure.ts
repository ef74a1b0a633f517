import { backdropKey } from './backdrop.js';
import { drawNotes, inRows, legendEntries } from './legend.js';
import { drawPanel, type PanelRoom } from './panel.js';
import {
  CSS_DPI,
  DEFAULT_DPI,
  type Drawing,
  element,
  evenPixels,
  FONT_SIZE,
  INK,
  moved,
  text,
  textWidth,
} from './svg.js';
import type { Figure, Panel } from './types.js';

/** Round the figure, and between its columns and its rows. Columns stand well apart, so that each label has one owner. */
const [BORDER, COLUMN_GAP, ROW_GAP] = [12, 26, 8];
const TITLE_SIZE = 15;
const SMALLEST_FRAME = 60;

interface Sheet extends Drawing {
  /** What is not taken by the frames, across and down. */
  readonly overhead: readonly number[];
  readonly envelopes: readonly (boolean | undefined)[];
}

const sum = (lengths: readonly number[]): number => lengths.reduce((total, length) => total + length, 0);

/** Where each of these lengths starts when they are laid end to end with gaps, and then where they end. */
function starts(lengths: readonly number[], first: number, gap: number): number[] {
  return lengths.reduce((places, length, index) => [...places, places[index] + length + gap], [first]);
}

/** One legend for the figure, if several panels have one and no label means two things. */
function commonLegend(panels: readonly Panel[]): Drawing[] | undefined {
  const legends = panels.map(({ series }) => [...legendEntries(series)]).filter((entries) => entries.length > 0);
  const common = new Map(legends.flat());
  const agree = legends.flat().every(([label, { svg }]) => common.get(label)?.svg === svg);
  return agree && (legends.length > 1 || panels.length === 1) ? [...common.values()] : undefined;
}

function drawSheet(
  { title = '', panels, notes = [] }: Figure,
  columns: number,
  room: Omit<PanelRoom, 'legend'>,
): Sheet {
  const legend = commonLegend(panels);
  const drawings = panels
    .map((panel) => drawPanel(panel, { ...room, legend: !legend }))
    .map((drawing, index, all) => {
      const shared = (index + 1) % columns > 0 && all.at(index + 1)?.bar?.meaning === drawing.bar?.meaning;
      return shared ? { ...drawing, bar: undefined } : drawing;
    });
  type Measure = (drawing: (typeof drawings)[number]) => number;
  const greatest = (count: number, place: (index: number) => number, measure: Measure): number[] =>
    Array.from({ length: count }, (_, line) =>
      Math.max(0, ...drawings.filter((_one, i) => place(i) === line).map(measure)),
    );
  const byColumn = (measure: Measure): number[] => greatest(columns, (index) => index % columns, measure);
  const byRow = (measure: Measure): number[] =>
    greatest(Math.ceil(panels.length / columns), (index) => Math.floor(index / columns), measure);

  const lefts = byColumn(({ margin }) => margin.left);
  const widths = byColumn(({ frame, margin, bar }) => frame.width + Math.max(margin.right, bar?.width ?? 0));
  const tops = byRow(({ margin }) => margin.top);
  const heights = byRow(({ frame, margin }) => frame.height + margin.bottom).map((height, row) => tops[row] + height);
  const xs = starts(
    widths.map((width, column) => lefts[column] + width),
    BORDER,
    COLUMN_GAP,
  );
  const ys = starts(heights, title ? 30 : 4, ROW_GAP);
  const right = Math.max(xs[columns] - COLUMN_GAP, textWidth(title, TITLE_SIZE) + BORDER);

  const media = new Map(panels.flatMap(({ backdrop }) => (backdrop ? [[backdrop.label, backdrop]] : [])));
  const indent = 2 * BORDER;
  const keys = inRows([...[...media.values()].map(backdropKey), ...(legend ?? [])], right - indent);
  const footnotes = drawNotes(notes, right - indent);
  const foot = ys[heights.length] - ROW_GAP;
  const width = evenPixels(Math.max(right, indent + keys.width) + BORDER);
  const height = evenPixels(foot + keys.height + footnotes.height + ROW_GAP);

  const placed = drawings.map(({ svg, frame, bar }, index) => {
    const [column, row] = [index % columns, Math.floor(index / columns)];
    return moved(xs[column] + lefts[column], ys[row] + tops[row], svg + moved(frame.width, 0, bar?.svg ?? ''));
  });
  const svg = [
    text(title, width / 2, 23, { 'font-size': TITLE_SIZE }),
    ...placed,
    moved(indent, foot, keys.svg),
    moved(indent, foot + keys.height, footnotes.svg),
  ].join('');
  const overhead = [
    width - sum(byColumn(({ frame }) => frame.width)),
    height - sum(byRow(({ frame }) => frame.height)),
  ];
  return { width, height, svg, overhead, envelopes: drawings.map(({ envelope }) => envelope) };
}

/** The PNG's pixels for each of the SVG's: the `zoom` for `svgToPng`. */
export function pngZoom({ size, dpi = DEFAULT_DPI }: Pick<Figure, 'size' | 'dpi'>): number {
  return size ? 1 : dpi / CSS_DPI;
}

/** About what a panel's labels take, across and down, and the least frame that is worth a column of its own. */
const [LABEL_ROOM, USEFUL_FRAME] = [[150, 80], 130];

/** Up to three, or those that suit the size that is asked for. */
function columnsOf({ panels: { length: count }, columns, size, dpi = DEFAULT_DPI }: Figure): number {
  const usual = Math.max(1, Math.min(columns ?? (count === 4 ? 2 : 3), count));
  if (columns !== undefined || !size) return usual;
  const [width, height] = [size[0], size[1] ?? NaN].map((pixels) => (pixels * CSS_DPI) / dpi);
  if (!height) return Math.max(1, Math.min(usual, Math.floor(width / (LABEL_ROOM[0] + USEFUL_FRAME))));
  const frames = Array.from({ length: count }, (_, fewer) =>
    Math.min(width / (fewer + 1) - LABEL_ROOM[0], height / Math.ceil(count / (fewer + 1)) - LABEL_ROOM[1]),
  );
  return 1 + Math.max(0, frames.indexOf(Math.max(...frames)));
}

/** The figure's SVG, and for each panel whether its wave gave way to the envelope. */
export function drawFigure(figure: Figure): Pick<Sheet, 'svg' | 'envelopes'> {
  const { title, panels, size, dpi = DEFAULT_DPI } = figure;
  const columns = columnsOf(figure);
  const { panelWidth = [620, 420, 340][Math.min(columns, 3) - 1], panelHeight = Math.min(420, 0.8 * panelWidth) } =
    figure;
  const density = dpi / CSS_DPI;
  let sheet = drawSheet(figure, columns, { width: panelWidth, height: panelHeight, density });
  let [outer, view] = [
    [sheet.width, sheet.height],
    [sheet.width, sheet.height],
  ];
  if (size) {
    const fitted = (pixels: number, axis: number, count: number): number =>
      Math.max(SMALLEST_FRAME, (pixels / density - sheet.overhead[axis] - BORDER) / count);
    const width = fitted(size[0], 0, columns);
    const free = panels.every(({ equalAspect }) => equalAspect) ? Infinity : (panelHeight * width) / panelWidth;
    const height = size[1] === undefined ? free : fitted(size[1], 1, Math.ceil(panels.length / columns));
    sheet = drawSheet(figure, columns, { width, height, density });
    // Labels that do not fit even round the smallest frames shrink with the rest.
    const scale = Math.min(density, size[0] / sheet.width, (size[1] ?? Infinity) / sheet.height);
    outer = [size[0], size[1] ?? Math.ceil(scale * sheet.height)];
    view = outer.map((pixels) => pixels / scale);
  }
  const attributes = {
    xmlns: 'http://www.w3.org/2000/svg',
    width: outer[0],
    height: outer[1],
    viewBox: `0 0 ${view.join(' ')}`,
    role: 'img',
    'aria-label': title || panels.map((panel) => panel.title ?? panel.y.label).join('; '),
    'font-family': 'DejaVu Sans, Verdana, sans-serif',
    'font-size': FONT_SIZE,
    fill: INK,
  };
  const paper = element('rect', { width: Math.ceil(view[0]), height: Math.ceil(view[1]), fill: '#fff' });
  const centred = moved((view[0] - sheet.width) / 2, (view[1] - sheet.height) / 2, sheet.svg);
  return { svg: element('svg', attributes, paper + centred), envelopes: sheet.envelopes };
}

/** The figure as an SVG that needs nothing else. It has no ids and no styles, so a page can hold many. */
export function figureSvg(figure: Figure): string {
  return drawFigure(figure).svg;
}
