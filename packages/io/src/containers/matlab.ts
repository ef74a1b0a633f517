// MATLAB's level 5 format, which `save -v6` and `-v7` write: a header, then elements, each with a type and a size.
import { LIMITS, product } from '@frozenwave/core';
import { unpackZlib } from '../binary/archive.js';
import { decodeSamples, interleave, readSamples, sampleBytes, viewOf } from '../binary/samples.js';
import type { DataFile } from '../model/data-file.js';
import type { SampleType } from '../model/options.js';
import { cutShort, type Variable } from './variables.js';

const [HEADER_BYTES, TAG_BYTES] = [128, 8];
/** Types of element. */
const [MATRIX, COMPRESSED] = [14, 15];
// prettier-ignore
const SAMPLE_TYPES: Readonly<Record<number, SampleType>> = {
  1: 'int8', 2: 'uint8', 3: 'int16', 4: 'uint16', 5: 'int32', 6: 'uint32', 7: 'float32', 9: 'float64', 12: 'int64', 13: 'uint64',
};
/** Classes of array, and one of their flags. */
const [STRUCT, FIRST_NUMERIC, LAST_NUMERIC, COMPLEX] = [2, 6, 15, 0x800];
/** Enough for the flags, the shape and the name of an array. */
const DESCRIPTION_BYTES = 1024;
const DEEPEST_STRUCT = 16;

interface Element {
  readonly type: number;
  readonly data: Uint8Array;
}

const textOf = (bytes: Uint8Array): string => new TextDecoder().decode(bytes).split('\0')[0];

class MatlabFile {
  private readonly littleEndian: boolean;
  private unpackedBytes = 0;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly file: DataFile,
  ) {
    const mark = String.fromCharCode(...bytes.subarray(HEADER_BYTES - 2, HEADER_BYTES));
    if (mark !== 'IM' && mark !== 'MI') this.damaged();
    this.littleEndian = mark === 'IM';
  }

  private damaged(): never {
    return cutShort(this.file, 'MATLAB');
  }

  private *elements(bytes: Uint8Array): Generator<Element, undefined> {
    const view = viewOf(bytes);
    for (let at = 0; at < bytes.length;) {
      if (at + TAG_BYTES > bytes.length) this.damaged();
      // Up to four bytes of data may share the tag, whose first word then holds both the size and the type.
      const word = view.getUint32(at, this.littleEndian);
      const [type, small] = [word & 0xffff, word >>> 16];
      const [start, size] = small ? [at + 4, small] : [at + TAG_BYTES, view.getUint32(at + 4, this.littleEndian)];
      if (small > 4 || start + size > bytes.length) this.damaged();
      yield { type, data: bytes.subarray(start, start + size) };
      at = type === COMPRESSED ? start + size : at + TAG_BYTES * Math.ceil((start + size - at) / TAG_BYTES);
    }
  }

  private next(elements: Iterator<Element, undefined>): Element {
    return elements.next().value ?? this.damaged();
  }

  private integers({ data }: Element): number[] {
    if (data.length > DESCRIPTION_BYTES) this.damaged();
    return [...decodeSamples(data, data.length >> 2, { type: 'uint32', littleEndian: this.littleEndian })];
  }

  /** What a matrix starts with, and the elements that follow. Nothing, if it is neither numeric nor one struct. */
  private describe(matrix: Uint8Array) {
    if (matrix.length === 0) return undefined;
    const rest = this.elements(matrix);
    const [flags] = this.integers(this.next(rest));
    const kind = flags & 0xff;
    if (kind !== STRUCT && !(kind >= FIRST_NUMERIC && kind <= LAST_NUMERIC)) return undefined;
    const [shape, name] = [this.integers(this.next(rest)), textOf(this.next(rest).data)];
    if (kind === STRUCT && product(shape) !== 1) return undefined;
    return { struct: kind === STRUCT, complex: (flags & COMPLEX) !== 0, shape, name, rest };
  }

  /** MATLAB stores values in the smallest type that holds them, whatever their class. */
  private samples({ type: code, data }: Element, count: number): Promise<Float64Array> {
    const type = SAMPLE_TYPES[code] ?? this.damaged();
    if (data.length !== count * sampleBytes(type)) this.damaged();
    return readSamples(data, count, { type, littleEndian: this.littleEndian }, this.file.pause);
  }

  /** The numeric arrays in a matrix. `head` holds at least its description, and `whole` gives all of it. */
  private async arraysIn(head: Uint8Array, whole: () => Promise<Uint8Array>, place: string[]): Promise<Variable[]> {
    const found = this.describe(head);
    // What has no name is MATLAB's own store for objects.
    if (!found || place.length > DEEPEST_STRUCT || (place.length === 0 && found.name === '')) return [];
    const { shape, complex } = found;
    const path = place.length > 0 ? place : [found.name];
    const contents = async () => (this.describe(await whole()) ?? this.damaged()).rest;
    const read: Variable['read'] = async () => {
      const parts = await contents();
      const real = await this.samples(this.next(parts), product(shape));
      return { complex, values: complex ? interleave(real, await this.samples(this.next(parts), real.length)) : real };
    };
    if (!found.struct) return [{ path: path.join('/'), shape, columnMajor: true, attribute: () => undefined, read }];

    const fields = await contents();
    const [[width], names] = [this.integers(this.next(fields)), this.next(fields).data];
    const arrays: Variable[][] = [];
    for (let at = 0; at < names.length; at += width) {
      const { data } = this.next(fields);
      arrays.push(await this.arraysIn(data, async () => data, [...path, textOf(names.subarray(at, at + width))]));
    }
    return arrays.flat();
  }

  private async compressedArrays(data: Uint8Array): Promise<Variable[]> {
    const head = await unpackZlib(data, DESCRIPTION_BYTES, this.file, true);
    if (head.length < TAG_BYTES) this.damaged();
    const size = TAG_BYTES + viewOf(head).getUint32(4, this.littleEndian);
    const whole = async (): Promise<Uint8Array> => {
      this.file.limit((this.unpackedBytes += size), LIMITS.decompressedBytes, 'bytes when unpacked');
      return (await unpackZlib(data, size, this.file)).subarray(TAG_BYTES);
    };
    return this.arraysIn(head.subarray(TAG_BYTES), whole, []);
  }

  async variables(): Promise<Variable[]> {
    const arrays: Variable[][] = [];
    for (const { type, data } of this.elements(this.bytes.subarray(HEADER_BYTES))) {
      if (type !== COMPRESSED && type !== MATRIX) this.damaged();
      arrays.push(
        await (type === COMPRESSED ? this.compressedArrays(data) : this.arraysIn(data, async () => data, [])),
      );
    }
    return arrays.flat();
  }
}

export function matlabVariables(bytes: Uint8Array, file: DataFile): Promise<Variable[]> {
  return new MatlabFile(bytes, file).variables();
}
