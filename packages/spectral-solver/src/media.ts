import type { Problem } from '@frozenwave/core';
import { operatorOf } from '@frozenwave/direct';
import { type MeshMedium, scalarMedium } from './medium.js';
import { solidMedium } from './systems/solid.js';

/** For a problem that has an `operator`: a scalar one, or an `enclosed` solid. */
export function mediumOf(problem: Problem): MeshMedium {
  const { elastic, timeOrder } = problem.equation;
  return elastic ? solidMedium(elastic, operatorOf(problem)) : scalarMedium(operatorOf(problem), timeOrder);
}
