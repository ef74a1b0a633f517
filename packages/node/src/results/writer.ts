import fs from 'node:fs';
import path from 'node:path';
import {
  CancelledError,
  ComputationError,
  FrozenwaveError,
  type Gather,
  gatherOf,
  InputError,
  type NumberArray,
  type Result,
  type RunRecord,
  type Snapshot,
} from '@frozenwave/core';
import { bytesOf, type Chunks, exportFiles, npyHeader } from '@frozenwave/io';
import { FolderFiles } from '../files.js';
import { causeOf, codeOf } from '../system-errors.js';
import { VERSION } from '../version.js';
import { ArrayFile } from './array-file.js';
import { writeFully } from './binary-file.js';
import { makeFolder, removeEmpty } from './folders.js';
import { toStorable } from './inline-values.js';
import {
  axesOf,
  FIELD_FILE,
  formatRun,
  isPlainName,
  readRunFile,
  RUN_FILE,
  type StoredRun,
  TRACES_FILE,
} from './run-file.js';
import { Staging } from './staging.js';

export type FileContent = Uint8Array | string | Chunks;

export interface SavedResult {
  readonly record: StoredRun;
  /** The names of the files that were written. */
  readonly files: readonly string[];
  /** Files of the user's that had one of those names, by the names that they have now. */
  readonly setAside: readonly string[];
}

/** A long export lets the event loop turn, so that Ctrl-C is heard. */
async function* untilAborted(chunks: Chunks, signal?: AbortSignal): AsyncGenerator<Uint8Array | string> {
  for await (const chunk of chunks) {
    await new Promise(setImmediate);
    if (signal?.aborted) throw new CancelledError();
    yield chunk;
  }
}

/** Where a run's data files were, and their digests. A record that was stored before keeps what it says. */
async function originOf(
  result: Result,
  given?: FolderFiles,
): Promise<{ absolute: string; dataFiles: StoredRun['dataFiles'] }> {
  const record: Partial<StoredRun> = result.record;
  if (!given && record.baseFolder && record.dataFiles)
    return { absolute: record.baseFolder.absolute, dataFiles: record.dataFiles };
  const files = given ?? new FolderFiles(result.baseFolder);
  return { absolute: files.folder, dataFiles: await files.digests(record.problem) };
}

function checkWhole({ blocks }: ArrayFile, wanted: number, what: string, callback: string): void {
  if (blocks !== wanted)
    throw new InputError(
      'result',
      `has ${blocks} of its ${wanted} ${what}. Pass those of \`${callback}\` to a ResultWriter.`,
    );
}

/**
 * Writes a result folder. Nothing in the folder changes before `commit`, and then all at once.
 * Call `discard` in a `finally`: it is harmless after `commit`.
 */
export class ResultWriter {
  private readonly sizes = new Map<string, number>();
  private readonly field: ArrayFile;
  private readonly gathers: ArrayFile;
  /** Those of the first shot, which all the others have too. */
  private readonly times: number[] = [];
  private isSurvey = false;

  private constructor(
    readonly folder: string,
    private readonly staging: Staging,
    private readonly created: readonly string[],
  ) {
    [this.field, this.gathers] = [FIELD_FILE, TRACES_FILE].map((name) => new ArrayFile(staging.pathOf(name)));
  }

  /** Call it before the solve: it throws an `InputError` that names `key` if the folder cannot be written. */
  static async open(folder: string, key = 'out'): Promise<ResultWriter> {
    const absolute = path.resolve(folder);
    let created: string[] = [];
    let staging: Staging | undefined;
    try {
      created = makeFolder(absolute);
      Staging.recover(absolute);
      staging = Staging.create(absolute);
      fs.writeFileSync(staging.pathOf(RUN_FILE), ' ');
      return new ResultWriter(absolute, staging, created);
    } catch (error) {
      staging?.remove();
      removeEmpty(created);
      throw new InputError(key, `cannot write to the folder "${folder}": ${causeOf(error)}. Choose another.`);
    }
  }

  /** Appends to field.npy, without a copy. Snapshots come in order, shot after shot. */
  addSnapshot(snapshot: Snapshot): Promise<void> {
    return this.writing(() => {
      const { index, time, shot = 0 } = snapshot;
      if (shot * this.times.length + index !== this.field.blocks)
        throw new ComputationError(
          `Snapshot ${shot * this.times.length + index} was given instead of ${this.field.blocks}.`,
        );
      this.field.append(snapshot);
      this.sizes.set(FIELD_FILE, this.field.bytes);
      this.isSurvey = snapshot.shot !== undefined;
      if (shot === 0) this.times.push(time);
    });
  }

  /** Appends one shot of a survey to traces.npy, without a copy. Gathers come in order. */
  addGather(gather: Gather): Promise<void> {
    return this.writing(() => {
      if (gather.shot !== this.gathers.blocks)
        throw new ComputationError(`Gather ${gather.shot} was given instead of ${this.gathers.blocks}.`);
      this.gathers.append(gather);
      this.sizes.set(TRACES_FILE, this.gathers.bytes);
    });
  }

  /** Reads back a snapshot that was added. */
  async snapshot(index: number, shot = 0): Promise<Snapshot> {
    const block = shot * this.times.length + index;
    if (!(index in this.times) || !(block >= 0 && block < this.field.blocks))
      throw new InputError('snapshot', `there is no snapshot ${block}: ${this.field.blocks} were added.`);
    return { index, time: this.times[index], ...(this.isSurvey && { shot }), ...this.field.block(block) };
  }

  /** Adds a plot, an export or any other file to the result. */
  addFile(name: string, content: FileContent): Promise<void> {
    return this.writing(async () => {
      if (!isPlainName(name) || name === FIELD_FILE || (name === TRACES_FILE && this.gathers.blocks > 0))
        throw new InputError('name', `"${name}" cannot be added to a result. Give a plain file name of its own.`);
      const descriptor = fs.openSync(this.staging.pathOf(name), 'w');
      let size = 0;
      try {
        for await (const chunk of typeof content === 'string' || content instanceof Uint8Array ? [content] : content)
          size += writeFully(descriptor, chunk);
      } finally {
        fs.closeSync(descriptor);
      }
      this.sizes.set(name, size);
    });
  }

  /** Adds the result in other formats (see `EXPORT_FORMATS`), from the numbers that it holds or that were added. */
  async addExports(
    formats: readonly string[],
    result: Result,
    { signal, warn }: { signal?: AbortSignal; warn?: (message: string) => void } = {},
  ): Promise<void> {
    const source = {
      ...result,
      snapshot: (index: number, shot = 0) =>
        result.snapshots[shot * result.record.times.length + index] ?? this.snapshot(index, shot),
      gather: (shot: number) => this.gathers.block(shot),
    };
    for await (const { name, chunks } of exportFiles(formats, source, (_code, message) => warn?.(message)))
      await this.addFile(name, untilAborted(chunks, signal));
  }

  /** Writes what the result still holds and run.json, and replaces the earlier result. `files` is what the solver read from. */
  async commit(result: Result, files?: FolderFiles): Promise<SavedResult> {
    const { record, snapshots, traces } = result;
    const shots = record.shots?.length ?? 1;
    for (const snapshot of snapshots.slice(this.field.blocks)) await this.addSnapshot(snapshot);
    if (record.shots && traces)
      while (this.gathers.blocks < shots) await this.addGather(gatherOf(traces, this.gathers.blocks));
    checkWhole(this.field, shots * record.times.length, 'snapshots', 'onSnapshot');
    checkWhole(this.gathers, record.shots && record.receivers ? shots : 0, 'gathers', 'onGather');
    const arrays = new Map<string, NumberArray>();
    const inputs = toStorable({ problem: record.problem, settings: record.settings }, arrays) as Pick<
      RunRecord,
      'problem' | 'settings'
    >;
    if (traces && !record.shots) arrays.set(TRACES_FILE, traces);
    for (const [name, { shape, complex, values }] of arrays)
      await this.addFile(name, [npyHeader(shape, complex), bytesOf(values)]);
    const { absolute, dataFiles } = await originOf(result, files);
    const baseFolder = { absolute, relative: path.relative(this.folder, absolute) || '.' };
    return this.writing(() => {
      this.field.finish([...(record.shots ? [shots] : []), record.times.length]);
      this.gathers.finish([shots]);
      return this.install({
        ...record,
        ...inputs,
        frozenwave: (record as Partial<StoredRun>).frozenwave ?? VERSION,
        axes: axesOf(record),
        baseFolder,
        dataFiles,
        files: [],
      });
    });
  }

  /** Adds the files that were given to the result that is already in the folder. */
  async extend(): Promise<SavedResult> {
    const run = await readRunFile(path.join(this.folder, RUN_FILE));
    const replaced = run.files.filter(({ name }) => this.sizes.has(name));
    const kept = run.files.filter(({ name }) => !this.sizes.has(name));
    return this.writing(() => this.install({ ...run, files: kept }, [RUN_FILE, ...replaced.map(({ name }) => name)]));
  }

  /** Removes everything that is not committed. */
  async discard(): Promise<void> {
    try {
      this.field.close();
      this.gathers.close();
    } finally {
      this.staging.remove();
      removeEmpty(this.created);
    }
  }

  private install(run: StoredRun, outgoing?: string[]): SavedResult {
    const names = [...this.sizes.keys()];
    const record = { ...run, files: [...run.files, ...Array.from(this.sizes, ([name, bytes]) => ({ name, bytes }))] };
    fs.writeFileSync(this.staging.pathOf(RUN_FILE), formatRun(record));
    const setAside = this.staging.install(names, outgoing);
    this.staging.remove();
    return { record, files: [...names, RUN_FILE], setAside };
  }

  private async writing<T>(work: () => T | Promise<T>): Promise<T> {
    try {
      return await work();
    } catch (error) {
      if (error instanceof FrozenwaveError || codeOf(error) === undefined) throw error;
      const message = `Cannot write the result to "${this.folder}": ${causeOf(error)}. Earlier results there are intact. Make room, or choose another folder.`;
      throw new ComputationError(message, { cause: error });
    }
  }
}
