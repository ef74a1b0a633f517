import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { COMMAND, frozenwave, ROOT, runNode, userFolder } from './support/command.js';

const PULSE = `
epsilon: 1/400
medium: { speed: 1 + 0.1*x }
initial: { amplitude: exp(-100*x^2), phase: x, support: { min: [-0.45], max: [0.45] } }
times: [0.1, 0.2]
grid: { min: [0], max: [1], points: [101] }
`;
const PROBE = fs.readFileSync(path.join(ROOT, 'test/package/probe.js'), 'utf8');

const project = (files: Record<string, string> = {}): string => userFolder({ 'p.yaml': PULSE, ...files });
const bytesOf = (folder: string, name: string): Buffer => fs.readFileSync(path.join(folder, name));
const filesIn = (folder: string, name: string): string[] => fs.readdirSync(path.join(folder, name)).toSorted();
const isPng = (folder: string, name: string): boolean => bytesOf(folder, name).toString('latin1', 1, 4) === 'PNG';

/** A plugin whose method `odd` does this before it ends. */
const oddMethod = (body: string): string => `export default {
  name: 'oddity',
  methods: [{ name: 'odd', description: '', wavefield: 'none', create: () => ({
    async *propagate(problem, context) { ${body}; for (const index of problem.times.keys()) {
      yield { type: 'wavefield', index, wavefield: { kind: 'none' } };
      yield { type: 'snapshot', index }; } } }) }],
  reconstructors: [{ name: 'none', description: '', wavefield: 'none', create: () => ({ addOnGrid: (field, grid, out) => void out.fill(1) }) }],
};`;
const ODD = ['run', 'p.yaml', '--plugin', './odd.js', '--method', 'odd'];

describe('run', () => {
  it('writes the field, its record and its pictures, and shows progress in plain lines', () => {
    const folder = project();
    const { status, stdout, stderr } = frozenwave(folder, 'run', 'p.yaml', '--rays', '--export', 'csv,vtk');
    expect(status).toBe(0);
    expect(stderr).toMatch(/^prepare\nplan\npropagate\n(.*%\n)*propagate 100 %\n$/);
    const listed = stdout.match(/(?<=out[\\/]).*/g)!.toSorted();
    expect(listed).toEqual(filesIn(folder, 'out'));
    expect(listed).toEqual(expect.arrayContaining(['field.npy', 'field.csv', 'field.pvd', 'run.json']));
    expect(isPng(folder, 'out/field.png') && isPng(folder, 'out/rays.png')).toBe(true);
  });

  it('takes `eps` in the numbers of the problem and of the options, but not in `epsilon`', () => {
    const folder = project();
    const sets = [
      'epsilon=1/1024',
      'times=[4*sqrt(eps)]',
      'initial.support.max[0]=0.25+8*sqrt(eps)',
      'width=sqrt(eps)',
    ];
    const flags = ['--no-plot', '--json', '--export', 'vtk', ...sets.flatMap((set) => ['--set', set])];
    expect(JSON.parse(frozenwave(folder, 'run', 'p.yaml', ...flags).stdout)).toMatchObject({
      times: [0.125],
      parameters: { width: 1 / 32 },
      warnings: [],
    });
    const { status, stderr } = frozenwave(folder, 'run', 'p.yaml', '--set', 'epsilon=eps/2');
    expect([status, stderr]).toEqual([2, expect.stringMatching(/epsilon: .*"eps"/)]);
  });

  it.each([
    ['{ total: 0.0123, part: 1 }', 'The tolerance of 0.001 was not met: odd estimates its error at 1.2e-2.'],
    ['{ asymptotic: 3e-4, other: 4e-4 }', 'The tolerance of 0.001 was met: odd estimates its error at 5.0e-4.'],
    ['undefined', 'Whether the tolerance of 0.001 was met is not known: odd gives no estimate of this error.'],
  ])('ends by saying whether it met the tolerance: %s', (errors, verdict) => {
    const folder = project({ 'odd.js': oddMethod(`context.record({ estimatedErrors: ${errors} })`) });
    const { stdout, stderr } = frozenwave(folder, ...ODD, '--no-plot');
    expect(stdout.trimEnd().split('\n').at(-1)).toBe(verdict);
    expect(stderr).not.toContain('warning');
  });

  it('tells the time of a long run first, and names a much quicker method', () => {
    const wait =
      'for (const end = Date.now() + 2000; Date.now() < end; ) await new Promise((go) => setTimeout(go, 50))';
    const folder = project({ 'odd.js': oddMethod(`context.expect(600); context.expect(700); ${wait}`) });
    expect(frozenwave(folder, ...ODD, '--no-plot').stderr).toMatch(
      /^prepare\nplan\nThis run is expected to take about 10 min.\n--method \w+ would be much quicker: about .*\npropagate/,
    );
  });

  it('says what auto chose and why, and its shards merge', () => {
    const folder = project({ 'odd.js': oddMethod('') });
    const flags = ['run', 'p.yaml', '--method', 'auto', '--plugin', './odd.js', '--no-plot', '--tolerance', '0.3'];
    const [first] = [1, 2].map((n) => frozenwave(folder, ...flags, '--shard', `${n}/2`, '--out', `shards/${n}`));
    expect(first.stderr).toMatch(/Chose (fga|gbm)\. It is the quickest that expects to meet the tolerance of 0.3/);
    expect(first.stderr).toMatch(/fd +passed over. shard: .*odd +passed over. It makes no forecast/s);
    expect(frozenwave(folder, 'merge', 'shards', '--no-plot').stdout).toMatch(/The tolerance of 0.3 was met/);
  });

  it('applies flags and --set, and repeats the run from its record to the bit, also from the modules', () => {
    const folder = project();
    const flags = [
      '--tolerance',
      '1/100',
      '--integrator',
      'gauss-legendre',
      '--reconstructor',
      'plain-sum',
      '--no-plot',
    ];
    const sets = ['times=[0.3]', 'grid.points[0]=51', 'width=0.04', 'fga.legs=2'].flatMap((set) => ['--set', set]);
    expect(JSON.parse(frozenwave(folder, 'run', 'p.yaml', '--json', ...flags, ...sets).stdout)).toMatchObject({
      times: [0.3],
      grid: { points: [51] },
      settings: {
        tolerance: 0.01,
        integrator: 'gauss-legendre',
        reconstructor: 'plain-sum',
        options: { fga: { width: 0.04, legs: 2 } },
      },
      files: ['field.npy', 'run.json'],
    });
    const again = runNode(
      folder,
      path.join(ROOT, 'dist/cli.js'),
      'run',
      'out/run.json',
      '--out',
      'again',
      '--no-plot',
      '--quiet',
    );
    expect(again).toMatchObject({ status: 0, stdout: '' });
    expect(bytesOf(folder, 'again/field.npy')).toEqual(bytesOf(folder, 'out/field.npy'));
    expect(frozenwave(folder, 'run', 'out', '--method', 'gbm', '--no-plot').status).toBe(0);
  });

  it.each([
    ['p.yml', 'Did you mean "p.yaml"?'],
    ['p.yaml --method fgaa', 'method: there is no method "fgaa". Did you mean "fga"?'],
    ['p.yaml --tolerance 2', 'tolerance: must be at most'],
    ['p.yaml --threads 0', 'threads: must be at least 1'],
    ['p.yaml --set epsilon', 'is not KEY=VALUE'],
    ['p.yaml --set times=[1', 'times: its value is not valid YAML'],
    ['p.yaml --set medium.speed=-1', 'medium.speed: is -1'],
    ['p.yaml --set widht=1', 'Did you mean "width"?'],
    ['p.yaml --shard 0/2', '--shard'],
    ['p.yaml --export segy', 'no `receivers`'],
    ['p.yaml --out p.yaml/out', '--out: cannot write'],
    ['p.yaml --quite', 'Did you mean --quiet?'],
  ])('refuses %s with exit 2, and leaves nothing behind', (words, message) => {
    const folder = project();
    const { status, stderr } = frozenwave(folder, 'run', ...words.split(' '));
    expect(stderr).toContain(message);
    expect(stderr).not.toMatch(/^\s+at /m);
    expect(status).toBe(2);
    expect(filesIn(folder, '.')).not.toContain('out');
  });

  it('keeps control characters from the terminal, and gives errors as JSON on request', () => {
    const folder = project({ 'bad.yaml': `${PULSE}"\\e[2J\\u009b": 1` });
    const { stdout, stderr } = frozenwave(folder, 'run', 'bad.yaml', '--json', '--quiet');
    const misused = frozenwave(folder, 'run', 'p.yaml', '--\u001b[2J').stderr;
    for (const text of [stdout, stderr, misused]) expect(text.replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
    expect(JSON.parse(stdout).error).toMatchObject({ name: 'InputError', key: '\u001b[2J\u009b' });
  });

  it('shows warnings even when quiet', () => {
    const folder = project({ 'odd.js': oddMethod("context.warn('odd', 'Mind this.')") });
    expect(frozenwave(folder, ...ODD, '--quiet', '--no-plot')).toMatchObject({
      status: 0,
      stdout: '',
      stderr: 'warning: Mind this.\n',
    });
  });

  it('keeps the result when a picture fails', () => {
    const folder = project({
      'p.yaml': bytesOf(ROOT, 'examples/lens.yaml').toString(),
      'odd.js': oddMethod("globalThis.btoa = () => { throw new Error('broken'); }"),
    });
    const { status, stderr } = frozenwave(folder, ...ODD, '--quiet');
    expect([status, stderr]).toEqual([0, expect.stringMatching(/^warning: field.png could not be drawn/)]);
    expect(filesIn(folder, 'out')).toEqual(['field.npy', 'run.json']);
  });

  it('exits with 130 on Ctrl-C, and leaves the earlier result whole', async () => {
    const folder = project({
      'odd.js': oddMethod("yield { type: 'snapshot', index: 0 }; console.log('busy'); for (;;) await context.pause()"),
    });
    frozenwave(folder, 'run', 'p.yaml', '--no-plot');
    const before = bytesOf(folder, 'out/field.npy');
    const child = spawn(process.execPath, [COMMAND, ...ODD], { cwd: folder });
    await once(child.stdout, 'data');
    child.kill('SIGINT');
    expect((await once(child, 'exit'))[0]).toBe(130);
    expect(filesIn(folder, 'out')).toEqual(['field.npy', 'run.json']);
    expect(bytesOf(folder, 'out/field.npy')).toEqual(before);
  });
});

describe('--plugin', () => {
  const PROBED = ['run', 'p.yaml', '--plugin', 'probe.js', '--method', 'probe', '--threads', '2', '--no-plot'];

  it('loads a package from the working folder, and lists its options', () => {
    const folder = project({
      'node_modules/my-probe/package.json': '{ "type": "module", "exports": { "import": "./all.js" } }',
      'node_modules/my-probe/all.js': "import probe from './probe.js'; export default [probe, { name: 'idle' }];",
      'node_modules/my-probe/probe.js': PROBE,
    });
    const { stdout } = frozenwave(folder, 'list', 'probe', '--plugin', 'my-probe');
    expect(stdout).toMatch(/probe: Squares a number in a worker \[plugin prober\]\n +base +What to square\./);
  });

  it('runs its tasks on threads, and is not loaded again by the record alone', () => {
    const folder = project({ 'probe.js': PROBE });
    const { parameters } = JSON.parse(frozenwave(folder, ...PROBED, '--set', 'base=3', '--json').stdout);
    expect(parameters).toEqual({ square: 9, inWorker: true });
    const again = frozenwave(folder, 'run', 'out/run.json');
    expect(again.status).toBe(2);
    expect(again.stderr).toMatch(/"prober".*--plugin/);
  });

  it.each([
    ['base=-1', 2, 'probe.base: is negative. (from the plugin "prober")'],
    ['base=[]', 2, 'probe.base: must be a finite number'],
    ['base=13', 1, 'A worker thread died'],
  ])('reports %s with exit %i', (set, status, message) => {
    const outcome = frozenwave(project({ 'probe.js': PROBE }), ...PROBED, '--set', set);
    expect(outcome).toMatchObject({ status, stderr: expect.stringContaining(message) });
  });

  it.each([
    ['a syntax error', 'export default {', 2, '--plugin ./odd.js: failed to load'],
    ['no default export', 'export const plugin = {};', 2, '--plugin ./odd.js: its default export'],
    ['an error of its own', oddMethod('null.length'), 1, 'The plugin "oddity" failed'],
    [
      'an error from a timer',
      oddMethod("await new Promise(() => setTimeout(() => { throw new Error('late'); }))"),
      1,
      'error: late',
    ],
    ['a promise that never settles', oddMethod('await new Promise(() => {})'), 1, 'stalled'],
  ])('reports %s without a stack trace', (_fault, code, status, message) => {
    const folder = project({ 'odd.js': code });
    const outcome = frozenwave(folder, ...ODD);
    expect(outcome).toMatchObject({ status, stderr: expect.stringContaining(message) });
    expect(outcome.stderr).not.toMatch(/^\s+at /m);
    expect(fs.existsSync(path.join(folder, 'out')) ? filesIn(folder, 'out') : []).toEqual([]);
  });
});

describe('plot', () => {
  it('draws chosen times of a stored result', () => {
    const folder = project();
    frozenwave(folder, 'run', 'p.yaml', '--no-plot');
    expect(frozenwave(folder, 'plot', 'out', '--times', '1/5', '--format', 'svg', '--out', 'figures').status).toBe(0);
    expect(
      bytesOf(folder, 'figures/field.svg')
        .toString()
        .match(/>t = [\d.]+/g),
    ).toEqual(['>t = 0.2']);
    expect(frozenwave(folder, 'plot', 'out', '--times', '5').status).toBe(2);
    expect(frozenwave(folder, 'plot', 'out/run.json').status).toBe(0);
    expect(isPng(folder, 'out/field.png')).toBe(true);
  });
});

describe('inspect', () => {
  const MODEL = { 'model.txt': '1.5 1.6 1.7\n1.5 1.8 2.0\n1.4 1.9 2.1\n1.5 2.0 2.5\n' };

  it("gives a model's shape, extent and range, and draws it", () => {
    const folder = project(MODEL);
    const { stdout } = frozenwave(
      folder,
      'inspect',
      'model.txt',
      '--spacing',
      '10,5',
      '--origin',
      '-10,0',
      '--scale',
      '1000',
    );
    expect(stdout).toMatch(/shape +4 x 3.*\n.*\n +extent +x from -10 to 20, z from 0 to 10\n +range +1400 to 2500\n/);
    expect(isPng(folder, 'out/model.png')).toBe(true);
    expect(frozenwave(folder, 'inspect', 'model.txt', '--shape', '5,3').status).toBe(2);
  });

  it("shows a problem's medium", () => {
    const { models } = JSON.parse(frozenwave(project(), 'inspect', 'p.yaml', '--json', '--no-plot').stdout);
    const [{ name, extent, range }] = models;
    expect(name).toBe('speed');
    expect(range).toEqual([extent.min[0], extent.max[0]].map((x) => expect.closeTo(1 + 0.1 * x, 12)));
  });
});

// A quick build leaves the bytecode out.
describe.runIf(filesIn(ROOT, 'dist').some((name) => name.endsWith('.bytecode')))('the cached script', () => {
  it('is what a run without plugins starts from', () => {
    const env = { ...process.env, NODE_OPTIONS: '', FROZENWAVE_DEBUG: '1' };
    const stackOf = (...flags: string[]): string =>
      spawnSync(process.execPath, [COMMAND, 'run', 'missing.yaml', ...flags], { env, encoding: 'utf8' }).stderr;
    expect(stackOf()).toContain('run.script');
    expect(stackOf('--plugin=any')).not.toContain('run.script');
  });

  it('sends workers to the modules that define its tasks', () => {
    const script = bytesOf(ROOT, 'dist/run.script').toString();
    const tasks = [...script.matchAll(/name:.([^,]+).,module:chunkUrl\(.([^)]+).\)/g)];
    expect(tasks.length).toBeGreaterThan(3);
    for (const [, name, chunk] of tasks) expect(bytesOf(ROOT, `dist/${chunk}`).toString()).toContain(`name: "${name}"`);
  });
});
