import {
  componentFileNames,
  gatherOf,
  gridSpacing,
  type NumberArray,
  type ProblemInput,
  shotLayout,
} from '@frozenwave/core';
import {
  FieldPainter,
  fieldPanels,
  type FieldStyle,
  type Figure,
  type Panel,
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
  const { grid, axisNames, times } = layout;
  const [{ snapshot: wanted }, ...others] = exhibits;
  if (!grid || !wanted) return [];
  // A stored reference may keep only every nth point.
  const layoutOf = ({ shape }: NumberArray) => ({
    ...layout,
    grid: { ...grid, points: shape.slice(0, grid.points.length) },
  });
  const painter = new FieldPainter(layoutOf(wanted), wanted.complex, { scene, medium: false });
  const summary = painter.summarise(wanted);
  const { list, notes, aliased } = painter.views([summary]);
  const places = gridSpacing(layoutOf(wanted).grid).map((step, axis) =>
    Math.min(grid.max[axis], grid.min[axis] + step * summary.index[axis]),
  );
  const slice = Object.fromEntries(axisNames.map((name, axis) => [name, places[axis]]));
  const common: FieldStyle = {
    scene,
    slice,
    shot: (layout.shots?.length ?? 1) - 1,
    part: aliased ? 'envelope' : undefined,
  };

  return list.map(({ quantity: { name: quantity, title } }) => {
    const draw = (field: NumberArray, name: string, style?: FieldStyle): Panel[] =>
      fieldPanels(field, layoutOf(field), {
        ...common,
        show: quantity === undefined ? undefined : [quantity],
        title: name,
        ...style,
      });
    const last = draw(wanted, 'reference');
    const range = last[0].image?.range ?? last[0].y.range;
    const error: FieldStyle = { label: 'error', part: aliased ? 'envelope' : 'modulus' };
    const panels = others.flatMap(({ name, snapshot }) =>
      snapshot
        ? [...draw(snapshot, name, { range }), ...draw(difference(snapshot, wanted), `${name}: error`, error)]
        : [],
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
