// What to tell the user of errors that the tolerance did not remove, with the cause and the remedy.
import { brief, briefPoint, type Problem, type RunContext } from '@frozenwave/core';
import { hasOperator } from '../launch/long-waves.js';
import type { Asymptotics } from '../plan/plan.js';
import { MODES, NOTABLE_ERROR } from '../plan/tuning.js';
import type { Conversion } from './modes.js';
import type { Smoothing } from './smoothing.js';

export type ErrorParts = Record<
  'asymptotic' | 'reflection' | 'conversion' | 'cutoff' | 'lattice' | 'timeStep' | 'lost' | 'longWaves',
  number
>;

/** A survey looks for reflections as weak as this, far below its tolerance. Smooth media give a tenth of it. */
export const NOTABLE_REFLECTION = 2e-3;
/** Fitted: the lattice's estimate is a bound, which measured errors stay at least this far below. */
const LATTICE_SLACK = 1.1;
/**
 * In any medium a few weak rays stretch more than the pilots. Their aliases point to fine detail only if they rival FGA's own
 * error, or could be notable where the estimate is ten times too low.
 */
const USUAL_ALIASES = { ofOwnError: 0.5, most: NOTABLE_ERROR / 10 };
/** A shard may hold only the weak Gaussians, whose errors are so many times larger, and matter less. */
const SHARD_SLACK = 10;

const percent = (fraction: number): string => `${brief(Number((100 * fraction).toPrecision(2)))} %`;

function directMethods({ equation, medium }: Problem): string {
  if (equation.matrix) return 'use the method spectral';
  if (!hasOperator(equation)) return 'give the equation an `operator` for the direct methods';
  return Object.values(medium).some(({ model }) => model) ? 'use the method fd' : 'use the method spectral or fd';
}

function smoothingAdvice({ names, smooth, largestChange, meanChange }: Smoothing): string {
  return (
    `FGA works with \`smooth: ${smooth}\` in ${names.map((name) => `medium.${name}`).join(' and ')}, which changes it by ` +
    `${percent(meanChange)} on average and ${percent(largestChange)} at most. For the medium as it is,`
  );
}

/** Says where a system's wave passes into other modes, if that matters. `error` is FGA's own besides. */
function coupledModes(
  problem: Problem,
  tolerance: number,
  { size, place, strongest, mode }: Conversion,
  error: number,
): { code: string; message: string } | undefined {
  const crosses = !problem.equation.branches[0].homogeneous && strongest > MODES.crossing;
  const notable = size > Math.max(NOTABLE_ERROR, tolerance, error);
  if (!notable && !(crosses && size > tolerance)) return undefined;
  const cause = crosses
    ? `A ray of ${mode} comes near a crossing of two eigenvalues at ${briefPoint(place)}, where the wave changes its branch.`
    : `The medium converts the ${mode} wave into other modes, most strongly at ${briefPoint(place)}.`;
  return {
    code: crosses ? 'crossing' : 'conversion',
    message: `${cause} FGA leaves that out: up to ${percent(size)} of the field. Raise the frequency, or ${directMethods(problem)}.`,
  };
}

/** The causes of FGA's own error that are worth a word. `smoothing` looks for the least that would remove them. */
export function diagnose(
  problem: Problem,
  tolerance: number,
  own: Asymptotics,
  smoothing: () => Smoothing | undefined,
): { code: string; message: string } | undefined {
  const { error, reflection, strongestReflection, kinks, planes, wavelength, mediumScale } = own;
  const notable = error > Math.max(NOTABLE_ERROR, tolerance);
  const reflects =
    reflection > Math.max(5 * NOTABLE_REFLECTION, tolerance) ||
    (problem.receivers !== undefined && strongestReflection > NOTABLE_REFLECTION);
  const coupled = own.conversion && coupledModes(problem, tolerance, own.conversion, error);
  if (coupled) return coupled;
  if (!notable && !reflects) return undefined;
  const kinked = notable && kinks > error / 2;
  const grazes = notable && !kinked && planes > error / Math.SQRT2;
  const rough = reflects || kinked || mediumScale < wavelength;
  const size = `FGA's own error, which no tolerance removes, is roughly ${brief(Math.min(1, error))}.`;
  const scales = `has wavelengths of ${brief(wavelength)}${Number.isFinite(mediumScale) ? `, and the medium varies over ${brief(mediumScale)}` : ''}`;
  const causes = [
    reflects &&
      `The medium reflects up to ${percent(strongestReflection)} of the wave's amplitude, and FGA carries no reflections, so they are missing from the result.`,
    kinked &&
      `The wave crosses a kink in the medium, such as \`abs\`, \`min\` and \`max\` make, and FGA misses the focusing there. ${size}`,
    grazes &&
      `The wave grazes a plane of \`boundaries\`, or is seen beside one, where the medium has a gradient across the plane. Rays do poorly there. ${size}`,
    notable && !kinked && !grazes && `The wave is not high-frequency for this problem: it ${scales}. ${size}`,
  ];
  const least = smoothing();
  const remedy = least
    ? smoothingAdvice(least)
    : reflects
      ? 'For the whole field,'
      : kinked
        ? 'Round the kink over a few wavelengths, as sqrt(x^2 + a^2) does for abs(x), or'
        : 'Raise the frequency, or';
  return {
    code: grazes ? 'grazing' : rough ? 'rough-medium' : 'low-frequency',
    message: [...causes.filter(Boolean), remedy, `${directMethods(problem)}.`].join(' '),
  };
}

/** The numerical errors that pass `allowed`, the error that they were planned for, each with its remedy. See `LegPlan.resolved`. */
export function shortfalls(
  problem: Problem,
  { shard }: RunContext,
  errors: ErrorParts,
  allowed: number,
  resolved: boolean,
): string[] {
  const { asymptotic, cutoff, lattice, timeStep, lost } = errors;
  const limit = allowed * (shard.count > 1 ? SHARD_SLACK : 1);
  const usual = resolved ? Math.min(USUAL_ALIASES.ofOwnError * asymptotic, USUAL_ALIASES.most) : 0;
  return [
    lattice > Math.max(LATTICE_SLACK * limit, usual) &&
      (resolved
        ? `a few rays scatter off detail that is smaller than the Gaussians (error up to ${brief(lattice)}), so smooth the medium, or ${directMethods(problem)}`
        : `the lattice is too coarse for the stretch of the rays (error up to ${brief(lattice)}), so lower \`latticeStep\`, or raise \`maxGaussians\` or \`legs\``),
    cutoff > allowed && `too many Gaussians are dropped (error ${brief(cutoff)}), so lower \`cutoff\``,
    timeStep > allowed &&
      `the time step is too long (error ${brief(timeStep)}), so lower \`timeStep\`, or smooth the medium`,
    lost > limit &&
      `Gaussians with ${brief(lost)} of the norm met an invalid medium or ran off to infinity, so define the medium on a wider region`,
  ].filter((cause) => cause !== false);
}

/** Why the run stops, and the method to use. */
export function refusal(problem: Problem, error: number, cause: string): string {
  const remedy = cause.includes(directMethods(problem)) ? '' : ` Or ${directMethods(problem)}.`;
  return `FGA cannot solve this problem: its field would be off by about ${percent(Math.min(1, error))}. ${cause}${remedy} \`force\` (--force) gives the field anyway.`;
}
