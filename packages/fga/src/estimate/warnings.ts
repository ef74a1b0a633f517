import { brief, type Problem, type RunContext } from '@frozenwave/core';
import type { Asymptotics } from '../plan/plan.js';
import { NOTABLE_ERROR } from '../plan/tuning.js';

type Errors = Readonly<Record<string, number>>;

const NOTABLE_REFLECTION = 0.01;
/** Fitted: the lattice's estimate is a bound, which measured errors stay at least this far below. */
const LATTICE_SLACK = 1.1;

/** Of the error that no tolerance removes, with its cause in the `worst` leg. */
export function warnOfOwnError(problem: Problem, context: RunContext, errors: Errors, worst: Asymptotics): void {
  const { asymptotic: error, reflection } = errors;
  const { wavelength, mediumScale } = worst;
  const [name, { model } = { model: undefined }] = Object.entries(problem.medium).find(([, part]) => part.model) ?? [];
  const notable = error > Math.max(NOTABLE_ERROR, context.tolerance);
  if (reflection > Math.max(NOTABLE_REFLECTION, context.tolerance) || (notable && mediumScale < wavelength && model)) {
    const advice = model
      ? `Try \`smooth: ${Number(Math.max(3 * wavelength, 1.5 * model.smooth).toPrecision(2))}\` in medium.${name}`
      : `Smooth the medium over about ${brief(3 * wavelength)}`;
    context.warn(
      'rough-medium',
      `The medium is too rough for this wave: it varies over ${brief(mediumScale)}, and the wavelength is ${brief(wavelength)}. ` +
        `FGA carries no reflections (about ${brief(reflection)} of the wave here), and the field may be far off. ${advice}, or use a direct method.`,
    );
  } else if (notable && worst.kinks > worst.error / 2)
    context.warn(
      'rough-medium',
      'The wave crosses a kink in the medium, such as `abs`, `min` and `max` make, and FGA misses the focusing there. ' +
        `Its error is roughly ${brief(Math.min(1, error))}. Round the kink over a few wavelengths, as sqrt(x^2 + a^2) does for abs(x), or use a direct method.`,
    );
  else if (notable) {
    const scale = Number.isFinite(mediumScale) ? `, and the medium varies over ${brief(mediumScale)}` : '';
    context.warn(
      'low-frequency',
      `The wave is not high-frequency for this problem: it has wavelengths of ${brief(wavelength)}${scale}. ` +
        `FGA's own error, which no tolerance removes, is roughly ${brief(Math.min(1, error))} or more. ` +
        `Raise the frequency, ${model ? 'raise `smooth`, ' : ''}or use a direct method.`,
    );
  }
}

/** `allowed` is the largest error that the numerics were planned for. */
export function warnOfTolerance(context: RunContext, errors: Errors, allowed: number): void {
  const { tolerance, shard } = context;
  const { asymptotic, reflection, cutoff, lattice, timeStep, lost } = errors;
  // A shard may hold only the weak Gaussians, whose errors are larger and matter less.
  const limit = tolerance * (shard.count > 1 ? 10 : 1);
  const ownError = Math.min(1, Math.hypot(asymptotic, reflection));
  const causes =
    allowed > 1.5 * tolerance
      ? [
          `FGA's own error, about ${brief(ownError)}, is so much larger that the numerics were only taken to ${brief(allowed)}`,
        ]
      : [
          lattice > LATTICE_SLACK * limit &&
            `the lattice is too coarse for the stretch of the rays (error up to ${brief(lattice)}), so lower \`latticeStep\`, or raise \`maxGaussians\` or \`legs\``,
          cutoff > tolerance && `too many Gaussians are dropped (error ${brief(cutoff)}), so lower \`cutoff\``,
          timeStep > tolerance &&
            `the time step is too long (error ${brief(timeStep)}), so lower \`timeStep\`, or smooth the medium`,
          lost > limit &&
            `Gaussians with ${brief(lost)} of the norm met an invalid medium or ran off to infinity, so define the medium on a wider region`,
        ].filter((cause) => cause !== false);
  if (causes.length > 0)
    context.warn('tolerance', `The tolerance ${brief(tolerance)} was not met: ${causes.join('; ')}.`);
}
