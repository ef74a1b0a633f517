// Bundles the packages into dist/. Shared code goes into chunks, so there is one copy of `core`.
import fs from 'node:fs';
import { build } from 'esbuild';

const ENTRIES = 'packages/frozenwave/src';

export async function bundle() {
  const { dependencies } = JSON.parse(fs.readFileSync('package.json', 'utf8'));
  const entries = fs.readdirSync(ENTRIES).filter((file) => file.endsWith('.ts') && !file.endsWith('.test.ts'));
  await build({
    entryPoints: [
      ...entries.map((file) => ({ in: `${ENTRIES}/${file}`, out: file.slice(0, -3) })),
      { in: 'packages/cli/src/main.ts', out: 'cli' },
    ].filter((entry) => fs.existsSync(entry.in)),
    outdir: 'dist',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'neutral',
    target: 'es2023',
    external: ['node:*', ...Object.keys(dependencies)],
    logLevel: 'warning',
  });
}
