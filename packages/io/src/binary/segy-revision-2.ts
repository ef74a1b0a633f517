// What revision 2 of SEG-Y may put before, between and after the traces: a gap, extra trace headers, and a trailer.
import { sampleBytes, type SampleLayout, viewOf } from './samples.js';
import { BINARY, EXTENSION, FILE_HEADER_BYTES, TEXT_HEADER_BYTES, TRACE, TRACE_HEADER_BYTES } from './segy-fields.js';

interface Stated extends SampleLayout {
  /** Where the extended text headers end. */
  readonly start: number;
  /** 0 if only the trace headers say. */
  readonly samples: number;
  readonly fixed: boolean;
}

interface Walk {
  readonly samples: number;
  /** Where each trace's samples start. */
  readonly offsets: number[];
}

/** Revision 0 has anything in these bytes. Little-endian writers often swap the major and the minor number. */
export function revisionOf(bytes: Uint8Array): number {
  const [major, minor] = bytes.subarray(BINARY.revision);
  const revision = Math.max(major, minor);
  return revision <= 2 ? revision : 0;
}

const isSet = (bytes: Uint8Array, at: number, length: number): boolean =>
  bytes.subarray(at, at + length).some((byte) => byte !== 0);

export const declaresBlocks = (bytes: Uint8Array): boolean =>
  revisionOf(bytes) === 2 &&
  (isSet(bytes, BINARY.extraTraceHeaders, 4) || isSet(bytes, BINARY.firstTrace, 8) || isSet(bytes, BINARY.trailers, 4));

/** 0 if the header does not say. */
export const statedTraces = (bytes: Uint8Array, littleEndian: boolean): number =>
  revisionOf(bytes) === 2 ? Number(viewOf(bytes).getBigUint64(BINARY.traces, littleEndian)) : 0;

/** A trace header has zeros in it, and text has none. A stanza opens with "((", in ASCII or EBCDIC. */
const startsText = (bytes: Uint8Array, at: number): boolean =>
  !bytes.subarray(at, at + TRACE_HEADER_BYTES).includes(0) || [0x2828, 0x4d4d].includes(viewOf(bytes).getUint16(at));

/** Undefined unless traces of one length fill the file. With `own`, each trace says how many extra headers it has. */
function walk(bytes: Uint8Array, stated: Stated, mostExtra: number, own: boolean): Walk | undefined {
  const { type, littleEndian, fixed } = stated;
  const view = viewOf(bytes);
  const [trailers, traces] = [view.getInt32(BINARY.trailers, littleEndian), statedTraces(bytes, littleEndian)];
  const end = bytes.length - Math.max(trailers, 0) * TEXT_HEADER_BYTES;
  let at = Number(view.getBigUint64(BINARY.firstTrace, littleEndian)) || stated.start;
  if (at < FILE_HEADER_BYTES) return undefined;
  const offsets: number[] = [];
  let { samples } = stated;
  let firstLength: number | undefined;
  while (at < end) {
    const mayBeTrailer = trailers < 0 && (end - at) % TEXT_HEADER_BYTES === 0;
    if (mayBeTrailer && (traces > 0 ? offsets.length === traces : startsText(bytes, at))) break;
    const extension = at + TRACE_HEADER_BYTES;
    if (extension + (mostExtra > 0 ? TRACE_HEADER_BYTES : 0) > end) return undefined;
    const extra = (own && view.getUint16(extension + EXTENSION.extraHeaders, littleEndian)) || mostExtra;
    const length =
      (own && view.getUint32(extension + EXTENSION.samples, littleEndian)) ||
      view.getUint16(at + TRACE.samples, littleEndian);
    firstLength ??= length;
    samples ||= length;
    if (extra > mostExtra || samples === 0 || (!fixed && length !== firstLength)) return undefined;
    offsets.push(extension + extra * TRACE_HEADER_BYTES);
    at = offsets[offsets.length - 1] + samples * sampleBytes(type);
  }
  return at <= end && offsets.length > 0 ? { samples, offsets } : undefined;
}

/** Follows the traces through the whole of a file that `declaresBlocks`. */
export function walkTraces(bytes: Uint8Array, stated: Stated): Walk | undefined {
  const view = viewOf(bytes);
  const at = BINARY.extraTraceHeaders;
  const [wide, narrow] = [view.getUint32(at, stated.littleEndian), view.getUint16(at, stated.littleEndian)];
  const isMinorOne = bytes[BINARY.revision] + bytes[BINARY.revision + 1] === 3;
  for (const mostExtra of new Set(isMinorOne ? [narrow, wide] : [wide, narrow]))
    for (const own of mostExtra > 0 && !stated.fixed ? [true, false] : [false]) {
      const found = walk(bytes, stated, mostExtra, own) ?? walk(bytes, { ...stated, samples: 0 }, mostExtra, own);
      if (found) return found;
    }
  return undefined;
}
