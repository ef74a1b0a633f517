// A field that is given by its samples, and interpolated as a band-limited function.
import {
  type Box,
  boxSides,
  type BuildContext,
  checkLength,
  type ComplexArray,
  type Grid,
  gridAxis,
  gridFrom,
  gridSpacing,
  InputError,
  nextPowerOfTwo,
  parseInput,
  product,
  sincTapsWithin,
} from '@frozenwave/core';
import * as z from 'zod';
import { type AxisBand, axisBudget } from '../band/band.js';
import {
  addEnergy,
  centralInterval,
  type Distribution,
  fractionOutside,
  spectrum,
  transformLines,
} from '../band/spectrum.js';
import { checkSamples, layoutSchema, spacingOf, valuesSchema, SAMPLE_KERNEL } from '../samples.js';
import { gridWithin, placeInGrid } from './support.js';

export interface SampledField {
  readonly grid: Grid;
  readonly real: boolean;
  readonly values: ComplexArray;
}

const inlineSchema = z.strictObject({ values: valuesSchema, ...layoutSchema });
const placementSchema = z.looseObject({ spacing: layoutSchema.spacing, origin: layoutSchema.origin });

/** The interpolant is faithful up to this fraction of the Nyquist wavenumber. */
const FAITHFUL = 0.85;

async function readSamples(given: Readonly<Record<string, unknown>>, key: string, context: BuildContext) {
  if ('values' in given) {
    const { values, shape = [values.length], spacing, origin } = parseInput(inlineSchema, given, key, context.epsilon);
    return { values, shape, complex: false, spacing, origin };
  }
  const { spacing, origin, ...description } = parseInput(placementSchema, given, key, context.epsilon);
  const array = await context.data.array(description, key);
  // A stated spacing may be in other units than the file's origin.
  if (spacing !== undefined && origin === undefined && array.origin?.some((start) => start !== 0))
    throw new InputError(`${key}.origin`, 'is missing. Give it with `spacing`, or neither, to use those of the file.');
  return { ...array, spacing: spacing ?? array.spacing, origin: origin ?? array.origin };
}

/** Reads `{ file, spacing, origin }` or `{ values, shape, spacing, origin }`. With no `spacing`, the samples span the support. */
export async function readField(
  given: Readonly<Record<string, unknown>>,
  key: string,
  support: Box | undefined,
  context: BuildContext,
): Promise<SampledField> {
  const { dimension } = context;
  const { values, complex, spacing, origin, shape: stated } = await readSamples(given, key, context);
  const shape = stated.filter((length) => length > 1);
  if (shape.length !== dimension)
    throw new InputError(
      key,
      `has the shape [${stated.join(', ')}], but the problem is ${dimension}-D. Give \`shape\`, with at least two samples along each axis.`,
    );
  checkSamples(values, shape, key, complex ? 2 : 1);
  if (origin) checkLength(origin, dimension, `${key}.origin`);
  const spans = support && spacing === undefined && origin === undefined;
  const grid = spans
    ? { ...support, points: shape }
    : gridFrom(origin ?? shape.map(() => 0), spacingOf(spacing, dimension, key), shape);
  const pairs = new Float64Array(2 * product(shape));
  if (complex) pairs.set(values);
  else for (let at = 0; at < values.length; at++) pairs[2 * at] = values[at];
  return { grid, real: !complex || pairs.every((value, at) => at % 2 === 0 || value === 0), values: pairs };
}

/** Interpolates along one axis, at fractional indices. */
function resampleAxis(
  values: ComplexArray,
  shape: readonly number[],
  axis: number,
  positions: Float64Array,
): ComplexArray {
  const [blocks, length, run] = [product(shape.slice(0, axis)), shape[axis], 2 * product(shape.slice(axis + 1))];
  const out = new Float64Array(blocks * positions.length * run);
  positions.forEach((position, index) => {
    const { first, weights } = sincTapsWithin(SAMPLE_KERNEL, position, length);
    for (let block = 0; block < blocks; block++) {
      const [from, to] = [(block * length + first) * run, (block * positions.length + index) * run];
      for (let at = 0; at < run; at += 2) {
        let [re, im] = [0, 0];
        for (let tap = 0, source = from + at; tap < weights.length; tap++, source += run) {
          re += weights[tap] * values[source];
          im += weights[tap] * values[source + 1];
        }
        out[to + at] = re;
        out[to + at + 1] = im;
      }
    }
  });
  return out;
}

/** The field on another grid; zero outside the support. */
export function resample(field: SampledField, support: Box, grid: Grid): ComplexArray {
  const out = new Float64Array(2 * product(grid.points));
  const within = gridWithin(grid, support);
  if (!within) return out;
  const spacing = gridSpacing(field.grid);
  const shape = [...field.grid.points];
  // Axes that shrink go first, so that no step is larger than the input or the result.
  const growth = shape.map((length, axis) => within.part.points[axis] / length);
  let { values } = field;
  for (const axis of [...shape.keys()].sort((a, b) => growth[a] - growth[b])) {
    const positions = gridAxis(within.part, axis).map((x) => (x - field.grid.min[axis]) / spacing[axis]);
    values = resampleAxis(values, shape, axis, positions);
    shape[axis] = positions.length;
  }
  placeInGrid(values, 0, within, grid, out);
  return out;
}

function axisSpectrum(values: ComplexArray, grid: Grid, axis: number): Distribution {
  const [length, run] = [grid.points[axis], 2 * product(grid.points.slice(axis + 1))];
  const padded = nextPowerOfTwo(length + 2);
  const [line, energy] = [new Float64Array(2 * padded), new Float64Array(padded)];
  for (let block = 0; block < values.length; block += length * run) {
    for (let start = block; start < block + run; start += 2) {
      for (let j = 0; j < length; j++) {
        line[2 * j] = values[start + j * run];
        line[2 * j + 1] = values[start + j * run + 1];
      }
      addEnergy(transformLines(line.fill(0, 2 * length), padded), energy);
    }
  }
  return spectrum(energy, boxSides(grid)[axis] / (length - 1));
}

/** The band of the samples in the support along each axis, by tolerance; undefined if they are all zero. */
export function sampledBands(field: SampledField, support: Box): ((tolerance: number) => AxisBand[]) | undefined {
  const values = resample(field, support, field.grid);
  if (values.every((value) => value === 0)) return undefined;
  const spectra = field.grid.points.map((_, axis) => axisSpectrum(values, field.grid, axis));
  return (tolerance) =>
    spectra.map((own) => ({
      interval: centralInterval(own, axisBudget(tolerance, spectra.length)),
      missed: fractionOutside(own, [FAITHFUL * own.first, -FAITHFUL * own.first]),
    }));
}
