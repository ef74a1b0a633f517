import { brief, componentFileNames, componentOf, gatherOf, type NumberArray, shotLayout } from '@frozenwave/core';
import { fieldPanels, type Figure, type Panel, type Range, tracesFigure } from '@frozenwave/plot';
import type { Comparison } from './compare.js';
import { difference, largest, modulus } from './errors.js';
import type { Report } from './report.js';
import {
  COST_COLUMNS,
  errorColumns,
  measurementNotes,
  METHOD_COLUMN,
  referenceLabel,
  rowTable,
  warningLines,
} from './row-table.js';

type Fields = NonNullable<Comparison['fields']>;

const ofLastShot = ({ shots }: Fields['layout']): string => (shots ? `, for shot ${shots.length}` : '');

/** Where the reference peaks, as a fraction of each axis, so that grids of any fineness are sliced alike. */
function peakPlace(field: NumberArray): number[] {
  let rest = modulus(field).values.indexOf(largest(field));
  const fractions = field.shape.toReversed().map((points) => {
    const index = rest % points;
    rest = Math.floor(rest / points);
    return index / Math.max(1, points - 1);
  });
  return fractions.toReversed();
}

/** A row for each method: its field on the reference's scale, and its error beside it. The reference comes last. */
function fieldsFigure({ layout, exhibits }: Fields): Figure | undefined {
  const { grid, axisNames, times } = layout;
  const [{ snapshot: wanted }, ...others] = exhibits;
  if (!grid || !wanted) return undefined;
  const [height, place] = [largest(wanted) || 1, peakPlace(wanted)];
  const isLine = grid.points.filter((points) => points > 1).length < 2;
  const range: Range = isLine ? [-1.1 * height, 1.1 * height] : [wanted.complex ? 0 : -height, height];
  const draw = (field: NumberArray, title: string, isError = false): Panel[] =>
    fieldPanels(
      field,
      { grid: { ...grid, points: field.shape }, axisNames },
      {
        title,
        through: place.map((fraction, axis) => Math.round(fraction * (field.shape[axis] - 1))),
        ...(isError ? { label: 'error', part: 'modulus' } : { range }),
      },
    );
  const last = draw(wanted, 'reference');
  const panels = others.flatMap(({ name, snapshot }) =>
    snapshot ? [...draw(snapshot, name), ...draw(difference(snapshot, wanted), `${name}: error`, true)] : [],
  );
  return {
    title: `The fields and their errors at t = ${brief(times.at(-1) ?? 0)}${ofLastShot(layout)}`,
    panels: [...panels, ...last],
    columns: Math.max(2, last.length),
    panelHeight: isLine ? 190 : undefined,
  };
}

function gathersFigure({ layout, exhibits }: Fields): Figure | undefined {
  const shot = (layout.shots?.length ?? 1) - 1;
  const [{ traces: wanted }, ...others] = exhibits.map(({ name, traces }) => ({
    name,
    traces: traces && layout.shots ? gatherOf(traces, shot) : traces,
  }));
  if (!wanted) return undefined;
  const draw = (traces: NumberArray, name: string): Panel[] =>
    tracesFigure(traces, shotLayout(layout, shot)).panels.map((panel) => ({
      ...panel,
      title: panel.title ? `${name}, ${panel.title}` : name,
    }));
  const last = draw(wanted, 'reference');
  const panels = others.flatMap(({ name, traces }) => {
    if (!traces) return [];
    const errors = draw(difference(traces, wanted), `${name}: error`);
    return draw(traces, name).flatMap(({ image, ...panel }, index) => [
      { ...panel, image: image && { ...image, range: last[index].image?.range } },
      errors[index],
    ]);
  });
  return {
    title: `The traces and their errors${ofLastShot(layout)}`,
    panels: [...panels, ...last],
    columns: 2,
    panelHeight: panels[0]?.image ? 340 : 150,
  };
}

/** The figures of the fields and of the traces. A system has them for each component. */
function figuresOf(fields: Fields): Report['figures'] {
  const { components, ...layout } = fields.layout;
  if (!components)
    return Object.entries({ fields: fieldsFigure(fields), traces: gathersFigure(fields) }).flatMap(([name, figure]) =>
      figure ? [{ name, figure }] : [],
    );
  return componentFileNames(components).flatMap((suffix, index) => {
    const exhibits = fields.exhibits.map(({ name, snapshot, traces }) => ({
      name,
      snapshot: snapshot && componentOf(snapshot, index),
      traces: traces && componentOf(traces, index),
    }));
    return figuresOf({ layout, exhibits }).map(({ name, figure }) => ({
      name: `${name}-${suffix}`,
      figure: { ...figure, title: `${figure.title}: component ${components[index]}` },
    }));
  });
}

export function comparisonReport({ problem, reference, rows, fields }: Comparison): Report {
  return {
    title: `Comparison of ${rows.map(({ method }) => method).join(', ')}`,
    tables: [
      rowTable(`Against ${referenceLabel(reference)}`, [METHOD_COLUMN, ...errorColumns(rows), ...COST_COLUMNS], rows),
    ],
    warnings: warningLines(reference, rows, ({ method }) => method),
    notes: measurementNotes(rows),
    figures: fields ? figuresOf(fields) : [],
    problem,
  };
}
