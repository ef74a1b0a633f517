// Hosts in processes of their own, which must end by themselves.
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';

async function outputOf(...args: string[]): Promise<string> {
  const { stdout, stderr } = await promisify(execFile)(process.execPath, args, { timeout: 110_000 });
  expect(stderr).toBe('');
  return stdout;
}

it('runs two solves at once and cancels one', async () => {
  expect(await outputOf('examples/two-solves.js')).toBe('Solve 1 gave 2 snapshots.\nSolve 2 was cancelled.\n');
});

it('leaks neither memory nor workers over a thousand solves', async () => {
  const report = JSON.parse(await outputOf('--expose-gc', 'test/support/thousand-solves.js'));
  expect(report.counts).toEqual({ solved: 1000, cancelled: 10, refused: 10 });
  expect(report.workers).toEqual({ started: 20, alive: 0 });
  expect(report.listeners).toBe(0);
  // One result alone takes over 3000 bytes.
  expect(report.bytesForEach).toBeLessThan(2000);
});
