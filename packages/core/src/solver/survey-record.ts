// One small record for many shots, and the way to each shot's part of a result.
import type { Warning } from '../contracts/method.js';
import type { Gather, NumberArray, ResultLayout, RunRecord } from '../contracts/result.js';
import { placeSpread } from '../problem/observation.js';
import { showRanges } from '../text.js';

type Parameters = RunRecord['parameters'];
type Errors = Readonly<Record<string, number>>;

/** The characters that a message spends on listing shots. `Warning.shots` has them all. */
const LONGEST_LIST = 60;

/** What one shot recorded, as the parameters of a survey of that shot alone. */
export function parametersOfShot(index: number, parameters: Parameters): Parameters {
  return { ...parameters, worstShot: { index, parameters } };
}

/** The estimate of the whole error, if there is one. Without a `total`, the parts add as squares. */
export function totalError({ estimatedErrors }: Parameters): number | undefined {
  const parts = Object.values(estimatedErrors ?? {}).filter((part): part is number => Number.isFinite(part));
  // JSON stores an infinite total as null.
  if (estimatedErrors?.total !== undefined) return estimatedErrors.total ?? Infinity;
  return parts.length > 0 ? Math.hypot(...parts) : undefined;
}

/** A shot with no estimate ranks above all. */
function rankOf({ worstShot }: Parameters): { error: number; index: number } {
  const { index, parameters } = worstShot as { index: number; parameters: Parameters };
  return { index, error: totalError(parameters) ?? Infinity };
}

/** The worst of each estimated error; nothing unless every part has an estimate. */
export function worstErrors(parts: readonly Parameters[]): Parameters {
  if (!parts.every(({ estimatedErrors }) => estimatedErrors)) return {};
  const worst: Record<string, number> = {};
  for (const [name, error] of parts.flatMap(({ estimatedErrors }) => Object.entries(estimatedErrors as Errors)))
    if (worst[name] === undefined || error > worst[name] || Number.isNaN(error)) worst[name] = error;
  return { estimatedErrors: worst };
}

/**
 * The parameters of two sets of shots together: those on which all shots agree; the worst of each estimated error; and
 * as `worstShot`, all those of the first shot with the largest error. The order of joining makes no difference.
 */
export function joinParameters(a: Parameters, b: Parameters): Parameters {
  const agreed = Object.entries(a).filter(([name, value]) => JSON.stringify(value) === JSON.stringify(b[name]));
  const [first, second] = [a, b].map(rankOf);
  const worse = (first.error - second.error || second.index - first.index) > 0 ? a : b;
  return {
    ...Object.fromEntries(agreed),
    ...worstErrors([a, b]),
    worstShot: worse.worstShot,
  };
}

/** Shots as a user counts them, from 1: "shots 1-3,7". */
export function showShots(indices: readonly number[]): string {
  const list = showRanges(indices.map((index) => index + 1));
  if (list.length <= LONGEST_LIST) return `shot${indices.length > 1 ? 's' : ''} ${list}`;
  return `${indices.length} shots: ${list.slice(0, list.lastIndexOf(',', LONGEST_LIST))},...`;
}

const OTHER_SHOTS = / \(Also in [^()]*\)$/;

/** Equal for warnings with one code whose words differ only in their numbers. */
export function causeOf({ code, message }: Warning): string {
  const words = message.replace(/^Shot \d+: /, '').replace(OTHER_SHOTS, '');
  return `${code} ${words.replace(/-?(\d[\d.]*(e[+-]?\d+)?|Infinity|NaN)/g, '#')}`;
}

/** One warning for each cause. It keeps the words of the first shot that raised it, and lists the others. */
export function joinWarnings(warnings: readonly Warning[]): Warning[] {
  const causes = warnings.map(causeOf);
  return [...new Set(causes)].map((cause) => {
    const alike = warnings.filter((_, index) => causes[index] === cause);
    const shots = alike.flatMap((warning) => warning.shots ?? []).sort((a, b) => a - b);
    const first = alike.find((warning) => warning.shots?.[0] === shots[0]) ?? alike[0];
    if (shots.length < 2) return first;
    const message = first.message.replace(OTHER_SHOTS, '');
    return { code: first.code, message: `${message} (Also in ${showShots(shots.slice(1))}.)`, shots };
  });
}

/** The layout of one shot of a result, as if it had been solved alone. `shot` is its place in `layout.shots`. */
export function shotLayout<Layout extends Pick<ResultLayout, 'shots' | 'receivers'>>(
  layout: Layout,
  shot: number,
): Layout {
  const { shots, receivers } = layout;
  if (!shots) return layout;
  const own = receivers && {
    points: shots[shot].receivers ?? placeSpread(receivers, shots[shot].at),
    step: receivers.step,
    samples: receivers.samples,
  };
  return { ...layout, shots: undefined, receivers: own };
}

/** One shot's part of traces of the shape [shots, receivers, samples], without a copy. */
export function gatherOf({ shape: [shots, ...shape], complex, values }: NumberArray, shot: number): Gather {
  const size = values.length / shots;
  return { shot, shape, complex, values: values.subarray(shot * size, (shot + 1) * size) };
}
