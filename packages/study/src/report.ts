// What a study has to show, in one form from which the terminal, CSV and HTML all draw.
import { encodeCsv } from '@frozenwave/io';
import { type Figure, figureSvg } from '@frozenwave/plot';

export type Cell = string | number | undefined;

export interface Column {
  readonly name: string;
  /** How a person reads its numbers. CSV keeps every digit. */
  readonly format?: (value: number) => string;
}

export interface Table {
  readonly title: string;
  readonly columns: readonly Column[];
  readonly rows: readonly (readonly Cell[])[];
}

export interface Report {
  readonly title: string;
  /** The first is the main one, which the CSV file holds. */
  readonly tables: readonly Table[];
  readonly warnings: readonly string[];
  /** How the figures in the tables were measured. */
  readonly notes: readonly string[];
  /** Each name is fit for a file. */
  readonly figures: readonly { readonly name: string; readonly figure: Figure }[];
  readonly problem?: unknown;
}

export const scientific = (value: number): string => value.toExponential(2);
export const signed = (value: number): string => `${value < 0 ? '' : '+'}${value.toFixed(2)}`;

/** The header and the rows, as a person reads them. */
export function tableText({ columns, rows }: Table): string[][] {
  const text = (cell: Cell, column: number): string =>
    typeof cell === 'number' ? (columns[column].format ?? String)(cell) : (cell ?? '');
  return [columns.map(({ name }) => name), ...rows.map((row) => row.map(text))];
}

/** The main table, with every digit. Text stays text in a spreadsheet. */
export function reportCsv({ tables: [{ columns, rows }] }: Report): string {
  return encodeCsv([columns.map(({ name }) => name), ...rows.map((row) => [...row])]);
}

/** JSON for a study's outcome. Arrays of numbers, such as an inline model, are named and not listed. */
export function studyJson(outcome: unknown): string {
  const plain = (_key: string, value: unknown): unknown =>
    ArrayBuffer.isView(value) ? `(${value.constructor.name})` : typeof value === 'function' ? '(function)' : value;
  return JSON.stringify(outcome, plain, 2);
}

const escaped = (text: string): string => text.replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
const tag = (name: string, text: string): string => `<${name}>${escaped(text)}</${name}>`;

function tableHtml(table: Table): string {
  const [header, ...rows] = tableText(table);
  const line = (cells: string[], name: string): string => `<tr>${cells.map((cell) => tag(name, cell)).join('')}</tr>`;
  const body = rows.map((row) => line(row, 'td')).join('\n');
  return `${tag('h2', table.title)}<div><table><thead>${line(header, 'th')}</thead><tbody>${body}</tbody></table></div>`;
}

function listHtml(title: string, items: readonly string[]): string {
  return items.length === 0 ? '' : `${tag('h2', title)}<ul>${items.map((item) => tag('li', item)).join('')}</ul>`;
}

const figureHtml = ({ figure }: Report['figures'][number]): string => `<figure>${figureSvg(figure)}</figure>`;

const STYLE = `
body { font: 15px/1.5 system-ui, sans-serif; color: #222; background: #fff; max-width: 72rem; margin: 2rem auto; padding: 0 1rem }
div, pre { overflow-x: auto }
table { border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: 0.25rem 0.75rem; border-bottom: 1px solid #ddd; text-align: left; vertical-align: top }
td:not(:last-child) { white-space: nowrap }
figure { margin: 2rem 0 }
svg { max-width: 100%; height: auto }`;

/** One page that needs no other file, and runs no script. */
export function reportHtml({ title, tables, warnings, notes, figures, problem }: Report): string {
  return [
    '<!doctype html><html lang="en"><head><meta charset="utf-8">',
    `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">`,
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `${tag('title', title)}<style>${STYLE}</style></head><body>${tag('h1', title)}`,
    ...figures.slice(0, 1).map(figureHtml),
    ...tables.map(tableHtml),
    ...figures.slice(1).map(figureHtml),
    listHtml('Warnings', warnings),
    listHtml('Notes', notes),
    problem === undefined ? '' : `${tag('h2', 'Problem')}${tag('pre', studyJson(problem))}`,
    '</body></html>\n',
  ].join('\n');
}
