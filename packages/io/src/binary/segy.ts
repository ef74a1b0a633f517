// SEG-Y (revisions 0 to 2) and Seismic Unix. Only the layout is read from the headers: no geometry is needed.
// Where a function takes a `size`, it is that of the file, and the bytes may be only its start.
import { type DataFile, type StoredArray } from '../model/data-file.js';
import type { ModelOptions, SampleType } from '../model/options.js';
import { decodeInto, isComplex, sampleBytes, type SampleLayout, viewOf } from './samples.js';
import { declaresBlocks, revisionOf, statedTraces, walkTraces } from './segy-revision-2.js';
import { BINARY, FILE_HEADER_BYTES, TEXT_HEADER_BYTES, TRACE, TRACE_HEADER_BYTES } from './segy-fields.js';

// prettier-ignore
const FORMAT_CODES: Record<number, SampleType | undefined> = {
  1: 'ibm32', 2: 'int32', 3: 'int16', 5: 'float32', 6: 'float64', 7: 'int24', 8: 'int8',
  9: 'int64', 10: 'uint32', 11: 'uint16', 12: 'uint64', 15: 'uint24', 16: 'uint8',
};

/** Where the traces of a file lie. */
interface TraceLayout extends SampleLayout {
  readonly start: number;
  readonly samples: number;
  readonly traces: number;
  /** Where each trace's samples start, if there is more than one header before them or text after them. */
  readonly offsets?: readonly number[];
}

const strideOf = (samples: number, type: SampleType): number => TRACE_HEADER_BYTES + samples * sampleBytes(type);

const samplesAt = ({ start, samples, type, offsets }: TraceLayout, trace: number): number =>
  offsets?.[trace] ?? start + trace * strideOf(samples, type) + TRACE_HEADER_BYTES;

const byteOrders = ({ byteOrder }: ModelOptions): boolean[] => (byteOrder ? [byteOrder === 'little'] : [false, true]);

function fitted(size: number, layout: Omit<TraceLayout, 'traces'>): TraceLayout | undefined {
  const traces = (size - layout.start) / strideOf(layout.samples, layout.type);
  return layout.samples > 0 && traces >= 1 && Number.isInteger(traces) ? { ...layout, traces } : undefined;
}

/** Whether every trace header gives the same length as the first. Some files leave it 0, or wrong, throughout. */
function evenTraces(view: DataView, { start, samples, type }: TraceLayout): boolean {
  const stride = strideOf(samples, type);
  const first = start + TRACE.samples;
  for (let at = first + stride; at + 2 <= view.byteLength; at += stride)
    if (view.getUint16(at) !== view.getUint16(first)) return false;
  return true;
}

/** A count of -1 means that the extended text headers run up to one that says so, in ASCII or EBCDIC. */
function afterEndText(bytes: Uint8Array): number {
  for (let at = FILE_HEADER_BYTES; at < Math.min(bytes.length, 2 ** 24); at += TEXT_HEADER_BYTES) {
    const block = String.fromCharCode(...bytes.subarray(at, at + TEXT_HEADER_BYTES));
    if (/EndText|\xc5\x95\x84\xe3\x85\xa7\xa3|\xc5\xd5\xc4\xe3\xc5\xe7\xe3/i.test(block)) return at + TEXT_HEADER_BYTES;
  }
  return FILE_HEADER_BYTES;
}

/** Whether this start of a file is that of SEG-Y whose layout cannot be told without the rest. */
export function headersOutrun(head: Uint8Array): boolean {
  const view = viewOf(head);
  const room = Math.floor((head.length - FILE_HEADER_BYTES - TRACE_HEADER_BYTES) / TEXT_HEADER_BYTES);
  return [false, true].some(
    (littleEndian) =>
      view.getUint16(BINARY.format, littleEndian) in FORMAT_CODES &&
      (view.getUint16(BINARY.extendedHeaders, littleEndian) > room || declaresBlocks(head)),
  );
}

/** The layout that the headers give and the file's size bears out, if there is one. */
export function segyLayout(bytes: Uint8Array, options: ModelOptions, size = bytes.length): TraceLayout | undefined {
  if (bytes.length <= FILE_HEADER_BYTES + TRACE_HEADER_BYTES) return undefined;
  const view = viewOf(bytes);
  const layouts: TraceLayout[] = [];
  let byFlag: TraceLayout | undefined;
  for (const littleEndian of byteOrders(options)) {
    const code = view.getUint16(BINARY.format, littleEndian);
    const type = options.dtype ?? FORMAT_CODES[code];
    if (!type || isComplex(type) || (code > 255 && !options.byteOrder && code % 256 === 0)) continue;
    const extended = view.getInt16(BINARY.extendedHeaders, littleEndian);
    const declared = extended < 0 ? afterEndText(bytes) : FILE_HEADER_BYTES + extended * TEXT_HEADER_BYTES;
    const long = revisionOf(bytes) >= 2 ? view.getUint32(BINARY.longSamples, littleEndian) : 0;
    const stated = long || view.getUint16(BINARY.samples, littleEndian);
    const fixed = revisionOf(bytes) >= 1 && view.getUint16(BINARY.fixedLength, littleEndian) === 1;
    const walked =
      declaresBlocks(bytes) && walkTraces(bytes, { type, littleEndian, start: declared, samples: stated, fixed });
    if (walked) return { ...walked, type, littleEndian, start: declared, traces: walked.offsets.length };
    // With the fixed-length flag, the lengths in the trace headers are not to be read.
    if (fixed && !declaresBlocks(bytes))
      byFlag ??= fitted(size, { type, littleEndian, start: declared, samples: stated });
    // Revision 0 leaves that count unassigned, and old files have anything there.
    for (const start of new Set([declared, FILE_HEADER_BYTES])) {
      const own = start + TRACE_HEADER_BYTES <= bytes.length ? view.getUint16(start + TRACE.samples, littleEndian) : 0;
      for (const samples of [long, view.getUint16(BINARY.samples, littleEndian), own]) {
        const layout = fitted(size, { type, littleEndian, start, samples });
        if (layout) layouts.push(layout);
      }
    }
  }
  return layouts.find((layout) => evenTraces(view, layout)) ?? byFlag;
}

/** The share of the first trace's samples that have a size which data can have. */
function saneShare(view: DataView, layout: TraceLayout): number {
  const values = new Float64Array(
    Math.min(layout.samples, Math.floor((view.byteLength - TRACE_HEADER_BYTES) / sampleBytes(layout.type))),
  );
  decodeInto(values, view, layout.start + TRACE_HEADER_BYTES, layout);
  return values.filter((value) => Math.abs(value) > 1e-12 && Math.abs(value) < 1e12).length / values.length;
}

/** SU has no file header and no mark of its byte order: the trace length must fit the file. */
export function suLayout(bytes: Uint8Array, options: ModelOptions, size = bytes.length): TraceLayout | undefined {
  const { dtype: type = 'float32' } = options;
  if (bytes.length <= TRACE_HEADER_BYTES || isComplex(type)) return undefined;
  const view = viewOf(bytes);
  return byteOrders(options)
    .flatMap(
      (littleEndian) =>
        fitted(size, { type, littleEndian, start: 0, samples: view.getUint16(TRACE.samples, littleEndian) }) ?? [],
    )
    .filter((layout) => evenTraces(view, layout))
    .sort((a, b) => saneShare(view, b) - saneShare(view, a))[0];
}

function explainSegy(bytes: Uint8Array, file: DataFile, size: number): never {
  if (bytes.length <= FILE_HEADER_BYTES + TRACE_HEADER_BYTES)
    file.fail(
      `has ${bytes.length} bytes, too few for the headers of SEG-Y and one trace. Copy it again, or set \`format\`.`,
    );
  const view = viewOf(bytes);
  const littleEndian = file.options.byteOrder
    ? file.options.byteOrder === 'little'
    : view.getUint16(BINARY.format) > 255;
  const code = view.getUint16(BINARY.format, littleEndian);
  const type = file.options.dtype ?? FORMAT_CODES[code];
  if (!type)
    file.fail(
      `gives the sample format ${code}, which is unknown. Set \`dtype\` (ibm32, float32, int16, ...) or \`byteOrder\`.`,
    );
  const fitting = (['float32', 'int16', 'float64', 'int8'] as const).find((dtype) =>
    segyLayout(bytes, { ...file.options, dtype }, size),
  );
  file.fail(
    `does not divide into equal traces of ${view.getUint16(BINARY.samples, littleEndian)} ${type} samples, as its header says. ` +
      (fitting
        ? `Samples of ${sampleBytes(fitting)} bytes would fit: if the header is wrong, set \`dtype\`, perhaps to ${fitting}.`
        : 'It was cut short, or its traces differ in length. Copy or export it again.'),
  );
}

/** IEEE numbers that are labelled as IBM show as unnormalised fractions, which writers of IBM numbers seldom leave. */
function checkIbm(view: DataView, layout: TraceLayout, file: DataFile): void {
  const { samples, traces, littleEndian } = layout;
  let unnormalised = 0;
  const step = Math.ceil(traces / 64);
  for (let trace = 0; trace < traces; trace += step) {
    const first = samplesAt(layout, trace);
    for (let i = 0; i < samples; i++) {
      const bits = view.getUint32(first + 4 * i, littleEndian);
      if ((bits & 0x7f000000) !== 0 && (bits & 0xf00000) === 0) unnormalised++;
    }
  }
  if (unnormalised > 0.01 * samples * Math.ceil(traces / step))
    file.warn(
      'sample-format',
      'says that it holds IBM numbers, but many are unnormalised, as IEEE numbers would be. ' +
        'If the header is wrong, set `dtype: float32`; if it is right, `dtype: ibm32`.',
    );
}

/** The layout of a file of this format, or a refusal with the cause. */
export function traceLayout(
  bytes: Uint8Array,
  format: 'segy' | 'su',
  file: DataFile,
  size = bytes.length,
): TraceLayout {
  // Such a file would pass for a little-endian one, with wrong samples.
  if (
    format === 'segy' &&
    bytes.length > FILE_HEADER_BYTES &&
    viewOf(bytes).getUint32(BINARY.byteOrderMark) === 0x02010403
  )
    file.fail('has its bytes swapped in pairs. Export it again, big-endian or little-endian.');
  const layout =
    format === 'segy'
      ? (segyLayout(bytes, file.options, size) ?? explainSegy(bytes, file, size))
      : (suLayout(bytes, file.options, size) ??
        file.fail(
          'does not divide into equal SU traces: it was cut short, or its traces differ in length. Copy it again, or set `format`.',
        ));
  file.limitPoints(layout.traces * layout.samples);
  return layout;
}

export async function readTraces(bytes: Uint8Array, format: 'segy' | 'su', file: DataFile): Promise<StoredArray> {
  const layout = traceLayout(bytes, format, file);
  const { samples, traces, type } = layout;
  const view = viewOf(bytes);
  if (type === 'ibm32' && !file.options.dtype) checkIbm(view, layout, file);
  const stated = format === 'segy' ? statedTraces(bytes, layout.littleEndian) : 0;
  if (stated > 0 && stated !== traces)
    file.warn('trace-count', `has ${traces} traces, but its header says ${stated}. Check that it was copied whole.`);
  const values = new Float64Array(traces * samples);
  for (let trace = 0; trace < traces; trace++) {
    decodeInto(values.subarray(trace * samples, (trace + 1) * samples), view, samplesAt(layout, trace), layout);
    await file.pause();
  }
  return { shape: [traces, samples], rows: 'traces', complex: false, values };
}
