import {
  type Choice,
  type Forecast,
  LONG_RUN,
  roughTime,
  showForecast,
  type Solver,
  type Stage,
  type Warning,
} from '@frozenwave/core';
import { formatTable, harmless, isInteractive, note, sendEvent, warn } from './terminal.js';

interface Display {
  show(stage: Stage, fraction: number): void;
  stop(): void;
}

async function bar(label: string): Promise<Display> {
  const { SingleBar } = await import('cli-progress');
  // The bar would return to the line where it began and clear it, though a warning may stand there by then.
  const write = (text: string): boolean => ['\u001b7', '\u001b8'].includes(text) || process.stderr.write(text);
  const view = new SingleBar({
    stream: { isTTY: true, columns: process.stderr.columns, write } as unknown as NodeJS.WritableStream,
    format: '{label}{stage} [{bar}] {percentage} %  {duration_formatted}',
    barsize: 30,
    clearOnComplete: true,
    forceRedraw: true,
    linewrap: true,
  });
  view.start(1000, 0, { label: harmless(label), stage: 'prepare' });
  return { show: (stage, fraction) => view.update(Math.round(1000 * fraction), { stage }), stop: () => view.stop() };
}

/** For logs: a line for each stage, for each further tenth of the work that took a second or more, and each minute. */
function lines(label: string): Display {
  let last: { stage?: Stage; fraction: number; time: number } = { fraction: 0, time: 0 };
  return {
    show(stage, fraction) {
      const time = performance.now();
      const due =
        fraction === 1 || (fraction >= last.fraction + 0.1 && time >= last.time + 1000) || time >= last.time + 60_000;
      if (stage === last.stage && !due) return;
      note(`${label}${stage}${fraction > 0 ? ` ${Math.floor(100 * fraction)} %` : ''}`);
      last = { stage, fraction, time };
    },
    stop() {},
  };
}

/** For programs: an event for each stage, for each further hundredth of the work, and each second. */
function progressEvents(): Display {
  let last: { stage?: Stage; percent: number; time: number } = { percent: 0, time: 0 };
  return {
    show(stage, fraction) {
      const now = { stage, percent: Math.floor(100 * fraction), time: performance.now() };
      if (stage === last.stage && now.percent === last.percent && now.time < last.time + 1000) return;
      sendEvent('progress', { stage, fraction });
      last = now;
    },
    stop() {},
  };
}

function describeChoice({ method, reason, answers }: Choice): string {
  const rows = answers.map((answer) => [
    `  ${answer.method}`,
    answer.forecast ? showForecast(answer.forecast) : `passed over. ${answer.passedOver}`,
  ]);
  return `Chose ${method}. ${reason}\n${formatTable(rows)}`;
}

/** Tells what was chosen, how long a long run will take, and what would be quicker. Gives the way to stop. */
function showForecasts({ forecasts: events }: Solver, prefix: string): () => void {
  let told = 0;
  const onChoice = (choice: Choice): void => note(prefix + describeChoice(choice));
  const onExpect = (seconds: number): void => {
    if (seconds <= LONG_RUN || (seconds < 2 * told && told < 2 * seconds)) return;
    note(`${prefix}This run ${told > 0 ? 'now looks set to' : 'is expected to'} take about ${roughTime(seconds)}.`);
    told = seconds;
  };
  const onQuicker = (method: string, forecast: Forecast): void =>
    note(`${prefix}--method ${method} would be much quicker: ${showForecast(forecast)}.`);
  events.on('choice', onChoice).on('expect', onExpect);
  // A study names its methods on purpose, and times them.
  if (prefix === '') events.on('quicker', onQuicker);
  return () => events.off('choice', onChoice).off('expect', onExpect).off('quicker', onQuicker);
}

/** Shows a solver's warnings and, unless `quiet`, its progress, until the function that it gives is called. */
export async function showProgress(
  solver: Solver,
  { quiet, events }: { quiet?: boolean; events?: boolean },
  label?: string,
): Promise<() => void> {
  const prefix = label === undefined ? '' : `${label}: `;
  const display = quiet ? undefined : events ? progressEvents() : isInteractive() ? await bar(prefix) : lines(prefix);
  const onStage = (stage: Stage): void => display?.show(stage, 0);
  const onProgress = (fraction: number): void => display?.show('propagate', fraction);
  const onWarning = ({ message, code }: Warning): void => warn(prefix + message, code);
  solver.events.on('stage', onStage).on('progress', onProgress).on('warning', onWarning);
  const endForecasts = quiet ? undefined : showForecasts(solver, prefix);
  return () => {
    endForecasts?.();
    solver.events.off('stage', onStage).off('progress', onProgress).off('warning', onWarning);
    display?.stop();
  };
}
