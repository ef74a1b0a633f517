// The examples with real units, cut short, by FGA against the spectral solver.
import fs from 'node:fs';
import path from 'node:path';
import type { ProblemInput } from '@frozenwave/core';
import { loadProblem, nodeFiles } from '@frozenwave/node';
import { describe, expect, it } from 'vitest';
import { standardSolver } from '../packages/frozenwave/src/parts/solver.js';
import { ROOT, runNode, userFolder } from './support/command.js';
import { relativeError } from './support/fields.js';

const EXAMPLES = path.join(ROOT, 'examples');

/** `norm` is the L2 norm of the spectral traces; `errors` bound those of FGA's snapshot and traces. */
const CASES: { name: string; shortened: Partial<ProblemInput>; norm: number; errors: [number, number] }[] = [
  {
    name: 'shot-gather',
    shortened: {
      times: [0.25],
      receivers: { line: { from: [1100, 1400], to: [1400, 1400], count: 3 }, step: 0.004, until: 0.25 },
    },
    norm: 1.756e-8,
    errors: [7e-3, 4e-3],
  },
  {
    name: 'sound-channel',
    shortened: {
      times: [1.4],
      grid: { min: [1700, 500], max: [2500, 1500], points: [81, 41] },
      receivers: { points: [[2000, 1050]], step: 0.008, until: 1.5 },
    },
    norm: 1.744,
    errors: [1.5e-3, 1.5e-3],
  },
  {
    name: 'ultrasound',
    shortened: { times: [6e-6], receivers: { points: [[0.003, 0.008]], step: 8e-8, until: 6e-6 } },
    norm: 3.126,
    errors: [1.5e-3, 1.5e-3],
  },
];

describe('the examples', () => {
  it.each(CASES)('$name keeps its values and its error', async ({ name, shortened, norm, errors }) => {
    const { problem } = await loadProblem(path.join(EXAMPLES, `${name}.yaml`));
    const solver = standardSolver([nodeFiles(EXAMPLES)]);
    await solver.check(problem);
    const want = await solver.solve({ ...problem, ...shortened }, { method: 'spectral', tolerance: 1e-2 });
    const got = await solver.solve({ ...problem, ...shortened }, { method: 'fga', tolerance: 3e-3 });
    expect([...want.record.warnings, ...got.record.warnings]).toEqual([]);
    expect(Math.hypot(...want.traces!.values) / norm).toBeCloseTo(1, 2);
    expect(relativeError(got.snapshots[0].values, want.snapshots[0].values)).toBeLessThan(errors[0]);
    expect(relativeError(got.traces!.values, want.traces!.values)).toBeLessThan(errors[1]);
  });

  it('survey has nine shots, and its first agrees with the spectral solver', async () => {
    const { problem } = await loadProblem(path.join(EXAMPLES, 'survey.yaml'));
    const solver = standardSolver([nodeFiles(EXAMPLES)]);
    expect((await solver.layout(problem)).shots).toHaveLength(9);
    const near = { ...problem, receivers: { points: [[100, -300]], relative: true, step: 0.004, until: 0.27 } };
    const shard = { index: 0, count: 9 };
    const want = await solver.solve(near, { method: 'spectral', tolerance: 1e-2, shard });
    const got = await solver.solve(near, { tolerance: 1e-2, shard });
    expect(relativeError(got.traces!.values, want.traces!.values)).toBeLessThan(1e-2);
  });

  it.each(['marine-shot', 'shallow-water'])('%s agrees between the direct solvers', async (name) => {
    const { problem } = await loadProblem(path.join(EXAMPLES, `${name}.yaml`));
    const solver = standardSolver([nodeFiles(EXAMPLES)]);
    await solver.check(problem, { method: 'fd' });
    const early = { ...problem, times: [0.14], receivers: undefined };
    const want = await solver.solve(early, { method: 'spectral' });
    const got = await solver.solve(early, { method: 'fd' });
    expect([...want.record.warnings, ...got.record.warnings]).toEqual([]);
    expect(relativeError(got.snapshots[0].values, want.snapshots[0].values)).toBeLessThan(1e-3);
  });

  it('ship the model that their script writes', () => {
    const folder = userFolder();
    expect(runNode(folder, path.join(EXAMPLES, 'layered-model.js'), 'model.txt').status).toBe(0);
    const rows = (file: string): string[] => fs.readFileSync(file, 'utf8').split(/\r?\n/);
    expect(rows(path.join(folder, 'model.txt'))).toEqual(rows(path.join(EXAMPLES, 'layered-model.txt')));
  });
});
