import { type Grid, gridPoints, type NumberArray, pointAt, product, type Snapshot } from '@frozenwave/core';

type CsvCell = string | number | boolean | null | undefined;

/** About this many cells go into one piece of a long file. */
const PIECE_CELLS = 65536;

/** A spreadsheet runs text that starts as a formula does. An apostrophe before it keeps it text. */
function encodeCell(cell: CsvCell): string {
  if (typeof cell !== 'string') return String(cell ?? '');
  const formula = /^(\s*[=+\-@]|[\t\r])/.test(cell) && !Number.isFinite(Number(cell));
  const text = formula ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Comma-separated rows. Numbers keep every digit, and text stays text in a spreadsheet. */
export function encodeCsv(rows: readonly (readonly CsvCell[])[]): string {
  return rows.map((row) => `${row.map(encodeCell).join(',')}\n`).join('');
}

/** A coordinate without the rounding of its sum: 0.3, not 0.30000000000000004. */
const tidy = (value: number): number => Number(value.toPrecision(15));

/** The numbers at one of `places` places: the components in turn, each with its real and any imaginary part. */
function valuesAt({ values }: NumberArray, index: number, places: number): number[] {
  const width = values.length / places;
  const found: number[] = [];
  for (let at = index * width; found.length < width; at++) found.push(values[at]);
  return found;
}

/** The names of those numbers. */
export function valueNames(name: string, complex: boolean, components?: readonly string[]): string[] {
  const names = components?.map((component) => `${name}_${component}`) ?? [name];
  return complex ? names.flatMap((each) => [`${each}_real`, `${each}_imag`]) : names;
}

/** A survey's rows begin with the number of their shot. */
const shotCell = (shot?: number): number[] => (shot === undefined ? [] : [shot]);

/** A row for each time, and columns for each receiver. */
export function* tracesCsv(traces: NumberArray, step: number, shot?: number): Generator<string> {
  const [count, samples] = traces.shape;
  const receivers = Array.from({ length: count }, (_, index) => index);
  const rows = Math.ceil(PIECE_CELLS / count);
  for (let first = 0; first < samples; first += rows) {
    const piece = Array.from({ length: Math.min(rows, samples - first) }, (_, row) => first + row);
    yield encodeCsv(
      piece.map((at) => [
        ...shotCell(shot),
        tidy(at * step),
        ...receivers.flatMap((index) => valuesAt(traces, index * samples + at, count * samples)),
      ]),
    );
  }
}

/** A row for each point: the time, the coordinates and the value. */
export function* snapshotCsv(snapshot: Snapshot, grid: Grid, shot?: number): Generator<string> {
  const total = product(grid.points);
  for (let first = 0; first < total; first += PIECE_CELLS) {
    const points = gridPoints(grid, first, Math.min(PIECE_CELLS, total - first));
    const row = (_: unknown, i: number): number[] => [
      ...shotCell(shot),
      snapshot.time,
      ...pointAt(points, i).map(tidy),
      ...valuesAt(snapshot, first + i, total),
    ];
    yield encodeCsv(Array.from({ length: points.count }, row));
  }
}
