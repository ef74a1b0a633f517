// `npm start` solves the bundled example, and `npm start -- ARGS` passes ARGS to the command.
import path from 'node:path';
import { prepare, ROOT } from './workspace/prepare.mjs';

prepare();
// npm moves to the root, but paths in ARGS are relative to where the user stands.
process.chdir(process.env.INIT_CWD ?? '.');
if (process.argv.length === 2) process.argv.push('run', path.join(ROOT, 'examples/lens.yaml'));
await import('../dist/frozenwave.cjs');
