// Lints all the code. AssemblyScript's decorators on functions are not TypeScript, so its files are linted as copies
// without them, and without types.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { filesUnder, ROOT } from './workspace/prepare.mjs';

const oxlint = (...words) =>
  spawnSync(process.execPath, ['node_modules/oxlint/bin/oxlint', '--deny-warnings', ...words], {
    cwd: ROOT,
    stdio: 'inherit',
  }).status;

const copies = fs.mkdtempSync(path.join(os.tmpdir(), 'frozenwave-lint-'));
for (const file of filesUnder('packages').filter((name) => /[\\/]assembly[\\/]/.test(name))) {
  const copy = path.join(copies, file);
  fs.mkdirSync(path.dirname(copy), { recursive: true });
  fs.writeFileSync(
    copy,
    fs.readFileSync(path.join(ROOT, file), 'utf8').replaceAll(/^\s*?@(inline|lazy|unmanaged)\b/gm, ''),
  );
}
const statuses = [
  oxlint('--type-aware', '--ignore-pattern', 'packages/*/assembly'),
  oxlint('--config', '.oxlintrc.json', copies),
];
fs.rmSync(copies, { recursive: true });
process.exitCode = statuses.every((status) => status === 0) ? 0 : 1;
