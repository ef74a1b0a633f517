// The example, installed from the packed tarball in a folder outside the checkout.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { type ProblemInput, solve } from 'frozenwave';
import type { WorkerSolver } from 'frozenwave/browser';
import h5wasm from 'h5wasm';
import type { Page } from 'playwright-core';
import type * as Vite from 'vite';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { relativeError } from '../support/fields.js';
import { useBrowser } from './support.js';

declare const solver: WorkerSolver;

const open = useBrowser();
const root = fs.mkdtempSync(path.join(os.tmpdir(), 'frozenwave-app-'));
const npm = (cwd: string, ...args: string[]): string =>
  execFileSync('npm', args, { cwd, encoding: 'utf8', stdio: 'pipe' });
let vite: typeof Vite;
let server: Vite.PreviewServer;
let address: string;

beforeAll(async () => {
  fs.cpSync('examples/vite-app', root, { recursive: true, filter: (file) => !/node_modules|package-lock/.test(file) });
  const [{ filename }] = JSON.parse(npm('.', 'pack', '--ignore-scripts', '--json', '--pack-destination', root));
  npm(root, 'install', '--no-audit', '--no-fund', `./${filename}`);
  npm(root, 'run', 'build');

  vite = await import(pathToFileURL(path.join(root, 'node_modules/vite/dist/node/index.js')).href);
  fs.copyFileSync('test/browser/ready-worker.js', path.join(root, 'ready.js'));
  const html = '<!doctype html><link rel="icon" href="data:,"><script type="module" src="./ready.js"></script>';
  fs.writeFileSync(path.join(root, 'ready.html'), html);
  const rolldownOptions = { input: path.join(root, 'ready.html') };
  await vite.build({ root, logLevel: 'error', build: { emptyOutDir: false, assetsDir: 'ready', rolldownOptions } });
  server = await vite.preview({ root, preview: { port: 0 } });
  address = server.resolvedUrls?.local[0] ?? '';
});

afterAll(async () => {
  await server?.close();
  fs.rmSync(root, { recursive: true, force: true });
});

async function expectToSolve(page: Page): Promise<void> {
  await page.click('#solve');
  await page.locator('output:not(:empty)').waitFor();
  expect(await page.textContent('output')).toMatch(/^Solved/);
  const { progress, coloured } = await page.evaluate(() => {
    const { data } = document.querySelector('canvas')!.getContext('2d')!.getImageData(0, 0, 513, 513);
    const greens = data.filter((value, index) => index % 4 === 1 && value < 200);
    return { progress: document.querySelector('progress')!.value, coloured: greens.length / 513 ** 2 };
  });
  expect(progress).toBe(1);
  expect(coloured).toBeGreaterThan(0.01);
  expect(coloured).toBeLessThan(0.5);
}

it('solves with no cross-origin isolation, under a policy that forbids eval', async () => {
  const page = await open(address);
  expect((await fetch(address)).headers.get('content-security-policy')).toContain(
    "script-src 'self' 'wasm-unsafe-eval';",
  );
  expect(await page.evaluate(() => [crossOriginIsolated, typeof SharedArrayBuffer])).toEqual([false, 'undefined']);
  await expectToSolve(page);
  await page.screenshot({ path: 'out/screenshots/vite-app.png' });
});

it("solves under Vite's development server", async () => {
  const development = await (await vite.createServer({ root, logLevel: 'error', server: { port: 0 } })).listen();
  try {
    const page = await open(development.resolvedUrls?.local[0] ?? '');
    await expectToSolve(page);
    await page.close();
  } finally {
    await development.close();
  }
});

it('holds FGA and no other method', () => {
  const codeIn = (folder: string): string =>
    fs
      .readdirSync(folder)
      .map((file) => fs.readFileSync(path.join(folder, file), 'utf8'))
      .join();
  const methodsIn = (code: string): string[] =>
    ['fga', 'gbm', 'fd', 'spectral'].filter((name) => new RegExp(`name:.${name}.,description`).test(code));
  expect(methodsIn(codeIn(path.join(root, 'dist/assets')))).toEqual(['fga']);
  expect(methodsIn(codeIn(path.join(root, 'dist/ready')))).toHaveLength(4);
});

const lens = (epsilon: string, count: number): ProblemInput => ({
  epsilon,
  medium: { speed: '1 - 0.3*exp(-6*((x - 0.6)^2 + y^2))' },
  initial: {
    type: 'wkb',
    amplitude: 'exp(-50*(x^2 + y^2))',
    phase: 'x',
    support: { min: [-0.55, -0.55], max: [0.55, 0.55] },
  },
  times: { from: 0.2, to: 1.2, count },
  grid: { min: [0.6, -0.3], max: [1.4, 0.3], points: [97, 64] },
});

it.each([
  { method: 'fga', problem: lens('1/8192', 4), threadsUsed: 2 },
  { method: 'gbm', problem: lens('1/128', 2) },
  { method: 'fd', problem: lens('1/64', 2) },
  { method: 'spectral', problem: lens('1/64', 2) },
])("gives Node's field with $method in the ready worker", async ({ method, problem, threadsUsed }) => {
  const page = await open(`${address}ready.html`);
  const got = await page.evaluate(
    async ([given, settings]) => {
      const { snapshots, record } = await solver.solve(given, settings);
      const { values } = snapshots[snapshots.length - 1];
      return { type: values.constructor.name, values: [...values], threadsUsed: record.threadsUsed };
    },
    [problem, { method, threads: 2 }] as const,
  );
  const { snapshots } = await solve(problem, { method, threads: 1 });
  expect(got).toMatchObject({ type: 'Float64Array', ...(threadsUsed && { threadsUsed }) });
  expect(relativeError(got.values, snapshots[snapshots.length - 1].values)).toBeLessThan(1e-6);
  await expect.poll(() => page.workers().length, { timeout: 30_000 }).toBe(1);
});

it('reads an HDF5 model under that policy, and fetches its library only then', async () => {
  const { FS } = await h5wasm.ready;
  const written = new h5wasm.File('speed.h5', 'w');
  const speeds = Float64Array.from({ length: 12 }, (_, i) => 1 + i / 20);
  written.create_dataset({ name: 'vp', data: speeds, shape: [4, 3] }).create_attribute('spacing', 0.5);
  written.close();
  const given = lens('1/64', 2);
  const page = await open(`${address}ready.html`);
  const fetched: string[] = [];
  page.context().on('request', (request) => /hdf5_hl/.test(request.url()) && fetched.push(request.url()));
  const solveThere = (problem: ProblemInput): Promise<number[]> =>
    page.evaluate(
      async ([own, bytes]) => {
        const files = { 'speed.h5': Uint8Array.from(bytes) };
        return [...(await solver.solve(own, { method: 'spectral', threads: 1, files })).snapshots[1].values];
      },
      [problem, [...(FS.readFile('speed.h5') as Uint8Array)]] as const,
    );
  const inline = await solveThere({
    ...given,
    medium: { speed: { values: [...speeds], shape: [4, 3], spacing: 0.5 } },
  });
  expect(fetched).toHaveLength(0);
  expect(await solveThere({ ...given, medium: { speed: { file: 'speed.h5' } } })).toEqual(inline);
  expect(fetched).toHaveLength(1);
});

it('cancels a long solve, and leaves no worker', async () => {
  const page = await open(`${address}ready.html`);
  const name = await page.evaluate(
    async (problem) => {
      const controller = new AbortController();
      solver.events.on('progress', (fraction) => fraction > 0 && controller.abort());
      return solver.solve(problem, { signal: controller.signal, threads: 3 }).catch((error: Error) => error.name);
    },
    lens('1/4096', 200),
  );
  expect(name).toBe('AbortError');
  await expect.poll(() => page.workers().length, { timeout: 30_000 }).toBe(0);
});
