// What a program may give a built-in part, beyond what its JSON Schema can say.
import type { Numeric } from '@frozenwave/core';
import type { arraySchema, seriesSchema } from '@frozenwave/io';
import type { input, ZodType } from 'zod';

type Frozen<Value> = Value extends (...given: never[]) => unknown
  ? Value
  : { readonly [Key in keyof Value]: Frozen<Value[Key]> };

/** What a user may write for a schema of options. */
export type InputOf<Schema extends ZodType> = Frozen<input<Schema>>;

export type RealFunction = (...coordinates: number[]) => number;
export type RealFormula = Numeric | RealFunction;
/** A function gives a complex value as `[re, im]`. */
export type Formula = Numeric | ((...coordinates: number[]) => number | readonly number[]);
/** For a system, a list with one for each component. */
export type PerComponent<Value> = Value | readonly Value[];

/** A flat list or a typed array, in C order. */
export type Samples = readonly Numeric[] | ArrayLike<number>;
export type SeriesFileKeys = Omit<InputOf<typeof seriesSchema>, 'file' | 'step'>;
export type SampledField = (
  InputOf<typeof arraySchema> | { readonly values: Samples; readonly shape?: readonly Numeric[] }
) & { readonly spacing?: Numeric | readonly Numeric[]; readonly origin?: readonly Numeric[] };
