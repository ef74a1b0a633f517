import {
  brief,
  briefPoint,
  type ComplexArray,
  type Emission,
  growBox,
  pointAt,
  type Problem,
  type RunContext,
} from '@frozenwave/core';
import { gridWithin, pointBox } from '../boxes.js';
import { imagePoint, imagesNear } from '../mirrors/images.js';
import { operatorOf, sampleOperator } from '../operator.js';
import { SolidNearFields } from '../solid/near-field.js';
import type { Emitter } from './emitters.js';
import { localChange } from './local-change.js';
import { liesOnSource, type LocalField, NearFields, STAND_OFF } from './near-field.js';

/** Keeps the receivers' traces, and completes traces and snapshots with the near fields of the sources. A solid takes one for each component. */
export class Recorder {
  /** Shape [receivers, samples]. */
  readonly traces?: ComplexArray;
  private nextSample = 0;
  private nearFields?: NearFields;
  private solidFields?: SolidNearFields;
  private readonly followed = new Map<Emitter, (time: number) => LocalField>();

  constructor(
    private readonly problem: Problem,
    private readonly emitters: readonly Emitter[],
    private readonly fraction: number,
    private readonly component = 0,
  ) {
    const { receivers } = problem;
    this.traces = receivers && new Float64Array(2 * receivers.points.count * receivers.samples);
  }

  /** The times of the samples not yet taken, up to `end`. */
  timesUpTo(end: number): number[] {
    const { receivers } = this.problem;
    const times = [];
    for (let i = this.nextSample; receivers && i < receivers.samples && i * receivers.step <= end; i++)
      times.push(i * receivers.step);
    return times;
  }

  /** Takes the samples up to `end`. `samples` has, for each of them, the values at the receivers that `onMesh` lists. */
  take(end: number, onMesh: readonly number[] = [], samples: readonly ComplexArray[] = []): void {
    const { traces, problem } = this;
    if (!traces || !problem.receivers) return;
    const length = problem.receivers.samples;
    samples.forEach((values, sample) =>
      onMesh.forEach((receiver, probe) => {
        const at = 2 * (receiver * length + this.nextSample + sample);
        traces[at] = values[2 * probe];
        traces[at + 1] = problem.real ? 0 : values[2 * probe + 1];
      }),
    );
    this.nextSample += this.timesUpTo(end).length;
  }

  /** The near fields that touch the grid, at rising times. */
  nearFieldsAt(time: number): LocalField[] {
    const { grid } = this.problem;
    const acting = this.emitters.filter(
      ({ at, footprint, from, to }) =>
        from < time && time < to && grid && gridWithin(grid, growBox(pointBox(at), footprint)),
    );
    return acting.map((emitter) => {
      const follow = this.followed.get(emitter) ?? this.follow(emitter);
      this.followed.set(emitter, follow);
      return follow(time);
    });
  }

  /** Adds the near fields to the samples that have been taken. */
  async finish(context: Pick<RunContext, 'pause' | 'warn'>): Promise<void> {
    const { traces, problem } = this;
    if (!traces || !problem.receivers) return;
    const { points, step, samples } = problem.receivers;
    const all = Array.from({ length: points.count }, (_, index) => ({ index, point: pointAt(points, index) }));
    for (const emitter of this.emitters) {
      const { at, footprint, from, to } = emitter;
      const near = all.filter(({ point }) => point.every((x, axis) => Math.abs(x - at[axis]) < footprint));
      if (near.length === 0) continue;
      if (near.some(({ point }) => liesOnSource(emitter, point)))
        context.warn(
          'receiver-on-source',
          `A receiver lies on the source at ${briefPoint(at)}, where the field is infinite while the wavelet lasts. ` +
            `Its trace is about that at a distance of ${brief(STAND_OFF / emitter.wavenumber)}: move it off the source.`,
        );
      const follow = this.follow(emitter);
      for (let sample = Math.floor(from / step) + 1; sample < this.nextSample && sample * step < to; sample++) {
        const field = follow(sample * step);
        for (const { index, point } of near) traces[2 * (index * samples + sample)] += field.at(point);
        await context.pause();
      }
    }
  }

  private follow(emitter: Emitter): (time: number) => LocalField {
    const { elastic } = this.problem.equation;
    if (elastic) {
      this.solidFields ??= new SolidNearFields(elastic, this.problem.dimension, this.fraction);
      return this.solidFields.of(emitter, this.component);
    }
    this.nearFields ??= new NearFields(this.problem.dimension, this.fraction);
    const operator = operatorOf(this.problem);
    const change = localChange(emitter.at, emitter.wavenumber, (points) => sampleOperator(operator, points));
    const own = this.nearFields.of(emitter, change);
    const { boundaries } = this.problem;
    if (!boundaries) return own;
    // Inside the planes, no image of the source reaches further than the source itself.
    const place = pointBox(emitter.at);
    const images = imagesNear(boundaries, place, place, 2 * emitter.footprint);
    return (time) => {
      const field = own(time);
      const at = (point: readonly number[]): number =>
        images.reduce((sum, image) => sum + image.sign * field.at(imagePoint(image, point)), 0);
      return { box: field.box, at };
    };
  }
}

/** The result of a problem with no wave. */
export function* silence({
  times,
  receivers,
  components,
}: Pick<Problem, 'times' | 'receivers' | 'components'>): Generator<Emission, void> {
  for (const index of times.keys()) yield { type: 'snapshot', index };
  if (!receivers) return;
  const values = new Float64Array(2 * receivers.points.count * receivers.samples);
  for (const component of components?.keys() ?? [undefined]) yield { type: 'traces', values, component };
}
