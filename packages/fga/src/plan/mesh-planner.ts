import { type Problem, UnsupportedError, type WkbForm } from '@frozenwave/core';
import { recordLength } from '@frozenwave/gaussians';
import { BUDGET } from '../budget.js';
import { decomposeOnMesh } from '../decompose/paper-mesh.js';
import { Cloud } from './cloud.js';
import { checkTimes, type LegPlan } from './leg-plan.js';
import type { Setting } from './journey.js';
import { chooseStep, mostGainOf } from './time-step.js';

/** The data's WKB form, which the paper's split and meshes need. `key` is the option that asks for it. */
export function requireWkb(problem: Problem, key: string): WkbForm {
  if (problem.initial?.wkb && problem.sources.length === 0) return problem.initial.wkb;
  throw new UnsupportedError(key, 'needs initial data of the type `wkb`, and no sources. Leave it out.');
}

/** One leg for each branch on the meshes of `options.mesh`, with the paper's split. Only the time step is chosen. */
export function planOnMesh(setting: Setting, tolerance: number): { branch: number; plan: LegPlan }[] {
  const { problem, options, integrator } = setting;
  const { dimension, duration } = problem;
  const mesh = options.mesh!;
  const width = options.width ?? Math.sqrt(problem.epsilon);
  const { branches, cell } = decomposeOnMesh(problem, requireWkb(problem, 'fga.mesh'), mesh, width);
  const length = recordLength(dimension);
  const dense = problem.receivers !== undefined;

  return branches.flatMap((records, index) => {
    if (records.length === 0) return [];
    const cloud = new Cloud(records, dimension, cell);
    const motion = {
      branch: problem.equation.branches[index],
      integrator,
      width,
      errorRate: (BUDGET.timeStep * tolerance) / duration,
    };
    const stepping = chooseStep({
      motion,
      pilots: cloud.pilots(64, cloud.threshold(tolerance ** 2), 0.5),
      times: checkTimes(problem.times, duration, dense),
      dense,
      budget: BUDGET.timeStep * tolerance,
      forced: options.timeStep,
    });
    const plan: LegPlan = {
      motion: { ...motion, step: stepping.step },
      end: duration,
      latticeSteps: Array.from({ length: 2 * dimension }, (_, axis) =>
        axis < dimension ? mesh.q.step / width : mesh.k.step * width,
      ),
      checkerboard: false,
      cutoff: 0,
      weakest: Math.sqrt(cloud.threshold((BUDGET.cutoff * tolerance) ** 2)) * cell,
      expectedCount: cloud.count,
      tolerance,
      timeStepError: stepping.error,
      mostGain: mostGainOf(stepping),
      seeds({ index: shard, count }) {
        const [first, end] = [shard, shard + 1].map((edge) => length * Math.floor((edge * cloud.count) / count));
        return [records.subarray(first, end)];
      },
    };
    return [{ branch: index, plan }];
  });
}
