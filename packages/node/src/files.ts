import fs from 'node:fs';
import path from 'node:path';
import {
  brief,
  type FileSource,
  FrozenwaveError,
  InputError,
  LimitError,
  LIMITS,
  type Plugin,
  suggest,
  TOKENS,
} from '@frozenwave/core';
import { readFully } from './results/binary-file.js';
import { causeOf, codeOf } from './system-errors.js';

type Vet = Parameters<FileSource['read']>[2];
const [HEAD_BYTES, LONG_BYTES] = [2 ** 16, 2 ** 24];

/** A near name in the same folder, as for a slip or another letter case. */
function nearName(file: string): string {
  try {
    const hint = suggest(path.basename(file), fs.readdirSync(path.dirname(file)).slice(0, 1000));
    return hint.startsWith('Did') ? hint : 'Check the path.';
  } catch {
    return 'Check the path.';
  }
}

/** Reads a regular file of at most `limit` bytes. Its kind and size are checked before it is opened. */
export async function readLimited(file: string, limit: number, key: string, vet?: Vet): Promise<Uint8Array> {
  try {
    const status = fs.statSync(file);
    if (!status.isFile())
      throw new InputError(
        key,
        `"${file}" is ${status.isDirectory() ? 'a folder' : 'a device or a pipe'}. Name a regular file.`,
      );
    if (status.size > limit)
      throw new LimitError(
        key,
        `"${file}" has ${brief(status.size)} bytes, past the limit of ${brief(limit)}. Give a smaller file.`,
      );
    if (vet && status.size > LONG_BYTES) {
      const head = new Uint8Array(HEAD_BYTES);
      readFully(file, head, 0);
      await vet(head, status.size);
    }
    // A long read leaves the thread free, as for Ctrl-C. A short one spares the start of the thread pool.
    return status.size > LONG_BYTES ? await fs.promises.readFile(file) : fs.readFileSync(file);
  } catch (error) {
    if (error instanceof FrozenwaveError) throw error;
    throw new InputError(
      key,
      `cannot read "${file}": ${causeOf(error)}. ${codeOf(error) === 'ENOENT' ? nearName(file) : 'Check the path.'}`,
    );
  }
}

async function sha256(content: Uint8Array): Promise<string> {
  const hash = (await import('node:crypto')).createHash('sha256');
  for (let at = 0; at < content.length; at += LONG_BYTES) {
    if (at > 0) await new Promise(setImmediate);
    hash.update(content.subarray(at, at + LONG_BYTES));
  }
  return hash.digest('hex');
}

/** The paths under every `file` key. */
function filesNamedIn(value: unknown): string[] {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return [];
  return Object.entries(value).flatMap(([key, part]) =>
    key === 'file' && typeof part === 'string' ? [part] : filesNamedIn(part),
  );
}

/** The files of a problem, by paths relative to its folder. It remembers the SHA-256 of what it has read. */
export class FolderFiles implements FileSource {
  readonly folder: string;
  private readonly known = new Map<string, string>();

  constructor(folder = '.') {
    this.folder = path.resolve(folder);
  }

  /** Where a problem's path leads. One written on Windows works everywhere. */
  locate(name: string): string {
    const [given, portable] = [name, name.replaceAll('\\', '/')].map((each) => path.resolve(this.folder, each));
    return given !== portable && !fs.existsSync(given) && fs.existsSync(portable) ? portable : given;
  }

  async read(name: string, key: string, vet?: Vet): Promise<Uint8Array> {
    const bytes = await readLimited(this.locate(name), LIMITS.dataFileBytes, key, vet);
    this.known.set(name, await sha256(bytes));
    return bytes;
  }

  /** The SHA-256 of each file as it was read, and of any other that the problem names as it is now. */
  async digests(problem: unknown): Promise<Record<string, string>> {
    for (const name of filesNamedIn(problem))
      if (!this.known.has(name) && fs.statSync(this.locate(name), { throwIfNoEntry: false })?.isFile())
        await this.read(name, name);
    return Object.fromEntries(this.known);
  }
}

/** Lets a solver read the files that a problem names, relative to `base`. */
export function nodeFiles(base: string | FolderFiles = '.'): Plugin {
  const source = typeof base === 'string' ? new FolderFiles(base) : base;
  return { name: 'node-files', configure: (container) => void container.register(TOKENS.files, { useValue: source }) };
}
