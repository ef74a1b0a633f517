import { InputError, type RunRecord, type Snapshot } from '@frozenwave/core';
import { FAINT, FieldPainter, type Peaks, peaksOf, type Section, type Summary } from './field-painter.js';
import { arrangement, shotTitle, withGrid } from './field.js';
import { drawFigure, pngZoom } from './figure.js';
import type { PictureLayout, PictureOptions } from './options.js';
import { joinTitles } from './slices.js';
import type { Figure } from './types.js';
import { showValue } from './units.js';

/** A result that gives one snapshot at a time, as `openResult` does. */
export interface MovieSource {
  readonly record: PictureLayout & Pick<RunRecord, 'times' | 'complex'>;
  snapshot(index: number, shot?: number): Snapshot | Promise<Snapshot>;
}

export interface MovieOptions extends PictureOptions {
  /** A place in a survey's `shots`; the first by default. */
  readonly shot?: number;
}

/** Frames of one size, each drawn as an SVG when it is asked for. */
export interface Movie {
  readonly count: number;
  /** Pixels for each of an SVG's. */
  readonly zoom: number;
  frame(index: number): Promise<string>;
}

/** The scale ends at no more than this multiple of the median peak: next to a source, a wave would outshine all the rest. */
const MOST_HEADROOM = 2;

function commonPeak(peaks: readonly number[]): { peak: number; clipped: boolean } {
  const sorted = peaks.toSorted((a, b) => b - a);
  const strong = sorted.filter((peak) => peak >= FAINT * sorted[0]);
  const cap = MOST_HEADROOM * strong[strong.length >> 1];
  return { peak: Math.min(sorted[0], cap), clipped: cap < sorted[0] };
}

/** All the snapshots on one scale. It reads each of them twice to find that, and holds only one at a time. */
export async function fieldMovie(source: MovieSource, options: MovieOptions = {}): Promise<Movie> {
  const { record } = source;
  const { times } = record;
  const { shot = 0, size, dpi, decibels } = options;
  if (times.length < 2)
    throw new InputError(
      'times',
      `a movie needs two snapshots or more, and there ${times.length === 1 ? 'is one' : 'are none'}. Give { from, to, count }.`,
    );
  const painter = new FieldPainter(withGrid(record, times.length), record.complex, options);
  const summaries: Summary[] = [];
  for (const index of times.keys()) summaries.push(painter.summarise(await source.snapshot(index, shot)));
  const views = painter.views(summaries);
  const strongest = summaries.reduce((best, summary) => (summary.peak > best.peak ? summary : best));
  const sectionsAt = async (index: number): Promise<Section[]> =>
    painter.sections(await source.snapshot(index, shot), views, strongest.index);

  const each: Peaks[] = [];
  for (const index of times.keys()) each.push(peaksOf(await sectionsAt(index)));
  const scales = new Map(
    [...each[0].keys()].map((group) => {
      const peaks = each.map((one) => one.get(group) ?? 0);
      return [
        group,
        decibels === undefined ? commonPeak(peaks) : { peak: peaks.reduce((a, b) => Math.max(a, b)), clipped: false },
      ];
    }),
  );
  const peaks = new Map([...scales].map(([group, { peak }]) => [group, peak]));
  const figureAt = async (index: number): Promise<Figure> => {
    const panels = (await sectionsAt(index)).map((section) =>
      painter.panel(section, peaks, { shot, clipped: scales.get(section.quantity.group)?.clipped }),
    );
    const title = joinTitles(
      shotTitle(record, shot),
      `t = ${showValue(times[index], painter.units.time, times, true)}`,
    );
    return { title, panels, notes: views.notes, size, dpi, ...arrangement(painter.block, panels.length) };
  };

  // A typical frame decides for all whether the pixels can show the wave, so that the colours keep their meaning.
  const strong = [...summaries.keys()].filter((index) => summaries[index].peak >= FAINT * strongest.peak);
  const { envelopes } = drawFigure(await figureAt(strong[strong.length >> 1]));
  const frame = async (index: number): Promise<string> => {
    const figure = await figureAt(index);
    const panels = figure.panels.map((panel, which) => ({
      ...panel,
      image: panel.image && { ...panel.image, envelope: envelopes[which] },
    }));
    return drawFigure({ ...figure, panels }).svg;
  };
  return { count: times.length, zoom: pngZoom(options), frame };
}
