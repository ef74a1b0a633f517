import { colourOf, drawRuns } from './series.js';
import { type Drawing, moved, text, textWidth } from './svg.js';
import type { Series } from './types.js';

const ROW = 18;

/** The legend's entry for each labelled series, by its label. */
export function legendEntries(list: readonly Series[] = []): Map<string, Drawing> {
  const entries = new Map<string, Drawing>();
  for (const [index, series] of list.entries()) {
    const { label, style } = series;
    if (label === undefined) continue;
    const sample = (style === 'points' ? [16] : [2, 22]).map((x) => [x, 9] as const);
    const svg = drawRuns([sample], series, colourOf(series, index)) + text(label, 30, 13, { 'text-anchor': 'start' });
    entries.set(label, { width: 30 + textWidth(label), height: ROW, svg });
  }
  return entries;
}

/** Entries in rows no wider than `room`, unless one entry is. */
export function inRows(entries: Iterable<Drawing>, room: number): Drawing {
  let [x, y, width, svg] = [0, 0, 0, ''];
  for (const entry of entries) {
    if (x > 0 && x + entry.width > room) [x, y] = [0, y + ROW];
    svg += moved(x, y, entry.svg);
    width = Math.max(width, x + entry.width);
    x += entry.width + 14;
  }
  return { width, height: svg === '' ? 0 : y + ROW, svg };
}

/** Sentences, each from a new line, and wrapped at `room`. */
export function drawNotes(notes: readonly string[], room: number): Drawing {
  const lines = notes.flatMap((note) =>
    note.split(' ').reduce<string[]>((wrapped, word) => {
      const longer = `${wrapped.at(-1)} ${word}`;
      return wrapped.length > 0 && textWidth(longer) <= room ? wrapped.with(-1, longer) : [...wrapped, word];
    }, []),
  );
  const svg = lines.map((line, row) => text(line, 0, 13 + row * ROW, { 'text-anchor': 'start', fill: '#555' }));
  return { width: room, height: lines.length * ROW, svg: svg.join('') };
}
