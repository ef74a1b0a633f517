import fs from 'node:fs';
import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import {
  CancelledError,
  FrozenwaveError,
  type Gather,
  InputError,
  messageOf,
  type Problem,
  type Snapshot,
} from '@frozenwave/core';
import {
  addToResult,
  checkMovieFormat,
  encodeMovie,
  type FileContent,
  loadProblem,
  type OpenedResult,
  openResult,
  svgToPng,
} from '@frozenwave/node';
import {
  checkPictureOptions,
  fieldFigure,
  fieldMovie,
  type Figure,
  figureSvg,
  gathersFigure,
  type MovieSource,
  type PictureLayout,
  pngZoom,
  raysFigure,
  shotsToDraw,
  snapshotsToDraw,
  traceModes,
  unitsOf,
} from '@frozenwave/plot';
import { interruptSignal } from './interrupt.js';
import { commandSolver, type OpenJob } from './job.js';
import { asFlagError, type PictureFlags, pictureOptions } from './picture-flags.js';
import { warn, warnSetAside } from './terminal.js';

export type PictureFormat = 'png' | 'svg';

/** By the name of their file. Each is drawn when it is called. */
type Pictures = Readonly<Record<string, () => Promise<FileContent>>>;

export interface PictureRequest extends PictureFlags {
  readonly format?: PictureFormat;
  /** False leaves out the field and the traces. */
  readonly plot?: boolean;
  readonly rays?: boolean;
  readonly plugin?: readonly string[];
}

/** Indices of snapshots, and places in a survey's shots. By default the field is that of the middle shot. */
interface Selection {
  readonly indices?: readonly number[];
  readonly shots?: readonly number[];
}

/** Throws if the flags do not fit a result of this layout. */
export function checkPictureFlags(flags: PictureFlags, layout: PictureLayout): void {
  const { movie, ...options } = pictureOptions(flags);
  if (movie && (layout.times?.length ?? 0) < 2)
    throw new InputError(
      '--movie',
      "needs two snapshots or more. Ask `run` for them like --set 'times={from: 0, to: 1, count: 40}'.",
    );
  const forTraces = (['wiggle', 'gain'] as const).find((name) => options[name]);
  if (forTraces && !layout.receivers)
    throw new InputError(`--${forTraces}`, 'is for traces, and the problem has no receivers.');
  try {
    checkPictureOptions(layout, options);
    checkMovieFormat(movie ?? {});
  } catch (error) {
    throw asFlagError(error);
  }
}

/** The problem of a stored result, built again. */
async function rebuild(folder: string, plugins?: readonly string[]): Promise<Problem> {
  const { problem, settings, baseFolder, warnings } = await loadProblem(folder);
  const changed = warnings.find(({ code }) => code === 'changed-file');
  if (changed) throw new InputError('medium', `${changed.message.split(', so')[0]}. Restore it, or run again.`);
  return (await commandSolver(plugins, baseFolder)).prepare(problem, settings.options);
}

/** Lets the event loop turn before each snapshot, so that Ctrl-C is heard and leaves no part of a movie. */
function interruptible(stored: OpenedResult): MovieSource {
  const signal = interruptSignal();
  const snapshot = async (index: number, shot?: number): Promise<Snapshot> => {
    await new Promise(setImmediate);
    if (signal.aborted) throw new CancelledError('The movie was cancelled, but the result is saved.');
    return stored.snapshot(index, shot);
  };
  return { record: stored.record, snapshot };
}

/** The pictures that are asked for, as far as the result has the numbers. `job` is the one that has just computed it. */
export function resultPictures(
  stored: OpenedResult,
  request: PictureRequest,
  selection: Selection = {},
  job?: OpenJob,
): Pictures {
  const { record, folder } = stored;
  const { format = 'png', plot = true, rays } = request;
  const { movie, ...options } = pictureOptions(request);
  const { indices = snapshotsToDraw(record), shots } = selection;
  const fieldShots = shots ?? [((record.shots?.length ?? 1) - 1) >> 1];

  let built: Promise<Problem> | undefined;
  const problem = (): Promise<Problem> =>
    (built ??= job ? job.solver.prepare(job.problem, job.settings.options) : rebuild(folder, request.plugin));
  let found: Promise<Problem | undefined> | undefined;
  const scene = (): Promise<Problem | undefined> =>
    (found ??= problem().catch((error: unknown) => {
      if (options.medium !== false)
        warn(`the pictures leave out the medium, since it cannot be built again. ${messageOf(error)}`);
      return undefined;
    }));

  const figures: Record<string, () => Promise<Figure>> = {};
  if (plot && indices.length > 0)
    figures.field = async () => {
      const snapshots: Snapshot[] = [];
      for (const shot of fieldShots) for (const index of indices) snapshots.push(await stored.snapshot(index, shot));
      return fieldFigure(snapshots, record, { ...options, scene: await scene() });
    };
  if (plot && record.receivers)
    figures.traces = async () => {
      const gathers: Gather[] = [];
      for (const shot of shots ?? shotsToDraw(record)) gathers.push((await stored.gather(shot))!);
      return gathersFigure(gathers, record, options);
    };
  if (rays)
    figures.rays = async () => {
      const prepared = await problem();
      const figure = raysFigure(prepared, traceModes(prepared), { ...options, units: unitsOf(record, options) });
      return { ...figure, ...(prepared.shot && { title: 'The rays of shot 1' }) };
    };
  // A movie comes first: `encodeFigure` holds back the optimiser, which so many frames gain from.
  const pictures: Record<string, Pictures[string]> = {};
  if (movie)
    pictures[`movie.${movie.format}`] = async () =>
      encodeMovie(
        await fieldMovie(interruptible(stored), { ...options, shot: fieldShots[0], scene: await scene() }),
        movie,
      );
  for (const [stem, figure] of Object.entries(figures))
    pictures[`${stem}.${format}`] = async () => encodeFigure(await figure(), format);
  return pictures;
}

export async function encodeFigure(figure: Figure, format: PictureFormat): Promise<Uint8Array | string> {
  if (format === 'svg') return figureSvg(figure);
  // Pictures come last, and V8 would spend three times as long optimising the renderer as running it.
  setFlagsFromString('--wasm-tiering-budget=2000000000');
  return svgToPng(figureSvg(figure), pngZoom(figure));
}

/** Writes a file into a folder that holds no result, whole or not at all. */
export async function saveFile(folder: string, name: string, content: FileContent): Promise<void> {
  const partial = join(folder, `.${name}.${process.pid}`);
  try {
    fs.mkdirSync(folder, { recursive: true });
    await fs.promises.writeFile(partial, content);
    fs.renameSync(partial, join(folder, name));
  } catch (error) {
    if (fs.existsSync(partial)) fs.rmSync(partial);
    if (error instanceof FrozenwaveError) throw error;
    throw new InputError('--out', `cannot write ${name} to "${folder}" (${messageOf(error)}). Choose another folder.`);
  }
}

export async function addPicture(folder: string, name: string, content: FileContent): Promise<void> {
  warnSetAside(folder, (await addToResult(folder, name, content)).setAside);
}

/** Adds pictures to a result folder, and gives their names. One that fails costs only a warning. */
export async function writeResultPictures(folder: string, request: PictureRequest, job?: OpenJob): Promise<string[]> {
  const written: string[] = [];
  for (const [name, draw] of Object.entries(resultPictures(await openResult(folder), request, {}, job))) {
    try {
      await addPicture(folder, name, await draw());
      written.push(name);
    } catch (error) {
      if (error instanceof CancelledError) throw error;
      warn(`${name} could not be drawn, but the result is saved. ${messageOf(asFlagError(error))}`);
    }
  }
  return written;
}
