// One seeded problem, solved by FGA and by `auto`, and held against a far tighter spectral solution.
import { ComputationError, solve } from 'frozenwave';
import { RAY_FAMILIES } from './ray-families.mjs';
import { outputsOf, randomFrom, relativeError } from './trial.mjs';

const REFERENCE = { method: 'spectral', tolerance: 2e-5 };

export function caseOf(family, seed) {
  const random = randomFrom(seed);
  return { tolerance: random.pick([1e-2, 1e-2, 1e-3, 1e-3, 3e-4]), problem: RAY_FAMILIES[family](random) };
}

export const referenceOf = async ({ problem }) => outputsOf(await solve(problem, REFERENCE));

/** The worst error of the outputs, with the estimate and the warnings; or that the run has stopped. */
export async function attempt({ problem, tolerance }, reference, settings = {}) {
  const began = performance.now();
  try {
    const result = await solve(problem, { tolerance, ...settings });
    const { parameters, warnings } = result.record;
    return {
      seconds: (performance.now() - began) / 1000,
      error: Math.max(...outputsOf(result).map((got, i) => relativeError(got, reference[i]))),
      estimate: parameters.estimatedErrors?.total,
      warnings: warnings.map(({ code }) => code),
      record: result.record,
    };
  } catch (error) {
    if (error instanceof ComputationError || settings.signal?.aborted) return { stopped: error.message };
    throw error;
  }
}
