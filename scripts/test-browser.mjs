// Tests the playground and the Vite example in Chromium, which it installs from Debian's packages if need be.
// ARGS go to vitest. Screenshots are left in out/screenshots.
import { spawnSync } from 'node:child_process';
import { findChromium } from '../test/browser/find-chromium.mjs';
import { installDebianPackages } from './debian.mjs';
import { prepare, ROOT } from './workspace/prepare.mjs';

prepare();
if (!findChromium()) installDebianPackages(['chromium', 'fonts-dejavu-core']);
const args = ['node_modules/vitest/vitest.mjs', 'run', '--config', 'test/browser/vitest.config.ts'];
const { status } = spawnSync(process.execPath, [...args, ...process.argv.slice(2)], { cwd: ROOT, stdio: 'inherit' });
process.exitCode = status ?? 1;
