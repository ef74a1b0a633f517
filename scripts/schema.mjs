// Writes schema.json again, after a change to the keys or options of problem files.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { prepare, ROOT } from './workspace/prepare.mjs';

prepare();
const schema = execFileSync(process.execPath, ['dist/cli.js', 'list', '--schema'], { cwd: ROOT });
fs.writeFileSync(path.join(ROOT, 'schema.json'), schema);
