import { product, type Propagator } from '@frozenwave/core';
import type { FgaOptions } from './options.js';
import { Pass } from './pass.js';
import { requireWkb } from './plan/mesh-planner.js';
import { Report } from './report.js';

/** Every Gaussian adds to every snapshot of its pass, so all of those are open at once: up to 256 MB of them. */
const MOST_OPEN_POINTS = 2 ** 24;
const MOST_OPEN_SNAPSHOTS = 256;

/** The frozen Gaussian approximation (Lu and Yang, 2011), for any `Equation`. */
export function frozenGaussians(options: FgaOptions): Propagator {
  return {
    async *propagate(problem, context) {
      if (options.split === 'wkb') requireWkb(problem, 'fga.split');
      const { times, grid } = problem;
      const size = Math.max(
        1,
        Math.min(MOST_OPEN_SNAPSHOTS, Math.floor(MOST_OPEN_POINTS / product(grid?.points ?? []))),
      );
      const passes = Math.max(1, Math.ceil(times.length / size));
      for (let pass = 0; pass < passes; pass++) {
        const snapshots = [...times.keys()].slice(pass * size, (pass + 1) * size);
        const last = pass === passes - 1;
        // The last pass covers the whole run, so its report stands.
        const report = new Report(problem, context, passes === 1);
        yield* new Pass(problem, options, context, report, snapshots, last).run([pass / passes, (pass + 1) / passes]);
        if (last) report.close();
      }
    },
  };
}
