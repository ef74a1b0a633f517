// The columns, notes and warnings that the reports of `compare` and `converge` have in common.
import { brief, causeOf, type Warning } from '@frozenwave/core';
import type { Reference, Row } from './bench.js';
import { type Cell, type Column, scientific, type Table } from './report.js';

export type RowColumn<R> = Column & { readonly cell: (row: R) => Cell };

export const METHOD_COLUMN: RowColumn<Row> = { name: 'method', cell: ({ method }) => method };

export function errorColumns(rows: readonly Row[]): RowColumn<Row>[] {
  const hasTraces = rows.some(({ errors }) => errors?.traces);
  const hasField = !hasTraces || rows.some(({ errors }) => errors?.field);
  const of = (part: 'field' | 'traces', prefix: string): RowColumn<Row>[] =>
    (['max', 'l2', 'relative'] as const).map((norm) => ({
      name: `${prefix}${norm === 'l2' ? 'L2' : norm} error`,
      format: scientific,
      cell: ({ errors }) => errors?.[part]?.[norm],
    }));
  return [...(hasField ? of('field', '') : []), ...(hasTraces ? of('traces', 'traces ') : [])];
}

function statusOf({ failure, warnings }: Row): string {
  if (failure !== undefined) return `failed: ${failure}`;
  return warnings.length > 0 ? `warned: ${warnings.map(({ code }) => code).join(', ')}` : 'ok';
}

export const COST_COLUMNS: readonly RowColumn<Row>[] = [
  { name: 'time (s)', format: brief, cell: ({ seconds }) => seconds },
  { name: 'memory (MB)', format: brief, cell: ({ memory }) => memory && memory.bytes / 1e6 },
  { name: 'status', cell: statusOf },
];

export function rowTable<R>(title: string, columns: readonly RowColumn<R>[], rows: readonly R[]): Table {
  return { title, columns, rows: rows.map((row) => columns.map(({ cell }) => cell(row))) };
}

export function referenceLabel({ name, tolerance }: Omit<Reference, 'truth'>): string {
  return tolerance === undefined ? name : `${name} at tolerance ${brief(tolerance)}`;
}

/** One line for each cause, in the words of the first run that it concerns. */
export function linesByCause(warnings: readonly (Warning & { readonly run: string })[]): string[] {
  const causes = warnings.map(causeOf);
  return [...new Set(causes)].map((cause) => {
    const [first, ...others] = warnings.filter((_, index) => causes[index] === cause);
    const runs = [...new Set(others.map(({ run }) => run))].filter((run) => run !== first.run);
    return `${first.run}: ${first.message}${runs.length > 0 ? ` (Likewise for ${runs.join('; ')}.)` : ''}`;
  });
}

export function warningLines<R extends Row>(
  reference: Omit<Reference, 'truth'>,
  rows: readonly R[],
  labelOf: (row: R) => string,
): string[] {
  return linesByCause([
    ...reference.warnings.map((warning) => ({ ...warning, run: `${reference.name} (reference)` })),
    ...rows.flatMap((row) => row.warnings.map((warning) => ({ ...warning, run: labelOf(row) }))),
  ]);
}

const MEMORY_NOTES = {
  'process-peak': 'Memory is the peak resident size of a fresh process that ran only that job, Node itself included.',
  'heap-growth': "Memory is the most that the calling thread's heap and arrays grew during the first run.",
};

export function measurementNotes(rows: readonly Row[]): string[] {
  const kind = rows.find(({ memory }) => memory)?.memory?.kind;
  return [
    'Errors of the field are the worst over the snapshots. L2 is sqrt(sum |error|^2 dV), and the relative error ' +
      "divides it by that norm of the reference. An error near the reference's own tolerance says only that it is no larger.",
    'Time is the least wall time of a solve, over a first run and any repeats; it leaves out measuring the error.',
    ...(kind ? [MEMORY_NOTES[kind]] : []),
  ];
}
