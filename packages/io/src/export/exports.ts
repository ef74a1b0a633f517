// A result in other programs' formats. Files come in pieces, so that none is ever whole in memory.
import {
  brief,
  checkProblemKeys,
  componentFileNames,
  componentOf,
  gatherOf,
  InputError,
  type NumberArray,
  type ProblemInput,
  type RunRecord,
  sampleCount,
  shotLayout,
  type Snapshot,
  suggest,
} from '@frozenwave/core';
import type { Warn } from '../model/data-file.js';
import { encodeCsv, snapshotCsv, tracesCsv, valueNames } from './csv.js';
import { intervalOf, LARGEST_FIELD, segyHeader, segyTraces, type ShotGeometry } from './segy.js';
import { encodePvd, encodeVti } from './vtk.js';

export type Chunks = Iterable<Uint8Array | string> | AsyncIterable<Uint8Array | string>;

export interface ExportedFile {
  readonly name: string;
  /** The content, in order; text is UTF-8. */
  readonly chunks: Chunks;
}

export interface ExportSource {
  readonly record: RunRecord;
  readonly traces?: NumberArray;
  /** `shot` is a place in `record.shots`. */
  snapshot(index: number, shot?: number): Snapshot | Promise<Snapshot>;
  /** One shot's traces, for a survey whose `traces` are not in memory. */
  gather?(shot: number): NumberArray | undefined | Promise<NumberArray | undefined>;
}

type Exporter = (source: ExportSource, warn?: Warn) => Iterable<ExportedFile>;

/** Each shot's place in the result, with its number in the survey. Without `shots` there is one, which has no number. */
function shotsOf({ shots }: RunRecord): { shot: number; number?: number }[] {
  return shots?.map(({ index }, shot) => ({ shot, number: index + 1 })) ?? [{ shot: 0 }];
}

async function tracesOf(source: ExportSource, shot: number): Promise<NumberArray> {
  const { traces, record } = source;
  const gather = traces ? (record.shots ? gatherOf(traces, shot) : traces) : await source.gather?.(shot);
  if (gather) return gather;
  throw new InputError('export', 'the result has no traces. Give `traces`, or for a survey `gather`.');
}

function* csv(source: ExportSource): Generator<ExportedFile> {
  const { grid, times, axisNames, complex, receivers, shots, components } = source.record;
  const header = (names: readonly string[]): string => encodeCsv([[...(shots ? ['shot'] : []), 't', ...names]]);
  const traces = async function* ({ points, step }: NonNullable<typeof receivers>): AsyncGenerator<string> {
    yield header(points.flatMap((_, index) => valueNames(`receiver_${index + 1}`, complex, components)));
    for (const { shot, number } of shotsOf(source.record)) yield* tracesCsv(await tracesOf(source, shot), step, number);
  };
  if (receivers && (source.traces || shots)) yield { name: 'traces.csv', chunks: traces(receivers) };
  if (!grid || times.length === 0) return;
  const field = async function* (): AsyncGenerator<string> {
    yield header([...axisNames, ...valueNames('u', complex, components)]);
    for (const { shot, number } of shotsOf(source.record))
      for (const index of times.keys()) yield* snapshotCsv(await source.snapshot(index, shot), grid, number);
  };
  yield { name: 'field.csv', chunks: field() };
}

function checkSegy(samples: number | undefined): void {
  if (samples === undefined)
    throw new InputError(
      'export',
      'SEG-Y holds traces, and this problem has no `receivers`. Add them, or choose another format.',
    );
  if (samples > LARGEST_FIELD)
    throw new InputError(
      'export',
      `SEG-Y holds ${LARGEST_FIELD} samples a trace, and these have ${samples}. Raise \`receivers.step\`, or choose another format.`,
    );
}

/** Without `shots`, the source is known only if there is just one. */
function geometryOf(record: RunRecord, shot: number): ShotGeometry {
  const { problem, shots } = record;
  const receivers = shotLayout(record, shot).receivers?.points ?? [];
  if (shots) return { receivers, source: shots[shot].at, shot: { number: shots[shot].index + 1, place: shot } };
  return { receivers, source: problem.sources?.length === 1 ? checkProblemKeys(problem).sources[0].at : undefined };
}

function* segy(source: ExportSource, warn?: Warn): Generator<ExportedFile> {
  const { record } = source;
  const { receivers, complex, shots, components } = record;
  checkSegy(receivers?.samples);
  if (!receivers) return;
  const { step, points, samples } = receivers;
  const { count, exponent, exact } = intervalOf(step);
  if (!exact || exponent !== -6)
    warn?.(
      'segy-interval',
      `SEG-Y counts whole microseconds up to ${LARGEST_FIELD}, which cannot hold the step ${brief(step)}. The headers say ${count}, ` +
        `in units of 1e${exponent}; the exact step is in the text header and in revision 2's extended field.`,
    );
  const chunks = async function* (part: number, component: number, name?: string): AsyncGenerator<Uint8Array> {
    yield segyHeader({ shape: [points.length, samples], complex }, step, part, shots?.length, name);
    for (const { shot } of shotsOf(record)) {
      const traces = await tracesOf(source, shot);
      yield* segyTraces(components ? componentOf(traces, component) : traces, geometryOf(record, shot), step, part);
    }
  };
  for (const [component, name] of (components ? componentFileNames(components) : [undefined]).entries()) {
    const stem = name === undefined ? 'traces' : `traces-${name}`;
    yield { name: `${stem}.sgy`, chunks: chunks(0, component, name) };
    if (complex) yield { name: `${stem}-imag.sgy`, chunks: chunks(1, component, name) };
  }
}

function checkVtk(hasSnapshots: boolean): void {
  if (!hasSnapshots)
    throw new InputError(
      'export',
      'VTK holds snapshots, and this problem has no `times`. Add them, or choose another format.',
    );
}

function* vtk(source: ExportSource): Generator<ExportedFile> {
  const { grid, times } = source.record;
  checkVtk(times.length > 0);
  if (!grid) return;
  const padded = (number: number): string => String(number).padStart(5, '0');
  const chunks = async function* (index: number, shot: number): AsyncGenerator<Uint8Array | string> {
    yield* encodeVti(await source.snapshot(index, shot), grid, source.record);
  };
  for (const { shot, number } of shotsOf(source.record)) {
    const stem = number === undefined ? 'field' : `shot-${padded(number)}-field`;
    const names = times.map((_, index) => (times.length === 1 ? `${stem}.vti` : `${stem}-${padded(index)}.vti`));
    for (const [index, name] of names.entries()) yield { name, chunks: chunks(index, shot) };
    if (times.length > 1) yield { name: `${stem}.pvd`, chunks: [encodePvd(times, names)] };
  }
}

const EXPORTERS = new Map<string, Exporter>(Object.entries({ csv, segy, vtk }));

export const EXPORT_FORMATS: readonly string[] = ['csv', 'segy', 'vtk'];

function exporterOf(format: string): Exporter {
  const exporter = EXPORTERS.get(format);
  if (!exporter) throw new InputError('export', `there is no format "${format}". ${suggest(format, EXPORT_FORMATS)}`);
  return exporter;
}

/** Throws before a solve what `exportFiles` would throw after it. */
export function checkExports(formats: readonly string[], problem: ProblemInput): void {
  if (formats.length === 0) return;
  formats.forEach(exporterOf);
  const { receivers, shots, times } = checkProblemKeys(problem);
  const own = Array.isArray(shots) ? shots[0].receivers : undefined;
  const [step, until] = [own?.step ?? receivers?.step, own?.until ?? receivers?.until];
  // A shot's receivers that lack one of the two get their error from the solver.
  if (formats.includes('segy')) checkSegy((own ?? receivers) && sampleCount(step ?? Infinity, until ?? 0));
  if (formats.includes('vtk')) checkVtk(!Array.isArray(times) || times.length > 0);
}

/** The files that hold a result in these formats. */
export async function* exportFiles(
  formats: readonly string[],
  source: ExportSource,
  warn?: Warn,
): AsyncGenerator<ExportedFile> {
  for (const format of new Set(formats)) yield* exporterOf(format)(source, warn);
}
