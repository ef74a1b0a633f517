// Builds the playground into out/playground, a folder that any static server can host, and serves it on localhost.
// `--port N` chooses the port, and `--build` only builds.
import path from 'node:path';
import { parseArgs } from 'node:util';
import { prepare, ROOT } from './workspace/prepare.mjs';

const { values } = parseArgs({ options: { port: { type: 'string', default: '4173' }, build: { type: 'boolean' } } });
prepare();
const { build, preview } = await import('vite');
const config = {
  configFile: path.join(ROOT, 'packages/playground/vite.config.js'),
  logLevel: 'warn',
  build: { outDir: path.join(ROOT, 'out/playground'), emptyOutDir: true },
  preview: { port: Number(values.port) },
};
await build(config);
if (values.build) console.log(`The playground is in ${config.build.outDir}.`);
else console.log(`The playground is at ${(await preview(config)).resolvedUrls.local[0]} (Ctrl-C stops it).`);
