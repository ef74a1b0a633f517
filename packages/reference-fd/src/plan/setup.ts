// What is known before a mesh is laid.
import {
  type Box,
  gridPoints,
  hull,
  type Problem,
  rangeOf,
  type SpatialOperator,
  UnsupportedError,
} from '@frozenwave/core';
import { boundWave, localSymbol, operatorOf, sampleOperator, type WaveBounds, widened } from '@frozenwave/direct';
import type { FdOptions } from '../options.js';
import { type Stencil, taylorStencil } from '../stencil.js';
import { flatContacts, leavesAslant, phasesAt } from './contacts.js';
import { ENDS, faceOf } from './faces.js';
import { type OperatorShape, shapeOf } from './operator-shape.js';

export interface Setup {
  readonly problem: Problem;
  readonly options: FdOptions;
  readonly tolerance: number;
  /** For a solid, the scalar one that encloses it. */
  readonly operator: SpatialOperator;
  readonly shape: OperatorShape;
  readonly stencil: Stencil;
  readonly bounds: WaveBounds;
  /** The greatest weight, stiffness and product of the two on a coarse look at the region. */
  readonly typical: { readonly weight: number; readonly stiffness: number; readonly symbol: number };
  /** Whether that look has found a fluid part in a solid. */
  readonly hasFluid: boolean;
  /** For each axis, where a fluid meets a solid on a plane. */
  readonly contacts: readonly (readonly number[])[];
}

/** A region without the fast parts ends where the speed is this many times the greatest between the start and the observers. */
const CUT_RATIO = 2;
const CUT_STEPS = 256;

function setupWith(known: Omit<Setup, 'bounds' | 'typical' | 'hasFluid' | 'contacts'>, bounds: WaveBounds): Setup {
  const points = gridPoints({ ...bounds.box, points: bounds.box.min.map(() => 17) });
  const samples = sampleOperator(known.operator, points);
  const [weight, stiffness, symbol] = [samples.weight, samples.stiffness[0][0], localSymbol(samples).largest].map(
    (values) => rangeOf(values)[1] || 1,
  );
  const { elastic } = known.problem.equation;
  const contacts = elastic ? flatContacts(elastic, bounds.box) : bounds.box.min.map(() => []);
  const hasFluid = elastic !== undefined && (contacts.flat().length > 0 || phasesAt(elastic, points).includes(1));
  return { ...known, bounds, typical: { weight, stiffness, symbol }, hasFluid, contacts };
}

/** Nothing, if the problem has no wave. */
export function setupOf(given: Problem, options: FdOptions, tolerance: number): Setup | undefined {
  const operator = operatorOf(given);
  if (given.equation.timeOrder === 1 && (options.scheme === 'leapfrog' || options.timeStep !== undefined))
    throw new UnsupportedError(
      options.timeStep === undefined ? 'fd.scheme' : 'fd.timeStep',
      'an equation of first order in time is solved by a Chebyshev expansion, which has no time step. Leave this out.',
    );
  const shape: OperatorShape = given.equation.elastic ? { couplings: [] } : shapeOf(operator, given.dimension);
  // A matched layer can be unstable where the stiffness couples the axes, so such a medium is padded instead.
  // So it is where a contact of a fluid and a solid enters it aslant.
  const { domain, equation } = given;
  const unstable = shape.couplings.length > 0 || (domain && equation.elastic && leavesAslant(equation.elastic, domain));
  const problem = unstable ? { ...given, domain: undefined } : widened(given, tolerance);
  const bounds = boundWave(problem, tolerance);
  const stencil = taylorStencil(options.order, !shape.diagonal);
  return bounds && setupWith({ problem, options, tolerance, operator, shape, stencil }, bounds);
}

/**
 * The setup without the far parts that are much faster than the rest, if there are any. They make the time step tiny,
 * and most waves turn back before them. Layers take their place, and the run watches what gets there.
 */
export function withoutFastParts(setup: Setup): Setup | undefined {
  const { problem, operator, bounds, tolerance } = setup;
  if (problem.domain || problem.equation.timeOrder === 1) return undefined;
  const core = hull([bounds.start, bounds.observed]);
  const fastestOn = (box: Box): number => {
    const points = box.min.map((low, axis) => (low < box.max[axis] ? 17 : 1));
    return Math.sqrt(rangeOf(localSymbol(sampleOperator(operator, gridPoints({ ...box, points }))).largest)[1]);
  };
  const limit = CUT_RATIO * fastestOn(core);
  if (bounds.fastest < 2 * limit) return undefined;

  const wide = hull([core, bounds.box]);
  const [min, max] = ENDS.map((end) =>
    core[end].map((inner, axis) => {
      const placeAt = (step: number): number => inner + (wide[end][axis] - inner) * (step / CUT_STEPS) ** 2;
      let step = 1;
      while (step < CUT_STEPS && fastestOn(faceOf(core, axis, placeAt(step + 1))) < limit) step++;
      return placeAt(step);
    }),
  );
  const cut = boundWave({ ...problem, domain: { min, max } }, tolerance)!;
  const reached = hull([cut.start, cut.window(0, problem.duration) ?? cut.start]);
  const box = {
    min: min.map((low, axis) => Math.max(low, reached.min[axis])),
    max: max.map((high, axis) => Math.min(high, reached.max[axis])),
  };
  return setupWith(setup, { ...cut, box });
}

/** The range of the eigenvalues of L that the wave excites, from `shift` up. */
export function levelsOf({ problem, bounds }: Setup, shift = bounds.lowestFrequency): number {
  return problem.equation.timeOrder === 2 ? bounds.frequency ** 2 : bounds.frequency - shift;
}

/** For each component, the axes along which it lies half a cell after the nodes. A solid's lies so along its own. */
export function staggeringOf({ problem }: Pick<Setup, 'problem'>): number[][] {
  return problem.components?.map((_, axis) => [axis]) ?? [[]];
}
