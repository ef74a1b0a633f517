// A reference that was computed elsewhere, checked against the problem before any method runs.
import { gridSpacing, InputError, type NumberArray, type Problem, type Result } from '@frozenwave/core';
import { strides, type Truth } from './errors.js';

/** An earlier result, or a bare array: the field, of shape [times, ...points], or else the traces. */
export type StoredReference = { readonly name: string } & (
  { readonly result: Result } | { readonly array: NumberArray }
);

function refuse(name: string, cause: string): never {
  throw new InputError('reference', `${name} ${cause}`);
}

const near = (a: readonly number[], b: readonly number[], slack: number): boolean =>
  a.length === b.length && a.every((value, i) => Math.abs(value - b[i]) <= slack);

function fromArray(name: string, array: NumberArray, { grid, times, receivers }: Problem): Truth {
  const { shape, complex, values } = array;
  const fieldShape = grid && times.length > 0 ? [times.length, ...grid.points] : undefined;
  const traceShape = receivers && [receivers.points.count, receivers.samples];
  if (traceShape && near(shape, traceShape, 0) && !near(shape, fieldShape ?? [], 0))
    return { snapshots: [], traces: array };

  // An axis of length 1, such as that of a lone snapshot, may have been left out.
  const lone = fieldShape?.length === shape.length + 1 ? fieldShape.indexOf(1) : -1;
  const [count, ...points] = lone < 0 ? shape : shape.toSpliced(lone, 0, 1);
  if (!grid || count !== times.length || !strides(grid.points, points)) {
    const fitting = [
      fieldShape && `a field of [${fieldShape.join(', ')}]`,
      traceShape && `traces of [${traceShape.join(', ')}]`,
    ];
    refuse(
      name,
      `has the shape [${shape.join(', ')}], but the problem gives ${fitting.filter(Boolean).join(' and ')}.`,
    );
  }
  const size = values.length / count;
  return {
    snapshots: times.map((_, i) => ({ shape: points, complex, values: values.subarray(i * size, (i + 1) * size) })),
  };
}

function fromResult(name: string, { record, snapshots, traces }: Result, problem: Problem): Truth {
  const { grid, times, receivers, duration } = problem;
  const differs = (what: string): never => refuse(name, `was run with other ${what}. Run it again on this problem.`);
  if ((record.settings.shard?.count ?? 1) > 1) refuse(name, 'holds one shard of a run. Merge the shards first.');
  if (grid && times.length > 0) {
    if (!near(record.times, times, 1e-9 * duration) || snapshots.length !== times.length) differs('times');
    const slack = 1e-6 * Math.max(...gridSpacing(grid));
    const other = record.grid;
    if (!other || !near(other.min, grid.min, slack) || !near(other.max, grid.max, slack)) differs('grid ends');
    else if (!strides(grid.points, other.points)) differs('grid points');
  }
  if (receivers) {
    const { count, coordinates } = receivers.points;
    const other = record.receivers;
    const same = (value: number, i: number): boolean =>
      near([other?.points[i % count][Math.floor(i / count)] ?? NaN], [value], 1e-9 * Math.abs(value));
    if (!traces || other?.points.length !== count || !coordinates.every(same)) differs('receivers');
    else if (other.samples !== receivers.samples || !near([other.step], [receivers.step], 1e-9 * other.step))
      differs('sampling times');
  }
  return { snapshots: times.length > 0 ? snapshots : [], traces: receivers && traces };
}

export function truthFrom(stored: StoredReference, problem: Problem): Truth {
  const { name } = stored;
  const truth = 'array' in stored ? fromArray(name, stored.array, problem) : fromResult(name, stored.result, problem);
  if ([...truth.snapshots, truth.traces].some((array) => array && !array.values.every(Number.isFinite)))
    refuse(name, 'holds values that are not finite. Give a complete field.');
  return truth;
}
