// Tasks that show what a worker thread does.
import { threadId } from 'node:worker_threads';
import { defineTask } from 'frozenwave/core';

const module = import.meta.url;
let lastOutput = new Float64Array(1);

export const fill = defineTask({
  name: 'probe.fill',
  module,
  run(value) {
    const moved = lastOutput.length === 0;
    lastOutput = new Float64Array(4).fill(value);
    return { values: lastOutput, moved, threadId };
  },
  transfer: ({ values }) => [values.buffer],
});
export const count = defineTask({
  name: 'probe.count',
  module,
  run: (cells) => (Atomics.add(cells, 0, 1), Atomics.notify(cells, 0)),
});
export const block = defineTask({
  name: 'probe.block',
  module,
  run: (cells) => (Atomics.add(cells, 0, 1), Atomics.wait(cells, 1, 0)),
});
export const die = defineTask({ name: 'probe.die', module, run: () => process.exit(3) });
export const unsendable = defineTask({ name: 'probe.unsendable', module, run: () => () => {} });
