// Compiles packages/*/assembly/NAME.ts to packages/*/src/generated/NAME.ts, which exports the module in base 64,
// so that no bundler or server has to know about .wasm files. Files in subfolders of assembly/ are only imported.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';

// Warning 112 is of exports that take a v128, which only other WebAssembly calls.
const FLAGS = [
  '--disableWarning',
  '112',
  '-O3',
  '--noAssert',
  '--runtime',
  'stub',
  '--enable',
  'simd',
  '--use',
  'abort=',
];

/** A first line `// asc: FLAGS` adds flags; each such line after it builds one more variant, `// asc NAME: FLAGS`. */
function variantsOf(source) {
  const lines = [...source.matchAll(/^\/\/ asc(?: (\w+))?: (.*)$/gm)];
  if (lines.length === 0) return [{ name: 'wasm', flags: [] }];
  return lines.map(([, name = 'wasm', flags]) => ({ name, flags: flags.trim().split(/\s+/) }));
}

/** Kernels share a thread's memory, in which each has a page for its static data: `STATIC_PAGES` in core/src/wasm.ts. */
function sharedMemoryFlags(page) {
  if (page >= 16) throw new Error('There are more kernels than static pages. Raise STATIC_PAGES, and this bound.');
  const [base, limit] = [1024 + page * 65_536, (page + 1) * 65_536];
  return ['--importMemory', '--noExportMemory', '--memoryBase', `${base}`, '--lowMemoryLimit', `${limit}`];
}

function withImports(file) {
  const imported = [...fs.readFileSync(file, 'utf8').matchAll(/ from '(.+)';$/gm)];
  return [file, ...imported.flatMap(([, name]) => withImports(path.join(file, '..', `${name}.ts`)))];
}

async function compile(file, flags) {
  const { default: asc } = await import('assemblyscript/asc');
  let binary;
  const { error } = await asc.main([file, '--outFile', 'out.wasm', ...FLAGS, ...flags], {
    stderr: process.stderr,
    writeFile: (_name, contents) => void (binary = contents),
  });
  if (error) throw new Error(`${file}: ${error.message}`);
  return Buffer.from(binary).toString('base64');
}

export async function buildKernels() {
  const folders = fs.readdirSync('packages').map((name) => path.join('packages', name, 'assembly'));
  const under = (folder) => fs.readdirSync(folder, { recursive: true }).map((file) => path.join(folder, file));
  const sources = folders
    .filter((folder) => fs.existsSync(folder))
    .flatMap(under)
    .filter((file) => file.endsWith('.ts'));
  sources.sort((a, b) => a.localeCompare(b));

  let page = 0;
  for (const file of sources.filter((source) => folders.includes(path.dirname(source)))) {
    const variants = variantsOf(fs.readFileSync(file, 'utf8')).map(({ name, flags }) => ({
      name,
      flags: flags.includes('--importMemory') ? flags : [...flags, ...sharedMemoryFlags(page++)],
    }));
    const hash = createHash('sha256').update(JSON.stringify([FLAGS, variants]));
    for (const source of withImports(file)) hash.update(fs.readFileSync(source));
    let text = `// Built from assembly/ (${hash.digest('hex').slice(0, 16)}). Do not edit.\n`;
    const target = path.join(file, '../../src/generated', path.basename(file));
    if (fs.existsSync(target) && fs.readFileSync(target, 'utf8').startsWith(text)) continue;
    for (const { name, flags } of variants) text += `export const ${name}: string = '${await compile(file, flags)}';\n`;
    fs.mkdirSync(path.dirname(target), { recursive: true });
    fs.writeFileSync(target, text);
  }
}
