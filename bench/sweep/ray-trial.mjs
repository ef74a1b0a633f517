// One seeded problem, solved by a method and held against a tighter spectral solution.
import { ComputationError, InputError, solve } from 'frozenwave';
import { RAY_FAMILIES } from './ray-families.mjs';
import { outputsOf, randomFrom, relativeError } from './trial.mjs';

/** The reference's tolerance, as a fraction of the one that is tried. The spectral method errs by far less than it. */
const TIGHTER = 0.3;

export function caseOf(family, seed) {
  const random = randomFrom(seed);
  return { tolerance: random.pick([1e-2, 1e-2, 1e-3, 1e-3, 3e-4]), problem: RAY_FAMILIES[family](random) };
}

export const referenceOf = async ({ problem, tolerance }) =>
  outputsOf(await solve(problem, { method: 'spectral', tolerance: TIGHTER * tolerance }));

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
    if ([ComputationError, InputError].some((kind) => error instanceof kind) || settings.signal?.aborted)
      return { stopped: error.message };
    throw error;
  }
}
