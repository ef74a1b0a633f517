import {
  evaluateAt,
  gridPoints,
  gridSpacing,
  LimitError,
  memoryFiles,
  pointAt,
  type Problem,
  product,
  toPlainError,
  UnsupportedError,
} from '@frozenwave/core';
import { createSolver } from '@frozenwave/frozenwave';
import { readModel } from '@frozenwave/io';
import { traceRays } from '@frozenwave/rays';
import type { ModelOutline } from './model-problem.js';
import type { Scene, SceneReply, SceneRequest } from './scene.js';

/** The page keeps every snapshot of each method. */
const MOST_VALUES = 2 ** 24;
const RAY_STEPS = 120;

function checkSize({ grid, times, receivers, shot }: Problem): void {
  if (shot)
    throw new UnsupportedError(
      'shots',
      'the playground shows one experiment. Give one shot as `sources`, or use the command line.',
    );
  const snapshots = times.length * product(grid?.points ?? []);
  const traces = receivers ? receivers.points.count * receivers.samples : 0;
  if (snapshots + traces > MOST_VALUES)
    throw new LimitError(
      snapshots > traces ? 'grid.points' : 'receivers',
      `the result has ${snapshots + traces} values, past the playground's limit of ${MOST_VALUES}. Ask for fewer, or use the command line.`,
    );
}

function sceneOf(problem: Problem): Scene {
  checkSize(problem);
  const { grid, times, duration, receivers, dimension } = problem;
  const whole = { times, duration, raySteps: RAY_STEPS };
  if (!grid || times.length === 0) {
    const points = [receivers?.points.count ?? 1, receivers?.samples ?? 1];
    const box = { min: [0.5, 0], max: [points[0] + 0.5, duration] };
    return {
      ...whole,
      ...box,
      points,
      first: 0,
      strides: [points[1], 1],
      axisNames: ['receiver', 't'],
      downward: true,
      rays: [],
    };
  }

  // In 3-D: the plane of a flat grid, or else the section through the middle of y.
  const across = dimension === 3 ? ([0, 2].find((axis) => grid.points[axis] === 1) ?? 1) : -1;
  const shown = <T>(list: readonly T[]): T[] => list.filter((_, axis) => axis !== across);
  const plane = { min: [...grid.min], max: [...grid.max], points: [...grid.points] };
  if (across >= 0) {
    plane.min[across] = plane.max[across] = grid.min[across] + (grid.points[across] >> 1) * gridSpacing(grid)[across];
    plane.points[across] = 1;
  }
  const varying = Object.entries(problem.medium).find(([, { constant }]) => constant === undefined);
  const axisNames = shown(problem.axisNames);
  const strides = grid.points.map((_, axis) => product(grid.points.slice(axis + 1)));
  return {
    ...whole,
    min: shown(plane.min),
    max: shown(plane.max),
    points: shown(plane.points),
    axisNames,
    downward: axisNames[1] === 'z',
    first: across < 0 ? 0 : (grid.points[across] >> 1) * strides[across],
    strides: shown(strides),
    medium: varying && { name: varying[0], values: evaluateAt(varying[1], gridPoints(plane)) },
    rays: traceRays(problem, { count: dimension === 1 ? 16 : 48, steps: RAY_STEPS }).map(({ points }) =>
      Array.from({ length: points.count }, (_, step) => shown(pointAt(points, step))),
    ),
  };
}

async function answer(request: SceneRequest): Promise<Scene | ModelOutline> {
  if ('problem' in request)
    return sceneOf(await createSolver({ plugins: [memoryFiles(request.files)] }).prepare(request.problem));
  const bytes = new Uint8Array(await request.model.arrayBuffer());
  const { shape, profile, range, spacing, origin } = await readModel(
    bytes,
    { file: request.model.name },
    { key: 'medium.speed' },
  );
  return { shape, profile, range, spacing, origin };
}

const reply = (message: SceneReply): void => self.postMessage(message);
self.onmessage = ({ data }: MessageEvent<SceneRequest>) =>
  void answer(data).then(
    (value) => reply({ answer: value }),
    (error: unknown) => reply({ error: toPlainError(error) }),
  );
