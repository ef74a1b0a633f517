// One seeded problem, solved by the direct solvers and held against its closed form, or else a far tighter solution.
import { solve } from 'frozenwave';
import { FAMILIES } from './families.mjs';

/** The tolerance of a computed reference, as a fraction of the one that is tried. */
const TIGHTER = 0.03;

export function randomFrom(seed) {
  let count = 0;
  const next = () => {
    let bits = Math.imul(seed, 0x9e3779b1) + Math.imul(++count, 0x7f4a7c15);
    for (const factor of [0x85ebca6b, 0xc2b2ae35, 1]) bits = Math.imul(bits ^ (bits >>> 15), factor);
    return (bits >>> 0) / 2 ** 32;
  };
  return {
    between: (low, high) => low + (high - low) * next(),
    spread: (low, high) => low * (high / low) ** next(),
    pick: (choices) => choices[Math.floor(choices.length * next())],
  };
}

export const outputsOf = ({ snapshots, traces }) =>
  [...snapshots, ...(traces ? [traces] : [])].map(({ values }) => values);

export function relativeError(got, want) {
  const sum = (term) => want.reduce((total, value, i) => total + term(value, i) ** 2, 0);
  return Math.sqrt(sum((value, i) => got[i] - value) / sum((value) => value));
}

export function caseOf(family, seed) {
  const random = randomFrom(seed);
  return {
    tolerance: random.pick([3e-2, 1e-2, 1e-3, 1e-3, 1e-4]),
    methods: ['fd', 'spectral'],
    ...FAMILIES[family](random),
  };
}

/** For each method: its worst error over the tolerance, its warnings, and whether it is wrong with no warning. */
export async function trial(family, seed, wanted = ['fd', 'spectral']) {
  const { problem, tolerance, methods, options, exact } = caseOf(family, seed);
  const reference = exact ? undefined : await solve(problem, { method: 'fd', tolerance: TIGHTER * tolerance });
  const want = reference ? outputsOf(reference) : [exact];
  // A reference that has missed its own tolerance says by how much.
  const doubt = reference?.record.parameters.estimatedErrors?.total ?? 0;
  const runs = [];
  for (const method of methods.filter((name) => wanted.includes(name))) {
    const result = await solve(problem, { method, tolerance, options });
    const error = Math.max(...outputsOf(result).map((got, i) => relativeError(got, want[i])));
    const warnings = result.record.warnings.map(({ code }) => code);
    const silent = !(error <= tolerance + doubt) && warnings.length === 0;
    runs.push({ family, seed, method, tolerance, ratio: error / tolerance, warnings, silent, record: result.record });
  }
  return runs;
}
