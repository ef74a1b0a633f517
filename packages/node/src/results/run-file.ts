// run.json: the record of a run, and the list of the files that belong to it.
import fs from 'node:fs';
import path from 'node:path';
import { InputError, LimitError, messageOf, parseInput, type RunRecord } from '@frozenwave/core';
import { decodeText } from '@frozenwave/io';
import * as z from 'zod';
import { readLimited } from '../files.js';

export const RUN_FILE = 'run.json';
export const FIELD_FILE = 'field.npy';
export const TRACES_FILE = 'traces.npy';
/** Version 2 lets the arrays have more axes than version 1. A result that has none of them is still written as 1. */
const FORMAT_VERSION = 2;
/** Room for the most receivers and sources that a problem may have. */
const RUN_FILE_BYTES = 2 ** 28;

/** One axis of an array: `count` values from `min` to `max`, or the listed `values`. */
interface StoredAxis {
  readonly name: string;
  readonly count: number;
  readonly min?: number;
  readonly max?: number;
  readonly values?: readonly number[];
}

/** The content of run.json. */
export interface StoredRun extends RunRecord {
  /** The release that wrote it. */
  readonly frozenwave: string;
  /** The axes of field.npy and traces.npy, in order. */
  readonly axes: { readonly field?: readonly StoredAxis[]; readonly traces?: readonly StoredAxis[] };
  /** Every other file of the result. */
  readonly files: readonly { readonly name: string; readonly bytes: number }[];
  /** The folder that the problem's paths start from, as it was and as seen from the result. */
  readonly baseFolder: { readonly absolute: string; readonly relative: string };
  /** The SHA-256 of each data file, by its path in the problem. */
  readonly dataFiles: Readonly<Record<string, string>>;
}

/** A name inside the result's folder. Whatever run.json lists, nothing outside it is touched. */
export const isPlainName = (name: unknown): name is string =>
  typeof name === 'string' && /^[^./\\:\0][^/\\:\0]*$/.test(name) && name !== RUN_FILE;

/** What is needed to find the numbers. Later releases may add keys within a format version. */
function runSchema(version: number): z.ZodType {
  const numbers = z.array(z.number());
  const mapping = z.looseObject({});
  const shot = z.looseObject({ index: z.int().min(0), at: numbers, receivers: z.array(numbers).optional() });
  return z.looseObject({
    problem: mapping,
    settings: z.looseObject({ method: z.string(), tolerance: z.number() }),
    plugins: z.array(z.string()),
    axisNames: z.array(z.string()),
    boundaries: z.array(z.looseObject({ axis: z.int().min(0), at: z.number(), type: z.string() })).optional(),
    grid: z.looseObject({ min: numbers, max: numbers, points: z.array(z.int().min(1)) }).optional(),
    times: numbers,
    receivers: z.looseObject({ points: z.array(numbers), step: z.number(), samples: z.int().min(1) }).optional(),
    shots: (version === 1 ? z.never('belongs to format version 2') : z.array(shot).min(1)).optional(),
    components: (version === 1 ? z.never('belongs to format version 2') : z.array(z.string()).min(1)).optional(),
    complex: z.boolean(),
    parameters: mapping,
    timings: z.record(z.string(), z.number()),
    warnings: z.array(z.looseObject({ code: z.string(), message: z.string() })),
    files: z.array(
      z.looseObject({ name: z.string().refine(isPlainName, 'must be a plain file name'), bytes: z.number() }),
    ),
    baseFolder: z.looseObject({ absolute: z.string(), relative: z.string() }),
    dataFiles: z.record(z.string(), z.string()),
  });
}

export async function readRunFile(file: string): Promise<StoredRun> {
  const text = decodeText(await readLimited(file, RUN_FILE_BYTES, 'result'));
  let run: { formatVersion?: unknown; frozenwave?: unknown } | null;
  try {
    run = JSON.parse(text) as typeof run;
  } catch (error) {
    throw new InputError(file, `is damaged or cut short (${messageOf(error)}). Run the problem again.`);
  }
  const version = run?.formatVersion;
  if (typeof version === 'number' && version > FORMAT_VERSION)
    throw new InputError(
      file,
      `has format version ${version}, and this release reads up to ${FORMAT_VERSION}. Upgrade frozenwave.`,
    );
  if (version !== 1 && version !== 2)
    throw new InputError(file, 'is not the record of a frozenwave run. Name a folder that `run` wrote.');
  parseInput(runSchema(version), run, `${file}: run`);
  const { shots, receivers } = run as StoredRun;
  const odd = shots?.findIndex((shot) => shot.receivers && shot.receivers.length !== receivers?.points.length) ?? -1;
  if (odd >= 0)
    throw new InputError(
      file,
      `is damaged: shots[${odd}] has another number of receivers than the traces. Run the problem again.`,
    );
  return run as StoredRun;
}

/** The files of the result that is in `folder` now, run.json first; none if that is not ours. */
export function filesOfResult(folder: string): string[] {
  try {
    const file = path.join(folder, RUN_FILE);
    if (!fs.statSync(file).isFile()) return [];
    const run = JSON.parse(fs.readFileSync(file, 'utf8')) as Partial<StoredRun>;
    return run.frozenwave && run.files ? [RUN_FILE, ...run.files.map(({ name }) => name).filter(isPlainName)] : [];
  } catch {
    return [];
  }
}

/** The one place that says which axes the arrays have. */
export function axesOf({ axisNames, grid, times, receivers, shots, components }: RunRecord): StoredRun['axes'] {
  const outer = shots ? [{ name: 'shot', count: shots.length }] : [];
  const inner = components ? [{ name: 'component', count: components.length }] : [];
  const space = grid?.points.map((count, axis) => ({
    name: axisNames[axis],
    count,
    min: grid.min[axis],
    max: grid.max[axis],
  }));
  return {
    field:
      space && times.length > 0
        ? [...outer, { name: 't', count: times.length, values: times }, ...space, ...inner]
        : undefined,
    traces: receivers && [
      ...outer,
      { name: 'receiver', count: receivers.points.length },
      { name: 't', count: receivers.samples, min: 0, max: (receivers.samples - 1) * receivers.step },
      ...inner,
    ],
  };
}

/** Indented, with each list of numbers on one line. */
export function formatRun(run: StoredRun): string {
  const text = JSON.stringify(run, null, 2).replace(/\[\n[-+\d.e,\s]+\]/g, (list) =>
    list.replace(/\s+/g, '').replaceAll(',', ', '),
  );
  if (text.length > RUN_FILE_BYTES)
    throw new LimitError('problem', 'is too long to record. Give its long lists as typed arrays or files.');
  return `${text}\n`;
}
