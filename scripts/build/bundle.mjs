// Bundles the packages into dist/. Shared code goes into chunks, so there is one copy of `core`.
// Light libraries are bundled too: Node takes far longer to find and read their many files than to run them.
import fs from 'node:fs';
import path from 'node:path';
import { build } from 'rolldown';
import { FONT } from './font.mjs';
import { licenceNotices } from './notices.mjs';
import { splitPairs } from './split-pairs.mjs';

const ENTRIES = 'packages/frozenwave/src';
export const COMMAND = 'packages/cli/src/main.ts';

/** Loaded on demand from node_modules: they find files of their own, or are rarely needed. */
export const EXTERNAL = /^(node:|(cli-progress|import-meta-resolve|@resvg\/resvg-wasm)($|\/))/;

const isOurs = (id) => !path.relative('.', id).includes('node_modules') && path.isAbsolute(id);

/** commander's `require` of Node's modules would put a `node:module` import into the chunk that browsers share. */
const builtinsOnDemand = {
  name: 'builtins-on-demand',
  transform: {
    filter: { id: /node_modules[\\/]commander[\\/]/ },
    handler: (code) =>
      code
        .replace("require('node:child_process')", "{ get spawn() { return require('node:child_process').spawn; } }")
        .replaceAll("require('node:", "globalThis.process.getBuiltinModule('node:"),
  },
};

/** A worker imports the chunk that holds a task. As an entry point, that chunk brings only what the task needs. */
const tasksApart = {
  name: 'tasks-apart',
  transform: {
    filter: { code: 'module: import.meta.url' },
    handler(_code, id) {
      this.emitFile({ type: 'chunk', id, preserveSignature: 'allow-extension' });
    },
  },
};

/** What every bundle of the project is built with. */
export function inputOptions(input, plugins) {
  const { version } = JSON.parse(fs.readFileSync('package.json', 'utf8'));
  return {
    input,
    platform: 'neutral',
    // A quick build is for work in progress, where a missing export is only a warning.
    shimMissingExports: process.argv.includes('--quick'),
    tsconfig: 'tsconfig.json',
    external: EXTERNAL,
    resolve: { mainFields: ['es2015', 'module', 'main'], alias: { 'reflect-metadata': 'reflect-metadata/lite' } },
    // Our modules act on nothing but their own exports, so an entry point loads only those that it uses.
    treeshake: { moduleSideEffects: (id) => (isOurs(id) ? false : undefined) },
    transform: { target: 'es2023', define: { PACKAGE_VERSION: JSON.stringify(version) } },
    plugins: [builtinsOnDemand, ...plugins, { name: 'split-pairs', renderChunk: (code) => splitPairs(code) }],
    checks: { pluginTimings: false, ineffectiveChunkOptimization: false },
    write: false,
  };
}

/** Writes a file whole, so that a command that starts meanwhile never reads half of it. */
export function writeBuilt(name, code) {
  const partial = path.join('dist', `${name}.${process.pid}`);
  fs.mkdirSync('dist', { recursive: true });
  fs.writeFileSync(partial, code, { mode: code.startsWith('#!') ? 0o755 : 0o644 });
  fs.renameSync(partial, path.join('dist', name));
}

/** Builds the ES modules, and gives their chunks. */
export async function bundle() {
  const files = fs.readdirSync(ENTRIES).filter((file) => file.endsWith('.ts') && !file.endsWith('.test.ts'));
  const entries = Object.fromEntries(files.map((file) => [file.slice(0, -3), `${ENTRIES}/${file}`]));
  const { output } = await build({
    ...inputOptions({ ...entries, cli: COMMAND }, [tasksApart]),
    output: { format: 'esm', chunkFileNames: '[name]-[hash].js', comments: { jsdoc: false, legal: false } },
  });
  const hashed = ({ fileName, name }) => Number(fileName !== `${name}.js`);
  for (const { fileName, code } of output.toSorted((a, b) => hashed(b) - hashed(a))) writeBuilt(fileName, code);
  writeBuilt('THIRD-PARTY-NOTICES.txt', licenceNotices([FONT, ...output.flatMap((chunk) => chunk.moduleIds)]));
  return output;
}
