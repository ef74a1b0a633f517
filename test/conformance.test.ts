import {
  type Emission,
  type Equation,
  gridPoints,
  type Integrator,
  type Plugin,
  type Polarisation,
  type Problem,
  type RunContext,
  type SmoothFunction,
  UnsupportedError,
} from '@frozenwave/core';
import { createSolver } from '@frozenwave/frozenwave';
import { formulaFunction, spaceVariables, splineFunction } from '@frozenwave/functions';
import { explicitRungeKutta, integrators } from '@frozenwave/integrators';
import {
  checkDerivatives,
  checkEquation,
  checkIntegrator,
  checkMethod,
  checkSymplecticFlow,
  ConformanceError,
} from '@frozenwave/testing';
import { describe, expect, it } from 'vitest';
import { buildEquation, builtIn } from './support/equations.js';
import { DIRAC, ownMatrix } from './support/matrices.js';

const cube = (dimension: number, min: number, max: number) => ({
  min: Array<number>(dimension).fill(min),
  max: Array<number>(dimension).fill(max),
});
const region = (dimension: number) => ({ positions: cube(dimension, -1, 1), wavenumbers: cube(dimension, 20, 60) });
const bumps = (dimension: number): string => `sin(${['x', 'x + 2*y', 'x*z + 2*y'][dimension - 1]})`;
const MEDIA: Record<string, (shape: string) => Record<string, string>> = {
  wave: (shape) => ({ speed: `2 + ${shape}` }),
  acoustic: (shape) => ({ speed: `2 + ${shape}`, density: `exp(${shape})` }),
  schroedinger: (shape) => ({ potential: shape }),
};
const equationOf = (name: string, dimension: number): Promise<Equation> =>
  buildEquation(builtIn(name), dimension, MEDIA[name](bumps(dimension)), { epsilon: 0.02 });
const integratorOf = async (name: string): Promise<Integrator> =>
  integrators()
    .integrators!.find((entry) => entry.name === name)!
    .create({});

/** The function with one row of its jet scaled. */
function skewed(f: SmoothFunction, row: number, factor: number): SmoothFunction {
  return {
    arity: f.arity,
    evaluate(points, order, out) {
      f.evaluate(points, order, out);
      out.subarray(row * points.count, (row + 1) * points.count).forEach((value, i, all) => (all[i] = value * factor));
    },
  };
}

describe('our own parts pass the kit', () => {
  it.each(Object.keys(MEDIA).flatMap((name) => [1, 2, 3].map((dimension) => [name, dimension] as const)))(
    'the equation %s in %i-D',
    async (name, dimension) => {
      const equation = await equationOf(name, dimension);
      checkEquation(equation, region(dimension));
      const flow = { ...region(dimension), duration: 0.5 };
      expect(checkSymplecticFlow(equation.branches[0].hamiltonian, await integratorOf('rk4'), flow)).toBeLessThan(1e-6);
    },
  );

  it.each([2, 3])('the elastic equation in %i-D', async (dimension) => {
    const medium = { vp: `3 + ${bumps(dimension)} / 2`, vs: `1.4 + cos(x - y) / 3`, density: 'exp(x)' };
    const equation = await buildEquation(builtIn('elastic'), dimension, medium);
    expect(() => checkEquation(equation, region(dimension))).not.toThrow();
  });

  it('formulas in any units, and splines', () => {
    for (const unit of [1e-6, 1, 1e6]) {
      const f = formulaFunction(`1500 + x/${unit} + tanh(20*y/${unit})`, { key: '', variables: spaceVariables(2) });
      expect(() => checkDerivatives(f, cube(2, -unit, unit))).not.toThrow();
    }
    const values = Float64Array.from({ length: 144 }, (_, index) => Math.sin(index * index));
    const spline = splineFunction({ values, shape: [12, 12], origin: [0, 0], spacing: [10, 10], smooth: 0 });
    expect(() => checkDerivatives(spline, cube(2, 0, 110))).not.toThrow();
  });

  it.each(
    createSolver()
      .providers('methods')
      .map(({ provider }) => provider.name),
  )('the method %s', async (method) => {
    await expect(checkMethod(createSolver(), { method })).resolves.toBeUndefined();
  });

  it('Gauss-Legendre is symplectic to rounding at long steps, where RK4 is not', async () => {
    const { hamiltonian } = (await equationOf('wave', 2)).branches[0];
    const flow = { ...region(2), duration: 1, steps: 10, tolerance: 1e-13 };
    const [gauss, rk4] = [await integratorOf('gauss-legendre'), await integratorOf('rk4')];
    expect(checkSymplecticFlow(hamiltonian, gauss, flow)).toBeLessThan(1e-13);
    expect(() => checkSymplecticFlow(hamiltonian, rk4, flow)).toThrow(/not symplectic/);
  });
});

describe('the kit catches a broken', () => {
  const smooth = formulaFunction('exp(x) * sin(y)', { key: '', variables: spaceVariables(2) });

  it.each<[SmoothFunction, RegExp]>([
    [skewed(smooth, 2, 1.0001), /wrong derivative along variable 1/],
    [skewed(smooth, 4, 1.0001), /wrong second derivative along variables 0 and 1/],
    [skewed(smooth, 5, 0), /wrong second derivative along variables 1 and 1/],
    [{ ...smooth, constant: 1 }, /declares the constant value 1/],
    [{ arity: 2, evaluate: (points, _order, out) => smooth.evaluate(points, 0, out) }, /write every row/],
  ])('function (%#)', (f, message) => {
    expect(() => checkDerivatives(f, cube(2, 0, 1))).toThrow(message);
    expect(() => checkDerivatives(f, cube(2, 0, 1))).toThrow(ConformanceError);
  });

  it('integrator', async () => {
    const rk4 = await integratorOf('rk4');
    const slip = explicitRungeKutta({
      order: 4,
      matrix: [[], [0.5], [0.5, 0], [0, 0, 1]],
      weights: [1 / 6, 1 / 3, 1 / 3, 1 / 6],
    });
    expect(() => checkIntegrator(slip)).toThrow(/declares order 4, but shows 2/);
    expect(() => checkIntegrator({ ...rk4, order: 3 })).toThrow(/declares order 3, but shows 4/);
    expect(() => checkIntegrator({ ...rk4, portable: slip.portable })).toThrow(/builds another integrator/);
    const timeless: Integrator = {
      order: 4,
      stepper: (system) => (state, time, step) =>
        rk4.stepper({ ...system, derivative: (_time, y, out) => system.derivative(time, y, out) })(state, time, step),
    };
    expect(() => checkIntegrator(timeless)).toThrow(/declares order 4, but shows (1|0.9)/);
  });

  it('flow', async () => {
    const { hamiltonian } = (await equationOf('wave', 1)).branches[0];
    const rk4 = await integratorOf('rk4');
    const euler = explicitRungeKutta({ order: 1, matrix: [[]], weights: [1] });
    const flow = { ...region(1), duration: 1 };
    expect(() => checkSymplecticFlow(hamiltonian, euler, flow)).toThrow(/not symplectic/);
    expect(() => checkSymplecticFlow(skewed(hamiltonian, 1, 1.01), rk4, flow)).toThrow(/Jacobian is off/);
  });

  it('equation', async () => {
    const [acoustic, wave, quantum] = await Promise.all(
      ['acoustic', 'wave', 'schroedinger'].map((name) => equationOf(name, 2)),
    );
    const broken: [Equation, RegExp][] = [
      [
        { ...acoustic, operator: { ...acoustic.operator!, weight: wave.operator!.weight } },
        /not that of the Hamiltonian/,
      ],
      [{ ...acoustic, operator: wave.operator }, /square of the amplitude/],
      [{ ...wave, branches: wave.branches.toReversed() }, /in that order/],
      [{ ...wave, split: (data, tolerance) => wave.split(data, tolerance).toReversed() }, /on the first branch/],
      [{ ...wave, split: ({ u }) => [u, u] }, /miss u by/],
      [{ ...quantum, branches: [{ ...quantum.branches[0], homogeneous: true }] }, /declared homogeneous/],
    ];
    for (const [equation, message] of broken) expect(() => checkEquation(equation, region(2))).toThrow(message);
  });

  it('system', async () => {
    const build = (b: string) => buildEquation(ownMatrix(DIRAC), 2, { a: '30 + 9 * sin(x + y)', b });
    const [dirac, other] = await Promise.all(['9 * x', '9 * y'].map(build));
    const [upper, lower] = dirac.branches;
    const changed = (parts: Partial<Polarisation>): Equation => ({
      ...dirac,
      branches: [{ ...upper, polarisation: { ...upper.polarisation!, ...parts } }, lower],
    });
    const { projector, transport } = upper.polarisation!;
    const broken: [Equation, RegExp][] = [
      [{ ...dirac, branches: [upper] }, /must add up to 1/],
      [{ ...dirac, branches: [upper, { ...lower, polarisation: undefined }] }, /branch 1 has none/],
      [changed({ projector: transport }), /not orthogonal/],
      [changed({ transport: projector }), /not anti-Hermitian/],
      [changed({ transport: other.branches[0].polarisation!.transport }), /leaves its eigenspace/],
      [{ ...dirac, matrix: other.matrix }, /not that of the branches/],
      [
        { ...dirac, split: (data, tolerance) => dirac.split(data, tolerance).toReversed() },
        /whose polarisation it has/,
      ],
      [{ ...dirac, split: ({ u }) => [u, u] }, /miss u by/],
    ];
    for (const [equation, message] of broken) expect(() => checkEquation(equation, region(2))).toThrow(message);
  });

  /** Moves the data at a constant speed, which solves the kit's problem, with one fault. */
  async function* translate(fault: string, problem: Problem, context: RunContext): AsyncIterable<Emission> {
    if (fault !== 'silent') context.progress(0);
    if (problem.components) return yield { type: 'snapshot', index: 0 };
    if (problem.receivers) throw new UnsupportedError('receivers', 'are not supported.');
    context.record({ mesh: fault === 'record' ? gridPoints(problem.grid!) : [1] });
    for (const [index, time] of problem.times.entries()) {
      const distance = problem.medium.speed.constant! * time * (fault === 'slow' ? 0.999 : 1);
      const { min, max, points } = problem.grid!;
      const { u } = problem.initial!.sample({ min: [min[0] - distance], max: [max[0] - distance], points });
      await context.pause().catch((error: unknown) => Promise.reject(fault === 'cancel' ? new Error('lost') : error));
      yield { type: 'wavefield', index, wavefield: Object.assign({ kind: 'values' }, { u }) };
      if (fault !== 'short' || index === 0) yield { type: 'snapshot', index };
    }
  }

  it.each([
    ['silent', /reports no progress/],
    ['record', /"mesh" does not survive JSON/],
    ['slow', /at t = 0.1 is off from the closed form/],
    ['cancel', /must end with a CancelledError/],
    ['short', /ended after 1 of 3 snapshots/],
    ['late refusal', /refused only after it had begun/],
    ['system', /Component 0 of an elastic packet, its P wave, is off/],
  ])('method: %s', async (fault, message) => {
    const add = (field: object, _where: unknown, out: Float64Array): void => out.set((field as { u: Float64Array }).u);
    const entry = { description: '', wavefield: 'values' };
    const plugin: Plugin = {
      name: 'faulty',
      methods: [
        {
          ...entry,
          name: 'translate',
          supports: fault === 'system' ? ['initial', 'times', 'components'] : undefined,
          create: () => ({ propagate: (...given) => translate(fault, ...given) }),
        },
      ],
      reconstructors: [{ ...entry, name: 'copy', create: () => ({ addOnGrid: add, addAtPoints: add }) }],
    };
    await expect(checkMethod(createSolver({ plugins: [plugin] }), { method: 'translate' })).rejects.toThrow(message);
  });
});
