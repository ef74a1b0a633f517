import { brief } from '@frozenwave/core';
import { showValue } from '@frozenwave/plot';
import { find } from './dom.js';
import { type Frequency, rounded } from './problem-text.js';

/** In half octaves from the frequency that the problem was written with. */
const STOPS = { least: -2, most: 6 } as const;
const FRAME_MILLISECONDS = 110;

export class FrequencySlider {
  private readonly input = find<HTMLInputElement>('#frequency');
  private frequency?: Frequency;
  private written = NaN;
  private inHertz = false;

  constructor(onSlide: (text: string) => void) {
    Object.assign(this.input, { min: STOPS.least, max: STOPS.most, value: 0 });
    this.input.addEventListener('input', () => {
      this.label();
      if (this.frequency) onSlide(this.frequency.textAt(this.valueAt(this.input.valueAsNumber)));
    });
  }

  get octaves(): number[] {
    return Array.from({ length: (STOPS.most - STOPS.least) / 2 + 1 }, (_, i) => this.valueAt(STOPS.least + 2 * i));
  }

  /** It stays where it is if that is this frequency and the problem is not a new one. */
  show(frequency: Frequency | undefined, isNew: boolean, timeUnit?: string): void {
    this.frequency = frequency;
    this.inHertz = frequency?.label === 'f' && timeUnit === 's';
    this.input.disabled = !frequency;
    if (frequency && (isNew || frequency.value !== this.valueAt(this.input.valueAsNumber))) {
      this.written = frequency.value;
      this.input.value = '0';
    }
    this.label();
  }

  private valueAt(stop: number): number {
    return rounded(this.written * 2 ** (stop / 2), stop % 2 === 0 ? 6 : 3);
  }

  private label(): void {
    const number = this.valueAt(this.input.valueAsNumber);
    const value = this.inHertz ? showValue(number, 'Hz') : brief(number);
    const text = this.frequency ? `${this.frequency.label} = ${value}` : 'needs epsilon, or a wavelet';
    find('#frequency-value').textContent = this.input.ariaValueText = text;
  }
}

export class Timeline {
  private readonly input = find<HTMLInputElement>('#time');
  private readonly button = find<HTMLButtonElement>('#play');
  private times: readonly number[] = [];
  private unit?: string;
  private timer?: ReturnType<typeof setInterval>;

  /** `onSettle` is called when the user leaves it at a time. */
  constructor(
    private readonly onMove: () => void,
    onSettle: () => void,
  ) {
    this.input.addEventListener('input', () => {
      this.setPlaying(false);
      this.moveTo(this.frame);
    });
    this.input.addEventListener('change', onSettle);
    this.button.addEventListener('click', () => (this.setPlaying(this.timer === undefined), onSettle()));
  }

  get frame(): number {
    return this.input.valueAsNumber;
  }

  get time(): number | undefined {
    return this.times.at(this.frame);
  }

  /** Goes to the time nearest to `wanted`; or else to the last, unless the times are as before. */
  show(times: readonly number[], unit?: string, wanted?: number): void {
    const gaps = times.map((time) => Math.abs(time - (wanted ?? 0)));
    const usual = times.join() === this.times.join() ? this.frame : times.length - 1;
    const frame = wanted === undefined ? usual : gaps.indexOf(gaps.reduce((a, b) => Math.min(a, b), Infinity));
    [this.times, this.unit] = [times, unit];
    this.input.max = String(Math.max(0, times.length - 1));
    this.input.disabled = this.button.disabled = times.length < 2;
    if (times.length < 2) this.setPlaying(false);
    this.moveTo(Math.max(0, frame));
  }

  private moveTo(frame: number): void {
    this.input.value = String(frame);
    const text =
      this.times.length > 0 ? `t = ${showValue(rounded(this.times[frame], 4), this.unit, this.times)}` : 'traces';
    find('#time-value').textContent = this.input.ariaValueText = text;
    this.onMove();
  }

  private setPlaying(playing: boolean): void {
    clearInterval(this.timer);
    const advance = (): void => this.moveTo((this.frame + 1) % this.times.length);
    this.timer = playing ? setInterval(advance, FRAME_MILLISECONDS) : undefined;
    this.button.textContent = playing ? 'Pause' : 'Play';
  }
}
