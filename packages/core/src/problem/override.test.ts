import { describe, expect, it } from 'vitest';
import * as z from 'zod';
import { applyOverride, InputError, type Job, Solver } from '../index.js';

const part = (name: string, ...options: string[]) => ({
  name,
  description: '',
  wavefield: 'none',
  options: z.strictObject(Object.fromEntries(options.map((option) => [option, z.number().optional()]))),
  create: (): never => expect.unreachable(),
});
const solver = new Solver([
  {
    name: 'parts',
    methods: [part('beams', 'width', 'step'), part('mesh', 'order', 'step')],
    integrators: [part('pair', 'safety')],
    media: [part('grid', 'smooth')],
  },
]);
const job: Job = {
  problem: { epsilon: 1, medium: { speed: 2 }, times: [1, 2], grid: { min: [0, 0], max: [1, 1], points: [5, 5] } },
  settings: {},
};
const set = (key: string, value: unknown, methods?: string[]): Job => applyOverride(job, key, value, solver, methods);

describe('applyOverride', () => {
  it('follows paths into the problem, and leaves the original alone', () => {
    const before = structuredClone(job);
    expect(set('epsilon', '1/8').problem.epsilon).toBe('1/8');
    expect(set('grid.points[1]', 9).problem.grid).toEqual({ min: [0, 0], max: [1, 1], points: [5, 9] });
    expect(set('times.2', 3).problem.times).toEqual([1, 2, 3]);
    expect(set('sources[0].wavelet.frequency', 5).problem.sources).toEqual([{ wavelet: { frequency: 5 } }]);
    expect(job).toEqual(before);
  });

  it('removes a key or an entry that is set to null', () => {
    expect(set('grid', null).problem).not.toHaveProperty('grid');
    expect(set('times[0]', null).problem.times).toEqual([2]);
  });

  it('sends settings and options to their places', () => {
    expect(set('tolerance', 0.1).settings).toEqual({ tolerance: 0.1 });
    expect(set('pair.safety', 0.8).settings).toEqual({ options: { pair: { safety: 0.8 } } });
    expect(set('step', 2).settings.options).toEqual({ beams: { step: 2 } });
    expect(applyOverride({ ...job, settings: { method: 'mesh' } }, 'step', 2, solver).settings.options).toEqual({
      mesh: { step: 2 },
    });
    expect(set('step', 2, ['beams', 'mesh']).settings.options).toEqual({ beams: { step: 2 }, mesh: { step: 2 } });
    expect(set('order', 4, ['beams', 'mesh']).settings.options).toEqual({ mesh: { order: 4 } });
  });

  it.each([
    ['epsilom', 'Did you mean "epsilon"?'],
    ['widht', 'Did you mean "width"?'],
    ['order', 'mesh.order'],
    ['mesh.ordre', 'Did you mean "order"?'],
    ['baems.width', 'Did you mean "beams"?'],
    ['times[3]', 'a list of 2'],
    ['times.last', 'Give an index'],
    ['medium.speed.smooth', 'Set the whole value'],
    ['grid..min', 'is not a key'],
    ['medium.__proto__.speed', 'is not a key'],
  ])('refuses %s', (key, remedy) => {
    expect(() => set(key, 1)).toThrow(InputError);
    expect(() => set(key, 1)).toThrow(`${key}: `);
    expect(() => set(key, 1)).toThrow(remedy);
  });
});
