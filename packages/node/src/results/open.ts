import fs from 'node:fs';
import path from 'node:path';
import { InputError, type NumberArray, type Result, type Snapshot } from '@frozenwave/core';
import { fromStorable } from './inline-values.js';
import { FIELD_FILE, readRunFile, RUN_FILE, type StoredRun, TRACES_FILE } from './run-file.js';
import { Staging } from './staging.js';
import { checkStoredArray, readBlock } from './stored-array.js';

/** A result on disk. Its numbers are read when they are asked for. */
export interface StoredResult {
  readonly folder: string;
  readonly record: StoredRun;
  snapshot(index: number): Promise<Snapshot>;
  traces(): Promise<NumberArray | undefined>;
  /** Everything at once. */
  load(): Promise<Result>;
}

/** The run.json of a folder, once any exchange that a kill interrupted is complete. */
export function runFileIn(folder: string): string {
  const file = path.join(folder, RUN_FILE);
  try {
    if (!fs.existsSync(file)) Staging.recover(folder);
  } catch {
    // The folder is missing or read-only, and the next line says what that means.
  }
  if (fs.existsSync(file)) return file;
  throw new InputError(
    folder,
    `${fs.existsSync(folder) ? `has no ${RUN_FILE}, so no run finished there` : 'does not exist'}. Name a folder that \`run\` wrote.`,
  );
}

/** The record with its typed arrays back in place. */
export async function readRecord(file: string): Promise<StoredRun> {
  const run = await readRunFile(file);
  return { ...run, ...(fromStorable({ problem: run.problem, settings: run.settings }, path.dirname(file)) as object) };
}

/** Opens a result folder, or its run.json, and checks that its arrays are whole. */
export async function openResult(location: string): Promise<StoredResult> {
  const isFile = fs.existsSync(location) && fs.statSync(location).isFile();
  const folder = isFile ? path.dirname(location) : location;
  const record = await readRecord(isFile ? location : runFileIn(folder));
  const { times, grid, receivers, complex } = record;
  const [fieldFile, tracesFile] = [FIELD_FILE, TRACES_FILE].map((name) => path.join(folder, name));
  const fieldLayout = { shape: [times.length, ...(grid?.points ?? [])], complex };
  const tracesLayout = receivers && { shape: [receivers.points.length, receivers.samples], complex };
  const identity = (file: string): string => {
    const status = fs.statSync(file, { throwIfNoEntry: false });
    return `${status?.ino} ${status?.mtimeMs}`;
  };
  if (times.length > 0) checkStoredArray(fieldFile, fieldLayout);
  if (tracesLayout) checkStoredArray(tracesFile, tracesLayout);
  const opened = new Map([fieldFile, tracesFile].map((file) => [file, identity(file)]));
  const unchanged = (file: string): string => {
    if (identity(file) === opened.get(file)) return file;
    throw new InputError(file, 'has changed since the result was opened. Open it again.');
  };

  const snapshot = async (index: number): Promise<Snapshot> => {
    if (!(index in times))
      throw new InputError(
        'snapshot',
        `there is no snapshot ${index}: this result has ${times.length}, counted from 0.`,
      );
    return {
      index,
      time: times[index],
      ...readBlock(unchanged(fieldFile), { shape: fieldLayout.shape.slice(1), complex }, index),
    };
  };
  const traces = async (): Promise<NumberArray | undefined> =>
    tracesLayout && readBlock(unchanged(tracesFile), tracesLayout, 0);
  const load = async (): Promise<Result> => ({
    record,
    snapshots: await Promise.all(times.map((_, index) => snapshot(index))),
    traces: await traces(),
  });
  return { folder, record, snapshot, traces, load };
}
