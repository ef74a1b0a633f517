import type { EventEmitter } from 'eventemitter3';
import type { Warning } from '../contracts/method.js';
import type { SolverEvents, Stage } from '../contracts/result.js';

/** Keeps the stages, progress, timings, warnings and parameters of one run, and emits them as they come. */
export class Journal {
  readonly warnings: Warning[] = [];
  readonly parameters: Record<string, unknown> = {};
  private readonly seconds: Record<string, number> = {};
  private readonly began = performance.now();
  private stage?: Stage;
  private stageBegan = 0;
  private fraction = -1;

  constructor(private readonly events: EventEmitter<SolverEvents>) {}

  enter(stage: Stage): void {
    if (stage === this.stage) return;
    this.closeStage();
    this.stage = stage;
    this.events.emit('stage', stage);
  }

  readonly progress = (fraction: number): void => {
    this.enter('propagate');
    const clamped = Math.min(1, Math.max(0, fraction));
    if (!(clamped > this.fraction) || (clamped < 1 && clamped < this.fraction + 1e-3)) return;
    this.fraction = clamped;
    this.events.emit('progress', clamped);
  };

  readonly warn = (code: string, message: string): void => {
    if (this.warnings.some((warning) => warning.code === code)) return;
    this.warnings.push({ code, message });
    this.events.emit('warning', { code, message });
  };

  readonly record = (parameters: Readonly<Record<string, unknown>>): void => {
    Object.assign(this.parameters, parameters);
  };

  readonly timed = async <T>(name: string, work: () => T | Promise<T>): Promise<T> => {
    const began = performance.now();
    try {
      return await work();
    } finally {
      this.add(name, began);
    }
  };

  /** Ends the last stage, and gives the timings. */
  close(): Record<string, number> {
    this.closeStage();
    this.add('total', this.began);
    return this.seconds;
  }

  private closeStage(): void {
    if (this.stage) this.add(this.stage, this.stageBegan);
    this.stageBegan = performance.now();
  }

  private add(name: string, began: number): void {
    this.seconds[name] = (this.seconds[name] ?? 0) + (performance.now() - began) / 1000;
  }
}
