// Builds what launcher.cjs starts `frozenwave run` from: the command as one script, and its bytecode.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { build } from 'rolldown';
import { COMMAND, inputOptions, writeBuilt } from './bundle.mjs';

/** Leaves out the other commands, and points `import.meta.url` at the module's own chunk, which workers can import. */
const runAlone = (chunks) => ({
  name: 'run-alone',
  transform: {
    filter: { code: ['import.meta.url', "import('./commands/"] },
    handler(code, id) {
      const chunk = chunks.find(({ moduleIds }) => moduleIds.includes(id));
      return code
        .replaceAll('import.meta.url', `chunkUrl('${chunk?.fileName}')`)
        .replaceAll(/import\('\.\/commands\/(?!run\.js)[^']*'\)/g, 'undefined');
    },
  },
});

/** The HDF5 library is several times the size of all the rest, so it stays in its chunk, which shares no module. */
const hdf5Apart = (chunks) => ({
  name: 'hdf5-apart',
  resolveId: {
    filter: { id: /^h5wasm$/ },
    handler() {
      const { fileName } = chunks.find(({ facadeModuleId }) => /node_modules[\\/]h5wasm/.test(facadeModuleId ?? ''));
      return { id: `./${fileName}`, external: true };
    },
  },
});

/** V8 compiles a function when it is first called, so the bytecode is taken at the end of a run, and grows with each. */
function keepBytecode(example) {
  const out = fs.mkdtempSync(path.join(os.tmpdir(), 'frozenwave-build-'));
  const flags = ['--tolerance', '0.05', '--threads', '1', '--no-plot', '--quiet', '--out', out];
  const { status, stderr } = spawnSync(process.execPath, ['dist/frozenwave.cjs', 'run', example, ...flags], {
    env: { ...process.env, NODE_OPTIONS: '', FROZENWAVE_KEEP_BYTECODE: 'yes' },
    encoding: 'utf8',
  });
  fs.rmSync(out, { recursive: true });
  if (status !== 0) throw new Error(`The built command cannot solve ${example}.\n${stderr}`);
}

/** The launcher alone. It drops any earlier bytecode, which would run the earlier code. */
export function buildLauncher() {
  for (const name of fs.readdirSync('dist'))
    if (name.endsWith('.bytecode')) fs.rmSync(path.join('dist', name), { force: true });
  writeBuilt('frozenwave.cjs', fs.readFileSync('scripts/build/launcher.cjs', 'utf8'));
}

export async function buildQuickStart(chunks) {
  const { output } = await build({
    ...inputOptions(COMMAND, [runAlone(chunks), hdf5Apart(chunks)]),
    output: { format: 'cjs', codeSplitting: false, dynamicImportInCjs: false, minify: true, strict: true },
  });
  // Pure ASCII needs no decoding.
  const escaped = (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const code = output[0].code.replace(/^#!.*/, '').replace(/[\u0080-\uffff]/g, escaped);
  writeBuilt('run.script', `(function (require, chunkUrl) {${code}\n})`);
  for (const example of ['examples/lens.yaml', 'examples/survey.yaml']) keepBytecode(example);
}
