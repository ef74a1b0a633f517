// Runs two solves at once, and cancels the longer when it is under way: node examples/two-solves.js
import { CancelledError, createSolver } from 'frozenwave';

const lens = (epsilon, count) => ({
  epsilon,
  medium: { speed: '1 - 0.3*exp(-6*((x - 0.6)^2 + (y - 0.05)^2))' },
  initial: {
    type: 'wkb',
    amplitude: 'exp(-50*(x^2 + y^2))',
    phase: 'x',
    support: { min: [-0.55, -0.55], max: [0.55, 0.55] },
  },
  times: { from: 0, to: 1.4, count },
  grid: { min: [-0.5, -0.5], max: [1.5, 0.5], points: [257, 129] },
});

// Each solver has its own events, and each run its own threads.
const [quick, slow] = [createSolver(), createSolver()];
const controller = new AbortController();
slow.events.on('progress', (fraction) => fraction > 0 && controller.abort());

const outcomes = await Promise.allSettled([
  quick.solve(lens('1/256', 2)),
  slow.solve(lens('1/2048', 50), { signal: controller.signal }),
]);
for (const [index, { value, reason }] of outcomes.entries()) {
  if (value) console.log(`Solve ${index + 1} gave ${value.snapshots.length} snapshots.`);
  else if (reason instanceof CancelledError) console.log(`Solve ${index + 1} was cancelled.`);
  else throw reason;
}
