// Time and error against frequency, measured in the background an octave at a time.
import { brief } from '@frozenwave/core';
import { parseProblem } from '@frozenwave/io';
import { figureSvg, methodColour } from '@frozenwave/plot';
import { find } from './dom.js';
import type { Frequency } from './problem-text.js';
import { frameOf, type Job, METHOD_TITLES, type Outcome, relativeError, run } from './runs.js';

/** Above the chosen frequency, and once it has two points, the sweep ends after a run this long. */
const PATIENCE_SECONDS = 1.5;

interface Measure {
  readonly seconds: number;
  readonly error: number;
}

interface SweepPlan {
  readonly frequency: Frequency;
  /** Ascending. */
  readonly values: readonly number[];
  readonly methods: readonly string[];
  readonly reference: string;
  readonly lastTime?: number;
}

async function measure(value: number, plan: SweepPlan, job: Job): Promise<Measure[]> {
  const whole = await parseProblem(plan.frequency.textAt(value));
  const problem = plan.lastTime === undefined ? whole : { ...whole, times: [plan.lastTime] };
  const outcomes: Outcome[] = [];
  for (const method of plan.methods) outcomes.push(await run(method, { ...job, problem }));
  const truth = frameOf(outcomes[plan.methods.indexOf(plan.reference)], 0);
  return outcomes.map((outcome) => {
    const field = frameOf(outcome, 0);
    const error = field && truth && field !== truth ? relativeError(field, truth) : NaN;
    return { seconds: outcome.result?.record.timings.total ?? NaN, error };
  });
}

export class Sweep {
  private key = '';
  /** For each frequency, a measure for each method. */
  private readonly rows = new Map<number, Measure[]>();

  /** Forgets what was measured unless `key`, which stands for everything but the frequency, is the same. */
  keepIf(key: string): void {
    if (key === this.key) return;
    this.key = key;
    this.rows.clear();
    for (const chart of ['#time-chart', '#error-chart']) find(chart).removeAttribute('src');
  }

  async extend(plan: SweepPlan, job: Job, onStep: (value: number) => void): Promise<void> {
    let longest = 0;
    for (const value of plan.values) {
      if (value > plan.frequency.value && longest > PATIENCE_SECONDS && value > plan.values[1]) return;
      onStep(value);
      const row = this.rows.get(value) ?? (await measure(value, plan, job));
      this.rows.set(value, row);
      longest = Math.max(...row.map(({ seconds }) => seconds || 0));
      this.draw('#time-chart', 'seconds', 'seconds', plan);
      this.draw('#error-chart', 'error', 'relative error', plan);
    }
  }

  private draw(chart: string, quantity: keyof Measure, label: string, { frequency, methods }: SweepPlan): void {
    const rows = [...this.rows].sort(([a], [b]) => a - b);
    const x = rows.map(([value]) => value);
    const series = methods
      .map((method, index) => ({
        title: METHOD_TITLES[method],
        colour: methodColour(method),
        y: rows.map(([, row]) => row[index][quantity]),
      }))
      .filter(({ y }) => y.some((value) => value > 0))
      .map(({ title, colour, y }) => ({ x, y, colour, label: title, style: 'line-points' as const }));
    if (series.length === 0) return;
    const panel = { x: { label: frequency.label, log: true }, y: { label, log: true }, series };
    const panelWidth = Math.min(230, find('#sweep').clientWidth - 120);
    const svg = figureSvg({ panels: [panel], panelWidth, panelHeight: 170 });
    const told = series.map(({ label: title, y }) => `${title}: ${y.map(brief).join(', ')}.`);
    Object.assign(find<HTMLImageElement>(chart), {
      src: `data:image/svg+xml,${encodeURIComponent(svg)}`,
      alt: `${label} at ${frequency.label} = ${x.join(', ')}. ${told.join(' ')}`,
    });
  }
}
