// Samples with no header. Nothing in the file says what they are, so the values are checked for sense.
import { brief, product } from '@frozenwave/core';
import { type DataFile, showShape, type StoredArray } from '../model/data-file.js';
import type { SampleType } from '../model/options.js';
import { decodeSamples, isComplex, readSamples, sampleBytes, type SampleLayout } from './samples.js';

const PROBED_SAMPLES = 65536;

function sizeRemedy(bytes: number, count: number, type: SampleType): string {
  const each = bytes / count;
  const others: Record<number, string> = { 1: 'uint8', 2: 'int16', 4: 'float32', 8: 'float64', 16: 'complex128' };
  if (each in others) return `That is ${each} bytes a value: set \`dtype\`, perhaps to ${others[each]}.`;
  const spare = bytes - count * sampleBytes(type);
  const header =
    spare > 0 ? `, or skip a header with \`skipBytes\` (${spare} bytes are left over)` : ', or the file was cut short';
  return `Correct \`shape\` or \`dtype\`${header}.`;
}

/** The share of values that no physical quantity has in any units. */
function wildShare(values: Float64Array): number {
  const nonzero = values.filter((value) => value !== 0);
  return nonzero.filter((value) => !(Math.abs(value) > 1e-25 && Math.abs(value) < 1e25)).length / (nonzero.length || 1);
}

/** The mean step between neighbours, beside the mean size. Noise gives about 1, and a model far less. */
function roughness(values: Float64Array): number {
  let [steps, sizes] = [0, 0];
  for (let i = 1; i < values.length; i++) {
    steps += Math.abs(values[i] - values[i - 1]);
    sizes += Math.abs(values[i]);
  }
  return steps / (sizes || 1);
}

function checkByteOrder(bytes: Uint8Array, count: number, layout: SampleLayout, file: DataFile): void {
  const probed = Math.min(count, PROBED_SAMPLES);
  const middle = bytes.subarray(Math.floor((count - probed) / 2) * sampleBytes(layout.type));
  const given = decodeSamples(middle, probed, layout);
  const swapped = decodeSamples(middle, probed, { ...layout, littleEndian: !layout.littleEndian });
  const smoother = probed >= 16 && roughness(swapped) < 0.1 && !(roughness(given) < 8 * roughness(swapped) + 1e-3);
  const suspect = layout.type.includes('int')
    ? smoother
    : wildShare(swapped) === 0 && (smoother || wildShare(given) > 0.05);
  if (!suspect) return;
  const [order, other] = layout.littleEndian ? ['little', 'big'] : ['big', 'little'];
  const index = Math.max(
    0,
    given.findIndex((value) => value !== 0),
  );
  const detail =
    `likely has the other byte order: a value is ${brief(given[index])} as ${order}-endian ${layout.type}, ` +
    `and ${brief(swapped[index])} as ${other}-endian. Set \`byteOrder: ${other}\``;
  if (file.options.byteOrder) file.warn('byte-order', `${detail} if that is so.`);
  else file.fail(`${detail}, or \`byteOrder: ${order}\` to insist.`);
}

/** The number of values in a file of this size, or a refusal with the cause. */
export function rawCount(size: number, file: DataFile): number {
  const { shape, dtype: type = 'float32', skipBytes = 0 } = file.options;
  const bytes = Math.max(0, size - skipBytes);
  const count = shape ? product(shape) : bytes / sampleBytes(type);
  if (!Number.isInteger(count))
    file.fail(
      `is read as raw binary, but its ${bytes} bytes are not a whole number of ${type} values. Set \`format\` or \`dtype\`.`,
    );
  if (shape && bytes !== count * sampleBytes(type))
    file.fail(
      `has ${bytes} bytes, but \`shape\` ${showShape(shape)} of ${type} needs ${count * sampleBytes(type)}. ${sizeRemedy(bytes, count, type)}`,
    );
  file.limitPoints(count);
  return count;
}

export async function readRaw(content: Uint8Array, file: DataFile): Promise<StoredArray> {
  const { dtype: type = 'float32', byteOrder = 'little', skipBytes = 0 } = file.options;
  const [bytes, count] = [content.subarray(skipBytes), rawCount(content.length, file)];
  const layout = { type, littleEndian: byteOrder === 'little' };
  checkByteOrder(bytes, count, layout, file);
  return { complex: isComplex(type), values: await readSamples(bytes, count, layout, file.pause) };
}
