// Traces as SEG-Y: big-endian IEEE float32, one trace for each receiver, shot after shot.
import type { NumberArray } from '@frozenwave/core';
import { viewOf } from '../binary/samples.js';
import { BINARY, FILE_HEADER_BYTES, TRACE, TRACE_HEADER_BYTES } from '../binary/segy-fields.js';

/** The headers' 16-bit fields are signed in revision 1, and in readers that follow it. */
export const LARGEST_FIELD = 32767;
const LARGEST_INT32 = 2 ** 31 - 1;

export interface ShotGeometry {
  readonly receivers: readonly (readonly number[])[];
  /** The source, if there is just one. */
  readonly source?: readonly number[];
  /** In a survey: its number, and how many shots come before it in the file. */
  readonly shot?: { readonly number: number; readonly place: number };
}

/** A sample interval as the header holds it: `count` units of 10^exponent. */
export interface Interval {
  readonly count: number;
  readonly exponent: number;
  readonly exact: boolean;
}

/**
 * The header counts whole microseconds in 16 bits. For a step past that, or too short to be rounded, it counts
 * another power of 1000 instead, as radar and ultrasound files do.
 */
export function intervalOf(step: number): Interval {
  const inUnits = (exponent: number): Interval => {
    const count = Math.round(step / 10 ** exponent);
    return { count, exponent, exact: Math.abs((count * 10 ** exponent) / step - 1) < 1e-9 };
  };
  const usual = inUnits(-6);
  if (usual.count <= LARGEST_FIELD && (usual.exact || usual.count > LARGEST_FIELD / 1000)) return usual;
  return inUnits(3 * Math.ceil(Math.log10(step / LARGEST_FIELD) / 3) || 0);
}

/** Coordinates are whole numbers times a power of ten from 10^-4 to 10^4: the finest that holds them all. */
function coordinateExponent({ receivers, source = [] }: ShotGeometry): number {
  const largest = [source, ...receivers].reduce((most, point) => Math.max(most, ...point.map(Math.abs)), 0);
  return Math.min(4, Math.max(-4, Math.ceil(Math.log10(largest / LARGEST_INT32))));
}

/** x, y and depth. The last axis is the depth from 2-D on. */
const placeOf = (point: readonly number[]): number[] =>
  point.length === 3 ? [...point] : [point[0], 0, point[1] ?? 0];

/** Signed horizontal distances from the source, as whole numbers, which are all that the field holds. */
function offsetsOf({ receivers, source }: ShotGeometry): number[] | undefined {
  if (!source) return undefined;
  const [fromX, fromY] = placeOf(source);
  return receivers.map(placeOf).map(([x, y]) => Math.round((x < fromX ? -1 : 1) * Math.hypot(x - fromX, y - fromY)));
}

function ebcdic(character: string): number {
  const runs = {
    ABCDEFGHI: 0xc1,
    JKLMNOPQR: 0xd1,
    STUVWXYZ: 0xe2,
    '0123456789': 0xf0,
    '.<(+': 0x4b,
    '-/': 0x60,
    ',': 0x6b,
    ':': 0x7a,
    _: 0x6d,
  };
  const [run, first] = Object.entries(runs).find(([letters]) => letters.includes(character)) ?? [character, 0x40];
  return first + run.indexOf(character);
}

/** For gathers of this shape. `part` picks the real (0) or imaginary (1) part of complex traces. `component` is a plain name. */
export function segyHeader(
  { shape: [count, samples], complex }: Omit<NumberArray, 'values'>,
  step: number,
  part: number,
  shots?: number,
  component?: string,
): Uint8Array {
  const interval = intervalOf(step);
  const plain = interval.exact && interval.exponent === -6;
  const lines: (string | undefined)[] = [
    `SYNTHETIC TRACES FROM FROZENWAVE${complex ? `, ${part ? 'IMAGINARY' : 'REAL'} PART` : ''}`,
    `${count} RECEIVERS, ${samples} SAMPLES EACH, IEEE FLOAT32, FIRST SAMPLE AT TIME 0`,
    `SAMPLE INTERVAL: ${step} TIME UNITS OF THE PROBLEM`,
    `THE INTERVAL FIELDS HOLD ${interval.count} IN UNITS OF 1E${interval.exponent}`,
    'SOURCE X, Y AT BYTES 73, 77 AND DEPTH AT 49',
    'RECEIVER X, Y AT BYTES 81, 85 AND ELEVATION, MINUS THE DEPTH, AT 41',
    shots ? `${shots} SHOTS. SHOT NUMBER AT BYTES 9 AND 17, CHANNEL AT 13, OFFSET AT 37` : undefined,
    component && `COMPONENT ${component}`,
  ];
  [lines[38], lines[39]] = [plain ? 'SEG Y REV1' : 'SEG-Y_REV2.0', 'END TEXTUAL HEADER'];
  const text = Array.from(lines, (line = '', index) => `C${String(index + 1).padStart(2)} ${line}`.padEnd(80)).join('');
  const bytes = new Uint8Array(FILE_HEADER_BYTES);
  bytes.set(Array.from(text.toUpperCase(), ebcdic));
  const view = viewOf(bytes);
  view.setInt16(BINARY.tracesPerEnsemble, count <= LARGEST_FIELD ? count : 0);
  view.setInt16(BINARY.interval, interval.count);
  view.setUint16(BINARY.samples, samples);
  view.setInt16(BINARY.format, 5);
  view.setInt16(BINARY.sorting, 1);
  view.setInt16(BINARY.fixedLength, 1);
  bytes[BINARY.revision] = plain ? 1 : 2;
  if (!plain) view.setFloat64(BINARY.exactInterval, interval.exact ? interval.count : step / 10 ** interval.exponent);
  if (!plain) view.setUint32(BINARY.byteOrderMark, 0x01020304);
  return bytes;
}

export function* segyTraces(
  { shape: [count, samples], complex, values }: NumberArray,
  geometry: ShotGeometry,
  step: number,
  part: number,
): Generator<Uint8Array> {
  const exponent = coordinateExponent(geometry);
  const scalar = exponent < 0 ? -(10 ** -exponent) : 10 ** exponent;
  const source = placeOf(geometry.source ?? [0]);
  const { shot } = geometry;
  // Readers that look for a cube find one in a lone gather: by offset, if whole numbers tell the receivers apart, or else
  // by crossline. In a survey each shot is an inline, and always has its offsets.
  const offsets = offsetsOf(geometry);
  const byOffset = shot !== undefined || new Set(offsets).size === count;
  for (const [index, point] of geometry.receivers.entries()) {
    const bytes = new Uint8Array(TRACE_HEADER_BYTES + 4 * samples);
    const view = viewOf(bytes);
    const [x, y, depth] = placeOf(point);
    const lengths = {
      receiverX: x,
      receiverY: y,
      receiverElevation: -depth,
      sourceX: source[0],
      sourceY: source[1],
      sourceDepth: source[2],
    };
    for (const [field, length] of Object.entries(lengths))
      view.setInt32(TRACE[field as keyof typeof lengths], Math.round(length / 10 ** exponent));
    for (const field of [TRACE.numberInLine, TRACE.numberInFile])
      view.setInt32(field, (shot?.place ?? 0) * count + index + 1);
    for (const field of [TRACE.fieldRecord, TRACE.inline]) view.setInt32(field, shot?.number ?? 1);
    view.setInt32(TRACE.sourcePoint, shot?.number ?? 0);
    view.setInt32(TRACE.channel, index + 1);
    for (const field of [TRACE.kind, TRACE.coordinateUnits]) view.setInt16(field, 1);
    for (const field of [TRACE.elevationScalar, TRACE.coordinateScalar]) view.setInt16(field, scalar);
    view.setInt32(TRACE.offset, (byOffset ? offsets?.[index] : 0) ?? 0);
    view.setInt32(TRACE.crossline, byOffset ? 1 : index + 1);
    view.setUint16(TRACE.samples, samples);
    view.setInt16(TRACE.interval, intervalOf(step).count);
    const first = index * samples;
    for (let i = 0; i < samples; i++)
      view.setFloat32(TRACE_HEADER_BYTES + 4 * i, values[complex ? 2 * (first + i) + part : first + i]);
    yield bytes;
  }
}
