import fs from 'node:fs';
import path from 'node:path';
import { codeOf } from '../system-errors.js';

/** Makes the folder and its parents, and lists those that are new, outermost first. */
export function makeFolder(folder: string): string[] {
  if (fs.existsSync(folder)) return [];
  const parents = path.dirname(folder) === folder ? [] : makeFolder(path.dirname(folder));
  try {
    fs.mkdirSync(folder);
  } catch (error) {
    if (codeOf(error) === 'EEXIST') return parents;
    removeEmpty(parents);
    throw error;
  }
  return [...parents, folder];
}

export function removeEmpty(folders: readonly string[]): void {
  try {
    for (const folder of folders.toReversed()) fs.rmdirSync(folder);
  } catch {
    // Something else is in it now, so it stays.
  }
}
