import fs from 'node:fs';
import path from 'node:path';
import { type Gather, InputError, type NumberArray, type Result, type Snapshot } from '@frozenwave/core';
import { fromStorable } from './inline-values.js';
import { axesOf, FIELD_FILE, readRunFile, RUN_FILE, type StoredRun, TRACES_FILE } from './run-file.js';
import { Staging } from './staging.js';
import { checkStoredArray, readBlock } from './stored-array.js';

/** A result on disk. Its numbers are read when they are asked for. */
export interface StoredResult {
  readonly folder: string;
  readonly record: StoredRun;
  /** `shot` is a place in `record.shots`. */
  snapshot(index: number, shot?: number): Promise<Snapshot>;
  /** Those of all shots. */
  traces(): Promise<NumberArray | undefined>;
  /** Everything at once. */
  load(): Promise<Result>;
}

/** What `openResult` gives. */
export interface OpenedResult extends StoredResult {
  /** The traces of one shot. Without `shots` there is only shot 0. */
  gather(shot: number): Promise<Gather | undefined>;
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
export async function openResult(location: string): Promise<OpenedResult> {
  const isFile = fs.existsSync(location) && fs.statSync(location).isFile();
  const folder = isFile ? path.dirname(location) : location;
  const record = await readRecord(isFile ? location : runFileIn(folder));
  const { times, shots, complex } = record;
  const [fieldFile, tracesFile] = [FIELD_FILE, TRACES_FILE].map((name) => path.join(folder, name));
  const axes = axesOf(record);
  const [fieldShape = [], tracesShape] = [axes.field, axes.traces].map((list) => list?.map(({ count }) => count));
  const tracesLayout = tracesShape && { shape: tracesShape, complex };
  const [shotAxes, shotCount] = shots ? [1, shots.length] : [0, 1];
  const identity = (file: string): string => {
    const status = fs.statSync(file, { throwIfNoEntry: false });
    return `${status?.ino} ${status?.mtimeMs}`;
  };
  if (times.length > 0) checkStoredArray(fieldFile, { shape: fieldShape, complex });
  if (tracesLayout) checkStoredArray(tracesFile, tracesLayout);
  const opened = new Map([fieldFile, tracesFile].map((file) => [file, identity(file)]));
  const unchanged = (file: string): string => {
    if (identity(file) === opened.get(file)) return file;
    throw new InputError(file, 'has changed since the result was opened. Open it again.');
  };

  const checkIndex = (index: number, count: number, what: string): void => {
    if (!Number.isInteger(index) || index < 0 || index >= count)
      throw new InputError(what, `there is no ${what} ${index}: this result has ${count}, counted from 0.`);
  };
  const snapshot = async (index: number, shot = 0): Promise<Snapshot> => {
    checkIndex(index, times.length, 'snapshot');
    checkIndex(shot, shotCount, 'shot');
    const layout = { shape: fieldShape.slice(shotAxes + 1), complex };
    const field = readBlock(unchanged(fieldFile), layout, shot * times.length + index);
    return { index, time: times[index], ...(shots && { shot }), ...field };
  };
  const traces = async (): Promise<NumberArray | undefined> =>
    tracesLayout && readBlock(unchanged(tracesFile), tracesLayout, 0);
  const gather = async (shot: number): Promise<Gather | undefined> => {
    checkIndex(shot, shotCount, 'shot');
    return (
      tracesShape && {
        shot,
        ...readBlock(unchanged(tracesFile), { shape: tracesShape.slice(shotAxes), complex }, shot),
      }
    );
  };
  const load = async (): Promise<Result> => ({
    record,
    snapshots: await Promise.all(
      (shots ?? [0]).flatMap((_shot, shot) => times.map((_, index) => snapshot(index, shot))),
    ),
    traces: await traces(),
  });
  return { folder, record, snapshot, traces, gather, load };
}
