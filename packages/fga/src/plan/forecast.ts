// What a lattice would cost and how far off it would be, from the first leg of each packet.
import { InputError, type Source } from '@frozenwave/core';
import { splitSources } from '../launch/sources.js';
import type { Split } from '../launch/split.js';
import { Outputs } from '../observe/outputs.js';
import { secondsOfPlan } from './cost.js';
import { planLeg } from './leg.js';
import { projectedError, type Setting } from './plan.js';
import { HOPELESS, SECONDS } from './tuning.js';
import { firstWaves } from './waves.js';

/** The same setting, which says nothing to the user and starts no thread. */
export function quietly(setting: Setting): Setting {
  const { context } = setting;
  const workers = Object.create(context.workers, { expect: { value: () => {} } }) as unknown;
  const silent = { warn: { value: () => {} }, progress: { value: () => {} }, workers: { value: workers } };
  return { ...setting, context: Object.create(context, silent) as typeof context };
}

/** `error` is the asymptotic one, and `seconds` are on one thread. Only the packets that matter most are planned. */
export async function forecastSplit(split: Split, setting: Setting): Promise<{ error: number; seconds: number }> {
  let [squared, seconds] = [0, split.longWaves ? SECONDS.longWaves[setting.problem.dimension - 1] : 0];
  for (const [packet, wave] of firstWaves(split, [0, 1], { ...setting, errors: { ownError: HOPELESS.error / 4 } })) {
    await setting.context.pause();
    const plan = planLeg(packet, wave, setting);
    squared += (wave.relativeNorm * projectedError(plan, wave, setting.problem)) ** 2;
    seconds += secondsOfPlan(setting.problem, plan);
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
