import { brief, InputError, LimitError, LIMITS } from '@frozenwave/core';
import type { ModelOptions } from './options.js';

export type Warn = (code: string, message: string) => void;
/** Lets the host run, and throws if the work was cancelled. */
export type Pause = () => Promise<void>;

export type Direction = 'x' | 'y' | 'z' | 't';

/** What a file says of one axis. It lies at its `coordinates`, or at `start` + i `step`. */
export interface StoredAxis {
  readonly name?: string;
  readonly direction?: Direction;
  /** Its direction by the custom of the format, if no name says otherwise. */
  readonly usual?: Direction;
  readonly unit?: string;
  readonly length?: number;
  readonly coordinates?: Float64Array;
  readonly start?: number;
  readonly step?: number;
}

export interface Labels {
  /** One for each axis of the array. */
  readonly axes: readonly StoredAxis[];
  /** Those that stand beside the array, as `x` or `dx`, with nothing to tie them to one of its axes. x is first. */
  readonly unattached: readonly StoredAxis[];
  /** Of the values. */
  readonly unit?: string;
}

/** Numbers in the order in which a file holds them. */
export interface StoredArray {
  /** Slowest axis first; absent if the file does not say. */
  readonly shape?: readonly number[];
  /** Present if `shape` only counts rows of this kind and their length, so that the rows may stand for two axes. */
  readonly rows?: 'lines' | 'traces';
  /** Present, with `shape`, if the format can name axes. */
  readonly labels?: Labels;
  readonly complex: boolean;
  readonly values: Float64Array;
}

/** A file that is being read: what the problem says of it, and how to name it in messages. */
export class DataFile {
  constructor(
    readonly options: ModelOptions,
    readonly key: string,
    private readonly onWarning: Warn = () => {},
    /** To await now and then in a long read. */
    readonly pause: Pause = () => Promise.resolve(),
  ) {}

  /** `detail` follows the file's name. */
  fail(detail: string, Kind = InputError): never {
    throw new Kind(this.key, `"${this.options.file}" ${detail}`);
  }

  warn(code: string, detail: string): void {
    this.onWarning(code, `${this.key}: "${this.options.file}" ${detail}`);
  }

  limit(size: number, limit: number, unit: string): void {
    if (size > limit)
      this.fail(`has ${brief(size)} ${unit}, past the limit of ${brief(limit)}. Crop or decimate it.`, LimitError);
  }

  limitPoints(count: number, unit = 'values'): void {
    this.limit(count, LIMITS.gridPoints, unit);
  }
}

export const showShape = (shape: readonly (number | string)[]): string => `[${shape.join(', ')}]`;
