import type { EventEmitter } from 'eventemitter3';
import type { Warning } from '../contracts/method.js';
import type { RunRecord, SolverEvents, Stage } from '../contracts/result.js';
import { causeOf, joinParameters, joinWarnings, parametersOfShot } from './survey-record.js';

/** Further causes under one code count as its last, so that no wording can flood a record. */
const CAUSES_PER_CODE = 3;
/** Progress says how long a run will take once it has lasted this many seconds and come this far. */
const [TELLING_SECONDS, TELLING_FRACTION] = [3, 0.02];
/** It then corrects an expected time that is out by this factor. */
const MISJUDGED = 2;

/** Keeps the stages, progress, timings, warnings and parameters of one run, and emits them as they come. */
export class Journal {
  private readonly raised = new Map<string, { readonly first: Warning; readonly laterShots: number[] }>();
  /** Those of the shot in hand, or of the whole of a run without shots. */
  private recorded: Record<string, unknown> = {};
  private ofEarlierShots?: RunRecord['parameters'];
  /** The shot in hand: its index in the survey, and its place among the `count` shots of this run. */
  private shot?: { readonly index: number; readonly place: number; readonly count: number };
  private readonly seconds: Record<string, number> = {};
  private readonly began = performance.now();
  private stage?: Stage;
  private stageBegan = 0;
  private fraction = -1;
  /** When the method was given the problem, or the shot in hand. */
  private methodBegan = this.began;
  private expected = 0;

  constructor(
    private readonly events: EventEmitter<SolverEvents>,
    private readonly onExpect: (seconds: number) => void,
  ) {}

  get parameters(): RunRecord['parameters'] {
    return this.ofEarlierShots ?? this.recorded;
  }

  get warnings(): Warning[] {
    const all = [...this.raised.values()];
    return joinWarnings(all.flatMap(({ first, laterShots }) => [first, { ...first, shots: laterShots }]));
  }

  beginShot(index: number, place: number, count: number): void {
    this.shot = { index, place, count };
    this.recorded = {};
    this.methodBegan = performance.now();
  }

  endShot(): void {
    const own = parametersOfShot(this.shot?.index ?? 0, this.recorded);
    this.ofEarlierShots = this.ofEarlierShots ? joinParameters(this.ofEarlierShots, own) : own;
    this.progress(1);
    this.shot = undefined;
  }

  enter(stage: Stage): void {
    if (stage === this.stage) return;
    this.closeStage();
    this.stage = stage;
    if (stage === 'plan') this.methodBegan = this.stageBegan;
    this.events.emit('stage', stage);
  }

  readonly progress = (fraction: number): void => {
    this.enter('propagate');
    const { place = 0, count = 1 } = this.shot ?? {};
    const clamped = (place + Math.min(1, Math.max(0, fraction))) / count;
    if (!(clamped > this.fraction) || (clamped < 1 && clamped < this.fraction + 1e-3)) return;
    this.fraction = clamped;
    this.events.emit('progress', clamped);
    const spent = (performance.now() - this.stageBegan) / 1000;
    if (spent < TELLING_SECONDS || clamped < TELLING_FRACTION || clamped === 1) return;
    const seconds = (this.stageBegan - this.began) / 1000 + spent / clamped;
    if (seconds > MISJUDGED * this.expected) this.announce(seconds);
  };

  readonly expect = (seconds: number): void => {
    const { place = 0, count = 1 } = this.shot ?? {};
    if (seconds >= 0 && seconds < Infinity)
      this.announce((this.methodBegan - this.began) / 1000 + (count - place) * seconds);
  };

  private announce(seconds: number): void {
    this.expected = seconds;
    this.onExpect(seconds);
  }

  readonly warn = (code: string, message: string): void => {
    const [cause, index] = [causeOf({ code, message }), this.shot?.index];
    const withCode = [...this.raised.values()].filter(({ first }) => first.code === code);
    const known = this.raised.get(cause) ?? withCode[CAUSES_PER_CODE - 1];
    if (known) {
      const last = known.laterShots.at(-1) ?? known.first.shots?.[0];
      if (last !== undefined && index !== undefined && index !== last) known.laterShots.push(index);
      return;
    }
    const first =
      index === undefined ? { code, message } : { code, message: `Shot ${index + 1}: ${message}`, shots: [index] };
    this.raised.set(cause, { first, laterShots: [] });
    this.events.emit('warning', first);
  };

  readonly record = (parameters: Readonly<Record<string, unknown>>): void => {
    Object.assign(this.recorded, parameters);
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
