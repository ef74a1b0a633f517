import { type Figure, methodColour, type Series } from '@frozenwave/plot';
import { relativeError } from './bench.js';
import type { Convergence, ConvergenceRow, Orders } from './converge.js';
import { type Report, signed } from './report.js';
import {
  COST_COLUMNS,
  errorColumns,
  measurementNotes,
  METHOD_COLUMN,
  referenceLabel,
  type RowColumn,
  rowTable,
  warningLines,
} from './row-table.js';

const MARKERS = ['circle', 'square', 'diamond', 'triangle', 'star'] as const;
const ERROR_AXIS = { label: 'relative L2 error', log: true };

function curve(
  rows: readonly ConvergenceRow[],
  label: string,
  across: (row: ConvergenceRow) => number | undefined,
): Series {
  const ran = rows.filter(({ errors }) => errors).toSorted((a, b) => (a.value ?? 0) - (b.value ?? 0));
  const [x, y] = [across, relativeError].map((read) => ran.map((row) => read(row) ?? NaN));
  return { x, y, label, style: 'line-points', colour: methodColour(rows[0].method) };
}

function orderFigure({ key, rows, orders }: Convergence): Figure {
  const series = orders.map(({ method, relative }) =>
    curve(
      rows.filter((row) => row.method === method),
      relative === undefined ? method : `${method}, order ${signed(relative)}`,
      ({ value }) => value,
    ),
  );
  return { title: `Error against ${key}`, panels: [{ x: { label: key, log: true }, y: ERROR_AXIS, series }] };
}

/** A curve for each method; values that are not numbers have no order to join them in, and get a point each. */
function workPrecisionFigure({ key, rows, orders }: Convergence): Figure {
  const seconds = (row: ConvergenceRow): number | undefined => row.seconds;
  const labels = [...new Set(rows.map(({ label }) => label))];
  const series = rows.every(({ value }) => value !== undefined)
    ? orders.map(({ method }) =>
        curve(
          rows.filter((row) => row.method === method),
          method,
          seconds,
        ),
      )
    : rows.map((row) => ({
        ...curve([row], `${row.method}, ${row.label}`, seconds),
        marker: MARKERS[labels.indexOf(row.label) % MARKERS.length],
      }));
  const panel = { x: { label: 'time (s)', log: true }, y: ERROR_AXIS, series };
  return { title: `Work and precision, over ${key}`, panels: [panel] };
}

export function convergenceReport(convergence: Convergence): Report {
  const { problem, key, reference, rows, orders } = convergence;
  const runColumns: RowColumn<ConvergenceRow>[] = [
    METHOD_COLUMN,
    // A spreadsheet would read 1/64 as a date.
    {
      name: key,
      format: (value) => rows.find((row) => row.value === value)?.label ?? '',
      cell: (row) => row.value ?? row.label,
    },
    ...errorColumns(rows),
    { name: 'order', format: signed, cell: ({ order }) => order },
    ...COST_COLUMNS,
  ];
  const orderColumns: RowColumn<Orders>[] = [
    { name: 'method', cell: ({ method }) => method },
    { name: 'max error', format: signed, cell: ({ max }) => max },
    { name: 'L2 error', format: signed, cell: ({ l2 }) => l2 },
    { name: 'relative error', format: signed, cell: ({ relative }) => relative },
  ];
  const fitted = orders.some(({ relative }) => relative !== undefined);
  return {
    title: `Convergence over ${key}`,
    tables: [
      rowTable(`Against ${referenceLabel(reference)}`, runColumns, rows),
      ...(fitted ? [rowTable(`Fitted orders p, in error ~ ${key}^p`, orderColumns, orders)] : []),
    ],
    warnings: warningLines(reference, rows, ({ method, label }) => `${method}, ${key} = ${label}`),
    notes: [
      `An order is positive if the error falls as ${key} falls, and negative if it grows.`,
      ...measurementNotes(rows),
    ],
    figures: [
      ...(fitted ? [{ name: 'order', figure: orderFigure(convergence) }] : []),
      ...(rows.some(({ errors }) => errors)
        ? [{ name: 'work-precision', figure: workPrecisionFigure(convergence) }]
        : []),
    ],
    problem,
  };
}
