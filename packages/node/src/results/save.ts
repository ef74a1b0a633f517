import type { Result } from '@frozenwave/core';
import { type FileContent, ResultWriter, type SavedResult } from './writer.js';

async function withWriter(folder: string, work: (writer: ResultWriter) => Promise<SavedResult>): Promise<SavedResult> {
  const writer = await ResultWriter.open(folder);
  try {
    return await work(writer);
  } finally {
    await writer.discard();
  }
}

/** Writes a result to a folder, in the place of any earlier one. */
export function saveResult(result: Result, folder: string): Promise<SavedResult> {
  return withWriter(folder, (writer) => writer.commit(result));
}

/** Adds a file to a finished result and lists it in run.json, so that it leaves with that result. */
export function addToResult(folder: string, name: string, content: FileContent): Promise<SavedResult> {
  return withWriter(folder, async (writer) => {
    await writer.addFile(name, content);
    return writer.extend();
  });
}
