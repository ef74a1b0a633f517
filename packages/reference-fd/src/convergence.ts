// No bound is sharp for a rough medium, so its error is measured: the problem is solved on finer and finer meshes, and
// the error of the last one follows from the changes between them, by Richardson's rule.
import { brief, type ComplexArray, type Emission, faintTest, product, rangeOf } from '@frozenwave/core';
import { type DirectContext, dot, type ErrorEstimate } from '@frozenwave/direct';
import type { MeshField } from './mesh-field.js';
import { type MeshRun, prepareRun, timeOf } from './mesh-run.js';
import { BUDGET } from './plan/budget.js';
import { costOf } from './plan/cost.js';
import type { Plan } from './plan/plan.js';
import { keepsPhase, refined } from './plan/planner.js';
import { FIRST_RATIO, finerBy, nextRatio } from './plan/refinement.js';
import { sincReconstructor } from './reconstructor.js';

/** The orders of convergence that may be measured, the highest first. */
const ORDERS = [4, 3, 2.5, 2, 1.5, 1];
/** Snapshots are compared on at most this many points each, and in all. */
const [SNAPSHOT_POINTS, TOTAL_POINTS] = [2 ** 14, 2 ** 21];
/** A snapshot's change counts against its own norm, or against this fraction of the greatest snapshot's if that is more. */
const WEAKEST_SNAPSHOT = 0.1;
/** Up to this many bytes of snapshots are kept from a run. With more, the last mesh is solved again. */
const HELD_BYTES = 2 ** 28;
/** Each run takes this fraction of what is left of the progress bar. */
const PROGRESS_PER_RUN = 0.4;

interface Outcome {
  readonly plan: Plan;
  /** A run that gives the same emissions again. */
  readonly replay: () => MeshRun | Promise<MeshRun>;
  readonly snapshots: readonly ComplexArray[];
  readonly traces: ComplexArray;
}

async function outcomeOf(run: MeshRun, context: DirectContext, runsBefore: number): Promise<Outcome> {
  const { plan } = run;
  const { grid, times, receivers, components } = plan.problem;
  const most = Math.min(SNAPSHOT_POINTS, TOTAL_POINTS / times.length);
  const thinning = grid
    ? Math.min(1, most / product(grid.points)) ** (1 / grid.points.filter((count) => count > 1).length)
    : 1;
  const coarse = grid && { ...grid, points: grid.points.map((count) => Math.ceil(count * thinning)) };
  const count = components?.length ?? 1;
  const snapshots = times.map(() => new Float64Array(2 * count * product(coarse!.points)));
  const traces = new Float64Array(receivers ? 2 * count * receivers.points.count * receivers.samples : 0);
  const partOf = (all: ComplexArray, { component = 0 }): ComplexArray =>
    all.subarray((component * all.length) / count, ((component + 1) * all.length) / count);

  const held: Emission[] = [];
  let bytes = 0;
  const left = (1 - PROGRESS_PER_RUN) ** runsBefore;
  for await (const emission of run.solve((fraction) =>
    context.progress(1 - left * (1 - PROGRESS_PER_RUN * fraction)),
  )) {
    if (emission.type === 'traces') {
      const own = partOf(traces, emission);
      emission.values.forEach((value, i) => (own[i] += value));
    }
    if (emission.type !== 'wavefield') {
      held.push(emission);
      continue;
    }
    const field = emission.wavefield as MeshField;
    await sincReconstructor.addOnGrid(field, coarse!, partOf(snapshots[emission.index], emission), context);
    bytes += field.parts.length * field.parts[0].byteLength;
    const copy = (): MeshField => ({ ...field, parts: field.parts.map((part) => part.slice()) });
    if (bytes <= HELD_BYTES) held.push({ ...emission, wavefield: copy() });
  }
  const { parameters } = run;
  const replay = bytes <= HELD_BYTES ? replayOf(plan, parameters, held) : () => prepareRun(plan, context);
  return { plan, replay, snapshots, traces };
}

function replayOf(plan: Plan, parameters: MeshRun['parameters'], held: readonly Emission[]): Outcome['replay'] {
  return () => ({ plan, parameters, solve: () => held });
}

/** The greatest relative change of the traces or of a snapshot. What is too faint to be resolved does not count. */
function changeBetween(other: Outcome, own: Outcome): number {
  const { problem, tolerance } = own.plan;
  const faint = faintTest(problem, tolerance);
  const change = (a: ComplexArray, b: ComplexArray, time: number, leastSquare = 0): number => {
    if (b.length === 0 || faint(Math.max(...rangeOf(b).map(Math.abs)), time)) return 0;
    const difference = a.map((value, i) => value - b[i]);
    return Math.sqrt(dot(difference, difference) / Math.max(leastSquare, dot(b, b)));
  };
  const greatest = own.snapshots.reduce((most, values) => Math.max(most, dot(values, values)), 0);
  return own.snapshots.reduce(
    (most, values, i) =>
      Math.max(most, change(other.snapshots[i], values, problem.times[i], WEAKEST_SNAPSHOT ** 2 * greatest)),
    change(other.traces, own.traces, problem.duration),
  );
}

/**
 * The error on the last of the spacings; `changes` lie between them. A part that falls at the least order may hide under
 * others, so all of the last change is taken to. Two meshes may also agree by chance: with a third, that change counts
 * as no less than the one before it foretells.
 */
export function richardson(spacings: readonly number[], changes: readonly number[], leastOrder: number) {
  const [earlier, before, last] = [-3, -2, -1].map((place) => spacings.at(place)! / spacings.at(-1)!);
  const gap = (a: number, b: number, order: number): number => Math.abs(a ** order - b ** order);
  const change = changes[changes.length - 1];
  if (changes.length === 1) return { error: change / gap(before, last, leastOrder), order: leastOrder };
  const foretold = (order: number): number =>
    (changes.at(-2)! * gap(before, last, order)) / gap(earlier, before, order);
  const order = ORDERS.find((tried) => foretold(tried) >= change) ?? 1;
  return { error: Math.max(change, foretold(order)) / gap(before, last, Math.min(order, leastOrder)), order };
}

/** Gives the run on the last mesh, and warns if even that may miss the tolerance. It is given the first run's plan, and the number of meshes that were forecast. */
export async function converge(
  first: MeshRun,
  { plan: planned, meshes: foreseen }: { plan: Plan; meshes: number },
  leastOrder: number,
  estimate: ErrorEstimate,
): Promise<MeshRun> {
  const { context } = estimate;
  const { options, tolerance } = planned;
  const slowdown = costOf(first.plan).seconds / costOf(planned).seconds;
  const plans = [planned];
  const solveOn = async (plan: Plan): Promise<Outcome> => {
    plans.push(plan);
    if (plans.length > foreseen) context.expect?.(slowdown * timeOf(plans, context).seconds);
    return outcomeOf(await prepareRun(plan, context), context, plans.length - 1);
  };

  let last = await outcomeOf(first, context, 0);
  let next = options.timeStep === undefined ? finerBy(planned, FIRST_RATIO, planned, slowdown) : undefined;
  const spacings = [planned.mesh.spacing[0]];
  const changes: number[] = [];
  let error = 0;
  if (!next || options.spacing !== undefined) {
    // The mesh must stay. The other one is coarser, unless that would lose the phase.
    const coarser = refined(planned, 1 / FIRST_RATIO);
    const other = await solveOn(next && !keepsPhase(coarser) ? next : coarser);
    error = richardson([other.plan.mesh.spacing[0], spacings[0]], [changeBetween(other, last)], leastOrder).error;
    next = undefined;
  }
  while (next) {
    const outcome = await solveOn(next);
    spacings.push(next.mesh.spacing[0]);
    changes.push(changeBetween(last, outcome));
    last = outcome;
    const found = richardson(spacings, changes, leastOrder);
    ({ error } = found);
    const ratio = nextRatio(error / (BUDGET.convergence * tolerance), found.order);
    next = ratio ? finerBy(next, ratio, planned, slowdown) : undefined;
  }

  context.record({ meshes: plans.length, work: timeOf(plans, context).work });
  estimate.add('roughness', error);
  if (error > tolerance)
    context.warn(
      'rough-medium',
      `The medium has jumps or details that a mesh of spacing ${brief(Math.max(...last.plan.mesh.spacing))} does not ` +
        `resolve. From the change between meshes, the error is about ${brief(Math.min(1, error))}, above the tolerance ` +
        `of ${brief(tolerance)}. Set a finer fd.spacing, or smooth the medium.`,
      0,
    );
  return last.replay();
}
