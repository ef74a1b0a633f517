// The keys that describe a data file in a problem.
import { numeric } from '@frozenwave/core';
import * as z from 'zod';

const FORMATS = ['npy', 'npz', 'raw', 'segy', 'su', 'text', 'hdf5', 'netcdf', 'mat', 'rsf'] as const;
export type Format = (typeof FORMATS)[number];

// prettier-ignore
export const SAMPLE_TYPES = [
  'float16', 'float32', 'float64', 'ibm32', 'complex64', 'complex128',
  'int8', 'int16', 'int24', 'int32', 'int64', 'uint8', 'uint16', 'uint24', 'uint32', 'uint64',
] as const;
export type SampleType = (typeof SAMPLE_TYPES)[number];

const count = numeric(z.int().min(0));
const column = z.union([z.int().min(1), z.string()], { error: 'must be a name, or a number counted from 1' });
const perAxis = (rule?: z.ZodNumber) =>
  z.union([numeric(rule), z.array(numeric(rule)).min(1).max(3)], {
    error: 'must be a number, or a list with one for each axis',
  });

export const arraySchema = z.strictObject({
  file: z.string().min(1).describe('The path, relative to the problem file.'),
  format: z.enum(FORMATS).optional().describe('By default, from the content or the extension.'),
  shape: z
    .array(numeric(z.int().min(1)))
    .min(1)
    .max(3)
    .optional()
    .describe('Samples along each axis, x first. Needed where the file does not say.'),
  axes: z
    .union([z.string(), z.array(z.string())], { error: 'must be a list, such as [z, x]' })
    .optional()
    .describe("The order of the file's axes, slowest first: [z, x] has a row for each depth."),
  scale: numeric().optional().describe('Multiplies the values: 1000 for km/s in a problem in metres.'),
  coordinateScale: perAxis(z.number().refine((scale) => scale !== 0, 'cannot be 0'))
    .optional()
    .describe('Multiplies the coordinates that the file holds: one number, or one for each axis, x first.'),
  dtype: z
    .enum(SAMPLE_TYPES)
    .optional()
    .describe('The sample type of raw binary (float32 by default); overrides a SEG-Y header.'),
  byteOrder: z
    .enum(['little', 'big'])
    .optional()
    .describe('For raw binary (little by default); overrides detection in SEG-Y, SU and RSF.'),
  skipBytes: count.optional().describe('The length of a header before raw binary.'),
  array: z
    .string()
    .optional()
    .describe('The name of the array in an .npz, HDF5, NetCDF or MATLAB file that has several.'),
  decimal: z.enum(['.', ',']).optional().describe('The decimal mark of a text file, where it is ambiguous.'),
  skipRows: count.optional().describe('Lines to skip at the top of a text file.'),
  skipColumns: count.optional().describe('Columns to skip at the left of a text matrix.'),
  valueColumn: column
    .optional()
    .describe('The column of a text file that holds the values: its name, or its number from 1.'),
});

export const modelSchema = arraySchema.extend({
  spacing: perAxis(z.number().positive())
    .optional()
    .describe('The distance between samples: one number, or one for each axis, x first. By default that of the file.'),
  origin: perAxis()
    .optional()
    .describe('Where the first sample lies; by default as the file says, or 0. It shifts a depth profile.'),
  smooth: numeric(z.number().min(0))
    .optional()
    .describe('The standard deviation of a Gaussian that smooths the model.'),
  depthColumn: column.optional().describe('The column of a depth profile that holds the depths.'),
  depthScale: numeric(z.number().refine((scale) => scale !== 0, 'cannot be 0'))
    .optional()
    .describe("Multiplies a profile's depths: 1000 for km in a problem in metres."),
  interpolation: z.enum(['cubic', 'linear']).optional().describe("Between a profile's depths; cubic by default."),
});

export const seriesSchema = arraySchema.extend({
  step: numeric(z.number().positive()).optional().describe('The time between samples.'),
  timeColumn: column.optional().describe('The column that holds the times.'),
  timeScale: numeric(z.number().positive())
    .optional()
    .describe('Multiplies the times: 0.001 for ms in a problem in seconds.'),
});

export type SeriesOptions = z.output<typeof seriesSchema>;
export type ModelOptions = z.output<typeof modelSchema>;
