import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const packages = fileURLToPath(new URL('packages', import.meta.url));

// `@frozenwave/*` is the source. `frozenwave` is the built package, as users get it: threads need it.
export default defineConfig({
  resolve: { alias: [{ find: /^@frozenwave\/([\w-]+)$/, replacement: `${packages}/$1/src/index.ts` }] },
  test: {
    include: ['packages/*/src/**/*.test.ts', 'test/*.test.ts'],
    maxWorkers: Math.min(4, availableParallelism()),
    testTimeout: 120_000,
    hookTimeout: 120_000,
    server: { deps: { external: [/\/dist\//] } },
  },
});
