import { brief } from '@frozenwave/core';
import { find } from './dom.js';
import { type Frequency, rounded } from './problem-text.js';

/** In half octaves from the frequency that the problem was written with. */
const STOPS = { least: -2, most: 6 } as const;
const FRAME_MILLISECONDS = 110;

export class FrequencySlider {
  private readonly input = find<HTMLInputElement>('#frequency');
  private frequency?: Frequency;
  private written = NaN;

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
  show(frequency: Frequency | undefined, isNew: boolean): void {
    this.frequency = frequency;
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
    const value = brief(this.valueAt(this.input.valueAsNumber));
    const text = this.frequency ? `${this.frequency.label} = ${value}` : 'needs epsilon, or a wavelet';
    find('#frequency-value').textContent = this.input.ariaValueText = text;
  }
}

export class Timeline {
  private readonly input = find<HTMLInputElement>('#time');
  private readonly button = find<HTMLButtonElement>('#play');
  private times: readonly number[] = [];
  private timer?: ReturnType<typeof setInterval>;

  constructor(private readonly onMove: () => void) {
    this.input.addEventListener('input', () => {
      this.setPlaying(false);
      this.moveTo(this.frame);
    });
    this.button.addEventListener('click', () => this.setPlaying(this.timer === undefined));
  }

  get frame(): number {
    return this.input.valueAsNumber;
  }

  /** Goes to the last time, unless the times are as before. */
  show(times: readonly number[]): void {
    const frame = times.join() === this.times.join() ? this.frame : times.length - 1;
    this.times = times;
    this.input.max = String(Math.max(0, times.length - 1));
    this.input.disabled = this.button.disabled = times.length < 2;
    if (times.length < 2) this.setPlaying(false);
    this.moveTo(Math.max(0, frame));
  }

  private moveTo(frame: number): void {
    this.input.value = String(frame);
    const text = this.times.length > 0 ? `t = ${brief(this.times[frame])}` : 'traces';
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
