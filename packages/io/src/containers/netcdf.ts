// NetCDF 3. netcdfjs reads the header; the samples are decoded here, straight into a typed array.
import { product } from '@frozenwave/core';
import { NetCDFReader } from 'netcdfjs';
import { decodeInto, readSamples, sampleBytes, viewOf } from '../binary/samples.js';
import type { DataFile } from '../model/data-file.js';
import type { SampleType } from '../model/options.js';
import { type Attribute, cutShort, type Variable } from './variables.js';

type Header = NetCDFReader['header'];

const TYPES: Readonly<Record<string, SampleType>> = {
  byte: 'int8',
  short: 'int16',
  int: 'int32',
  float: 'float32',
  double: 'float64',
};

/** netcdfjs takes each byte for a character, but the text is UTF-8. */
const decoded = (text: string): string => new TextDecoder().decode(Uint8Array.from(text, (sign) => sign.charCodeAt(0)));

function attributeIn(list: Header['globalAttributes'], name: string, unsigned = false): Attribute {
  const found = list.find((each) => each.name === name);
  if (!found || typeof found.value === 'string') return found && decoded(found.value as string);
  if (found.type === 'float' || found.type === 'double') return [found.value].flat();
  const wrap = unsigned ? 'asUintN' : 'asIntN';
  return [found.value].flat().map((value) => Number(BigInt[wrap](8 * sampleBytes(TYPES[found.type]), BigInt(value))));
}

export function netcdfVariables(bytes: Uint8Array, file: DataFile): Variable[] {
  if (bytes[3] === 5) file.fail('is in the CDF-5 format, which is not read. Convert it with `nccopy -k nc4`.');
  const damaged = (): never => cutShort(file, 'NetCDF');
  let header: Header;
  try {
    ({ header } = new NetCDFReader(bytes));
  } catch {
    return damaged();
  }
  const { globalAttributes, recordDimension } = header;
  // netcdfjs leaves out a list that is empty.
  const { variables = [], dimensions = [] } = header as Partial<Header>;
  const withRecords = variables.filter(({ record }) => record);
  return variables
    .filter(({ type }) => type !== 'char')
    .map(({ name, type: typeName, dimensions: ids, attributes, offset, record }) => {
      if (!TYPES[typeName] || ids.some((id) => id >= dimensions.length)) damaged();
      const shape = ids.map((id) => (id === recordDimension.id ? recordDimension.length : dimensions[id].size));
      const unsigned = attributeIn(attributes, '_Unsigned') === 'true' && TYPES[typeName].startsWith('int');
      const layout = { type: `${unsigned ? 'u' : ''}${TYPES[typeName]}` as SampleType, littleEndian: false };
      // The records of all variables are interleaved, each padded to 4 bytes. Those of a lone variable are not.
      const [records, count] =
        record && withRecords.length > 1 ? [shape[0], product(shape.slice(1))] : [1, product(shape)];
      const stride = recordDimension.recordStep ?? 0;
      return {
        path: decoded(name),
        shape,
        dimensions: ids.map((id) => decoded(dimensions[id].name)),
        attribute: (key, inherited) =>
          attributeIn(attributes, key, unsigned) ?? (inherited ? attributeIn(globalAttributes, key) : undefined),
        async read() {
          const size = count * sampleBytes(layout.type);
          if ((records > 1 && stride < size) || offset + (records - 1) * stride + size > bytes.length) damaged();
          if (records === 1)
            return { complex: false, values: await readSamples(bytes.subarray(offset), count, layout, file.pause) };
          const [values, view] = [new Float64Array(records * count), viewOf(bytes)];
          for (let i = 0; i < records; i++)
            decodeInto(values.subarray(i * count, (i + 1) * count), view, offset + i * stride, layout);
          return { complex: false, values };
        },
      };
    });
}
