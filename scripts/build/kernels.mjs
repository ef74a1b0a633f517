// Compiles packages/*/assembly/NAME.ts to packages/*/src/generated/NAME.ts, which exports the module in base 64,
// so that no bundler or server has to know about .wasm files. Files in subfolders of assembly/ are only imported.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';

const FLAGS = ['-O3', '--noAssert', '--runtime', 'stub', '--enable', 'simd', '--use', 'abort='];

/** A first line `// asc: FLAGS` adds flags; each such line after it builds one more variant, `// asc NAME: FLAGS`. */
function variantsOf(source) {
  const lines = [...source.matchAll(/^\/\/ asc(?: (\w+))?: (.*)$/gm)];
  if (lines.length === 0) return [{ name: 'wasm', flags: [] }];
  return lines.map(([, name = 'wasm', flags]) => ({ name, flags: flags.trim().split(/\s+/) }));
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
  for (const name of fs.readdirSync('packages')) {
    const folder = path.join('packages', name, 'assembly');
    if (!fs.existsSync(folder)) continue;
    const sources = fs.readdirSync(folder, { recursive: true }).filter((file) => file.endsWith('.ts'));
    const hash = createHash('sha256').update(FLAGS.join());
    for (const file of sources.toSorted((a, b) => a.localeCompare(b)))
      hash.update(fs.readFileSync(path.join(folder, file)));
    const header = `// Built from assembly/ (${hash.digest('hex').slice(0, 16)}). Do not edit.\n`;

    for (const entry of sources.filter((file) => path.dirname(file) === '.')) {
      const target = path.join('packages', name, 'src', 'generated', entry);
      if (fs.existsSync(target) && fs.readFileSync(target, 'utf8').startsWith(header)) continue;
      const file = path.join(folder, entry);
      let text = header;
      for (const variant of variantsOf(fs.readFileSync(file, 'utf8')))
        text += `export const ${variant.name}: string = '${await compile(file, variant.flags)}';\n`;
      fs.mkdirSync(path.dirname(target), { recursive: true });
      fs.writeFileSync(target, text);
    }
  }
}
