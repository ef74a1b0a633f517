import {
  type Answer,
  type Candidate,
  type Choice,
  type ChoiceContext,
  CancelledError,
  type Forecast,
  InputError,
  LimitError,
  messageOf,
  showForecast,
  UnsupportedError,
} from '@frozenwave/core';

/** Once a method is known to meet the tolerance, the others get this fraction of its time to answer, and these seconds at least. */
const [PATIENCE, LEAST_SECONDS] = [0.5, 0.1];
/** Forecasts of the error cannot tell apart two that lie within this factor. */
const EQUALLY_ACCURATE = 1.2;
/** The longest delay that a timer takes. */
const MOST_MILLISECONDS = 2 ** 31 - 1;

type Offer = Forecast & { readonly method: string };

/** Asks all at once, so that a slow forecast cannot hold up a quick method. `refusals` are what they threw. */
async function askAll(candidates: readonly Candidate[], { tolerance, repeatable, seconds }: ChoiceContext) {
  const [began, controller] = [performance.now(), new AbortController()];
  const timers: ReturnType<typeof setTimeout>[] = [];
  const stopAfter = (limit: number): void => {
    const left = began + 1000 * Math.max(LEAST_SECONDS, limit) - performance.now();
    if (!repeatable && left < MOST_MILLISECONDS) timers.push(setTimeout(() => controller.abort(), Math.max(0, left)));
  };
  const refusals: unknown[] = [];
  const ask = async ({ name: method, forecast: request }: Candidate): Promise<Answer> => {
    if (!request) return { method, passedOver: 'It makes no forecast.' };
    try {
      const forecast = await request(controller.signal);
      if (forecast.error <= tolerance) stopAfter(PATIENCE * forecast.seconds);
      return { method, forecast };
    } catch (error) {
      if (!(error instanceof CancelledError)) {
        refusals.push(error);
        return { method, passedOver: messageOf(error) };
      }
      if (!controller.signal.aborted) throw error;
      return { method, passedOver: 'Estimating its cost would have taken longer than it could save.' };
    }
  };
  stopAfter(seconds);
  try {
    return { answers: await Promise.all(candidates.map(ask)), refusals };
  } finally {
    timers.forEach(clearTimeout);
  }
}

/** A fault in the problem is no method's refusal, so it is reported as it stands. */
function refuse(answers: readonly Answer[], refusals: readonly unknown[]): never {
  const isFault = (error: unknown): boolean =>
    error instanceof InputError && !(error instanceof UnsupportedError || error instanceof LimitError);
  const list = answers.map(({ method, passedOver }) => `\n  ${method}: ${passedOver}`).join('');
  throw refusals.find(isFault) ?? new UnsupportedError('method', `no method can be chosen for this problem.${list}`);
}

const quickestOf = (offers: readonly Offer[]): Offer => offers.reduce((a, b) => (b.seconds < a.seconds ? b : a));

export async function choose(candidates: readonly Candidate[], context: ChoiceContext): Promise<Choice> {
  const { tolerance } = context;
  const { answers, refusals } = await askAll(candidates, context);
  const offers = answers.flatMap(({ method, forecast }) => (forecast ? [{ method, ...forecast }] : []));
  if (offers.length === 0) refuse(answers, refusals);
  const least = Math.min(...offers.map(({ error }) => error));
  const met = least <= tolerance;
  const { method, ...forecast } = quickestOf(
    offers.filter((offer) => offer.error <= (met ? tolerance : EQUALLY_ACCURATE * least)),
  );
  const figures = showForecast(forecast);
  const reason = met
    ? `It is the quickest that expects to meet the tolerance of ${tolerance}: ${figures}.`
    : `None expects to meet the tolerance of ${tolerance}, and it is the most accurate: ${figures}.`;
  return { method, reason, answers };
}
