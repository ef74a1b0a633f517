import {
  componentFileNames,
  gatherOf,
  type Grid,
  type NumberArray,
  type ProblemInput,
  shotLayout,
} from '@frozenwave/core';
import {
  FieldPainter,
  type Figure,
  type Panel,
  peaksOf,
  type PictureLayout,
  showValue,
  tracesFigure,
} from '@frozenwave/plot';
import type { Comparison } from './compare.js';
import { difference } from './errors.js';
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

type Fields = NonNullable<Comparison['fields']> & { readonly layout: PictureLayout };

/** A figure for each quantity of a system, or the one figure of a scalar field. */
type Drawn = { readonly quantity?: string; readonly figure: Figure }[];

const ofLastShot = ({ shots }: Fields['layout']): string => (shots ? `, for shot ${shots.length}` : '');

/** A row for each method: its field on the reference's scale, and its error beside it. The reference comes last. */
function fieldFigures({ layout, exhibits, scene }: Fields): Drawn {
  const { grid, times } = layout;
  const [{ snapshot: wanted }, ...others] = exhibits;
  if (!grid || !wanted) return [];
  // A stored reference may keep only every nth point.
  const gridOf = ({ shape }: NumberArray): Grid => ({ ...grid, points: shape.slice(0, grid.points.length) });
  const painterOf = (field: NumberArray): FieldPainter =>
    new FieldPainter({ ...layout, grid: gridOf(field) }, field.complex, { scene });
  const painter = painterOf(wanted);
  const summary = painter.summarise(wanted);
  // The reference decides what the grid can show: an error may be as fine as the grid itself.
  const views = painter.views([summary]);
  const { notes } = views;
  const shot = (layout.shots?.length ?? 1) - 1;

  return views.list.map((view) => {
    const { name: quantity, title } = view.quantity;
    const sizes = { ...view, parts: [view.parts.includes('envelope') ? ('envelope' as const) : ('modulus' as const)] };
    const scale = peaksOf(painter.sections(wanted, { ...views, list: [view] }, summary.index));
    const draw = (field: NumberArray, name: string, isError = false): Panel[] => {
      const own = field === wanted ? painter : painterOf(field);
      const index = summary.index.map((at, axis) =>
        Math.round((at * (field.shape[axis] - 1)) / (wanted.shape[axis] - 1 || 1)),
      );
      const sections = own.sections(field, { ...views, list: [isError ? sizes : view] }, index);
      const style = { title: name, shot, label: isError ? 'error' : undefined };
      return sections.map((section) => own.panel(section, isError ? peaksOf(sections) : scale, style));
    };
    const last = draw(wanted, 'reference');
    const panels = others.flatMap(({ name, snapshot }) =>
      snapshot ? [...draw(snapshot, name), ...draw(difference(snapshot, wanted), `${name}: error`, true)] : [],
    );
    const figure = {
      title: `${title ? `The ${title} and its errors` : 'The fields and their errors'} at t = ${showValue(times.at(-1) ?? 0, painter.units.time)}${ofLastShot(layout)}`,
      panels: [...panels, ...last],
      columns: Math.max(2, last.length),
      panelHeight: painter.dimension < 2 ? 190 : undefined,
      notes,
    };
    return { quantity, figure };
  });
}

function gatherFigures({ layout, exhibits }: Fields): Drawn {
  const shot = (layout.shots?.length ?? 1) - 1;
  const [{ traces: wanted }, ...others] = exhibits.map(({ name, traces }) => ({
    name,
    traces: traces && layout.shots ? gatherOf(traces, shot) : traces,
  }));
  if (!wanted) return [];
  return (layout.components ?? [undefined]).map((quantity) => {
    const draw = (traces: NumberArray, name: string): Panel[] =>
      tracesFigure(traces, shotLayout(layout, shot), {
        show: quantity === undefined ? undefined : [quantity],
      }).panels.map((panel) => ({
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
    const title = `The traces and their errors${ofLastShot(layout)}`;
    return {
      quantity,
      figure: { title, panels: [...panels, ...last], columns: 2, panelHeight: panels[0]?.image ? 340 : 150 },
    };
  });
}

function figuresOf(given: Fields, problem: ProblemInput): Report['figures'] {
  const fields = { ...given, layout: { ...given.layout, problem } };
  return Object.entries({ fields: fieldFigures(fields), traces: gatherFigures(fields) }).flatMap(([stem, drawn]) => {
    const suffixes = componentFileNames(drawn.map(({ quantity = '' }) => quantity));
    return drawn.map(({ quantity, figure }, index) => ({
      name: quantity === undefined ? stem : `${stem}-${suffixes[index]}`,
      figure,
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
    figures: fields ? figuresOf(fields, problem) : [],
    problem,
  };
}
