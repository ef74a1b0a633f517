// The worked examples and outside plugins, against the built package.
import fs from 'node:fs';
import path from 'node:path';
import {
  type CoefficientInput,
  ComputationError,
  createSolver,
  equationFromSymbol,
  evaluateAt,
  solve,
  TOKENS,
  z,
} from 'frozenwave';
import { checkEquation, checkIntegrator } from 'frozenwave/testing';
import { describe, expect, it, onTestFinished } from 'vitest';
import { parse } from 'yaml';
import anisotropic, { problem } from '../examples/anisotropic.js';
import coded from '../examples/coded-medium.js';
import dirac from '../examples/dirac.js';
import maxwell from '../examples/maxwell.js';
import kutta, { threeEighths } from '../examples/three-eighths.js';
import { frozenwave, ROOT, runNode, userFolder } from './support/command.js';
import { onGrid, relativeError } from './support/fields.js';

const example = (name: string): string => path.join(ROOT, 'examples', name);
const plugins = [anisotropic, kutta, coded];
const line = {
  epsilon: 1 / 100,
  initial: { amplitude: 'exp(-50*x^2)', phase: 'x', support: { min: [-0.7], max: [0.7] } },
  times: [0.5],
  grid: { min: [0], max: [1.5], points: [61] },
};

describe('the worked examples', () => {
  it.each([
    ['anisotropic.js', 60],
    ['three-eighths.js', 30],
    ['coded-medium.js', 40],
    ['dirac.js', 40],
    ['maxwell.js', 40],
  ])('%s has under %i lines, and imports only the package', (name, limit) => {
    const text = fs.readFileSync(example(name), 'utf8');
    expect(text.split('\n').length).toBeLessThan(limit);
    expect(text.match(/(?<=from ').*(?=')/g)).toEqual(['frozenwave']);
  });

  it('pass the conformance kit', async () => {
    expect(checkIntegrator(threeEighths)).toBeCloseTo(4, 1);
    const { equation } = await createSolver({ plugins }).prepare(problem);
    const region = { positions: { min: [-1, -1], max: [1, 1] }, wavenumbers: { min: [30, -20], max: [90, 40] } };
    expect(equation.operator).toBeDefined();
    checkEquation(equation, region);
  });

  it.each([
    ['dirac', dirac, [0.8, 0], [1, -1].map((sign) => sign * Math.hypot(0.8, 0.5))],
    ['maxwell', maxwell, [0, 0.6, 0.8], [Math.SQRT1_2, 0, -Math.SQRT1_2]],
  ])('%s.js gives its problem the right bands at the origin', async (name, plugin, momentum, expected) => {
    const input = parse(fs.readFileSync(example(`${name}.yaml`), 'utf8'));
    const { equation, epsilon } = await createSolver({ plugins: [plugin] }).prepare(input);
    const point = {
      count: 1,
      coordinates: Float64Array.from([...momentum.map(() => 0), ...momentum.map((p) => p / epsilon)]),
    };
    const energies = equation.branches.map(({ hamiltonian }) => epsilon * evaluateAt(hamiltonian, point)[0]);
    expect(energies).toEqual(expected.map((energy) => expect.closeTo(energy, 12)));
  });

  it('anisotropic.js runs by itself, and FGA is near the direct reference', () => {
    const { stdout, stderr } = runNode(ROOT, example('anisotropic.js'));
    expect(Number(/by (\S+)/.exec(stdout)?.[1]), stderr).toBeLessThan(2e-3);
  });

  it('the anisotropic equation moves a plane wave at the speed of its ellipse', async () => {
    const [along, across, tilt] = [2, 1, 0.7];
    const speed = Math.hypot(along * Math.cos(tilt), across * Math.sin(tilt));
    const { equation } = await createSolver({ plugins }).prepare({ ...problem, medium: { along, across, tilt } });
    const omega = new Float64Array(1);
    equation.branches[0].hamiltonian.evaluate({ count: 1, coordinates: Float64Array.of(0, 0, 10, 0) }, 0, omega);
    expect(omega[0]).toBeCloseTo(10 * speed, 12);
  });

  it('all run on a worker thread, with the same answer', async () => {
    // The thread starts ahead of the run, and the short step makes the job long enough to share.
    const solver = createSolver({ plugins });
    const thread = await solver.container.resolve(TOKENS.threads).start();
    onTestFinished(() => thread.close());
    await thread.ready;
    solver.container.register(TOKENS.threads, { useValue: { cores: 2, start: async () => thread } });
    const settings = { integrator: 'three-eighths', tolerance: 1e-4, options: { fga: { timeStep: 0.001, legs: 1 } } };
    const withSpeed = (along: CoefficientInput) => ({ ...problem, medium: { ...problem.medium, along } });
    const one = await solver.solve(withSpeed('exp(0.2 * x)'), { ...settings, threads: 1 });
    const two = await solver.solve(withSpeed({ type: 'exponential', rate: 0.2 }), { ...settings, threads: 2 });
    expect(two.record.warnings).toEqual([]);
    expect(two.record).toHaveProperty('threadsUsed', 2);
    expect(relativeError(two.snapshots[0].values, one.snapshots[0].values)).toBeLessThan(1e-6);
  });

  it('both load with --plugin, and a problem file alone does not load them', () => {
    const folder = userFolder();
    const run = ['run', example('anisotropic.yaml'), '--out', 'out', '--no-plot', '--quiet'];
    const flags = ['--plugin', example('anisotropic.js'), '--plugin', example('three-eighths.js')];
    expect(frozenwave(folder, ...run)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/no equation "anisotropic"/),
    });
    expect(frozenwave(folder, ...run, ...flags, '--integrator', 'three-eighths')).toMatchObject({
      status: 0,
      stderr: '',
    });
    const record = JSON.parse(fs.readFileSync(path.join(folder, 'out/run.json'), 'utf8'));
    expect(record.settings.integrator).toBe('three-eighths');
    expect(frozenwave(folder, 'list', ...flags).stdout).toMatch(
      /anisotropic[\s\S]*three-eighths|three-eighths[\s\S]*anisotropic/,
    );
  });
});

describe('an outside equation with options', () => {
  const drift = equationFromSymbol({
    name: 'drift',
    description: 'u_t = -rate u_x',
    coefficients: {},
    timeOrder: 1,
    options: z.strictObject({ rate: z.number().default(1) }),
    hamiltonian: 'rate * px',
  });
  const own = [{ name: 'transport', equations: [drift] }];

  it('takes them from the problem and from the settings', async () => {
    const exact = onGrid(line.grid, ([x]) =>
      [Math.cos, Math.sin].map((f) => f(100 * (x - 0.8)) * Math.exp(-50 * (x - 0.8) ** 2)),
    );
    for (const { snapshots } of [
      await solve({ ...line, equation: { type: 'drift', rate: 1.6 } }, { plugins: own }),
      await solve({ ...line, equation: 'drift' }, { plugins: own, options: { drift: { rate: 1.6 } } }),
    ])
      expect(relativeError(snapshots[0].values, exact)).toBeLessThan(1e-3);
  });

  it('has them checked, in the name of its plugin', async () => {
    await expect(solve({ ...line, equation: { type: 'drift', rtae: 2 } }, { plugins: own })).rejects.toMatchObject({
      plugin: 'transport',
      message: expect.stringMatching(/equation.rtae: .*Did you mean "rate"/),
    });
  });
});

describe('an integrator that is code', () => {
  const wave = { ...line, medium: { speed: '1 + 0.2*x^2' } };
  const withStepper = (stepper: typeof threeEighths.stepper) => ({
    plugins: [{ name: 'mine', integrators: [{ name: 'own', description: '', create: () => ({ order: 4, stepper }) }] }],
    integrator: 'own',
    threads: 2,
  });

  it('runs on one thread, and says so', async () => {
    const { snapshots, record } = await solve(
      wave,
      withStepper((system) => threeEighths.stepper(system)),
    );
    expect(record.warnings.map(({ code }) => code)).toEqual(['single-thread']);
    expect(relativeError(snapshots[0].values, (await solve(wave)).snapshots[0].values)).toBeLessThan(1e-3);
  });

  it('is named when it fails', async () => {
    const failing = withStepper(() => () => {
      throw new Error('out of steps');
    });
    await expect(solve(wave, failing)).rejects.toThrow(ComputationError);
    await expect(solve(wave, failing)).rejects.toThrow('The plugin "mine" failed: out of steps');
  });
});

describe('the container', () => {
  const wave = { ...line, medium: { speed: '1 + 0.2*x^2' } };

  it('swaps the medium and the data, and the record cannot be taken for the problem as given', async () => {
    const solver = createSolver();
    const { medium, initial } = await solver.prepare(wave);
    solver.container.register(TOKENS.medium, { useValue: medium });
    solver.container.register(TOKENS.initialData, { useValue: initial! });
    const { snapshots, record } = await solver.solve({ ...line, medium: { speed: 7 }, initial: undefined });
    expect(snapshots).toEqual((await solve(wave)).snapshots);
    expect(record.problem).toMatchObject({ medium: { speed: { type: 'swapped' } }, initial: { type: 'swapped' } });
    await expect(solve(record.problem)).rejects.toThrow('there is no medium "swapped"');
    const flat = { ...line, grid: { min: [0, 0], max: [1, 1], points: [2, 2] } };
    await expect(solver.solve(flat)).rejects.toThrow(/medium.speed: has 1 variables/);
  });

  it('records a swapped propagator and integrator as such, and repeats the run only with them', async () => {
    const solver = createSolver();
    const { provider } = solver.providers('methods').find((entry) => entry.provider.name === 'gbm')!;
    solver.container.register(TOKENS.propagator, { useValue: await provider.create(provider.options!.parse({})) });
    solver.container.register(TOKENS.integrator, { useValue: threeEighths });
    const { snapshots, record } = await solver.solve(wave, { method: 'gbm' });
    expect(record.settings).toMatchObject({ method: 'swapped', integrator: 'swapped', reconstructor: 'beam-sum' });
    expect((await solver.solve(record.problem, record.settings)).snapshots).toEqual(snapshots);
    await expect(solve(record.problem, record.settings)).rejects.toThrow('there is no method "swapped"');
  });

  it.each([
    ['fga', 'rk4'],
    ['fd', undefined],
    ['spectral', undefined],
  ])('records the integrator of %s as %s', async (method, integrator) => {
    expect((await solve(wave, { method })).record.settings.integrator).toBe(integrator);
  });
});
