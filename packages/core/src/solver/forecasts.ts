// Asks methods what they expect of a problem, apart from any run.
import type { Candidate, Chooser } from '../contracts/choice.js';
import type { Forecast, RunContext } from '../contracts/method.js';
import type { Problem } from '../contracts/problem.js';
import { ComputationError, FrozenwaveError, UnsupportedError } from '../errors.js';
import { callGuarded } from '../plugins/blame.js';
import type { Registry } from '../plugins/registry.js';
import { type Workers, WorkerTeam } from '../threads/workers.js';
import { Pacer } from './pacing.js';
import { contextOf, type Parts } from './parts.js';
import type { CheckedSettings } from './settings.js';
import { WHOLE } from './shards.js';

/** A survey is forecast from this many of its shots, spread evenly. */
const SAMPLED_SHOTS = 3;
/** A method is much quicker if it takes this many times less, and is worth naming up to this error. */
const [MUCH_QUICKER, USEFUL_ERROR] = [3, 0.03];
/** The search for a quicker method may add this fraction to a run. */
const ADVICE_FRACTION = 0.05;

/** The problem as a whole, whichever shard is asked for. */
export interface Question {
  readonly shots: number;
  readonly problem: (shot: number) => Problem;
  readonly settings: CheckedSettings;
  readonly threads: number;
  readonly signal: AbortSignal;
  /** Throws what a run with these parts would throw before its method starts. */
  admit(parts: Parts): void;
}

/** Tells of `threads`, and starts none: they may be busy with a run. */
function callingThread(threads: number, pacer: Pacer): Workers {
  const alone = new WorkerTeam(1, undefined, pacer);
  return { threads, expect() {}, map: (task, inputs) => alone.map(task, inputs, 0), on: alone.on.bind(alone) };
}

async function forecastOf(parts: Parts, question: Question, signal: AbortSignal): Promise<Forecast> {
  const { shots, settings, threads } = question;
  const pacer = new Pacer(AbortSignal.any([signal, question.signal]));
  await pacer.turn();
  question.admit(parts);
  const unheard = { progress() {}, warn() {}, record() {}, expect() {} };
  const timed: RunContext['timed'] = async (_name, work) => work();
  const context = contextOf(parts, settings, pacer, callingThread(threads, pacer), WHOLE, { ...unheard, timed });
  const count = Math.min(shots, SAMPLED_SHOTS);
  const whole = { seconds: 0, error: 0 };
  for (let sample = 0; sample < count; sample++) {
    const problem = question.problem(Math.floor(((sample + 0.5) * shots) / count));
    const { seconds, error } = await pacer.unlessCancelled(parts.propagator.forecast!(problem, context));
    if (!(seconds >= 0 && seconds < Infinity && error >= 0 && error < Infinity))
      throw new ComputationError(`Its forecast is not a pair of finite numbers: ${seconds} s, an error of ${error}.`);
    whole.seconds += (seconds * shots) / count;
    whole.error = Math.max(whole.error, error);
    await pacer.pause();
  }
  return whole;
}

/** Every method that solves. A fault in the options of any of them is thrown here. */
export async function candidatesFor(
  registry: Registry,
  question: Question,
  partsOf: (method: string) => Promise<Parts>,
): Promise<Candidate[]> {
  const methods = registry.all('methods').filter(({ provider }) => !provider.choose);
  const candidate = async (name: string): Promise<Candidate> => {
    try {
      const parts = await partsOf(name);
      return { name, forecast: parts.propagator.forecast && ((signal) => forecastOf(parts, question, signal)) };
    } catch (error) {
      if (!(error instanceof UnsupportedError)) throw error;
      return { name, forecast: () => Promise.reject(error) };
    }
  };
  return Promise.all(methods.map(({ provider }) => candidate(provider.name)));
}

/** The way of choosing that has this name, or without one the first that is registered. */
export function chooserOf(registry: Registry, name?: string): Chooser | undefined {
  const found = registry
    .all('methods')
    .find(({ provider }) => provider.choose && (name ?? provider.name) === provider.name);
  return found && ((...given) => callGuarded(found.plugin, () => found.provider.choose!(...given)));
}

/** Of the candidates, one that would be much quicker than a run of `seconds`, and still of use. */
export async function quickerThan(
  seconds: number,
  candidates: () => Promise<Candidate[]>,
  choose: Chooser,
  tolerance: number,
): Promise<{ method: string; forecast: Forecast } | undefined> {
  try {
    const context = { tolerance, repeatable: false, seconds: ADVICE_FRACTION * seconds };
    const { answers } = await choose(await candidates(), context);
    const excess = ({ error }: Forecast): number => Math.max(error, tolerance);
    return answers
      .flatMap(({ method, forecast }) => (forecast ? [{ method, forecast }] : []))
      .filter(({ forecast }) => MUCH_QUICKER * forecast.seconds <= seconds)
      .filter(({ forecast }) => forecast.error <= Math.max(tolerance, USEFUL_ERROR))
      .sort(({ forecast: a }, { forecast: b }) => excess(a) - excess(b) || a.seconds - b.seconds)[0];
  } catch (error) {
    // What other methods refuse is no fault of this run.
    if (error instanceof FrozenwaveError) return undefined;
    throw error;
  }
}
