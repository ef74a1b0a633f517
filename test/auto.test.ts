import { describe, expect, it } from 'vitest';
import {
  auto,
  CancelledError,
  ComputationError,
  createSolver,
  equations,
  type Forecast,
  InputError,
  LimitError,
  media,
  type MethodProvider,
  type Plugin,
  type ProblemInput,
  type Propagator,
  type RunContext,
  Solver,
  UnsupportedError,
  z,
} from 'frozenwave';
import { relativeError } from './support/fields.js';

const wavelet = { type: 'ricker', frequency: 2 };
const LOOK = { medium: { speed: 1 }, times: [1], grid: { min: [0], max: [1], points: [2] } };
const SHOT: ProblemInput = { ...LOOK, sources: [{ at: [0], wavelet }] };
const SURVEY: ProblemInput = { ...LOOK, shots: { line: { from: [0], to: [5], count: 6 }, wavelet } };

interface Habits extends Partial<MethodProvider> {
  readonly run?: (context: RunContext) => void | Promise<void>;
}

/** A method whose own reconstructor fills the grid with `value`. */
function method(name: string, value: number, answer?: Forecast | Propagator['forecast'], habits: Habits = {}): Plugin {
  const { run, ...declared } = habits;
  const propagator: Propagator = {
    forecast: typeof answer === 'object' ? async () => answer : answer,
    async *propagate(_problem, context) {
      await run?.(context);
      yield { type: 'wavefield', index: 0, wavefield: { kind: name } };
      yield { type: 'snapshot', index: 0 };
    },
  };
  const fill = {
    addOnGrid: (_field: unknown, _grid: unknown, out: Float64Array) => void out.fill(value),
    addAtPoints() {},
  };
  return {
    name,
    methods: [{ name, description: '', wavefield: name, create: () => propagator, ...declared }],
    reconstructors: [{ name: `${name}-sum`, description: '', wavefield: name, create: () => fill }],
  };
}

const solverWith = (...methods: Plugin[]): Solver => new Solver([equations(), media(), auto(), ...methods]);
const AUTO = { method: 'auto' };

/** A forecast that ends only when it is called off. */
const endless: Propagator['forecast'] = async (_problem, context) => {
  for (;;) await context.pause();
};

describe('the choice', () => {
  const methods = [
    method('crude', 1, { seconds: 1, error: 0.1 }),
    method('fair', 2, { seconds: 20, error: 9e-4 }),
    method('fine', 3, { seconds: 50, error: 1e-6 }),
    method('mute', 4),
    method('unable', 5, () => Promise.reject(new LimitError('unable.size', 'is too large.'))),
    method('confused', 6, { seconds: NaN, error: 0 }),
  ];

  it.each([
    [0.2, 'crude', 1, /quickest/],
    [1e-3, 'fair', 2, /quickest.*about 20 s for an error of 9.0e-4/],
    [1e-4, 'fine', 3, /quickest/],
    [1e-8, 'fine', 3, /None expects.*most accurate/],
  ])('at a tolerance of %d falls on %s, with its own reconstructor', async (tolerance, name, value, reason) => {
    const { snapshots, record } = await solverWith(...methods).solve(SHOT, { ...AUTO, tolerance });
    expect([...snapshots[0].values]).toEqual([value, value]);
    expect(record.settings).toMatchObject({ method: name, reconstructor: `${name}-sum` });
    expect(record.choice!.reason).toMatch(reason);
    expect(record.choice!.answers.slice(2)).toEqual([
      { method: 'fine', forecast: { seconds: 50, error: 1e-6 } },
      { method: 'mute', passedOver: 'It makes no forecast.' },
      { method: 'unable', passedOver: 'unable.size: is too large.' },
      { method: 'confused', passedOver: expect.stringContaining('NaN s') },
    ]);
  });

  it('heeds what a method supports, a named reconstructor, and options', async () => {
    const narrow = method('narrow', 7, { seconds: 0, error: 0 }, { supports: ['times'] });
    const tuned = method('tuned', 8, undefined, {
      options: z.strictObject({ error: z.number().default(1) }),
      create: (options) => ({
        forecast: async () => ({ seconds: 0, ...(options as { error: number }) }),
        async *propagate() {
          yield { type: 'snapshot', index: 0 };
        },
      }),
    });
    const chosen = async (settings = {}): Promise<string> =>
      (await solverWith(narrow, tuned, ...methods).solve(SHOT, { ...AUTO, ...settings })).record.settings.method;
    expect(await chosen()).toBe('fair');
    expect(await chosen({ reconstructor: 'crude-sum' })).toBe('crude');
    expect(await chosen({ options: { tuned: { error: 0 } } })).toBe('tuned');
    await expect(chosen({ options: { tuned: { eror: 0 } } })).rejects.toThrow(/tuned.eror/);
  });

  it('lists every refusal if none can be chosen, but reports a fault in the problem as it stands', async () => {
    const refusal = solverWith(...methods.slice(3)).solve(SHOT, AUTO);
    await expect(refusal).rejects.toThrow(UnsupportedError);
    await expect(refusal).rejects.toThrow(/mute: It makes no forecast.\n {2}unable: unable.size/);
    const fault = new InputError('medium.speed', 'is negative.');
    const finder = method('finder', 0, () => Promise.reject(fault));
    await expect(solverWith(methods[4], finder).solve(SHOT, AUTO)).rejects.toBe(fault);
  });

  it('keeps what a forecast reports out of the record', async () => {
    const loud = method('loud', 1, async (_problem, context) => {
      context.warn('noise', 'Noise.');
      context.record({ noise: 1 });
      return { seconds: 0, error: 0 };
    });
    expect((await solverWith(loud).solve(SHOT, AUTO)).record).toMatchObject({ warnings: [], parameters: {} });
  });

  it('calls off a forecast that takes longer than it could save, and all of them with the run', async () => {
    const slow = method('slow', 1, endless);
    const { record } = await solverWith(slow, method('quick', 2, { seconds: 0.01, error: 0 })).solve(SHOT, AUTO);
    expect(record.choice!.answers[0].passedOver).toMatch(/longer than it could save/);
    await expect(solverWith(slow).solve(SHOT, { ...AUTO, signal: AbortSignal.timeout(30) })).rejects.toThrow(
      CancelledError,
    );
  });

  it('is one for all the shots and shards of a survey', async () => {
    const local = method('local', 1, async ({ sources }) => ({ seconds: 0, error: sources[0].at[0] > 4 ? 1 : 0 }));
    const late = method('late', 2, async () => {
      await new Promise((resolve) => setTimeout(resolve, 150));
      return { seconds: 0.001, error: 0 };
    });
    const solver = solverWith(local, late, method('sure', 3, { seconds: 0.01, error: 0 }));
    for (const index of [0, 5]) {
      const { record } = await solver.solve(SURVEY, { ...AUTO, shard: { index, count: 6 } });
      expect(record.settings.method).toBe('late');
      expect(record.choice!.answers[2].forecast!.seconds).toBeCloseTo(0.06, 12);
    }
  });

  it('is made anew for each solve of an open problem', async () => {
    const near = method('near', 1, async ({ duration }) => ({ seconds: duration, error: 0 }));
    const problem = await solverWith(near, method('far', 2, { seconds: 2, error: 0 })).open(SHOT, AUTO);
    const values = [await problem.solve(), await problem.solve({ times: [3] })].map((r) => r.snapshots[0].values[0]);
    await problem.close();
    expect(values).toEqual([1, 2]);
  });
});

describe('a run with a named method', () => {
  it('scales its expected time by the shots, and hears of a much quicker method', async () => {
    const named: [string, Forecast][] = [];
    const run = async (context: RunContext): Promise<void> => {
      context.expect?.(100);
      while (named.length === 0) await context.pause();
    };
    const solver = solverWith(
      method('slow', 1, undefined, { run }),
      method('wrong', 2, { seconds: 0.1, error: 0.5 }),
      method('failing', 3, () => Promise.reject(new ComputationError('No.'))),
      method('quick', 4, { seconds: 2, error: 5e-3 }),
      method('alike', 5, { seconds: 60, error: 0 }),
    );
    const expected: number[] = [];
    solver.forecasts.on('expect', (seconds) => expected.push(seconds)).on('quicker', (...given) => named.push(given));
    await solver.solve(SURVEY, { method: 'slow' });
    expect(expected.map((seconds) => Math.round(seconds / 100))).toEqual([6, 5, 4, 3, 2, 1]);
    expect(named).toEqual([['quick', { seconds: 12, error: 5e-3 }]]);
  });

  it('keeps each cause of a warning once', async () => {
    let count = 0;
    const run = (context: RunContext): void => {
      context.warn('medium', `It has a jump at (${++count}, -1.5e-3).`);
      context.warn('medium', `It has a jump at (${count / 7}, Infinity).`);
      if (count > 4) context.warn('medium', 'It reflects.');
      for (const word of 'abcdef') context.warn('wordy', `${word}${'x'.repeat(count)}`);
    };
    const { record } = await solverWith(method('m', 1, undefined, { run })).solve(SURVEY, { method: 'm' });
    expect(record.warnings.filter(({ code }) => code === 'medium').map(({ message }) => message)).toEqual([
      'Shot 1: It has a jump at (1, -1.5e-3). (Also in shots 2-6.)',
      'Shot 5: It reflects. (Also in shot 6.)',
    ]);
    expect(record.warnings.filter(({ code }) => code === 'wordy')).toHaveLength(3);
  });
});

describe('the built-in methods', () => {
  const packet = (potential: string, width = 'eps'): ProblemInput => ({
    equation: 'schroedinger',
    epsilon: 0.01,
    medium: { potential },
    initial: { amplitude: `exp(-(x+1)^2/(2*${width}))`, phase: 'x', support: { min: [-2], max: [0] } },
    times: [2],
    grid: { min: [-3], max: [3], points: [1201] },
  });
  const PROBLEMS = {
    harmonic: packet('x^2/2'),
    'nearly harmonic': packet('x^2/2 + 0.005*x^3'),
    'a faint, thin well': packet('-0.01*sech(x/0.005)^2'),
    'a wide packet': packet('0.1*sin(x)', '0.04'),
  };

  it.each(Object.entries(PROBLEMS))('estimate their errors, and auto meets the tolerance: %s', async (kind, input) => {
    const solver = createSolver();
    const truth = (await solver.solve(input, { method: 'spectral', tolerance: 1e-6 })).snapshots[0].values;
    for (const name of ['gbm', 'fd', 'spectral', 'auto']) {
      const { snapshots, record } = await solver.solve(input, { method: name });
      const [error, total] = [relativeError(snapshots[0].values, truth), record.parameters.estimatedErrors!.total!];
      expect(error, name).toBeLessThan(name === 'gbm' ? 2 * total : name === 'auto' ? 1e-3 : total);
      if (name !== 'gbm') expect(total, name).toBeLessThan(1e-3);
      // For detail that is finer than a beam, its estimate is no more than a bound.
      else if (!kind.includes('thin')) expect(total).toBeLessThan(5 * Math.max(error, 1e-4));
    }
  });

  it('count the error that they warn of, and give no estimate if they cannot tell it', async () => {
    const solve = async (name: string, spacing: number) =>
      (await createSolver().solve(PROBLEMS.harmonic, { method: name, options: { [name]: { spacing } } })).record;
    expect((await solve('fd', 0.02)).parameters.estimatedErrors!.total).toBeGreaterThan(0.1);
    expect((await solve('spectral', 0.04)).parameters.estimatedErrors).toBeUndefined();
  });
});
