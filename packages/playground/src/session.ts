// From the text and the controls to runs, and from runs to the page.
import { CancelledError, InputError, UnsupportedError } from '@frozenwave/core';
import { parseProblem } from '@frozenwave/io';
import {
  type Choice,
  type Comparison,
  downloadResult,
  drawCards,
  fillCards,
  focusOf,
  showNotes,
  showProgress,
} from './cards.js';
import { find } from './dom.js';
import type { Editor } from './editor.js';
import type { View } from './field-view.js';
import type { Part } from './picture.js';
import { PRESET_MODELS } from './preset-models.js';
import type { Preset } from './presets.js';
import { frequencyOf } from './problem-text.js';
import { type Job, run } from './runs.js';
import { methodsFor, type Scene, scenesOf } from './scene.js';
import { type FrequencySlider, Timeline } from './sliders.js';
import { Sweep } from './sweep.js';
import { Zoom } from './zoom.js';

/** The lists whose choices a link carries. */
export const selects = {
  left: find<HTMLSelectElement>('#left select'),
  right: find<HTMLSelectElement>('#right select'),
  reference: find<HTMLSelectElement>('#reference'),
  tolerance: find<HTMLSelectElement>('#tolerance'),
  beams: find<HTMLSelectElement>('#beams'),
  launch: find<HTMLSelectElement>('#launch'),
  part: find<HTMLSelectElement>('#part'),
  view: find<HTMLSelectElement>('#view'),
  quantity: find<HTMLSelectElement>('#quantity'),
};

/** What a link or a preset asks for that can be set only once its problem is known. */
export interface Wishes {
  readonly time?: number;
  readonly quantity?: string;
  /** Its methods, as far as the solver accepts them. */
  readonly preset?: Preset;
}

const BEAMS: Readonly<Record<string, Job['options']>> = {
  paper: { gbm: { width: 'epsilon' } },
  fitted: { gbm: { width: 'auto' } },
  single: { gbm: { beams: 'single' } },
};

export class Session {
  readonly files = new Map<string, File>();
  readonly timeline = new Timeline(
    () => this.draw(),
    () => this.onSettle(),
  );
  readonly zoom = new Zoom(
    () => (this.views.length > 0 ? focusOf(this.views) : [0.5, 0.5]),
    () => this.redraw(),
    () => this.onSettle(),
  );
  wishes: Wishes = {};
  private views: readonly View[] = [];
  private readonly sweep = new Sweep();
  private controller = new AbortController();
  private comparison?: Comparison;
  /** Stands for all that the comparison depends on. */
  private key = '';

  constructor(
    private readonly editor: Editor,
    private readonly slider: FrequencySlider,
    /** Called when what a link would hold has changed. */
    private readonly onSettle: () => void,
  ) {}

  private get scene(): Scene {
    const { field, traces } = this.comparison!.scenes;
    return (selects.view.value === 'traces' ? (traces ?? field) : (field ?? traces))!;
  }

  private get choice(): Choice {
    return {
      left: selects.left.value,
      right: selects.right.value,
      reference: selects.reference.value,
      quantity: selects.quantity.value,
      part: selects.part.value as Part,
      rays: find<HTMLInputElement>('#rays').checked,
      scene: this.scene,
      frame: this.timeline.frame,
    };
  }

  /** The user's files, and the presets' models that the problem names. */
  filesFor(text: string): Map<string, File> {
    const models = Object.entries(PRESET_MODELS).filter(([name]) => text.includes(name));
    return new Map([...models.map(([name, make]) => [name, new File([make()], name)] as const), ...this.files]);
  }

  /** Fits the lists and the timeline to the scene, and draws it. */
  showScene(): void {
    if (!this.comparison) return;
    const { scenes } = this.comparison;
    const { quantities } = this.scene;
    const wanted = this.wishes.quantity ?? selects.quantity.value;
    selects.quantity.replaceChildren(
      ...quantities.map(({ name, title }) => new Option(title, name, false, name === wanted)),
    );
    selects.quantity.parentElement!.hidden = quantities.length === 0;
    selects.view.parentElement!.hidden = !(scenes.field && scenes.traces);
    showNotes(this.comparison, this.choice);
    this.timeline.show(this.scene.times, scenes.timeUnit, this.wishes.time);
    this.wishes = {};
  }

  draw(): void {
    if (this.comparison) this.views = fillCards(this.comparison, this.choice);
    this.redraw();
  }

  /** The same views, after a zoom or a change of the page's size or colours. */
  redraw(): void {
    drawCards(this.views, this.zoom.extent);
  }

  download(side: 'left' | 'right'): void {
    const result = this.comparison?.outcomes.get(selects[side].value)?.result;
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
      find('main').classList.add('stale');
      this.setState('invalid', '');
    }
  }

  private async solve(signal: AbortSignal, isNew: boolean): Promise<void> {
    const { text } = this.editor;
    const problem = await parseProblem(text);
    const hasSources = 'sources' in problem;
    const options = { ...BEAMS[selects.beams.value], ...(hasSources && { fga: { launch: selects.launch.value } }) };
    const settings = { tolerance: Number(selects.tolerance.value), options };
    const job = { ...settings, problem, signal, files: Object.fromEntries(this.filesFor(text)) };
    if (this.wishes.preset) await this.chooseMethods(this.wishes.preset, job);
    const setting = [
      settings,
      [...this.files.values()].map(({ name, size, lastModified }) => [name, size, lastModified]),
    ];
    const key = JSON.stringify([problem, setting]);
    const comparison: Comparison =
      key === this.key && this.comparison
        ? this.comparison
        : { scenes: await scenesOf(problem, job.files, signal), outcomes: new Map() };
    signal.throwIfAborted();
    [this.key, this.comparison] = [key, comparison];

    const { left, right, reference } = this.choice;
    const methods = [...new Set([left, right, reference])].filter((method) => method !== '');
    selects.beams.parentElement!.hidden = !methods.includes('gbm');
    selects.launch.parentElement!.hidden = !(hasSources && methods.includes('fga'));
    const frequency = frequencyOf(problem, text);
    this.editor.showFault();
    this.slider.show(frequency, isNew, comparison.scenes.timeUnit);
    const { octaves } = this.slider;
    this.sweep.keepIf(JSON.stringify([frequency?.textAt(octaves[0]), setting, methods, reference]));
    find('main').classList.remove('stale');
    find('#sweep').hidden = !frequency;
    this.showScene();
    this.onSettle();
    await this.compare(comparison, methods, job);

    if (!frequency || !methods.some((method) => comparison.outcomes.get(method)?.result)) return;
    const values = octaves.filter((value) => value >= Math.min(frequency.value, octaves[1]));
    const plan = { frequency, values, methods, reference, lastTime: comparison.scenes.field?.times.at(-1) };
    await this.sweep.extend(plan, job, (value) =>
      this.setState('sweeping', `Measuring ${frequency.label} = ${value}…`),
    );
  }

  private async chooseMethods({ methods, references }: Preset, { problem, files, signal }: Job): Promise<void> {
    const able = await methodsFor(problem, files, [...new Set([...methods, ...references])], signal);
    const [left = methods[0], right = left] = methods.filter((method) => able.includes(method));
    [selects.left.value, selects.right.value] = [left, right];
    selects.reference.value = references.find((method) => able.includes(method)) ?? '';
  }

  private async compare(comparison: Comparison, methods: readonly string[], job: Job): Promise<void> {
    const { outcomes } = comparison;
    for (const method of methods) {
      this.report({ method, fraction: 0 });
      const outcome =
        outcomes.get(method) ?? (await run(method, job, (progress) => this.report({ method, ...progress })));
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
