// What a lattice would cost and how far off it would be, from the first leg of each packet.
import { InputError, type Source } from '@frozenwave/core';
import type { Packet } from '../launch/packet.js';
import { splitSources } from '../launch/sources.js';
import type { Split } from '../launch/split.js';
import { Outputs } from '../observe/outputs.js';
import { secondsOfPlan } from './cost.js';
import { planLeg } from './leg.js';
import { type LatticePlan, projectedError, type Setting } from './plan.js';
import { withPauses } from './planning.js';
import { HOPELESS, SECONDS } from './tuning.js';
import { firstWaves } from './waves.js';

/** The plan of the strongest packet of a forecast, for the run that follows it. */
export const firstPlans = new WeakMap<Packet, LatticePlan>();

/** The same setting, which says nothing to the user and starts no thread. */
export function quietly(setting: Setting): Setting {
  const { context } = setting;
  const workers = Object.create(context.workers, { expect: { value: () => {} } }) as unknown;
  const silent = { warn: { value: () => {} }, progress: { value: () => {} }, workers: { value: workers } };
  return { ...setting, context: Object.create(context, silent) as typeof context };
}

/** `error` is the asymptotic one, and `seconds` are on one thread. Only the packets that matter most are planned. */
export async function forecastSplit(split: Split, setting: Setting): Promise<{ error: number; seconds: number }> {
  const { problem } = setting;
  const direct = split.longWaves ? SECONDS.longWaves[problem.dimension - 1] : 0;
  let [squared, seconds] = [0, direct];
  for (const [packet, wave] of firstWaves(split, [0, 1], { ...setting, errors: { ownError: HOPELESS.error / 4 } })) {
    const planWith = (options: Setting['options']) =>
      withPauses(planLeg(packet, wave, { ...setting, options }), setting.context);
    const plan = await planWith(setting.options);
    if (seconds === direct) firstPlans.set(packet, plan);
    // The first leg may end short of what is hard. One leg for the whole run meets it, and n legs gain about a factor of n.
    const legs = (problem.duration - plan.start) / (plan.end - plan.start) || 1;
    const whole = legs > 1 ? await planWith({ ...setting.options, legs: 1 }) : plan;
    const error = Math.max(projectedError(plan, wave, problem), projectedError(whole, wave, problem) / legs);
    squared += (wave.relativeNorm * error) ** 2;
    seconds += secondsOfPlan(problem, plan);
  }
  return { error: Math.sqrt(squared), seconds };
}

/** The same for one source. Both figures are Infinity if the lattice cannot take it. */
export async function forecastSource(source: Source, given: Setting): Promise<{ error: number; seconds: number }> {
  const setting = quietly(given);
  try {
    // With no outputs the near field yields nothing, so its first result is the split.
    const nothing = Object.assign(new Outputs(setting.problem, [], false), { until: setting.problem.duration });
    return await forecastSplit((await splitSources([source], setting, nothing).next()).value as Split, setting);
  } catch (error) {
    if (error instanceof InputError) return { error: Infinity, seconds: Infinity };
    throw error;
  }
}
