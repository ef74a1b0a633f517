import {
  type BandSamples,
  boxCentre,
  boxSides,
  brief,
  type ComplexArray,
  gridFrom,
  gridPoints,
  growBox,
  hull,
  LimitError,
  nextPowerOfTwo,
  pointsFrom,
  type Problem,
  type RunContext,
  type Source,
  type WorkContext,
} from '@frozenwave/core';
import { boundWave, type Cost, enclosed, localSymbol, operatorOf, pointBox, sampleOperator } from '@frozenwave/direct';
import { ImageOutputs } from './image-outputs.js';
import { mediumOf } from './media.js';
import { resample } from './resample.js';
import type { SnapshotPatch } from './snapshot.js';
import { SpectralSolver } from './solver.js';

/** Its values are real. */
export type SourcePatch = SnapshotPatch;

/** A system's components lie one after another, in the samples and in the traces. */
export interface FiredSource {
  /** When the wavelet has ended, or the problem's duration if that is sooner. */
  readonly time: number;
  /** u and u_t at that time, on a power-of-two grid towards whose edges they vanish. None for a silent source. */
  readonly samples?: BandSamples;
  /** The receivers' samples up to that time, and zeros after it. Complex, shape [receivers, samples]. */
  readonly traces?: ComplexArray;
}

/** The part of the tolerance that may be left in the wavelet when it is taken to have ended. */
const LEFT_OVER = 1 / 30;

const MOST_BYTES = 8e9;
const MOST_SECONDS = 4 * 3600;

function checkSourceCost({ points, bytes, seconds }: Cost): void {
  if (bytes <= MOST_BYTES && seconds <= MOST_SECONDS) return;
  throw new LimitError(
    'sources',
    `the wave that a source sends out while its wavelet lasts needs a mesh of ${points.join(' x ')} points: about ` +
      `${brief(bytes / 1e9)} GB and ${brief(seconds / 3600)} hours. Shorten the wavelet, loosen the tolerance, or give the wave as \`initial\` data.`,
  );
}

function samplesOf({ state, extent, frequency }: SpectralSolver): BandSamples | undefined {
  if (!state || !extent) return undefined;
  const sides = boxSides(extent.support);
  const points = boxSides(extent.band).map((width, axis) => nextPowerOfTwo((width * sides[axis]) / (2 * Math.PI) + 2));
  // Points to spare go to a margin, in which whatever takes the grid as periodic can die out.
  const spacing = boxSides(extent.band).map((width) => (2 * Math.PI) / width);
  const origin = boxCentre(extent.support).map((centre, axis) => centre - ((points[axis] - 1) * spacing[axis]) / 2);
  const grid = gridFrom(origin, spacing, points);
  const packed = resample({ ...state, values: state.fields[0] }, grid, { band: extent.band });
  return {
    grid,
    carrier: points.map(() => 0),
    u: packed.map((value, i) => (i % 2 === 0 ? value : 0)),
    ut: packed.map((_, i) => (i % 2 === 0 ? frequency * packed[i + 1] : 0)),
  };
}

/** If the medium is invalid anywhere near, bounding the wave tells whether the wave runs into that. */
function checkMediumAround(shot: Problem, at: readonly number[], tolerance: number): void {
  const [square] = localSymbol(sampleOperator(operatorOf(shot), pointsFrom([at]))).largest;
  const grid = { ...growBox(pointBox(at), 2 * Math.sqrt(square) * shot.duration), points: at.map(() => 13) };
  try {
    shot.checkMedium(gridPoints(grid));
  } catch {
    boundWave({ ...shot, grid, times: [shot.duration] }, tolerance);
  }
}

/**
 * Solves directly for nearby sources, in a small box round them, until their wavelets have ended: from then on their field is a free
 * wave. Yields the patches of the snapshots up to that time, in order; a snapshot may have several, or none.
 * With a `unit`, that time is a multiple of it.
 */
export async function* fireSource(
  problem: Problem,
  sources: readonly Source[],
  context: WorkContext & Pick<RunContext, 'warn'>,
  unit?: number,
): AsyncGenerator<SourcePatch, FiredSource> {
  const { tolerance, signal, workers } = context;
  const end = Math.max(0, ...sources.map(({ wavelet }) => wavelet.span(LEFT_OVER * tolerance)[1]));
  const time = Math.min(problem.duration, unit ? unit * Math.ceil(end / unit) : end);
  const times = problem.times.filter((due) => due <= time);
  const alone = { initial: undefined, domain: undefined, sources, real: true };
  const outputs = new ImageOutputs(
    enclosed({ ...problem, ...alone, duration: time, times }),
    hull(sources.map(({ at }) => pointBox(at))),
  );
  const shot = outputs.problem;
  const [{ at }] = sources;
  checkMediumAround(shot, at, tolerance);
  const everywhere = { min: at.map(() => -Infinity), max: at.map(() => Infinity) };
  const solver = new SpectralSolver(
    shot,
    {
      medium: mediumOf(shot),
      window: () => everywhere,
      frequency: Math.max(...sources.map(({ wavelet }) => wavelet.highestFrequency(tolerance))),
    },
    { checkCost: checkSourceCost },
    {
      tolerance,
      signal,
      workers,
      pause: () => context.pause(),
      warn: (code, message) => context.warn(code, message),
      progress: () => {},
    },
  );
  for await (const { index, wavefields } of solver.snapshots()) {
    for (const patch of outputs.patches(index, wavefields))
      yield { ...patch, values: patch.values.map((value, i) => (i % 2 === 0 ? value : 0)) };
  }
  return { time, samples: samplesOf(solver), traces: outputs.traces(solver.traces) };
}
