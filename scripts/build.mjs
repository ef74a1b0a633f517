// Builds dist/ with nothing but the root package's dependencies, so that it also runs in an install from git.
// --quick leaves out the declarations and the bytecode, and builds over what is there;
// --kernels builds the WebAssembly alone.
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { bundle } from './build/bundle.mjs';
import { buildDeclarations } from './build/declarations.mjs';
import { buildFont } from './build/font.mjs';
import { buildKernels } from './build/kernels.mjs';
import { buildPartTypes, PART_TYPES } from './build/part-types.mjs';
import { buildLauncher, buildQuickStart } from './build/quick-start.mjs';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const [mode = '--full'] = process.argv.slice(2);

await buildKernels();
if (mode === '--full') fs.rmSync('dist', { recursive: true, force: true });
if (mode !== '--kernels') {
  await buildFont();
  const chunks = await bundle();
  buildLauncher();
  if (mode === '--full' || !fs.existsSync(PART_TYPES)) await buildPartTypes();
  if (mode === '--full') await buildQuickStart(chunks);
}
if (mode === '--full') buildDeclarations();
