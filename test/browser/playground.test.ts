import { hash } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { solve } from 'frozenwave';
import { encodeNpy, parseProblem, readArray } from 'frozenwave/io';
import type { Page } from 'playwright-core';
import { build, preview, type PreviewServer } from 'vite';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { PRESETS } from '../../packages/playground/src/presets.js';
import { relativeError } from '../support/fields.js';
import { useBrowser } from './support.js';

const open = useBrowser();
let server: PreviewServer;

beforeAll(async () => {
  const config = {
    configFile: 'packages/playground/vite.config.js',
    logLevel: 'error' as const,
    build: { outDir: path.resolve('out/playground'), emptyOutDir: true },
    preview: { port: 0 },
  };
  await build(config);
  server = await preview(config);
});
afterAll(() => server?.close());

const linkTo = (choices: Record<string, string> = {}): string =>
  `${server.resolvedUrls?.local[0]}#${new URLSearchParams(choices).toString()}`;
const SMALL = PRESETS[1].text;

async function reach(page: Page, ...states: string[]): Promise<void> {
  await page.waitForSelector(states.map((state) => `body[data-state=${state}]`).join());
}

/** Waits for the three panels, and checks that nothing went wrong. */
async function solved(page: Page): Promise<void> {
  await reach(page, 'sweeping', 'done', 'invalid');
  expect((await page.locator('#fault, .failure').allTextContents()).join('')).toBe('');
}

async function errorIn(page: Page, card: string): Promise<number> {
  return Number(/error (\S+) %/.exec((await page.textContent(`${card} .error`)) ?? '')?.[1]) / 100;
}

async function downloaded(page: Page, button: string): Promise<Buffer> {
  const [download] = await Promise.all([page.waitForEvent('download'), page.click(button)]);
  return fs.readFileSync(await download.path());
}

async function expectNodesField(page: Page, folder?: string): Promise<void> {
  const problem = await parseProblem(await downloaded(page, '#save'));
  const field = await readArray(await downloaded(page, '#left button'), { file: 'field.npy' });
  const { snapshots } = await solve(problem, { folder });
  expect(field.shape).toEqual([snapshots.length, ...snapshots[0].shape]);
  const truth = snapshots.flatMap(({ values }) => [...values]);
  expect(relativeError(field.values, truth)).toBeLessThan(1e-6);
}

const picture = async (page: Page): Promise<string> =>
  hash('sha1', await page.locator('#left canvas').evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL()));
const screenshot = (page: Page, name: string) =>
  page.screenshot({ path: `out/screenshots/${name}.png`, fullPage: true });

it("opens on the caustic, where FGA holds and beams fail, with Node's field", async () => {
  const page = await open(linkTo());
  await solved(page);
  expect(await errorIn(page, '#left')).toBeLessThan(2e-3);
  expect(await errorIn(page, '#right')).toBeGreaterThan(0.1);
  expect(await page.textContent('#notes')).toMatch(/^Gaussian beams: .*Frozen Gaussians do not spread\.$/);
  expect(await page.locator('.time').allTextContents()).toEqual(Array(3).fill(expect.stringMatching(/\d m?s$/)));
  await reach(page, 'done');
  expect(await page.getAttribute('#time-chart', 'alt')).toMatch(/1\/ε = 128, 256.*Finite differences: \d/);
  await screenshot(page, 'desktop');
  await expectNodesField(page);
});

const againstBeams = PRESETS.filter(({ methods }) => methods.includes('gbm'));

it.each(againstBeams.slice(1))('solves "$name", with FGA far ahead of the beams', async ({ name }) => {
  const page = await open(linkTo({ problem: SMALL }));
  await page.getByRole('button', { name }).click();
  await solved(page);
  await screenshot(page, name.replace(/\W+/g, '-').toLowerCase());
  expect(await errorIn(page, '#left')).toBeLessThan(Math.min(0.03, (await errorIn(page, '#right')) / 4));
});

it.each(PRESETS.filter((preset) => !againstBeams.includes(preset)))(
  'solves "$name" by methods that accept it',
  async ({ name }) => {
    const page = await open(linkTo({ problem: SMALL }));
    await page.getByRole('button', { name }).click();
    await solved(page);
    await screenshot(page, name.replace(/\W+/g, '-').toLowerCase());
    expect(parseFloat((await page.textContent('#difference .error'))!)).toBeLessThan(3);
    const quantities = await page.locator('#quantity option').allTextContents();
    expect(quantities).toEqual(
      name === 'Elastic waves' ? ['x component', 'y component', 'magnitude', 'P part', 'S part'] : [],
    );
  },
);

it('shows a fault at its line, as text, and recovers', async () => {
  const page = await open(linkTo({ problem: SMALL }));
  for (const [right, wrong, message] of [
    ['speed: x^2', 'speed: x^^2', 'medium.speed'],
    ['phase: x', 'phse: x', 'Did you mean "phase"?'],
    ['phase: x', '<b>phase</b>: x', '<b>phase</b>'],
    ['points: [4097]', 'points: [4097000]', 'limit'],
  ]) {
    await page.fill('#text', SMALL.replace(right, wrong));
    await reach(page, 'invalid');
    expect(await page.textContent('#fault')).toContain(message);
    expect((await page.textContent('.faulty'))?.trim()).toBe(wrong);
  }
  await screenshot(page, 'fault');
  await page.getByRole('button', { name: 'Spreading beam' }).click();
  await solved(page);
  await page.click('#restore');
  expect(await page.inputValue('#text')).toContain('4097000');
});

it('slides the frequency, scrubs and plays by keyboard alone', async () => {
  const page = await open(linkTo({ problem: SMALL }));
  const tabTo = async (id: string): Promise<void> => {
    for (let presses = 0; (await page.evaluate(() => document.activeElement?.id)) !== id; presses++) {
      expect(presses).toBeLessThan(30);
      await page.keyboard.press('Tab');
    }
  };
  await solved(page);
  const before = await errorIn(page, '#right');
  await tabTo('frequency');
  for (let presses = 0; presses < 4; presses++) await page.keyboard.press('ArrowRight');
  await solved(page);
  expect(await page.inputValue('#text')).toBe(SMALL.replace('1/128', '1/512'));
  expect(await errorIn(page, '#right')).toBeLessThan(0.7 * before);

  const last = await picture(page);
  await tabTo('time');
  await page.keyboard.press('Home');
  expect(await page.textContent('#time-value')).toBe('t = 0');
  expect(await picture(page)).not.toBe(last);
  await page.keyboard.press('Shift+Tab');
  await page.keyboard.press('Enter');
  await page.waitForFunction(() => document.querySelector<HTMLInputElement>('#time')!.valueAsNumber > 2);
  for (const id of ['text', 'share', 'save', 'file']) await tabTo(id);
});

it('shares the problem and the choices as a link', async () => {
  const page = await open(linkTo({ problem: SMALL }), { permissions: ['clipboard-read', 'clipboard-write'] });
  const text = `# 100 % "mine" & ε + more\n${SMALL}`;
  await page.fill('#text', text);
  await page.selectOption('#right select', 'spectral');
  await solved(page);
  await page.fill('#time', '8');
  const whole = await picture(page);
  await page.click('#zoom-in');
  await page.press('#left canvas', 'ArrowLeft');
  expect(await picture(page)).not.toBe(whole);
  await page.click('#share');
  await page.getByText('The link is copied.').waitFor();
  const other = await open(await page.evaluate(() => navigator.clipboard.readText()));
  await solved(other);
  expect([await other.inputValue('#text'), await other.inputValue('#right select')]).toEqual([text, 'spectral']);
  expect(await errorIn(other, '#right')).toBeLessThan(2e-3);
  expect(await other.textContent('#time-value')).toBe('t = 0.2');
  expect(await picture(other)).toBe(await picture(page));
  await other.click('#zoom-fit');
  expect(await picture(other)).toBe(whole);
});

it('is isolated, follows the dark mode, and links to pages of the manual that exist', async () => {
  const page = await open(linkTo({ problem: SMALL }), { colorScheme: 'dark' });
  expect(await page.evaluate(() => crossOriginIsolated)).toBe(true);
  const ground = (): Promise<string> => page.evaluate(() => getComputedStyle(document.documentElement).backgroundColor);
  expect(await ground()).toBe('rgb(9, 14, 25)');
  await page.click('#theme');
  await page.reload();
  expect(await ground()).toBe('rgb(243, 245, 249)');

  const links = await page.locator('a').evaluateAll((all) => all.map((link) => link.getAttribute('href')!));
  for (const link of [...links, ...PRESETS.map((preset) => `manual/docs/${preset.page.replace(/#|$/, '.html$&')}`)]) {
    const [file, anchor] = link.split('#');
    expect(fs.readFileSync(path.join('out/playground', file), 'utf8')).toContain(anchor ? `id="${anchor}"` : '<h1');
  }
  await page.getByRole('link', { name: 'Manual' }).click();
  await page.locator('a[href="docs/commands.html"]').first().click();
  expect(await page.textContent('h1')).toBe('Commands');
});

it('takes a dropped model, and solves in it as Node does', async () => {
  const values = Float64Array.from({ length: 120 * 80 }, (_, i) => 1500 + 12 * (i % 80) + 150 * Math.sin(i / 1200));
  const bytes = encodeNpy({ shape: [120, 80], complex: false, values });
  const page = await open(linkTo({ problem: SMALL }));
  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([Uint8Array.from(atob(text), (sign) => sign.charCodeAt(0))], 'my model.npy'));
    return transfer;
  }, Buffer.from(bytes).toString('base64'));
  await page.dispatchEvent('#drop', 'drop', { dataTransfer });
  await page.locator('#mirror', { hasText: 'my model.npy' }).waitFor();
  await solved(page);
  await screenshot(page, 'model');
  expect(await errorIn(page, '#left')).toBeLessThan(0.03);
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'frozenwave-model-'));
  onTestFinished(() => fs.rmSync(folder, { recursive: true }));
  fs.writeFileSync(path.join(folder, 'my model.npy'), bytes);
  await expectNodesField(page, folder);
});

it('shows traces, and keeps a method that refuses in its place with the reason', async () => {
  const problem = `medium: { speed: 1500 + 0.2*z }
sources: [{ at: [0, 0], wavelet: { type: ricker, frequency: 20, delay: 0.08 } }]
receivers: { line: { from: [300, 100], to: [700, 100], count: 40 }, step: 0.002, until: 0.6 }
`;
  const page = await open(linkTo({ problem }));
  await reach(page, 'sweeping', 'done', 'invalid');
  await screenshot(page, 'traces');
  expect(await errorIn(page, '#left')).toBeLessThan(0.05);
  expect(await page.textContent('#notes .failure')).toContain('sources');
  expect((await readArray(await downloaded(page, '#left button'), { file: 'traces.npy' })).shape).toEqual([40, 301]);
});

it('fits both methods on a phone, tells how long a slow reference will take, and stops when told', async () => {
  const page = await open(linkTo(), { viewport: { width: 360, height: 740 }, deviceScaleFactor: 2, isMobile: true });
  await page.locator('#time-chart[src]').waitFor();
  await screenshot(page, 'phone');
  expect(await page.evaluate(() => [document.documentElement.scrollWidth, innerWidth])).toEqual([360, 360]);
  const { y, height } = (await page.locator('.timeline').boundingBox())!;
  const second = (await page.locator('#right canvas').boundingBox())!;
  expect([second.y + second.height < y, y + height < 740, second.height > 200]).toEqual([true, true, true]);
  await page.selectOption('#right select', 'fga');
  await page.fill('#frequency', '6');
  await page.getByText(/Finite differences, the reference, should take about \d/).waitFor();
  await page.getByRole('button', { name: 'Stop' }).click();
  await reach(page, 'stopped');
  // Only the idle worker that prepares the scene is left.
  await expect.poll(() => page.workers().length, { timeout: 30_000 }).toBe(1);
});
