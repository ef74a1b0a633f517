// A wave never gets to a place where its speed vanishes like the distance, or faster, as x^2 does at 0.
// Any other edge of the valid medium it reaches in a finite time, and that is an error in the input.
import { evaluateAt, pointAt, type Points, pointsFrom, type Problem } from '@frozenwave/core';
import { localSymbol, operatorOf, sampleOperator } from '../operator.js';
import { matters, type Reach } from './reach.js';

const HALVINGS = 24;
/** The speed is compared at these two distances from an edge, in cells. */
const [FAR, NEAR] = [2 ** -8, 2 ** -12];
const LEAST_POWER = 0.9;

/** 0 where the medium is invalid. */
function speedsAt(problem: Problem, points: Points): Float64Array {
  const amplitude = evaluateAt(problem.equation.branches[0].amplitude, points);
  const { largest } = localSymbol(sampleOperator(operatorOf(problem), points));
  return largest.map((value, i) => (amplitude[i] > 0 ? Math.sqrt(value) : 0));
}

/** Throws an `InputError` that names the coefficient if a wave that matters can run into an invalid medium. */
export function checkWalls(problem: Problem, reach: Reach): void {
  const { graph, speed, earliest } = reach;
  const steps: number[][][] = [];
  for (let wall = 0; wall < speed.length; wall++) {
    if (speed[wall] > 0) continue;
    for (const node of graph.neighbours(wall))
      if (speed[node] > 0 && earliest[node] < problem.duration && matters(reach, node))
        steps.push([pointAt(graph.points, node), pointAt(graph.points, wall)]);
  }
  if (steps.length === 0) return;

  const along = (fractions: Float64Array): Points =>
    pointsFrom(steps.map(([from, to], i) => from.map((x, axis) => x + fractions[i] * (to[axis] - x))));
  let edges = new Float64Array(steps.length);
  for (let halving = 1; halving <= HALVINGS; halving++) {
    const tried = edges.map((edge) => edge + 2 ** -halving);
    const speeds = speedsAt(problem, along(tried));
    edges = edges.map((edge, i) => (speeds[i] > 0 ? tried[i] : edge));
  }
  const [far, near] = [FAR, NEAR].map((distance) => speedsAt(problem, along(edges.map((edge) => edge - distance))));
  const reached = steps.filter((_, i) => near[i] > far[i] * (NEAR / FAR) ** LEAST_POWER);
  if (reached.length > 0) problem.checkMedium(pointsFrom(reached.map(([, wall]) => wall)));
}
