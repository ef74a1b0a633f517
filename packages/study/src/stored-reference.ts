// A reference that was computed elsewhere, checked against the problem before any method runs.
import {
  gridSpacing,
  InputError,
  type NumberArray,
  type Result,
  type ResultLayout,
  shotLayout,
} from '@frozenwave/core';
import { strides, type Truth } from './errors.js';

/** An earlier result, or a bare array: the field, of shape [shots?, times, ...points, components?], or else the traces. */
export type StoredReference = { readonly name: string } & (
  { readonly result: Result } | { readonly array: NumberArray }
);

function refuse(name: string, cause: string): never {
  throw new InputError('reference', `${name} ${cause}`);
}

const near = (a: readonly number[], b: readonly number[], slack: number): boolean =>
  a.length === b.length && a.every((value, i) => Math.abs(value - b[i]) <= slack);

type Points = readonly (readonly number[])[];

const samePoints = (a: Points = [], b: Points = []): boolean =>
  a.length === b.length && a.every((point, i) => near(point, b[i], 1e-9 * Math.hypot(...point)));

function fromArray(
  name: string,
  array: NumberArray,
  { grid, times, receivers, shots, components }: ResultLayout,
): Truth {
  const { shape, complex, values } = array;
  const outer = shots ? [shots.length] : [];
  const inner = components ? [components.length] : [];
  const fieldShape = grid && times.length > 0 ? [...outer, times.length, ...grid.points, ...inner] : undefined;
  const traceShape = receivers && [...outer, receivers.points.length, receivers.samples, ...inner];
  if (traceShape && near(shape, traceShape, 0) && !near(shape, fieldShape ?? [], 0))
    return { snapshots: [], traces: array };

  // An axis of length 1, such as that of a lone snapshot, may have been left out.
  const lone = fieldShape?.length === shape.length + 1 ? fieldShape.indexOf(1) : -1;
  const full = lone < 0 ? shape : shape.toSpliced(lone, 0, 1);
  const [counts, points] = [full.slice(0, outer.length + 1), full.slice(outer.length + 1)];
  const fits =
    grid &&
    near([...counts, ...points.slice(grid.points.length)], [...outer, times.length, ...inner], 0) &&
    strides(grid.points, points.slice(0, grid.points.length));
  if (!fits) {
    const fitting = [
      fieldShape && `a field of [${fieldShape.join(', ')}]`,
      traceShape && `traces of [${traceShape.join(', ')}]`,
    ];
    refuse(
      name,
      `has the shape [${shape.join(', ')}], but the problem gives ${fitting.filter(Boolean).join(' and ')}.`,
    );
  }
  const count = (shots?.length ?? 1) * times.length;
  const size = values.length / count;
  return {
    snapshots: Array.from({ length: count }, (_, i) => ({
      shape: points,
      complex,
      values: values.subarray(i * size, (i + 1) * size),
    })),
  };
}

function fromResult(name: string, { record, snapshots, traces }: Result, layout: ResultLayout): Truth {
  const { grid, times, receivers, shots } = layout;
  const shotCount = shots?.length ?? 1;
  const differs = (what: string): never => refuse(name, `was run with other ${what}. Run it again on this problem.`);
  if ((record.settings.shard?.count ?? 1) > 1) refuse(name, 'holds one shard of a run. Merge the shards first.');
  if (
    record.shots?.length !== shots?.length ||
    !samePoints(
      record.shots?.map(({ at }) => at),
      shots?.map(({ at }) => at),
    )
  )
    differs('shots');
  // In 2-D the second axis, and a solid's component along it, may be called y or z.
  const [own, wanted] = [record, layout].map(({ components, axisNames }) =>
    components?.map((component) => (axisNames.includes(component) ? axisNames.indexOf(component) : component)),
  );
  if (String(record.components) !== String(layout.components) && String(own) !== String(wanted)) differs('components');
  if (grid && times.length > 0) {
    if (!near(record.times, times, 1e-9 * times[times.length - 1]) || snapshots.length !== shotCount * times.length)
      differs('times');
    const slack = 1e-6 * Math.max(...gridSpacing(grid));
    const other = record.grid;
    if (!other || !near(other.min, grid.min, slack) || !near(other.max, grid.max, slack)) differs('grid ends');
    else if (!strides(grid.points, other.points)) differs('grid points');
  }
  if (receivers) {
    const other = record.receivers;
    const sameIn = (shot: number): boolean =>
      samePoints(shotLayout(record, shot).receivers?.points, shotLayout(layout, shot).receivers?.points);
    if (!traces || !other || !(shots ?? [0]).every((_, shot) => sameIn(shot))) differs('receivers');
    else if (other.samples !== receivers.samples || !near([other.step], [receivers.step], 1e-9 * other.step))
      differs('sampling times');
  }
  return { snapshots: times.length > 0 ? snapshots : [], traces: receivers && traces };
}

export function truthFrom(stored: StoredReference, layout: ResultLayout): Truth {
  const { name } = stored;
  const truth = 'array' in stored ? fromArray(name, stored.array, layout) : fromResult(name, stored.result, layout);
  if ([...truth.snapshots, truth.traces].some((array) => array && !array.values.every(Number.isFinite)))
    refuse(name, 'holds values that are not finite. Give a complete field.');
  return truth;
}
