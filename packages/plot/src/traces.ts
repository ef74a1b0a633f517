import {
  briefPoint,
  type Gather,
  gatherOf,
  InputError,
  type NumberArray,
  type RunRecord,
  shotLayout,
} from '@frozenwave/core';
import { evenlyChosen, MOST_NUMBERS } from './field.js';
import { gatherPanels, MOST_CURVES } from './gather.js';
import { checkPictureOptions, type PictureLayout, type PictureOptions, unitsOf } from './options.js';
import { quantityOf } from './quantities.js';
import { joinTitles } from './slices.js';
import type { Figure, Panel } from './types.js';

/** The places in `shots` of the gathers that fit in one figure, and in memory: evenly spread from the first to the last. */
export function shotsToDraw({
  shots,
  receivers,
  components,
}: Pick<RunRecord, 'shots' | 'receivers' | 'components'>): number[] {
  const { points = [], samples = 1 } = receivers ?? {};
  const room = components || (points.length > 1 && points.length <= MOST_CURVES) ? 3 : 6;
  const numbers = points.length * samples * (components?.length ?? 1);
  return evenlyChosen(shots?.length ?? 1, Math.min(room, Math.ceil(MOST_NUMBERS / numbers)));
}

/** The panels of one shot, for each quantity. Receivers lie too far apart to give the P and S parts. */
function shotPanels(traces: NumberArray, layout: PictureLayout, options: PictureOptions): Panel[][] {
  const { receivers, axisNames, components } = layout;
  if (!receivers) throw new InputError('receivers', 'there is no trace to draw. Add receivers.');
  checkPictureOptions(layout, options);
  const units = unitsOf(layout, options);
  const known = components && [...components, 'magnitude'];
  const chosen = options.show?.filter((name) => known?.includes(name));
  const names = chosen?.length ? chosen : ((options.wiggle ? components : known) ?? [undefined]);
  const quantities = names.map((name) => quantityOf(name, layout, units));
  return gatherPanels(traces, quantities, { ...options, units, axisNames, receivers });
}

const transposed = (lists: readonly Panel[][]): Panel[] => lists[0].flatMap((_, row) => lists.map((list) => list[row]));

/** A column for each quantity. */
function shotFigure(columns: readonly Panel[][], { size, dpi }: PictureOptions): Figure {
  const panels = transposed(columns);
  if (panels[0].y.reversed) return { panels, size, dpi, panelHeight: panels.length > 3 ? 400 : 560 };
  const panelWidth = [720, 480, 340][Math.min(3, columns.length) - 1];
  return { panels, size, dpi, columns: columns.length, panelWidth, panelHeight: columns[0].length > 1 ? 150 : 300 };
}

/** Some gathers of a survey, side by side. Each has its own scale of colours. */
export function gathersFigure(gathers: readonly Gather[], layout: PictureLayout, options: PictureOptions = {}): Figure {
  const { shots } = layout;
  if (!shots) return tracesFigure(gathers[0], layout, options);
  const each = gathers.map((gather) => {
    const { index, at } = shots[gather.shot];
    const titled = (panel: Panel): Panel => ({
      ...panel,
      title: panel.y.reversed
        ? joinTitles(`shot ${index + 1} at ${briefPoint(at)}`, panel.title)
        : joinTitles(`shot ${index + 1}`, panel.title?.replace(/ at \(.*?\)/, '')),
    });
    return shotPanels(gather, shotLayout(layout, gather.shot), options).map((panels) => panels.map(titled));
  });
  const title = gathers.length < shots.length ? `${gathers.length} of ${shots.length} shots` : undefined;
  if (gathers.length === 1) return { ...shotFigure(each[0], options), title };
  const panels = transposed(each.map((columns) => columns.flat()));
  const columns = panels.length > gathers.length ? gathers.length : undefined;
  return {
    title,
    panels,
    columns,
    size: options.size,
    dpi: options.dpi,
    panelHeight: panels[0].y.reversed ? 380 : 150,
  };
}

/** A gather, with time running downward; a few traces are drawn as curves. Of a survey it draws some of the gathers. */
export function tracesFigure(traces: NumberArray, layout: PictureLayout, options: PictureOptions = {}): Figure {
  if (!layout.shots) return shotFigure(shotPanels(traces, layout, options), options);
  return gathersFigure(
    shotsToDraw(layout).map((shot) => gatherOf(traces, shot)),
    layout,
    options,
  );
}
