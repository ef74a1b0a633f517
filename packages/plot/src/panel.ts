import { drawBackdrop } from './backdrop.js';
import { type ColourBar, drawImage } from './image.js';
import { inRows, legendEntries } from './legend.js';
import { largestOf, makeScale, rangeOf, type Scale, widened } from './scale.js';
import { drawAreas, drawSeries } from './series.js';
import { element, evenPixels, INK, moved, text, textWidth, uprightText } from './svg.js';
import type { Panel, Range } from './types.js';

/** A panel is never more than this many times as wide as high, or as high as wide. */
const MOST_OBLONG = 4;
const TITLE_SIZE = 13;
/** Above the frame, and below it. */
const [TOP, BOTTOM] = [26, 44];

export interface PanelRoom {
  /** For the frame. */
  readonly width: number;
  readonly height: number;
  /** Image pixels to a CSS pixel. */
  readonly density: number;
  /** Whether the panel has a legend of its own. */
  readonly legend: boolean;
}

/** A panel's markup has its origin at the top left of the frame. The colour bar is apart, since neighbours may share one. */
export interface PanelDrawing {
  readonly svg: string;
  readonly frame: { readonly width: number; readonly height: number };
  /** What the labels take on each side of the frame. */
  readonly margin: Readonly<Record<'left' | 'right' | 'top' | 'bottom', number>>;
  readonly bar?: ColourBar;
  readonly envelope?: boolean;
}

function axisRange(panel: Panel, name: 'x' | 'y'): Range {
  const { range, log } = panel[name];
  const axis = name === 'x' ? 0 : 1;
  if (range) return widened(range, 0, log);
  if (panel.image) return widened([panel.image.extent.min[axis], panel.image.extent.max[axis]], 0);
  const series = panel.series ?? [];
  const padded = name === (panel.y.reversed ? 'x' : 'y') || series.some(({ style }) => style?.includes('points'));
  return widened(
    rangeOf(
      series.map((one) => one[name]),
      log,
    ) ?? [1, 1],
    padded ? 0.05 : 0,
    log,
  );
}

function frameSize({ equalAspect }: Panel, [x, y]: readonly Range[], { width, height }: PanelRoom): number[] {
  if (!equalAspect) return [width, height];
  const aspect = Math.min(MOST_OBLONG, Math.max(1 / MOST_OBLONG, (x[1] - x[0]) / (y[1] - y[0])));
  const across = Math.min(height * aspect, width);
  return [across, across / aspect];
}

/** Lines through the ticks: they `reach` inward from the frame's left and lower sides. */
function tickLines([across, down]: readonly Scale[], height: number, reach: readonly number[], stroke: string): string {
  const upright = across.ticks.map(({ position }) => `M${position.toFixed(1)} ${height}v${-reach[1]}`);
  const level = down.ticks.map(({ position }) => `M0 ${position.toFixed(1)}h${reach[0]}`);
  return element('path', { d: [...upright, ...level].join(''), stroke });
}

export function drawPanel(panel: Panel, room: PanelRoom): PanelDrawing {
  const { title = '', backdrop } = panel;
  const ranges = [axisRange(panel, 'x'), axisRange(panel, 'y')];
  const [width, height] = frameSize(panel, ranges, room).map((length) => Math.max(2, evenPixels(length)));
  // The two axes of a map count in one unit.
  const size = panel.equalAspect ? Math.max(...ranges.map(largestOf)) : undefined;
  const scales = [makeScale(panel.x, ranges[0], width, false, size), makeScale(panel.y, ranges[1], height, true, size)];
  const [across, down] = scales;
  const image = panel.image && drawImage(panel.image, scales, room.density);
  const legend = inRows(room.legend ? legendEntries(panel.series).values() : [], width);
  const overhang = Math.max(
    (Math.max(textWidth(title, TITLE_SIZE), textWidth(across.caption)) - width) / 2,
    ...across.ticks.map(({ label, position }) => textWidth(label) / 2 - Math.min(position, width - position)),
  );
  const labelRoom = 30 + Math.max(0, ...down.ticks.map(({ label }) => textWidth(label)));

  const clipped = (marks: string): string => marks && element('svg', { width, height }, marks);
  const parts = [
    text(title, width / 2, -11, { 'font-size': TITLE_SIZE }),
    backdrop ? drawBackdrop(backdrop, scales, room.density) : '',
    image?.svg ?? (backdrop ? '' : tickLines(scales, height, [width, height], '#e8e8e8')),
    clipped(drawAreas(panel.areas ?? [], scales)),
    element('rect', { width, height, fill: 'none', stroke: INK }),
    clipped(drawSeries(panel.series ?? [], scales)),
    tickLines(scales, height, [-4, -4], INK),
    ...across.ticks.map(({ label, position }) => text(label, position, height + 19)),
    ...down.ticks.map(({ label, position }) => text(label, -7, position + 4, { 'text-anchor': 'end' })),
    text(across.caption, width / 2, height + 37),
    uprightText(down.caption, 12 - labelRoom, height / 2, height + 16),
    moved(0, height + BOTTOM, legend.svg),
  ];
  const margin = {
    left: evenPixels(Math.max(labelRoom, overhang)),
    right: Math.max(0, overhang, legend.width - width),
    top: title ? TOP : 10,
    bottom: BOTTOM + legend.height,
  };
  return { svg: parts.join(''), frame: { width, height }, margin, bar: image?.bar, envelope: image?.envelope };
}
