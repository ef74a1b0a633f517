// A result in other programs' formats. Files come in pieces, so that none is ever whole in memory.
import {
  brief,
  checkProblemKeys,
  InputError,
  type NumberArray,
  type ProblemInput,
  type RunRecord,
  type Snapshot,
  suggest,
} from '@frozenwave/core';
import type { Warn } from '../model/data-file.js';
import { encodeCsv, snapshotCsv, tracesCsv, valueNames } from './csv.js';
import { encodeSegy, intervalOf, LARGEST_FIELD } from './segy.js';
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
  snapshot(index: number): Snapshot | Promise<Snapshot>;
}

type Exporter = (source: ExportSource, warn?: Warn) => Iterable<ExportedFile>;

function* csv(source: ExportSource): Generator<ExportedFile> {
  const { grid, times, axisNames, complex, receivers } = source.record;
  if (source.traces && receivers) yield { name: 'traces.csv', chunks: tracesCsv(source.traces, receivers.step) };
  if (!grid || times.length === 0) return;
  const chunks = async function* (): AsyncGenerator<string> {
    yield encodeCsv([['t', ...axisNames, ...valueNames('u', complex)]]);
    for (const index of times.keys()) yield* snapshotCsv(await source.snapshot(index), grid);
  };
  yield { name: 'field.csv', chunks: chunks() };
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

function* segy({ record: { receivers, problem }, traces }: ExportSource, warn?: Warn): Generator<ExportedFile> {
  checkSegy(traces?.shape[1]);
  if (!traces || !receivers) return;
  const { step, points } = receivers;
  const { count, exponent, exact } = intervalOf(step);
  if (!exact || exponent !== -6)
    warn?.(
      'segy-interval',
      `SEG-Y counts whole microseconds up to ${LARGEST_FIELD}, which cannot hold the step ${brief(step)}. The headers say ${count}, ` +
        `in units of 1e${exponent}; the exact step is in the text header and in revision 2's extended field.`,
    );
  const sources = problem.sources?.length === 1 ? checkProblemKeys(problem).sources : [];
  const survey = { receivers: points, step, source: sources[0]?.at };
  yield { name: 'traces.sgy', chunks: encodeSegy(traces, survey) };
  if (traces.complex) yield { name: 'traces-imag.sgy', chunks: encodeSegy(traces, survey, 1) };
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
  const names = times.map((_, index) =>
    times.length === 1 ? 'field.vti' : `field-${String(index).padStart(5, '0')}.vti`,
  );
  const chunks = async function* (index: number): AsyncGenerator<Uint8Array | string> {
    yield* encodeVti(await source.snapshot(index), grid);
  };
  for (const [index, name] of names.entries()) yield { name, chunks: chunks(index) };
  if (times.length > 1) yield { name: 'field.pvd', chunks: [encodePvd(times, names)] };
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
  const { receivers, times } = checkProblemKeys(problem);
  if (formats.includes('segy')) checkSegy(receivers && Math.floor(receivers.until / receivers.step + 1e-9) + 1);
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
