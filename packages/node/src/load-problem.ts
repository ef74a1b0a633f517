import fs from 'node:fs';
import path from 'node:path';
import { InputError, LimitError, LIMITS, type ProblemInput, type Settings, type Warning } from '@frozenwave/core';
import { parseProblem } from '@frozenwave/io';
import { FolderFiles, readLimited } from './files.js';
import { readFully } from './results/binary-file.js';
import { refuseFunctions } from './results/inline-values.js';
import { readRecord, runFileIn } from './results/open.js';
import { RUN_FILE, type StoredRun } from './results/run-file.js';
import { VERSION } from './version.js';

export interface LoadedProblem {
  readonly problem: ProblemInput;
  /** Those of the recorded run; none for a problem file. */
  readonly settings: Settings;
  /** Where the problem's paths start from. */
  readonly baseFolder: string;
  /** The plugins that the recorded run had loaded. */
  readonly plugins: readonly string[];
  /** Why a repeat may differ from the recorded run. */
  readonly warnings: readonly Warning[];
}

/** The project may have moved with its results in it, or the results without it: take the place that has the files. */
function filesOfRun({ baseFolder, dataFiles }: StoredRun, folder: string): FolderFiles {
  const places = [path.resolve(folder, baseFolder.relative), baseFolder.absolute, folder].map(
    (place) => new FolderFiles(place),
  );
  return places.find((files) => Object.keys(dataFiles).every((name) => fs.existsSync(files.locate(name)))) ?? places[1];
}

async function loadRun(file: string): Promise<LoadedProblem> {
  const run = await readRecord(file);
  refuseFunctions(run.problem);
  refuseFunctions(run.settings);
  const files = filesOfRun(run, path.dirname(file));
  const digests = await files.digests(Object.keys(run.dataFiles).map((name) => ({ file: name })));
  const changed = Object.keys(run.dataFiles).filter((name) => name in digests && digests[name] !== run.dataFiles[name]);
  const warnings = changed.map((name) => ({
    code: 'changed-file',
    message: `"${name}" has changed since the recorded run, so the result will differ.`,
  }));
  if (run.frozenwave !== VERSION)
    warnings.push({
      code: 'other-release',
      message: `The run was recorded by frozenwave ${run.frozenwave}, and this is ${VERSION}: it may choose other parameters.`,
    });
  return {
    problem: run.problem,
    settings: run.settings,
    baseFolder: files.folder,
    plugins: run.plugins,
    warnings,
  };
}

/** A record may be far longer than any problem file, so it is known by its first key. */
function startsAsRecord(file: string): boolean {
  const head = Buffer.alloc(32);
  try {
    return readFully(file, head, 0) && /^\{\s*"formatVersion"/.test(head.toString());
  } catch {
    return false;
  }
}

/** Reads a problem from standard input. Its paths start from the working folder. */
export async function loadPipedProblem(): Promise<LoadedProblem> {
  const name = 'standard input';
  if (process.stdin.isTTY) throw new InputError(name, 'is a terminal. Pipe a problem in, or name its file.');
  const pieces: Buffer[] = [];
  let size = 0;
  for await (const piece of process.stdin as AsyncIterable<Buffer>) {
    pieces.push(piece);
    size += piece.length;
    if (size > LIMITS.problemFileBytes)
      throw new LimitError(
        name,
        `is past the limit of ${LIMITS.problemFileBytes} bytes for a problem. Put long lists in data files.`,
      );
  }
  const problem = await parseProblem(Buffer.concat(pieces), name);
  if ('formatVersion' in problem) throw new InputError(name, 'is the record of a run. Name its file to repeat it.');
  return { problem, settings: {}, baseFolder: process.cwd(), plugins: [], warnings: [] };
}

/** Reads a problem file. Given a result folder or its run.json, it gives that run's problem and settings. */
export async function loadProblem(file: string): Promise<LoadedProblem> {
  const status = fs.existsSync(file) ? fs.statSync(file) : undefined;
  if (status?.isDirectory() && fs.existsSync(path.join(file, RUN_FILE))) return loadRun(runFileIn(file));
  if (status?.isFile() && startsAsRecord(file)) return loadRun(file);
  const problem = await parseProblem(await readLimited(file, LIMITS.problemFileBytes, 'problem'), file);
  if ('formatVersion' in problem) return loadRun(file);
  return { problem, settings: {}, baseFolder: path.resolve(path.dirname(file)), plugins: [], warnings: [] };
}
