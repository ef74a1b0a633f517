// `npm test` runs every test, and `npm test -- ARGS` passes ARGS to vitest.
import { spawnSync } from 'node:child_process';
import { prepare, ROOT } from './workspace/prepare.mjs';

prepare();
const args = ['node_modules/vitest/vitest.mjs', 'run', ...process.argv.slice(2)];
process.exitCode = spawnSync(process.execPath, args, { cwd: ROOT, stdio: 'inherit' }).status ?? 1;
