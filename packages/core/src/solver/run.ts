// One run: each shot goes through the propagator in turn, and its numbers are handed over or kept.
import type { EventEmitter } from 'eventemitter3';
import type { RunContext } from '../contracts/method.js';
import type { Problem } from '../contracts/problem.js';
import type { Gather, NumberArray, Result, RunOptions, Snapshot, SolverEvents } from '../contracts/result.js';
import { CancelledError, FrozenwaveError, LimitError } from '../errors.js';
import { LIMITS } from '../limits.js';
import { brief } from '../text.js';
import { Collector } from './collector.js';
import type { Journal } from './journal.js';
import type { Parts } from './parts.js';
import type { Workload } from './shards.js';

export class Run {
  private readonly snapshots: Snapshot[] = [];
  private traces?: NumberArray;

  constructor(
    private readonly propagator: Parts['propagator'],
    private readonly context: RunContext,
    private readonly journal: Journal,
    private readonly events: EventEmitter<SolverEvents>,
    private readonly options: RunOptions,
  ) {}

  async solve(
    { indices, problem: problemAt }: Workload,
    isSurvey: boolean,
  ): Promise<Pick<Result, 'snapshots' | 'traces'>> {
    this.journal.enter('plan');
    if (!isSurvey) return { traces: await this.propagate(problemAt(0)), snapshots: this.snapshots };
    for (const [shot, index] of indices.entries()) {
      this.journal.beginShot(index, shot, indices.length);
      const problem = problemAt(shot);
      const takeGather = this.gatherTaker(problem, indices.length);
      const traces = await this.propagate(problem).catch((error: unknown) => {
        if (error instanceof FrozenwaveError && !(error instanceof CancelledError))
          error.message += ` (In shot ${index + 1}.)`;
        throw error;
      });
      if (traces) await takeGather({ shot, ...traces });
      this.journal.endShot();
      await this.context.pause();
    }
    return { snapshots: this.snapshots, traces: this.traces };
  }

  private async propagate(problem: Problem): Promise<NumberArray | undefined> {
    const { context } = this;
    const { onSnapshot } = this.options;
    const collector = new Collector(problem, context);
    for await (const emission of this.propagator.propagate(problem, context)) {
      this.journal.enter('propagate');
      const snapshot = await collector.take(emission);
      if (snapshot) {
        this.events.emit('snapshot', snapshot);
        if (onSnapshot) await context.timed('output', () => onSnapshot(snapshot));
        else this.snapshots.push(snapshot);
      }
      await context.pause();
    }
    return collector.close();
  }

  /** Where a survey's traces go. It throws, before any work, if they are too many to keep. */
  private gatherTaker({ receivers, components }: Problem, shots: number): (gather: Gather) => void | Promise<void> {
    const { onGather } = this.options;
    if (onGather) return (gather) => this.context.timed('output', () => onGather(gather));
    const samples = receivers ? shots * receivers.points.count * receivers.samples * (components?.length ?? 1) : 0;
    if (samples > LIMITS.traceSamples)
      throw new LimitError(
        'shots',
        `have ${brief(samples)} samples in all, and a result in memory holds ${brief(LIMITS.traceSamples)}. Take them from \`onGather\`, as \`frozenwave run\` does.`,
      );
    return ({ shot, shape, complex, values }) => {
      this.traces ??= { shape: [shots, ...shape], complex, values: new Float64Array(shots * values.length) };
      this.traces.values.set(values, shot * values.length);
    };
  }
}
