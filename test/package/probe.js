// An outside plugin. Its task runs in a worker only if the command, the plugin and the worker share one core.
import { isMainThread } from 'node:worker_threads';
import { defineTask, InputError, numeric, z } from 'frozenwave/core';

const square = defineTask({
  name: 'probe.square',
  module: import.meta.url,
  run(base) {
    if (base < 0) throw new InputError('probe.base', 'is negative.');
    if (base === 13) process.exit(1);
    return { square: base * base, inWorker: !isMainThread };
  },
});

const method = {
  name: 'probe',
  description: 'Squares a number in a worker',
  wavefield: 'nothing',
  options: z.strictObject({ base: numeric().default(2).describe('What to square.') }),
  create: ({ base }) => ({
    async *propagate(problem, context) {
      context.record(await context.workers.on(0, square, base));
      for (const index of problem.times.keys()) yield { type: 'snapshot', index };
    },
  }),
};
const reconstructor = { name: 'silence', description: 'Adds nothing', wavefield: 'nothing', create: () => ({}) };

export default () => ({ name: 'prober', methods: [method], reconstructors: [reconstructor] });
