// Rewrites the dependencies of each inner package from what it imports, and then the lock file.
import fs from 'node:fs';
import path from 'node:path';
import { dependenciesOf, packageNames, readManifest } from './workspace/imports.mjs';
import { pnpmInstall, ROOT } from './workspace/prepare.mjs';

for (const name of packageNames()) {
  const manifest = { ...readManifest(`packages/${name}`), dependencies: dependenciesOf(name) };
  fs.writeFileSync(path.join(ROOT, 'packages', name, 'package.json'), `${JSON.stringify(manifest, undefined, 2)}\n`);
}
pnpmInstall('--no-frozen-lockfile');
