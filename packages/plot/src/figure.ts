import { drawPanel } from './panel.js';
import { element, evenPixels, FONT_SIZE, INK, moved, text, textWidth } from './svg.js';
import type { Figure } from './types.js';

const GAP = 14;
const TITLE_SIZE = 15;

/** Where each of these lengths starts when they are laid end to end with gaps, and then where they end. */
function starts(lengths: readonly number[], first: number): number[] {
  return lengths.reduce((places, length, index) => [...places, places[index] + length + GAP], [first]);
}

/** The figure as an SVG that needs nothing else. It has no ids and no styles, so a page can hold many. */
export function figureSvg({ title = '', panels, ...layout }: Figure): string {
  const columns = Math.max(1, Math.min(layout.columns ?? (panels.length === 4 ? 2 : 3), panels.length));
  const { panelWidth = [620, 420, 340][Math.min(columns, 3) - 1], panelHeight = Math.min(420, 0.8 * panelWidth) } =
    layout;
  const drawings = panels.map((panel) => drawPanel(panel, panelWidth, panelHeight));

  const inColumn = (column: number): typeof drawings => drawings.filter((_, index) => index % columns === column);
  const lefts = Array.from({ length: columns }, (_, column) =>
    Math.max(0, ...inColumn(column).map(({ left }) => left)),
  );
  const widths = lefts.map(
    (room, column) => room + Math.max(0, ...inColumn(column).map(({ width, left }) => width - left)),
  );
  const heights = Array.from({ length: Math.ceil(panels.length / columns) }, (_, row) =>
    Math.max(...drawings.slice(row * columns, (row + 1) * columns).map(({ height }) => height)),
  );
  const [xs, ys] = [starts(widths, GAP), starts(heights, title ? 32 : 6)];
  const width = evenPixels(Math.max(xs[columns], textWidth(title, TITLE_SIZE) + 2 * GAP));
  const height = evenPixels(ys[heights.length]);

  const placed = drawings.map(({ svg, left }, index) =>
    moved(xs[index % columns] + lefts[index % columns] - left, ys[Math.floor(index / columns)], svg),
  );
  return element(
    'svg',
    {
      xmlns: 'http://www.w3.org/2000/svg',
      width,
      height,
      viewBox: `0 0 ${width} ${height}`,
      role: 'img',
      'aria-label': title || panels.map((panel) => panel.title ?? panel.y.label).join('; '),
      'font-family': 'DejaVu Sans, Verdana, sans-serif',
      'font-size': FONT_SIZE,
      fill: INK,
    },
    element('rect', { width, height, fill: '#fff' }) +
      text(title, width / 2, 24, { 'font-size': TITLE_SIZE }) +
      placed.join(''),
  );
}
