import {
  type Box,
  boxSides,
  InputError,
  type NumberArray,
  product,
  type RunRecord,
  type Snapshot,
} from '@frozenwave/core';
import { FieldPainter, peaksOf } from './field-painter.js';
import type { PictureLayout, PictureOptions } from './options.js';
import { freeAxes, joinTitles, type Layout } from './slices.js';
import type { Figure, Panel } from './types.js';
import { showValue } from './units.js';

export interface FieldStyle extends PictureOptions {
  readonly title?: string;
  /** The field's name; `u` by default. */
  readonly label?: string;
  /** The grid point through which a 3-D field is sliced; its peak by default. */
  readonly through?: readonly number[];
}

/** A line in 1-D, an image in 2-D, and three slices in 3-D; for a system, those of each quantity. */
export function fieldPanels(field: NumberArray, layout: Layout, style: FieldStyle = {}): Panel[] {
  const painter = new FieldPainter(layout, field.complex, style);
  const summary = painter.summarise(field);
  const sections = painter.sections(field, painter.views([summary]), style.through ?? summary.index);
  const peaks = peaksOf(sections);
  return sections.map((section) => painter.panel(section, peaks, style));
}

/** At most `room` indices below `length`, evenly spread, and ending with the last. */
export function evenlyChosen(length: number, room: number): number[] {
  const count = Math.min(length, room);
  return Array.from({ length: count }, (_, index) => Math.round((length - 1) * (count > 1 ? index / (count - 1) : 1)));
}

/** The most numbers that a figure's snapshots or gathers hold at once. */
export const MOST_NUMBERS = 2 ** 25;

/** The indices of the snapshots that fit in one figure, and in memory: evenly spread, and ending with the last. */
export function snapshotsToDraw({
  times,
  grid,
  components,
}: Pick<RunRecord, 'times' | 'grid' | 'components'>): number[] {
  const solid = grid !== undefined && freeAxes(grid).length === 3;
  const room = components ? (solid ? 1 : 3) : solid ? 3 : 6;
  const numbers = product(grid?.points ?? []) * (components?.length ?? 1);
  return evenlyChosen(times.length, Math.min(room, Math.ceil(MOST_NUMBERS / numbers)));
}

/** A plane that is this many times as wide as high gets a row to itself, or shares it with one other. */
const WIDE = 2.2;

/** The columns and the room for `count` panels of a region with this many axes, unless the columns are given. */
export function arrangement(
  region: Box,
  count: number,
  given?: number,
): Pick<Figure, 'columns' | 'panelWidth' | 'panelHeight'> {
  const sides = boxSides(region).filter((side) => side > 0);
  if (sides.length > 2 || (sides.length === 2 && sides[0] < WIDE * sides[1])) return { columns: given };
  const columns = given ?? (count > 3 ? 2 : 1);
  return {
    columns,
    panelWidth: [720, 480, 380][Math.min(3, columns) - 1],
    panelHeight: count > 1 && sides.length < 2 ? 190 : 340,
  };
}

export function withGrid(layout: PictureLayout, snapshots: number): Layout {
  const { grid } = layout;
  if (!grid || snapshots === 0) throw new InputError('times', 'there is no snapshot to draw. Ask for one.');
  return { ...layout, grid };
}

export const shotTitle = ({ shots }: PictureLayout, shot = 0): string | undefined =>
  shots && `shot ${shots[shot].index + 1}`;

/** Panels for each of the snapshots, each on its own scale unless that is in decibels. A system has a row for each quantity. */
export function fieldFigure(
  snapshots: readonly Snapshot[],
  layout: PictureLayout,
  options: PictureOptions = {},
): Figure {
  const painter = new FieldPainter(withGrid(layout, snapshots.length), snapshots[0].complex, options);
  const summaries = snapshots.map((snapshot) => painter.summarise(snapshot));
  const views = painter.views(summaries, painter.dimension === 2 && snapshots.length === 1 && !layout.components);
  const sections = snapshots.map((snapshot, which) => painter.sections(snapshot, views, summaries[which].index));
  const common = options.decibels === undefined ? undefined : peaksOf(sections.flat());
  const times = snapshots.map(({ time }) => time);
  const titles = snapshots.map(({ time, shot }) =>
    joinTitles(shotTitle(layout, shot), `t = ${showValue(time, painter.units.time, times)}`),
  );
  const title = snapshots.length === 1 && sections[0].length > 1 ? titles[0] : undefined;
  const byTime = sections.map((own, which) => {
    const peaks = common ?? peaksOf(own);
    return own.map((section) =>
      painter.panel(section, peaks, { title: title ? undefined : titles[which], shot: snapshots[which].shot }),
    );
  });
  const tabled = painter.dimension < 3 && views.list.length > 1 && snapshots.length > 1;
  const panels = tabled ? views.list.flatMap((_, view) => byTime.map((own) => own[view])) : byTime.flat();
  const columns = tabled ? Math.min(6, snapshots.length) : painter.dimension === 3 && panels.length > 3 ? 3 : undefined;
  return {
    title,
    panels,
    notes: views.notes,
    size: options.size,
    dpi: options.dpi,
    ...arrangement(painter.block, panels.length, columns),
  };
}
