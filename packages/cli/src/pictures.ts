import fs from 'node:fs';
import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { type Gather, InputError, messageOf, type Snapshot } from '@frozenwave/core';
import { addToResult, openResult, type OpenedResult, svgToPng } from '@frozenwave/node';
import {
  fieldFigure,
  type Figure,
  figureSvg,
  gathersFigure,
  raysFigure,
  shotsToDraw,
  snapshotsToDraw,
} from '@frozenwave/plot';
import { traceRays } from '@frozenwave/rays';
import type { OpenJob } from './job.js';
import { warn, warnSetAside } from './terminal.js';

export type PictureFormat = 'png' | 'svg';

/** Figures by the name of their file, without its extension. Each is worked out when it is called. */
type Figures = Readonly<Record<string, () => Promise<Figure>>>;

/**
 * The field at the snapshots with these indices, and the traces, as far as the result has them. `shots` are places in
 * a survey's shots: by default some for the traces, and the middle one for the field.
 */
export function resultFigures(
  stored: OpenedResult,
  indices = snapshotsToDraw(stored.record),
  shots?: readonly number[],
): Figures {
  const { record } = stored;
  const field = async (): Promise<Figure> => {
    const snapshots: Snapshot[] = [];
    for (const shot of shots ?? [((record.shots?.length ?? 1) - 1) >> 1])
      for (const index of indices) snapshots.push(await stored.snapshot(index, shot));
    return fieldFigure(snapshots, record);
  };
  const traces = async (): Promise<Figure> => {
    const gathers: Gather[] = [];
    for (const shot of shots ?? shotsToDraw(record)) gathers.push((await stored.gather(shot))!);
    return gathersFigure(gathers, record);
  };
  return { ...(indices.length > 0 && { field }), ...(record.receivers && { traces }) };
}

export function rayFigures({ solver, problem, settings }: OpenJob): Figures {
  const rays = async (): Promise<Figure> => {
    const prepared = await solver.prepare(problem, settings.options);
    return { ...raysFigure(prepared, traceRays(prepared)), ...(prepared.shot && { title: 'The rays of shot 1' }) };
  };
  return { rays };
}

export async function encodeFigure(figure: Figure, format: PictureFormat): Promise<Uint8Array | string> {
  if (format === 'svg') return figureSvg(figure);
  // Pictures come last, and V8 would spend three times as long optimising the renderer as running it.
  setFlagsFromString('--wasm-tiering-budget=2000000000');
  return svgToPng(figureSvg(figure));
}

/** Writes a file into a folder that holds no result, whole or not at all. */
export function saveFile(folder: string, name: string, content: Uint8Array | string): void {
  const partial = join(folder, `.${name}.${process.pid}`);
  try {
    fs.mkdirSync(folder, { recursive: true });
    fs.writeFileSync(partial, content);
    fs.renameSync(partial, join(folder, name));
  } catch (error) {
    if (fs.existsSync(partial)) fs.rmSync(partial);
    throw new InputError('--out', `cannot write ${name} to "${folder}" (${messageOf(error)}). Choose another folder.`);
  }
}

export async function addPicture(folder: string, name: string, content: Uint8Array | string): Promise<void> {
  warnSetAside(folder, (await addToResult(folder, name, content)).setAside);
}

/** Adds pictures to a result folder, and gives their names. One that fails costs only a warning. */
async function writePictures(folder: string, figures: Figures): Promise<string[]> {
  const written: string[] = [];
  for (const [stem, figure] of Object.entries(figures)) {
    const name = `${stem}.png`;
    try {
      await addPicture(folder, name, await encodeFigure(await figure(), 'png'));
      written.push(name);
    } catch (error) {
      warn(`${name} could not be drawn, but the result is saved. ${messageOf(error)}`);
    }
  }
  return written;
}

export async function writeResultPictures(folder: string): Promise<string[]> {
  return writePictures(folder, resultFigures(await openResult(folder)));
}

export function writeRayPicture(folder: string, job: OpenJob): Promise<string[]> {
  return writePictures(folder, rayFigures(job));
}
