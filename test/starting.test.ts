// `init`, and `run` as another program drives it.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { COMMAND, frozenwave, ROOT, userFolder } from './support/command.js';

const textOf = (...parts: string[]): string => fs.readFileSync(path.join(...parts), 'utf8');

describe('init', () => {
  it('lists every problem among the examples, each with a summary', () => {
    const { stdout } = frozenwave(userFolder(), 'init');
    for (const file of fs.readdirSync(path.join(ROOT, 'examples')).filter((name) => name.endsWith('.yaml')))
      expect(stdout).toMatch(new RegExp(`^${path.parse(file).name} +\\w+ \\w+`, 'm'));
  });

  it('copies an example with its model, and points it at the schema', () => {
    const folder = userFolder();
    const { stdout } = frozenwave(folder, 'init', 'survey', '--out', 'a/b');
    expect(stdout).toContain('Try it in a/b: frozenwave run survey.yaml --tolerance 1e-2');
    const schema = /\$schema=(.*)/.exec(textOf(folder, 'a/b/survey.yaml'))![1];
    expect(path.resolve(fs.realpathSync(folder), 'a/b', schema)).toBe(path.join(ROOT, 'schema.json'));
    expect(frozenwave(folder, 'inspect', 'a/b/survey.yaml', '--no-plot')).toMatchObject({ status: 0, stderr: '' });
  });

  it('copies the plugin that a problem needs', () => {
    const folder = userFolder();
    expect(frozenwave(folder, 'init', 'anisotropic').stdout).toMatch(
      /^anisotropic.yaml\nanisotropic.js\n\n.* anisotropic.yaml --plugin .\/anisotropic.js/,
    );
  });

  it('copies nothing if a different file is in the way, and passes over one that is the same', () => {
    const folder = userFolder({ 'anisotropic.js': 'mine' });
    const refused = frozenwave(folder, 'init', 'anisotropic');
    expect([refused.status, textOf(folder, 'anisotropic.js')]).toEqual([2, 'mine']);
    expect(refused.stderr).toContain('anisotropic.js: already exists');
    expect(fs.existsSync(path.join(folder, 'anisotropic.yaml'))).toBe(false);
    expect([1, 2].map(() => frozenwave(folder, 'init', 'lens').status)).toEqual([0, 0]);
  });

  it('suggests a near name', () => {
    expect(frozenwave(userFolder(), 'init', 'lense').stderr).toContain('Did you mean "lens"?');
  });
});

describe('run -', () => {
  const PULSE = `
epsilon: 1/400
medium: { speed: { file: speed.txt, spacing: 1, origin: -1 } }
initial: { amplitude: exp(-100*x^2), phase: x, support: { min: [-0.2], max: [0.2] } }
times: [0.1]
grid: { min: [0], max: [1], points: [11] }
`;
  const piped = (input: string, ...flags: string[]) => {
    const cwd = userFolder({ 'speed.txt': '1\n1\n1\n1\n' });
    const words = [COMMAND, 'run', '-', '--no-plot', ...flags];
    return { cwd, ...spawnSync(process.execPath, words, { cwd, input, encoding: 'utf8' }) };
  };
  const eventsIn = (text: string): unknown[] =>
    text
      .trimEnd()
      .split('\n')
      .map((line) => JSON.parse(line));

  it('reads the problem from standard input and its files from the working folder, and writes events', () => {
    const { cwd, status, stderr } = piped(PULSE, '--events');
    expect(status, stderr).toBe(0);
    const { warnings, dataFiles } = JSON.parse(textOf(cwd, 'out/run.json'));
    expect(Object.keys(dataFiles)).toEqual(['speed.txt']);
    expect(eventsIn(stderr)).toContainEqual({ event: 'progress', stage: 'propagate', fraction: 1 });
    expect(eventsIn(stderr)).toContainEqual({ event: 'warning', ...warnings[0] });
  });

  it.each([
    ['', 'InputError', 'is empty'],
    ['{ "formatVersion": 1 }', 'InputError', 'record of a run'],
    [' '.repeat(5e6), 'LimitError', 'past the limit'],
  ])('refuses bad input %#', (input, name, cause) => {
    const { status, stderr } = piped(input, '--events');
    expect([status, ...eventsIn(stderr)]).toMatchObject([
      2,
      { event: 'error', name, key: 'standard input', message: expect.stringContaining(cause) },
    ]);
  });
});
