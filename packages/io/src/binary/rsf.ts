// Madagascar's RSF: a header of key=value pairs. The samples are in the file that `in` names, or follow the header.
import { type FileSource, InputError, LimitError, LIMITS, product } from '@frozenwave/core';
import { directionOf } from '../model/axes.js';
import { type DataFile, showShape, type StoredArray, type StoredAxis } from '../model/data-file.js';
import type { SampleType } from '../model/options.js';
import { decodeText } from '../text/decode.js';
import { isComplex, readSamples, sampleBytes } from './samples.js';

/** Two form feeds and an end of transmission stand between a header and its samples. */
const SEPARATOR = [0x0c, 0x0c, 0x04];
const MOST_AXES = 9;
// prettier-ignore
const TYPES = new Map<string, SampleType>([
  ['float', 'float32'], ['double', 'float64'], ['complex', 'complex64'],
  ['char', 'int8'], ['uchar', 'uint8'], ['short', 'int16'], ['int', 'int32'], ['long', 'int64'],
]);

/** Each program adds its own lines to a header, so the last value of a key holds. */
function parse(bytes: Uint8Array): { keys: Map<string, string>; samples?: Uint8Array } {
  let end = bytes.indexOf(SEPARATOR[0]);
  while (end >= 0 && SEPARATOR.some((byte, i) => bytes[end + i] !== byte)) end = bytes.indexOf(SEPARATOR[0], end + 1);
  const text = decodeText(bytes.subarray(0, end < 0 ? LIMITS.problemFileBytes : end)).replaceAll(/^[ \t]*#.*/gm, '');
  const pairs = [...text.matchAll(/(?<!\S)(\w+)=(?:"([^"\r\n]*)"|'([^'\r\n]*)'|(\S*))/g)];
  return {
    keys: new Map(pairs.map(([, key, ...values]) => [key, values.join('')])),
    samples: end < 0 ? undefined : bytes.subarray(end + SEPARATOR.length),
  };
}

/** The header with its samples after it. They are sought where `in` says, and then beside the header. */
export async function withSamples(header: Uint8Array, source: FileSource, file: DataFile): Promise<Uint8Array> {
  const { keys, samples } = parse(header);
  const named = keys.get('in');
  if (samples || !named || named === 'stdin') return header;
  const folder = file.options.file.replace(/[^/\\]*$/, '');
  const places = [/^([/\\]|\w:)/.test(named) ? named : folder + named, folder + named.replace(/^.*[/\\]/, '')];
  for (const place of new Set(places)) {
    const data = await source.read(place, `${file.key}.file`).catch((error: unknown) => {
      if (!(error instanceof InputError) || error instanceof LimitError) throw error;
    });
    if (!data) continue;
    const text = new TextEncoder().encode(decodeText(header));
    const whole = new Uint8Array(text.length + SEPARATOR.length + data.length);
    whole.set([...text, ...SEPARATOR]);
    whole.set(data, whole.length - data.length);
    return whole;
  }
  return file.fail(`has its samples in "${named}", which cannot be read there or beside it. Copy that file beside it.`);
}

function asciiSamples(bytes: Uint8Array, count: number, file: DataFile): Float64Array {
  file.limit(bytes.length, LIMITS.textFileBytes, 'bytes of text');
  const values = new Float64Array(count);
  let found = 0;
  for (const [word] of decodeText(bytes).matchAll(/\S+/g)) values[found++] = Number(word.replace(/(?<=\d)i$/, ''));
  if (found !== count)
    file.fail(`has ${found} numbers, but its header needs ${count}. Correct it, or copy the file again.`);
  return values;
}

export async function readRsf(bytes: Uint8Array, file: DataFile): Promise<StoredArray> {
  const { keys, samples } = parse(bytes);
  const number = (key: string): number | undefined => {
    const text = keys.get(key);
    const value = text ? Number(text) : NaN;
    if (text === undefined) return undefined;
    if (key.startsWith('n') ? Number.isInteger(value) && value > 0 : Number.isFinite(value)) return value;
    return file.fail(
      `has ${key}=${text.slice(0, 20)}, which is no ${key.startsWith('n') ? 'count' : 'number'}. Correct it.`,
    );
  };
  if (!keys.has('n1') || !keys.has('in')) file.fail('has no `n1=` or no `in=`, which an RSF header needs. Add them.');
  if (!samples)
    file.fail(
      keys.get('in') === 'stdin'
        ? 'ends before its samples. Copy or save it again.'
        : `has its samples in "${keys.get('in')}". Give a plain header and that file together, or join them with \`sfdd out=stdout\`.`,
    );
  const numbers = Array.from({ length: MOST_AXES }, (_, index) => MOST_AXES - index);
  const slowestFirst = numbers.slice(numbers.findIndex((axis) => axis === 1 || (number(`n${axis}`) ?? 1) > 1));
  const shape = slowestFirst.map((axis) => number(`n${axis}`) ?? 1);
  const count = product(shape);
  file.limitPoints(count);

  const format = keys.get('data_format') ?? (keys.get('esize') === '0' ? 'ascii_float' : 'native_float');
  const [, form, typeName] = /^(native|xdr|ascii)_(\w+)$/.exec(format) ?? [];
  const type = TYPES.get(typeName) ?? file.fail(`has the unknown data_format "${format.slice(0, 20)}". Correct it.`);
  const [complex, needed] = [isComplex(type), count * sampleBytes(type)];
  if (form !== 'ascii' && samples.length !== needed)
    file.fail(
      `has ${samples.length} bytes of samples, but n1, n2, ... = ${showShape(shape.toReversed())} of ${format} need ${needed}. ` +
        (samples.length < needed ? 'It was cut short, or its header is wrong.' : 'Correct its header.'),
    );
  const littleEndian = (file.options.byteOrder ?? (form === 'xdr' ? 'big' : 'little')) === 'little';
  const values =
    form === 'ascii'
      ? asciiSamples(samples, complex ? 2 * count : count, file)
      : await readSamples(samples, count, { type, littleEndian }, file.pause);
  const axes = slowestFirst.map((axis): StoredAxis => {
    const [name, unit, step, start] = [
      keys.get(`label${axis}`),
      keys.get(`unit${axis}`),
      number(`d${axis}`),
      number(`o${axis}`),
    ];
    return { name, direction: directionOf(name), usual: (['z', 'x', 'y'] as const)[axis - 1], unit, step, start };
  });
  return { shape, complex, values, labels: { axes, unattached: [], unit: keys.get('unit') } };
}
