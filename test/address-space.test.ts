import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { COMMAND, userFolder } from './support/command.js';

const PULSE = `
epsilon: 1/100
medium: { speed: 1 + 0.1*x }
initial: { amplitude: exp(-100*x^2), phase: x, support: { min: [-0.45], max: [0.45] } }
times: [0.2]
grid: { min: [0], max: [1], points: [201] }
`;

function runUnder(cap: number, folder: string, ...words: string[]) {
  const command = [process.execPath, COMMAND, 'run', 'p.yaml', '--out', 'out', ...words];
  return spawnSync('sh', ['-c', `ulimit -v ${cap} && exec "$@"`, 'sh', ...command], { cwd: folder, encoding: 'utf8' });
}

describe.runIf(process.platform === 'linux')('under ulimit -v', () => {
  it.each(['fga', 'gbm', 'fd', 'spectral'])('%s solves and draws', (method) => {
    const folder = userFolder({ 'p.yaml': PULSE });
    expect(runUnder(8_000_000, folder, '--method', method).status).toBe(0);
    expect(fs.readdirSync(path.join(folder, 'out'))).toEqual(['field.npy', 'field.png', 'run.json']);
  });

  it('passes the exit code on', () => {
    expect(runUnder(8_000_000, userFolder({ 'p.yaml': 'times: no' })).status).toBe(2);
  });

  it('names a cap that is too low', () => {
    const { status, stderr } = runUnder(1_200_000, userFolder({ 'p.yaml': PULSE }));
    expect([status, stderr]).toEqual([1, expect.stringContaining('`ulimit -v` caps the address space at 1200000 kB')]);
  });
});
