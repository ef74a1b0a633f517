import { fileURLToPath } from 'node:url';

const packages = fileURLToPath(new URL('..', import.meta.url));

/** The page carries this policy itself. Workers take theirs from the server, so the preview sends it too. */
const POLICY = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; img-src 'self' data:; base-uri 'none'";

export default {
  root: `${packages}playground`,
  base: './',
  resolve: { alias: [{ find: /^@frozenwave\/([\w-]+)$/, replacement: `${packages}$1/src/index.ts` }] },
  worker: { format: 'es' },
  build: { rolldownOptions: { checks: { pluginTimings: false } } },
  plugins: [{ name: 'policy', transformIndexHtml: (html) => html.replace('CONTENT_POLICY', POLICY) }],
  preview: { host: 'localhost', headers: { 'Content-Security-Policy': POLICY } },
};
