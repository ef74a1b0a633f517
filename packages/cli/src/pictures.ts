import { setFlagsFromString } from 'node:v8';
import { messageOf, type Snapshot } from '@frozenwave/core';
import { addToResult, openResult, svgToPng } from '@frozenwave/node';
import { fieldFigure, type Figure, figureSvg, snapshotsToDraw, tracesFigure } from '@frozenwave/plot';
import { warn } from './terminal.js';

type StoredResult = Awaited<ReturnType<typeof openResult>>;

/** Figures by the name of their file, without its extension. Each is worked out when it is called. */
export type Figures = Readonly<Record<string, () => Promise<Figure>>>;

/** The field at the snapshots with these indices, and the traces, as far as the result has them. */
export function resultFigures(stored: StoredResult, indices = snapshotsToDraw(stored.record)): Figures {
  const { record } = stored;
  const field = async (): Promise<Figure> => {
    const snapshots: Snapshot[] = [];
    for (const index of indices) snapshots.push(await stored.snapshot(index));
    return fieldFigure(snapshots, record);
  };
  const traces = async (): Promise<Figure> => tracesFigure((await stored.traces())!, record);
  return { ...(indices.length > 0 && { field }), ...(record.receivers && { traces }) };
}

export async function encodeFigure(figure: Figure, format: 'png' | 'svg'): Promise<Uint8Array> {
  const svg = figureSvg(figure);
  return format === 'png' ? svgToPng(svg) : new TextEncoder().encode(svg);
}

/** Adds pictures to a result folder, and gives their names. One that fails costs only a warning. */
export async function writePictures(folder: string, figures: Figures): Promise<string[]> {
  // Pictures come last, and V8 would spend three times as long optimising the renderer as running it.
  setFlagsFromString('--wasm-tiering-budget=2000000000');
  const written: string[] = [];
  for (const [stem, figure] of Object.entries(figures)) {
    const name = `${stem}.png`;
    try {
      await addToResult(folder, name, await encodeFigure(await figure(), 'png'));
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
