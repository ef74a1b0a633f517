import { describe, expect, test } from 'vitest';
import * as z from 'zod';
import {
  type MethodProvider,
  numeric,
  type ProblemInput,
  type Reconstructor,
  Solver,
  UnsupportedError,
} from '@frozenwave/core';
import { equations } from '@frozenwave/equations';
import { media } from '@frozenwave/media';
import { compare, comparisonReport, converge, convergenceReport, fittedOrder, reportCsv, reportHtml } from './index.js';

interface Level {
  readonly kind: 'level';
  readonly value: number;
}

let solves: string[] = [];

/** A method whose field is 1 + `error` everywhere, and whose traces are 1 + 2 `error`. */
function level(name: string, error: (epsilon: number, tolerance: number, cells: number) => number): MethodProvider {
  const options = z.strictObject({ cells: numeric(z.int().min(1)).default(10) });
  const provider: MethodProvider<z.output<typeof options>> = {
    name,
    description: '',
    wavefield: 'level',
    options,
    create: ({ cells }) => ({
      async *propagate({ epsilon, times, receivers }, { tolerance }) {
        solves.push(`${name} ${tolerance} ${cells}`);
        const miss = error(epsilon, tolerance, cells);
        for (const index of times.keys()) {
          yield { type: 'wavefield', index, wavefield: { kind: 'level', value: 1 + miss / (1 + index) } as Level };
          yield { type: 'snapshot', index };
        }
        if (!receivers) return;
        const values = new Float64Array(2 * receivers.points.count * receivers.samples);
        yield { type: 'traces', values: values.map((_, i) => (i % 2 ? 0 : 1 + 2 * miss)) };
      },
    }),
  };
  return provider;
}

const fill: Reconstructor<Level> = {
  addOnGrid: ({ value }, _grid, out) => out.forEach((_, i) => (out[i] += i % 2 ? 0 : value)),
  addAtPoints() {},
};
const HOSTILE = '=1+1 <script>alert(1)</script>';
const methods = [
  level('second', (epsilon) => epsilon ** 2),
  level('diverging', (epsilon) => 1e-4 / epsilon),
  level('meshed', (_epsilon, tolerance, cells) => tolerance / cells ** 3),
  level('exact', () => 0),
  level(HOSTILE, (epsilon) => {
    if (epsilon < 0.15) throw new UnsupportedError('initial', HOSTILE);
    return epsilon;
  }),
];
const reconstructors = [{ name: 'fill', description: '', wavefield: 'level', create: () => fill }];
const solver = new Solver([equations(), media(), { name: 'outside', methods, reconstructors }]);

const problem: ProblemInput = {
  epsilon: 0.1,
  medium: { speed: 1 },
  initial: { amplitude: 'exp(-x^2 - y^2)', phase: 'x', support: { min: [-5, -5], max: [5, 5] } },
  times: [1, 2],
  grid: { min: [0, 0], max: [2, 1], points: [5, 3] },
};
const receivers = { points: [[0, 0]], step: 0.25, until: 2 };
const close = (value: number): unknown => expect.closeTo(value, 10);

describe('compare', () => {
  test('gives the worst errors over the snapshots, those of the traces, the cost, and why a method failed', async () => {
    const { rows, reference } = await compare(solver, { ...problem, receivers }, { reference: 'exact' });
    expect(reference).toMatchObject({ name: 'exact', tolerance: 1e-4 });
    expect(rows.map(({ method }) => method)).toEqual(['second', 'diverging', 'meshed', HOSTILE]);
    expect(rows[0].errors).toMatchObject({
      field: { max: close(0.01), l2: close(0.01 * Math.sqrt(15 / 4)), relative: close(0.01) },
      snapshots: [{ max: close(0.01) }, { max: close(0.005) }],
      traces: { max: close(0.02), l2: close(0.02 * Math.sqrt(9 / 4)), relative: close(0.02) },
    });
    expect(rows[0]).toMatchObject({ runs: 3, memory: { kind: 'heap-growth' } });
    expect(rows[0].seconds).toBeGreaterThan(0);
    expect(rows[3]).toEqual({ method: HOSTILE, failure: `initial: ${HOSTILE}`, warnings: [] });
  });

  test('a method that is its own reference is held against its defaults, at a tighter tolerance', async () => {
    solves = [];
    const settings = { tolerance: 0.01, options: { meshed: { cells: 2 } } };
    await compare(solver, problem, { methods: ['meshed'], reference: 'meshed', settings, repeats: 0 });
    expect(solves).toEqual(['meshed 0.001 10', 'meshed 0.01 2']);
  });

  test('takes a stored result, and a real array that keeps every second point', async () => {
    const result = await solver.solve(problem, { method: 'exact' });
    const array = { shape: [2, 3, 2], complex: false, values: new Float64Array(12).fill(1) };
    const [stored, bare] = await Promise.all(
      [{ result }, { array }].map((form) =>
        compare(solver, problem, { methods: ['second'], reference: { name: 'r', ...form } }),
      ),
    );
    expect(stored.rows[0].errors?.field?.relative).toBeCloseTo(0.01, 10);
    expect(bare.rows[0].errors?.field).toMatchObject({ relative: close(0.01), l2: close(0.01 * Math.sqrt(6)) });
    expect(comparisonReport(bare).figures[0].figure.panels).toHaveLength(3);
  });

  test('finds slips before any work', async () => {
    const result = await solver.solve({ ...problem, receivers }, { method: 'exact' });
    const against = (change: object, form: object): Promise<unknown> =>
      compare(solver, { ...problem, ...change }, { reference: { name: 'r', result, ...form } });
    solves = [];
    await expect(against({ times: [1, 3] }, {})).rejects.toThrow(/other times/);
    await expect(against({ grid: { ...problem.grid, max: [2, 2] } }, {})).rejects.toThrow(/other grid ends/);
    await expect(against({ receivers: { ...receivers, points: [[0, 1]] } }, {})).rejects.toThrow(/other receivers/);
    const array = { shape: [2, 3, 5], complex: false, values: new Float64Array(30) };
    await expect(against({}, { array })).rejects.toThrow(/\[2, 3, 5\], but the problem gives a field of \[2, 5, 3\]/);
    await expect(compare(solver, problem, { methods: ['secnod'], reference: 'exact' })).rejects.toThrow(/"second"/);
    expect(solves).toEqual([]);
  });

  test('a failed reference and a cancellation end the study', async () => {
    await expect(compare(solver, problem, { reference: HOSTILE })).rejects.toThrow(/^The reference .* failed/);
    const controller = new AbortController();
    const onRun = (label: string): void => (label === 'second' ? controller.abort() : undefined);
    const study = compare(solver, problem, { reference: 'exact', signal: controller.signal, onRun });
    await expect(study).rejects.toMatchObject({ name: 'AbortError' });
  });

  test('text stays text in the page and in the spreadsheet', async () => {
    const report = comparisonReport(
      await compare(solver, { ...problem, epsilon: 0.2, $schema: HOSTILE }, { reference: 'exact' }),
    );
    const html = reportHtml(report);
    expect(html).not.toContain('<script');
    expect(html).toContain('&#60;script&#62;');
    expect(html).toContain('<svg');
    expect(html).not.toMatch(/(src|href)="(?!data:)/);
    expect(reportCsv(report)).not.toMatch(/(^|,)"?=/m);
  });
});

describe('converge', () => {
  const vary = { key: 'epsilon', values: ['1/2', 0.2, '1/10'] };

  test('fits orders with their sign, and keeps failed runs', async () => {
    const convergence = await converge(solver, problem, {
      vary,
      methods: ['second', 'diverging', HOSTILE],
      reference: 'exact',
    });
    expect(convergence.orders).toMatchObject(
      [2, -1, 1].map((order) => ({ relative: close(order), max: close(order) })),
    );
    expect(convergence.rows.slice(0, 2)).toMatchObject([
      { label: '1/2', value: 0.5, order: undefined },
      { order: close(2) },
    ]);
    expect(convergence.rows[8]).toMatchObject({ label: '1/10', failure: expect.stringContaining(HOSTILE) });
    const report = convergenceReport(convergence);
    expect(report.figures.map(({ name }) => name)).toEqual(['order', 'work-precision']);
    expect(reportHtml(report)).toContain('diverging, order -1.00');
  });

  test('solves the reference once, unless the key changes the problem', async () => {
    const references = async (key: string, values: number[]): Promise<string[]> => {
      solves = [];
      await converge(solver, problem, { vary: { key, values }, methods: ['meshed'], reference: 'exact', repeats: 0 });
      return solves.filter((line) => line.startsWith('exact'));
    };
    expect(await references('tolerance', [1e-2, 1e-4])).toEqual(['exact 0.00001 10']);
    expect(await references('cells', [2, 4])).toHaveLength(1);
    expect(await references('times[1]', [2, 4])).toHaveLength(2);
  });

  test("an option's key names the method, and a reference that fails costs only its rows", async () => {
    const cells = await converge(solver, problem, {
      vary: { key: 'meshed.cells', values: [1, 2] },
      reference: 'exact',
    });
    expect(cells.orders).toMatchObject([{ method: 'meshed', relative: expect.closeTo(-3, 8) }]);
    const { rows } = await converge(solver, problem, { vary, reference: HOSTILE });
    expect(rows.map(({ failure }) => failure?.slice(0, 13))).toEqual([undefined, undefined, 'The reference']);
  });

  test('refuses what would mislead', async () => {
    const reference = { name: 'r', result: await solver.solve(problem, { method: 'exact' }) };
    await expect(converge(solver, problem, { vary, reference })).rejects.toThrow(/epsilon changes the problem/);
    const over = (key: string, ...values: unknown[]) => converge(solver, problem, { vary: { key, values }, reference });
    await expect(over('tolerance', 1e-3)).rejects.toThrow(/two values/);
    await expect(over('tolerance', 1e-3, -1)).rejects.toMatchObject({ key: 'tolerance' });
    await expect(over('cels', 1, 2)).rejects.toThrow(/"cells"/);
  });

  test('an order needs two usable errors at different values', () => {
    expect(fittedOrder([1, 2, 4], [1, 0, 16])).toBeCloseTo(2, 12);
    expect(fittedOrder([1, 2], [1, undefined])).toBeUndefined();
    expect(fittedOrder([2, 2], [1, 3])).toBeUndefined();
  });
});
