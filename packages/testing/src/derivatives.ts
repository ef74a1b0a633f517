import {
  type Box,
  boxSides,
  brief,
  briefPoint,
  evaluateAt,
  hessianRow,
  pointAt,
  type Points,
  type SmoothFunction,
} from '@frozenwave/core';
import { demand, largest, largestGap, shifted, spreadPoints } from './conformance.js';

/** Odd, so that a kernel that works on pairs shows how it treats the last point. */
const COUNT = 33;
/** As shares of the box. The best one counts, so the scale on which the function varies need not be known. */
const STEPS = [1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7];

const rowOf = (jet: Float64Array, row: number): Float64Array => jet.subarray(row * COUNT, (row + 1) * COUNT);

/** Fourth-order differences of the value and the gradient along one axis. */
function differences(f: SmoothFunction, points: Points, axis: number, step: number): Float64Array {
  const [a, b, c, d] = [-2, -1, 1, 2].map((share) => evaluateAt(f, shifted(points, axis, share * step), 1));
  return a.map((_, i) => (a[i] - d[i] + 8 * (c[i] - b[i])) / (12 * step));
}

function checkValues(
  f: SmoothFunction,
  points: Points,
  jet: Float64Array,
  sides: readonly number[],
  name: string,
): void {
  const bad = jet.findIndex((value) => !Number.isFinite(value));
  demand(
    bad < 0,
    `${name} or a derivative of it is ${jet[bad]} at ${briefPoint(pointAt(points, Math.max(0, bad) % COUNT))}. Choose a box in which it is defined, and write every row.`,
  );
  const valueSize = largest(rowOf(jet, 0));
  for (const order of [0, 1] as const) {
    const lower = evaluateAt(f, points, order);
    for (let row = 0; row < lower.length / COUNT; row++) {
      const size = largest(rowOf(jet, row)) + (row > 0 ? valueSize / sides[row - 1] : 0);
      demand(
        largestGap(rowOf(lower, row), rowOf(jet, row)) <= 1e-9 * size,
        `${name} gives another row ${row} at order ${order} than at order 2.`,
      );
    }
  }
  const { constant } = f;
  demand(
    constant === undefined || rowOf(jet, 0).every((value) => Math.abs(value - constant) <= 1e-12 * Math.abs(constant)),
    `${name} declares the constant value ${constant}, but takes other values.`,
  );
}

/**
 * Checks that the gradient and the Hessian of a coefficient or a Hamiltonian agree with differences throughout a box.
 * Each error is relative to the size of that derivative in the box.
 */
export function checkDerivatives(f: SmoothFunction, box: Box, { tolerance = 1e-6, name = 'The function' } = {}): void {
  const sides = boxSides(box);
  demand(sides.length === f.arity, `${name} has ${f.arity} variables, but the box has ${sides.length} axes.`);
  demand(
    sides.every((side) => side > 0),
    'The box needs a max above its min on every axis.',
  );
  const points = spreadPoints(box, COUNT);
  const jet = new Float64Array(evaluateAt(f, points, 2).length).fill(NaN);
  f.evaluate(points, 2, jet);
  checkValues(f, points, jet, sides, name);

  const valueSize = largest(rowOf(jet, 0));
  const estimates = sides.map((side, axis) => STEPS.map((share) => differences(f, points, axis, share * side)));
  const compare = (row: number, axis: number, parent: number, parentSize: number, what: string): void => {
    const claimed = rowOf(jet, row);
    const gaps = estimates[axis].map((estimate) => largestGap(claimed, rowOf(estimate, parent)));
    const gap = Math.min(...gaps.filter((value) => !Number.isNaN(value)));
    // A derivative that vanishes is matched only to the rounding of the differences.
    demand(
      gap <= tolerance * largest(claimed) + (1e-11 * parentSize) / sides[axis],
      `${name} has a wrong ${what} (row ${row}): it is up to ${brief(largest(claimed))} in size, and off from differences by ${brief(gap)}.`,
    );
  };
  sides.forEach((_, axis) => compare(1 + axis, axis, 0, valueSize, `derivative along variable ${axis}`));
  sides.forEach((side, i) => {
    const slopeSize = largest(rowOf(jet, 1 + i)) + valueSize / side;
    for (let j = i; j < f.arity; j++)
      compare(hessianRow(f.arity, i, j), j, 1 + i, slopeSize, `second derivative along variables ${i} and ${j}`);
  });
}
