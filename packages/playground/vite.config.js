import { fileURLToPath } from 'node:url';
import { manualPages } from './manual.js';

const packages = fileURLToPath(new URL('..', import.meta.url));

/** The page carries this policy itself. Workers take theirs from the server, so the preview sends it too. */
const POLICY = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; img-src 'self' data:; base-uri 'none'";

/** Cross-origin isolation lets workers share memory, which finite differences need for their threads. */
const HEADERS = {
  'Content-Security-Policy': POLICY,
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
};

/** The headers go into the build too, in the file that Netlify and Cloudflare Pages read. */
const policy = {
  name: 'policy',
  transformIndexHtml: (html) => html.replace('CONTENT_POLICY', POLICY),
  generateBundle() {
    const lines = Object.entries(HEADERS).map(([name, value]) => `  ${name}: ${value}\n`);
    this.emitFile({ type: 'asset', fileName: '_headers', source: `/*\n${lines.join('')}` });
  },
};

/** Advice that does not apply: the workers hold every method, so some code that one loads late is there already. */
const checks = { pluginTimings: false, ineffectiveDynamicImport: false };

export default {
  root: `${packages}playground`,
  base: './',
  resolve: { alias: [{ find: /^@frozenwave\/([\w-]+)$/, replacement: `${packages}$1/src/index.ts` }] },
  worker: { format: 'es', rolldownOptions: { checks } },
  build: { rolldownOptions: { checks } },
  plugins: [policy, manualPages(`${packages}..`)],
  preview: { host: 'localhost', headers: HEADERS },
};
