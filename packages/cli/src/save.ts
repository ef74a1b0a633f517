// What `run` and `merge` share: from a computation to a result folder, its pictures and a report.
import { join } from 'node:path';
import type { Result, RunOptions } from '@frozenwave/core';
import { type FolderFiles, ResultWriter, type SavedResult } from '@frozenwave/node';
import { interruptSignal } from './interrupt.js';
import type { OpenJob } from './job.js';
import type { ResultFlags } from './options.js';
import type { PictureRequest } from './pictures.js';
import { print, printJson, warn, warnSetAside } from './terminal.js';
import { verdictOf } from './verdict.js';

/** The folder is tried before `compute` starts, and changes only once it has ended. `files` is what it reads from. */
export async function writeResult(
  { out, export: formats = [] }: ResultFlags,
  compute: (options: Required<RunOptions>) => Promise<Result>,
  files?: FolderFiles,
): Promise<SavedResult> {
  const signal = interruptSignal();
  const writer = await ResultWriter.open(out, '--out');
  try {
    const result = await compute({
      signal,
      onSnapshot: (snapshot) => writer.addSnapshot(snapshot),
      onGather: (gather) => writer.addGather(gather),
    });
    await writer.addExports(formats, result, { signal, warn });
    const saved = await writer.commit(result, files);
    warnSetAside(out, saved.setAside);
    return saved;
  } finally {
    await writer.discard();
  }
}

/** Draws a result that is safe on disk, and says what was written. `job` is the one that computed it. */
export async function presentResult(
  flags: ResultFlags & PictureRequest,
  { record, files }: SavedResult,
  headline: string,
  job?: OpenJob,
): Promise<void> {
  const { out, plot, movie, rays, json, quiet } = flags;
  const pictures =
    plot || movie || rays ? await (await import('./pictures.js')).writeResultPictures(out, flags, job) : [];
  const names = [...files, ...pictures];
  if (json) printJson({ ...record, out, files: names });
  else if (!quiet) print([headline, ...names.map((name) => `  ${join(out, name)}`), verdictOf(record)].join('\n'));
}
