// Writes dist/types: what the entry points reach, with the imports between packages made relative.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import os from 'node:os';
import path from 'node:path';

const [TYPES, ENTRIES] = ['dist/types', 'frozenwave/src'];
const RELATIVE_IMPORT = /(?:from |import |import\()['"](\.[^'"]*)\.js['"]/g;

function emit(folder) {
  const manifest = createRequire(import.meta.url).resolve('typescript/package.json');
  const tsc = path.join(path.dirname(manifest), JSON.parse(fs.readFileSync(manifest, 'utf8')).bin.tsc);
  const flags = ['--noEmit', 'false', '--declaration', '--emitDeclarationOnly', '--noCheck', '--outDir', folder];
  execFileSync(process.execPath, [tsc, '-p', 'tsconfig.json', ...flags], { stdio: 'inherit' });
}

export function buildDeclarations() {
  const all = fs.mkdtempSync(path.join(os.tmpdir(), 'frozenwave-types-'));
  try {
    emit(all);
    const entries = fs.readdirSync(path.join(all, ENTRIES)).filter((name) => name.endsWith('.d.ts'));
    const reached = new Set(entries.map((name) => `${ENTRIES}/${name}`));
    for (const name of reached) {
      const folder = path.posix.dirname(name);
      const text = fs
        .readFileSync(path.join(all, name), 'utf8')
        .replaceAll(/(['"])@frozenwave\/([\w-]+)\1/g, `'${path.posix.relative(folder, '.')}/$2/src/index.js'`);
      for (const [, target] of text.matchAll(RELATIVE_IMPORT)) reached.add(path.posix.join(folder, `${target}.d.ts`));
      fs.mkdirSync(path.join(TYPES, folder), { recursive: true });
      fs.writeFileSync(path.join(TYPES, name), text);
    }
  } finally {
    fs.rmSync(all, { recursive: true });
  }
}
