import { drawImage } from './image.js';
import { makeScale, rangeOf, type Scale, widened } from './scale.js';
import { drawLegend, drawSeries } from './series.js';
import { type Drawing, element, evenPixels, INK, moved, text, textWidth, uprightText } from './svg.js';
import type { Panel, Range } from './types.js';

/** A panel is never more than this many times as wide as high, or as high as wide. */
const MOST_OBLONG = 4;

/** A drawn panel, with the room to the left of its frame, by which panels line up. */
interface PanelDrawing extends Drawing {
  readonly left: number;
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

function frameSize({ equalAspect }: Panel, [x, y]: readonly Range[], width: number, height: number): number[] {
  if (!equalAspect) return [width, height];
  const aspect = Math.min(MOST_OBLONG, Math.max(1 / MOST_OBLONG, (x[1] - x[0]) / (y[1] - y[0])));
  // A wide panel may outgrow its room by half, so that it does not get too low.
  const across = Math.min(height * aspect, Math.max(width, Math.min(1.5 * width, 0.6 * height * aspect)));
  return [across, across / aspect];
}

/** Lines through the ticks: they `reach` inward from the frame's left and lower sides. */
function tickLines([across, down]: readonly Scale[], height: number, reach: readonly number[], stroke: string): string {
  const upright = across.ticks.map(({ position }) => `M${position.toFixed(1)} ${height}v${-reach[1]}`);
  const level = down.ticks.map(({ position }) => `M0 ${position.toFixed(1)}h${reach[0]}`);
  return element('path', { d: [...upright, ...level].join(''), stroke });
}

export function drawPanel(panel: Panel, roomWidth: number, roomHeight: number): PanelDrawing {
  const ranges = [axisRange(panel, 'x'), axisRange(panel, 'y')];
  const [width, height] = frameSize(panel, ranges, roomWidth, roomHeight).map(evenPixels);
  const scales = [makeScale(panel.x, ranges[0], width, false), makeScale(panel.y, ranges[1], height, true)];
  const image = panel.image && drawImage(panel.image, scales);
  const legend = drawLegend(panel.series ?? [], width);
  const overhang = Math.max(0, textWidth(panel.title ?? '', 13) - width) / 2;
  const labelRoom = 30 + Math.max(0, ...scales[1].ticks.map(({ label }) => textWidth(label)));
  const [left, top] = [evenPixels(Math.max(labelRoom, overhang)), 24];

  const series = drawSeries(panel.series ?? [], scales);
  const parts = [
    text(panel.title ?? '', width / 2, -10, { 'font-size': 13 }),
    image?.svg ?? tickLines(scales, height, [width, height], '#e8e8e8'),
    series && element('svg', { width, height }, series),
    element('rect', { width, height, fill: 'none', stroke: INK }),
    tickLines(scales, height, [-4, -4], INK),
    ...scales[0].ticks.map(({ label, position }) => text(label, position, height + 18)),
    ...scales[1].ticks.map(({ label, position }) => text(label, -7, position + 4, { 'text-anchor': 'end' })),
    text(panel.x.label, width / 2, height + 36),
    uprightText(panel.y.label, 12 - labelRoom, height / 2),
    moved(width, 0, image?.bar.svg ?? ''),
    moved(0, height + 44, legend.svg),
  ];
  return {
    left,
    width: left + width + Math.max(image?.bar.width ?? 16, overhang),
    height: top + height + 44 + legend.height,
    svg: moved(left, top, parts.join('')),
  };
}
