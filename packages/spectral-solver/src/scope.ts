import { type Box, boxSides, type Points, type Problem, type SmoothFunction } from '@frozenwave/core';
import { boundWave, type SlopingFace, type Unfolding, type WaveBounds } from '@frozenwave/direct';
import { mediumOf } from './media.js';
import type { Scope } from './solver.js';

/** Beyond a face the medium levels off within this fraction of the box's side. */
const LEVELLING = 0.1;
const MOST_GAIN = 10;

/** Points outside the box are drawn back towards it, by a map with eight continuous derivatives. */
function drawnTowards(box: Box, { count, coordinates }: Points): Points {
  const moved = coordinates.slice();
  boxSides(box).forEach((side, axis) => {
    const level = (excess: number): number => excess / (1 + (excess / (LEVELLING * side)) ** 8) ** (1 / 8);
    const [low, high] = [box.min[axis], box.max[axis]];
    for (let at = axis * count; at < (axis + 1) * count; at++) {
      if (moved[at] < low) moved[at] = low - level(low - moved[at]);
      else if (moved[at] > high) moved[at] = high + level(moved[at] - high);
    }
  });
  return { count, coordinates: moved };
}

/** The fraction of a gradient's echo that levelling off leaves. It falls a third as fast as for one wavenumber, since a pulse has long waves. */
export function echoLeft(box: Box, { axis, normalWavenumber }: SlopingFace): number {
  return Math.exp((-2 * Math.sin(Math.PI / 8) * normalWavenumber * LEVELLING * boxSides(box)[axis]) / 3);
}

/** The problem in free space, with a medium that levels off outside the box. Only values stay right, not derivatives. */
export function levelledOff(problem: Problem, box: Box): Problem {
  const level = (f: SmoothFunction): SmoothFunction => ({
    arity: f.arity,
    constant: f.constant,
    evaluate: (points, order, out) => f.evaluate(drawnTowards(box, points), order, out),
  });
  const { timeOrder, branches, components, operator, elastic, matrix } = problem.equation;
  return {
    ...problem,
    domain: undefined,
    checkMedium: (points) => problem.checkMedium(drawnTowards(box, points)),
    equation: {
      timeOrder,
      split: (data, tolerance) => problem.equation.split(data, tolerance),
      branches: branches.map((branch) => ({ ...branch, amplitude: level(branch.amplitude) })),
      components,
      operator: operator && {
        weight: level(operator.weight),
        stiffness:
          'evaluate' in operator.stiffness
            ? level(operator.stiffness)
            : operator.stiffness.map((row) => row.map(level)),
        potential: operator.potential && level(operator.potential),
      },
      elastic: elastic && { vp: level(elastic.vp), vs: level(elastic.vs), density: level(elastic.density) },
      matrix: matrix && {
        terms: matrix.terms.map((term) => ({ ...term, coefficient: level(term.coefficient) })),
        scaling: matrix.scaling?.map(level),
      },
    },
  };
}

/**
 * Nothing is absorbed: a wave that leaves a `domain` runs on in a medium that no longer turns it back. A wave of first
 * order in time can be cut off there and then. Cutting off one of second order reflects it, so that waits until the echo
 * would come too late.
 */
export function scopeOf(given: Problem, first: WaveBounds, tolerance: number, unfolding?: Unfolding): Scope {
  const { duration, domain, equation } = given;
  const cut = domain !== undefined || [...first.absorbing.min, ...first.absorbing.max].includes(true);
  const problem = cut ? levelledOff(given, unfolding?.endless(first.box) ?? first.box) : given;
  const bounds = (cut && equation.timeOrder === 2 && boundWave(problem, tolerance)) || first;
  return {
    medium: mediumOf(problem),
    window(time) {
      const own = bounds.window(time, duration);
      return own && unfolding ? unfolding.endless(own) : own;
    },
    unfolding,
    wavenumber: bounds.wavenumber,
    frequency: bounds.frequency,
    gain: Math.min(MOST_GAIN, Math.sqrt(bounds.gain)),
  };
}
