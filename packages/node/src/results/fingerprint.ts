import { VERSION } from '../version.js';
import type { StoredRun } from './run-file.js';

/** Feeds a value to a hash, with the keys of its mappings in order and absent ones left out. */
function feed(value: unknown, update: (data: string | Uint8Array) => void): void {
  if (ArrayBuffer.isView(value))
    update(new Uint8Array(Float64Array.from(value as unknown as ArrayLike<number>, Number).buffer));
  else if (typeof value !== 'object' || value === null) update(`${typeof value} ${JSON.stringify(String(value))}`);
  else {
    const entries = Object.entries(value).filter(([, part]) => part !== undefined);
    for (const [key, part] of entries.sort(([a], [b]) => (a < b ? -1 : 1))) {
      update(`${JSON.stringify(key)}(`);
      feed(part, update);
      update(')');
    }
  }
}

/**
 * Equal for runs that compute the same solution, or shards of it. The threads and the shard play no part, and a run
 * that used no integrator counts as one with `integrator`.
 */
export async function fingerprintOf(
  run: Pick<StoredRun, 'problem' | 'settings' | 'dataFiles'> & { readonly frozenwave?: string },
  integrator?: string,
): Promise<string> {
  const hash = (await import('node:crypto')).createHash('sha256');
  const settings = {
    ...run.settings,
    integrator: run.settings.integrator ?? integrator,
    threads: undefined,
    shard: undefined,
  };
  feed([run.problem, settings, run.dataFiles, run.frozenwave ?? VERSION], (data) => hash.update(data));
  return hash.digest('hex');
}
