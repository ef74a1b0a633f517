// FGA beside our finite differences on problems with gridded media or sources: the examples, or any that are named.
import path from 'node:path';
import { errorOf, here, run } from '../measure.mjs';
import { error, figure, printTable } from '../table.mjs';

export default async function models(problems) {
  const rows = [];
  for (const problem of problems.length > 0
    ? problems
    : [here('../examples/shot-gather.yaml'), here('../examples/ultrasound.yaml')]) {
    const { result: exact } = await run(problem, ['--method', 'fd', '--tolerance', '1e-4']);
    const worst = ({ result: { snapshots, traces } }) =>
      Math.max(
        ...snapshots.map((snapshot, index) => errorOf(snapshot, exact.snapshots[index])),
        traces ? errorOf(traces, exact.traces) : 0,
      );
    for (const tolerance of ['1e-2', '1e-3']) {
      const own = await run(problem, ['--tolerance', tolerance]);
      const direct = await run(problem, ['--method', 'fd', '--tolerance', tolerance]);
      rows.push({
        case: path.basename(problem, '.yaml'),
        tolerance,
        'FGA, s': figure(own.seconds),
        'FGA error': error(worst(own)),
        'fd, s': figure(direct.seconds),
        'fd error': error(worst(direct)),
        'fd / FGA': figure(direct.seconds / own.seconds),
      });
    }
  }
  printTable('FGA beside finite differences', rows);
}
