// Brings a clone up to date with nothing but Node and npm: it installs and builds, each only if something changed.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** Runs a step of the set-up, and ends the process if it fails. Standard output stays free for results. */
function step(title, program, args) {
  console.error(`${title}...`);
  const shell = process.platform === 'win32' && program === 'npx';
  const { status, error } = spawnSync(program, args, { cwd: ROOT, stdio: ['ignore', 2, 2], shell });
  if (status === 0) return;
  console.error(`${title} failed${error ? `: ${error.message}` : '.'}`);
  process.exit(1);
}

/** Calls `work` unless the file `stamp` shows that it was done with these files as they are now. */
function whenChanged(stamp, files, work) {
  const hash = createHash('sha256').update(process.platform + process.arch);
  for (const file of files) hash.update(file).update(fs.readFileSync(path.join(ROOT, file)));
  const [digest, place] = [hash.digest('hex'), path.join(ROOT, stamp)];
  if (fs.existsSync(place) && fs.readFileSync(place, 'utf8') === digest) return;
  work();
  fs.writeFileSync(place, digest);
}

/** The files under a folder of the project, by their paths from its root. */
export function filesUnder(folder) {
  if (!fs.existsSync(path.join(ROOT, folder))) return [];
  return fs
    .readdirSync(path.join(ROOT, folder), { withFileTypes: true })
    .filter(({ name }) => name !== 'node_modules')
    .flatMap((entry) => (entry.isDirectory() ? filesUnder(`${folder}/${entry.name}`) : [`${folder}/${entry.name}`]));
}

export function pnpmInstall(...flags) {
  const args = ['install', '--ignore-scripts', '--config.confirmModulesPurge=false', ...flags];
  step('Installing', 'npx', ['--yes', 'pnpm@10.34.10', ...args]);
}

export function prepare() {
  const [major, minor] = process.versions.node.split('.').map(Number);
  if (major < 20 || (major === 20 && minor < 19)) {
    console.error(`This is Node ${process.versions.node}, and frozenwave needs 20.19 or later.`);
    process.exit(1);
  }
  const manifests = ['package.json', 'pnpm-lock.yaml', 'pnpm-workspace.yaml'];
  whenChanged('node_modules/.installed', manifests, () => pnpmInstall('--frozen-lockfile'));
  const sources = filesUnder('packages').filter(
    (file) => /\/(src|assembly)\//.test(file) && !/\/generated\/|\.test\.ts$/.test(file),
  );
  const inputs = [...manifests, 'tsconfig.json', 'scripts/build.mjs', ...filesUnder('scripts/build'), ...sources];
  whenChanged('dist/.sources', inputs, () => step('Building', process.execPath, ['scripts/build.mjs']));
}
