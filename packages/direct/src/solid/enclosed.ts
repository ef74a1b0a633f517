// A solid is planned for as a scalar medium whose speeds span its own: vp along the first axis, and vs along the others.
// The bounds take the greater for travel times and the lesser for wavenumbers, so they allow for any conversion.
import {
  type ElasticOperator,
  evaluateAt,
  type Points,
  type Problem,
  type SmoothFunction,
  type Source,
  type SpatialOperator,
} from '@frozenwave/core';

/** Where the medium is undefined, all three are 0: nothing moves there. */
export type SolidSamples = Readonly<Record<keyof ElasticOperator, Float64Array>>;

/** Below this vs / vp, a medium is planned for as a fluid. */
const FLUID_RATIO = 0.01;
/** A vs that varies may fade to 0, which no mesh follows. Below this vs / vp, the plan barely heeds its further fall. */
const SOFTEST_RATIO = 0.2;
/** Half of a wavelet's energy lies above its typical frequency. */
const TYPICAL_TAIL = Math.SQRT1_2;

export const isFluid = (vp: number, vs: number): boolean => vs < FLUID_RATIO * vp;

export function sampleSolid(solid: ElasticOperator, points: Points): SolidSamples {
  const [vp, vs, density] = [solid.vp, solid.vs, solid.density].map((f) => evaluateAt(f, points));
  for (let i = 0; i < vp.length; i++)
    if (!(vp[i] > vs[i] && vs[i] >= 0 && density[i] > 0 && vp[i] * density[i] < Infinity))
      vp[i] = vs[i] = density[i] = 0;
  return { vp, vs, density };
}

/** The speed of the shortest waves that a mesh is laid for. It changes wherever vs does, so that no reflector is hidden. */
export function plannedSpeed(solid: ElasticOperator, vp: number, vs: number): number {
  if (isFluid(vp, vs)) return vp - vs;
  return solid.vs.constant === undefined ? Math.max(vs, 0.9 * SOFTEST_RATIO * vp + 0.1 * vs) : vs;
}

/** A function of the medium, by its values only. */
function derived(solid: ElasticOperator, f: (vp: number, vs: number, density: number) => number): SmoothFunction {
  const [vp, vs, density] = [solid.vp.constant, solid.vs.constant, solid.density.constant];
  return {
    arity: solid.vp.arity,
    constant: vp !== undefined && vs !== undefined && density !== undefined ? f(vp, vs, density) : undefined,
    evaluate(points, _order, out) {
      const { vp, vs, density } = sampleSolid(solid, points);
      for (let i = 0; i < points.count; i++) out[i] = density[i] > 0 ? f(vp[i], vs[i], density[i]) : NaN;
    },
  };
}

const buoyancyOf = (solid: ElasticOperator): SmoothFunction => derived(solid, (_vp, _vs, density) => 1 / density);

/** The scalar operator of a solid's slowest waves: S, or P in a fluid. */
export function slowestOperator(solid: ElasticOperator): SpatialOperator {
  const stiffness = derived(solid, (vp, vs, density) => density * (isFluid(vp, vs) ? vp : vs) ** 2);
  return { weight: buoyancyOf(solid), stiffness };
}

function enclosingOperator(solid: ElasticOperator, dimension: number): SpatialOperator {
  const fast = derived(solid, (vp, _vs, density) => density * vp ** 2);
  const slow = derived(solid, (vp, vs, density) => density * plannedSpeed(solid, vp, vs) ** 2);
  const zero: SmoothFunction = { arity: dimension, constant: 0, evaluate: (_points, _order, out) => void out.fill(0) };
  const axes = Array.from({ length: dimension }, (_, axis) => axis);
  const stiffness = axes.map((a) => axes.map((b) => (a !== b ? zero : a === 0 ? fast : slow)));
  return { weight: buoyancyOf(solid), stiffness };
}

/** A moment radiates the rate of its wavelet, whose tail is larger by the ratio of its frequency to the typical one. */
function withRadiatedBand(source: Source): Source {
  if (!source.moment) return source;
  const { wavelet } = source;
  const highestFrequency = (tail: number): number =>
    wavelet.highestFrequency((tail * wavelet.highestFrequency(TYPICAL_TAIL)) / wavelet.highestFrequency(tail));
  return {
    ...source,
    wavelet: { value: (time) => wavelet.value(time), span: (tail) => wavelet.span(tail), highestFrequency },
  };
}

/** One object for each problem, so that its bounds are found once. */
const known = new WeakMap<Problem, Problem>();

/** An elastic problem with an `operator` by which to bound its wave. That is not the one to solve with. */
export function enclosed(problem: Problem): Problem {
  const { equation, dimension, sources } = problem;
  const { timeOrder, branches, components, elastic } = equation;
  if (!elastic) return problem;
  if (!known.has(problem))
    known.set(problem, {
      ...problem,
      sources: sources.map(withRadiatedBand),
      equation: {
        timeOrder,
        branches,
        components,
        elastic,
        split: (data, tolerance) => equation.split(data, tolerance),
        operator: enclosingOperator(elastic, dimension),
      },
    });
  return known.get(problem)!;
}
