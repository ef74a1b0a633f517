// From the text and the controls to runs, and from runs to the page.
import { CancelledError, InputError, UnsupportedError } from '@frozenwave/core';
import { parseProblem } from '@frozenwave/io';
import { type Choice, type Comparison, downloadResult, drawCards, showNotes, showProgress } from './cards.js';
import { find } from './dom.js';
import type { Editor } from './editor.js';
import type { Part } from './picture.js';
import { frequencyOf } from './problem-text.js';
import { type Job, run } from './runs.js';
import { sceneOf } from './scene.js';
import { type FrequencySlider, Timeline } from './sliders.js';
import { Sweep } from './sweep.js';

/** The lists whose choices a link carries. */
export const selects = {
  left: find<HTMLSelectElement>('#left select'),
  right: find<HTMLSelectElement>('#right select'),
  reference: find<HTMLSelectElement>('#reference'),
  tolerance: find<HTMLSelectElement>('#tolerance'),
  beams: find<HTMLSelectElement>('#beams'),
  part: find<HTMLSelectElement>('#part'),
};

const BEAMS: Readonly<Record<string, Job['options']>> = {
  paper: { gbm: { width: 'epsilon' } },
  fitted: { gbm: { width: 'auto' } },
  single: { gbm: { beams: 'single' } },
};

export class Session {
  readonly files = new Map<string, File>();
  private readonly timeline = new Timeline(() => this.draw());
  private readonly sweep = new Sweep();
  private controller = new AbortController();
  private comparison?: Comparison;
  /** Stands for all that the comparison depends on. */
  private key = '';

  constructor(
    private readonly editor: Editor,
    private readonly slider: FrequencySlider,
  ) {}

  private get choice(): Choice {
    const [left, right, reference, part] = [selects.left, selects.right, selects.reference, selects.part].map(
      ({ value }) => value,
    );
    return {
      left,
      right,
      reference,
      part: part as Part,
      rays: find<HTMLInputElement>('#rays').checked,
      frame: this.timeline.frame,
    };
  }

  draw(): void {
    if (this.comparison) drawCards(this.comparison, this.choice);
  }

  download(side: 'left' | 'right'): void {
    const result = this.comparison?.outcomes.get(this.choice[side])?.result;
    if (result) downloadResult(result);
  }

  stop(): void {
    this.controller.abort();
    this.report(undefined);
    this.setState('stopped', 'Stopped.');
  }

  /** Runs whatever the page lacks. `isNew` says that the problem is not an edit of the last. */
  async start(isNew = false): Promise<void> {
    this.stop();
    const { signal } = (this.controller = new AbortController());
    this.setState('solving', 'Solving…');
    try {
      await this.solve(signal, isNew);
      this.setState('done', '');
    } catch (error) {
      if (error instanceof CancelledError || signal.aborted) return;
      this.editor.showFault(error);
      find('#results').classList.add('stale');
      this.setState('invalid', '');
    }
  }

  private async solve(signal: AbortSignal, isNew: boolean): Promise<void> {
    const { text } = this.editor;
    const problem = await parseProblem(text);
    const settings = { tolerance: Number(selects.tolerance.value), options: BEAMS[selects.beams.value] };
    const job = { ...settings, problem, signal, files: Object.fromEntries(this.files) };
    const setting = [
      settings,
      [...this.files.values()].map(({ name, size, lastModified }) => [name, size, lastModified]),
    ];
    const key = JSON.stringify([problem, setting]);
    const comparison: Comparison =
      key === this.key && this.comparison
        ? this.comparison
        : { scene: await sceneOf(problem, job.files, signal), outcomes: new Map() };
    signal.throwIfAborted();
    [this.key, this.comparison] = [key, comparison];

    const { left, right, reference } = this.choice;
    const methods = [...new Set([left, right, reference])].filter((method) => method !== '');
    const frequency = frequencyOf(problem, text);
    this.editor.showFault();
    this.slider.show(frequency, isNew);
    const { octaves } = this.slider;
    this.sweep.keepIf(JSON.stringify([frequency?.textAt(octaves[0]), setting, methods, reference]));
    find('#results').classList.remove('stale');
    find('#sweep').hidden = !frequency;
    this.timeline.show(comparison.scene.times);
    await this.compare(comparison, methods, job);

    if (!frequency || !methods.some((method) => comparison.outcomes.get(method)?.result)) return;
    const values = octaves.filter((value) => value >= Math.min(frequency.value, octaves[1]));
    const plan = { frequency, values, methods, reference, lastTime: comparison.scene.times.at(-1) };
    await this.sweep.extend(plan, job, (value) =>
      this.setState('sweeping', `Measuring ${frequency.label} = ${value}…`),
    );
  }

  private async compare(comparison: Comparison, methods: readonly string[], job: Job): Promise<void> {
    const { outcomes } = comparison;
    showNotes(comparison, this.choice);
    for (const method of methods) {
      this.report({ method, fraction: 0 });
      const outcome = outcomes.get(method) ?? (await run(method, job, (fraction) => this.report({ method, fraction })));
      outcomes.set(method, outcome);
      // Some faults of the problem, such as a negative speed on the wave's way, show only in a run.
      if (outcome.failure instanceof InputError && !(outcome.failure instanceof UnsupportedError))
        this.editor.showFault(outcome.failure);
      this.report(undefined);
      showNotes(comparison, this.choice);
      this.draw();
    }
  }

  private report(running: Comparison['running']): void {
    if (this.comparison) showProgress(Object.assign(this.comparison, { running }), this.choice);
  }

  private setState(state: 'solving' | 'sweeping' | 'done' | 'stopped' | 'invalid', message: string): void {
    document.body.dataset.state = state;
    find('#status').textContent = message;
    find('#stop').textContent = state === 'solving' || state === 'sweeping' ? 'Stop' : 'Run';
  }
}
