// Writes dist/types, with the imports between packages made relative: only the root package is installed.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';

const TYPES = 'dist/types';

export function buildDeclarations() {
  const manifest = createRequire(import.meta.url).resolve('typescript/package.json');
  const tsc = path.join(path.dirname(manifest), JSON.parse(fs.readFileSync(manifest, 'utf8')).bin.tsc);
  const flags = ['--noEmit', 'false', '--declaration', '--emitDeclarationOnly', '--noCheck', '--outDir', TYPES];
  execFileSync(process.execPath, [tsc, '-p', 'tsconfig.json', ...flags], { stdio: 'inherit' });

  for (const name of fs.readdirSync(TYPES, { recursive: true }).filter((file) => file.endsWith('.d.ts'))) {
    const file = path.join(TYPES, name);
    const up = path.relative(path.dirname(file), TYPES).replaceAll(path.sep, '/');
    const text = fs.readFileSync(file, 'utf8');
    fs.writeFileSync(file, text.replaceAll(/(['"])@frozenwave\/([\w-]+)\1/g, `'${up}/$2/src/index.js'`));
  }
}
