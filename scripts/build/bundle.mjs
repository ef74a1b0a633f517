// Bundles the packages into dist/. Shared code goes into chunks, so there is one copy of `core`.
// Light libraries are bundled too: Node takes ten times as long to load their many files as to run them.
import fs from 'node:fs';
import path from 'node:path';
import { build } from 'rolldown';
import { licenceNotices } from './notices.mjs';

const ENTRIES = 'packages/frozenwave/src';

/** Loaded on demand from node_modules: they find files of their own, or are rarely needed. */
const EXTERNAL = /^(node:|(piscina|cli-progress|import-meta-resolve|@resvg\/resvg-wasm|dejavu-fonts-ttf)($|\/))/;

/** Our modules act on nothing but their own exports, so an entry point loads only those that it uses. */
const hasSideEffects = (id) => (id.includes('node_modules') ? undefined : false);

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

export async function bundle() {
  const { version } = JSON.parse(fs.readFileSync('package.json', 'utf8'));
  const entries = fs.readdirSync(ENTRIES).filter((file) => file.endsWith('.ts') && !file.endsWith('.test.ts'));
  const { output } = await build({
    input: {
      ...Object.fromEntries(entries.map((file) => [file.slice(0, -3), `${ENTRIES}/${file}`])),
      cli: 'packages/cli/src/main.ts',
    },
    platform: 'neutral',
    shimMissingExports: process.argv.includes('--quick'),
    tsconfig: 'tsconfig.json',
    external: EXTERNAL,
    resolve: { mainFields: ['es2015', 'module', 'main'] },
    treeshake: { moduleSideEffects: hasSideEffects },
    transform: { target: 'es2023', define: { PACKAGE_VERSION: JSON.stringify(version) } },
    plugins: [builtinsOnDemand],
    checks: { pluginTimings: false },
    write: false,
    output: { format: 'esm', chunkFileNames: '[name]-[hash].js', comments: { jsdoc: false, legal: false } },
  });

  // Chunks first, and each file whole, so that a command that starts meanwhile finds all that it needs.
  fs.mkdirSync('dist', { recursive: true });
  for (const { fileName, code } of output.toSorted((a, b) => a.isEntry - b.isEntry)) {
    const partial = path.join('dist', `${fileName}.${process.pid}`);
    fs.writeFileSync(partial, code, { mode: code.startsWith('#!') ? 0o755 : 0o644 });
    fs.renameSync(partial, path.join('dist', fileName));
  }
  fs.writeFileSync('dist/THIRD-PARTY-NOTICES.txt', licenceNotices(output.flatMap((chunk) => chunk.moduleIds)));
}
