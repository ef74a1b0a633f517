// A problem is built in two steps: its physics, which many solves can use, and then what happens in it.
import type { Problem } from '../contracts/problem.js';
import type { ResultLayout } from '../contracts/result.js';
import { InputError, UnsupportedError } from '../errors.js';
import { pointsFrom, product } from '../geometry.js';
import { LIMITS } from '../limits.js';
import { resolveIfRegistered, SWAPPED, TOKENS } from '../plugins/container.js';
import { instantiate, type Registry } from '../plugins/registry.js';
import { buildBoundaries, checkPositions, checkWithinBoundaries } from './boundaries.js';
import type { ProblemInput } from './input.js';
import { buildTimes, placeSpread } from './observation.js';
import { axisNamesOf, type Physics } from './physics.js';
import { checkGrid, checkLimit } from './positions.js';
import { checkBox, type CheckedInput, checkProblemKeys } from './schema.js';
import { buildShots, type Shot } from './shots.js';

/** The single-shot problems that a problem file stands for: one for each of its `shots`, or else just one. */
export interface Experiments {
  readonly count: number;
  problem(index: number): Problem;
  /** Where the numbers lie in a result that holds these of them. */
  layout(indices: readonly number[]): ResultLayout;
}

/** The problem with `{ type: swapped }` in the place of each part that the container holds. */
export function markSwapped(input: ProblemInput, { container }: Registry): ProblemInput {
  const mark = { type: SWAPPED };
  const marks = Object.keys(resolveIfRegistered(container, TOKENS.medium) ?? {}).map((name) => [name, mark]);
  const marked = marks.length > 0 ? { ...input, medium: { ...input.medium, ...Object.fromEntries(marks) } } : input;
  return container.isRegistered(TOKENS.initialData, true) ? { ...marked, initial: mark } : marked;
}

/** Checks the keys of a problem, and that it says both what happens and where to look. */
export function checkProblem(given: ProblemInput, registry: Registry): CheckedInput {
  const input = checkProblemKeys(markSwapped(given, registry));
  const { initial, sources, shots, grid } = input;
  const hasTimes = buildTimes(input.times).length > 0;
  if (shots && (initial || sources.length > 0))
    throw new InputError(
      'shots',
      `cannot stand beside \`${initial ? 'initial' : 'sources'}\`: each shot starts from rest, with its own sources. Remove one of them.`,
    );
  if (!shots && !initial && sources.length === 0)
    throw new InputError('initial', 'is missing, and there are no `sources` or `shots`. Give one of them.');
  if (!hasTimes && !input.receivers && !(Array.isArray(shots) && shots.some((shot) => shot.receivers)))
    throw new InputError('times', 'is missing or empty, and there are no `receivers`. Give one or both.');
  if (hasTimes && !grid) throw new InputError('grid', 'is missing, and the snapshots at `times` need it. Add it.');
  return input;
}

async function buildInitial(given: CheckedInput['initial'], physics: Physics): Promise<Problem['initial']> {
  const { registry, options, context, medium, equation } = physics;
  const swapped = resolveIfRegistered(registry.container, TOKENS.initialData);
  if (swapped) checkBox(swapped.support, context.dimension, 'initial.support');
  if (swapped || !given) return swapped;
  const { type, ...own } = given;
  const entry = registry.find('initialData', type, 'initial.type');
  const [all, key] = [{ ...own, ...options[entry.provider.name] }, 'initial'];
  return instantiate(entry, all, key, { ...context, key, medium, equation }, context.epsilon);
}

/** Throws unless the data have as many components as the equation. Scalar data serve a system of one. */
function withComponents(initial: Problem['initial'], { equation, equationName }: Physics): Problem['initial'] {
  const [given, wanted] = [initial?.components?.length ?? 1, equation.components?.length ?? 1];
  if (initial && given !== wanted)
    throw new InputError(
      'initial',
      `has ${given} component${given > 1 ? 's' : ''}, but the equation "${equationName}" has ${wanted}. Use data that give each of them, such as \`type: field\`.`,
    );
  if (!initial || initial.components || !equation.components) return initial;
  const { support, real, wkb } = initial;
  return {
    support,
    real,
    wkb,
    band: (tolerance) => initial.band(tolerance),
    sample: (grid) => initial.sample(grid),
    components: [initial],
  };
}

/** A survey lists its receivers once, and again only for shots that have their own. */
function surveyLayout(shots: readonly Shot[], indices: readonly number[]): Pick<ResultLayout, 'shots' | 'receivers'> {
  const { spread: receivers } = shots.find(({ spread }, index) => spread === shots[index + 1]?.spread) ?? shots[0];
  return {
    receivers,
    shots: indices.map((index) => {
      const { at, spread } = shots[index];
      return { index, at, ...(spread && spread !== receivers && { receivers: placeSpread(spread, at) }) };
    }),
  };
}

export async function buildExperiments(input: CheckedInput, physics: Physics): Promise<Experiments> {
  const { equation, medium, checkMedium: checkAt } = physics;
  const { dimension, epsilon } = physics.context;
  const { grid, domain } = input;
  if (grid) checkGrid(grid, dimension, 'grid');
  if (domain) checkBox(domain, dimension, 'domain');
  const times = buildTimes(input.times);
  const system = equation.components && { components: equation.components };
  const boundaries = buildBoundaries(input.boundaries, dimension);
  if (system && boundaries.length > 0)
    throw new UnsupportedError(
      'boundaries',
      `the equation "${physics.equationName}" is a system, and no method reflects one: a plane turns each of its waves into the others. Remove the planes.`,
    );
  const initial = withComponents(await buildInitial(input.initial, physics), physics);
  const planes = boundaries.length > 0 && { boundaries };
  const shots = await buildShots(input, times, physics, boundaries);
  for (const [index, { at, spread }] of shots.entries())
    if (planes && spread && (spread.relative || spread !== shots[index - 1]?.spread))
      checkPositions(boundaries, placeSpread(spread, at), 'receiver', 'receivers');
  const [first] = shots;
  const width = equation.components?.length ?? 1;
  if (grid) checkLimit(width * product(grid.points), LIMITS.gridPoints, 'grid.points', 'values of all components');
  const samples = first.spread ? first.spread.points.length * first.spread.samples : 0;
  checkLimit(width * samples, LIMITS.traceSamples, 'receivers', 'samples of all components');
  const receiversOf = ({ at, spread }: Shot): Problem['receivers'] =>
    spread && { points: pointsFrom(placeSpread(spread, at)), step: spread.step, samples: spread.samples };
  const fixed = first.spread?.relative ? undefined : receiversOf(first);
  const [axisNames, real] = [
    // A solid's components were named with its medium, before any change to an open problem.
    (equation.elastic && equation.components) ?? axisNamesOf(input, medium, dimension),
    equation.timeOrder === 2 && (initial?.real ?? true),
  ];
  const duration = Math.max(times.at(-1) ?? 0, first.spread ? first.spread.step * (first.spread.samples - 1) : 0);
  const common = { dimension, axisNames, epsilon, equation, medium, initial, times, grid, domain, duration, real };
  const experiments: Experiments = {
    count: shots.length,
    problem: (index) => ({
      ...common,
      ...planes,
      ...system,
      sources: shots[index].sources(),
      receivers: (shots[index].spread === first.spread && fixed) || receiversOf(shots[index]),
      checkMedium: checkAt,
      ...(input.shots && { shot: { index, count: shots.length } }),
    }),
    layout(indices) {
      const { at, spread } = first;
      const receivers = spread && { points: placeSpread(spread, at), step: spread.step, samples: spread.samples };
      return {
        axisNames,
        ...planes,
        grid,
        times,
        receivers,
        ...(input.shots && surveyLayout(shots, indices)),
        ...system,
        complex: !real,
      };
    },
  };
  if (planes) checkWithinBoundaries(experiments.problem(0));
  return experiments;
}
