import { fileURLToPath } from 'node:url';

const packages = fileURLToPath(new URL('..', import.meta.url));

/** The page carries this policy itself. Workers take theirs from the server, so the preview sends it too. */
const POLICY = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; img-src 'self' data:; base-uri 'none'";

/** Advice that does not apply: the workers hold every method, so some code that one loads late is there already. */
const checks = { pluginTimings: false, ineffectiveDynamicImport: false };

export default {
  root: `${packages}playground`,
  base: './',
  resolve: { alias: [{ find: /^@frozenwave\/([\w-]+)$/, replacement: `${packages}$1/src/index.ts` }] },
  worker: { format: 'es', rolldownOptions: { checks } },
  build: { rolldownOptions: { checks } },
  plugins: [{ name: 'policy', transformIndexHtml: (html) => html.replace('CONTENT_POLICY', POLICY) }],
  preview: { host: 'localhost', headers: { 'Content-Security-Policy': POLICY } },
};
