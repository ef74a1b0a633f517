import { InputError, LimitError } from '../errors.js';
import { LIMITS } from '../limits.js';
import { suggest } from '../text.js';
import { TOKENS } from './container.js';
import type { FileSource, Plugin } from './plugin.js';

/** Contents by the names that a problem uses. A dropped `File` is a `Blob`. */
export type NamedFiles = Readonly<Record<string, Blob | ArrayBuffer | Uint8Array | string>>;

function baseName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
}

/**
 * A source of files that are held in memory. A path that is not among the names is looked up without its folders,
 * since a browser gives dropped files none.
 */
export function memoryFiles(files: NamedFiles): Plugin {
  const source: FileSource = {
    async read(path, key) {
      const name = Object.hasOwn(files, path) ? path : baseName(path);
      if (!Object.hasOwn(files, name)) {
        const names = Object.keys(files);
        const remedy = names.length > 0 ? suggest(name, names) : 'Add it.';
        throw new InputError(key, `there is no file "${path}". ${remedy}`);
      }
      const content = typeof files[name] === 'string' ? new TextEncoder().encode(files[name]) : files[name];
      const size = content instanceof Blob ? content.size : content.byteLength;
      if (size > LIMITS.dataFileBytes)
        throw new LimitError(key, `"${path}" has ${size} bytes, past the limit of ${LIMITS.dataFileBytes}. Crop it.`);
      if (content instanceof Uint8Array) return content;
      return new Uint8Array(content instanceof Blob ? await content.arrayBuffer() : content);
    },
  };
  return { name: 'memory-files', configure: (container) => container.register(TOKENS.files, { useValue: source }) };
}
