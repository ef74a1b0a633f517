import type { Solver, Stage, Warning } from '@frozenwave/core';
import { harmless, isInteractive, note, warn } from './terminal.js';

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

/** For logs: a line for each stage, and for each further tenth of the work that took a second or more. */
function lines(label: string): Display {
  let last: { stage?: Stage; fraction: number; time: number } = { fraction: 0, time: 0 };
  return {
    show(stage, fraction) {
      const time = performance.now();
      const due = fraction === 1 || (fraction >= last.fraction + 0.1 && time >= last.time + 1000);
      if (stage === last.stage && !due) return;
      note(`${label}${stage}${fraction > 0 ? ` ${Math.floor(100 * fraction)} %` : ''}`);
      last = { stage, fraction, time };
    },
    stop() {},
  };
}

/** Shows a solver's warnings and, unless `quiet`, its progress, until the function that it gives is called. */
export async function showProgress(
  solver: Solver,
  { quiet }: { quiet?: boolean },
  label?: string,
): Promise<() => void> {
  const prefix = label === undefined ? '' : `${label}: `;
  const display = quiet ? undefined : isInteractive() ? await bar(prefix) : lines(prefix);
  const onStage = (stage: Stage): void => display?.show(stage, 0);
  const onProgress = (fraction: number): void => display?.show('propagate', fraction);
  const onWarning = ({ message }: Warning): void => warn(prefix + message);
  solver.events.on('stage', onStage).on('progress', onProgress).on('warning', onWarning);
  return () => {
    solver.events.off('stage', onStage).off('progress', onProgress).off('warning', onWarning);
    display?.stop();
  };
}
